#include "support/method_inputs.h"

#include "number/angle.h"
#include "support/harness.h"

#include <float.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void script_print(Script *script, const char *format, ...)
{
    enum { LONGEST = 512 };
    if (RESERVE(script->arena, script->text, LONGEST) != STATUS_OK)
        abort();
    va_list arguments;
    va_start(arguments, format);
    script->text.count += vsnprintf(script->text.at + script->text.count, LONGEST, format, arguments);
    va_end(arguments);
}

void script_number(Script *script, const char *before, double value)
{
    int exponent;
    double whole = ldexp(frexp(value, &exponent), DBL_MANT_DIG);
    exponent -= DBL_MANT_DIG;
    script_print(script, "%s(%.0f %c %.0f)", before, whole, exponent < 0 ? '/' : '*',
                 ldexp(1, abs(exponent)));
}

void script_line(Script *script, Point on, Point direction)
{
    script_number(script, "", direction.y);
    script_number(script, " * (x - ", on.x);
    script_number(script, ") = ", direction.x);
    script_number(script, " * (y - ", on.y);
    script_print(script, ")\n");
}

void script_circle(Script *script, Point centre, double radius)
{
    script_number(script, "(x - ", centre.x);
    script_number(script, ")^2 + (y - ", centre.y);
    script_number(script, ")^2 = ", radius);
    script_print(script, "^2\n");
}

const char *script_text(Script *script)
{
    return script->text.count > 0 ? script->text.at : "";
}

int random_integer(uint64_t *state, int low, int high)
{
    return (int)floor(test_random(state, low, high + 1));
}

static Point random_near(uint64_t *state, Point point, double spread)
{
    double x = test_random(state, -spread, spread);
    return point_add(point, (Point){x, test_random(state, -spread, spread)});
}

const char *lines_near_point(Arena *arena, uint64_t seed, int count, Point point, double spread)
{
    Script script = {.arena = arena};
    for (int i = 0; i < count; i++) {
        Point on = random_near(&seed, point, spread);
        script_line(&script, on, angle_direction(test_random(&seed, 0, PI)));
    }
    return script_text(&script);
}

const char *lines_near_line(Arena *arena, uint64_t seed, int count, Point direction, double spread)
{
    Script script = {.arena = arena};
    for (int i = 0; i < count; i++) {
        Point on = random_near(&seed, (Point){0, 0}, spread);
        script_line(&script, on, random_near(&seed, direction, spread));
    }
    return script_text(&script);
}

/// 320 circles on a grid of 16 by 10 points, 10 apart. Each point has a circle of radius 10, which touches
/// those two points away and meets others four at a time, and one of radius 5, which touches its
/// neighbours from outside. Those are 5 to the side of the points, and so touch the large ones from inside.
static const char *grid(Arena *arena, uint64_t seed)
{
    (void)seed;
    Script script = {.arena = arena};
    for (int column = 0; column < 16; column++)
        for (int row = 0; row < 10; row++) {
            script_circle(&script, (Point){10 * column - 15, 10 * row}, 10);
            script_circle(&script, (Point){10 * column - 10, 10 * row}, 5);
        }
    return script_text(&script);
}

/// 40 circles of radius 100 through the origin.
static const char *flower(Arena *arena, uint64_t seed)
{
    (void)seed;
    Script script = {.arena = arena};
    for (int i = 0; i < 40; i++)
        script_circle(&script, point_scale(angle_direction(2 * PI * i / 40), 100), 100);
    return script_text(&script);
}

static const char *random_circles(Arena *arena, uint64_t seed, int count, int radius)
{
    Script script = {.arena = arena};
    for (int i = 0; i < count; i++) {
        int x = random_integer(&seed, 0, 100), y = random_integer(&seed, 0, 100);
        script_circle(&script, (Point){x, y}, random_integer(&seed, 1, radius));
    }
    return script_text(&script);
}

static const char *sparse(Arena *arena, uint64_t seed)
{
    return random_circles(arena, seed, 40, 20);
}

static const char *dense(Arena *arena, uint64_t seed)
{
    return random_circles(arena, seed, 100, 49);
}

const CircleSet CIRCLE_SETS[CIRCLE_SET_COUNT] = {
    {"grid", grid, 0.1319, 0.7275},
    {"flower", flower, 0.9783, 3.5470},
    {"rand_sparse", sparse, 0.0158, 0.0172},
    {"rand_dense", dense, 0.0382, 0.3860},
};
