#include "io/pieces.h"

#include "io/conform.h"

#include <cpl_conv.h>

enum { ROW_SIZE = VESICA_PROVENANCE_COLUMNS * sizeof(double) };

Pieces pieces_new(Job *job)
{
    OGRFeatureDefnH none = OGR_FD_Create("");
    size_t limit = job_buffer_limit(job);
    return (Pieces){job, records_new(none, limit), records_new(none, limit), {0}};
}

void pieces_free(Pieces *pieces)
{
    records_free(pieces->geometries);
    records_free(pieces->provenance);
    buffer_free(&pieces->rows);
}

bool pieces_add(Pieces *pieces, Wkb wkb)
{
    size_t count;
    const void *rows = vesica_context_provenance(pieces->job->context, &count);
    return (records_add(pieces->geometries, &(Record){.wkb = wkb}) &&
            records_add(pieces->provenance, &(Record){.wkb = {rows, count * ROW_SIZE}})) ||
           records_fail(pieces->job);
}

bool pieces_get(Pieces *pieces, int64_t index, Wkb *wkb, Provenance *provenance)
{
    Record geometry, rows;
    if (!records_get(pieces->geometries, index, &geometry) || !records_get(pieces->provenance, index, &rows))
        return records_fail(pieces->job);
    buffer_clear(&pieces->rows); // A record is not aligned for doubles.
    if (rows.wkb.bytes)
        buffer_add(&pieces->rows, rows.wkb.bytes, rows.wkb.size);
    *wkb = geometry.wkb;
    *provenance = (Provenance){(const double *)pieces->rows.at, pieces->rows.size / ROW_SIZE};
    return true;
}

Replacements replacements_new(Job *job, int64_t feature_count, OGRwkbGeometryType type)
{
    return (Replacements){pieces_new(job), CPLCalloc((size_t)feature_count + 1, sizeof(int64_t)), type, true};
}

void replacements_free(Replacements *replacements)
{
    pieces_free(&replacements->pieces);
    CPLFree(replacements->piece_of);
}

int replacements_keep(void *user, const unsigned char *wkb, size_t size, const int64_t *parents, size_t count)
{
    (void)count;
    Replacements *replacements = user;
    replacements->all_fit &= conform_is_whole(wkb_type((Wkb){wkb, size}), replacements->type);
    replacements->piece_of[*parents] = records_count(replacements->pieces.geometries) + 1;
    return !pieces_add(&replacements->pieces, (Wkb){wkb, size});
}

bool replacements_have(const Replacements *replacements, int64_t feature)
{
    return replacements->piece_of[feature] > 0;
}

bool replacements_get(Replacements *replacements, int64_t feature, Wkb *wkb, Provenance *provenance)
{
    return pieces_get(&replacements->pieces, replacements->piece_of[feature] - 1, wkb, provenance);
}
