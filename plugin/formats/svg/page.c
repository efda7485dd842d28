// Lays out a picture: the inputs beside the result, above a legend and a scale bar.
//
// Qt, and so QGIS, draws SVG Tiny. So there are no inner viewports, clip paths, markers or style sheets.
#include "formats/svg/content.h"
#include "formats/svg/words.h"

/// In pixels.
enum { PAGE_WIDTH = 880, MARGIN = 16, PADDING = 12, LINE_HEIGHT = 22, LETTER_WIDTH = 7, MAX_BAR = 150 };
enum { MIN_PANEL_HEIGHT = 120, SHADES = 6, MAX_NAME = 40 };

/// A vertex's dot is this many lines wide.
enum { DOT_WIDTHS = 4 };

#define INK "#26323d"
#define ALARM "#d81b3c"

/// Red, green and blue, a byte each.
typedef unsigned Colour;
enum { NO_COLOUR = 0, RED = 0xd81b3c, BLUE = 0x1249c9 };

/// Blue, orange and green stay apart for the colour-blind. Neighbours differ by their shades.
static const Colour BLUES[SHADES] = {0x8ec1ea, 0xb9d9f3, 0x6baadf, 0xa2cdef, 0x7bb5e5, 0xcbe3f6};
static const Colour ORANGES[SHADES] = {0xf9bf77, 0xfcd9ab, 0xf5a94d, 0xfbcc91, 0xf7b462, 0xfde4c3};
static const Colour GREENS[SHADES] = {0x4fb597, 0x86cfb8, 0x2f9e7e, 0x6bc2a8, 0x3faa8b, 0xa2dbc9};
static const Colour MIXED[SHADES] = {0x8ec1ea, 0xf9bf77, 0x6bc2a8, 0xdba6c9, 0xece287, 0xaeb0e0};
static const Colour REDS[SHADES] = {RED, RED, RED, RED, RED, RED};
static const Colour DEEP_BLUES[SHADES] = {BLUE, BLUE, BLUE, BLUE, BLUE, BLUE};

typedef struct {
    const PictureContent *content;
    Text *svg;
    Segments *segments; ///< Room for those of one path.
    bool has_inputs, has_result;
    Xyz panel_size;
    double scale;
} Page;

static const Colour *shades_of(const PictureContent *content, MarkKind kind)
{
    static const Colour *const PALETTES[MARK_KINDS] = {BLUES, ORANGES,    BLUES, ORANGES, GREENS,
                                                       MIXED, DEEP_BLUES, REDS,  REDS};
    return kind == MARK_INPUT && !content->layers[MARK_METHOD] ? MIXED : PALETTES[kind];
}

/// Five eighths of each byte, so that a line shows on an area of its own colour.
static Colour darker(Colour colour)
{
    return (colour >> 1 & 0x7f7f7f) + (colour >> 3 & 0x1f1f1f);
}

/// Lines get finer as they get more, down to what a screen can show.
static double line_width(const PictureContent *content)
{
    return fmax(0.25, fmin(1.2, 12 / sqrt(1 + (double)content->marks.count)));
}

/// That of a feature that is a line.
static double bold_width(const PictureContent *content)
{
    return 0.5 + 2 * line_width(content);
}

static Xyz middle_of(Box box)
{
    return (Xyz){box.xmin / 2 + box.xmax / 2, box.ymin / 2 + box.ymax / 2, 0};
}

static bool is_input(MarkKind kind)
{
    return kind == MARK_INPUT || kind == MARK_METHOD;
}

static size_t count_letters(const char *text)
{
    size_t count = 0;
    for (; *text; text += utf8_length(text))
        count++;
    return count;
}

// Panels ---------------------------------------------------------------------------------------

/// Fills the page's segments, unless something has failed.
static bool load_path(const Page *page, Index path)
{
    page->segments->count = 0;
    if (page->svg->status == STATUS_OK)
        page->svg->status =
            geometry_get_segments(page->svg->arena, &page->content->geometry, path, page->segments);
    return page->svg->status == STATUS_OK;
}

/// Draws the points, the lines or the polygons of a mark. Without a colour, they take their group's style.
static void draw_mark(const Page *page, Viewport view, const Mark *mark, Role role, Colour colour)
{
    const Geometry *geometry = &page->content->geometry;
    for (Index i = mark->first; i < mark->first + mark->count; i++) {
        if (geometry->paths.at[i].role != role)
            continue;
        Index end = geometry_end_of_part(geometry, i);
        text_print(page->svg, end > i + 1 ? "<path fill-rule=\"evenodd\" d=\"" : "<path d=\"");
        for (Index k = i; k < end && load_path(page, k); k++)
            svg_put_path(page->svg, view, geometry->paths.at[k].role, *page->segments);
        if (colour != NO_COLOUR && role == ROLE_LINE)
            text_print(page->svg, "\" fill=\"none\" stroke-width=\"%.2f\" stroke=\"#%06x",
                       bold_width(page->content), darker(colour));
        else if (colour != NO_COLOUR)
            text_print(page->svg, "\" fill=\"#%06x", colour);
        text_print(page->svg, "\"/>\n");
    }
}

/// How a group of marks is drawn.
typedef struct {
    const char *class;
    MarkKind first, last;
    const char *paint; ///< Attributes for the whole group.
    double width;      ///< That of its outlines, in line widths.
    bool is_coloured;
} Group;

#define OUTLINED "stroke=\"" INK "\""
static const Group INPUTS = {"inputs", MARK_INPUT, MARK_INPUT, OUTLINED " fill-opacity=\"0.7\"", 1, true};
static const Group METHODS = {
    "inputs method", MARK_METHOD, MARK_METHOD, OUTLINED " fill-opacity=\"0.5\"", 1, true};
static const Group TRACES = {
    "traces", MARK_INPUT, MARK_METHOD, OUTLINED " stroke-opacity=\"0.3\" fill=\"none\"", 0.7, false};
static const Group RESULTS = {"result", MARK_FROM_INPUT, MARK_RESULT, OUTLINED, 1, true};
static const Group FAULTS = {"faults", MARK_FAULT, MARK_FAULT, "stroke=\"" ALARM "\" fill-opacity=\"0.6\"",
                             0,        true};

/// Draws lines over areas, and points over both. Outlines without a width of their own have a pixel.
static void draw_group(const Page *page, Viewport view, Group group)
{
    static const Role ORDER[] = {ROLE_SHELL, ROLE_LINE, ROLE_POINT};
    const PictureContent *content = page->content;
    text_print(page->svg, "<g class=\"%s\" %s stroke-width=\"%.2f\">\n", group.class, group.paint,
               group.width > 0 ? group.width * line_width(content) : 1);
    for (size_t pass = 0; pass < COUNT_OF(ORDER); pass++) {
        for (size_t i = 0; i < content->marks.count; i++) {
            const Mark *mark = &content->marks.at[i];
            if (mark->kind >= group.first && mark->kind <= group.last)
                draw_mark(page, view, mark, ORDER[pass],
                          group.is_coloured ? shades_of(content, mark->kind)[mark->family % SHADES]
                                            : NO_COLOUR);
        }
    }
    text_print(page->svg, "</g>\n");
}

static void draw_faults(const Page *page, Viewport view)
{
    draw_group(page, view, FAULTS);
    for (size_t i = 0; i < page->content->marks.count; i++) {
        const Mark *mark = &page->content->marks.at[i];
        if (mark->kind != MARK_FAULT || !box_meets(xy_box(mark->place, 0), page->content->window))
            continue;
        Xyz centre = view_point(view, mark->place);
        text_print(page->svg,
                   "<circle class=\"fault\" cx=\"%.4f\" cy=\"%.4f\" r=\"8\" fill=\"white\" "
                   "fill-opacity=\"0.1\" stroke=\"" ALARM "\" stroke-width=\"2\"><title>",
                   centre.x, centre.y);
        svg_put_text(page->svg, mark->reason, SIZE_MAX);
        text_print(page->svg, " at %.15g %.15g</title></circle>\n", mark->place.x, mark->place.y);
    }
}

/// Most changes are slivers, which show by their outlines.
static void draw_changes(const Page *page, Viewport view)
{
    static const char *const CLASSES[MARK_KINDS] = {[MARK_GAINED] = "gained", [MARK_LOST] = "lost"};
    for (MarkKind kind = MARK_GAINED; kind <= MARK_LOST; kind++) {
        if (page->content->counts[kind] == 0)
            continue;
        text_print(page->svg, "<g stroke=\"#%06x\">\n", *shades_of(page->content, kind));
        draw_group(page, view, (Group){CLASSES[kind], kind, kind, "fill-opacity=\"0.7\"", 0, true});
        text_print(page->svg, "</g>\n");
    }
}

static void draw_vertices(const Page *page, Viewport view, MarkKind kind)
{
    const PictureContent *content = page->content;
    text_print(page->svg, "<g class=\"vertices\" stroke=\"" INK "\" stroke-width=\"%.2f\">\n",
               DOT_WIDTHS * line_width(content));
    for (const Mark *mark = content->marks.at; mark < content->marks.at + content->marks.count; mark++) {
        for (Index i = mark->first; mark->kind == kind && i < mark->first + mark->count; i++) {
            if (!load_path(page, i))
                return;
            text_put(page->svg, "<path d=\"");
            svg_put_vertices(page->svg, view, *page->segments);
            text_put(page->svg, "\"/>\n");
        }
    }
    text_print(page->svg, "</g>\n");
}

/// Marks the ends of the result's lines.
static void draw_ends(const Page *page, Viewport view)
{
    const PictureContent *content = page->content;
    text_print(page->svg, "<g class=\"ends\" " OUTLINED " stroke-width=\"%.2f\">\n", 2 * bold_width(content));
    for (const Mark *mark = content->marks.at; mark < content->marks.at + content->marks.count; mark++) {
        bool is_result = mark->kind >= RESULTS.first && mark->kind <= RESULTS.last;
        for (Index i = mark->first; is_result && i < mark->first + mark->count; i++) {
            if (content->geometry.paths.at[i].role != ROLE_LINE || !load_path(page, i))
                continue;
            text_put(page->svg, "<path d=\"");
            svg_put_dot(page->svg, view, page->segments->at->start);
            svg_put_dot(page->svg, view, LAST(*page->segments).end);
            text_put(page->svg, "\"/>\n");
        }
    }
    text_print(page->svg, "</g>\n");
}

static void draw_captions(const Page *page, Viewport view, bool is_on_result)
{
    for (size_t i = 0; i < page->content->captions.count; i++) {
        Caption caption = page->content->captions.at[i];
        Box box = caption.box;
        double half = LETTER_WIDTH * (double)count_letters(caption.text) / 2;
        bool fits = (box.xmax - box.xmin) * view.scale >= 2 * half &&
                    (box.ymax - box.ymin) * view.scale >= LINE_HEIGHT;
        Xyz middle = view_point(view, middle_of(box));
        Box letters = box_pad(box_of((Point){middle.x - half, middle.y}, (Point){middle.x + half, middle.y}),
                              LETTER_WIDTH);
        if (caption.is_on_result != is_on_result || !fits || !box_contains(view.panel, letters))
            continue;
        text_print(page->svg, "<text class=\"label\" text-anchor=\"middle\" x=\"%.1f\" y=\"%.1f\">", middle.x,
                   middle.y + 4);
        svg_put_text(page->svg, caption.text, MAX_NAME);
        text_put(page->svg, "</text>\n");
    }
}

static void draw_marks(const Page *page, Viewport view, bool shows_result)
{
    const PictureContent *content = page->content;
    if (shows_result) {
        if (!content->result_hides_input)
            draw_group(page, view, TRACES);
        draw_group(page, view, RESULTS);
        draw_ends(page, view);
        if (content->result_hides_input)
            draw_group(page, view, TRACES);
    } else {
        draw_group(page, view, INPUTS);
        draw_group(page, view, METHODS);
    }
    if (content->shows_vertices)
        draw_vertices(page, view, shows_result ? MARK_RESULT : MARK_INPUT);
    if (!shows_result || !page->has_inputs) {
        draw_changes(page, view);
        draw_faults(page, view);
    }
    draw_captions(page, view, shows_result);
}

/// Draws a titled frame whose corner is at `corner`, with the inputs or the result in it.
static void draw_panel(const Page *page, Xyz corner, bool shows_result)
{
    const PictureContent *content = page->content;
    const double border = SVG_OVERHANG + 3; // Strokes and dots reach a little past their paths.
    Xyz size = page->panel_size;
    Box panel = box_pad((Box){0, 0, size.x, size.y}, content->is_detail ? 0 : INFINITY);
    text_print(page->svg, "<g transform=\"translate(%g %g)\">\n", corner.x, corner.y);
    text_print(page->svg, "<rect width=\"%g\" height=\"%g\" rx=\"6\" fill=\"#f5f7f9\"/>\n", size.x, size.y);
    draw_marks(page, (Viewport){middle_of(content->window), xyz_scale(size, 0.5), page->scale, panel},
               shows_result);
    if (content->is_detail)
        text_print(page->svg,
                   "<path fill=\"white\" fill-rule=\"evenodd\" d=\"M0 0H%gV%gH0ZM%g %gH%gV%gH%gZ\"/>\n",
                   size.x, size.y, -border, -border, size.x + border, size.y + border, -border);
    text_put(page->svg, "<text class=\"title\" font-weight=\"bold\" y=\"-7\">");
    const char *title = !page->has_result              ? content->layers[MARK_INPUT]
                        : content->layers[MARK_METHOD] ? "inputs"
                                                       : "input";
    svg_put_text(page->svg, shows_result || !title ? content->tool : title, MAX_NAME);
    text_put(page->svg, "</text>\n</g>\n");
}

// The key --------------------------------------------------------------------------------------

static void describe(const PictureContent *content, MarkKind kind, Text *label)
{
    static const char *const NAMES[MARK_KINDS] = {
        [MARK_FROM_INPUT] = "input only", [MARK_FROM_METHOD] = "method only",
        [MARK_FROM_BOTH] = "both",        [MARK_RESULT] = "result, by parent",
        [MARK_GAINED] = "gained",         [MARK_LOST] = "lost",
        [MARK_FAULT] = "faults"};
    if (is_input(kind) && content->layers[MARK_METHOD])
        text_print(label, kind == MARK_INPUT ? "input: " : "method: ");
    svg_put_text(label, is_input(kind) ? content->layers[kind] : NAMES[kind], MAX_NAME);
    text_print(label, " (%lld)", (long long)content->counts[kind]);
}

static void draw_swatch(const Page *page, MarkKind kind, Xyz at)
{
    if (kind == MARK_FAULT)
        text_print(page->svg,
                   "<circle cx=\"%g\" cy=\"%g\" r=\"5\" fill=\"none\" stroke=\"" ALARM
                   "\" stroke-width=\"2\"/>",
                   at.x + 9, at.y - 4);
    for (int i = 0; i < 3 && kind != MARK_FAULT; i++)
        text_print(page->svg, "<rect x=\"%g\" y=\"%g\" width=\"6\" height=\"12\" fill=\"#%06x\"/>",
                   at.x + 6 * i, at.y - 10, shades_of(page->content, kind)[i]);
}

/// Draws the legend's first line at the height `y`, and returns that of its last.
static double draw_legend(const Page *page, double y)
{
    enum { SWATCH = 24, GAP = 14 };
    Xyz at = {MARGIN, y, 0};
    Text label = {.arena = page->svg->arena};
    text_print(page->svg, "<g class=\"legend\">\n");
    for (MarkKind kind = 0, previous = 0; kind < MARK_KINDS; kind++) {
        if (page->content->counts[kind] == 0)
            continue;
        text_clear(&label);
        describe(page->content, kind, &label);
        double width = SWATCH + LETTER_WIDTH * (double)count_letters(text_string(&label)) + GAP;
        bool is_full = at.x + width > PAGE_WIDTH - MAX_BAR - MARGIN;
        if (at.x > MARGIN && (is_full || previous == MARK_METHOD))
            at = (Xyz){MARGIN, at.y + LINE_HEIGHT, 0};
        draw_swatch(page, kind, at);
        text_print(page->svg, "<text x=\"%g\" y=\"%g\">%s</text>\n", at.x + SWATCH, at.y,
                   text_string(&label));
        at.x += width;
        previous = kind;
    }
    if (page->content->left_out > 0)
        text_print(page->svg, "<text x=\"%d\" y=\"%g\">%lld of these are not shown</text>\n", MARGIN,
                   at.y += LINE_HEIGHT, (long long)page->content->left_out);
    text_print(page->svg, "</g>\n");
    text_clear(&label);
    text_append(page->svg, &label); // It has only its status left to give.
    return at.y;
}

/// The bar is 1, 2 or 5 times a power of ten.
static void draw_scale_bar(const Page *page, double y)
{
    double longest = MAX_BAR / page->scale, power = pow(10, floor(log10(longest)));
    double length = power * (longest >= 5 * power ? 5 : longest >= 2 * power ? 2 : 1);
    double width = length * page->scale, left = PAGE_WIDTH - MARGIN - width;
    text_print(page->svg, "<g class=\"scale\"><path d=\"M%.2f %gv5h%.2fv-5\" fill=\"none\" " OUTLINED "/>",
               left, y - 2, width);
    text_print(page->svg, "<text text-anchor=\"middle\" x=\"%.2f\" y=\"%g\">%g%s", left + width / 2, y - 3,
               length, page->content->unit ? " " : "");
    svg_put_text(page->svg, page->content->unit ? page->content->unit : "", MAX_NAME);
    text_put(page->svg, "</text></g>\n");
}

// The page -------------------------------------------------------------------------------------

static void write_opening(const Page *page, double height)
{
    text_print(page->svg,
               "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
               "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%g\" viewBox=\"0 0 %d %g\">\n"
               "<rect width=\"%d\" height=\"%g\" fill=\"white\"/>\n"
               "<g fill=\"" INK "\" font-family=\"sans-serif\" font-size=\"13\" stroke-linejoin=\"round\" "
               "stroke-linecap=\"round\">\n",
               PAGE_WIDTH, height, PAGE_WIDTH, height, PAGE_WIDTH, height);
}

/// Fits the window into panels that are `columns` to a row, and no higher than wide.
static void size_panels(Page *page, int columns)
{
    Box window = page->content->window;
    double width = floor((PAGE_WIDTH - (columns + 1.0) * MARGIN) / columns);
    page->scale = (width - 2 * PADDING) / box_size(window);
    double height = ceil(page->scale * (window.ymax - window.ymin)) + 2 * PADDING;
    page->panel_size = (Xyz){width, fmax(MIN_PANEL_HEIGHT, height), 0};
}

void picture_write_page(const PictureContent *content, Text *svg)
{
    Text body = {.arena = svg->arena};
    Page page = {content, &body, &(Segments){0},
                 .has_inputs = content->layers[MARK_INPUT] || content->layers[MARK_METHOD]};
    page.has_result = content->shows_result;
    bool has_both = page.has_inputs && page.has_result;
    bool is_wide =
        content->window.xmax - content->window.xmin > 3 * (content->window.ymax - content->window.ymin);
    size_panels(&page, has_both && !is_wide ? 2 : 1);

    Xyz corner = {MARGIN, MARGIN + LINE_HEIGHT - 6, 0};
    if (has_both) {
        draw_panel(&page, corner, false);
        corner.x += is_wide ? 0 : page.panel_size.x + MARGIN;
        corner.y += is_wide ? page.panel_size.y + LINE_HEIGHT + 6 : 0;
    }
    draw_panel(&page, corner, page.has_result);
    double key = corner.y + page.panel_size.y + LINE_HEIGHT + 2;
    draw_scale_bar(&page, key);
    double height = draw_legend(&page, key) + MARGIN;

    page.svg = svg;
    write_opening(&page, height);
    text_append(svg, &body);
    text_print(svg, "</g>\n</svg>\n");
}
