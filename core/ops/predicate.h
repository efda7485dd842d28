// Deciding a predicate of two geometries: by their boxes, or else by witnesses, or else by their map.
#ifndef VESICA_OPS_PREDICATE_H
#define VESICA_OPS_PREDICATE_H

#include "base/shortcuts.h"
#include "ops/facts.h"
#include "ops/operand.h"

typedef struct {
    bool holds;
    double error_bound; ///< That of the map, or 0 if none was needed.
} Decision;

/// The answer if it takes only the boxes, or for a lone point B, a look at A's raster or corners. It needs no
/// memory and cannot fail, so it leaves open what `predicate_decide` would refuse.
static inline Answer predicate_glance(const Task *task, Precision precision, Predicate predicate,
                                      const Operand *operand, Box b, bool is_point)
{
    const Locator *a = &operand->locator;
    Box both = box_join(a->box, b);
    precision.magnitude = greater(greater(-both.xmin, both.xmax), greater(-both.ymin, both.ymax));
    if (!(precision.magnitude >= MIN_MAGNITUDE && precision.magnitude <= MAX_MAGNITUDE) ||
        precision.grid > 0 || !shortcut_is_on(task, SHORTCUT_WITNESSES))
        return ANSWER_OPEN;
    double clearance = precision_clearance(precision);
    Answer answer = ANSWER_OPEN;
    if (is_point) {
        Point point = {b.xmin, b.ymin};
        Place place = locator_glance(a, point, clearance);
        bool is_corner = place == PLACE_NEAR && operand_has_corner(operand, point, clearance);
        answer = facts_answer(is_corner ? FACTS_OF_BOUNDARY_POINT : facts_of_lone_point(place), predicate);
    } else if (!box_meets(box_pad(a->box, clearance), b)) {
        answer = facts_answer((Facts){0, FACTS_OF_MEETING}, predicate);
    }
    shortcut_note(task, SHORTCUT_WITNESSES, answer != ANSWER_OPEN);
    return answer;
}

/// The predicate that says the same with its operands exchanged.
Predicate predicate_converse(Predicate predicate);

/// The answer is that of `relate`. The precision has no magnitude.
Status predicate_decide(Task *task, Precision precision, Predicate predicate, const Operand *a,
                        const Operand *b, Decision *decision);

#endif
