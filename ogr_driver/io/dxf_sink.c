// Writes a job's layers as a drawing.
#include "io/dxf.h"

#include "io/staging.h"

#include <cpl_conv.h>
#include <cpl_string.h>

typedef struct {
    Sink sink;
    Job *job;
    vesica_context *context; ///< Features come from within the calls of the job's own.
    Staging *staging;
    double chosen_unit;
    vesica_dxf *dxf; ///< Made with the first layer, whose coordinate system may give the unit.
    Buffer provenance;
} DxfSink;

static bool succeeds(DxfSink *self, vesica_status status)
{
    return status == VESICA_OK ||
           job_fail(self->job, "cannot write %s: %s", job_text(self->job, OPTION_OUTPUT, ""),
                    vesica_context_error(self->context));
}

static const char *chosen_version(const Job *job)
{
    return CSLFetchNameValueDef((CSLConstList)job_list(job, OPTION_CREATION_OPTION), "VERSION", "R2010");
}

static bool add_other(DxfSink *self)
{
    Job *job = self->job;
    const vesica_drawing *input = job->drawings->sides[SIDE_INPUT];
    if (!job_has(job, OPTION_KEEP_OTHER))
        return true;
    if (!input || source_format_of(job, job_text(job, OPTION_INPUT, "")) != &DXF_SOURCE)
        return job_misuse(job, "%s needs an input that is DXF", job_spelling(job, OPTION_KEEP_OTHER));
    return succeeds(self, vesica_dxf_add_other(self->context, self->dxf, input));
}

/// The user's unit converts the output only if it has not converted an input.
static bool begin_file(DxfSink *self, OGRSpatialReferenceH srs)
{
    const Drawings *drawings = self->job->drawings;
    double given = srs && !OSRIsGeographic(srs) ? OSRGetLinearUnits(srs, NULL) : 0;
    bool converts = self->chosen_unit > 0 && !drawings->sides[SIDE_INPUT] && !drawings->sides[SIDE_METHOD];
    double unit = converts ? self->chosen_unit : given > 0 ? given : drawings->unit;
    bool is_begun = succeeds(self, vesica_dxf_new(self->context, unit, converts ? given : 0, &self->dxf));
    for (int side = 0; is_begun && side < 2; side++)
        is_begun =
            succeeds(self, vesica_dxf_set_origin(self->context, self->dxf, side, drawings->sides[side]));
    return is_begun &&
           succeeds(self, vesica_dxf_set_version(self->context, self->dxf, chosen_version(self->job))) &&
           succeeds(self,
                    vesica_dxf_set_outlines(self->context, self->dxf, job_has(self->job, OPTION_OUTLINES))) &&
           add_other(self);
}

static bool add_layer(Sink *sink, const LayerPlan *plan)
{
    DxfSink *self = (DxfSink *)sink;
    return (self->dxf || begin_file(self, plan->srs)) &&
           succeeds(self, vesica_dxf_set_layer(self->context, self->dxf, plan->name,
                                               job_has(self->job, OPTION_OUTPUT_LAYER)));
}

vesica_value_type drawings_value_type(OGRFieldDefnH field)
{
    OGRFieldType own = OGR_Fld_GetType(field);
    return own == OFTInteger || own == OFTInteger64 ? VESICA_VALUE_INTEGER
           : own == OFTReal                         ? VESICA_VALUE_REAL
                                                    : VESICA_VALUE_TEXT;
}

static bool add_value(DxfSink *self, OGRFeatureH feature, int index)
{
    OGRFieldDefnH field = OGR_F_GetFieldDefnRef(feature, index);
    vesica_value_type type = drawings_value_type(field);
    return !OGR_F_IsFieldSetAndNotNull(feature, index) ||
           succeeds(self, vesica_dxf_add_value(self->context, self->dxf, OGR_Fld_GetNameRef(field), type,
                                               OGR_F_GetFieldAsString(feature, index),
                                               OGR_F_GetFieldAsDouble(feature, index)));
}

const double *drawings_renumber(const Drawings *drawings, Provenance given, Buffer *buffer)
{
    buffer_clear(buffer);
    double *rows = buffer_extend(buffer, given.count * VESICA_PROVENANCE_COLUMNS * sizeof *rows);
    for (size_t i = 0; i < given.count * VESICA_PROVENANCE_COLUMNS; i += VESICA_PROVENANCE_COLUMNS) {
        double *row = memcpy(rows + i, given.rows + i, VESICA_PROVENANCE_COLUMNS * sizeof *row);
        const int64_t *features = (const int64_t *)drawings->features[(int)row[VESICA_PROVENANCE_LAYER]].at;
        if (features)
            row[VESICA_PROVENANCE_FEATURE] = (double)features[(size_t)row[VESICA_PROVENANCE_FEATURE]];
    }
    return rows;
}

static bool write_feature(Sink *sink, const Record *record)
{
    DxfSink *self = (DxfSink *)sink;
    OGRFeatureH feature = OGR_F_Create(record->fields);
    record_copy_fields(record, feature, NULL);
    bool is_well = true;
    for (int i = 0; is_well && i < OGR_F_GetFieldCount(feature); i++)
        is_well = add_value(self, feature, i);
    OGR_F_Destroy(feature);
    return is_well &&
           succeeds(self, vesica_dxf_add(
                              self->context, self->dxf, record->wkb.bytes, record->wkb.size,
                              drawings_renumber(self->job->drawings, sink->provenance, &self->provenance),
                              sink->provenance.count));
}

static bool commit(Sink *sink)
{
    DxfSink *self = (DxfSink *)sink;
    unsigned char *bytes;
    size_t size;
    if (!(self->dxf || begin_file(self, NULL)) ||
        !succeeds(self, vesica_dxf_write(self->context, self->dxf, &bytes, &size)))
        return false;
    for (int i = 0; vesica_dxf_warning(self->dxf, i); i++)
        job_warn(self->job, "%s", vesica_dxf_warning(self->dxf, i));
    self->job->summary.error_bound += vesica_context_error_bound(self->context);
    self->job->summary.arcs = vesica_dxf_count_arcs(self->dxf);
    bool is_written = staging_write(self->staging, bytes, size);
    vesica_free(bytes);
    return is_written && staging_publish(self->staging, NULL);
}

static void free_sink(Sink *sink)
{
    DxfSink *self = (DxfSink *)sink;
    staging_free(self->staging);
    vesica_dxf_free(self->dxf);
    vesica_context_free(self->context);
    buffer_free(&self->provenance);
    CPLFree(self);
}

static bool takes_options(Job *job)
{
    static const OptionId BARRED[] = {OPTION_UPDATE, OPTION_APPEND, OPTION_OVERWRITE_LAYER,
                                      OPTION_LAYER_CREATION_OPTION};
    for (size_t i = 0; i < COUNT_OF(BARRED); i++)
        if (job_has(job, BARRED[i]))
            return job_misuse(job, "%s does not apply to DXF, which is written whole",
                              job_spelling(job, BARRED[i]));
    for (char **pair = job_list(job, OPTION_CREATION_OPTION); pair && *pair; pair++)
        if (!EQUAL(*pair, "VERSION=R12") && !EQUAL(*pair, "VERSION=R2010"))
            return job_misuse(job, "%s %s does not apply to DXF, which takes VERSION=R12 or VERSION=R2010",
                              job_spelling(job, OPTION_CREATION_OPTION), *pair);
    if (job_has(job, OPTION_KEEP_OTHER) && job_has(job, OPTION_OUTPUT_CRS))
        return job_misuse(job, "%s cannot reproject text and dimensions: leave out %s",
                          job_spelling(job, OPTION_KEEP_OTHER), job_spelling(job, OPTION_OUTPUT_CRS));
    return true;
}

bool dxf_is_output(const Job *job)
{
    return EQUAL(job_text(job, OPTION_FORMAT, CPLGetExtension(job_text(job, OPTION_OUTPUT, ""))), "DXF");
}

Sink *dxf_sink_open(Job *job)
{
    const char *path = job_text(job, OPTION_OUTPUT, "");
    double unit = dxf_chosen_unit(job);
    Staging *staging =
        unit >= 0 && takes_options(job) && staging_may_replace(job, path) ? staging_new(job, path) : NULL;
    if (!staging)
        return NULL;
    DxfSink *self = CPLMalloc(sizeof *self);
    *self = (DxfSink){
        .sink = {"DXF", .holds_curves = true, .holds_many_layers = true, .needs_geometry = true,
                 .restores_curves = true, .add_layer = add_layer, .write = write_feature, .commit = commit,
                 .free = free_sink},
        .job = job,
        .context = vesica_context_new(),
        .staging = staging,
        .chosen_unit = unit,
    };
    return &self->sink;
}
