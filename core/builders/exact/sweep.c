#include "builders/exact/sweep.h"

#include <string.h>

typedef enum { PIECE_STARTS, PIECES_PASS, UPRIGHT_STARTS, UPRIGHT_ENDS, SPOT } EventKind;

typedef struct {
    Site site;
    EventKind kind;
    Index item; ///< The piece, upright or spot. Of pieces that pass or end, any one.
} Event;

/// The sweep line stands at `here`: it has passed all that is to the left, or straight below.
typedef struct {
    ExactInput *input;
    Topology *topology;
    Arena *arena;
    ARRAY(Event) events; ///< The paper's X-structure, as a binary heap.
    Indices line;        ///< Its Y-structure: the pieces on the sweep line, from the bottom up.
    Index *edges;        ///< For each piece on the line, the edge that it is geometry.
    Indices uprights;    ///< Those that run on from the last vertex,
    Index upright_edge;  ///< and their edge, or NONE.
    Status failure;      ///< Of a comparison within a sort.

    Site here;
    Index passing;   ///< One piece that is known to pass through `here`, or NONE.
    Index low, high; ///< The range of the line that does.
    Indices leaving; ///< The pieces that leave it rightward.
    bool is_spot;
} ExactSweep;

static const ExactPiece *piece_at(const ExactSweep *sweep, Index piece)
{
    return &sweep->input->pieces.at[piece];
}

static Status compare(ExactSweep *sweep, Site a, Site b, int *sign)
{
    return sites_compare(&sweep->input->algebra, a, b, sign);
}

// The queue of events --------------------------------------------------------------------------

static Status push_event(ExactSweep *sweep, Site site, EventKind kind, Index item)
{
    TRY(RESERVE(sweep->arena, sweep->events, 1));
    Event *heap = sweep->events.at;
    Index hole = sweep->events.count++;
    for (int sign; hole > 0; hole = (hole - 1) / 2) {
        TRY(compare(sweep, site, heap[(hole - 1) / 2].site, &sign));
        if (sign >= 0)
            break;
        heap[hole] = heap[(hole - 1) / 2];
    }
    heap[hole] = (Event){site, kind, item};
    return STATUS_OK;
}

static Status drop_first_event(ExactSweep *sweep)
{
    Event *heap = sweep->events.at;
    Event last = heap[--sweep->events.count];
    Index hole = 0;
    for (Index child = 1; child < sweep->events.count; hole = child, child = 2 * child + 1) {
        int sign = 0;
        if (child + 1 < sweep->events.count)
            TRY(compare(sweep, heap[child + 1].site, heap[child].site, &sign));
        child += sign < 0;
        TRY(compare(sweep, heap[child].site, last.site, &sign));
        if (sign >= 0)
            break;
        heap[hole] = heap[child];
    }
    heap[hole] = last;
    return STATUS_OK;
}

static Status push_ends(ExactSweep *sweep)
{
    const ExactInput *input = sweep->input;
    for (Index i = 0; i < input->pieces.count; i++)
        TRY(push_event(sweep, input->pieces.at[i].start, PIECE_STARTS, i));
    for (Index i = 0; i < input->uprights.count; i++) {
        TRY(push_event(sweep, input->uprights.at[i].low, UPRIGHT_STARTS, i));
        TRY(push_event(sweep, input->uprights.at[i].high, UPRIGHT_ENDS, i));
    }
    for (Index i = 0; i < input->spots.count; i++)
        TRY(push_event(sweep, input->spots.at[i].site, SPOT, i));
    return STATUS_OK;
}

static Index position_of(Indices items, Index item)
{
    Index position = 0;
    while (position < items.count && items.at[position] != item)
        position++;
    return position;
}

static Status note_event(ExactSweep *sweep, Event event)
{
    Topology *topology = sweep->topology;
    switch (event.kind) {
    case PIECE_STARTS:
        TRY(PUSH(sweep->arena, sweep->leaving, event.item));
        return push_event(sweep, piece_at(sweep, event.item)->end, PIECES_PASS, event.item);
    case PIECES_PASS:
        sweep->passing = event.item;
        return STATUS_OK;
    case UPRIGHT_STARTS:
        return PUSH(sweep->arena, sweep->uprights, event.item);
    case UPRIGHT_ENDS:
        sweep->uprights.at[position_of(sweep->uprights, event.item)] = LAST(sweep->uprights);
        sweep->uprights.count--;
        return STATUS_OK;
    case SPOT:
        sweep->is_spot = true;
        break;
    }
    Index input_curve = sweep->input->spots.at[event.item].input_curve;
    return input_curve == NONE
               ? STATUS_OK
               : PUSH(sweep->arena, topology->marks, pair_of(topology->vertices.count, input_curve));
}

/// Moves to the next point, and takes all its events.
static Status advance(ExactSweep *sweep)
{
    sweep->here = sweep->events.at[0].site;
    sweep->passing = NONE;
    sweep->leaving.count = 0;
    sweep->is_spot = false;
    for (int sign = 0; sign == 0;) {
        Event event = sweep->events.at[0];
        TRY(drop_first_event(sweep));
        TRY(note_event(sweep, event));
        if (sweep->events.count == 0)
            break;
        TRY(compare(sweep, sweep->events.at[0].site, sweep->here, &sign));
    }
    return STATUS_OK;
}

// The sweep line -------------------------------------------------------------------------------

/// The sign of the height of the piece at a position, less that of `here`.
static Status side_of(ExactSweep *sweep, Index position, int *sign)
{
    return compare(sweep, piece_site(piece_at(sweep, sweep->line.at[position]), sweep->here.x), sweep->here,
                   sign);
}

/// Finds the range of the line that passes through `here`.
static Status locate(ExactSweep *sweep)
{
    Index low = 0, high = sweep->line.count;
    int sign = 0;
    if (sweep->passing != NONE) {
        low = position_of(sweep->line, sweep->passing);
        high = low + 1;
        for (; low > 0 && sign == 0; low -= sign == 0)
            TRY(side_of(sweep, low - 1, &sign));
    } else {
        while (low < high) {
            Index middle = low + (high - low) / 2;
            TRY(side_of(sweep, middle, &sign));
            *(sign < 0 ? &low : &high) = middle + (sign < 0);
        }
    }
    for (sign = 0; high < sweep->line.count && sign == 0; high += sign == 0)
        TRY(side_of(sweep, high, &sign));
    sweep->low = low;
    sweep->high = high;
    return STATUS_OK;
}

/// The first abscissa right of the sweep line at which two pieces meet or one of them ends.
static Status find_next_contact(ExactSweep *sweep, const ExactPiece *a, const ExactPiece *b, Abscissa **x)
{
    *x = abscissa_min(a->end.x, b->end.x);
    ExactIntersections intersections = {0};
    if (a->start.component != b->start.component)
        TRY(algebra_intersections(&sweep->input->algebra, a->start.component, b->start.component,
                                  &intersections));
    for (int i = 0; i < intersections.count && abscissa_compare(intersections.at[i].x, *x) < 0; i++) {
        ExactIntersection intersection = intersections.at[i];
        if (abscissa_compare(intersection.x, sweep->here.x) > 0 &&
            intersection_joins(intersection, piece_site(a, intersection.x), piece_site(b, intersection.x)))
            *x = intersection.x;
    }
    return STATUS_OK;
}

/// Orders two pieces just right of the sweep line, at a rational before their next contact. That serves
/// for tangencies of any order, where the paper needs multiplicities and the Jacobi curve.
static Status compare_onward(ExactSweep *sweep, const ExactPiece *a, const ExactPiece *b, int *sign)
{
    Abscissa *contact, *sample;
    TRY(find_next_contact(sweep, a, b, &contact));
    double x = abscissa_double_between(sweep->here.x, contact);
    *sign = heights_compare(filter_heights(a->start.component->filter, x), a->branch,
                            filter_heights(b->start.component->filter, x), b->branch);
    if (*sign != 0)
        return STATUS_OK;
    TRY(axis_between(&sweep->input->algebra.axis, sweep->here.x, contact, &sample));
    return compare(sweep, piece_site(a, sample), piece_site(b, sample), sign);
}

static bool leaves_below(void *user, Index a, Index b)
{
    ExactSweep *sweep = user;
    int sign = 0;
    if (sweep->failure == STATUS_OK)
        sweep->failure = compare_onward(sweep, piece_at(sweep, a), piece_at(sweep, b), &sign);
    return sign < 0;
}

/// Adds the pieces that run on through `here` to those that start there, and sorts them.
static Status sort_leaving(ExactSweep *sweep)
{
    for (Index position = sweep->high; position-- > sweep->low;)
        if (piece_at(sweep, sweep->line.at[position])->end.x != sweep->here.x)
            TRY(PUSH(sweep->arena, sweep->leaving, sweep->line.at[position]));
    TRY(indices_sort(sweep->arena, sweep->leaving.at, sweep->leaving.count, leaves_below, sweep));
    return sweep->failure;
}

/// Schedules the next intersection of the pieces at `position` and just below it.
static Status watch_neighbours(ExactSweep *sweep, Index position)
{
    const ExactPiece *a = piece_at(sweep, sweep->line.at[position - 1]);
    const ExactPiece *b = piece_at(sweep, sweep->line.at[position]);
    Abscissa *x;
    TRY(find_next_contact(sweep, a, b, &x));
    if (x == a->end.x || x == b->end.x)
        return STATUS_OK;
    return push_event(sweep, piece_site(b, x), PIECES_PASS, sweep->line.at[position]);
}

/// Replaces the pieces that arrive at `here` by those that leave it.
static Status update_line(ExactSweep *sweep)
{
    Indices *line = &sweep->line;
    Index above = sweep->low + sweep->leaving.count;
    TRY(RESERVE(sweep->arena, *line, sweep->leaving.count + 1));
    memmove(line->at + above, line->at + sweep->high, (line->count - sweep->high) * sizeof *line->at);
    line->count = above + line->count - sweep->high;
    for (Index i = 0; i < sweep->leaving.count; i++)
        line->at[sweep->low + i] = sweep->leaving.at[i];

    for (Index position = sweep->low; position <= above && position < line->count; position++)
        if (position > 0)
            TRY(watch_neighbours(sweep, position));
    if (sweep->uprights.count == 0 || above == line->count)
        return STATUS_OK;
    Index next = line->at[above]; // An upright meets this piece next, if it gets that far.
    return push_event(sweep, piece_site(piece_at(sweep, next), sweep->here.x), PIECES_PASS, next);
}

// Vertices and edges ---------------------------------------------------------------------------

/// Whether nothing happens at `here` but that an edge runs smoothly on, perhaps into another piece.
static bool is_plain_point(const ExactSweep *sweep)
{
    if (sweep->high - sweep->low != 1 || sweep->leaving.count != 1 || sweep->is_spot ||
        sweep->upright_edge != NONE || sweep->uprights.count > 0)
        return false;
    const ExactPiece *in = piece_at(sweep, sweep->line.at[sweep->low]);
    const ExactPiece *out = piece_at(sweep, sweep->leaving.at[0]);
    return in->start.component == out->start.component && in->label.count == out->label.count &&
           memcmp(in->label.at, out->label.at, in->label.count * sizeof *in->label.at) == 0;
}

static void run_on(ExactSweep *sweep)
{
    Index in = sweep->line.at[sweep->low];
    Index out = sweep->leaving.at[0];
    sweep->edges[out] = sweep->edges[in];
    if (in != out)
        sweep->topology->successors[in] = out;
}

/// Starts an edge at the last vertex.
static Status start_edge(ExactSweep *sweep, Index piece, Index *edge)
{
    Topology *topology = sweep->topology;
    Index vertex = topology->vertices.count - 1;
    *edge = topology->edges.count;
    TRY(PUSH(sweep->arena, topology->edges, (ExactEdge){vertex, NONE, piece}));
    TRY(PUSH(sweep->arena, topology->spokes, pair_of(vertex, 2 * *edge)));
    List parts = piece == NONE ? list_of(sweep->uprights) : piece_at(sweep, piece)->label;
    for (Index i = 0; i < parts.count; i++) {
        Index term = piece == NONE ? sweep->input->uprights.at[parts.at[i]].term : parts.at[i];
        TRY(PUSH(sweep->arena, topology->terms, pair_of(*edge, term)));
    }
    return STATUS_OK;
}

static Status end_edge(ExactSweep *sweep, Index edge)
{
    Topology *topology = sweep->topology;
    Index vertex = topology->edges.at[edge].end = topology->vertices.count - 1;
    return PUSH(sweep->arena, topology->spokes, pair_of(vertex, 2 * edge + 1));
}

static Status add_vertex(ExactSweep *sweep)
{
    Topology *topology = sweep->topology;
    Index vertex = topology->vertices.count;
    Index first_edge = topology->edges.count;
    TRY(PUSH(sweep->arena, topology->vertices, sweep->here));

    // The line's entries give way to the edges that end here, before their pieces start new ones.
    for (Index position = sweep->low; position < sweep->high; position++)
        sweep->line.at[position] = sweep->edges[sweep->line.at[position]];
    Index from_below = sweep->upright_edge;
    sweep->upright_edge = NONE;
    for (Index i = 0; i < sweep->leaving.count; i++)
        TRY(start_edge(sweep, sweep->leaving.at[i], &sweep->edges[sweep->leaving.at[i]]));
    if (sweep->uprights.count > 0)
        TRY(start_edge(sweep, NONE, &sweep->upright_edge));
    for (Index position = sweep->high; position-- > sweep->low;)
        TRY(end_edge(sweep, sweep->line.at[position]));
    if (from_below != NONE)
        return end_edge(sweep, from_below);
    if (sweep->low < sweep->high)
        return STATUS_OK;

    // No edge arrives, so this may start a connected component. It lies in the face above the edge below.
    Index around = sweep->low > 0 ? 2 * sweep->edges[sweep->line.at[sweep->low - 1]] : NONE;
    if (first_edge == topology->edges.count)
        return PUSH(sweep->arena, topology->isolated_vertices, pair_of(vertex, around));
    return PUSH(sweep->arena, topology->same_face, pair_of(2 * first_edge + 1, around));
}

static Status report_progress(const ExactSweep *sweep)
{
    double left = abscissa_round(sweep->input->left);
    double width = abscissa_round(sweep->input->right) - left;
    return task_progress(sweep->input->task, (abscissa_round(sweep->here.x) - left) / width);
}

Status exact_input_sweep(ExactInput *input, Topology *topology)
{
    ExactSweep sweep = {
        .input = input, .topology = topology, .arena = &input->task->arena, .upright_edge = NONE};
    TRY(ALLOC(sweep.arena, sweep.edges, input->pieces.count));
    TRY(ALLOC_NONE(sweep.arena, topology->successors, input->pieces.count));
    TRY(push_ends(&sweep));
    while (sweep.events.count > 0) {
        TRY(advance(&sweep));
        TRY(locate(&sweep));
        TRY(sort_leaving(&sweep));
        if (is_plain_point(&sweep))
            run_on(&sweep);
        else
            TRY(add_vertex(&sweep));
        TRY(update_line(&sweep));
        TRY(report_progress(&sweep));
    }
    return STATUS_OK;
}
