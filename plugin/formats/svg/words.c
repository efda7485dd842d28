#include "formats/svg/words.h"

/// SVG gives an arc by its ends and its radius, which fix it poorly near a semicircle.
#define MAX_BULGE 0.6

/// In pixels. Single precision cannot place a centre that is further away.
#define MAX_RADIUS 1e6
#define DOT_RADIUS 2.5

/// In pixels. A stroke that keeps this far from a panel does not show in it.
#define CLEARANCE 3

enum { MAX_HALVINGS = 64 };

Xyz view_point(Viewport view, Xyz point)
{
    Xyz step = xyz_sub(point, view.world);
    return (Xyz){view.page.x + step.x * view.scale, view.page.y - step.y * view.scale, 0};
}

/// Whether XML has no way to write the first character of a text.
static bool starts_barred(const char *text)
{
    return ((unsigned char)*text < ' ' && !strchr("\t\n\r", *text)) || !utf8_starts_well(text) ||
           starts_with(text, "\xef\xbf\xbe") || starts_with(text, "\xef\xbf\xbf");
}

bool svg_holds_text(const char *text)
{
    while (*text && !starts_barred(text))
        text += utf8_length(text);
    return !*text;
}

void svg_put_text(Text *svg, const char *text, size_t limit)
{
    for (size_t length, count = 0; *text; text += length, count++) {
        length = utf8_length(text);
        bool is_barred = starts_barred(text);
        if (count == limit) {
            text_print(svg, "…");
            return;
        }
        if (strchr("<>&\"'\t\n\r", *text))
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

/// The nearest point of the panel and its overhang.
static Xyz clamped(Viewport view, Xyz point)
{
    Box reach = box_pad(view.panel, SVG_OVERHANG);
    Xyz placed = view_point(view, point);
    return (Xyz){fmax(reach.xmin, fmin(reach.xmax, placed.x)), fmax(reach.ymin, fmin(reach.ymax, placed.y)),
                 0};
}

static bool shows(Viewport view, Xyz point)
{
    return box_meets(view.panel, xy_box(view_point(view, point), CLEARANCE));
}

/// A segment that leaves the panel is halved until each part is within the overhang, or clear of the panel.
/// Pressing those onto the overhang's edge changes no winding number within.
static void put_segment(Text *svg, Viewport view, Segment segment, int halvings)
{
    double bulge = segment_bulge(segment), chord = view.scale * xy_distance(segment.start, segment.end);
    Box box = box_pad(box_of(xy_of(view_point(view, segment.start)), xy_of(view_point(view, segment.end))),
                      fabs(bulge) * chord / 2);
    bool is_wide = segment_is_circle(segment) || fabs(bulge) > MAX_BULGE;
    if (is_wide || !box_contains(box_pad(view.panel, SVG_OVERHANG), box)) {
        if (!is_wide && (halvings >= MAX_HALVINGS || !box_meets(box_pad(view.panel, CLEARANCE), box))) {
            put_point(svg, "L", clamped(view, segment.end));
            return;
        }
        Xyz middle = xyz_mix(segment.start, 0.5, segment.end, 0.5);
        Segment halves[2] = {segment_line(segment.start, middle), segment_line(middle, segment.end)};
        if (segment.kind == SEGMENT_ARC)
            segment_halve(segment, halves);
        put_segment(svg, view, halves[0], halvings + 1);
        put_segment(svg, view, halves[1], halvings + 1);
        return;
    }
    double radius = chord * fabs(bulge + 1 / bulge) / 4;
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
    Xyz start = clamped(view, segments.at->start);
    if (role == ROLE_POINT && !shows(view, segments.at->start))
        return;
    if (role == ROLE_POINT) {
        put_point(svg, "M", (Xyz){start.x - DOT_RADIUS, start.y, 0});
        for (int side = 1; side >= -1; side -= 2)
            text_print(svg, "a%g %g 0 0 0 %g 0", DOT_RADIUS, DOT_RADIUS, 2 * side * DOT_RADIUS);
        return;
    }
    put_point(svg, "M", start);
    for (size_t i = 0; i < segments.count; i++)
        put_segment(svg, view, segments.at[i], 0);
    if (role != ROLE_LINE)
        text_print(svg, "Z");
}

void svg_put_dot(Text *svg, Viewport view, Xyz point)
{
    if (!shows(view, point))
        return;
    put_point(svg, "M", view_point(view, point));
    text_put(svg, "h0.01");
}

void svg_put_vertices(Text *svg, Viewport view, Segments segments)
{
    for (size_t i = 0; i <= segments.count; i++)
        svg_put_dot(svg, view, i > 0 ? segments.at[i - 1].end : segments.at->start);
}
