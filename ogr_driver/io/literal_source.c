// A box or a geometry from the job's options, as a layer of one feature.
#include "io/errors.h"
#include "io/geometry.h"
#include "io/source.h"
#include "io/srs.h"

#include <cpl_conv.h>

static bool read_geometry(Source *source, Buffer *wkb)
{
    Job *job = source->job;
    const char *text = job_text(job, OPTION_GEOMETRY, ""), *cause;
    if (text[strspn(text, " \t\r\n")] == '{') {
        errors_reset();
        OGRGeometryH geometry = OGR_G_CreateGeometryFromJson(text);
        cause = geometry ? NULL : errors_first("it is no GeoJSON geometry");
        geometry_to_wkb(geometry, wkb);
        OGR_G_DestroyGeometry(geometry);
    } else {
        cause = geometry_from_text(job->context, text, wkb);
        source->srs = geometry_srid(text) > 0 ? srs_from_epsg(geometry_srid(text)) : NULL;
    }
    return !cause || job_misuse(job, "%s: %s", job_spelling(job, OPTION_GEOMETRY), cause);
}

static bool open_literal(Source *source)
{
    Job *job = source->job;
    bool is_box = !job_has(job, OPTION_GEOMETRY);
    source->path = job_spelling(job, is_box ? OPTION_BBOX : OPTION_GEOMETRY);
    source->name = CPLStrdup(source->path);
    source->state = CPLCalloc(1, sizeof(Buffer));
    return is_box ? geometry_of_box(job_numbers(job, OPTION_BBOX), source->state).size > 0
                  : read_geometry(source, source->state);
}

static bool load_literal(Source *source)
{
    OGRFeatureH feature = OGR_F_Create(source->fields);
    OGR_F_SetFID(feature, 1);
    bool added = source_add(source, feature, wkb_in(source->state));
    OGR_F_Destroy(feature);
    return added;
}

static void close_literal(Source *source)
{
    buffer_free(source->state);
    CPLFree(source->state);
}

const SourceFormat LITERAL_SOURCE = {.open = open_literal, .load = load_literal, .close = close_literal};
