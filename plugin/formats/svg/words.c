#include "formats/svg/words.h"

/// SVG gives an arc by its ends and its radius, which fix it poorly near a semicircle.
#define MAX_BULGE 0.6

/// In pixels. Single precision cannot place a centre that is further away.
#define MAX_RADIUS 1e6
#define DOT_RADIUS 2.5

Xyz view_point(Viewport view, Xyz point)
{
    Xyz step = xyz_sub(point, view.world);
    return (Xyz){view.page.x + step.x * view.scale, view.page.y - step.y * view.scale, 0};
}

void svg_put_text(Text *svg, const char *text, size_t limit)
{
    for (size_t length, count = 0; *text; text += length, count++) {
        length = utf8_length(text);
        bool is_barred = (unsigned char)*text < ' ' || !utf8_starts_well(text) ||
                         starts_with(text, "\xef\xbf\xbe") || starts_with(text, "\xef\xbf\xbf");
        if (count == limit) {
            text_print(svg, "…");
            return;
        }
        if (strchr("<>&\"'", *text))
            text_print(svg, "&#%d;", *text);
        else
            text_add(svg, is_barred ? "?" : text, is_barred ? 1 : length);
    }
}

/// Four decimals are all that single precision keeps of a page. Formatting them with `printf` would take
/// longer than the job that is drawn.
static void put_number(Text *svg, const char *before, double number)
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
    text_add(svg, before, strlen(before));
    text_add(svg, at, (size_t)(end - at));
}

static void put_point(Text *svg, const char *before, Xyz point)
{
    put_number(svg, before, point.x);
    put_number(svg, " ", point.y);
}

static void put_segment(Text *svg, Viewport view, Segment segment)
{
    double bulge = segment_bulge(segment);
    if (segment_is_circle(segment) || fabs(bulge) > MAX_BULGE) {
        Segment halves[2];
        segment_halve(segment, halves);
        put_segment(svg, view, halves[0]);
        put_segment(svg, view, halves[1]);
        return;
    }
    double radius = view.scale * xy_distance(segment.start, segment.end) * fabs(bulge + 1 / bulge) / 4;
    if (bulge == 0) {
        put_point(svg, "L", view_point(view, segment.end));
    } else if (radius > MAX_RADIUS) { // The parabola through its middle.
        put_point(svg, "Q", view_point(view, segment_bulging(segment.start, segment.end, 2 * bulge).through));
        put_point(svg, " ", view_point(view, segment.end));
    } else {
        put_point(svg, "A", (Xyz){radius, radius, 0});
        put_point(svg, bulge > 0 ? " 0 0 0 " : " 0 0 1 ", view_point(view, segment.end));
    }
}

void svg_put_path(Text *svg, Viewport view, Role role, Segments segments)
{
    Xyz start = view_point(view, segments.at->start);
    if (role == ROLE_POINT) {
        put_point(svg, "M", (Xyz){start.x - DOT_RADIUS, start.y, 0});
        for (int side = 1; side >= -1; side -= 2)
            text_print(svg, "a%g %g 0 0 0 %g 0", DOT_RADIUS, DOT_RADIUS, 2 * side * DOT_RADIUS);
        return;
    }
    put_point(svg, "M", start);
    for (size_t i = 0; i < segments.count; i++)
        put_segment(svg, view, segments.at[i]);
    if (role != ROLE_LINE)
        text_print(svg, "Z");
}

void svg_put_vertices(Text *svg, Viewport view, Segments segments)
{
    for (size_t i = 0; i <= segments.count; i++) {
        put_point(svg, "M", view_point(view, i > 0 ? segments.at[i - 1].end : segments.at->start));
        text_put(svg, "h0");
    }
}
