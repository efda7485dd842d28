// Most geometry goes straight from one system to the other. What has no image that way, or a torn one, goes
// by way of longitude and latitude: it is cut at the far meridian of the new system, and if need be to where
// that is usable.
#include "io/reprojection.h"

#include "io/geometry.h"
#include "io/srs.h"

#include <cpl_conv.h>
#include <math.h>

/// In metres. Two datum shifts between the same systems differ by less.
#define ROUND_TRIP_SLACK 500.0
#define EARTH_RADIUS 6378137.0

/// In degrees: how far a projection is trusted beyond its area of use, and how near to a pole.
#define BEYOND_AREA_OF_USE 10.0
#define HIGHEST_LATITUDE 89.0

/// One transformation, as `vesica_reproject` calls it.
typedef struct {
    OGRCoordinateTransformationH forward, back; ///< Without `forward`, points stay where they are.
    double unit;                                ///< That of its source, in metres.
    double half_turn;                           ///< In that unit, if it is an angle, and otherwise 0.
    bool checks;                                ///< Whether an image counts only if it leads back.
    double max_error, globe[4];
    bool is_to_globe;
} Hop;

/// A range of longitude and latitude. Its east may lie past the side of the globe.
typedef struct {
    double west, south, east, north;
    bool is_known;
} Window;

struct Reprojection {
    vesica_context *context;
    Hop direct, to_globe, from_globe; ///< The last two only if the new system is projected.
    Window near, usable;
    bool is_all_used;
    double error;
    Buffer image;
};

static double half_turn_of(OGRSpatialReferenceH srs)
{
    return OSRIsGeographic(srs) ? round(1e6 * M_PI / OSRGetAngularUnits(srs, NULL)) / 1e6 : 0;
}

static double unit_of(OGRSpatialReferenceH srs)
{
    return OSRIsGeographic(srs) ? EARTH_RADIUS * OSRGetAngularUnits(srs, NULL) : OSRGetLinearUnits(srs, NULL);
}

static Hop hop_between(OGRSpatialReferenceH from, OGRSpatialReferenceH to, double max_error, double middle)
{
    double half = half_turn_of(to);
    return (Hop){from == to ? NULL : OCTNewCoordinateTransformation(from, to),
                 half > 0 ? NULL : OCTNewCoordinateTransformation(to, from),
                 unit_of(from),
                 half_turn_of(from),
                 false,
                 max_error,
                 {middle - half, -half / 2, middle + half, half / 2},
                 half > 0};
}

static bool transform(OGRCoordinateTransformationH transformation, double point[3])
{
    int has_image = false;
    return OCTTransformEx(transformation, 1, &point[0], &point[1], &point[2], &has_image) && has_image;
}

static int image_of_point(void *user, double point[3])
{
    const Hop *hop = user;
    const double x = point[0], y = point[1];
    if (hop->forward && !transform(hop->forward, point))
        return 1;
    double again[] = {point[0], point[1], point[2]};
    if (!hop->checks || !hop->back)
        return 0;
    if (!transform(hop->back, again))
        return 1;
    double east = hop->half_turn > 0
                      ? remainder(again[0] - x, 2 * hop->half_turn) * cos(y / hop->half_turn * M_PI)
                      : again[0] - x;
    return !(hypot(east, again[1] - y) * hop->unit <= ROUND_TRIP_SLACK);
}

// Windows ----------------------------------------------------------------------------------------

/// Whether a window holds a box, if that is shifted by some whole turns.
static bool window_holds(Window window, double half_turn, const double box[4])
{
    double shift = 2 * half_turn * ceil((window.west - box[0]) / (2 * half_turn));
    return window.is_known && box[1] >= window.south && box[3] <= window.north &&
           (window.east - window.west >= 2 * half_turn || box[2] + shift <= window.east);
}

/// A window with room around a box of the new system. It is unknown if it cannot be shown to hold all of the
/// box.
static Window window_around(const Hop *hop, const double box[4], double unit)
{
    enum { SAMPLES = 5, DENSITY = 41 };
    const double least_room = 1000;
    Window window = {0};
    double room = fmax(fmax(box[2] - box[0], box[3] - box[1]) / 4, least_room / unit);
    window.is_known =
        box[0] <= box[2] && hop->back &&
        OCTTransformBounds(hop->back, box[0] - room, box[1] - room, box[2] + room, box[3] + room,
                           &window.west, &window.south, &window.east, &window.north, DENSITY);
    window.east += window.east < window.west ? 2 * hop->half_turn : 0;
    for (int i = 0; i < SAMPLES * SAMPLES && window.is_known; i++) {
        int column = i % SAMPLES, row = i / SAMPLES;
        double point[] = {box[0] + (box[2] - box[0]) * column / (SAMPLES - 1),
                          box[1] + (box[3] - box[1]) * row / (SAMPLES - 1), 0};
        window.is_known =
            transform(hop->back, point) &&
            window_holds(window, hop->half_turn, (double[]){point[0], point[1], point[0], point[1]});
    }
    return window;
}

static double central_meridian(OGRSpatialReferenceH srs)
{
    return OSRGetNormProjParm(srs, SRS_PP_CENTRAL_MERIDIAN,
                              OSRGetNormProjParm(srs, SRS_PP_LONGITUDE_OF_CENTER, 0, NULL), NULL);
}

/// Where a projection can be used, and at least where the images are needed.
static Window usable_window(OGRSpatialReferenceH srs, double half_turn, Window near)
{
    const double usual_reach = 50;
    double west, south, east, north, scale = half_turn / 180;
    if (!OSRGetAreaOfUse(srs, &west, &south, &east, &north, NULL) || west < -180) {
        double latitude =
            OSRGetNormProjParm(srs, SRS_PP_LATITUDE_OF_ORIGIN,
                               OSRGetNormProjParm(srs, SRS_PP_LATITUDE_OF_CENTER, 0, NULL), NULL);
        west = central_meridian(srs) - usual_reach, east = central_meridian(srs) + usual_reach;
        south = latitude - (latitude == 0 ? 90 : usual_reach),
        north = latitude + (latitude == 0 ? 90 : usual_reach);
    }
    east += east < west ? 360 : 0;
    Window window = {(west - BEYOND_AREA_OF_USE) * scale,
                     (south == -90 ? -90 : fmax(south - BEYOND_AREA_OF_USE, -HIGHEST_LATITUDE)) * scale,
                     (east + BEYOND_AREA_OF_USE) * scale,
                     (north == 90 ? 90 : fmin(north + BEYOND_AREA_OF_USE, HIGHEST_LATITUDE)) * scale, true};
    if (!near.is_known)
        return window;
    double shift =
        2 * half_turn * round((window.west + window.east - near.west - near.east) / (4 * half_turn));
    return (Window){fmin(window.west, near.west + shift), fmin(window.south, near.south),
                    fmax(window.east, near.east + shift), fmax(window.north, near.north), true};
}

/// Whether a box holds the point opposite a small window. Many projections turn an area around that inside
/// out.
static bool holds_antipode(Window window, double half_turn, const double box[4])
{
    double x = (window.west + window.east) / 2 + half_turn, y = -(window.south + window.north) / 2;
    return window.east - window.west < half_turn &&
           window_holds((Window){box[0], box[1], box[2], box[3], true}, half_turn, (double[]){x, y, x, y});
}

// Making -----------------------------------------------------------------------------------------

static void prepare_detour(Reprojection *self, OGRSpatialReferenceH from, OGRSpatialReferenceH to,
                           Vicinity vicinity)
{
    OGRSpatialReferenceH base = OSRCloneGeogCS(OSRIsGeographic(from) ? from : to),
                         globe = srs_easting_first(base);
    double max_error = self->direct.max_error / 2, half_turn = half_turn_of(globe);
    bool starts_there = OSRIsGeographic(from) && srs_is_easting_first(from);
    // A projection may stretch lengths manifold, and so the error of the first hop.
    const double most_stretch = 16;
    self->to_globe = hop_between(starts_there ? globe : from, globe,
                                 max_error * unit_of(to) / unit_of(globe) / most_stretch,
                                 central_meridian(to) * half_turn / 180);
    const double clear_of_the_tear = 1e-11;
    self->to_globe.globe[0] += clear_of_the_tear;
    self->to_globe.globe[2] -= clear_of_the_tear;
    self->from_globe = hop_between(starts_there ? from : globe, to, max_error, 0);
    self->from_globe.checks = true;
    self->near = window_around(&self->from_globe, vicinity.box, unit_of(to));
    self->usable = usable_window(to, half_turn, self->near);
    OSRRelease(base);
    OSRRelease(globe);
}

Reprojection *reprojection_new(OGRSpatialReferenceH from, OGRSpatialReferenceH to, double max_error,
                               Vicinity vicinity)
{
    // A layer with longitudes from 0 to 360, or from 178 to 182, needs the other's there too.
    const double *box = vicinity.box;
    bool sticks_out = box[0] <= box[2] && (box[0] < -half_turn_of(to) || box[2] > half_turn_of(to));
    Reprojection *self = CPLMalloc(sizeof *self);
    *self = (Reprojection){vesica_context_new(),
                           hop_between(from, to, max_error, sticks_out ? round((box[0] + box[2]) / 2) : 0),
                           .is_all_used = vicinity.is_all_used};
    if (!self->direct.forward) {
        reprojection_free(self);
        return NULL;
    }
    CPLPushErrorHandler(CPLQuietErrorHandler);
    if (OSRIsProjected(to) && (OSRIsProjected(from) || OSRIsGeographic(from)))
        prepare_detour(self, from, to, vicinity);
    CPLPopErrorHandler();
    return self;
}

void reprojection_free(Reprojection *reprojection)
{
    if (!reprojection)
        return;
    const Hop hops[] = {reprojection->direct, reprojection->to_globe, reprojection->from_globe};
    for (size_t i = 0; i < COUNT_OF(hops); i++) {
        OCTDestroyCoordinateTransformation(hops[i].forward);
        OCTDestroyCoordinateTransformation(hops[i].back);
    }
    vesica_context_free(reprojection->context);
    buffer_free(&reprojection->image);
    CPLFree(reprojection);
}

// Applying ---------------------------------------------------------------------------------------

/// Makes the result of a call the current geometry.
static vesica_status adopt(Reprojection *self, vesica_status status, unsigned char **bytes,
                           const size_t *size, Wkb *wkb)
{
    if (status != VESICA_OK)
        return status;
    buffer_clear(&self->image);
    buffer_add(&self->image, *bytes, *size);
    vesica_free(*bytes);
    *wkb = wkb_in(&self->image);
    return VESICA_OK;
}

static vesica_status take_hop(Reprojection *self, Hop *hop, Wkb *wkb)
{
    unsigned char *bytes;
    size_t size;
    vesica_status status =
        vesica_reproject(self->context, wkb->bytes, wkb->size, image_of_point, hop, hop->max_error,
                         hop->is_to_globe ? hop->globe : NULL, &bytes, &size);
    if (status == VESICA_OK && hop != &self->to_globe)
        self->error = fmax(self->error, vesica_context_error_bound(self->context) +
                                            (hop == &self->from_globe ? hop->max_error : 0));
    return adopt(self, status, &bytes, &size, wkb);
}

/// Keeps what lies in a window, on whichever turn of the globe.
static vesica_status cut_to(Reprojection *self, Window window, Wkb *wkb)
{
    static const unsigned char THREE_POLYGONS[] = {wkbNDR, wkbMultiPolygon, 0, 0, 0, 3, 0, 0, 0};
    Buffer windows = {0}, one = {0};
    buffer_add(&windows, THREE_POLYGONS, sizeof THREE_POLYGONS);
    for (int turn = -1; turn <= 1; turn++) {
        double shift = 2 * turn * self->from_globe.half_turn, width = window.east - window.west;
        bool is_band =
            width >= 2 * self->from_globe.half_turn; // Then each copy holds all, and has no side in the way.
        geometry_of_box((double[]){is_band ? window.west - 2 * width : window.west + shift, window.south,
                                   is_band ? window.east + 2 * width : window.east + shift, window.north},
                        &one);
        buffer_add(&windows, one.at, one.size);
    }
    unsigned char *bytes;
    size_t size;
    vesica_status status = vesica_boolean(self->context, VESICA_INTERSECTION, wkb->bytes, wkb->size,
                                          windows.at, windows.size, &bytes, &size);
    buffer_free(&windows);
    buffer_free(&one);
    return adopt(self, status, &bytes, &size, wkb);
}

static vesica_status take_detour(Reprojection *self, Wkb *wkb, bool *is_cut)
{
    double box[4], half_turn = self->from_globe.half_turn;
    bool keeps_only_near = self->near.is_known && !self->is_all_used;
    vesica_status status = take_hop(self, &self->to_globe, wkb);
    if (status == VESICA_OK && keeps_only_near)
        status = cut_to(self, self->near, wkb);
    if (status != VESICA_OK ||
        (status = vesica_extent(self->context, wkb->bytes, wkb->size, box)) != VESICA_OK)
        return status;
    status = holds_antipode(self->usable, half_turn, box) ? VESICA_UNSUPPORTED
                                                          : take_hop(self, &self->from_globe, wkb);
    if (status != VESICA_UNSUPPORTED)
        return status;
    *is_cut = true;
    status = cut_to(self, self->usable, wkb);
    return status == VESICA_OK ? take_hop(self, &self->from_globe, wkb) : status;
}

static vesica_status find_image(Reprojection *self, const double box[4], Wkb *wkb, bool *is_cut)
{
    bool has_detour = self->from_globe.forward, starts_on_globe = has_detour && !self->to_globe.forward;
    double half_turn = self->from_globe.half_turn;
    bool is_near = starts_on_globe && window_holds(self->near, half_turn, box);
    bool is_doubtful =
        starts_on_globe && !is_near &&
        ((self->near.is_known && !self->is_all_used) || holds_antipode(self->usable, half_turn, box));
    self->direct.checks = !is_near;
    vesica_status status = is_doubtful ? VESICA_UNSUPPORTED : take_hop(self, &self->direct, wkb);
    return status == VESICA_UNSUPPORTED && has_detour ? take_detour(self, wkb, is_cut) : status;
}

const char *reprojection_apply(Reprojection *reprojection, Wkb *wkb, bool *is_cut)
{
    double box[4];
    *is_cut = false;
    if (vesica_extent(reprojection->context, wkb->bytes, wkb->size, box) != VESICA_OK)
        return vesica_context_error(reprojection->context);
    if (box[0] > box[2])
        return NULL;
    CPLPushErrorHandler(CPLQuietErrorHandler);
    vesica_status status = find_image(reprojection, box, wkb, is_cut);
    CPLPopErrorHandler();
    if (status != VESICA_OK && status != VESICA_UNSUPPORTED)
        return vesica_context_error(reprojection->context);
    *is_cut |= status == VESICA_UNSUPPORTED;
    if (status == VESICA_UNSUPPORTED ||
        (vesica_extent(reprojection->context, wkb->bytes, wkb->size, box) == VESICA_OK && box[0] > box[2]))
        *wkb = (Wkb){0};
    return NULL;
}

double reprojection_error(const Reprojection *reprojection)
{
    return reprojection->error;
}

// The norm of the inverse of the derivative, at the corners of the box.
double reprojection_scale(Reprojection *reprojection, const double box[4])
{
    double scale = 0, step = 1 / reprojection->direct.unit;
    CPLPushErrorHandler(CPLQuietErrorHandler);
    for (int corner = 0; corner < 4; corner++) {
        double x = box[corner % 2 * 2], y = box[corner / 2 * 2 + 1];
        double at[] = {x, y, 0}, east[] = {x + step, y, 0}, north[] = {x, y + step, 0};
        OGRCoordinateTransformationH forward = reprojection->direct.forward;
        if (!transform(forward, at) || !transform(forward, east) || !transform(forward, north))
            continue;
        double a = east[0] - at[0], b = north[0] - at[0], c = east[1] - at[1], d = north[1] - at[1];
        double largest = (hypot(a + d, b - c) + hypot(a - d, b + c)) / 2;
        scale = fmax(scale, step * largest / fabs(a * d - b * c));
    }
    CPLPopErrorHandler();
    return isfinite(scale) && scale > 0 ? scale : 1;
}
