// Unites the features that agree in some fields.
#include "tools/one_layer.h"
#include "tools/statistics.h"

#include <cpl_conv.h>
#include <cpl_hash_set.h>
#include <string.h>

typedef struct {
    OneLayer *tool;
    Statistics statistics;
    int64_t members; ///< The features of the groups that were written.
} Dissolve;

/// The values that the features of one group share, as records encode them.
typedef struct {
    int64_t group;
    size_t size;
    char bytes[];
} Key;

/// FNV-1a.
static unsigned long hash_key(const void *element)
{
    const Key *key = element;
    uint64_t hash = 14695981039346656037U;
    for (size_t i = 0; i < key->size; i++)
        hash = (hash ^ (unsigned char)key->bytes[i]) * 1099511628211U;
    return (unsigned long)hash;
}

static int are_same_key(const void *first, const void *second)
{
    const Key *a = first, *b = second;
    return a->size == b->size && memcmp(a->bytes, b->bytes, a->size) == 0;
}

/// The group of the values in `feature`. Groups are numbered in the order in which they appear.
static int64_t group_of(CPLHashSet *keys, OGRFeatureH feature, Buffer *scratch)
{
    buffer_clear(scratch);
    buffer_extend(scratch, sizeof(Key));
    for (int i = 0; i < OGR_F_GetFieldCount(feature); i++)
        values_add_field(scratch, feature, i);
    Key *key = (Key *)scratch->at;
    *key = (Key){CPLHashSetSize(keys), scratch->size - sizeof(Key)};
    const Key *known = CPLHashSetLookup(keys, key);
    if (!known)
        CPLHashSetInsert(keys, memcpy(CPLMalloc(scratch->size), key, scratch->size));
    return (known ? known : key)->group;
}

static bool find_groups(OneLayer *tool, int64_t *groups)
{
    CPLHashSet *keys = CPLHashSetNew(hash_key, are_same_key, VSIFree);
    Buffer scratch = {0};
    const int *map = result_map(&tool->result, &tool->source);
    bool found = true;
    for (int64_t i = 0; found && i < tool->source.count; i++) {
        found = source_copy_fields(&tool->source, i, tool->result.feature, map);
        groups[i] = group_of(keys, tool->result.feature, &scratch);
    }
    buffer_free(&scratch);
    CPLHashSetDestroy(keys);
    return found;
}

static int write_group(void *user, const unsigned char *wkb, size_t size, const int64_t *parents,
                       size_t count)
{
    Dissolve *dissolve = user;
    OneLayer *tool = dissolve->tool;
    dissolve->members += (int64_t)count;
    return !(result_inherit(&tool->result, &tool->source, parents[0]) &&
             statistics_fill(&dissolve->statistics, &tool->result, parents, count) &&
             result_write(&tool->result, (Wkb){wkb, size}, parents, count));
}

static void warn_of_lost_values(const Dissolve *dissolve)
{
    Job *job = dissolve->tool->job;
    int64_t lost = dissolve->tool->source.count - dissolve->members;
    bool has_statistics = dissolve->statistics.count > 0 || dissolve->statistics.count_field >= 0;
    if (lost > 0 && has_statistics && !job_has(job, OPTION_PART))
        job_warn(job,
                 "groups without geometry are not written: the statistics leave out %lld of the features",
                 (long long)lost);
}

static bool compute(Dissolve *dissolve)
{
    OneLayer *tool = dissolve->tool;
    Job *job = tool->job;
    Source *source = &tool->source;
    for (char **name = job_list(job, OPTION_BY); name && *name; name++) {
        int field = source_find_field(source, *name, OPTION_BY);
        if (field < 0)
            return false;
        result_take_field(&tool->result, source, field, "");
    }
    if (!statistics_choose(&dissolve->statistics, source) || !one_layer_load(tool) ||
        !statistics_describe(&dissolve->statistics, &tool->result) ||
        !result_begin(&tool->result, source->srs, source->shape))
        return false;
    int64_t *groups = job_has(job, OPTION_BY) ? CPLCalloc((size_t)source->count + 1, sizeof *groups) : NULL;
    bool done =
        (!groups || find_groups(tool, groups)) &&
        job_engine(job, vesica_layer_dissolve(job->context, source->layer, groups, write_group, dissolve));
    CPLFree(groups);
    if (done)
        warn_of_lost_values(dissolve);
    return done && one_layer_report_invalid(tool);
}

static bool dissolve_layer(OneLayer *tool)
{
    Dissolve dissolve = {.tool = tool};
    bool done = compute(&dissolve);
    statistics_free(&dissolve.statistics);
    return done;
}

bool run_dissolve(Job *job)
{
    return one_layer_run(job, dissolve_layer);
}
