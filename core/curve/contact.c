// Sides of lines for straight segments, and otherwise disks that cover one curve and avoid the other.
#include "curve/contact.h"

#include "number/real.h"

/// A curve is covered by at most 2 to this power of disks, of which at most so many are tried.
enum { MOST_HALVINGS = 14, MOST_DISKS = 96 };

/// How the ends of `b` lie to the line along `a`.
static inline Contact judge_ends(Curve a, Curve b, double clearance)
{
    Point along = point_sub(a.end, a.start);
    double first = point_cross(along, point_sub(b.start, a.start)),
           second = point_cross(along, point_sub(b.end, a.start));
    if (!(lesser(fabs(first), fabs(second)) > clearance * (fabs(along.x) + fabs(along.y)) + UNDERFLOW_ERROR))
        return CONTACT_UNCLEAR;
    return (first > 0) == (second > 0) ? CONTACT_NONE : CONTACT_CROSSING;
}

typedef struct {
    Curve covered, avoided;
    double length, clearance;
    int disks_left;
} DiskCover;

/// Whether the stretch that reaches `half` of the covered curve to each side of `share` keeps clear.
static bool keeps_clear(DiskCover *cover, double share, double half, int halvings)
{
    double distance =
        arc_distance(cover->avoided, curve_ops(cover->covered)->point_at(cover->covered, share));
    if (distance > half * cover->length + cover->clearance)
        return true;
    return distance > cover->clearance && halvings < MOST_HALVINGS && --cover->disks_left > 0 &&
           keeps_clear(cover, share - half / 2, half / 2, halvings + 1) &&
           keeps_clear(cover, share + half / 2, half / 2, halvings + 1);
}

Contact curves_contact(Curve a, Curve b, double clearance)
{
    if (curve_is_line(a) && curve_is_line(b)) {
        Contact first = judge_ends(a, b, clearance);
        Contact second = first == CONTACT_NONE ? first : judge_ends(b, a, clearance);
        if (second == CONTACT_NONE || (first == CONTACT_CROSSING && second == CONTACT_CROSSING))
            return second;
    }
    if (point_equal(a.start, b.start) || point_equal(a.start, b.end) || point_equal(a.end, b.start) ||
        point_equal(a.end, b.end))
        return CONTACT_UNCLEAR;
    double a_length = curve_ops(a)->length(a), b_length = curve_ops(b)->length(b);
    DiskCover cover = a_length < b_length ? (DiskCover){a, b, a_length, clearance, MOST_DISKS}
                                          : (DiskCover){b, a, b_length, clearance, MOST_DISKS};
    return keeps_clear(&cover, 0.5, 0.5, 0) ? CONTACT_NONE : CONTACT_UNCLEAR;
}
