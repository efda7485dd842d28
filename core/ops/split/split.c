// Each feature is cut, healed and drawn in turn. One that none of this changes is copied from the input.
#include "ops/split/split.h"

#include "geometry/validity/validity.h"
#include "ops/inversion.h"
#include "ops/split/cutter.h"
#include "ops/split/healer.h"

typedef struct {
    Index first_method;
    const PieceConsumer *consumer;
} Question;

static Status ask(const void *user, Arena *arena, Cover cover, int dimension, Pairs *keys)
{
    const Question *question = user;
    (void)dimension;
    for (Index i = 0; i < cover.count && pair_high(cover.at[i]) < question->first_method; i++)
        if (consumer_wants(question->consumer, pair_high(cover.at[i])))
            TRY(PUSH(arena, *keys, pair_of(pair_high(cover.at[i]), NONE)));
    return STATUS_OK;
}

static Status select_features(Task *task, const LabelledMap *labelled, Question question, Selection *features)
{
    return select_pieces(task, labelled, (Rule){ask, &question, false}, features);
}

Status split_find_nodes(Task *task, const LabelledMap *labelled, Index first_method,
                        const PieceConsumer *consumer, PointSet *nodes)
{
    Selection features;
    Cutter cutter;
    TRY(select_features(task, labelled, (Question){first_method, consumer}, &features));
    TRY(cutter_init(task, labelled, first_method, &cutter));
    for (Index i = 0; i < features.count; i++) {
        TRY(cutter_cut(&cutter, features.at[i]));
        for (Index k = 0; k < cutter.nodes.count; k++)
            TRY(PUSH(&task->arena, *nodes, labelled->map.vertices.at[cutter.nodes.at[k]]));
    }
    return STATUS_OK;
}

typedef struct {
    Task *task;
    const LabelledMap *labelled;
    const PieceConsumer *consumer;
    bool heals;
    Cutter cutter;
    Healer healer;
    Extractor extractor;
    Geometry pieces; ///< Those of one feature, each as a feature.
    Geometry piece;
} Splitter;

static Status draw_cells(Splitter *splitter, Piece piece, const Lineage *lineage)
{
    geometry_begin_feature(&splitter->pieces);
    return extract_piece(&splitter->extractor, piece, lineage, &splitter->pieces);
}

static Status draw_pieces(Splitter *splitter, Piece whole, Joins joins)
{
    const Cutter *cutter = &splitter->cutter;
    Lineage lineage = lineage_of_split(pair_high(whole.key));
    geometry_clear(&splitter->pieces);
    splitter->extractor.joins = joins;
    splitter->extractor.last_step = NONE;
    if (!cutter->is_cut)
        return draw_cells(splitter, whole, &lineage);
    for (Index i = 0, first = 0; i < cutter->polygon_ends.count; first = cutter->polygon_ends.at[i++])
        TRY(draw_cells(splitter,
                       (Piece){.cells[2] = {cutter->faces.at + first, cutter->polygon_ends.at[i] - first}},
                       &lineage));
    for (Index i = 0, first = 0; i < cutter->stretch_ends.count; first = cutter->stretch_ends.at[i++]) {
        geometry_begin_feature(&splitter->pieces);
        TRY(extract_stretch(&splitter->extractor, &cutter->lines, first, cutter->stretch_ends.at[i], &lineage,
                            &splitter->pieces));
    }
    return whole.cells[0].count ? draw_cells(splitter, (Piece){.cells[0] = whole.cells[0]}, &lineage)
                                : STATUS_OK;
}

/// Makes the feature as it was given the only piece. As in any piece, a Z that it lacks is 0.
static Status copy_feature(Splitter *splitter, Index feature)
{
    const LabelledMap *labelled = splitter->labelled;
    const Geometry *input = labelled->collapsed ? labelled->collapsed->whole : labelled->input;
    Geometry *copy = &splitter->pieces;
    geometry_restart(copy);
    for (Index path = geometry_first_path(input, feature);
         path < input->paths.count && input->paths.at[path].feature == feature; path++)
        TRY(geometry_copy_path(&splitter->task->arena, copy, input, path));
    for (Index i = 0; i < copy->ordinates.count && copy->has_z; i++)
        copy->ordinates.at[i].z = isnan(copy->ordinates.at[i].z) ? 0 : copy->ordinates.at[i].z;
    return STATUS_OK;
}

static Status check_pieces(Splitter *splitter, bool *are_valid)
{
    Task helper = task_helper(splitter->task);
    Faults faults = {0};
    Status status = validity_check(&helper, &splitter->pieces, 1, &faults);
    *are_valid = !faults.count;
    return task_dismiss(splitter->task, &helper, status);
}

/// Only the map's own edges are certified, so they serve where a plainer drawing is not valid.
static Status draw_plainest(Splitter *splitter, Piece whole)
{
    Healer *healer = &splitter->healer;
    bool is_drawn = false;
    TRY(healer_heal(healer, pair_high(whole.key), list_of(splitter->cutter.edges)));
    if (!splitter->cutter.is_cut && !healer->gains_node) {
        TRY(copy_feature(splitter, pair_high(whole.key)));
        TRY(check_pieces(splitter, &is_drawn));
    }
    if (!is_drawn && healer->joins.shapes) {
        TRY(draw_pieces(splitter, whole, healer->joins));
        TRY(check_pieces(splitter, &is_drawn));
    }
    return is_drawn ? STATUS_OK : draw_pieces(splitter, whole, (Joins){0});
}

static Status give_pieces(Splitter *splitter, Index parent)
{
    const Geometry *pieces = &splitter->pieces;
    const PieceConsumer *consumer = splitter->consumer;
    for (Index feature = 0, path = 0; feature < pieces->feature_count; feature++) {
        geometry_restart(&splitter->piece);
        for (; path < pieces->paths.count && pieces->paths.at[path].feature == feature; path++)
            TRY(geometry_copy_path(&splitter->task->arena, &splitter->piece, pieces, path));
        TRY(consumer->take(consumer->user, splitter->task, &splitter->piece, (List){&parent, 1}, NULL));
    }
    return STATUS_OK;
}

static Status split_feature(Splitter *splitter, Piece whole)
{
    TRY(cutter_cut(&splitter->cutter, whole));
    TRY(splitter->heals ? draw_plainest(splitter, whole) : draw_pieces(splitter, whole, (Joins){0}));
    return give_pieces(splitter, pair_high(whole.key));
}

Status split_features(Task *task, const LabelledMap *labelled, Split split, const PieceConsumer *consumer,
                      double *error_bound)
{
    Selection features;
    TRY(settle_inversions(task, &labelled, split.first_method));
    TRY(select_features(task, labelled, (Question){split.first_method, consumer}, &features));
    Splitter splitter = {.task = task,
                         .labelled = labelled,
                         .consumer = consumer,
                         .heals = precision_is_full(split.precision),
                         .healer = {.task = task,
                                    .labelled = labelled,
                                    .first_method = split.first_method,
                                    .nodes = split.nodes,
                                    .epsilon = precision_epsilon(split.precision)}};
    TRY(cutter_init(task, labelled, split.first_method, &splitter.cutter));
    TRY(healer_init(&splitter.healer));
    TRY(extractor_init(task, labelled, &splitter.extractor));
    for (Index i = 0; i < features.count; i++)
        TRY(split_feature(&splitter, features.at[i]));
    *error_bound = splitter.healer.error_bound;
    return STATUS_OK;
}
