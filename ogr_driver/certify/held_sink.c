#include "certify/held_sink.h"

#include "certify/audit.h"
#include "io/gdal_sink.h"
#include "io/reprojection.h"
#include "io/srs.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>

/// The last time that a layer is given more room, its arcs are flattened.
enum { MOST_WIDENINGS = 3, MOST_CUTS = 10 };

/// Rounding cannot make edges cross that lie this many times as far apart as it moves a vertex.
enum { ROOM_PER_SHIFT = 4 };

/// A format that moves vertices by more than this share of a layer's size does more than round them.
#define MOST_ROUNDING 0.02

typedef struct {
    HeldLayer *whole;    ///< In the coordinate system of the file.
    HeldLayer *settled;  ///< What is written instead, or NULL.
    double room;         ///< How far its vertices may move without harm.
    Settling settling;   ///< What was done last, or is due if the layer changes.
    int widenings, cuts; ///< How often it was given more room, and shorter arcs.
    bool is_reprojected;
    char **names;
    Audit audit;
} Entry;

typedef struct {
    Sink sink;
    Job *job;
    Sink *inner;
    Entry *entries;
    int count;
} HeldSink;

static HeldLayer *current(const Entry *entry)
{
    return entry->settled ? entry->settled : entry->whole;
}

static double size_of(const Entry *entry)
{
    const double *box = entry->whole->box;
    return hypot(box[2] - box[0], box[3] - box[1]);
}

static bool add_layer(Sink *sink, const LayerPlan *plan)
{
    HeldSink *self = (HeldSink *)sink;
    self->entries = CPLRealloc(self->entries, ((size_t)self->count + 1) * sizeof *self->entries);
    self->entries[self->count++] = (Entry){.whole = held_layer_new(self->job, plan)};
    return true;
}

static bool write_feature(Sink *sink, const Record *record)
{
    HeldSink *self = (HeldSink *)sink;
    return held_layer_add(self->entries[self->count - 1].whole, record);
}

// Fitting ----------------------------------------------------------------------------------------

static const char *layer_option(const HeldSink *self, const char *key)
{
    return CSLFetchNameValue((CSLConstList)job_list(self->job, OPTION_LAYER_CREATION_OPTION), key);
}

static bool settle(Entry *entry, HeldLayer *from, Settling settling)
{
    HeldLayer *settled = from ? held_layer_settled(from, settling) : NULL;
    entry->settling = settling;
    if (!settled)
        return false;
    settled->survey.lattice = CSLDuplicate((CSLConstList)entry->whole->survey.lattice);
    held_layer_free(entry->settled);
    entry->settled = settled;
    return true;
}

static bool fit_srs(HeldSink *self, Entry *entry)
{
    HeldLayer *layer = entry->whole;
    const char *standard = layer_option(self, "RFC7946");
    bool needs_degrees =
        gdal_sink_destination(self->inner)->traits.needs_degrees || (standard && CPLTestBool(standard));
    const char *code = layer->plan.srs ? OSRGetAuthorityCode(layer->plan.srs, NULL) : NULL;
    if (!needs_degrees || layer->box[0] > layer->box[2] || (code && EQUAL(code, "4326")))
        return true;
    if (!layer->plan.srs)
        return (fmax(-layer->box[0], layer->box[2]) <= 180 && fmax(-layer->box[1], layer->box[3]) <= 90) ||
               job_fail(self->job,
                        "%s holds only longitude and latitude, and the layer has no coordinate system: name "
                        "it with --input-crs",
                        self->sink.format);
    HeldLayer *in_degrees = held_layer_in_degrees(layer);
    if (!in_degrees)
        return false;
    entry->whole = in_degrees;
    entry->is_reprojected = true;
    held_layer_free(layer);
    return true;
}

/// Asks for the format's finest lattice, unless the user chose one, and returns its cell or 0.
static double choose_lattice(HeldSink *self, HeldLayer *layer, double grid)
{
    const char *decimals = layer_option(self, "COORDINATE_PRECISION");
    if (decimals)
        return CPLAtof(CPLSPrintf("1e%ld", -strtol(decimals, NULL, 10)));
    char lines[VESICA_FORMAT_OPTIONS_SIZE];
    double cell = vesica_format_lattice(self->sink.format, layer->box, grid, lines);
    char **options = CSLTokenizeString2(lines, "\n", 0);
    bool is_chosen = false;
    for (char **option = options; *option; option++)
        is_chosen |= layer_option(self, CPLSPrintf("%.*s", (int)strcspn(*option, "="), *option)) != NULL;
    if (is_chosen)
        CSLDestroy(options);
    else
        layer->survey.lattice = options;
    return is_chosen ? 0 : cell;
}

static bool fit(HeldSink *self, Entry *entry)
{
    if (!fit_srs(self, entry))
        return false;
    HeldLayer *layer = entry->whole;
    double grid = layer->cells_per_unit > 0 ? 1 / layer->cells_per_unit : 0;
    double cell = choose_lattice(self, layer, grid), cells = cell > 0 ? grid / cell : 0;
    bool is_on_lattice = cell == 0 || (round(cells) >= 1 && fabs(cells - round(cells)) < 1e-6);
    // The images of edges that are closer than their error may have changed places.
    entry->settling = (Settling){cell, .tolerance = fmax(layer->error, cell > 0 ? 0 : LEAST_TOLERANCE)};
    entry->room = cell / (2 * ROOM_PER_SHIFT);
    if (!layer->has_areas || (is_on_lattice && !entry->is_reprojected))
        return true;
    return settle(entry, layer, entry->settling);
}

// Writing and reading back -----------------------------------------------------------------------

static bool write_layer(HeldSink *self, Entry *entry)
{
    HeldLayer *layer = current(entry);
    Sink *inner = self->inner;
    if (!inner->add_layer(inner, &layer->plan))
        return false;
    CSLDestroy(entry->names);
    entry->names = gdal_sink_names(inner, &layer->plan);
    for (int64_t i = 0; i < records_count(layer->records); i++) {
        Record record;
        if (!held_layer_fetch(layer, i, &record) || !inner->write(inner, &record))
            return false;
    }
    return true;
}

static bool write_and_audit(HeldSink *self)
{
    const char *written;
    for (int i = 0; i < self->count; i++)
        if (!write_layer(self, &self->entries[i]))
            return false;
    if (!gdal_sink_close(self->inner, &written))
        return false;
    if (!written || gdal_sink_destination(self->inner)->traits.is_exact)
        return true;
    GDALDatasetH dataset = audit_open(written);
    for (Entry *entry = self->entries; entry < self->entries + self->count; entry++) {
        audit_free(&entry->audit);
        entry->audit = audit_layer(dataset, current(entry), entry->names, job_has(self->job, OPTION_APPEND));
        if (!entry->audit.doubt && entry->audit.loses_srs &&
            entry->audit.shift > MOST_ROUNDING * size_of(entry)) {
            audit_free(&entry->audit);
            entry->audit.doubt = "it reads back in another coordinate system";
        }
    }
    if (dataset)
        GDALClose(dataset);
    return !job_failed(self->job);
}

static bool can_make_room(const Entry *entry)
{
    return entry->widenings < MOST_WIDENINGS && fmax(entry->audit.shift, entry->room) > 0 &&
           entry->audit.shift <= MOST_ROUNDING * size_of(entry);
}

/// Areas that were moved may be valid one by one, and yet overlap their neighbours.
static bool passes(const Entry *entry)
{
    const Audit *audit = &entry->audit;
    bool may_overlap = current(entry)->has_areas && audit->shift > entry->room;
    return audit->doubt || (audit->spoiled == 0 && !(may_overlap && can_make_room(entry)));
}

/// Merges what the format's rounding could make cross.
static bool make_room(HeldSink *self, Entry *entry)
{
    if (!can_make_room(entry))
        return job_fail(self->job,
                        "%lld feature%s would not be valid in %s, which moves vertices by up to %.3g: write "
                        "another format",
                        (long long)entry->audit.spoiled, entry->audit.spoiled == 1 ? "" : "s",
                        self->sink.format, entry->audit.shift);
    double tolerance = ROOM_PER_SHIFT * fmax(entry->audit.shift, entry->room);
    bool flattens = ++entry->widenings == MOST_WIDENINGS && entry->whole->arcs > 0;
    if (flattens)
        job_warn(self->job, "%s does not keep these arcs valid: flattening them", self->sink.format);
    entry->room = tolerance / 2;
    return settle(entry, entry->whole,
                  (Settling){.tolerance = tolerance,
                             .flattening = flattens ? fmax(tolerance, 1e-6 * size_of(entry)) : 0});
}

/// Whether features were misread, though they were not moved.
static bool needs_short_arcs(const Entry *entry)
{
    return entry->audit.arcs.size > 0 && entry->audit.shift <= entry->room && entry->cuts < MOST_CUTS;
}

static bool cut_arcs(Entry *entry)
{
    entry->cuts++;
    HeldLayer *cut = held_layer_with_short_arcs(current(entry), &entry->audit.arcs);
    bool is_settled = settle(entry, cut, entry->settling);
    held_layer_free(cut);
    return is_settled;
}

static void report(HeldSink *self)
{
    Job *job = self->job;
    double error = 0;
    job->summary.features = job->summary.arcs = 0;
    for (const Entry *entry = self->entries; entry < self->entries + self->count; entry++) {
        const HeldLayer *layer = current(entry);
        const Audit *audit = &entry->audit;
        job->summary.features += records_count(layer->records);
        job->summary.arcs += layer->arcs;
        error = fmax(error, (layer->error + audit->shift) * layer->unit);
        if (audit->doubt)
            job_warn(job, "the %s file is not certified, and the error bound does not cover it: %s",
                     self->sink.format, audit->doubt);
        if (audit->loses_srs)
            gdal_sink_warn_of_lost_srs(self->inner, layer->plan.srs);
        for (char **loss = audit->losses; loss && *loss; loss++)
            job_warn(job, "%s %s", self->sink.format, *loss);
    }
    job->summary.error_bound += error;
}

static bool commit(Sink *sink)
{
    HeldSink *self = (HeldSink *)sink;
    vesica_context_set_progress(self->job->context, NULL, NULL);
    for (int i = 0; i < self->count; i++)
        if (!fit(self, &self->entries[i]))
            return false;
    for (;;) {
        if (!write_and_audit(self))
            return false;
        bool all_pass = true;
        for (Entry *entry = self->entries; entry < self->entries + self->count; entry++) {
            if (passes(entry))
                continue;
            all_pass = false;
            if (!(needs_short_arcs(entry) ? cut_arcs(entry) : make_room(self, entry)))
                return false;
        }
        if (all_pass)
            break;
        destination_start_over(gdal_sink_destination(self->inner));
    }
    report(self);
    return self->inner->commit(self->inner);
}

static void free_sink(Sink *sink)
{
    HeldSink *self = (HeldSink *)sink;
    self->inner->free(self->inner);
    for (Entry *entry = self->entries; entry < self->entries + self->count; entry++) {
        held_layer_free(entry->whole);
        held_layer_free(entry->settled);
        CSLDestroy(entry->names);
        audit_free(&entry->audit);
    }
    CPLFree(self->entries);
    CPLFree(self);
}

Sink *held_sink_open(Job *job, Sink *inner)
{
    HeldSink *self = CPLMalloc(sizeof *self);
    *self = (HeldSink){*inner, job, .inner = inner};
    self->sink.add_layer = add_layer;
    self->sink.write = write_feature;
    self->sink.end_layer = NULL;
    self->sink.commit = commit;
    self->sink.free = free_sink;
    return &self->sink;
}
