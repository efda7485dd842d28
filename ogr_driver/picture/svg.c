#include "picture/svg.h"

#include "figure/utf8.h"

#include <cpl_string.h>

/// SVG gives an arc by its ends and its radius, which fix it poorly near a semicircle.
#define MAX_BULGE 0.6

/// In pixels. Single precision cannot place a centre that is further away.
#define MAX_RADIUS 1e6
#define DOT_RADIUS 2.5

Xyz view_point(View view, Xyz point)
{
    Xyz step = xyz_sub(point, view.world);
    return (Xyz){view.page.x + step.x * view.scale, view.page.y - step.y * view.scale, 0};
}

void svg_put_text(Buffer *svg, const char *text, size_t limit)
{
    for (size_t length, count = 0; *text; text += length, count++) {
        length = utf8_length(text);
        bool is_barred = (unsigned char)*text < ' ' || !CPLIsUTF8(text, (int)length) ||
                         STARTS_WITH(text, "\xef\xbf\xbe") || STARTS_WITH(text, "\xef\xbf\xbf");
        if (count == limit) {
            buffer_print(svg, "…");
            return;
        }
        if (strchr("<>&\"'", *text))
            buffer_print(svg, "&#%d;", *text);
        else
            buffer_add(svg, is_barred ? "?" : text, is_barred ? 1 : length);
    }
}

/// Four decimals are all that single precision keeps of a page. Formatting them with `printf` would take
/// longer than the job that is drawn.
static void put_number(Buffer *svg, const char *before, double number)
{
    enum { DECIMALS = 4 };
    char digits[24], *end = digits + sizeof digits, *at = end;
    uint64_t rest = (uint64_t)fmin(round(fabs(number) * 1e4), 1e18);
    for (int place = 0; place <= DECIMALS || rest > 0; place++, rest /= 10) {
        if (place == DECIMALS && at < end)
            *--at = '.';
        if (place >= DECIMALS || at < end || rest % 10 != 0)
            *--at = (char)('0' + rest % 10);
    }
    if (number < 0)
        *--at = '-';
    buffer_add(svg, before, strlen(before));
    buffer_add(svg, at, (size_t)(end - at));
}

static void put_point(Buffer *svg, const char *before, Xyz point)
{
    put_number(svg, before, point.x);
    put_number(svg, " ", point.y);
}

static void put_stroke(Buffer *svg, View view, Stroke stroke)
{
    double bulge = stroke_bulge(stroke);
    if (stroke_is_circle(stroke) || fabs(bulge) > MAX_BULGE) {
        Stroke halves[2];
        stroke_halve(stroke, halves);
        put_stroke(svg, view, halves[0]);
        put_stroke(svg, view, halves[1]);
        return;
    }
    double radius = view.scale * xy_distance(stroke.start, stroke.end) * fabs(bulge + 1 / bulge) / 4;
    if (bulge == 0) {
        put_point(svg, "L", view_point(view, stroke.end));
    } else if (radius > MAX_RADIUS) { // The parabola through its middle.
        put_point(svg, "Q", view_point(view, stroke_bulging(stroke.start, stroke.end, 2 * bulge).through));
        put_point(svg, " ", view_point(view, stroke.end));
    } else {
        put_point(svg, "A", (Xyz){radius, radius, 0});
        put_point(svg, bulge > 0 ? " 0 0 0 " : " 0 0 1 ", view_point(view, stroke.end));
    }
}

void svg_put_trail(Buffer *svg, View view, const Figure *figure, Trail trail)
{
    const Stroke *strokes = trail_strokes(figure, trail);
    Xyz start = view_point(view, strokes->start);
    if (trail.role == TRAIL_POINT) {
        put_point(svg, "M", (Xyz){start.x - DOT_RADIUS, start.y, 0});
        for (int side = 1; side >= -1; side -= 2)
            buffer_print(svg, "a%g %g 0 0 0 %g 0", DOT_RADIUS, DOT_RADIUS, 2 * side * DOT_RADIUS);
        return;
    }
    put_point(svg, "M", start);
    for (size_t i = 0; i < trail.count; i++)
        put_stroke(svg, view, strokes[i]);
    if (trail.role != TRAIL_LINE)
        buffer_print(svg, "Z");
}
