// The one table of tools and options. The command's parser, its help, the man page, shell completion
// and the driver's open options and subcommands are all made from it. Its rows are in tools/table.c.
#ifndef VESICA_JOB_TABLE_H
#define VESICA_JOB_TABLE_H

#include <stdbool.h>

typedef struct Job Job;

/// Options come in groups, and a tool takes whole groups.
typedef enum {
    GROUP_INPUT = 1 << 0,
    GROUP_METHOD = 1 << 1,
    GROUP_OUTPUT = 1 << 2,
    GROUP_INPUT_FIELDS = 1 << 3,
    GROUP_METHOD_FIELDS = 1 << 4,
    GROUP_PRECISION = 1 << 5,
    GROUP_RESOURCES = 1 << 6,
    GROUP_REPORT = 1 << 7,
    GROUP_OVERLAY = 1 << 8,
    GROUP_DISSOLVE = 1 << 9,
    GROUP_CHECK = 1 << 10,
    GROUP_GEOM = 1 << 11,
    GROUP_PART = 1 << 12,
    GROUP_BUFFER = 1 << 13,
    GROUP_BUFFER_STYLE = 1 << 14,
    GROUP_DRAW = 1 << 15,
    GROUP_ALGEBRAIC = 1 << 16,
    GROUP_REGION = 1 << 17,
    GROUP_ARRANGE = 1 << 18,
    GROUP_CLIP = 1 << 19,
    GROUP_REPAIR = 1 << 20,
    GROUP_FITTING = 1 << 21,
    GROUP_CLEAN = 1 << 22,
    GROUP_FIT_ARCS = 1 << 23,
    GROUP_SIMPLIFY = 1 << 24,
    GROUP_JOIN = 1 << 25,
    GROUP_APPORTION = 1 << 26,
    GROUP_OFFSET = 1 << 27,
    GROUP_CORNERS = 1 << 28,

    /// What a tool takes that reads one layer and writes one.
    GROUPS_LAYER_TOOL =
        GROUP_INPUT | GROUP_OUTPUT | GROUP_FITTING | GROUP_PRECISION | GROUP_RESOURCES | GROUP_REPORT,
} Group;

/// In the order of the help.
typedef enum {
    OPTION_NONE,
    OPTION_INPUT,
    OPTION_METHOD,
    OPTION_CURVES,
    OPTION_EXPRESSION,
    OPTION_OUTPUT,

    OPTION_BY,
    OPTION_SUM,
    OPTION_MEAN,
    OPTION_MIN,
    OPTION_MAX,
    OPTION_FIRST,
    OPTION_COUNT_FEATURES,
    OPTION_COVERAGE,
    OPTION_REPAIR_METHOD,
    OPTION_OVERLAP_TOLERANCE,
    OPTION_KEEP_LOWER_DIMENSIONS,
    OPTION_HEX,
    OPTION_GEOMETRY,
    OPTION_GEOMETRY_CRS,

    OPTION_SNAPPING_DISTANCE,
    OPTION_MAXIMUM_GAP_WIDTH,
    OPTION_MERGE_STRATEGY,
    OPTION_PRIORITY_FIELD,
    OPTION_MINIMUM_AREA,

    OPTION_MAX_OFFSET,
    OPTION_MIN_VERTICES,
    OPTION_MAX_STEP,
    OPTION_SIMPLIFY_ERROR,
    OPTION_NO_ARCS,
    OPTION_PRESERVE_BOUNDARY,

    OPTION_PREDICATE,
    OPTION_LEFT,
    OPTION_APPORTION_SUM,
    OPTION_APPORTION_MEAN,

    OPTION_DISTANCE,
    OPTION_OFFSET_DISTANCE,
    OPTION_DISTANCE_FIELD,
    OPTION_DISSOLVE,
    OPTION_JOIN,
    OPTION_MITRE_LIMIT,
    OPTION_CAP,
    OPTION_SIDE,
    OPTION_PASSES,

    OPTION_BOX,
    OPTION_BUILDER,
    OPTION_DIGITS,
    OPTION_RESOLUTION,
    OPTION_MAX_SHIFT,
    OPTION_SEED,
    OPTION_ROTATE,
    OPTION_TRANSLATE,
    OPTION_SRS,

    OPTION_INPUT_LAYER,
    OPTION_METHOD_LAYER,
    OPTION_WHERE,
    OPTION_METHOD_WHERE,
    OPTION_BBOX,
    OPTION_INPUT_COLUMN,
    OPTION_METHOD_COLUMN,
    OPTION_INPUT_CRS,
    OPTION_METHOD_CRS,
    OPTION_OUTPUT_CRS,
    OPTION_INPUT_FORMAT,
    OPTION_OPEN_OPTION,
    OPTION_ENCODING,
    OPTION_SKIP_FAILURES,
    OPTION_NEST,
    OPTION_UNITS,
    OPTION_WIDTHS,

    OPTION_INPUT_FIELD,
    OPTION_NO_INPUT_FIELD,
    OPTION_ALL_INPUT_FIELD,
    OPTION_INPUT_PREFIX,
    OPTION_METHOD_FIELD,
    OPTION_NO_METHOD_FIELD,
    OPTION_ALL_METHOD_FIELD,
    OPTION_METHOD_PREFIX,

    OPTION_OUTPUT_LAYER,
    OPTION_GEOMETRY_TYPE,
    OPTION_OUTLINES,
    OPTION_KEEP_OTHER,
    OPTION_AREA_FIELD,
    OPTION_FORMAT,
    OPTION_CREATION_OPTION,
    OPTION_LAYER_CREATION_OPTION,
    OPTION_OVERWRITE,
    OPTION_UPDATE,
    OPTION_OVERWRITE_LAYER,
    OPTION_APPEND,
    OPTION_PICTURE,
    OPTION_PICTURE_BOX,

    OPTION_TOLERANCE,
    OPTION_GRID,
    OPTION_MAX_ERROR,

    OPTION_THREADS,
    OPTION_MEMORY,
    OPTION_PART,

    OPTION_QUIET,
    OPTION_PROGRESS,
    OPTION_JSON,
    OPTION_COUNT
} OptionId;

/// What an option's value must be. It is checked as it is given, so a tool never sees a bad one.
typedef enum {
    VALUE_NONE,        ///< A flag.
    VALUE_TEXT,        ///< Any text, even none.
    VALUE_PATH,        ///< A file or a data source.
    VALUE_NAME,        ///< A text that is not blank.
    VALUE_NAMES,       ///< Names between commas. The option may be repeated.
    VALUE_PAIR,        ///< KEY=VALUE. The option may be repeated.
    VALUE_CHOICE,      ///< One of the words of the placeholder, which reads "round|mitre|bevel".
    VALUE_NUMBER,      ///< A finite number for each word of the placeholder, as in "DX DY".
    VALUE_NONNEGATIVE, ///< A finite number, 0 or more.
    VALUE_POSITIVE,    ///< A finite number above 0.
    VALUE_INTEGER,     ///< A whole number from 0 to 2^53.
    VALUE_SIZE,        ///< Bytes, with an optional K, M, G or T.
    VALUE_SHARE,       ///< K/N, which reads as two numbers.
    VALUE_GEOMETRY_TYPE,
} ValueKind;

typedef struct {
    const char *name; ///< As after "--". Two options may share one if no tool takes both.
    Group group;
    ValueKind kind;
    const char *placeholder; ///< Stands for the value in the help.
    const char *help;        ///< One sentence, without its full stop.
    const char *aliases;     ///< Other names, between spaces. One letter follows a single dash.
    bool command_only;       ///< It is no open option of the driver.
    bool required;           ///< Each tool that takes it needs it.
} Option;

enum { MAX_OPERANDS = 3, MAX_EXAMPLES = 3 };

typedef struct {
    const char *name;
    const char *help;    ///< One line, without its full stop.
    const char *details; ///< A paragraph, or NULL.
    unsigned groups;

    /// The options that may be given by position. They are required, but for an optional OUTPUT.
    OptionId operands[MAX_OPERANDS];
    bool output_is_optional;
    bool command_only; ///< It gives no layer, so the driver does not offer it.

    /// Does the work, or returns what `job_fail` does. NULL for geom, which the command runs itself.
    bool (*run)(Job *job);
    int variant; ///< Tells apart the tools that share a `run`.

    const char *examples[MAX_EXAMPLES]; ///< What follows "vesica NAME ".
} Tool;

extern const Option OPTIONS[OPTION_COUNT];

/// Ends with a row that has no name.
extern const Tool TOOLS[];

/// The tool of that name, or NULL.
const Tool *tool_named(const char *name);

bool tool_takes(const Tool *tool, OptionId option);
bool tool_has_operand(const Tool *tool, OptionId option);

/// The option of `tool` that has this name or alias, in any case and with "_" for "-", or OPTION_NONE.
OptionId tool_option_named(const Tool *tool, const char *name);

/// Whether some tool has an option of this name or alias.
bool any_tool_takes(const char *name);

enum { MAX_SPELLING = 32 };

/// Writes the option's name as --input-layer, or in capitals as INPUT_LAYER.
void option_spell(OptionId option, bool in_capitals, char spelling[MAX_SPELLING]);

/// How many words follow the option on a command line.
int option_arity(OptionId option);

#endif
