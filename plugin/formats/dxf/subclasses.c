// Subclasses, from Autodesk's DXF Reference.
#include "formats/dxf/subclasses.h"

static const short ENTITY_CODES[] = {6, 8, 48, 60, 62, 67, 370, 420, 430, 440, 0};
static const short NO_CODES[] = {0}, ARC_CODES[] = {50, 51, 0}, TEXT_CODES[] = {73, 0};
static const short ATTRIBUTE_CODES[] = {2, 3, 70, 73, 74, 0};
static const short DIMENSION_CODES[] = {13, 14, 15, 16, 23, 24, 25, 26, 33, 34, 35, 36, 40, 50, 52, 0};

static Subclasses single(const char *name)
{
    return (Subclasses){name, NULL, NULL, NO_CODES};
}

static Subclasses of_dimension(int flags)
{
    static const char *const KINDS[] = {"AcDbAlignedDimension",      "AcDbAlignedDimension",
                                        "AcDb2LineAngularDimension", "AcDbDiametricDimension",
                                        "AcDbRadialDimension",       "AcDb3PointAngularDimension",
                                        "AcDbOrdinateDimension",     "AcDbAlignedDimension"};
    return (Subclasses){"AcDbDimension", KINDS[flags & 7], flags & 7 ? NULL : "AcDbRotatedDimension",
                        DIMENSION_CODES};
}

static Subclasses of_polyline(int flags)
{
    enum { IS_3D = 8, IS_GRID = 16, HAS_FACES = 64 };
    return single(flags & IS_3D       ? "AcDb3dPolyline"
                  : flags & IS_GRID   ? "AcDbPolygonMesh"
                  : flags & HAS_FACES ? "AcDbPolyFaceMesh"
                                      : "AcDb2dPolyline");
}

static Subclasses of_vertex(int flags)
{
    enum { IS_3D = 32, IN_MESH = 64, OF_FACES = 128 };
    static const short CODES[] = {10, 20, 30, 40, 41, 42, 50, 70, 71, 72, 73, 74, 0};
    if (flags & OF_FACES && !(flags & IN_MESH))
        return single("AcDbFaceRecord");
    const char *kind = flags & OF_FACES  ? "AcDbPolyFaceMeshVertex"
                       : flags & IN_MESH ? "AcDbPolygonMeshVertex"
                       : flags & IS_3D   ? "AcDb3dPolylineVertex"
                                         : "AcDb2dVertex";
    return (Subclasses){"AcDbVertex", kind, NULL, CODES};
}

/// Entities that came after R12, and are of no use without markers of their own.
static bool is_later_kind(Entry entity)
{
    static const char *const TYPES[] = {"ARC_DIMENSION", "LARGE_RADIAL_DIMENSION",
                                        "MULTILEADER",   "MLEADER",
                                        "MLINE",         "MESH",
                                        "HELIX",         "IMAGE",
                                        "WIPEOUT",       "PDFUNDERLAY",
                                        "DWFUNDERLAY",   "DGNUNDERLAY",
                                        "VIEWPORT",      "ACAD_TABLE"};
    for (size_t i = 0; i < COUNT_OF(TYPES); i++)
        if (entry_is(entity, TYPES[i]))
            return true;
    // From release 2013 on, a solid's data is binary and lies elsewhere.
    return (entry_is(entity, "3DSOLID") || entry_is(entity, "REGION") || entry_is(entity, "BODY")) &&
           entry_find(entity, 1);
}

Subclasses subclasses_of(Entry entity)
{
    static const struct {
        const char *type, *first, *second;
        const short *codes;
    } KINDS[] = {
        {"TEXT", "AcDbText", "AcDbText", TEXT_CODES},
        {"ATTRIB", "AcDbText", "AcDbAttribute", ATTRIBUTE_CODES},
        {"ATTDEF", "AcDbText", "AcDbAttributeDefinition", ATTRIBUTE_CODES},
        {"ARC", "AcDbCircle", "AcDbArc", ARC_CODES},
        {"MTEXT", "AcDbMText", NULL, NO_CODES},
        {"INSERT", "AcDbBlockReference", NULL, NO_CODES},
        {"SOLID", "AcDbTrace", NULL, NO_CODES},
        {"TRACE", "AcDbTrace", NULL, NO_CODES},
        {"3DFACE", "AcDbFace", NULL, NO_CODES},
        {"LEADER", "AcDbLeader", NULL, NO_CODES},
        {"TOLERANCE", "AcDbFcf", NULL, NO_CODES},
        {"RAY", "AcDbRay", NULL, NO_CODES},
        {"XLINE", "AcDbXline", NULL, NO_CODES},
        {"POINT", "AcDbPoint", NULL, NO_CODES},
        {"LINE", "AcDbLine", NULL, NO_CODES},
        {"CIRCLE", "AcDbCircle", NULL, NO_CODES},
        {"LWPOLYLINE", "AcDbPolyline", NULL, NO_CODES},
        {"ELLIPSE", "AcDbEllipse", NULL, NO_CODES},
        {"SPLINE", "AcDbSpline", NULL, NO_CODES},
        {"HATCH", "AcDbHatch", NULL, NO_CODES},
        {"SEQEND", "", NULL, NO_CODES},
    };
    for (size_t i = 0; i < COUNT_OF(KINDS); i++)
        if (entry_is(entity, KINDS[i].type))
            return (Subclasses){KINDS[i].first, KINDS[i].second, NULL, KINDS[i].codes};
    int flags = entry_integer(entity, 70, 0);
    return entry_is(entity, "DIMENSION")  ? of_dimension(flags)
           : entry_is(entity, "POLYLINE") ? of_polyline(flags)
           : entry_is(entity, "VERTEX")
               ? of_vertex(flags)
               : single(is_later_kind(entity) && entry_find(entity, SUBCLASS_CODE) ? "" : NULL);
}

int subclass_of_code(Subclasses subclasses, int code)
{
    return code_is_listed(ENTITY_CODES, code) ? 0 : code_is_listed(subclasses.second_codes, code) ? 2 : 1;
}
