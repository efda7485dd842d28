// Gives each input feature the numbers of the method layer, weighted by shared area.
#include "io/numbers.h"
#include "tools/rows.h"
#include "tools/two_layers.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>

typedef struct {
    TwoLayers *tool;
    size_t columns;
    NumberField *fields;
    vesica_apportion_rule *rules;
    int first_field;          ///< That of the result which holds the first column. The others follow it.
    double *values, *results; ///< A row of columns for each feature of the method, and of the input.
} Apportioning;

static bool find_columns(Apportioning *self, OptionId option, vesica_apportion_rule rule)
{
    for (char **name = job_list(self->tool->job, option); name && *name; name++) {
        self->rules[self->columns] = rule;
        if (!number_field_find(&self->fields[self->columns++], &self->tool->method, *name, option))
            return false;
    }
    return true;
}

/// A column keeps its name if that is free, and no other column has it. Otherwise its rule comes first.
static void add_fields(Apportioning *self)
{
    Result *result = &self->tool->result;
    self->first_field = OGR_FD_GetFieldCount(result->fields);
    for (const NumberField *field = self->fields; field < self->fields + self->columns; field++) {
        const char *own = OGR_Fld_GetNameRef(field->definition);
        bool is_taken = OGR_FD_GetFieldIndex(result->fields, own) >= 0;
        for (const NumberField *other = self->fields; other < self->fields + self->columns; other++)
            is_taken |= other != field && other->index == field->index;
        Buffer name = {0};
        if (is_taken)
            buffer_print(&name, "%s_", OPTIONS[field->option].name);
        buffer_print(&name, "%s", own);
        result_add_field(result, name.at, OFTReal);
        buffer_free(&name);
    }
}

/// Lets a picture show the first column.
static void show_number(Source *source, int64_t feature, double number)
{
    Observer *observer = source->job->observer;
    if (observer && !isnan(number) && !source_is_empty(source, feature))
        observer->number(observer, source_geometry(source, feature), number, source->side == SIDE_INPUT);
}

static bool write_rows(Apportioning *self, Rows *rows)
{
    for (int64_t i = 0; i < self->tool->method.count; i++)
        show_number(&self->tool->method, i, self->values[(size_t)i * self->columns]);
    for (int64_t i = rows->first; i < rows->end; i++) {
        const double *row = self->results + (size_t)i * self->columns;
        for (size_t k = 0; k < self->columns; k++)
            if (!isnan(row[k]))
                OGR_F_SetFieldDouble(rows->result->feature, self->first_field + (int)k, row[k]);
        show_number(rows->source, i, row[0]);
        if (!rows_write(rows, &i, 1))
            return false;
    }
    rows_warn_of_emptied(rows);
    return true;
}

static bool compute(Apportioning *self)
{
    Job *job = self->tool->job;
    Source *input = &self->tool->input, *method = &self->tool->method;
    self->values = CPLCalloc((size_t)method->count + 1, self->columns * sizeof(double));
    self->results = CPLCalloc((size_t)input->count + 1, self->columns * sizeof(double));
    for (size_t k = 0; k < self->columns; k++)
        if (!number_field_read_all(&self->fields[k], self->values + k, self->columns))
            return false;
    Rows rows = rows_new(input, &self->tool->result);
    bool done =
        job_engine(job, vesica_layer_apportion(job->context, input->layer, method->layer, self->values,
                                               self->rules, self->columns, self->results)) &&
        rows_begin_copy(&rows, ROWS_AS_THEY_ARE) && write_rows(self, &rows);
    rows_free(&rows);
    return done;
}

static bool read_layers(Apportioning *self)
{
    TwoLayers *tool = self->tool;
    if (!find_columns(self, OPTION_APPORTION_SUM, VESICA_APPORTION_SUM) ||
        !find_columns(self, OPTION_APPORTION_MEAN, VESICA_APPORTION_MEAN) ||
        !result_take_fields(&tool->result, &tool->input, ""))
        return false;
    add_fields(self);
    tool->input.keeps_geometry = true;
    tool->method.keeps_geometry = tool->job->observer != NULL;
    return two_layers_load(tool,
                           true); // A share is one of the whole method feature, however far that reaches.
}

static bool apportion(TwoLayers *tool)
{
    size_t count = (size_t)CSLCount((CSLConstList)job_list(tool->job, OPTION_APPORTION_SUM)) +
                   (size_t)CSLCount((CSLConstList)job_list(tool->job, OPTION_APPORTION_MEAN));
    Apportioning self = {tool, .fields = CPLCalloc(count, sizeof *self.fields),
                         .rules = CPLCalloc(count, sizeof *self.rules)};
    bool done = read_layers(&self) && compute(&self) && two_layers_end(tool);
    CPLFree(self.fields);
    CPLFree(self.rules);
    CPLFree(self.values);
    CPLFree(self.results);
    return done;
}

bool run_apportion(Job *job)
{
    if (!job_has(job, OPTION_APPORTION_SUM) && !job_has(job, OPTION_APPORTION_MEAN))
        return job_misuse(job, "apportion needs %s or %s", job_spelling(job, OPTION_APPORTION_SUM),
                          job_spelling(job, OPTION_APPORTION_MEAN));
    return two_layers_run(job, apportion);
}
