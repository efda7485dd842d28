// A piece's key is the pair of its parents.
#include "ops/overlay.h"

#include "ops/extract.h"
#include "ops/inversion.h"

typedef struct {
    Overlay overlay;
    const PieceConsumer *consumer;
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
        if (consumer_wants(question->consumer, pair_high(cover.at[i])))
            TRY(ask_for_input(overlay, arena, cover.at[i], methods, dimension, keys));
    if (!(overlay.kinds & (inputs ? KEEP_WHOLE_METHOD : KEEP_WHOLE_METHOD | KEEP_LONE_METHOD)))
        return STATUS_OK;
    for (Index i = 0; i < methods.count; i++)
        if (consumer_wants(question->consumer, pair_high(methods.at[i])))
            TRY(PUSH(arena, *keys, pair_of(NONE, pair_high(methods.at[i]))));
    return STATUS_OK;
}

/// Whether a piece is what the other layer leaves of a feature.
static bool is_remainder(Overlay overlay, Pair key)
{
    return (pair_high(key) == NONE && overlay.kinds & KEEP_LONE_METHOD) ||
           (pair_low(key) == NONE && overlay.kinds & KEEP_LONE_INPUT);
}

static Status give_pieces(Task *task, const LabelledMap *labelled, Question question, Index parent_count)
{
    Selection selection;
    Extractor extractor;
    Geometry out = {0};
    TRY(settle_inversions(task, &labelled, question.overlay.first_method));
    TRY(select_pieces(task, labelled, (Rule){ask, &question, question.overlay.keeps_touches}, &selection));
    TRY(extractor_init(task, labelled, &extractor));
    for (Index i = 0; i < selection.count; i++) {
        Piece piece = selection.at[i];
        Lineage lineage = {.parents = {pair_high(piece.key), pair_low(piece.key)}, .retraces = true};
        lineage.is_open = parent_count == 2 && is_remainder(question.overlay, piece.key);
        geometry_restart(&out);
        TRY(extract_piece(&extractor, piece, &lineage, &out));
        TRY(question.consumer->take(question.consumer->user, task, &out,
                                    (List){lineage.parents, parent_count}, NULL));
    }
    return STATUS_OK;
}

Status overlay_layers(Task *task, const LabelledMap *labelled, Overlay overlay, const PieceConsumer *consumer)
{
    return give_pieces(task, labelled, (Question){overlay, consumer}, 2);
}

Status repair_features(Task *task, const LabelledMap *labelled, const PieceConsumer *consumer)
{
    return give_pieces(task, labelled,
                       (Question){{KEEP_LONE_INPUT, labelled->input->feature_count, false}, consumer}, 1);
}
