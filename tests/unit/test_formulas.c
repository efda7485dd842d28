// Reading curves and expressions from text.
#include "algebraic/formulas/curves.h"
#include "algebraic/formulas/expression.h"
#include "support/harness.h"

#include <string.h>

static Status parse(const char *text, InputCurves *input_curves)
{
    *input_curves = (InputCurves){0};
    return parse_curves(test_task(), text, strlen(text), 0, input_curves);
}

static bool are_equal(Polynomial f, Polynomial g)
{
    for (int i = 0; f.degree == g.degree && i < TERM_COUNT(f.degree); i++)
        if (mpz_cmp(f.terms + i, g.terms + i) != 0)
            return false;
    return f.degree == g.degree;
}

static void coefficients_are_exact_coprime_integers(void)
{
    InputCurves input_curves;
    CU_ASSERT_FATAL(parse("0.1x^2 - y/3 + 2", &input_curves) == STATUS_OK);
    Polynomial f = input_curves.at[0].zeros.polynomial;
    CU_ASSERT_EQUAL(f.degree, 2);
    CU_ASSERT_EQUAL(mpz_get_si(polynomial_term(f, 2, 0)), 3);
    CU_ASSERT_EQUAL(mpz_get_si(polynomial_term(f, 0, 1)), -10);
    CU_ASSERT_EQUAL(mpz_get_si(polynomial_term(f, 0, 0)), 60);
    CU_ASSERT_EQUAL(mpz_get_si(polynomial_term(f, 1, 1)), 0);
}

static void spellings_of_one_polynomial_agree(void)
{
    static const char *const cases[] = {
        "x^2 + y^2 - 1 \n x**2 + y**2 = 1",
        "x^2 - 2*x*y + y^2 \n (X - Y)^2",
        "x^2 - 1 \r\n [x - 1]{x + 1} # a comment",
        "6*x^2*y - 1 \r 2x^2y*3 = 1 \r",
        "x - 2*y \n 1/2x = y",
        "x - 1500 \n 1e-3x - 1.5",
        "x - 1000*y \n 10^-3 x - y;",
        "x^8 \n x^2^3",
        "0 - x^2 - y \n -x^2 + -y",
        "x^2 - 3*y^3 \n x\u00b2 \u2212\u00a03\u00d7y\u00b3",
        "x*y - 5 \n \ufeffxy - .5E+1",
        "x - y \n 123456789012345678901234567890x - 123456789012345678901234567890y",
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        InputCurves input_curves;
        CU_ASSERT_FATAL(parse(cases[i], &input_curves) == STATUS_OK && input_curves.count == 2);
        CU_ASSERT(are_equal(input_curves.at[0].zeros.polynomial, input_curves.at[1].zeros.polynomial));
    }
}

static void utf16_is_read(void)
{
    InputCurves input_curves = {0};
    CU_ASSERT_FATAL(parse_curves(test_task(), "\xff\xfex\0\x12\x22y\0", 8, 0, &input_curves) == STATUS_OK);
    CU_ASSERT_FATAL(parse_curves(test_task(), "\0x\0-\0y", 6, 1, &input_curves) == STATUS_OK);
    CU_ASSERT(are_equal(input_curves.at[0].zeros.polynomial, input_curves.at[1].zeros.polynomial));
}

static void bounded_segment_keeps_exact_ends(void)
{
    InputCurves input_curves;
    CU_ASSERT_FATAL(parse("# circle\n\nx^2 + y^2 = 1 ; -1/3 -0.25 1", &input_curves) == STATUS_OK);
    CU_ASSERT_EQUAL(input_curves.at[0].line, 3);
    CU_ASSERT_EQUAL(mpq_cmp_si(input_curves.at[0].zeros.xmin, -1, 3), 0);
    CU_ASSERT_EQUAL(fraction_round(input_curves.at[0].zeros.xmin), -1.0 / 3);
    CU_ASSERT_EQUAL(mpq_cmp_si(input_curves.at[0].zeros.xmax, -1, 4), 0);
    CU_ASSERT_EQUAL(input_curves.at[0].zeros.branch, 1);
}

static void faults_are_refused_at_their_column(void)
{
    static const struct {
        const char *text, *message;
        Status status;
    } cases[] = {
        {"x\ny + * 2", "line 2, column 5: expected a number, x, y or (\n  y + * 2\n      ^",
         STATUS_BAD_INPUT},
        {"(x + 1", "column 7: expected )", STATUS_BAD_INPUT},
        {"y - sin(x)", "column 5:", STATUS_BAD_INPUT},
        {"x - 1,5", "decimals with a point", STATUS_BAD_INPUT},
        {"x - 1 000", "column 7:", STATUS_BAD_INPUT},
        {"y = 1/x", "column 6: a polynomial cannot divide", STATUS_BAD_INPUT},
        {"y/0", "divides by zero", STATUS_BAD_INPUT},
        {"x^0.5", "whole number", STATUS_BAD_INPUT},
        {"x - x", "constant", STATUS_BAD_INPUT},
        {"y ; 1 0 0", "column 7: XMAX", STATUS_BAD_INPUT},
        {"y ; 0 1 1", "column 9: BRANCH", STATUS_BAD_INPUT},
        {"y ; 0 1", "expected BRANCH", STATUS_BAD_INPUT},
        {"y^2 = x^2 (x + 1) ; -1 1e-9003/3 1", "column 24: the end of a segment", STATUS_LIMIT},
        {"x^25", "limit of 24", STATUS_LIMIT},
        {"x^99999999999999999999", "limit of 24", STATUS_LIMIT},
        {"x - 9^9^9", "digits", STATUS_LIMIT},
        {"x - 1e999999999999999999999", "digits", STATUS_LIMIT},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        InputCurves input_curves;
        CU_ASSERT_EQUAL(parse(cases[i].text, &input_curves), cases[i].status);
        CU_ASSERT_PTR_NOT_NULL(strstr(test_task()->message, cases[i].message));
    }
}

static void deep_nesting_is_refused(void)
{
    char text[1000];
    memset(text, '(', sizeof text);
    InputCurves input_curves = {0};
    Expression expression;
    CU_ASSERT_EQUAL(parse_curves(test_task(), text, sizeof text, 0, &input_curves), STATUS_LIMIT);
    text[sizeof text - 1] = '<';
    CU_ASSERT_EQUAL(parse_expression(test_task(), text, sizeof text, &expression), STATUS_LIMIT);
}

static void expressions_have_the_usual_precedence(void)
{
    static const struct {
        const char *text;
        bool holds; ///< At (1, 2).
    } cases[] = {
        {"x < y", true},
        {"x >= y", false},
        {"0 < x <= y < 3", true},
        {"0 < y < x < 3", false},
        {"x > 0 or x > 5 and y > 5", true},
        {"(x > 0 or x > 5) and y > 5", false},
        {"x > 0 xor y > 0 or x > 0", true},
        {"0 < x xor 0 < y AND x > 5", true},
        {"not x > 0 and y > 5", false},
        {"not ((x + 1) (y - 1) > 5)", true},
        {"x <= x and not x < x", true},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Expression expression;
        CU_ASSERT_FATAL(parse_expression(test_task(), cases[i].text, strlen(cases[i].text), &expression) ==
                        STATUS_OK);
        bool is_negative[4], stack[4];
        for (Index k = 0; k < expression.polynomials.count; k++)
            is_negative[k] = polynomial_sign(expression.polynomials.at[k], 1, 2) < 0;
        CU_ASSERT_EQUAL(expression_holds(&expression, is_negative, stack), cases[i].holds);
    }
}

const Test TESTS[] = {
    TEST(coefficients_are_exact_coprime_integers),
    TEST(spellings_of_one_polynomial_agree),
    TEST(utf16_is_read),
    TEST(bounded_segment_keeps_exact_ends),
    TEST(faults_are_refused_at_their_column),
    TEST(deep_nesting_is_refused),
    TEST(expressions_have_the_usual_precedence),
    END_OF_TESTS,
};
