// An algorithm of GDAL's whose arguments are the options of one tool in our table.
#ifndef VESICA_DRIVER_TABLE_ALGORITHM_H
#define VESICA_DRIVER_TABLE_ALGORITHM_H

#include <gdal_priv.h>
#include <gdalalgorithm.h>
#include <ogr_api.h>

#include <array>

extern "C" {
#include "job/job.h"
}

class TableAlgorithm : public GDALAlgorithm
{
  protected:
    explicit TableAlgorithm(const Tool *row);

    /// Hands the job each option that was given, and the data sets that the caller has open.
    bool fill(Job *job);

    /// An option's argument, and the place for its value, of which its kind uses one.
    struct Value {
        GDALAlgorithmArg *argument = nullptr;
        bool flag = false;
        int integer = 0;
        double number = 0;
        std::string text;
        std::vector<double> numbers;
        std::vector<std::string> texts;
        GDALArgDatasetValue dataset;

        bool is_given() const
        {
            return argument && argument->IsExplicitlySet();
        }
    };

    const Tool *tool;
    std::array<Value, OPTION_COUNT> values;

  private:
    GDALInConstructionAlgorithmArg &add_typed(OptionId option, const std::string &name, char letter);
    void add(OptionId option);
    std::string path_of(const GDALArgDatasetValue &dataset) const;
    std::vector<std::string> texts_of(OptionId option) const;
};

#endif
