#include "number/isometry.h"

/// Keeps the rounding of many turns from adding up to a change of scale.
static Point unit_turn(Point turn)
{
    double length = point_norm(turn);
    return (Point){turn.x / length, turn.y / length};
}

Isometry isometry_then(Isometry first, Isometry second)
{
    return (Isometry){unit_turn(isometry_turn(second, first.turn)), isometry_apply(second, first.shift)};
}

Isometry isometry_inverse(Isometry isometry)
{
    Isometry inverse = {.turn = {isometry.turn.x, -isometry.turn.y}};
    inverse.shift = point_sub(inverse.shift, isometry_turn(inverse, isometry.shift));
    return inverse;
}

Isometry isometry_within(Isometry move, Isometry frame)
{
    Isometry back = isometry_inverse(frame);
    return (Isometry){unit_turn(isometry_turn(back, move.turn)),
                      isometry_turn(back, point_sub(move.shift, frame.shift))};
}

Box isometry_box(Isometry isometry, Box box)
{
    if (box_is_empty(box))
        return box;
    return box_join(box_of(isometry_apply(isometry, (Point){box.xmin, box.ymin}),
                           isometry_apply(isometry, (Point){box.xmax, box.ymax})),
                    box_of(isometry_apply(isometry, (Point){box.xmin, box.ymax}),
                           isometry_apply(isometry, (Point){box.xmax, box.ymin})));
}
