// Reading WKB into a geometry.
#include "builders/normalize/normalize.h"
#include "formats/wkb/cursor.h"

/// The widest gap between two parts of a compound curve that is only rounding, as a share of the coordinates.
#define LARGEST_GAP 1e-14

typedef struct {
    WkbCursor cursor;
    Geometry *geometry;
    Fault *flaw; ///< Set when reading for validation.
    int dimension;
    Role role;     ///< Of the path that is being read.
    bool is_drawn; ///< Whether that path has any points yet.
} Reader;

/// A flaw makes a geometry invalid. Only validation can go on with it.
static Status note_flaw(Reader *reader, const char *reason, Point place)
{
    if (reader->flaw && !reader->flaw->reason)
        *reader->flaw = (Fault){reason, place};
    return STATUS_BAD_INPUT;
}

static Status refuse_point(Reader *reader, Point point, Ordinates ordinates)
{
    Task *task = reader->cursor.task;
    if (isfinite(point.x) && isfinite(point.y) && !isinf(ordinates.z) && !isinf(ordinates.m))
        return FAIL(task, STATUS_LIMIT, "the point %g %g is past the limit on coordinates, %g", point.x,
                    point.y, MAX_MAGNITUDE);
    return FAIL(task, note_flaw(reader, "invalid coordinate", point),
                "a coordinate before byte %zu of the WKB is %s",
                (size_t)(reader->cursor.at - reader->cursor.start),
                isnan(point.x) || isnan(point.y) ? "NaN" : "infinity");
}

static inline Status take_point(Reader *reader, WkbHeader header, Point *point, Ordinates *ordinates)
{
    point->x = wkb_take_double(&reader->cursor);
    point->y = wkb_take_double(&reader->cursor);
    ordinates->z = header.has_z ? wkb_take_double(&reader->cursor) : NAN;
    ordinates->m = header.has_m ? wkb_take_double(&reader->cursor) : NAN;
    bool is_sound = fabs(point->x) <= MAX_MAGNITUDE && fabs(point->y) <= MAX_MAGNITUDE &&
                    !isinf(ordinates->z) && !isinf(ordinates->m);
    return is_sound ? STATUS_OK : refuse_point(reader, *point, *ordinates);
}

/// Reads the first point of a later part of a compound curve, which the path already has.
static Status take_joint(Reader *reader, WkbHeader header)
{
    Point point, last = LAST(reader->geometry->points);
    TRY(take_point(reader, header, &point, &(Ordinates){0, 0}));
    if (point_distance(point, last) <= LARGEST_GAP * point_norm(last))
        return STATUS_OK;
    return FAIL(reader->cursor.task, note_flaw(reader, "curve is not connected", last),
                "a compound curve has a gap, from %.17g %.17g to %.17g %.17g", last.x, last.y, point.x,
                point.y);
}

/// Copies points that are stored just as a geometry has them, and returns how many. It takes none if any is
/// unsound.
static uint32_t take_plain_points(Reader *reader, uint32_t count)
{
    Geometry *geometry = reader->geometry;
    Point *points = geometry->points.at + geometry->points.count;
    int unsound = 0;
    for (uint32_t i = 0; i < count; i++) {
        memcpy(points + i, reader->cursor.at + i * sizeof *points, sizeof *points);
        unsound |= !(fabs(points[i].x) + fabs(points[i].y) <= MAX_MAGNITUDE);
    }
    if (unsound)
        return 0;
    reader->cursor.at += count * sizeof *points;
    geometry_adopt_straight(geometry, count);
    return count;
}

static Status take_points(Reader *reader, WkbHeader header, uint32_t count)
{
    Arena *arena = &reader->cursor.task->arena;
    Geometry *geometry = reader->geometry;
    bool is_joined = reader->is_drawn, is_circular = header.type == WKB_CIRCULAR_STRING;
    TRY(is_joined ? take_joint(reader, header) : geometry_begin_path(arena, geometry, reader->role));
    reader->is_drawn = true;
    TRY(geometry_gain_ordinates(arena, geometry, header.has_z, header.has_m));
    TRY(geometry_reserve(arena, geometry, count));
    uint32_t first = is_joined;
    if (!is_circular && !geometry_has_ordinates(geometry) && !reader->cursor.swapped)
        first += take_plain_points(reader, count - first);
    for (uint32_t i = first; i < count; i++) {
        Point point;
        Ordinates ordinates;
        TRY(take_point(reader, header, &point, &ordinates));
        geometry_put(geometry, point, is_circular & i, ordinates);
    }
    if (is_circular && (count < 3 || count % 2 == 0))
        return FAIL(reader->cursor.task, note_flaw(reader, "wrong number of points", LAST(geometry->points)),
                    "a circular string needs an odd number of points, 3 or more, and one has %s (%lu)",
                    count % 2 ? "too few" : "an even number", (unsigned long)count);
    return STATUS_OK;
}

static Status take_member_header(Reader *reader, WkbType whole, WkbHeader *header)
{
    TRY(wkb_take_header(&reader->cursor, header));
    if (!wkb_type_holds(whole, header->type))
        return FAIL(reader->cursor.task, STATUS_BAD_INPUT, "a %s cannot hold a %s", wkb_type_name(whole),
                    wkb_type_name(header->type));
    return STATUS_OK;
}

/// Reads a line string, a circular string or a compound curve, on from where the path is.
static Status take_curve(Reader *reader, WkbHeader header)
{
    uint32_t count;
    bool is_compound = header.type == WKB_COMPOUND_CURVE;
    TRY(wkb_take_count(&reader->cursor, is_compound ? WKB_MEMBER_SIZE : wkb_point_size(header), &count));
    if (!is_compound)
        return count ? take_points(reader, header, count) : STATUS_OK;
    while (count--) {
        TRY(take_member_header(reader, WKB_COMPOUND_CURVE, &header));
        TRY(take_curve(reader, header));
    }
    return STATUS_OK;
}

static void begin_path(Reader *reader, Role role)
{
    reader->role = role;
    reader->is_drawn = false;
}

static Status check_ring(Reader *reader, bool has_shell)
{
    const Geometry *geometry = reader->geometry;
    Point first = geometry->points.at[LAST(geometry->paths).first], last = LAST(geometry->points);
    if (!has_shell)
        return FAIL(reader->cursor.task, note_flaw(reader, "hole lies outside shell", first),
                    "a polygon has a hole, at %.17g %.17g, but its shell is empty", first.x, first.y);
    if (!point_equal(first, last))
        return FAIL(reader->cursor.task, note_flaw(reader, "ring is not closed", first),
                    "a ring is open: it starts at %.17g %.17g, and is not closed but ends at %.17g %.17g",
                    first.x, first.y, last.x, last.y);
    return STATUS_OK;
}

static Status take_polygon(Reader *reader, WkbHeader header)
{
    uint32_t count;
    bool has_shell = false;
    TRY(wkb_take_count(&reader->cursor, sizeof count, &count));
    for (uint32_t i = 0; i < count; i++) {
        WkbHeader ring = {WKB_LINE_STRING, header.has_z, header.has_m};
        if (header.type == WKB_CURVE_POLYGON)
            TRY(take_member_header(reader, header.type, &ring));
        begin_path(reader, has_shell ? ROLE_HOLE : ROLE_SHELL);
        TRY(take_curve(reader, ring));
        has_shell |= i == 0 && reader->is_drawn;
        if (reader->is_drawn)
            TRY(check_ring(reader, has_shell));
    }
    return STATUS_OK;
}

static Status take_lone_point(Reader *reader, WkbHeader header)
{
    TRY(wkb_expect(&reader->cursor, wkb_point_size(header)));
    WkbCursor ahead = reader->cursor;
    double x = wkb_take_double(&ahead), y = wkb_take_double(&ahead);
    if (isnan(x) && isnan(y)) { // That is how WKB writes the empty point.
        reader->cursor.at += wkb_point_size(header);
        return STATUS_OK;
    }
    begin_path(reader, ROLE_POINT);
    return take_points(reader, header, 1);
}

static int dimension_of(WkbType type)
{
    static const signed char DIMENSIONS[] = {[WKB_LINE_STRING] = 1,
                                             [WKB_POLYGON] = 2,
                                             [WKB_MULTI_LINE_STRING] = 1,
                                             [WKB_MULTI_POLYGON] = 2,
                                             [WKB_COLLECTION] = -1,
                                             [WKB_CIRCULAR_STRING] = 1,
                                             [WKB_COMPOUND_CURVE] = 1,
                                             [WKB_CURVE_POLYGON] = 2,
                                             [WKB_MULTI_CURVE] = 1,
                                             [WKB_MULTI_SURFACE] = 2,
                                             [WKB_POLYHEDRAL_SURFACE] = 2,
                                             [WKB_TIN] = 2,
                                             [WKB_TRIANGLE] = 2};
    return DIMENSIONS[type];
}

static Status take_geometry(Reader *reader, WkbHeader header, int depth);

static Status take_members(Reader *reader, WkbType whole, int depth)
{
    uint32_t count;
    if (depth >= MAX_NESTING)
        return FAIL(reader->cursor.task, STATUS_LIMIT,
                    "collections are nested more than %d deep, which is the limit", MAX_NESTING);
    TRY(wkb_take_count(&reader->cursor, WKB_MEMBER_SIZE, &count));
    while (count--) {
        WkbHeader member;
        TRY(take_member_header(reader, whole, &member));
        if (reader->flaw && whole != WKB_MULTI_POLYGON && whole != WKB_MULTI_SURFACE)
            geometry_begin_feature(reader->geometry);
        TRY(take_geometry(reader, member, depth + 1));
    }
    return STATUS_OK;
}

static Status take_geometry(Reader *reader, WkbHeader header, int depth)
{
    if (dimension_of(header.type) > reader->dimension)
        reader->dimension = dimension_of(header.type);
    switch (header.type) {
    case WKB_POINT:
        return take_lone_point(reader, header);
    case WKB_LINE_STRING:
    case WKB_CIRCULAR_STRING:
    case WKB_COMPOUND_CURVE:
        begin_path(reader, ROLE_LINE);
        return take_curve(reader, header);
    case WKB_POLYGON:
    case WKB_TRIANGLE:
    case WKB_CURVE_POLYGON:
        return take_polygon(reader, header);
    default:
        return take_members(reader, header.type, depth);
    }
}

static Status take_all(Reader *reader)
{
    WkbHeader header;
    if ((size_t)(reader->cursor.end - reader->cursor.start) > MAX_COUNT)
        return FAIL(reader->cursor.task, STATUS_LIMIT,
                    "the WKB is larger than 2 GiB, which is the limit for one geometry");
    TRY(wkb_take_header(&reader->cursor, &header));
    TRY(take_geometry(reader, header, 0));
    return wkb_expect_end(&reader->cursor);
}

Status wkb_read(Task *task, const void *wkb, size_t size, Geometry *geometry, int *dimension)
{
    Reader reader = {.cursor = wkb_cursor(task, wkb, size), .geometry = geometry, .dimension = -1};
    TRY(take_all(&reader));
    if (dimension)
        *dimension = reader.dimension;
    return STATUS_OK;
}

Status wkb_find_faults(Task *task, const void *wkb, size_t size, Index most, Faults *faults)
{
    Geometry geometry = {.feature_count = 1};
    Fault flaw = {0};
    Reader reader = {.cursor = wkb_cursor(task, wkb, size), .geometry = &geometry, .flaw = &flaw};
    Status status = take_all(&reader);
    if (flaw.reason)
        return PUSH(&task->arena, *faults, flaw);
    return status == STATUS_OK ? validity_check(task, &geometry, most, faults) : status;
}
