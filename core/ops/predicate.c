// The order of the ways to an answer, and the map as the last of them.
#include "ops/predicate.h"

#include "ops/cascade.h"
#include "ops/witness.h"
#include "prefilter/trim.h"

/// Trimming a geometry of fewer points saves less than it costs.
enum { LEAST_TRIMMED = 48 };

static Status add_whole(Task *task, const Geometry *geometry, Geometry *input)
{
    for (Index path = 0; path < geometry->paths.count; path++)
        TRY(geometry_copy_path(&task->arena, input, geometry, path));
    return STATUS_OK;
}

/// Adds what bears on a window. As in a batch, the segments that leave it keep all that can crack them.
static Status add_trimmed(Task *task, const Operand *operand, Box window, double clearance, Geometry *input)
{
    const Geometry *geometry = operand->locator.geometry;
    Search search = {.task = task};
    Box frame = window = box_pad(window, clearance);
    Locator locator = operand->locator;
    locator.raster.places = NULL; // The frame goes by boxes alone, so that preparing does not change it.
    TRY(locator_collect(&locator, &search, window));
    for (Index i = 0; i < search.segments.count; i++) {
        Index segment = search.segments.at[i];
        Box box = locator_segment_box(task->scratch, geometry, *segment_path(geometry, segment), segment);
        if (box_meets(box, window))
            frame = box_join(frame, box_pad(box, clearance));
    }
    for (Index i = 0, shell = NONE; i < geometry->paths.count; i++) {
        Path path = geometry->paths.at[i];
        const Box *boxes = operand->locator.path_boxes;
        if ((path.role == ROLE_HOLE && path.shell != shell) ||
            !box_meets(frame, boxes ? boxes[i] : path_box(task->scratch, geometry, path)))
            continue;
        shell = path.shell;
        TRY(trim_path(task, geometry, path, frame, operand->run_boxes, input));
    }
    return STATUS_OK;
}

static Status decide_by_map(Task *task, Precision precision, Predicate predicate,
                            const Operand *const operands[2], Decision *decision)
{
    Geometry input = {0};
    LabelledMap labelled;
    for (int side = 0; side < 2; side++) {
        const Locator *own = &operands[side]->locator;
        Box window = operands[!side]->locator.box;
        bool is_trimmed = precision_is_full(precision) && shortcut_is_on(task, SHORTCUT_TRIM) &&
                          !predicate_needs_whole(predicate, side) &&
                          own->geometry->points.count >= LEAST_TRIMMED && !box_contains(window, own->box);
        shortcut_note(task, SHORTCUT_TRIM, is_trimmed);
        geometry_begin_feature(&input);
        TRY(is_trimmed ? add_trimmed(task, operands[side], window, precision_clearance(precision), &input)
                       : add_whole(task, own->geometry, &input));
    }
    TRY(cascade_each_feature(task, precision, &input, &decision->error_bound));
    TRY(labelled_map_build_collapsed(task, &input, precision, &labelled));
    Matrix matrix;
    TRY(relate(task, &labelled, &matrix));
    *decision =
        (Decision){matrix_satisfies(&matrix, predicate), decision->error_bound + labelled.map.error_bound};
    return STATUS_OK;
}

Predicate predicate_converse(Predicate predicate)
{
    return predicate == PREDICATE_CONTAINS     ? PREDICATE_WITHIN
           : predicate == PREDICATE_WITHIN     ? PREDICATE_CONTAINS
           : predicate == PREDICATE_COVERS     ? PREDICATE_COVERED_BY
           : predicate == PREDICATE_COVERED_BY ? PREDICATE_COVERS
                                               : predicate;
}

/// Witnesses are sought in the second operand and located in the first, so that should be the indexed one,
/// or else the larger.
static bool should_exchange(const Locator *a, const Locator *b)
{
    return !a->path_boxes != !b->path_boxes ? !a->path_boxes
                                            : a->geometry->points.count < b->geometry->points.count;
}

Status predicate_decide(Task *task, Precision precision, Predicate predicate, const Operand *a,
                        const Operand *b, Decision *decision)
{
    precision.magnitude = box_magnitude(box_join(a->locator.box, b->locator.box));
    TRY(precision_check(task, precision));
    Answer answer = ANSWER_OPEN;
    if (shortcut_is_on(task, SHORTCUT_WITNESSES) && precision.magnitude > 0) {
        double clearance = precision_clearance(precision);
        TRY(should_exchange(&a->locator, &b->locator)
                ? witnesses_answer(task, predicate_converse(predicate), b, a, clearance, &answer)
                : witnesses_answer(task, predicate, a, b, clearance, &answer));
    }
    shortcut_note(task, SHORTCUT_WITNESSES, answer != ANSWER_OPEN);
    *decision = (Decision){answer == ANSWER_YES, 0};
    return answer == ANSWER_OPEN
               ? decide_by_map(task, precision, predicate, (const Operand *[]){a, b}, decision)
               : STATUS_OK;
}
