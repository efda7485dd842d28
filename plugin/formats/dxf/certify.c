// Each polygon with curves is written, read back and checked exactly. If it has faults, it gives up as little
// as will do: first its true curves for their fitted arcs, then a few roundings of the depth of some arcs,
// and last the places of its vertices.
#include "formats/dxf/certify.h"

#include "algebraic/arc_fit.h"
#include "algebraic/parametric.h"
#include "formats/drawing/mend.h"
#include "formats/dxf/read_back.h"
#include "formats/dxf/write_curves.h"
#include "geometry/measure.h"
#include "geometry/validity/ease.h"

/// How often arcs are eased, how often a polygon is redrawn, and how much coarser each redrawing is.
enum { MOST_EASINGS = 7, MOST_REDRAWINGS = 4, COARSENING = 16 };

/// An ellipse is pinned to its ends if that moves it by no more than this many times their miss.
enum { MAX_PINNING = 16 };

/// The roundings of an arc's through point on its way through a bulge, and of its ends through degrees.
enum { BULGE_ROUNDINGS = 8, ANGLE_ROUNDINGS = 32 };

typedef struct {
    Task *task; ///< For one part.
    Arena *home;
    Geometry *out; ///< In `home`.
    double moved;  ///< How far the part has been moved.
    double rounding;
    bool has_lost_curves;
} Certifier;

/// How far an arc may be from itself once it is read. Beside an ellipse or a spline it may be a hatch's edge.
static double rounding_of(Scratch *scratch, Segment arc, bool may_be_edge)
{
    Box box = segment_bounds(scratch, arc);
    double bulge = fabs(segment_bulge(arc));
    double error =
        BULGE_ROUNDINGS * ROUNDOFF * (box_magnitude(box) + lesser(bulge, MAX_BULGE) * box_size(box));
    if (may_be_edge && bulge > 0)
        error +=
            bulge < FLAT_BULGE ? bulge * box_size(box) : ANGLE_ROUNDINGS * ROUNDOFF * segment_radius(arc);
    return error;
}

/// A tolerance or a grid may have moved the ends of a stretch off its ellipse, and DXF cannot say so.
static Status pin(Certifier *certifier, Segment *segment)
{
    double miss = parametric_miss(*segment);
    if (!parametric_is_ellipse(segment->curve) || xy_equal(segment->start, segment->end) ||
        miss <= DEFAULT_FIT_SHARE * box_size(segment->curve->box) + resolution_in(segment->curve->box))
        return STATUS_OK;
    Parametric *pinned;
    TRY(ALLOC(certifier->home, pinned, 1));
    double moved = ellipse_pin(*segment, pinned);
    if (moved <= MAX_PINNING * miss) {
        segment->curve = pinned;
        certifier->moved = greater(certifier->moved, moved);
    }
    return STATUS_OK;
}

/// Copies the paths from `first` up to `end`, with their ellipses pinned, and notes their rounding.
static Status copy_part(Certifier *certifier, const Geometry *from, Index first, Index end, Arena *arena,
                        Geometry *to)
{
    Segments segments = {0};
    for (Index path = first; path < end; path++, segments.count = 0) {
        TRY(geometry_get_segments(&certifier->task->arena, from, path, &segments));
        for (Segment *segment = segments.at; segment < segments.at + segments.count; segment++) {
            TRY(segment->kind == SEGMENT_PARAMETRIC ? pin(certifier, segment) : STATUS_OK);
            if (segment->kind == SEGMENT_ARC)
                certifier->rounding =
                    greater(certifier->rounding,
                            rounding_of(certifier->task->scratch, *segment, from->parametrics.count));
        }
        TRY(geometry_add_segments(arena, to, from->paths.at[path].role, segments));
    }
    return STATUS_OK;
}

static Status take_part(Certifier *certifier, const Geometry *from, Index first, Geometry *part)
{
    *part = (Geometry){.feature_count = 1, .has_z = true};
    return copy_part(certifier, from, first, geometry_end_of_part(from, first), &certifier->task->arena,
                     part);
}

static Status accept(Certifier *certifier, const Geometry *part)
{
    return copy_part(certifier, part, 0, part->paths.count, certifier->home, certifier->out);
}

static Status mend(Certifier *certifier, Geometry *polygon, int redrawings);

/// Normalizes a polygon as it was read, which takes in the crossings, and mends each polygon of that.
static Status redraw(Certifier *certifier, const Geometry *read, int redrawings)
{
    Task *task = certifier->task;
    Precision precision = {.tolerance = RELATIVE_EPSILON * box_magnitude(geometry_box(task->scratch, read))};
    for (int i = 0; i < redrawings; i++)
        precision.tolerance *= COARSENING;
    Geometry redrawn = *read, part;
    double error;
    TRY(polygon_repair(task, &redrawn, precision, &error));
    double before = certifier->moved + certifier->rounding + error, most = before;
    for (Index path = 0; path < redrawn.paths.count; path = geometry_end_of_part(&redrawn, path)) {
        certifier->moved = before;
        TRY(take_part(certifier, &redrawn, path, &part));
        TRY(part.paths.at->role == ROLE_SHELL ? mend(certifier, &part, redrawings + 1) : STATUS_OK);
        most = greater(most, certifier->moved);
    }
    certifier->moved = most;
    return STATUS_OK;
}

/// Accepts a valid polygon of lines and arcs, or one as near to it as reads back valid. Its narrows are
/// opened too, since other readers round their through points in other ways.
static Status mend(Certifier *certifier, Geometry *polygon, int redrawings)
{
    Task *task = certifier->task;
    Geometry read, first_read;
    Faults faults;
    TRY(dxf_read_back(task, polygon, &first_read, &faults));
    double depth = ease_least_depth(task->scratch, polygon), eased = 0;
    for (int i = 0; i < MOST_EASINGS; i++) {
        Faults places = {0};
        bool has_moved = false;
        for (Index k = 0; k < faults.count; k++)
            TRY(PUSH(&task->arena, places, faults.at[k]));
        TRY(find_narrows(task, polygon, &places));
        TRY(places.count ? ease_faults(task, polygon, places, depth, &has_moved) : STATUS_OK);
        if (!has_moved)
            break;
        TRY(dxf_read_back(task, polygon, &read, &faults));
        eased += depth;
        depth *= EASE_GROWTH;
    }
    if (!faults.count) {
        certifier->moved += eased;
        return accept(certifier, polygon);
    }
    if (redrawings < MOST_REDRAWINGS)
        return redraw(certifier, first_read.paths.count ? &first_read : polygon, redrawings);
    return FAIL(
        task, STATUS_NOT_CERTIFIED,
        "DXF cannot hold the polygon at %.15g %.15g, which would be read with a fault (%s): merge its "
        "finest detail with a tolerance, or choose another format",
        faults.at->place.x, faults.at->place.y, faults.at->reason);
}

/// Whether a polygon reads back valid with room to spare, and in its place: angles can turn a speck into a
/// whole ellipse.
static Status reads_back(Task *task, const Geometry *polygon, Box place, bool *is_well)
{
    Geometry read;
    Faults faults;
    TRY(dxf_read_back(task, polygon, &read, &faults));
    TRY(polygon->parametrics.count ? STATUS_OK : find_narrows(task, polygon, &faults));
    *is_well =
        !faults.count && box_contains(box_pad(place, box_size(place)), geometry_box(task->scratch, &read));
    return STATUS_OK;
}

static Status certify_part(Certifier *certifier, const Geometry *given, const Geometry *restored, Index first)
{
    Task *task = certifier->task;
    Geometry part, fitted;
    TRY(take_part(certifier, restored, first, &part));
    bool is_well = !part.paths.count || part.paths.at->role != ROLE_SHELL ||
                   (!part.parametrics.count && !geometry_count_arcs(&part)) ||
                   given->paths.count != restored->paths.count; // Then a ring has no length.
    if (!is_well)
        TRY(reads_back(task, &part, path_box(task->scratch, given, given->paths.at[first]), &is_well));
    if (is_well)
        return accept(certifier, &part);
    Faults faults = {0};
    TRY(take_part(certifier, given, first, &fitted));
    TRY(validity_check(task, &fitted, 1, &faults));
    if (faults.count)
        return accept(certifier, &part);
    certifier->has_lost_curves = part.parametrics.count > 0;
    certifier->moved = 0;
    return mend(certifier, &fitted, 0);
}

Status dxf_certify(Task *task, const Geometry *given, Geometry *restored, DxfCertificate *certificate)
{
    if (!restored->parametrics.count && !geometry_count_arcs(restored))
        return STATUS_OK;
    Geometry out = {.feature_count = 1, .has_z = true};
    Task helper = task_helper(task);
    Status status = STATUS_OK;
    for (Index path = 0; path < restored->paths.count && status == STATUS_OK;
         path = geometry_end_of_part(restored, path), arena_reset(&helper.arena)) {
        Certifier certifier = {&helper, &task->arena, .out = &out};
        status = certify_part(&certifier, given, restored, path);
        certificate->error = greater(certificate->error, certifier.moved + certifier.rounding);
        certificate->has_lost_curves |= certifier.has_lost_curves;
    }
    *restored = out;
    return task_dismiss(task, &helper, status);
}
