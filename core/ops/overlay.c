// A piece's key is the pair of its parents.
#include "ops/overlay.h"

#include "ops/sketch.h"

typedef struct {
    Overlay overlay;
    const Sink *sink;
} Question;

/// Whether two parts of the given dimensions do more than touch, if they share a cell of `dimension`.
static bool is_kept(Overlay overlay, int dimension, Index first, Index second)
{
    return overlay.keeps_touches || (Index)dimension >= first || (Index)dimension >= second;
}

static Status ask_for_input(Overlay overlay, Arena *arena, Pair input, Cover methods, int dimension,
                            Pairs *keys)
{
    bool is_covered = false;
    for (Index i = 0; i < methods.count; i++) {
        if (!is_kept(overlay, dimension, pair_low(input), pair_low(methods.at[i])))
            continue;
        is_covered = true;
        if (overlay.kinds & KEEP_PAIRS)
            TRY(PUSH(arena, *keys, pair_of(pair_high(input), pair_high(methods.at[i]))));
    }
    bool stands_alone = overlay.kinds & (is_covered      ? KEEP_COVERED_INPUT
                                         : methods.count ? 0
                                                         : KEEP_LONE_INPUT);
    return stands_alone ? PUSH(arena, *keys, pair_of(pair_high(input), NONE)) : STATUS_OK;
}

static Status ask(const void *user, Arena *arena, Cover cover, int dimension, Pairs *keys)
{
    const Question *question = user;
    Overlay overlay = question->overlay;
    if (!cover.count)
        return STATUS_OK;
    Index inputs = pairs_lower_bound(cover, pair_of(overlay.first_method, 0));
    Cover methods = {cover.at + inputs, cover.count - inputs, 0};
    for (Index i = 0; i < inputs; i++)
        if (sink_wants(question->sink, pair_high(cover.at[i])))
            TRY(ask_for_input(overlay, arena, cover.at[i], methods, dimension, keys));
    if (!(overlay.kinds & (inputs ? KEEP_WHOLE_METHOD : KEEP_WHOLE_METHOD | KEEP_LONE_METHOD)))
        return STATUS_OK;
    for (Index i = 0; i < methods.count; i++)
        if (sink_wants(question->sink, pair_high(methods.at[i])))
            TRY(PUSH(arena, *keys, pair_of(NONE, pair_high(methods.at[i]))));
    return STATUS_OK;
}

static Status give_pieces(Task *task, const Chart *chart, Question question, Index parent_count)
{
    Selection selection;
    Sketcher sketcher;
    Drawing out = {0};
    TRY(select_pieces(task, chart, (Rule){ask, &question, question.overlay.keeps_touches}, &selection));
    TRY(sketcher_init(task, chart, &sketcher));
    for (Index i = 0; i < selection.count; i++) {
        Piece piece = selection.at[i];
        Lineage lineage = {.parents = {pair_high(piece.key), pair_low(piece.key)}, .retraces = true};
        drawing_restart(&out);
        TRY(sketch_piece(&sketcher, piece, &lineage, &out));
        TRY(question.sink->take(question.sink->user, task, &out, (List){lineage.parents, parent_count},
                                NULL));
    }
    return STATUS_OK;
}

Status overlay_layers(Task *task, const Chart *chart, Overlay overlay, const Sink *sink)
{
    return give_pieces(task, chart, (Question){overlay, sink}, 2);
}

Status repair_features(Task *task, const Chart *chart, const Sink *sink)
{
    return give_pieces(task, chart, (Question){{KEEP_LONE_INPUT, chart->input->feature_count, false}, sink},
                       1);
}
