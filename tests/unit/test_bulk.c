// Columns of WKB go in, and pieces are kept, with the answers of the calls that take one at a time.
#include "support/layers.h"

#include <math.h>
#include <string.h>

#define SQUARE "POLYGON((0 0,2 0,2 2,0 2,0 0))"
#define DISK "CURVEPOLYGON(CIRCULARSTRING(1 0,-1 0,1 0))"
#define BOW_TIE "POLYGON((0 0,2 2,2 0,0 2,0 0))"

enum { ROWS = 4, MANY = 5000 };

typedef struct {
    Bytes wkb;
    ARRAY(int64_t) offsets;
} TestColumn;

/// The three arguments of a column.
#define COLUMN(column) (column).wkb.at, (column).offsets.at, (column).offsets.count - 1

static void append_row(TestColumn *column, Wkb wkb)
{
    Arena *arena = &test_task()->arena;
    CU_ASSERT(column->offsets.count || !PUSH(arena, column->offsets, 0));
    CU_ASSERT(!wkb.size || !bytes_append(arena, &column->wkb, wkb.at, wkb.size));
    CU_ASSERT(!PUSH(arena, column->offsets, column->wkb.count));
}

static TestColumn column_of(const char *const *wkts, size_t count)
{
    TestColumn column = {0};
    for (size_t i = 0; i < count; i++)
        append_row(&column, wkts[i] ? wkb_of(wkts[i]) : (Wkb){0});
    return column;
}

static const char *const MIXED[ROWS] = {SQUARE, NULL, BOW_TIE, "POLYGON EMPTY"};

static Harvest harvest_of(const vesica_pieces *pieces)
{
    Harvest harvest = {0};
    const int64_t *starts, *firsts, *parents = vesica_pieces_parents(pieces, &firsts);
    const unsigned char *wkb = vesica_pieces_wkb(pieces, &starts);
    for (int64_t i = 0; i < vesica_pieces_count(pieces); i++)
        CU_ASSERT(!gather_piece(&harvest, wkb + starts[i], (size_t)(starts[i + 1] - starts[i]),
                                parents + firsts[i], (size_t)(firsts[i + 1] - firsts[i])));
    return harvest;
}

static void kept_pieces_are_those_of_the_callback_and_make_a_layer(void)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *a = patchwork(context, 1, 8, 0, 0), *b = patchwork(context, 2, 8, 0, 0.3), *again = NULL;
    vesica_pieces *pieces;
    Harvest expected = {0}, copied = {0};
    CU_ASSERT(!vesica_pieces_new(context, &pieces) && !vesica_layer_new(context, &again));
    CU_ASSERT(!vesica_layer_overlay(context, VESICA_OVERLAY_UNION, a, b, gather_piece, &expected));
    CU_ASSERT(!vesica_layer_overlay(context, VESICA_OVERLAY_UNION, a, b, vesica_pieces_add, pieces));
    CU_ASSERT(expected.count > 100 && harvests_equal(harvest_of(pieces), expected, false));
    CU_ASSERT_EQUAL(vesica_pieces_status(pieces), VESICA_OK);

    const int64_t *offsets;
    const unsigned char *wkb = vesica_pieces_wkb(pieces, &offsets);
    CU_ASSERT(!vesica_layer_add_column(context, again, wkb, offsets + 1, expected.count - 1));
    CU_ASSERT(!vesica_layer_make_valid(context, again, gather_piece, &copied));
    CU_ASSERT(copied.count == expected.count - 1 && wkb_equal(copied.at[0].wkb, expected.at[1].wkb));
    vesica_pieces_free(pieces);
    vesica_layer_free(a), vesica_layer_free(b), vesica_layer_free(again);
    vesica_context_free(context);
}

static void pairs_passes_and_boxes_come_as_arrays(void)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *layer = layer_of(context, SQUARE ";NULL;" DISK);
    vesica_pieces *pairs = NULL, *passes = NULL;
    double boxes[3][4];
    CU_ASSERT(!vesica_pieces_new(context, &pairs) && !vesica_pieces_new(context, &passes));
    CU_ASSERT(!vesica_layer_join(context, VESICA_OVERLAPS, layer, layer, 1, vesica_pieces_add_pair, pairs));
    const int64_t expected[] = {0, 2, 1, -1, 2, 0};
    CU_ASSERT(vesica_pieces_count(pairs) == 3 &&
              !memcmp(vesica_pieces_parents(pairs, NULL), expected, sizeof expected));
    CU_ASSERT(!vesica_layer_buffer_passes(context, layer, &(double){-0.4}, 1, VESICA_SIDE_BOTH,
                                          VESICA_JOIN_ROUND, VESICA_CAP_ROUND, 0, 9, 0,
                                          vesica_pieces_add_pass, passes));
    const int64_t numbers[] = {1, 1, 2, 2};
    CU_ASSERT(vesica_pieces_count(passes) == 4 &&
              !memcmp(vesica_pieces_passes(passes), numbers, sizeof numbers));
    vesica_layer_boxes(layer, boxes[0]);
    CU_ASSERT(boxes[0][2] == 2 && boxes[1][0] > boxes[1][2] && boxes[2][1] <= -1 && boxes[2][1] > -1.001);
    vesica_pieces_free(pairs), vesica_pieces_free(passes);
    vesica_layer_free(layer);
    vesica_context_free(context);
}

static void each_row_gets_the_answer_of_a_single_call(void)
{
    vesica_context *context = vesica_context_new();
    TestColumn rows = column_of(MIXED, ROWS), disk = column_of((const char *[]){DISK}, 1);
    vesica_pieces *results;
    double areas[ROWS], lengths[ROWS];
    unsigned char valid[ROWS], meets[ROWS];
    CU_ASSERT(!vesica_pieces_new(context, &results) && !vesica_context_set_grid(context, 0.01));
    CU_ASSERT(!vesica_column_boolean(context, VESICA_DIFFERENCE, COLUMN(disk), COLUMN(rows), results));
    double bound = vesica_context_error_bound(context), greatest = 0;
    Harvest harvest = harvest_of(results);
    CU_ASSERT_FATAL(harvest.count == ROWS && !harvest.at[1].wkb.size);
    for (int i = 0; i < ROWS; i++) {
        if (!MIXED[i])
            continue;
        Wkb alone = boolean_of(context, VESICA_DIFFERENCE, wkb_of(DISK), wkb_of(MIXED[i]));
        CU_ASSERT(wkb_equal(harvest.at[i].wkb, alone));
        greatest = fmax(greatest, vesica_context_error_bound(context));
    }
    CU_ASSERT(bound > 0 && bound == greatest);
    CU_ASSERT(!vesica_column_area(context, COLUMN(rows), areas) &&
              !vesica_column_length(context, COLUMN(rows), lengths) &&
              !vesica_column_is_valid(context, COLUMN(rows), valid) &&
              !vesica_column_predicate(context, VESICA_INTERSECTS, COLUMN(rows), COLUMN(disk), meets));
    CU_ASSERT(areas[0] == 4 && isnan(areas[1]) && areas[2] == 2 && areas[3] == 0 && lengths[0] == 8);
    CU_ASSERT(!memcmp(valid, "\1\0\0\1", ROWS) && !memcmp(meets, "\1\0\1\0", ROWS));
    vesica_pieces_free(results);
    vesica_context_free(context);
}

static void errors_name_their_row_or_argument(void)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *layer = layer_of(context, SQUARE);
    TestColumn rows = column_of(MIXED, ROWS), two = column_of(MIXED, 2);
    unsigned char holds[ROWS + 1];
    append_row(&rows, wkb_keep("junk", 4));
    CU_ASSERT_EQUAL(vesica_layer_add_column(context, layer, COLUMN(rows)), VESICA_BAD_INPUT);
    CU_ASSERT(!strncmp(vesica_context_error(context), "row 4: ", 7) && vesica_layer_count(layer) == 1 + ROWS);
    CU_ASSERT_EQUAL(vesica_column_predicate(context, VESICA_EQUALS, COLUMN(rows), COLUMN(two), holds),
                    VESICA_BAD_ARGUMENT);
    CU_ASSERT_PTR_NOT_NULL(strstr(vesica_context_error(context), "5 and 2 rows"));
    CU_ASSERT_EQUAL(vesica_column_is_valid(context, "abc", (int64_t[]){2, 1}, 1, holds), VESICA_BAD_ARGUMENT);
    CU_ASSERT_EQUAL(vesica_column_is_valid(context, NULL, (int64_t[]){0, 1}, 1, holds), VESICA_BAD_ARGUMENT);
    CU_ASSERT_EQUAL(vesica_column_is_valid(context, "abc", NULL, 1, holds), VESICA_BAD_ARGUMENT);
    CU_ASSERT_EQUAL(vesica_column_is_valid(context, COLUMN(two), NULL), VESICA_BAD_ARGUMENT);
    CU_ASSERT_EQUAL(vesica_column_is_valid(NULL, COLUMN(two), holds), VESICA_BAD_ARGUMENT);
    CU_ASSERT_EQUAL(vesica_column_is_valid(context, NULL, NULL, 0, NULL), VESICA_OK);
    vesica_layer_free(layer);
    vesica_context_free(context);
}

typedef struct {
    int reports;
    double done, limit;
} Listener;

static int listen(void *user, double done)
{
    Listener *listener = user;
    CU_ASSERT(done >= listener->done && done <= 1);
    *listener = (Listener){listener->reports + 1, done, listener->limit};
    return done > listener->limit;
}

static void progress_is_heard_now_and_then_and_can_cancel(void)
{
    vesica_context *context = vesica_context_new();
    TestColumn rows = {0};
    static double areas[MANY];
    Wkb square = wkb_of(SQUARE);
    for (int i = 0; i < MANY; i++)
        append_row(&rows, square);
    Listener listener = {.limit = 1};
    vesica_context_set_progress(context, listen, &listener);
    CU_ASSERT(!vesica_column_area(context, COLUMN(rows), areas));
    CU_ASSERT(listener.done == 1 && listener.reports > 2 && listener.reports < MANY / 50);
    listener = (Listener){.limit = 0.5};
    CU_ASSERT_EQUAL(vesica_column_area(context, COLUMN(rows), areas), VESICA_CANCELLED);
    CU_ASSERT(listener.done < 1);
    vesica_context_free(context);
}

const Test TESTS[] = {
    TEST(kept_pieces_are_those_of_the_callback_and_make_a_layer),
    TEST(pairs_passes_and_boxes_come_as_arrays),
    TEST(each_row_gets_the_answer_of_a_single_call),
    TEST(errors_name_their_row_or_argument),
    TEST(progress_is_heard_now_and_then_and_can_cancel),
    END_OF_TESTS,
};
