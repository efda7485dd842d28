#include "formats/svg/values.h"

#include "formats/svg/bounds.h"
#include "formats/wkt/number.h"
#include "number/angle.h"

Scan scan_trimmed(Scan scan)
{
    while (!scan_is_over(&scan) && is_space(scan.end[-1]))
        scan.end--;
    return scan;
}

bool scan_is_over(Scan *scan)
{
    while (scan->at < scan->end && is_space(*scan->at))
        scan->at++;
    return scan->at == scan->end;
}

bool scan_word(Scan *scan, const char *word)
{
    scan_is_over(scan);
    const char *at = scan->at;
    for (; *word; word++, at++)
        if (at == scan->end || (*at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at) != *word)
            return false;
    scan->at = at;
    return true;
}

bool scan_is(Scan scan, const char *word)
{
    return scan_word(&scan, word) && scan_is_over(&scan);
}

/// The "e" of "1em" and "1ex" starts no exponent.
static bool scan_bare_number(Scan *scan, double *number)
{
    scan_is_over(scan);
    bool has_font_unit = scan->end - scan->at > 2 && scan->end[-2] == 'e' && strchr("mx", scan->end[-1]);
    const char *end = wkt_number_read(scan->at, scan->end - (has_font_unit ? 2 : 0), number);
    if (!end || !(fabs(*number) <= MAX_SVG_COORDINATE))
        return false;
    scan->at = end;
    return true;
}

bool scan_number(Scan *scan, double *number)
{
    if (!scan_bare_number(scan, number))
        return false;
    scan_word(scan, ",");
    return true;
}

// Lengths --------------------------------------------------------------------------------------

bool length_read(const char *text, Length *length)
{
    // The font is taken to have the default size of 16 pixels.
    static const struct {
        const char *name;
        double per_inch;
    } UNITS[] = {{"", PIXELS_PER_INCH},
                 {"px", PIXELS_PER_INCH},
                 {"mm", MM_PER_INCH},
                 {"cm", 2.54},
                 {"q", 101.6},
                 {"in", 1},
                 {"pt", 72},
                 {"pc", 6},
                 {"em", 6},
                 {"ex", 12},
                 {"%", 0}};
    Scan scan = scan_trimmed(scan_of(text));
    if (!scan_bare_number(&scan, &length->number))
        return false;
    for (size_t i = 0; i < COUNT_OF(UNITS); i++) {
        length->per_inch = UNITS[i].per_inch;
        if (scan_is(scan, UNITS[i].name))
            return true;
    }
    return false;
}

double length_in(Length length, double per_inch, double whole)
{
    return length.per_inch == 0 ? length.number * whole / 100 : length.number * (per_inch / length.per_inch);
}

// Transforms -----------------------------------------------------------------------------------

enum { MAX_ARGUMENTS = 6 };

typedef struct {
    double at[MAX_ARGUMENTS];
    int count;
} Arguments;

static bool scan_arguments(Scan *scan, Arguments *arguments)
{
    if (!scan_word(scan, "("))
        return false;
    while (arguments->count < MAX_ARGUMENTS && scan_bare_number(scan, &arguments->at[arguments->count])) {
        arguments->count++;
        if (!scan_word(scan, "px"))
            scan_word(scan, "deg");
        scan_word(scan, ",");
    }
    return scan_word(scan, ")");
}

static Transform rotation(double degrees, Point centre)
{
    Point x = direction_of_degrees(degrees);
    return transform_within((Transform){x, point_left(x), centre}, transform_shift(point_scale(centre, -1)));
}

static double tangent_of(double degrees)
{
    Point direction = direction_of_degrees(degrees);
    return direction.y / direction.x;
}

static bool scan_transform(Scan *scan, Transform *transform)
{
    Scan name = *scan;
    Arguments arguments = {0};
    while (scan->at < scan->end && *scan->at != '(')
        scan->at++;
    name.end = scan->at;
    if (!scan_arguments(scan, &arguments))
        return false;
    const double *a = arguments.at;
    int count = arguments.count;
    if (scan_is(name, "matrix") && count == MAX_ARGUMENTS)
        *transform = (Transform){{a[0], a[1]}, {a[2], a[3]}, {a[4], a[5]}};
    else if (scan_is(name, "translate") && (count == 1 || count == 2))
        *transform = transform_shift((Point){a[0], a[1]});
    else if (scan_is(name, "scale") && (count == 1 || count == 2))
        *transform = (Transform){{a[0], 0}, {0, a[count - 1]}, {0, 0}};
    else if (scan_is(name, "rotate") && (count == 1 || count == 3))
        *transform = rotation(a[0], (Point){a[1], a[2]});
    else if (scan_is(name, "skewx") && count == 1)
        *transform = (Transform){{1, 0}, {tangent_of(a[0]), 1}, {0, 0}};
    else if (scan_is(name, "skewy") && count == 1)
        *transform = (Transform){{1, tangent_of(a[0])}, {0, 1}, {0, 0}};
    else
        return false;
    return true;
}

bool transform_read(Scan scan, Transform *transform)
{
    *transform = IDENTITY;
    if (scan_is(scan, "none"))
        return true;
    for (Transform next; !scan_is_over(&scan); scan_word(&scan, ",")) {
        if (!scan_transform(&scan, &next))
            return false;
        *transform = transform_within(*transform, next);
    }
    return true;
}

// View boxes -----------------------------------------------------------------------------------

bool view_box_read(const char *text, ViewBox *box)
{
    Scan scan = scan_of(text);
    return scan_number(&scan, &box->corner.x) && scan_number(&scan, &box->corner.y) &&
           scan_number(&scan, &box->size.x) && scan_number(&scan, &box->size.y) && scan_is_over(&scan) &&
           box->size.x >= 0 && box->size.y >= 0;
}

/// The share of the spare room that goes before the view box.
static double alignment(const char *aspect, const char *least, const char *most)
{
    return strstr(aspect, least) ? 0 : strstr(aspect, most) ? 1 : 0.5;
}

Transform view_box_fit(ViewBox box, Point viewport, const char *aspect)
{
    aspect = aspect ? aspect : "";
    Point scale = {viewport.x / box.size.x, viewport.y / box.size.y};
    double even = strstr(aspect, "slice") ? greater(scale.x, scale.y) : lesser(scale.x, scale.y);
    Point taken = strstr(aspect, "none") ? scale : (Point){even, even};
    Point spare = {(scale.x - taken.x) * box.size.x, (scale.y - taken.y) * box.size.y};
    return (Transform){{taken.x, 0},
                       {0, taken.y},
                       {spare.x * alignment(aspect, "xMin", "xMax") - box.corner.x * taken.x,
                        spare.y * alignment(aspect, "YMin", "YMax") - box.corner.y * taken.y}};
}
