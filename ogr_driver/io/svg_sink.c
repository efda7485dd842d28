// Writes a job's layers as SVG for a cutter.
#include "io/svg.h"

#include "io/staging.h"

#include <cpl_conv.h>

typedef struct {
    Sink sink;
    Job *job;
    vesica_context *context; ///< Features come from within the calls of the job's own.
    Staging *staging;
    double chosen_unit;
    vesica_svg *svg; ///< Made with the first layer, whose coordinate system may give the unit.
    Buffer provenance;
} SvgSink;

static bool succeeds(SvgSink *self, vesica_status status)
{
    return status == VESICA_OK ||
           job_fail(self->job, "cannot write %s: %s", job_text(self->job, OPTION_OUTPUT, ""),
                    vesica_context_error(self->context));
}

/// The user's unit is that of coordinates which have none.
static bool begin_file(SvgSink *self, OGRSpatialReferenceH srs)
{
    Job *job = self->job;
    double given = srs && !OSRIsGeographic(srs) ? OSRGetLinearUnits(srs, NULL) : job->drawings->unit;
    if (srs)
        job_warn(job, "SVG cannot hold the coordinate system, so it is left out");
    bool is_begun = succeeds(self, vesica_svg_new(self->context, given > 0 ? given : self->chosen_unit,
                                                  job_has(job, OPTION_OUTLINES), &self->svg));
    for (int side = 0; is_begun && side < 2; side++)
        is_begun =
            succeeds(self, vesica_svg_set_origin(self->context, self->svg, side, job->drawings->sides[side]));
    return is_begun;
}

static bool add_layer(Sink *sink, const LayerPlan *plan)
{
    SvgSink *self = (SvgSink *)sink;
    return (self->svg || begin_file(self, plan->srs)) &&
           succeeds(self, vesica_svg_set_layer(self->context, self->svg, plan->name,
                                               job_has(self->job, OPTION_OUTPUT_LAYER)));
}

static bool write_feature(Sink *sink, const Record *record)
{
    SvgSink *self = (SvgSink *)sink;
    OGRFeatureH feature = OGR_F_Create(record->fields);
    record_copy_fields(record, feature, NULL);
    bool is_well = true;
    for (int i = 0; is_well && i < OGR_F_GetFieldCount(feature); i++) {
        OGRFieldDefnH field = OGR_F_GetFieldDefnRef(feature, i);
        if (OGR_F_IsFieldSetAndNotNull(feature, i))
            is_well = succeeds(self, vesica_svg_add_value(self->context, self->svg, OGR_Fld_GetNameRef(field),
                                                          drawings_value_type(field),
                                                          OGR_F_GetFieldAsString(feature, i),
                                                          OGR_F_GetFieldAsDouble(feature, i)));
    }
    OGR_F_Destroy(feature);
    const double *rows = drawings_renumber(self->job->drawings, sink->provenance, &self->provenance);
    return is_well && succeeds(self, vesica_svg_add(self->context, self->svg, record->wkb.bytes,
                                                    record->wkb.size, rows, sink->provenance.count));
}

static bool commit(Sink *sink)
{
    SvgSink *self = (SvgSink *)sink;
    unsigned char *bytes;
    size_t size;
    if (!(self->svg || begin_file(self, NULL)) ||
        !succeeds(self, vesica_svg_write(self->context, self->svg, &bytes, &size)))
        return false;
    for (int i = 0; vesica_svg_warning(self->svg, i); i++)
        job_warn(self->job, "%s", vesica_svg_warning(self->svg, i));
    self->job->summary.error_bound += vesica_context_error_bound(self->context);
    self->job->summary.arcs = vesica_svg_count_arcs(self->svg);
    bool is_written = staging_write(self->staging, bytes, size);
    vesica_free(bytes);
    return is_written && staging_publish(self->staging, NULL);
}

static void free_sink(Sink *sink)
{
    SvgSink *self = (SvgSink *)sink;
    staging_free(self->staging);
    vesica_svg_free(self->svg);
    vesica_context_free(self->context);
    buffer_free(&self->provenance);
    CPLFree(self);
}

static bool takes_options(Job *job, const char *path)
{
    static const OptionId BARRED[] = {OPTION_UPDATE, OPTION_APPEND, OPTION_OVERWRITE_LAYER,
                                      OPTION_CREATION_OPTION, OPTION_LAYER_CREATION_OPTION};
    for (size_t i = 0; i < COUNT_OF(BARRED); i++)
        if (job_has(job, BARRED[i]))
            return job_misuse(job, "%s does not apply to SVG, which is written whole and in one way",
                              job_spelling(job, BARRED[i]));
    return strcmp(path, job_text(job, OPTION_PICTURE, "")) != 0 ||
           job_misuse(job, "%s is both the output and the picture: give one another name", path);
}

bool svg_is_output(const Job *job)
{
    return EQUAL(job_text(job, OPTION_FORMAT, CPLGetExtension(job_text(job, OPTION_OUTPUT, ""))), "SVG");
}

Sink *svg_sink_open(Job *job)
{
    const char *path = job_text(job, OPTION_OUTPUT, "");
    double unit = dxf_chosen_unit(job);
    Staging *staging = unit >= 0 && takes_options(job, path) && staging_may_replace(job, path)
                           ? staging_new(job, path)
                           : NULL;
    if (!staging)
        return NULL;
    SvgSink *self = CPLMalloc(sizeof *self);
    *self = (SvgSink){
        .sink = {"SVG", .holds_curves = true, .holds_many_layers = true, .needs_geometry = true,
                 .restores_curves = true, .add_layer = add_layer, .write = write_feature, .commit = commit,
                 .free = free_sink},
        .job = job,
        .context = vesica_context_new(),
        .staging = staging,
        .chosen_unit = unit,
    };
    return &self->sink;
}
