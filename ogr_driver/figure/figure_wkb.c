// Figures to and from WKB.
#include "figure/figure.h"

#include "io/geometry.h"

static Xyz point_of(OGRGeometryH geometry, int i)
{
    Xyz point = {0};
    OGR_G_GetPoint(geometry, i, &point.x, &point.y, &point.z);
    return point;
}

static void read_strokes(Figure *figure, OGRGeometryH curve)
{
    OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(curve));
    if (type == wkbCompoundCurve) {
        for (int i = 0; i < OGR_G_GetGeometryCount(curve); i++)
            read_strokes(figure, OGR_G_GetGeometryRef(curve, i));
        return;
    }
    int step = type == wkbCircularString ? 2 : 1, count = OGR_G_GetPointCount(curve);
    for (int i = 0; i + step < count; i += step) {
        Stroke stroke = stroke_arc(point_of(curve, i), point_of(curve, i + 1), point_of(curve, i + step));
        if (xy_equal(stroke.start, stroke.through) && xy_equal(stroke.start, stroke.end))
            continue;
        if (stroke_bulge(stroke) == 0 && !stroke_is_circle(stroke))
            stroke.kind = STROKE_LINE;
        figure_add(figure, stroke);
    }
}

/// Reads a curve as a trail. A line without length is a point, and such a ring is nothing.
static void read_trail(Figure *figure, OGRGeometryH curve, TrailRole role)
{
    figure_begin_trail(figure, role);
    read_strokes(figure, curve);
    if (BACK(figure->trails).count > 0)
        return;
    if (role == TRAIL_LINE && OGR_G_GetPointCount(curve) > 0) {
        BACK(figure->trails).role = TRAIL_POINT;
        figure_add(figure, stroke_line(point_of(curve, 0), point_of(curve, 0)));
    } else {
        figure->trails.count--;
    }
}

static void read_geometry(Figure *figure, OGRGeometryH geometry)
{
    OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
    if (OGR_G_IsEmpty(geometry))
        return;
    if (type == wkbPoint || OGR_GT_IsCurve(type)) {
        read_trail(figure, geometry, TRAIL_LINE);
        return;
    }
    bool is_polygon = OGR_GT_IsSubClassOf(type, wkbCurvePolygon);
    size_t before = figure->trails.count;
    for (int i = 0; i < OGR_G_GetGeometryCount(geometry); i++) {
        OGRGeometryH member = OGR_G_GetGeometryRef(geometry, i);
        if (!is_polygon)
            read_geometry(figure, member);
        else if (i == 0 || figure->trails.count > before)
            read_trail(figure, member, i == 0 ? TRAIL_SHELL : TRAIL_HOLE);
    }
}

void figure_read_wkb(Figure *figure, Wkb wkb)
{
    figure_clear(figure);
    OGRGeometryH geometry = geometry_from_wkb(wkb);
    if (geometry)
        read_geometry(figure, geometry);
    OGR_G_DestroyGeometry(geometry);
}

typedef struct {
    Buffer *wkb;
    bool with_z;
} Writer;

static void put_count(Writer writer, size_t count)
{
    buffer_add(writer.wkb, &(uint32_t){(uint32_t)count}, sizeof(uint32_t));
}

static void put_type(Writer writer, OGRwkbGeometryType type)
{
    buffer_add(writer.wkb, &(char){CPL_IS_LSB}, 1);
    put_count(writer, type + (writer.with_z ? 1000 : 0));
}

static void put_point(Writer writer, Xyz point)
{
    double ordinates[] = {point.x + 0.0, point.y + 0.0, point.z + 0.0}; // No negative zeros.
    buffer_add(writer.wkb, ordinates, sizeof(double) * (2 + writer.with_z));
}

/// How many strokes from the first on are of its kind.
static size_t run_length(const Stroke *strokes, size_t count)
{
    size_t length = 1;
    while (length < count && strokes[length].kind == strokes->kind)
        length++;
    return length;
}

static void put_points(Writer writer, const Stroke *run, size_t count)
{
    bool arcs = run->kind == STROKE_ARC;
    put_count(writer, 1 + count * (1 + arcs));
    put_point(writer, run->start);
    for (size_t i = 0; i < count; i++) {
        if (arcs)
            put_point(writer, run[i].through);
        put_point(writer, run[i].end);
    }
}

static void put_curve(Writer writer, const Stroke *strokes, size_t count)
{
    size_t runs = 0;
    for (size_t i = 0; i < count; i += run_length(strokes + i, count - i))
        runs++;
    if (runs > 1) {
        put_type(writer, wkbCompoundCurve);
        put_count(writer, runs);
    }
    for (size_t i = 0, length; i < count; i += length) {
        length = run_length(strokes + i, count - i);
        put_type(writer, strokes[i].kind == STROKE_ARC ? wkbCircularString : wkbLineString);
        put_points(writer, strokes + i, length);
    }
}

static void put_polygon(Writer writer, const Figure *figure)
{
    bool curved = false;
    for (size_t i = 0; i < figure->strokes.count; i++)
        curved |= figure->strokes.at[i].kind == STROKE_ARC;
    put_type(writer, curved ? wkbCurvePolygon : wkbPolygon);
    put_count(writer, figure->trails.count);
    for (size_t i = 0; i < figure->trails.count; i++) {
        Trail ring = figure->trails.at[i];
        (curved ? put_curve : put_points)(writer, trail_strokes(figure, ring), ring.count);
    }
}

Wkb figure_write_wkb(const Figure *figure, bool with_z, Buffer *bytes)
{
    Writer writer = {bytes, with_z};
    buffer_clear(bytes);
    if (figure->trails.at->role == TRAIL_POINT) {
        put_type(writer, wkbPoint);
        put_point(writer, figure->strokes.at->start);
    } else if (figure->trails.at->role == TRAIL_LINE) {
        put_curve(writer, figure->strokes.at, figure->strokes.count);
    } else {
        put_polygon(writer, figure);
    }
    return wkb_in(bytes);
}
