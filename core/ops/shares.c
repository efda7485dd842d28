// The parts and the whole are measured in one map, so the fractions of a feature that is covered add up to 1
// however the map has moved it. Sums are taken in an order that the numbering of the cells does not change.
#include "ops/shares.h"

#include "geometry/measure.h"
#include "ops/extract.h"

/// What one edge or vertex adds to a share. With NONE as its input, it adds to the whole.
typedef struct {
    Pair key; ///< The method feature and the input feature.
    double measure;
} Summand;

typedef struct {
    Task *task;
    const LabelledMap *labelled;
    Index first_method;
    const bool *is_wanted;
    int8_t *dimensions; ///< For each feature, that of its measure, or -1 while it has none.
    Shares *shares;
    Extractor extractor;
    Geometry drawn;
    ARRAY(Summand) summands;
    Indices around; ///< The input features that cover the faces around a cell, once for each face.
} Meter;

/// Sets the fractions of the shares from `first` on.
static void divide_by_whole(Shares *shares, Index first, double whole)
{
    for (Index i = first; i < shares->count; i++)
        shares->at[i].fraction = lesser(shares->at[i].measure / whole, 1);
}

// Areas ----------------------------------------------------------------------------------------

/// The keys are as those of a summand.
static Status ask(const void *user, Arena *arena, Cover cover, int dimension, Pairs *keys)
{
    const Meter *meter = user;
    Index inputs = pairs_lower_bound(cover, pair_of(meter->first_method, 0));
    for (Index i = inputs; i < cover.count && dimension == 2; i++) {
        Index method = pair_high(cover.at[i]);
        for (Index k = 0; k <= inputs && meter->is_wanted[method]; k++)
            TRY(PUSH(arena, *keys, pair_of(method, k < inputs ? pair_high(cover.at[k]) : NONE)));
    }
    return STATUS_OK;
}

/// Rings are drawn in an order, and from starts, that depend on coordinates alone.
static Status measure_faces(Meter *meter, List faces, double *area)
{
    geometry_restart(&meter->drawn);
    TRY(extract_faces(&meter->extractor, faces, &meter->drawn));
    *area = rough_area(meter->task->scratch, &meter->drawn, 0, meter->drawn.paths.count);
    return STATUS_OK;
}

static bool is_partitioned(const Meter *meter, List faces)
{
    for (Index i = 0; i < faces.count; i++) {
        List cover = lists_get(meter->labelled->covers, faces.at[i]);
        if (keys_lower_bound(cover.at, sizeof *cover.at, cover.count, meter->first_method) != 1)
            return false;
    }
    return true;
}

/// Measures one method feature, whose parts come before the whole.
static Status measure_area(Meter *meter, const Piece *part, const Piece *whole)
{
    Index method = pair_high(whole->key), first = meter->shares->count;
    double area, total = 0;
    for (; part < whole; part++) {
        TRY(measure_faces(meter, part->cells[2], &area));
        if (area > 0)
            TRY(PUSH(&meter->task->arena, *meter->shares, (Share){pair_low(part->key), method, 2, area, 0}));
        total += greater(area, 0);
    }
    if (!is_partitioned(meter, whole->cells[2]))
        TRY(measure_faces(meter, whole->cells[2], &total));
    if (total > 0) {
        meter->dimensions[method] = 2;
        divide_by_whole(meter->shares, first, total);
    } else {
        meter->shares->count = first;
    }
    return STATUS_OK;
}

static Status measure_areas(Meter *meter)
{
    Selection selection;
    TRY(select_pieces(meter->task, meter->labelled, (Rule){ask, meter, false}, &selection));
    TRY(extractor_init(meter->task, meter->labelled, &meter->extractor));
    for (Index i = 0, first = 0; i < selection.count; i++) {
        if (pair_low(selection.at[i].key) != NONE)
            continue;
        TRY(measure_area(meter, &selection.at[first], &selection.at[i]));
        first = i + 1;
    }
    return STATUS_OK;
}

// Lines and points -----------------------------------------------------------------------------

/// Whether a feature is wanted, and has nothing of a higher dimension. If so, this is its dimension.
static bool is_measured_in(Meter *meter, Index feature, int dimension)
{
    if (feature < meter->first_method || !meter->is_wanted[feature] || meter->dimensions[feature] > dimension)
        return false;
    meter->dimensions[feature] = (int8_t)dimension;
    return true;
}

static Status add_inputs_of_face(Meter *meter, Index face)
{
    List cover = lists_get(meter->labelled->covers, face);
    for (Index i = 0; i < cover.count && cover.at[i] < meter->first_method; i++)
        TRY(PUSH(&meter->task->arena, meter->around, cover.at[i]));
    return STATUS_OK;
}

static Status list_inputs_around(Meter *meter, Cell cell, Index *face_count)
{
    const Map *map = &meter->labelled->map;
    List halves = cell.dimension == 1   ? (List){(Index[]){2 * cell.index, 2 * cell.index + 1}, 2}
                  : cell.dimension == 0 ? lists_get(map->spokes, cell.index)
                                        : (List){0};
    meter->around.count = 0;
    *face_count = halves.count ? halves.count : 1;
    for (Index i = 0; i < halves.count; i++)
        TRY(add_inputs_of_face(meter, map->face[halves.at[i]]));
    return halves.count
               ? STATUS_OK
               : add_inputs_of_face(meter, cell.dimension ? cell.index : map_isolated_face(map, cell.index));
}

static bool index_precedes(void *user, Index a, Index b)
{
    (void)user;
    return a < b;
}

static Index end_of_run(Indices sorted, Index first)
{
    Index end = first + 1;
    while (end < sorted.count && sorted.at[end] == sorted.at[first])
        end++;
    return end;
}

/// An input feature has a cell in its interior if it covers all the faces around it.
static Status share_cell(Meter *meter, Cell cell, Index method, double measure)
{
    Arena *arena = &meter->task->arena;
    Index face_count, borderers = 0;
    TRY(list_inputs_around(meter, cell, &face_count));
    Indices around = meter->around;
    TRY(indices_sort(arena, around.at, around.count, index_precedes, NULL));
    for (Index i = 0; i < around.count; i = end_of_run(around, i))
        borderers += end_of_run(around, i) - i < face_count;
    for (Index i = 0; i < around.count; i = end_of_run(around, i))
        TRY(PUSH(arena, meter->summands,
                 (Summand){pair_of(method, around.at[i]),
                           end_of_run(around, i) - i < face_count ? measure / borderers : measure}));
    return PUSH(arena, meter->summands, (Summand){pair_of(method, NONE), measure});
}

/// The same whichever way the edge runs.
static double edge_length(Scratch *scratch, Curve curve)
{
    Arc storage;
    if (curve_arc(curve) && point_precedes(curve.end, curve.start))
        curve = arc_through(scratch, curve.end, curve_arc(curve)->through, curve.start, &storage);
    return curve_ops(curve)->length(curve);
}

static Status measure_edge(Meter *meter, Index edge)
{
    const Map *map = &meter->labelled->map;
    List terms = lists_get(map->labels, edge);
    for (Index i = 0; i < terms.count; i++) {
        Index method = labelled_map_term_path(meter->labelled, terms.at[i])->feature;
        if (is_measured_in(meter, method, 1))
            TRY(share_cell(meter, (Cell){1, edge}, method,
                           edge_length(meter->task->scratch, map_curve(map, edge))));
    }
    return STATUS_OK;
}

static Status measure_mark(Meter *meter, Pair mark)
{
    Index method = segment_path(meter->labelled->input, pair_low(mark))->feature;
    return is_measured_in(meter, method, 0) ? share_cell(meter, (Cell){0, pair_high(mark)}, method, 1)
                                            : STATUS_OK;
}

/// A ring without length is not in the map. A feature of nothing else is its first point.
static Status measure_vanished(Meter *meter)
{
    const Geometry *input = meter->labelled->input;
    Map map = meter->labelled->map; // Locating gives it an index.
    for (const Path *path = input->paths.at; path < input->paths.at + input->paths.count; path++) {
        Cell cell;
        if (meter->dimensions[path->feature] >= 0 || !is_measured_in(meter, path->feature, 0))
            continue;
        TRY(map_locate(meter->task, &map, input->points.at[path->first], &cell));
        TRY(share_cell(meter, cell, path->feature, 1));
    }
    return STATUS_OK;
}

static bool summand_precedes(void *user, Index a, Index b)
{
    const Summand *summands = user;
    return summands[a].key != summands[b].key ? summands[a].key < summands[b].key
                                              : summands[a].measure < summands[b].measure;
}

static Status add_up_summands(Meter *meter)
{
    Arena *arena = &meter->task->arena;
    const Summand *summands = meter->summands.at;
    Index *order, count = meter->summands.count, first = meter->shares->count;
    TRY(indices_count_up(arena, count, &order));
    TRY(indices_sort(arena, order, count, summand_precedes, meter->summands.at));
    for (Index i = 0; i < count;) {
        Pair key = summands[order[i]].key;
        double sum = 0;
        for (; i < count && summands[order[i]].key == key; i++)
            sum += summands[order[i]].measure;
        if (pair_low(key) != NONE) {
            TRY(PUSH(arena, *meter->shares,
                     (Share){pair_low(key), pair_high(key), meter->dimensions[pair_high(key)], sum, 0}));
        } else {
            divide_by_whole(meter->shares, first, sum);
            first = meter->shares->count;
        }
    }
    return STATUS_OK;
}

Status shares_measure(Task *task, const LabelledMap *labelled, Index first_method, const bool *is_wanted,
                      Shares *shares)
{
    Meter meter = {.task = task,
                   .labelled = labelled,
                   .first_method = first_method,
                   .is_wanted = is_wanted,
                   .shares = shares};
    TRY(ALLOC_FILLED(&task->arena, meter.dimensions, labelled->input->feature_count, -1));
    TRY(measure_areas(&meter));
    for (Index edge = 0; edge < labelled->map.edges.count; edge++)
        TRY(measure_edge(&meter, edge));
    for (Index i = 0; i < labelled->map.marks.count; i++)
        TRY(measure_mark(&meter, labelled->map.marks.at[i]));
    TRY(measure_vanished(&meter));
    return add_up_summands(&meter);
}
