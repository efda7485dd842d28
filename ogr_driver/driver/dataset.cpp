#include "driver/dataset.h"

#include <ogrsf_frmts.h>

#include <vector>

// GDAL 3.12 made the getters of layers and data sets const.
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 12, 0)
#define GETTER_CONST const
#else
#define GETTER_CONST
#endif

namespace
{

class Layer final : public OGRLayer
{
  public:
    Layer(Outcome *owner, int position) : outcome(owner), index(position)
    {
        SetDescription(OGR_FD_GetName(outcome_definition(outcome, index)));
    }

    GETTER_CONST OGRFeatureDefn *GetLayerDefn() GETTER_CONST override
    {
        return OGRFeatureDefn::FromHandle(outcome_definition(outcome, index));
    }

    void ResetReading() override
    {
        next_id = 1;
    }

    OGRFeature *GetNextFeature() override
    {
        for (bool failed = false; !failed && next_id <= outcome_feature_count(outcome, index);) {
            OGRFeatureUniquePtr feature(OGRFeature::FromHandle(
                outcome_feature(outcome, index, next_id++, OGRGeometry::ToHandle(m_poFilterGeom), &failed)));
            if (feature && (!m_poAttrQuery || m_poAttrQuery->Evaluate(feature.get())))
                return feature.release();
        }
        return nullptr;
    }

    OGRFeature *GetFeature(GIntBig id) override
    {
        bool failed = false;
        return OGRFeature::FromHandle(outcome_feature(outcome, index, id, nullptr, &failed));
    }

    GIntBig GetFeatureCount(int force) override
    {
        return is_filtered() ? OGRLayer::GetFeatureCount(force) : outcome_feature_count(outcome, index);
    }

    int TestCapability(const char *name) GETTER_CONST override
    {
        for (const char *always :
             {OLCCurveGeometries, OLCMeasuredGeometries, "ZGeometries", OLCRandomRead, OLCStringsAsUTF8})
            if (EQUAL(name, always))
                return TRUE;
        return EQUAL(name, OLCFastFeatureCount) && !is_filtered();
    }

  private:
    bool is_filtered() const
    {
        return m_poFilterGeom || m_poAttrQuery;
    }

    Outcome *outcome;
    int index;
    int64_t next_id = 1;
};

class Dataset final : public GDALDataset
{
  public:
    explicit Dataset(Outcome *computed) : outcome(computed, outcome_free)
    {
        for (int i = 0; i < outcome_layer_count(computed); i++)
            layers.push_back(std::make_unique<Layer>(computed, i));
        Domains domains = outcome_domains(computed);
        for (int i = 0; i < domains.count; i++)
            m_oMapFieldDomains[OGR_FldDomain_GetName(domains.at[i])].reset(
                OGRFieldDomain::FromHandle(domains.at[i])->Clone());
        GDALDataset::SetMetadataItem("ERROR_BOUND", CPLSPrintf("%.17g", outcome_error_bound(computed)));
    }

    int GetLayerCount() GETTER_CONST override
    {
        return static_cast<int>(layers.size());
    }

    GETTER_CONST OGRLayer *GetLayer(int index) GETTER_CONST override
    {
        return index >= 0 && index < GetLayerCount() ? layers[index].get() : nullptr;
    }

    int TestCapability(const char *name) GETTER_CONST override
    {
        return EQUAL(name, ODsCCurveGeometries) || EQUAL(name, ODsCMeasuredGeometries) ||
               EQUAL(name, "ZGeometries");
    }

  private:
    std::unique_ptr<Outcome, void (*)(Outcome *)> outcome;
    std::vector<std::unique_ptr<Layer>> layers;
};

} // namespace

std::unique_ptr<GDALDataset> dataset_of(Outcome *outcome)
{
    return std::make_unique<Dataset>(outcome);
}
