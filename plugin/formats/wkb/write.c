// Writing a geometry as little-endian ISO WKB.
#include "formats/wkb/cursor.h"

#include <stdlib.h>

typedef struct {
    Task *task;
    const Geometry *geometry;
    Bytes *wkb;
} Writer;

/// Makes room, and returns where it is.
static inline Status extend(Writer *writer, size_t size, unsigned char **room)
{
    if (writer->wkb->count + size > MAX_COUNT)
        return FAIL(writer->task, STATUS_LIMIT,
                    "a result is larger than 2 GiB, which is the limit for one geometry");
    TRY(RESERVE(&writer->task->arena, *writer->wkb, size));
    *room = writer->wkb->at + writer->wkb->count;
    writer->wkb->count += (Index)size;
    return STATUS_OK;
}

static inline Status put_count(Writer *writer, uint32_t count)
{
    unsigned char *room;
    TRY(extend(writer, sizeof count, &room));
    memcpy(room, &count, sizeof count);
    return STATUS_OK;
}

static Status put_header(Writer *writer, WkbType type)
{
    unsigned char *room;
    TRY(extend(writer, 1, &room));
    *room = 1;
    return put_count(writer, type + 1000u * writer->geometry->has_z + 2000u * writer->geometry->has_m);
}

static Status put_points(Writer *writer, Index first, Index count)
{
    const Geometry *geometry = writer->geometry;
    size_t size = wkb_point_size((WkbHeader){WKB_POINT, geometry->has_z, geometry->has_m});
    unsigned char *room;
    TRY(extend(writer, size * count, &room));
    if (!geometry_has_ordinates(geometry)) {
        memcpy(room, geometry->points.at + first, size * count);
        return STATUS_OK;
    }
    for (Index i = first; i < first + count; i++, room += size) {
        Ordinates more = geometry->ordinates.at[i];
        const double values[] = {geometry->points.at[i].x, geometry->points.at[i].y,
                                 geometry->has_z ? more.z : more.m, more.m};
        memcpy(room, values, size);
    }
    return STATUS_OK;
}

/// The point at which the run of segments, or of arcs, from `first` ends.
static Index end_of_run(const Geometry *geometry, Index first, Index last)
{
    Index end = first;
    while (end < last && geometry->is_through.at[end + 1] == geometry->is_through.at[first + 1])
        end = segment_end(geometry, end);
    return end;
}

static Status put_run(Writer *writer, Index first, Index last)
{
    bool is_circular = last > first && writer->geometry->is_through.at[first + 1];
    TRY(put_header(writer, is_circular ? WKB_CIRCULAR_STRING : WKB_LINE_STRING));
    TRY(put_count(writer, last - first + 1));
    return put_points(writer, first, last - first + 1);
}

static Status put_curve(Writer *writer, Path path)
{
    Index last = path_last(path), runs = 0;
    for (Index first = path.first; first < last; first = end_of_run(writer->geometry, first, last))
        runs++;
    if (runs <= 1)
        return put_run(writer, path.first, last);
    TRY(put_header(writer, WKB_COMPOUND_CURVE));
    TRY(put_count(writer, runs));
    for (Index first = path.first, end; first < last; first = end)
        TRY(put_run(writer, first, end = end_of_run(writer->geometry, first, last)));
    return STATUS_OK;
}

static bool has_arcs(const Geometry *geometry, const Path *paths, Index count)
{
    return memchr(geometry->is_through.at + paths->first, true,
                  path_last(paths[count - 1]) - paths->first + 1);
}

/// Writes a point, a line, or a shell with its holes.
static Status put_part(Writer *writer, const Path *paths, Index count)
{
    if (paths->role == ROLE_LINE)
        return put_curve(writer, *paths);
    if (paths->role == ROLE_POINT) {
        TRY(put_header(writer, WKB_POINT));
        return put_points(writer, paths->first, 1);
    }
    bool is_curved = has_arcs(writer->geometry, paths, count);
    TRY(put_header(writer, is_curved ? WKB_CURVE_POLYGON : WKB_POLYGON));
    TRY(put_count(writer, count));
    for (Index i = 0; i < count; i++) {
        TRY(is_curved ? put_curve(writer, paths[i]) : put_count(writer, paths[i].count));
        if (!is_curved)
            TRY(put_points(writer, paths[i].first, paths[i].count));
    }
    return STATUS_OK;
}

static Status put_empty(Writer *writer, int dimension)
{
    TRY(put_header(writer, dimension < 0 ? WKB_COLLECTION : (WkbType)(WKB_POINT + dimension)));
    if (dimension != 0)
        return put_count(writer, 0);
    size_t size = wkb_point_size((WkbHeader){WKB_POINT, writer->geometry->has_z, writer->geometry->has_m});
    unsigned char *room;
    TRY(extend(writer, size, &room));
    memcpy(room, (const double[]){NAN, NAN, NAN, NAN}, size);
    return STATUS_OK;
}

static WkbType collection_type(const Geometry *geometry)
{
    int dimension = role_dimension(geometry->paths.at[0].role);
    for (Index i = 1; i < geometry->paths.count; i++)
        if (role_dimension(geometry->paths.at[i].role) != dimension)
            return WKB_COLLECTION;
    if (has_arcs(geometry, geometry->paths.at, geometry->paths.count))
        return dimension == 2 ? WKB_MULTI_SURFACE : WKB_MULTI_CURVE;
    return (WkbType)(WKB_MULTI_POINT + dimension);
}

Status wkb_write(Task *task, const Geometry *geometry, int dimension, Bytes *wkb)
{
    Writer writer = {task, geometry, wkb};
    const Path *paths = geometry->paths.at;
    Index parts = 0, count = geometry->paths.count;
    wkb->count = 0;
    for (Index i = 0; i < count; i++)
        parts += paths[i].role != ROLE_HOLE;
    if (!parts)
        return put_empty(&writer, dimension);
    if (parts > 1) {
        TRY(put_header(&writer, collection_type(geometry)));
        TRY(put_count(&writer, parts));
    }
    for (Index first = 0, end; first < count; first = end) {
        end = geometry_end_of_part(geometry, first);
        TRY(put_part(&writer, paths + first, end - first));
    }
    return STATUS_OK;
}

/// A header and a count take this much. Each arc may start a string, and so may what follows it.
static size_t most_bytes(const Geometry *geometry)
{
    const size_t head = 9, point = wkb_point_size((WkbHeader){WKB_POINT, geometry->has_z, geometry->has_m});
    size_t arcs = 0;
    for (Index i = 0; i < geometry->points.count; i++)
        arcs += geometry->is_through.at[i];
    return head + point * (geometry->points.count + 1) + 2 * arcs * (head + point) +
           geometry->paths.count * (head + (arcs ? 2 * head : sizeof(uint32_t)));
}

Status wkb_write_anew(Task *task, const Geometry *geometry, int dimension, unsigned char **wkb, size_t *size)
{
    size_t most = most_bytes(geometry), room = most < MAX_COUNT ? most : MAX_COUNT;
    Bytes bytes = {malloc(room), 0, (Index)room}; // With that much room, it never grows into the arena.
    if (!bytes.at)
        return STATUS_NO_MEMORY;
    advise_huge_pages(bytes.at, room);
    Status status = wkb_write(task, geometry, dimension, &bytes);
    if (status != STATUS_OK) {
        free(bytes.at);
        return status;
    }
    *wkb = bytes.at;
    *size = bytes.count;
    return STATUS_OK;
}
