#include "builders/sweep/network.h"

/// A cell of the grid is this many resolutions wide, so most searches stay in one.
enum { CELL_WIDTH = 16 };

static double snap(double value, double low, double high, double resolution)
{
    return value <= low + resolution ? low : value >= high - resolution ? high : value;
}

Point network_snap(const Network *network, Point place)
{
    const Box *box = network->box;
    return box ? (Point){snap(place.x, box->xmin, box->xmax, network->resolution),
                         snap(place.y, box->ymin, box->ymax, network->resolution)}
               : place;
}

static int64_t cell_of(const Network *network, double coordinate)
{
    return (int64_t)floor(coordinate / (CELL_WIDTH * network->resolution));
}

static uint64_t cell_key(int64_t column, int64_t row)
{
    return scramble((uint64_t)column) + (uint64_t)row;
}

static Index nearest_node(const Network *network, Point place)
{
    Index nearest = NONE;
    double least = network->resolution;
    Box near = box_pad(box_of(place, place), least);
    for (int64_t column = cell_of(network, near.xmin); column <= cell_of(network, near.xmax); column++) {
        for (int64_t row = cell_of(network, near.ymin); row <= cell_of(network, near.ymax); row++) {
            Index node = table_get(&network->grid, cell_key(column, row));
            for (; node != NONE; node = network->next_in_cell.at[node]) {
                double distance = point_distance(network->nodes.at[node], place);
                nearest = distance <= least ? node : nearest;
                least = lesser(least, distance);
            }
        }
    }
    return nearest;
}

Status network_node(Network *network, Point place, Index *node)
{
    place = network_snap(network, place);
    if ((*node = nearest_node(network, place)) != NONE)
        return STATUS_OK;
    *node = network->nodes.count;
    uint64_t key = cell_key(cell_of(network, place.x), cell_of(network, place.y));
    TRY(PUSH(&network->arena, network->nodes, place));
    TRY(PUSH(&network->arena, network->next_in_cell, table_get(&network->grid, key)));
    return table_put(&network->arena, &network->grid, key, *node);
}

Status network_push(Network *network, MonotoneSegment segment)
{
    if (segment.tail == segment.head)
        return STATUS_OK;
    if (point_precedes(network->nodes.at[segment.head], network->nodes.at[segment.tail])) {
        Index tail = segment.tail;
        segment.tail = segment.head;
        segment.head = tail;
        segment.stretch = stretch_reversed(segment.stretch);
        segment.is_flipped = !segment.is_flipped;
    }
    return PUSH(&network->arena, network->segments, segment);
}

/// Fills `network->parts` with the x-monotone parts of a stretch.
static Status cut_into_parts(Network *network, Stretch stretch)
{
    Arena *arena = &network->arena;
    Stretches *parts = &network->parts, *coarser = &network->coarser_parts;
    parts->count = coarser->count = 0;
    TRY(stretch_cut_at_corners(arena, stretch, parts));
    for (Index i = 0; i < parts->count; i++)
        TRY(stretch_cut_at_turns(arena, parts->at[i], (Point){1, 0}, coarser));
    parts->count = 0;
    for (const Stretch *part = coarser->at; part < coarser->at + coarser->count; part++) {
        // One without width may still go up and come back, as half of a flat ellipse does.
        double width = track_point(part->track, part->to).x - track_point(part->track, part->from).x;
        TRY(fabs(width) <= network->resolution ? stretch_cut_at_turns(arena, *part, (Point){0, 1}, parts)
                                               : PUSH(arena, *parts, *part));
    }
    return STATUS_OK;
}

Status network_add(Network *network, Stretch stretch, Index start, Index end, Index input, Index colour)
{
    Arena *arena = &network->arena;
    const Stretches *parts = &network->parts;
    TRY(cut_into_parts(network, stretch));
    MonotoneSegment segment = {.head = start, .label = network->links.count, .colour = colour};
    TRY(PUSH(arena, network->links, (TermLink){term_of(input, false), NONE}));
    for (Index i = 0; i < parts->count; i++) {
        Index known = network->nodes.count;
        segment.stretch = parts->at[i];
        segment.tail = segment.head;
        segment.head = end;
        if (i + 1 < parts->count)
            TRY(network_node(network, track_point(stretch.track, segment.stretch.to), &segment.head));
        if (segment.head < known && segment.head != segment.tail && segment.head != end)
            TRY(PUSH(arena, network->pinches, segment.head));
        TRY(network_push(network, segment));
    }
    return STATUS_OK;
}
