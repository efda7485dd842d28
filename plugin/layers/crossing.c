// The features over one place are a pile, which is judged as a whole by a sample. Their boxes decide if they
// can, and otherwise the sample's map does.
#include "layers/crossing.h"

enum { SAMPLE_SIZE = 16 };

/// A sample crosses heavily if this many of its pairs do. Each such pair adds two faces to its map.
enum { HEAVY_PAIRS = 2 * SAMPLE_SIZE };

/// A pile of this many different areas is too much for one map even if they nest, since each face lists all
/// that cover it.
enum { TALLEST_PILE = 2000 };

/// Areas that fill this share of their boxes, as disks do, overlap about where their boxes do.
#define PLUMP_FILL 0.75

typedef enum { UNJUDGED, LIGHT, HEAVY } Verdict;

typedef struct {
    const vesica_layer *layer;
    Precision precision;
    Index features[SAMPLE_SIZE], count;
} Sample;

static bool box_holds(const Sample *sample, Index outer, Index inner)
{
    const Box *boxes = sample->layer->boxes.at;
    return box_contains(box_pad(boxes[outer], 2 * precision_epsilon(sample->precision)), boxes[inner]);
}

/// Keeps one feature for each box.
static Sample without_copies(const Sample *sample)
{
    Sample distinct = {.layer = sample->layer, .precision = sample->precision};
    for (Index i = 0; i < sample->count; i++) {
        Index feature = sample->features[i];
        bool is_copy = false;
        for (Index j = 0; j < distinct.count; j++)
            is_copy |= box_holds(sample, feature, distinct.features[j]) &&
                       box_holds(sample, distinct.features[j], feature);
        if (!is_copy)
            distinct.features[distinct.count++] = feature;
    }
    return distinct;
}

/// Two areas that overlap must cross, unless one holds the other.
static int count_evident_crossings(const Sample *sample)
{
    const float *fills = sample->layer->fills.at;
    int count = 0;
    for (Index i = 0; i < sample->count; i++) {
        for (Index j = 0; j < i; j++) {
            Index a = sample->features[i], b = sample->features[j];
            count += fills[a] > PLUMP_FILL && fills[b] > PLUMP_FILL && !box_holds(sample, a, b) &&
                     !box_holds(sample, b, a);
        }
    }
    return count;
}

static Status judge_by_map(Task *task, const Sample *sample, Verdict *verdict)
{
    Geometry geometry = {.feature_count = 1};
    Bytes buffer = {0};
    Map map;
    for (Index i = 0; i < sample->count; i++)
        TRY(layer_read(task, sample->layer, sample->features[i], &buffer, &geometry));
    TRY(normalize(task, &geometry, sample->precision, &map));
    *verdict = map_face_count(&map) > geometry.paths.count + 2 * HEAVY_PAIRS ? HEAVY : LIGHT;
    return STATUS_OK;
}

static Status judge_pile(Task *task, Sample sample, Indices pile, Verdict *verdict)
{
    sample.count = pile.count < SAMPLE_SIZE ? pile.count : SAMPLE_SIZE;
    for (Index i = 0; i < sample.count; i++)
        sample.features[i] = pile.at[(uint64_t)i * pile.count / sample.count];
    Sample distinct = without_copies(&sample);
    *verdict = HEAVY;
    if (count_evident_crossings(&distinct) >= HEAVY_PAIRS ||
        (pile.count > TALLEST_PILE && distinct.count == SAMPLE_SIZE))
        return STATUS_OK;
    Task helper = task_helper(task);
    return task_dismiss(task, &helper, judge_by_map(&helper, &sample, verdict));
}

/// Replaces `pile` by the areas whose boxes hold the middle of a feature.
static Status find_pile(Arena *arena, const OverlapDepth *overlap, Index feature, Indices *pile)
{
    Point middle = box_middle(overlap->boxes[feature]);
    Index kept = pile->count = 0;
    TRY(box_tree_collect(arena, &overlap->tree, box_of(middle, middle), pile));
    for (Index i = 0; i < pile->count; i++)
        if (overlap->fills[pile->at[i]] > 0 && box_meets(overlap->boxes[pile->at[i]], box_of(middle, middle)))
            pile->at[kept++] = pile->at[i];
    pile->count = kept;
    return STATUS_OK;
}

Status keep_heavily_crossing(Task *task, const vesica_layer *layer, const OverlapDepth *overlap,
                             Precision precision, Indices *deep)
{
    precision.flattening = 0;
    precision.magnitude = greater(box_magnitude(layer_extent(layer)), MIN_MAGNITUDE);
    unsigned char *verdicts;
    Indices pile = {0};
    Index kept = 0;
    TRY(ALLOC_ZERO(&task->arena, verdicts, overlap->count));
    for (Index i = 0; i < deep->count; i++) {
        Index feature = deep->at[i];
        if (verdicts[feature] == UNJUDGED) {
            Verdict verdict;
            TRY(find_pile(&task->arena, overlap, feature, &pile));
            TRY(judge_pile(task, (Sample){.layer = layer, .precision = precision}, pile, &verdict));
            for (Index j = 0; j < pile.count; j++)
                if (verdicts[pile.at[j]] == UNJUDGED)
                    verdicts[pile.at[j]] = (unsigned char)verdict;
        }
        if (verdicts[feature] == HEAVY)
            deep->at[kept++] = feature;
    }
    deep->count = kept;
    arena_release(&task->arena, verdicts);
    return STATUS_OK;
}
