#include "driver/table_algorithm.h"

#include <algorithm>

extern "C" {
#include "io/paths.h"
}

namespace
{

std::vector<std::string> words_of(const char *text, const char *separator)
{
    return CPLStringList(CSLTokenizeString2(text ? text : "", separator, 0));
}

/// An option's name and aliases. GDAL knows --of and its like by their long forms, so those come first.
std::vector<std::string> names_of(const Option &option)
{
    std::vector<std::string> names = words_of(option.aliases, " ");
    names.insert(names.begin(), option.name);
    if (names.front().size() <= 3)
        std::swap(names.front(), names.back());
    return names;
}

std::string exactly(double number)
{
    return CPLSPrintf("%.17g", number);
}

} // namespace

TableAlgorithm::TableAlgorithm(const Tool *row)
    : GDALAlgorithm(row->name, std::string(row->help) + ".", ""), tool(row)
{
    m_longDescription = tool->details ? tool->details : "";
    AddProgressArg();
    for (OptionId operand : tool->operands)
        if (operand != OPTION_NONE)
            add(operand);
    for (int id = OPTION_NONE + 1; id < OPTION_COUNT; id++) {
        auto option = static_cast<OptionId>(id);
        bool is_gdals = option == OPTION_QUIET || option == OPTION_PROGRESS;
        if (tool_takes(tool, option) && !tool_has_operand(tool, option) && !is_gdals)
            add(option);
    }
}

GDALInConstructionAlgorithmArg &TableAlgorithm::add_typed(OptionId option, const std::string &name,
                                                          char letter)
{
    Value &value = values[option];
    auto bind = [&](auto *place) -> GDALInConstructionAlgorithmArg & {
        return AddArg(name, letter, OPTIONS[option].help, place);
    };
    int arity = option_arity(option);
    switch (OPTIONS[option].kind) {
    case VALUE_NONE:
        return bind(&value.flag);
    case VALUE_PATH: // The job opens its own files, since it reads some formats itself.
        return option == OPTION_PICTURE
                   ? bind(&value.text)
                   : bind(&value.dataset).SetDatasetType(GDAL_OF_VECTOR).SetAutoOpenDataset(false);
    case VALUE_NAMES:
        return bind(&value.texts);
    case VALUE_PAIR:
        return bind(&value.texts).SetPackedValuesAllowed(false);
    case VALUE_CHOICE:
        value.texts = words_of(OPTIONS[option].placeholder, "|");
        return bind(&value.text).SetChoices(value.texts);
    case VALUE_NUMBER:
    case VALUE_NONNEGATIVE:
    case VALUE_POSITIVE:
        if (arity == 1)
            return bind(&value.number);
        return bind(&value.numbers)
            .SetMinCount(arity)
            .SetMaxCount(arity)
            .SetRepeatedArgAllowed(false)
            .SetDisplayHintAboutRepetition(false);
    case VALUE_INTEGER:
        return bind(&value.integer);
    default:
        return bind(&value.text);
    }
}

void TableAlgorithm::add(OptionId option)
{
    std::vector<std::string> names = names_of(OPTIONS[option]);
    auto letter = std::find_if(names.begin(), names.end(), [](const auto &name) { return name.size() == 1; });
    auto &argument = add_typed(option, names.front(), letter == names.end() ? '\0' : letter->front());
    for (size_t i = 1; i < names.size(); i++)
        if (names[i].size() > 1)
            argument.AddAlias(names[i]);
    if (OPTIONS[option].placeholder && OPTIONS[option].kind != VALUE_CHOICE)
        argument.SetMetaVar(CPLString(OPTIONS[option].placeholder).replaceAll(' ', ','));
    if (option == OPTION_OUTPUT)
        argument.SetIsOutput(true).SetDatasetInputFlags(GADV_NAME).SetDatasetOutputFlags(GADV_OBJECT);
    if (tool_has_operand(tool, option))
        argument.SetPositional();

    // What clip is left to need, the job finds out.
    bool may_lack = (option == OPTION_OUTPUT && tool->output_is_optional) ||
                    (option != OPTION_INPUT && tool_takes(tool, OPTION_GEOMETRY));
    if (OPTIONS[option].required || (tool_has_operand(tool, option) && !may_lack))
        argument.SetRequired();
    values[option].argument = &argument;
}

/// In a .gdalg.json file, a path starts from that file's folder.
std::string TableAlgorithm::path_of(const GDALArgDatasetValue &dataset) const
{
    const std::string &name = dataset.GetName(), &folder = GetReferencePathForRelativePaths();
    if (dataset.GetDatasetRef())
        return name.empty() ? "the data set in memory" : name;
    bool is_relative = !folder.empty() && path_is_local(name.c_str()) && CPLIsFilenameRelative(name.c_str());
    return is_relative ? CPLFormFilenameSafe(folder.c_str(), name.c_str(), nullptr) : name;
}

/// What the command would be given for an option, once for each time that it would be repeated.
std::vector<std::string> TableAlgorithm::texts_of(OptionId option) const
{
    const Value &value = values[option];
    std::string numbers;
    switch (value.argument->GetType()) {
    case GAAT_BOOLEAN:
        return {value.flag ? "YES" : "NO"};
    case GAAT_INTEGER:
        return {std::to_string(value.integer)};
    case GAAT_REAL:
        return {exactly(value.number)};
    case GAAT_REAL_LIST:
        for (double number : value.numbers)
            numbers += (numbers.empty() ? "" : ",") + exactly(number);
        return {numbers};
    case GAAT_STRING_LIST:
        return value.texts;
    case GAAT_DATASET:
        return {path_of(value.dataset)};
    default:
        return {value.text};
    }
}

bool TableAlgorithm::fill(Job *job)
{
    for (int id = OPTION_NONE + 1; id < OPTION_COUNT; id++) {
        auto option = static_cast<OptionId>(id);
        if (!values[option].is_given())
            continue;
        for (const std::string &text : texts_of(option))
            if (!(option == OPTION_OUTPUT && text.empty()) && !job_set(job, option, text.c_str()))
                return false;
        GDALDataset *lent = option == OPTION_OUTPUT ? nullptr : values[option].dataset.GetDatasetRef();
        if (lent)
            job->host.datasets[option == OPTION_METHOD ? SIDE_METHOD : SIDE_INPUT] =
                GDALDataset::ToHandle(lent);
    }
    return true;
}
