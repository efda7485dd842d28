// Seeded sets of lines and circles, as texts of curves, for the tests and the benchmark of the methods.
#ifndef VESICA_TESTS_METHOD_INPUTS_H
#define VESICA_TESTS_METHOD_INPUTS_H

#include "base/arena.h"
#include "number/point.h"

/// A text that is being written. Each double goes into it exactly. Running out of memory aborts.
typedef struct {
    Arena *arena;
    ARRAY(char) text;
} Script;

void script_print(Script *script, const char *format, ...) __attribute__((format(printf, 2, 3)));
/// Writes some text, and then a double as a whole number over or times a power of two.
void script_number(Script *script, const char *before, double value);
void script_line(Script *script, Point on, Point direction);
void script_circle(Script *script, Point centre, double radius);
const char *script_text(Script *script);

/// A whole number from `low` to `high`.
int random_integer(uint64_t *state, int low, int high);

/// Lines are made for this box.
#define UNIT_BOX ((Box){-1, -1, 1, 1})

/// Lines in any direction, each through a point within `spread` of one point in x and in y.
const char *lines_near_point(Arena *arena, uint64_t seed, int count, Point point, double spread);

/// Lines whose directions, and whose distances from one line at the origin, differ by `spread` or so.
const char *lines_near_line(Arena *arena, uint64_t seed, int count, Point direction, double spread);

/// The inputs of Halperin and Leiserowitz, made to their description, with the shifts in their table.
typedef struct {
    const char *name;
    const char *(*write)(Arena *arena, uint64_t seed);
    double mean_shift, max_shift;
} CircleSet;

enum { CIRCLE_SET_COUNT = 4 };
extern const CircleSet CIRCLE_SETS[CIRCLE_SET_COUNT];

/// It holds all those circles.
#define CIRCLE_BOX ((Box){-250, -250, 250, 250})

#endif
