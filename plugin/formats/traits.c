// What GDAL's formats do to geometry, and how to ask those that round for a fine lattice.
#include "formats/text.h"
#include "number/point.h"
#include "vesica.h"

/// A lattice is this share of the largest coordinate or coarser, which leaves the engine room to work on it.
#define FINEST_CELL 0x1p-44

/// Text formats for longitude and latitude write 15 digits.
#define CELL_IN_DEGREES 1e-11

typedef double (*Lattice)(Box extent, double grid, Text *options);

static void put_option(Text *options, const char *key, double value)
{
    text_print(options, "%s=", key);
    text_put_number(options, value);
    text_put(options, "\n");
}

static double power_of_two_above(double number)
{
    int exponent;
    frexp(number, &exponent);
    return ldexp(1, exponent);
}

/// A geodatabase stores up to 2^53 cells from its origin. With powers of two, reading them back is exact.
static double lattice_of_geodatabase(Box extent, double grid, Text *options)
{
    const double room_to_edit = 128;
    double magnitude = power_of_two_above(greater(box_magnitude(extent), 1));
    bool keeps_grid = grid >= FINEST_CELL * magnitude && 1 / round(1 / grid) == grid;
    bool is_positive = extent.xmin >= 0 && extent.ymin >= 0;
    double origin = keeps_grid && is_positive ? 0 : -room_to_edit * magnitude;
    double scale = keeps_grid ? round(1 / grid) : 1 / (FINEST_CELL * magnitude);
    while (keeps_grid && 10 * scale * FINEST_CELL * magnitude <= 1)
        scale *= 10;
    put_option(options, "XORIGIN", origin);
    put_option(options, "YORIGIN", origin);
    put_option(options, "XYSCALE", scale);
    put_option(options, "ZORIGIN", -0x1p22);
    put_option(options, "ZSCALE", 0x1p30);
    put_option(options, "MORIGIN", -0x1p32);
    put_option(options, "MSCALE", 0x1p20);
    return 1 / scale;
}

/// MapInfo divides its bounds into 2e9 cells, and GDAL rounds to a power of ten as it reads. The bounds leave
/// as much room again as the layer takes.
static double lattice_of_mapinfo(Box extent, double grid, Text *options)
{
    const double half_range = 1e9;
    double least =
        greater(greater(box_size(extent) / half_range, 16 * FINEST_CELL * box_magnitude(extent)), 1e-15);
    double cells_per_unit = 1e15, cell = 1e-15;
    while (cell < least || (grid >= 10 * cell && cell < 1e-3)) {
        cells_per_unit /= 10;
        cell = cells_per_unit >= 1 ? 1 / cells_per_unit : 10 * cell;
    }
    Point middle = point_scale(box_middle(extent), 1 / cell);
    const double bounds[] = {round(middle.x) - half_range, round(middle.y) - half_range,
                             round(middle.x) + half_range, round(middle.y) + half_range};
    for (size_t i = 0; i < COUNT_OF(bounds); i++) {
        text_put(options, i ? "," : "BOUNDS=");
        text_put_number(options, cell < 1 ? bounds[i] / cells_per_unit : bounds[i] * cell);
    }
    text_put(options, "\n");
    return cell;
}

static double lattice_of_degrees(Box extent, double grid, Text *options)
{
    (void)extent, (void)grid, (void)options;
    return CELL_IN_DEGREES;
}

typedef struct {
    const char *name;
    int traits;
    Lattice lattice;
} Format;

static const Format *format_named(const char *name)
{
    enum { CURVES = VESICA_FORMAT_CURVES, EXACT = VESICA_FORMAT_EXACT, DEGREES = VESICA_FORMAT_DEGREES };
    static const Format FORMATS[] = {
        {"GPKG", CURVES | EXACT, NULL},
        {"SQLite", CURVES | EXACT, NULL},
        {"FlatGeobuf", CURVES | EXACT, NULL},
        {"PostgreSQL", CURVES | EXACT, NULL},
        {"PGDUMP", CURVES | EXACT, NULL},
        {"Parquet", EXACT, NULL},
        {"Arrow", EXACT, NULL},
        {"GML", CURVES, NULL},
        {"CSV", CURVES, NULL},
        {"ESRI Shapefile", 0, NULL},
        {"GeoJSON", 0, NULL},
        {"OpenFileGDB", CURVES, lattice_of_geodatabase},
        {"MapInfo File", 0, lattice_of_mapinfo},
        {"KML", DEGREES, lattice_of_degrees},
        {"LIBKML", DEGREES, lattice_of_degrees},
        {"GPX", DEGREES, lattice_of_degrees},
        {"GeoJSONSeq", DEGREES, NULL},
    };
    for (size_t i = 0; name && i < COUNT_OF(FORMATS); i++)
        if (same_name(name, FORMATS[i].name))
            return &FORMATS[i];
    return NULL;
}

int vesica_format_traits(const char *format)
{
    return format_named(format) ? VESICA_FORMAT_KNOWN | format_named(format)->traits : 0;
}

double vesica_format_lattice(const char *format, const double extent[4], double grid,
                             char options[VESICA_FORMAT_OPTIONS_SIZE])
{
    const Format *known = format_named(format);
    if (options)
        *options = '\0';
    if (!known || !known->lattice || !extent || !options)
        return 0;
    Box box = {extent[0], extent[1], extent[2], extent[3]};
    if (box_is_empty(box) || !isfinite(box_magnitude(box)))
        return 0;
    // All options together are shorter than this room, so the text never needs an arena.
    Text text = {.bytes = {(unsigned char *)options, 0, VESICA_FORMAT_OPTIONS_SIZE}};
    return known->lattice(box, grid, &text);
}
