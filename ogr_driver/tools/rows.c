#include "tools/rows.h"

#include "io/reprojection.h"
#include "io/wkb_walk.h"

#include <math.h>

Rows rows_new(Source *source, Result *result)
{
    Job *job = source->job;
    Rows rows = {job, source, result, .end = source->count,
                 .pieces = replacements_new(job, source->count, source->type)};
    if (job_has(job, OPTION_PART)) {
        const double *share = job_numbers(job, OPTION_PART);
        rows.first = source->count * ((int64_t)share[0] - 1) / (int64_t)share[1];
        rows.end = source->count * (int64_t)share[0] / (int64_t)share[1];
    }
    // A feature without a piece must mean that nothing is left of it, so the engine takes no share.
    vesica_context_set_part(job->context, 1, 1);
    result->keeps_ids = source->has_lasting_ids;
    result->keeps_rows = true;
    return rows;
}

void rows_free(Rows *rows)
{
    replacements_free(&rows->pieces);
}

// Beginning --------------------------------------------------------------------------------------

static bool input_fits_its_type(Source *source)
{
    bool is_straight = geometry_type_dimension(source->type) > 0 && !OGR_GT_IsNonLinear(source->type);
    if (is_straight && source->shape.curved)
        return false;
    for (int64_t i = 0; i < source->count; i++) {
        Wkb wkb = source_geometry(source, i);
        if (wkb.bytes && !conform_is_whole(wkb_type(wkb), source->type))
            return false;
    }
    return true;
}

static bool declared_type_holds_pieces(const Rows *rows)
{
    return wkbFlatten(rows->source->type) != wkbUnknown && rows->pieces.all_fit;
}

static bool make_valid(Rows *rows, double tolerance)
{
    Job *job = rows->job;
    vesica_context *context = job->context;
    rows->is_replaced = true;
    vesica_context_set_tolerance(context, tolerance);
    bool is_made =
        job_engine(job, vesica_context_set_repair_method(context, job_choice(job, OPTION_REPAIR_METHOD))) &&
        job_engine(job, vesica_layer_make_valid(context, rows->source->layer, rows_keep, rows));
    vesica_context_set_tolerance(context, job_number(job, OPTION_TOLERANCE, 0));
    return is_made;
}

bool rows_begin_copy(Rows *rows, Copying copying)
{
    Job *job = rows->job;
    Source *source = rows->source;
    Result *result = rows->result;
    if (!result_fit_curves(result, source->srs, source->shape))
        return false;
    double tolerance = copying == ROWS_AS_THEY_ARE ? 0 : job_number(job, OPTION_TOLERANCE, 0);
    bool snaps = tolerance > 0 || job_number(job, OPTION_GRID, 0) > 0;
    bool may_cross =
        source->reprojection && (source->shape.dimensions & HAS_AREAS) && job_has(job, OPTION_OUTPUT_CRS);
    if (may_cross && !snaps)
        tolerance =
            fmax(source->spoiled.size > 0 ? reprojection_error(source->reprojection) : 0, LEAST_TOLERANCE);
    bool changes_all = source->type != wkbNone && (result->flattens || snaps || may_cross);
    if ((changes_all || copying == ROWS_REPAIRED) && !make_valid(rows, tolerance))
        return false;

    // The layer keeps its type if it can. If a repair gave a single geometry several parts, the layer
    // becomes one of any type, since a multi-type would change the bytes of the valid features too.
    result->has_own_type = input_fits_its_type(source) && (!changes_all || declared_type_holds_pieces(rows));
    result->type = rows->pieces.all_fit ? source->type : wkbUnknown;
    return result_begin(result, source->srs, source->shape);
}

bool rows_begin_redrawn(Rows *rows)
{
    Source *source = rows->source;
    Result *result = rows->result;
    Shape shape = source->shape;
    shape.curved = rows->has_arcs;
    rows->is_replaced = true;
    result->has_own_type = declared_type_holds_pieces(rows);
    result->type = shape.curved ? OGR_GT_GetCurve(source->type) : OGR_GT_GetLinear(source->type);
    return result_begin(result, source->srs, shape);
}

int rows_keep(void *user, const unsigned char *wkb, size_t size, const int64_t *parents, size_t count)
{
    Rows *rows = user;
    rows->has_arcs = rows->has_arcs || wkb_walk((Wkb){wkb, size}, NULL, NULL).arcs > 0;
    return replacements_keep(&rows->pieces, wkb, size, parents, count);
}

// Writing ----------------------------------------------------------------------------------------

bool rows_write(Rows *rows, const int64_t *parents, size_t parent_count)
{
    int64_t index = parents[0];
    Result *result = rows->result;
    if (!result_inherit(result, rows->source, index))
        return false;
    if (replacements_have(&rows->pieces, index)) {
        Wkb wkb;
        Provenance provenance;
        return replacements_get(&rows->pieces, index, &wkb, &provenance) &&
               result_write_kept(result, wkb, provenance, parents, parent_count);
    }
    if (!rows->is_replaced || source_is_empty(rows->source, index))
        return result_write_unchanged(result, source_geometry(rows->source, index), parents, parent_count);
    return result_write_unobserved(result, (Wkb){0});
}

bool rows_write_all(Rows *rows)
{
    for (int64_t i = rows->first; i < rows->end; i++)
        if (!rows_write(rows, &i, 1))
            return false;
    rows_warn_of_emptied(rows);
    return true;
}

// Rows without geometry --------------------------------------------------------------------------

/// Counts the features without a piece that had geometry, or those that had none, and lists the ids of the
/// first `most`.
static int64_t list_bare(const Rows *rows, bool had_geometry, int64_t most, Buffer *ids)
{
    int64_t count = 0;
    for (int64_t i = rows->first; rows->is_replaced && i < rows->end; i++) {
        if (replacements_have(&rows->pieces, i) || source_is_empty(rows->source, i) == had_geometry)
            continue;
        if (count++ < most)
            buffer_print(ids, "%s%lld", count > 1 ? ", " : "", (long long)source_id(rows->source, i));
    }
    return count;
}

void rows_warn_of_emptied(const Rows *rows)
{
    enum { MOST_NAMED = 20 };
    Buffer ids = {0};
    int64_t count = list_bare(rows, true, MOST_NAMED, &ids);
    if (count == 1)
        job_warn(rows->job, "nothing is left of feature %s: writing it without geometry", ids.at);
    else if (count > 1)
        job_warn(rows->job, "nothing is left of %lld features (%s%s): writing them without geometry",
                 (long long)count, ids.at, count > MOST_NAMED ? ", ..." : "");
    buffer_free(&ids);
}

static int64_t add_bare_to_summary(const Rows *rows, bool had_geometry, const char *key)
{
    Buffer ids = {0};
    buffer_print(&ids, "[");
    int64_t count = list_bare(rows, had_geometry, INT64_MAX, &ids);
    buffer_print(&ids, "]");
    if (count > 0)
        summary_add_list(&rows->job->summary, key, ids.at, count);
    buffer_free(&ids);
    return count;
}

void rows_report_bare(const Rows *rows)
{
    add_bare_to_summary(rows, true, "emptied");
    int64_t count = add_bare_to_summary(rows, false, "no_geometry");
    if (count > 0)
        job_warn(rows->job, "%lld of the features had no geometry: keeping the fields", (long long)count);
}
