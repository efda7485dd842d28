// The rows of the table of tools and options. Names are frozen once they are released.
#include "tools/tools.h"

// clang-format off
const Option OPTIONS[OPTION_COUNT] = {
    [OPTION_INPUT] = {.name = "input", .kind = VALUE_PATH, .placeholder = "INPUT", .aliases = "i",
        .help = "The data source of the input layer"},
    [OPTION_METHOD] = {.name = "method", .kind = VALUE_PATH, .placeholder = "METHOD",
        .help = "The data source of the method layer, which is laid over the input"},
    [OPTION_OUTPUT] = {.name = "output", .kind = VALUE_PATH, .placeholder = "OUTPUT", .aliases = "o",
        .help = "The file or data source to write", .command_only = true},

    [OPTION_BY] = {"by", GROUP_DISSOLVE, VALUE_NAMES, "FIELD,...",
        .help = "Unite only the features that agree in these fields"},
    [OPTION_COVERAGE] = {"coverage", GROUP_CHECK, VALUE_NONE,
        .help = "Also report overlaps and gaps between features"},
    [OPTION_KEEP_LOWER_DIMENSIONS] = {"keep-lower-dimensions", GROUP_OVERLAY, VALUE_NONE,
        .help = "Also keep the lines and points in which features merely touch"},
    [OPTION_HEX] = {"hex", GROUP_GEOM, VALUE_NONE, .command_only = true,
        .help = "Print geometry as hex WKB instead of WKT"},

    [OPTION_INPUT_LAYER] = {"input-layer", GROUP_INPUT, VALUE_TEXT, "NAME",
        .help = "The input layer, if its data source has several"},
    [OPTION_METHOD_LAYER] = {"method-layer", GROUP_METHOD, VALUE_TEXT, "NAME",
        .help = "The method layer, if its data source has several"},
    [OPTION_OPEN_OPTION] = {"oo", GROUP_INPUT, VALUE_PAIR, "KEY=VALUE", .aliases = "open-option",
        .help = "An open option of GDAL's for the inputs"},
    [OPTION_ENCODING] = {"encoding", GROUP_INPUT, VALUE_TEXT, "NAME",
        .help = "The encoding of a CSV or Shapefile that does not state its own, such as CP1252"},
    [OPTION_SKIP_FAILURES] = {"skip-failures", GROUP_INPUT, VALUE_NONE,
        .help = "Leave out unreadable features, with a warning, instead of stopping"},

    [OPTION_INPUT_FIELD] = {"input-field", GROUP_INPUT_FIELDS, VALUE_NAMES, "FIELD,...",
        .help = "Keep only these fields of the input layer"},
    [OPTION_NO_INPUT_FIELD] = {"no-input-field", GROUP_INPUT_FIELDS, VALUE_NONE,
        .help = "Keep no field of the input layer"},
    [OPTION_INPUT_PREFIX] = {"input-prefix", GROUP_INPUT_FIELDS, VALUE_TEXT, "TEXT",
        .help = "Put this before the input's field names (input_ where both layers give fields)"},
    [OPTION_METHOD_FIELD] = {"method-field", GROUP_METHOD_FIELDS, VALUE_NAMES, "FIELD,...",
        .help = "Keep only these fields of the method layer"},
    [OPTION_NO_METHOD_FIELD] = {"no-method-field", GROUP_METHOD_FIELDS, VALUE_NONE,
        .help = "Keep no field of the method layer"},
    [OPTION_METHOD_PREFIX] = {"method-prefix", GROUP_METHOD_FIELDS, VALUE_TEXT, "TEXT",
        .help = "Put this before the method's field names (method_ where both layers give fields)"},

    [OPTION_OUTPUT_LAYER] = {"output-layer", GROUP_OUTPUT, VALUE_TEXT, "NAME",
        .help = "The name of the layer to write"},
    [OPTION_GEOMETRY_TYPE] = {"geometry-type", GROUP_OUTPUT, VALUE_GEOMETRY_TYPE, "TYPE",
        .help = "The layer's type, such as MULTIPOLYGON. A straight type flattens arcs, and a single one splits parts"},
    [OPTION_FORMAT] = {"of", GROUP_OUTPUT, VALUE_TEXT, "FORMAT", .aliases = "f format output-format",
        .help = "GDAL's name for the output format, if the file's ending does not tell it", .command_only = true},
    [OPTION_CREATION_OPTION] = {"co", GROUP_OUTPUT, VALUE_PAIR, "KEY=VALUE", .aliases = "creation-option",
        .help = "A creation option of GDAL's for the output", .command_only = true},
    [OPTION_LAYER_CREATION_OPTION] = {"lco", GROUP_OUTPUT, VALUE_PAIR, "KEY=VALUE", .aliases = "layer-creation-option",
        .help = "A creation option of GDAL's for the output layer", .command_only = true},
    [OPTION_OVERWRITE] = {"overwrite", GROUP_OUTPUT, VALUE_NONE, .command_only = true,
        .help = "Replace an existing output, with all of its layers"},
    [OPTION_UPDATE] = {"update", GROUP_OUTPUT, VALUE_NONE, .command_only = true,
        .help = "Add a new layer to an existing output"},
    [OPTION_OVERWRITE_LAYER] = {"overwrite-layer", GROUP_OUTPUT, VALUE_NONE, .command_only = true,
        .help = "Replace one layer of an existing output"},
    [OPTION_APPEND] = {"append", GROUP_OUTPUT, VALUE_NONE, .command_only = true,
        .help = "Add the features to an existing layer"},

    [OPTION_TOLERANCE] = {"tolerance", GROUP_PRECISION, VALUE_NONNEGATIVE, "D",
        .help = "Merge what lies within this distance, which removes slivers"},
    [OPTION_GRID] = {"grid", GROUP_PRECISION, VALUE_NONNEGATIVE, "G",
        .help = "Write each x and y as a multiple of this, such as 0.001"},
    [OPTION_MAX_ERROR] = {"max-error", GROUP_OUTPUT, VALUE_POSITIVE, "D",
        .help = "How far a curve may move where the output cannot hold it as it is"},

    [OPTION_THREADS] = {"threads", GROUP_RESOURCES, VALUE_INTEGER, "N",
        .help = "How many threads to compute on (default: one for each core)"},
    [OPTION_MEMORY] = {"memory", GROUP_RESOURCES, VALUE_SIZE, "SIZE",
        .help = "Bound the working memory, and work in batches (default: 2G)"},
    [OPTION_PART] = {"part", GROUP_PART, VALUE_SHARE, "K/N",
        .help = "Compute only share K of N. The shares together are the whole result"},

    [OPTION_QUIET] = {"quiet", GROUP_REPORT, VALUE_NONE, .aliases = "q", .command_only = true,
        .help = "Show neither progress nor a summary"},
    [OPTION_PROGRESS] = {"progress", GROUP_REPORT, VALUE_NONE, .command_only = true,
        .help = "Show progress even where there is no terminal"},
    [OPTION_JSON] = {"json", GROUP_REPORT, VALUE_NONE, .command_only = true,
        .help = "Print the summary as JSON"},
};

#define OVERLAY(operation) \
    .run = run_overlay, .variant = (operation), .operands = {OPTION_INPUT, OPTION_METHOD, OPTION_OUTPUT}, \
    .groups = GROUPS_LAYER_TOOL | GROUP_METHOD | GROUP_INPUT_FIELDS | GROUP_METHOD_FIELDS | GROUP_OVERLAY | GROUP_PART

#define ONE_LAYER(function, more_groups) \
    .run = (function), .operands = {OPTION_INPUT, OPTION_OUTPUT}, .groups = GROUPS_LAYER_TOOL | (more_groups)

const Tool TOOLS[] = {
    {"intersection", "What both layers cover, with the fields of both", OVERLAY(VESICA_OVERLAY_INTERSECTION),
        .details = "There is one feature for each pair of an input and a method feature that overlap.",
        .examples = {"parcels.gpkg zones.gpkg out.gpkg",
                     "survey.gpkg survey.gpkg out.gpkg --input-layer parcels --method-layer land_cover",
                     "parcels.gpkg zones.gpkg parcels.gpkg --update --output-layer zoned --grid 0.001"}},
    {"union", "What either layer covers, cut where they overlap", OVERLAY(VESICA_OVERLAY_UNION),
        .details = "There is one feature for each pair that overlaps, and one for what is left of each feature.",
        .examples = {"roads_2016.gpkg roads_2020.gpkg out.gpkg --tolerance 0.01"}},
    {"sym-difference", "What only one of the layers covers", OVERLAY(VESICA_OVERLAY_SYM_DIFFERENCE),
        .examples = {"roads_2016.gpkg roads_2020.gpkg changes.gpkg"}},
    {"identity", "The input, cut by the method layer and given its fields", OVERLAY(VESICA_OVERLAY_IDENTITY),
        .examples = {"parcels.gpkg zones.gpkg out.gpkg --method-field zone"}},
    {"update", "The input, with the method's features put in its place", OVERLAY(VESICA_OVERLAY_UPDATE),
        .details = "The result has the input's fields. A method feature fills those that it has by the same name.",
        .examples = {"land_cover.gpkg new_buildings.gpkg out.gpkg"}},
    {"clip", "The part of the input that the method layer covers", OVERLAY(VESICA_OVERLAY_CLIP),
        .examples = {"roads.gpkg town.gpkg out.gpkg"}},
    {"erase", "The part of the input that the method layer does not cover", OVERLAY(VESICA_OVERLAY_ERASE),
        .examples = {"parcels.gpkg lakes.gpkg out.gpkg"}},

    {"dissolve", "Unite all features, or those that agree in some fields",
        ONE_LAYER(run_dissolve, GROUP_DISSOLVE | GROUP_PART),
        .details = "There is one feature for each group, with the fields that define it. Pieces of one arc or "
                   "segment join again where no other edge needs the node.",
        .examples = {"land_cover.gpkg out.gpkg --by kind"}},
    {"make-valid", "Repair invalid features, and keep valid ones bit for bit",
        ONE_LAYER(run_copy, GROUP_INPUT_FIELDS | GROUP_PART), .variant = COPY_MAKE_VALID,
        .details = "A ring encloses what it winds around, a polygon is its shell less its holes, and parts are united.",
        .examples = {"land_cover.gpkg out.gpkg", "parcels.gpkg millimetres.gpkg --grid 0.001"}},
    {"check", "List invalid features, decided exactly", ONE_LAYER(run_check, GROUP_CHECK), .output_is_optional = true,
        .details = "Each fault is listed with its feature's id, the reason and the place, and is a feature of OUTPUT. "
                   "The command exits with 1 if there is any.",
        .examples = {"land_cover.gpkg", "parcels.gpkg faults.gpkg --coverage"}},
    {"planarize", "Each face of a self-overlapping layer once",
        ONE_LAYER(run_cells, GROUP_PART), .variant = CELLS_PLANARIZE,
        .details = "The fields count and ids tell which features cover the face.",
        .examples = {"buffers.gpkg out.gpkg"}},
    {"node", "Cut lines where they meet",
        ONE_LAYER(run_cells, GROUP_INPUT_FIELDS | GROUP_PART), .variant = CELLS_NODE,
        .details = "Each stretch between nodes is written once, with the fields of the first feature that runs along "
                   "it. The fields count and ids tell all that do.",
        .examples = {"lines.gpkg out.gpkg"}},
    {"polygonize", "The areas that lines enclose",
        ONE_LAYER(run_cells, GROUP_PART), .variant = CELLS_POLYGONIZE,
        .details = "Lines need not be noded. The summary lists the dangles: stretches that bound no area.",
        .examples = {"boundaries.gpkg out.gpkg --tolerance 0.005"}},
    {"convert", "Copy a layer to another format, with its curves",
        ONE_LAYER(run_copy, GROUP_INPUT_FIELDS), .variant = COPY_CONVERT,
        .details = "Geometry is copied as it is. Where it must change, for a grid, a tolerance or a format without "
                   "curves, it comes out valid and neighbours still match.",
        .examples = {"parcels.gpkg parcels.shp --max-error 0.005"}},

    {"geom", "Work on single geometries, given as WKT or hex WKB", .groups = GROUP_GEOM | GROUP_PRECISION,
        .command_only = true,
        .details = "Without operands, each line of standard input holds them, separated by tabs, and gets one line "
                   "in answer: the result, or ERROR: and the cause.",
        .examples = {"area 'CURVEPOLYGON(CIRCULARSTRING(0 0,2 0,0 0))'",
                     "intersection 'CURVEPOLYGON(CIRCULARSTRING(0 0,2 0,0 0))' 'LINESTRING(0 -1,2 1)'",
                     "union < pairs.tsv"}},
    {0},
};
// clang-format on
