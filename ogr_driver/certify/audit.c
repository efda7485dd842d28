#include "certify/audit.h"

#include "certify/short_arcs.h"
#include "certify/vertices.h"
#include "io/bridge.h"
#include "io/geometry.h"
#include "io/srs.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>

/// Formats that write decimals keep a number to about this share of it.
#define ROUNDING_OF_VALUES 1e-12

typedef struct {
    Audit audit;
    HeldLayer *layer;
    OGRFeatureH feature; ///< Has the values that were written.
    char **names;        ///< Of the fields in the file. One that has been found changed is emptied.
    int *map;            ///< For each field, its index in the file's layer, or -1.
    Buffer bytes, written, read;
    int64_t with_geometry, without; ///< How features that had geometry read back.
} Auditor;

void audit_free(Audit *audit)
{
    CSLDestroy(audit->losses);
    buffer_free(&audit->arcs);
    *audit = (Audit){0};
}

static void add_loss(Audit *audit, const char *loss)
{
    if (CSLFindString((CSLConstList)audit->losses, loss) < 0)
        audit->losses = CSLAddString(audit->losses, loss);
}

// Values -----------------------------------------------------------------------------------------

/// Whether field `i` of `a` has the value that the text of field `j` of `b` stands for there.
static bool reads_as(OGRFeatureH a, int i, OGRFeatureH b, int j)
{
    OGRFeatureH converted = OGR_F_Create(OGR_F_GetDefnRef(a));
    OGR_F_SetFieldString(converted, i, OGR_F_GetFieldAsString(b, j));
    bool is_same = strcmp(OGR_F_GetFieldAsString(converted, i), OGR_F_GetFieldAsString(a, i)) == 0;
    OGR_F_Destroy(converted);
    return is_same;
}

static bool is_blank(OGRFeatureH feature, int field)
{
    return field < 0 || !OGR_F_IsFieldSetAndNotNull(feature, field) ||
           (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, field)) == OFTString &&
            !*OGR_F_GetFieldAsString(feature, field));
}

static bool is_same_value(OGRFeatureH written, int i, OGRFeatureH read, int j)
{
    if (is_blank(written, i) || is_blank(read, j))
        return is_blank(written, i) == is_blank(read, j);
    OGRFieldDefnH field = OGR_F_GetFieldDefnRef(written, i);
    OGRFieldType type = OGR_Fld_GetType(field), read_type = OGR_Fld_GetType(OGR_F_GetFieldDefnRef(read, j));
    if (type == OFTInteger || type == OFTInteger64)
        return OGR_F_GetFieldAsInteger64(written, i) == OGR_F_GetFieldAsInteger64(read, j) ||
               reads_as(written, i, read, j);
    if (type == OFTReal) {
        double a = OGR_F_GetFieldAsDouble(written, i), b = OGR_F_GetFieldAsDouble(read, j);
        bool is_single = OGR_Fld_GetSubType(field) == OFSTFloat32;
        return a == b || (isnan(a) && isnan(b)) || (is_single && (float)a == (float)b) ||
               fabs(a - b) <= ROUNDING_OF_VALUES * fabs(a);
    }
    return strcmp(OGR_F_GetFieldAsString(written, i), OGR_F_GetFieldAsString(read, j)) == 0 ||
           OGR_Fld_GetSubType(field) == OFSTJSON ||
           (type == OFTString ? read_type != OFTString && reads_as(read, j, written, i)
                              : reads_as(written, i, read, j));
}

static void quote(Buffer *text, OGRFeatureH feature, int field)
{
    if (is_blank(feature, field))
        buffer_print(text, "null");
    else
        buffer_print(text, "'%.60s'", OGR_F_GetFieldAsString(feature, field));
}

static void compare_values(Auditor *self, OGRFeatureH read)
{
    OGRFeatureH written = self->feature;
    for (int i = 0; self->names[i]; i++) {
        if (!*self->names[i] || is_same_value(written, i, read, self->map[i]))
            continue;
        Buffer loss = {0};
        buffer_print(&loss, "changes values of the field %s: ", self->names[i]);
        quote(&loss, written, i);
        buffer_print(&loss, " reads back as ");
        quote(&loss, read, self->map[i]);
        add_loss(&self->audit, loss.at);
        buffer_free(&loss);
        *self->names[i] = '\0';
    }
}

// Geometry ---------------------------------------------------------------------------------------

static void compare_geometry(Auditor *self, Wkb written, OGRGeometryH geometry)
{
    Audit *audit = &self->audit;
    Wkb read = geometry_to_wkb(geometry, &self->bytes);
    if (written.bytes && read.size == written.size && memcmp(read.bytes, written.bytes, read.size) == 0) {
        self->with_geometry++;
        return;
    }
    vertices_of(written, &self->written);
    vertices_of(read, &self->read);
    if (self->written.size == 0)
        return;
    if (self->read.size == 0) {
        self->without++;
        return;
    }
    self->with_geometry++;
    for (int of_m = 0; of_m <= 1; of_m++)
        if (!vertices_have_same_range(&self->written, &self->read, of_m))
            add_loss(audit, (of_m ? OGR_GT_HasM : OGR_GT_HasZ)(wkb_type(read))
                                ? (of_m ? "changes M values" : "changes Z values")
                            : of_m ? "cannot hold M values: leaving them out"
                                   : "cannot hold Z values: leaving them out");
    int dimension = geometry_type_dimension(wkb_type(written)),
        read_dimension = geometry_type_dimension(wkb_type(read));
    if (dimension >= 0 && read_dimension >= 0 && dimension != read_dimension)
        audit->doubt = "features read back as another kind of geometry";
    audit->shift = fmax(audit->shift, vertices_distance(&self->written, &self->read));
    vesica_context *context = self->layer->job->context;
    if (wkb_is_valid(context, read) || !wkb_is_valid(context, written))
        return;
    audit->spoiled++;
    vertices_of(written, &self->written);
    short_arcs_choose(&audit->arcs, &self->written);
}

/// Formats spell coordinate systems in their own ways, so what counts is whether the layer stays in its
/// place.
static bool means_the_same(HeldLayer *layer, OGRSpatialReferenceH read)
{
    if (!srs_is_known(read) || srs_agree(layer->plan.srs, read))
        return srs_is_known(read);
    const double near = OSRIsGeographic(read) ? 1e-8 : 1e-3;
    double x = (layer->box[0] + layer->box[2]) / 2, y = (layer->box[1] + layer->box[3]) / 2, new_x = x,
           new_y = y;
    OGRCoordinateTransformationH way = OCTNewCoordinateTransformation(layer->plan.srs, read);
    bool stays = way && OCTTransform(way, 1, &new_x, &new_y, NULL) && hypot(new_x - x, new_y - y) <= near;
    OCTDestroyCoordinateTransformation(way);
    return stays;
}

// Layers -----------------------------------------------------------------------------------------

/// Also lifts a limit of GDAL's, and spares it from guessing whether a sheet has a header.
static void read_quietly(bool begins)
{
    CPLSetThreadLocalConfigOption("OGR_GEOJSON_MAX_OBJ_SIZE", begins ? "0" : NULL);
    CPLSetThreadLocalConfigOption("OGR_XLSX_HEADERS", begins ? "FORCE" : NULL);
    CPLSetThreadLocalConfigOption("OGR_ODS_HEADERS", begins ? "FORCE" : NULL);
    if (begins)
        CPLPushErrorHandler(CPLQuietErrorHandler);
    else
        CPLPopErrorHandler();
}

GDALDatasetH audit_open(const char *path)
{
    static const char *const OPEN_OPTIONS[] = {"@WRITE_GFS=NO", "@MAX_LINE_SIZE=-1", "@HEADERS=YES", NULL};
    bool is_csv = EQUAL(CPLGetExtension(path), "csv");
    read_quietly(true);
    GDALDatasetH dataset = GDALOpenEx(
        path, GDAL_OF_VECTOR, NULL, is_csv ? OPEN_OPTIONS : (const char *const[]){*OPEN_OPTIONS, NULL}, NULL);
    read_quietly(false);
    return dataset;
}

/// Some formats name their layers themselves.
static OGRLayerH find_layer(GDALDatasetH dataset, const char *name)
{
    OGRLayerH layer = dataset ? GDALDatasetGetLayerByName(dataset, name) : NULL;
    for (int i = 0; dataset && !layer && i < GDALDatasetGetLayerCount(dataset); i++)
        if (GDALDatasetGetLayerCount(dataset) == 1 ||
            OGR_L_GetFeatureCount(GDALDatasetGetLayer(dataset, i), TRUE) > 0)
            layer = GDALDatasetGetLayer(dataset, i);
    return layer;
}

static void compare_features(Auditor *self, OGRLayerH layer, bool is_appended)
{
    int64_t count = records_count(self->layer->records), index = 0;
    if (is_appended && OGR_L_GetFeatureCount(layer, TRUE) > count)
        index = count - OGR_L_GetFeatureCount(layer, TRUE);
    OGR_L_ResetReading(layer);
    for (OGRFeatureH read; (read = OGR_L_GetNextFeature(layer)); OGR_F_Destroy(read), index++) {
        Record written;
        if (index < 0 || index >= count || !held_layer_fetch(self->layer, index, &written))
            continue;
        record_copy_fields(&written, self->feature, NULL);
        compare_values(self, read);
        compare_geometry(self, written.wkb,
                         OGR_F_GetGeomFieldCount(read) > 0 ? bridge_geometry(read, 0) : NULL);
    }
    if (index != count) {
        audit_free(&self->audit);
        self->audit.doubt = "another number of features reads back";
    } else if (self->with_geometry > 0) {
        self->audit.spoiled += self->without;
    }
    if (self->with_geometry == 0 && self->without > 0)
        add_loss(&self->audit, "holds no geometry: writing only the fields");
}

Audit audit_layer(GDALDatasetH dataset, HeldLayer *held, char **names, bool is_appended)
{
    if (records_count(held->records) == 0)
        return (Audit){0};
    read_quietly(true);
    Auditor self = {.layer = held,
                    .feature = OGR_F_Create(held->plan.fields),
                    .names = names + 1,
                    .map = CPLCalloc((size_t)CSLCount((CSLConstList)names), sizeof(int))};
    OGRLayerH layer = find_layer(dataset, names[0]);
    for (int i = 0; layer && self.names[i]; i++)
        self.map[i] = OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer), self.names[i]);
    if (layer)
        compare_features(&self, layer, is_appended);
    else
        self.audit.doubt = "GDAL cannot read it back";
    if (self.with_geometry > 0) {
        OGRSpatialReferenceH srs = OGR_L_GetSpatialRef(layer);
        self.audit.loses_srs = held->plan.srs && !is_appended && !means_the_same(held, srs);
        if (!held->plan.srs && !is_appended && srs_is_known(srs) && OSRIsGeographic(srs))
            add_loss(&self.audit, "takes a layer without a coordinate system for longitude and latitude: "
                                  "name its system with --input-crs");
    }
    read_quietly(false);
    OGR_F_Destroy(self.feature);
    CPLFree(self.map);
    buffer_free(&self.bytes);
    buffer_free(&self.written);
    buffer_free(&self.read);
    return self.audit;
}
