#include "driver/subcommands.h"

#include "driver/dataset.h"
#include "driver/table_algorithm.h"

#include <ogrsf_frmts.h>

extern "C" {
#include "io/drivers.h"
#include "io/errors.h"
#include "tools/geom/geom.h"
#include "tools/run.h"
}

namespace
{

/// Runs a tool's job, and tells GDAL what came of it.
class Subcommand : public TableAlgorithm
{
  protected:
    using TableAlgorithm::TableAlgorithm;

    virtual bool run(Job *job) = 0;

    std::string listed; ///< The lines of the tool's answer.

  private:
    static void list(void *user, const char *line)
    {
        static_cast<Subcommand *>(user)->listed.append(line).append("\n");
    }

    static bool progress(void *user, double done)
    {
        auto *self = static_cast<Subcommand *>(user);
        bool is_news = done > self->shown;
        self->shown = std::max(self->shown, done);
        return !self->meter || !is_news || self->meter(done, "", self->meter_data);
    }

    bool RunImpl(GDALProgressFunc function, void *data) override
    {
        meter = function;
        meter_data = data;
        Host host{};
        host.list = list;
        host.progress = progress;
        host.user = this;
        Job job;
        job_init(&job, tool, host);
        bool done = fill(&job) && run(&job);
        errors_tell_host(&job, tool->name, CPLE_AppDefined);
        if (job.found_faults && IsCalledFromCommandLine())
            AddArg("return-code", 0, "The exit status", &status).SetIsOutput(true);
        job_free(&job);
        return done;
    }

    GDALProgressFunc meter = nullptr;
    void *meter_data = nullptr;
    double shown = -1;
    int status = EXIT_FAILURE;
};

class LayerSubcommand final : public Subcommand
{
  public:
    explicit LayerSubcommand(const Tool *row) : Subcommand(row)
    {
        m_supportsStreamedOutput = tool_takes(tool, OPTION_OUTPUT);
        AddArg("summary", 0, "After the run, its summary as JSON", &summary)
            .SetHiddenForCLI()
            .SetIsInput(false);
    }

    /// GDAL would delete an output that is to be overwritten before the run, which may still fail. So it is
    /// shown none, and the job replaces the file when the new one is complete.
    bool ValidateArguments() override
    {
        Value &method = values[OPTION_METHOD], &output = values[OPTION_OUTPUT];
        bool has_shape = tool_takes(tool, OPTION_GEOMETRY) &&
                         (values[OPTION_BBOX].is_given() || values[OPTION_GEOMETRY].is_given());
        if (has_shape && method.is_given() && !output.is_given() && !has_format("MEM") &&
            !has_format("stream")) {
            output.dataset.Set(method.dataset.GetName());
            method.argument = nullptr;
        }
        if (!output.is_given() || output.dataset.GetDatasetRef() || IsGDALGOutput())
            return GDALAlgorithm::ValidateArguments();
        std::string path = output.dataset.GetName();
        output.dataset.Set(std::string());
        bool is_valid = GDALAlgorithm::ValidateArguments();
        output.dataset.Set(path);
        return is_valid;
    }

  private:
    bool has_format(const char *name) const
    {
        return EQUAL(values[OPTION_FORMAT].text.c_str(), name);
    }

    bool run(Job *job) override
    {
        if (values[OPTION_OUTPUT].dataset.GetDatasetRef())
            return job_misuse(job,
                              "the output must be a name, not an open data set: add to a file with --update");
        if (!(has_format("stream") || has_format("MEM") ? keep_in_memory(job) : write_file(job)))
            return false;
        job_conclude(job);
        summary = std::string("{") + job->summary.json.at + "\n}\n";
        if (IsCalledFromCommandLine() && !m_executionForStreamOutput)
            print(job);
        return true;
    }

    bool keep_in_memory(Job *job)
    {
        job_unset(job, OPTION_OUTPUT);
        job->host.is_driver = true;
        Outcome *outcome = job_prepare(job) ? outcome_new(job) : nullptr;
        if (!outcome)
            return false;
        std::unique_ptr<GDALDataset> result = dataset_of(outcome);
        if (has_format("MEM")) {
            GDALDriver *memory = GetGDALDriverManager()->GetDriverByName("MEM");
            std::unique_ptr<GDALDataset> copy(memory->Create("", 0, 0, 0, GDT_Unknown, nullptr));
            for (OGRLayer *layer : result->GetLayers())
                if (!copy->CopyLayer(layer, layer->GetName()))
                    return job_fail(job, "cannot hold the layer %s in memory", layer->GetName());
            copy->SetMetadata(result->GetMetadata());
            result = std::move(copy);
        }
        values[OPTION_OUTPUT].dataset.Set(std::move(result));
        return true;
    }

    bool write_file(Job *job)
    {
        if (IsCalledFromCommandLine())
            drivers_write_exact_numbers(job);
        bool has_output = job_has(job, OPTION_OUTPUT);
        if (!job_prepare(job) || !run_job(job, has_output ? sink_open : nullptr))
            return false;
        if (has_output && !IsCalledFromCommandLine() && !output_is_stream(job)) {
            CPLErrorStateBackuper unreadable_is_no_fault(CPLQuietErrorHandler);
            const char *const options[] = {"@WRITE_GFS=NO", nullptr};
            std::unique_ptr<GDALDataset> written(
                GDALDataset::Open(job_text(job, OPTION_OUTPUT, ""), GDAL_OF_VECTOR, nullptr, options));
            if (written)
                values[OPTION_OUTPUT].dataset.Set(std::move(written));
        }
        return true;
    }

    void print(const Job *job) const
    {
        FILE *out = output_is_stream(job) ? stderr : stdout;
        if (job_has(job, OPTION_JSON))
            fputs(summary.c_str(), out);
        else
            fprintf(out, "%s%s", listed.c_str(), m_quiet ? "" : job->summary.text.at);
    }

    /// Opening a .gdalg.json file must not write anything.
    bool CheckSafeForStreamOutput() override
    {
        if (has_format("stream") && !values[OPTION_PICTURE].is_given())
            return true;
        ReportError(CE_Failure, CPLE_AppDefined,
                    "a streamed run takes --output-format stream, and no --picture");
        return false;
    }

    std::string summary;
};

class GeomSubcommand final : public Subcommand
{
  public:
    explicit GeomSubcommand(const Tool *row) : Subcommand(row)
    {
        std::vector<std::string> operations;
        for (const GeomOperation *each = GEOM_OPERATIONS; each->name; each++)
            operations.emplace_back(each->name);
        AddArg("operation", 0, "What to find", &operation)
            .SetChoices(operations)
            .SetPositional()
            .SetRequired();
        AddArg("operands", 0, "Geometries as WKT or hex WKB", &operands)
            .SetPackedValuesAllowed(false)
            .SetPositional()
            .SetRequired();
        AddOutputStringArg(&listed);
        m_longDescription.clear(); // It tells of standard input, which only the command reads.
    }

  private:
    bool run(Job *job) override
    {
        CPLStringList words(operands);
        words.InsertString(0, operation.c_str());
        return job_prepare(job) && geom_run(job, words.List(), words.size());
    }

    std::string operation;
    std::vector<std::string> operands;
};

} // namespace

void declare_subcommands()
{
    auto &registry = GDALGlobalAlgorithmRegistry::GetSingleton();
    registry.DeclareAlgorithm({"vesica"}, [] {
        return std::make_unique<GDALContainerAlgorithm>("vesica",
                                                        "Exact overlays and Booleans on curved geometry.");
    });
    for (const Tool *tool = TOOLS; tool->name; tool++)
        registry.DeclareAlgorithm({"vesica", tool->name}, [tool]() -> std::unique_ptr<GDALAlgorithm> {
            if (tool->run)
                return std::make_unique<LayerSubcommand>(tool);
            return std::make_unique<GeomSubcommand>(tool);
        });
}
