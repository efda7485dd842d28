// Reading WKB into a geometry.
#include "builders/normalize/normalize.h"
#include "formats/wkb/cursor.h"
#include "ops/lenses/reroute.h"

/// The widest gap between two parts of a compound curve that is only rounding, as a share of the coordinates.
#define LARGEST_GAP 1e-14

/// Ends the message for what is broken.
#define WAY_OUT "; make-valid repairs that"

typedef struct {
    WkbCursor cursor;
    Geometry *geometry;
    Faults *flaws;      ///< If set, what is broken is listed here and mended, and otherwise refused.
    bool parts_members; ///< Whether each member that is valid or not on its own becomes a feature.
    int dimension;
    Role role;     ///< Of the path that is being read.
    bool is_drawn; ///< Whether that path has any points yet.
} Reader;

static Status note_flaw(Reader *reader, const char *reason, Point place)
{
    return PUSH(&reader->cursor.task->arena, *reader->flaws, (Fault){reason, place});
}

/// Something is broken. That is noted if the caller is to mend it, and otherwise fails with the message.
#define FLAW(reader, reason, place, ...)                                                                     \
    ((reader)->flaws ? note_flaw(reader, reason, place)                                                      \
                     : FAIL((reader)->cursor.task, STATUS_BAD_INPUT, __VA_ARGS__))

/// A point of WKB.
typedef struct {
    Point point;
    Ordinates ordinates;
    bool is_sound; ///< A point that is not is left out.
} Vertex;

/// An infinite Z or M counts as none.
static Status flag_vertex(Reader *reader, Vertex *vertex)
{
    Point point = vertex->point;
    Ordinates given = vertex->ordinates;
    if (isfinite(point.x) && isfinite(point.y) &&
        !(fabs(point.x) <= MAX_MAGNITUDE && fabs(point.y) <= MAX_MAGNITUDE))
        return FAIL(reader->cursor.task, STATUS_LIMIT, "the point %g %g is past the limit on coordinates, %g",
                    point.x, point.y, MAX_MAGNITUDE);
    vertex->is_sound = isfinite(point.x) && isfinite(point.y);
    vertex->ordinates = (Ordinates){isinf(given.z) ? NAN : given.z, isinf(given.m) ? NAN : given.m};
    return FLAW(reader, "invalid coordinate", point, "a coordinate before byte %zu of the WKB is %s" WAY_OUT,
                (size_t)(reader->cursor.at - reader->cursor.start),
                isnan(point.x) || isnan(point.y) ? "NaN" : "infinity");
}

static inline Status take_vertex(Reader *reader, WkbHeader header, Vertex *vertex)
{
    vertex->point.x = wkb_take_double(&reader->cursor);
    vertex->point.y = wkb_take_double(&reader->cursor);
    vertex->ordinates.z = header.has_z ? wkb_take_double(&reader->cursor) : NAN;
    vertex->ordinates.m = header.has_m ? wkb_take_double(&reader->cursor) : NAN;
    vertex->is_sound = fabs(vertex->point.x) <= MAX_MAGNITUDE && fabs(vertex->point.y) <= MAX_MAGNITUDE &&
                       !isinf(vertex->ordinates.z) && !isinf(vertex->ordinates.m);
    return vertex->is_sound ? STATUS_OK : flag_vertex(reader, vertex);
}

/// Extends the path by a point that there is room for, or starts it.
static inline Status put_vertex(Reader *reader, Vertex vertex, bool is_through)
{
    if (!vertex.is_sound)
        return STATUS_OK;
    if (!reader->is_drawn)
        TRY(geometry_begin_path(&reader->cursor.task->arena, reader->geometry, reader->role));
    reader->is_drawn = true;
    geometry_put(reader->geometry, vertex.point, is_through, vertex.ordinates);
    return STATUS_OK;
}

static bool makes_step(const Geometry *geometry, Ordinates next)
{
    Ordinates last = geometry_ordinates(geometry, geometry->points.count - 1);
    return fabs(next.z - last.z) > LARGEST_GAP * fabs(last.z) ||
           fabs(next.m - last.m) > LARGEST_GAP * fabs(last.m);
}

/// Puts the first point of a string. In a later part of a compound curve, the path has it already, unless
/// there is a gap or a step in Z or M.
static Status put_start(Reader *reader, Vertex start)
{
    if (!reader->is_drawn || !start.is_sound)
        return put_vertex(reader, start, false);
    Point last = LAST(reader->geometry->points);
    if (point_distance(start.point, last) <= LARGEST_GAP * point_norm(last)) {
        start.point = last;
        return makes_step(reader->geometry, start.ordinates) ? put_vertex(reader, start, false) : STATUS_OK;
    }
    TRY(FLAW(reader, "curve is not connected", last,
             "a compound curve has a gap, from %.17g %.17g to %.17g %.17g" WAY_OUT, last.x, last.y,
             start.point.x, start.point.y));
    return put_vertex(reader, start, false);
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

/// Reads the rest of a circular string. An arc that lacks one of its points is straight.
static Status take_arcs(Reader *reader, WkbHeader header, Vertex start, uint32_t count)
{
    Vertex through, end = start;
    for (uint32_t i = 1; i < count; i += 2, start = end) {
        TRY(take_vertex(reader, header, &through));
        end.is_sound = false;
        if (i + 1 < count)
            TRY(take_vertex(reader, header, &end));
        TRY(put_vertex(reader, through, start.is_sound && end.is_sound));
        TRY(put_vertex(reader, end, false));
    }
    if (count >= 3 && count % 2)
        return STATUS_OK;
    return FLAW(reader, "wrong number of points",
                reader->is_drawn ? LAST(reader->geometry->points) : start.point,
                "a circular string needs an odd number of points, 3 or more, and one has %s (%lu)" WAY_OUT,
                count % 2 ? "too few" : "an even number", (unsigned long)count);
}

/// Reads one point or more.
static Status take_points(Reader *reader, WkbHeader header, uint32_t count)
{
    Arena *arena = &reader->cursor.task->arena;
    Geometry *geometry = reader->geometry;
    Vertex vertex;
    TRY(geometry_gain_ordinates(arena, geometry, header.has_z, header.has_m));
    TRY(geometry_reserve(arena, geometry, count));
    TRY(take_vertex(reader, header, &vertex));
    TRY(put_start(reader, vertex));
    if (header.type == WKB_CIRCULAR_STRING)
        return take_arcs(reader, header, vertex, count);
    uint32_t taken = 1;
    if (reader->is_drawn && !geometry_has_ordinates(geometry) && !reader->cursor.swapped)
        taken += take_plain_points(reader, count - taken);
    for (; taken < count; taken++) {
        TRY(take_vertex(reader, header, &vertex));
        TRY(put_vertex(reader, vertex, false));
    }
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

static Status close_ring(Reader *reader)
{
    Geometry *geometry = reader->geometry;
    Index start = LAST(geometry->paths).first;
    Point first = geometry->points.at[start], last = LAST(geometry->points);
    if (point_equal(first, last))
        return STATUS_OK;
    TRY(FLAW(reader, "ring is not closed", first,
             "a ring is open: it starts at %.17g %.17g, and is not closed but ends at %.17g %.17g" WAY_OUT,
             first.x, first.y, last.x, last.y));
    TRY(geometry_reserve(&reader->cursor.task->arena, geometry, 1));
    geometry_put(geometry, first, false, geometry_ordinates(geometry, start));
    return STATUS_OK;
}

/// The first hole of a polygon whose shell is empty has been read as its shell, and is mended by staying so.
static Status flag_missing_shell(Reader *reader)
{
    Point first = reader->geometry->points.at[LAST(reader->geometry->paths).first];
    return FLAW(reader, "hole lies outside shell", first,
                "a polygon has a hole, at %.17g %.17g, but its shell is empty" WAY_OUT, first.x, first.y);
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
        if (!reader->is_drawn)
            continue;
        if (i > 0 && !has_shell)
            TRY(flag_missing_shell(reader));
        has_shell = true;
        TRY(close_ring(reader));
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
        if (reader->parts_members && whole != WKB_MULTI_POLYGON && whole != WKB_MULTI_SURFACE)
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

static Status read_with(Reader reader, int *dimension)
{
    reader.dimension = -1;
    TRY(take_all(&reader));
    if (dimension)
        *dimension = reader.dimension;
    return STATUS_OK;
}

Status wkb_read(Task *task, const void *wkb, size_t size, Geometry *geometry, int *dimension)
{
    return read_with((Reader){.cursor = wkb_cursor(task, wkb, size), .geometry = geometry}, dimension);
}

bool wkb_is_plain_point(const void *wkb, size_t size, Point *point)
{
    const unsigned char header[] = {1, WKB_POINT, 0, 0, 0};
    if (size != WKB_POINT_SIZE || memcmp(wkb, header, sizeof header) != 0)
        return false;
    memcpy(point, (const unsigned char *)wkb + sizeof header, sizeof *point);
    return fabs(point->x) <= MAX_MAGNITUDE && fabs(point->y) <= MAX_MAGNITUDE;
}

Status wkb_read_mended(Task *task, const void *wkb, size_t size, Geometry *geometry, int *dimension,
                       Faults *flaws)
{
    return read_with((Reader){.cursor = wkb_cursor(task, wkb, size), .geometry = geometry, .flaws = flaws},
                     dimension);
}

Status wkb_read_members(Task *task, const void *wkb, size_t size, Geometry *geometry, int *dimension,
                        Faults *flaws)
{
    return read_with((Reader){.cursor = wkb_cursor(task, wkb, size),
                              .geometry = geometry,
                              .flaws = flaws,
                              .parts_members = true},
                     dimension);
}

Status wkb_find_faults(Task *task, const void *wkb, size_t size, double overlap_tolerance, Index most,
                       Faults *faults)
{
    Geometry geometry = {.feature_count = 1};
    TRY(wkb_read_members(task, wkb, size, &geometry, NULL, faults));
    if (faults->count < most)
        return validity_check_within(task, &geometry, overlap_tolerance, most, faults);
    faults->count = most;
    return STATUS_OK;
}
