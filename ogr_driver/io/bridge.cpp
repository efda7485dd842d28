#include "io/bridge.h"

#include <ogrsf_frmts.h>

#include <memory>

OGRwkbGeometryType bridge_layer_type(OGRLayerH layer)
{
    return OGRLayer::FromHandle(layer)->GetGeomType();
}

OGRwkbGeometryType bridge_column_type(OGRGeomFieldDefnH column)
{
    return OGRGeomFieldDefn::FromHandle(column)->GetType();
}

OGRGeometryH bridge_geometry(OGRFeatureH feature, int column)
{
    return OGRGeometry::ToHandle(OGRFeature::FromHandle(feature)->GetGeomFieldRef(column));
}

namespace
{

template <class Base> class Within final : public Base
{
  public:
    explicit Within(const double *sides) : box{sides[0], sides[1], sides[2], sides[3]}
    {
    }

    void getEnvelope(OGREnvelope *envelope) const override
    {
        envelope->MinX = box[0];
        envelope->MinY = box[1];
        envelope->MaxX = box[2];
        envelope->MaxY = box[3];
    }

    void getEnvelope(OGREnvelope3D *envelope) const override
    {
        Base::getEnvelope(envelope);
        getEnvelope(static_cast<OGREnvelope *>(envelope));
    }

  private:
    double box[4];
};

OGRGeometry *new_within(OGRwkbGeometryType type, const double *box)
{
    switch (wkbFlatten(type)) {
    case wkbCircularString:
        return new Within<OGRCircularString>(box);
    case wkbCompoundCurve:
        return new Within<OGRCompoundCurve>(box);
    case wkbCurvePolygon:
        return new Within<OGRCurvePolygon>(box);
    case wkbMultiCurve:
        return new Within<OGRMultiCurve>(box);
    case wkbMultiSurface:
        return new Within<OGRMultiSurface>(box);
    default:
        return new Within<OGRGeometryCollection>(box);
    }
}

} // namespace

OGRGeometryH bridge_geometry_within(const unsigned char *wkb, size_t size, OGRwkbGeometryType type,
                                    const double box[4])
{
    std::unique_ptr<OGRGeometry> geometry(new_within(type, box));
    return geometry->importFromWkb(wkb, size) == OGRERR_NONE ? OGRGeometry::ToHandle(geometry.release())
                                                             : nullptr;
}

OGRFieldDomainH bridge_copy_domain(OGRFieldDomainH domain, const char *name)
{
    // A domain has no way to be renamed but through this member.
    struct Renamer : OGRFieldDomain {
        static std::string &name_of(OGRFieldDomain *other)
        {
            return other->*&Renamer::m_osName;
        }
    };
    OGRFieldDomain *copy = OGRFieldDomain::FromHandle(domain)->Clone();
    Renamer::name_of(copy) = name;
    return OGRFieldDomain::ToHandle(copy);
}

struct Condition {
    OGRFeatureQuery query;
};

Condition *condition_new(OGRFeatureDefnH fields, const char *text)
{
    auto condition = std::make_unique<Condition>();
    return condition->query.Compile(OGRFeatureDefn::FromHandle(fields), text) == OGRERR_NONE
               ? condition.release()
               : nullptr;
}

bool condition_holds(Condition *condition, OGRFeatureH feature)
{
    return condition->query.Evaluate(OGRFeature::FromHandle(feature));
}

void condition_free(Condition *condition)
{
    delete condition;
}
