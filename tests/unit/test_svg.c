// SVG is read as its specification says, and refused past the limits.
#include "support/geometry.h"
#include "support/harness.h"

#include "formats/text.h"
#include "number/point.h"

#include <locale.h>

#ifdef VESICA_WITH_EXPAT

/// With this page, a point comes out with its y negated.
#define PLAIN(body) "<svg xmlns:xlink='http://www.w3.org/1999/xlink'>" body "</svg>"
#define PATH(data) PLAIN("<path d='" data "'/>")

typedef struct {
    vesica_status status;
    const char *error, *colour, *skipped;
    int64_t count;
    Wkb first;
    double area, unit, error_bound;
} Reading;

static Reading read_nested(const char *text, bool nest)
{
    vesica_context *context = vesica_context_new();
    vesica_drawing *drawing;
    Reading reading = {.status =
                           vesica_drawing_read_svg(context, text, strlen(text), "a.svg", NULL, 0, &drawing)};
    if (reading.status == VESICA_OK)
        reading.status = vesica_drawings_fit(context, &drawing, 1, 1e-8, nest);
    reading.error = text_of("%s", vesica_context_error(context));
    reading.error_bound = vesica_context_error_bound(context);
    reading.count = vesica_drawing_count(drawing);
    reading.unit = vesica_drawing_unit(drawing);
    for (int64_t i = reading.count; i-- > 0;) {
        Wkb wkb;
        CU_ASSERT_FATAL(!vesica_drawing_feature(context, drawing, i, &wkb.at, &wkb.size, NULL));
        reading.first = wkb_keep(wkb.at, wkb.size);
        ASSERT_TEXT(verdict_on(reading.first), "valid");
        reading.area += area_of(reading.first);
    }
    const char *colour = "none", *kind;
    vesica_drawing_value(drawing, 0, 1, &colour, &(double){0});
    reading.colour = text_of("%s", colour);
    reading.skipped = "";
    int64_t count;
    for (int i = 0; (kind = vesica_drawing_skipped(drawing, i, &count)); i++)
        reading.skipped = text_of("%s%s%d %s", reading.skipped, i ? ", " : "", (int)count, kind);
    vesica_drawing_free(drawing);
    vesica_context_free(context);
    return reading;
}

static Reading read_well(const char *text)
{
    Reading reading = read_nested(text, false);
    ASSERT_TEXT(reading.error, "");
    return reading;
}

typedef struct {
    const char *svg, *expected;
} Case;

static void check_shapes(const Case *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        Reading reading = read_well(cases[i].svg);
        CU_ASSERT_FATAL(reading.count > 0);
        ASSERT_TEXT(wkt_of(reading.first), wkt_of(wkb_of(cases[i].expected)));
    }
}

static void paths_have_all_commands_and_numbers(void)
{
    static const Case CASES[] = {
        {PATH("M1,2 3,4L5 6H7V8"), "LINESTRING(1 -2,3 -4,5 -6,7 -6,7 -8)"},
        {PATH("m1 2 2 2l2 2h1 1v2"), "LINESTRING(1 -2,3 -4,5 -6,6 -6,7 -6,7 -8)"},
        {PATH("M.5.5-1-2+3.+4.e1 1E+1,25e-2"), "LINESTRING(0.5 -0.5,-1 2,3 -40,10 -0.25)"},
        {PATH("M0 0h1v1z"), "POLYGON((0 0,1 0,1 -1,0 0))"},
        {PATH("M0 0h1v1L0 0"), "POLYGON((0 0,1 0,1 -1,0 0))"},
        {PATH("M0 0h1m1 0h1M9 9"), "MULTILINESTRING((0 0,1 0),(2 0,3 0))"},
        {PATH("M0 0h1z"), "LINESTRING(0 0,1 0,0 0)"},
        {PATH("M1 1h0"), "POINT(1 -1)"},
        {PATH("M0 0c0 0 1 1 3 3s1 1 2 2q1 0 2 0t3 0"), "LINESTRING(0 0,3 -3,5 -5,7 -5,10 -5)"},
        {PATH("M0 0a5 5 0 0110 0"), "CIRCULARSTRING(0 0,5 5,10 0)"},
        {PATH("M0 0A1,-1,0,0,0,10,0"), "CIRCULARSTRING(0 0,5 -5,10 0)"},
        {PATH("M0 0A5 5 0 1 1 8 0"), "CIRCULARSTRING(0 0,4 8,8 0)"},
        {PATH("M0 0A0 5 0 1 1 8 0A5 5 0 1 1 8 0"), "LINESTRING(0 0,8 0)"},
        {PLAIN("<polyline points='1,2 3-4'/>"), "LINESTRING(1 -2,3 4)"},
        {PLAIN("<line x1='1in' y1='3pt' x2='1em' y2='1pc'/>"), "LINESTRING(96 -4,16 -16)"},
        {PLAIN("<circle cx='1' r='2'/>"), "CURVEPOLYGON(CIRCULARSTRING(3 0,-1 0,3 0))"},
    };
    (void)setlocale(LC_ALL, "de_DE.UTF-8");
    check_shapes(CASES, COUNT_OF(CASES));
    (void)setlocale(LC_ALL, "C");
}

#define STICK "<path id='s' d='M0 0L2 1'/>"

static void transforms_and_viewports_nest(void)
{
    static const Case CASES[] = {
        {PLAIN("<g transform='translate(10) scale(2,3)'><g transform='rotate(90 1 0)'>" STICK "</g></g>"),
         "LINESTRING(12 3,10 -3)"},
        {PLAIN("<g transform='matrix(1 2 3 4 5 6),scale(2)'>" STICK "</g>"), "LINESTRING(5 -6,15 -22)"},
        {PLAIN("<a style='transform: translate(1px, 2px)' transform='scale(9)'>" STICK "</a>"),
         "LINESTRING(1 -2,3 -3)"},
        {PLAIN("<use xlink:href='#s' x='1' transform='scale(2)'/><defs>" STICK "</defs>"),
         "LINESTRING(2 0,6 -2)"},
        {PLAIN("<symbol id='y' viewBox='0 0 2 1'>" STICK
               "</symbol><use href='#y' y='1' width='8' height='8'/>"),
         "LINESTRING(0 -3,8 -7)"},
        {PLAIN("<svg x='1' width='8' height='8' viewBox='0 0 2 1' preserveAspectRatio='xMaxYMin slice'>" STICK
               "</svg>"),
         "LINESTRING(-7 0,9 -8)"},
        {"<svg width='4cm' height='10mm' viewBox='0 0 2 1' preserveAspectRatio='none'>" STICK "</svg>",
         "LINESTRING(0 10,40 0)"},
        {"<svg width='4cm' height='10mm' viewBox='0 0 2 1'>" STICK "</svg>", "LINESTRING(10 10,30 0)"},
        {"<svg height='10mm' viewBox='-1,-1,4,2'>" STICK "</svg>", "LINESTRING(5 5,15 0)"},
        {"<svg width='100%' viewBox='0 0 8 4'><line x2='50%' y2='25%'/></svg>", "LINESTRING(0 4,4 3)"},
    };
    check_shapes(CASES, COUNT_OF(CASES));
    CU_ASSERT(read_well(CASES[6].svg).unit == 0.001 && read_well(CASES[9].svg).unit == 0);
    CU_ASSERT_DOUBLE_EQUAL(read_well("<svg width='96' height='96'><rect width='96' height='96'/></svg>").area,
                           25.4 * 25.4, 1e-11);
}

static void curves_and_fill_rules_give_their_areas(void)
{
#define SQUARES "d='M0 0H4V4H0ZM1 1H2V2H1Z'/>"
#define TWICE "d='M0 0H4V3H1V1H3V4H0Z'/>"
    static const struct {
        const char *svg;
        double area;
    } CASES[] = {
        {PLAIN("<path " SQUARES), 16},
        {PLAIN("<g fill-rule='evenodd'><path " SQUARES "</g>"), 15},
        {PLAIN("<path fill='none' stroke='red' " SQUARES), 15},
        {PATH("M0 0H4V4H0ZM1 1V2H2V1Z"), 15},
        {PATH("M0 0H2V2H0ZM1 1V3H3V1Z"), 6},
        {PLAIN("<path " TWICE), 15},
        {PLAIN("<path fill-rule='evenodd' " TWICE), 11},
        {PATH("M1 1h1v1zl-1 0v-1z"), 1},
        {PATH("M0 0Q1 3 2 0T4 0Z"), 4},
        {PATH("M0 0C0 1 1 1 1 0S2 -1 2 0Z"), 1.2},
        {PATH("M0 0A1 1 30 0 1 1 1L0 1Z"), PI / 4},
        {PATH("M0 0A2 1 90 0 1 0 4Z"), PI},
        {PATH("M2 0A2 1 0 1 0 0 1L0 0Z"), 1.5 * PI},
        {PATH("M2 0A2 1 0 0 1 0 1L0 0Z"), 0.5 * PI},
        {PATH("M.1 .7a.3 .3 0 0 0 .6 0a.3 .3 0 0 0 -.6 0"), 0.09 * PI},
        {PLAIN("<rect width='6' height='4' rx='1'/>"), 20 + PI},
        {PLAIN("<rect width='6' height='4' ry='9'/>"), 6 * PI},
        {PLAIN("<ellipse rx='3' ry='2' transform='skewX(30) skewY(10)'/>"), 6 * PI},
        {PLAIN("<circle r='1' transform='scale(2 -1)'/>"), 2 * PI},
        {PLAIN("<polygon points='0 0 2 2 2 0 0 2'/>"), 2},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        ASSERT_TEXT(text_of("%s %.5f", CASES[i].svg, read_well(CASES[i].svg).area),
                    text_of("%s %.5f", CASES[i].svg, CASES[i].area));
    Reading nested = read_nested(
        PLAIN("<rect x='-1' y='-1' width='9' height='9'/><path d='M0 0h1v1h-1zm2 0h1v1h-1z'/>"), true);
    CU_ASSERT(nested.count == 1 && nested.area == 79);
}

static void the_rounding_of_editors_leaves_no_speck_and_is_in_the_bound(void)
{
    Reading closed = read_well(PATH("m0 0 10 0 0 10 -10.000001 -10 z"));
    ASSERT_TEXT(wkt_of(closed.first), wkt_of(wkb_of("POLYGON((0 0,10 0,10 -10,0 0))")));
    CU_ASSERT_DOUBLE_EQUAL(closed.error_bound, 1e-6, 1e-12);
    Reading circle = read_well(PLAIN("<circle r='100' transform='scale(0.26458333 0.26458334)'/>"));
    CU_ASSERT(starts_with(wkt_of(circle.first), "CURVEPOLYGON") && circle.first.size < 100);
    CU_ASSERT(circle.error_bound >= 1e-6 && circle.error_bound < 1e-5);
}

/// The needle leaves its cusp backwards, by less than rounding, so no arc can keep its tangent.
static void a_needle_is_fitted(void)
{
    Reading needle = read_well(PATH("M9 5e10Q0 0 3 3t1 1z"));
    CU_ASSERT_DOUBLE_EQUAL(length_of(needle.first), 1e11, 100);
}

static void colours_follow_the_cascade(void)
{
#define DOT(attributes) "<circle r='1' " attributes "/>"
#define SHEET(css, attributes) PLAIN("<g id='g' class='in'>" DOT(attributes) "</g><style>" css "</style>")
    static const Case CASES[] = {
        {PLAIN(DOT("")), "none"},
        {PLAIN(DOT("fill='#F80'")), "#ff8800"},
        {PLAIN(DOT("fill='red' stroke='RebeccaPurple'")), "#663399"},
        {PLAIN(DOT("fill='rgb(100%, 0%, 20%)' stroke='url(#a)'")), "#ff0033"},
        {PLAIN(DOT("fill='red' style='/* x */ fill : hsl(210, 100%, 50%); fill: what'")), "#0080ff"},
        {PLAIN("<g color='rgba(1,2,3,0.5)' stroke='currentColor'>" DOT("stroke='inherit'") "</g>"),
         "#010203"},
        {PLAIN("<defs>" DOT("id='a'") "</defs><use href='#a' fill='lime'/>"), "#00ff00"},
        {SHEET(".b,.c{fill:blue} circle{fill:red}", "class='a b' fill='lime'"), "#0000ff"},
        {SHEET(".b{fill:blue} .a{fill:red}", "class='a b'"), "#ff0000"},
        {SHEET("#i{fill:blue} circle.a{fill:red} *{fill:lime}", "id='i' class='a'"), "#0000ff"},
        {SHEET(".a{fill:blue}", "class='a' style='fill:red'"), "#ff0000"},
        {SHEET(".a{fill:blue!important}", "class='a' style='fill:red'"), "#0000ff"},
        {SHEET(
             "@font-face{src:url(a;b)} svg .in>circle{fill:blue} svg > circle,#x circle{fill:red!important}",
             ""),
         "#0000ff"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        ASSERT_TEXT(read_well(CASES[i].svg).colour, CASES[i].expected);
}

static void what_is_not_cut_is_counted(void)
{
    Reading reading = read_well("<svg><style>a:hover{fill:red}</style><title/><text>a<tspan/></text><image/>"
                                "<use href='#none'/><rect/><clipPath><circle r='1'/></clipPath>"
                                "<g display='none'><circle r='1' display='inline' visibility='visible'/></g>"
                                "<g visibility='hidden'><circle r='1'/>"
                                "<circle r='1' visibility='visible' clip-path='url(#c)'/></g>"
                                "<circle r='1' fill='none'/><circle r='1' opacity='0'/>"
                                "<circle r='1' transform='scale(0)'/></svg>");
    ASSERT_TEXT(reading.skipped,
                "1 style rule, 1 text, 1 image, 1 use of a missing element, 1 without length, "
                "5 invisible, 1 clip path");
    CU_ASSERT(reading.count == 1);
}

static void check_refusal(const char *svg, vesica_status status, const char *cause)
{
    Reading reading = read_nested(svg, false);
    ASSERT_TEXT(strstr(reading.error, cause) ? cause : reading.error, cause);
    CU_ASSERT(reading.status == status);
}

static void faults_are_named(void)
{
    static const Case CASES[] = {
        {" \n", "the file is empty"},
        {"<html/>", "not an SVG drawing"},
        {"<svg>\n<path d='M0 0", "a.svg, line 2: this is not well-formed XML (it ends too soon"},
        {"<svg width='10,5mm'/>", "width is \"10,5mm\""},
        {"<svg viewBox='0 0 1'/>", "viewBox"},
        {PATH("L1 1"), "at \"L1 1\""},
        {PATH("M0 0z1 1"), "at \"1 1\""},
        {PATH("M0 0a1 1 0 2 0 1 1"), "at \"a1 1"},
        {PATH("M0 0L1e999 0"), "at \"L1e999"},
        {PLAIN("<polygon points='1 2 3'/>"), "points makes no sense at \"3\""},
        {PLAIN("<circle r='-1'/>"), "its r makes"},
        {PLAIN("<g transform='scale()'/>"), "transform"},
        {PLAIN("<circle r='1e50' transform='scale(1e50)'/>"), "limit of 1e60"},
        {PLAIN("<g id='a'><use href='#a'/></g>"), "without end"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        check_refusal(CASES[i].svg, VESICA_BAD_INPUT, CASES[i].expected);
}

/// In each of `count` copies of `middle`, "$" is its number and "^" the next one's.
static const char *repeated(const char *before, const char *middle, int count, const char *after)
{
    Text text = {.arena = &test_task()->arena};
    text_put(&text, before);
    for (int i = 0; i < count; i++) {
        for (const char *at = middle; *at; at++) {
            if (*at == '$' || *at == '^')
                text_print(&text, "%d", i + (*at == '^'));
            else
                text_add(&text, at, 1);
        }
    }
    text_put(&text, after);
    return text_string(&text);
}

static void expansion_is_refused_past_the_limits(void)
{
    check_refusal(repeated("<svg>", "<g>", 300, ""), VESICA_LIMIT, "256 deep");
    check_refusal(repeated("<svg>", "<use id='a$' href='#a^'/>", 300, "</svg>"), VESICA_LIMIT, "256 deep");
    check_refusal(repeated("<svg>", "<g id='a$'><use href='#a^'/><use href='#a^'/></g>", 60, "</svg>"),
                  VESICA_LIMIT, "64 MiB");
    check_refusal(repeated("<!DOCTYPE svg [", "<!ENTITY e$ 'x'>", 1001, "]><svg/>"), VESICA_LIMIT,
                  "1000 entities");
    const char *doubling = repeated("<!DOCTYPE svg [", "<!ENTITY e$ '&e^;&e^;'>", 30, "<!ENTITY e30 '");
    check_refusal(repeated(doubling, "x", 1000, "'>]><svg>&e0;</svg>"), VESICA_LIMIT, "10 times its size");
    const char *defaults = repeated("<!DOCTYPE svg [<!ATTLIST g a CDATA '", "x", 10000, "'>]><svg>");
    check_refusal(repeated(defaults, "<g/>", 1000, "</svg>"), VESICA_LIMIT, "10 times its size");
    const char *sheet = repeated("<svg><style>a", " g", 30, "{fill:red}</style>");
    check_refusal(repeated(repeated(sheet, "<g>", 60, ""), "</g>", 60, "</svg>"), VESICA_LIMIT,
                  "style sheets");
}

const Test TESTS[] = {
    TEST(paths_have_all_commands_and_numbers),
    TEST(transforms_and_viewports_nest),
    TEST(curves_and_fill_rules_give_their_areas),
    TEST(the_rounding_of_editors_leaves_no_speck_and_is_in_the_bound),
    TEST(a_needle_is_fitted),
    TEST(colours_follow_the_cascade),
    TEST(what_is_not_cut_is_counted),
    TEST(faults_are_named),
    TEST(expansion_is_refused_past_the_limits),
    END_OF_TESTS,
};

#else

static void a_build_without_a_parser_says_so(void)
{
    vesica_context *context = vesica_context_new();
    vesica_drawing *drawing;
    CU_ASSERT(vesica_drawing_read_svg(context, "<svg/>", 6, NULL, NULL, 0, &drawing) == VESICA_UNSUPPORTED);
    CU_ASSERT(!drawing && strstr(vesica_context_error(context), "no XML parser"));
    vesica_context_free(context);
}

const Test TESTS[] = {TEST(a_build_without_a_parser_says_so), END_OF_TESTS};

#endif
