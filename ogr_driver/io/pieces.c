#include "io/pieces.h"

enum { ROW_SIZE = VESICA_PROVENANCE_COLUMNS * sizeof(double) };

Pieces pieces_new(Job *job)
{
    OGRFeatureDefnH none = OGR_FD_Create("");
    size_t limit = job_buffer_limit(job);
    return (Pieces){job, OGR_F_Create(none), records_new(none, limit), records_new(none, limit), {0}};
}

void pieces_free(Pieces *pieces)
{
    records_free(pieces->geometries);
    records_free(pieces->provenance);
    OGR_F_Destroy(pieces->no_fields);
    buffer_free(&pieces->rows);
}

bool pieces_add(Pieces *pieces, Wkb wkb)
{
    size_t count;
    const void *rows = vesica_context_provenance(pieces->job->context, &count);
    return (records_add(pieces->geometries, pieces->no_fields, wkb) &&
            records_add(pieces->provenance, pieces->no_fields,
                        (Wkb){count > 0 ? rows : NULL, count * ROW_SIZE})) ||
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
