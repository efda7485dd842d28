// The elements of an SVG file for a cutter: a page in millimetres, Inkscape's layers, and paths.
#include "formats/svg/write.h"

#include "formats/drawing/contours.h"
#include "formats/svg/document.h"
#include "formats/svg/words.h"
#include "formats/svg/write_path.h"

/// In millimetres. The drivers of some lasers engrave any wider line, and do not cut it.
#define HAIRLINE "0.025"

typedef struct {
    const Sheet *sheet;
    Task *task;
    PathWriter paths;
    Index layer; ///< The one whose group is open, or NONE.
} SheetWriter;

static void write_opening(SheetWriter *writer)
{
    Text *svg = writer->paths.text;
    Box extent = box_is_empty(writer->sheet->extent) ? (Box){0} : writer->sheet->extent;
    Box page = box_of(point_in_millimetres((Xyz){extent.xmin, extent.ymin, 0}, writer->sheet->unit),
                      point_in_millimetres((Xyz){extent.xmax, extent.ymax, 0}, writer->sheet->unit));
    Point origin = writer->paths.origin = origin_near(page);
    Point size = {page.xmax > page.xmin ? page.xmax - page.xmin : 1,
                  page.ymax > page.ymin ? page.ymax - page.ymin : 1};
    text_print(svg,
               "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
               "<svg xmlns=\"" SVG_NAMESPACE "\" xmlns:inkscape=\"" INKSCAPE_NAMESPACE "\" "
               "xmlns:vesica=\"" VESICA_NAMESPACE "\"\n"
               "     width=\"%.10gmm\" height=\"%.10gmm\" viewBox=\"%.10g %.10g %.10g %.10g\" "
               "vesica:origin=\"%.17g %.17g\"\n"
               "     fill-rule=\"evenodd\" stroke-width=\"" HAIRLINE "\" stroke-linecap=\"round\">\n",
               size.x, size.y, page.xmin - origin.x, origin.y - page.ymax, size.x, size.y, origin.x,
               origin.y);
}

static void enter_layer(SheetWriter *writer, Index layer)
{
    Text *svg = writer->paths.text;
    if (writer->layer != NONE && layer != writer->layer)
        text_put(svg, "</g>\n");
    if (layer != NONE && layer != writer->layer) {
        text_put(svg, "<g inkscape:groupmode=\"layer\" inkscape:label=\"");
        svg_put_text(svg, writer->sheet->layers[layer], SIZE_MAX);
        text_put(svg, "\">\n");
    }
    writer->layer = layer;
}

static Ink ink_of(const Sheet *sheet, Path path)
{
    const SheetFeature *feature = &sheet->features.at[path.feature];
    return path.role == ROLE_HOLE ? feature->hole_ink : feature->ink;
}

/// Writes one element, of some paths of one feature that are all rings, or all not. Without a colour it is
/// black by default, and so reads back without one.
static Status write_element(SheetWriter *writer, List paths)
{
    const Sheet *sheet = writer->sheet;
    Text *svg = writer->paths.text;
    Path first = sheet->geometry.paths.at[*paths.at];
    Ink ink = ink_of(sheet, first);
    bool is_ring = role_dimension(first.role) == 2, is_filled = is_ring && !sheet->has_outlines;
    bool has_loop = false;
    TRY(task_poll(writer->task));
    enter_layer(writer, ink.layer);
    text_put(svg, is_filled ? "<path" : "<path fill=\"none\"");
    if (ink.colour >= 0)
        text_print(svg, " %s=\"#%06x\"", is_filled ? "fill" : "stroke", (unsigned)ink.colour);
    else if (!is_filled)
        text_put(svg, " stroke=\"currentColor\"");
    text_put(svg, " d=\"");
    for (Index i = 0; i < paths.count; i++, arena_reset(writer->paths.scrap)) {
        Segments segments = {0};
        TRY(geometry_get_segments(writer->paths.scrap, &sheet->geometry, paths.at[i], &segments));
        TRY(path_write(&writer->paths, sheet->geometry.paths.at[paths.at[i]].role, segments));
        has_loop |= !is_ring && xy_equal(segments.at->start, LAST(segments).end);
    }
    const char *fields = sheet->features.at[first.feature].fields;
    text_put(svg, has_loop ? "\" vesica:open=\"true\"" : "\"");
    text_print(svg, *fields ? "><metadata>%s</metadata></path>\n" : "/>%s\n", fields);
    return svg->status;
}

/// Layer by layer, each feature is one element for its areas and one for the rest.
static Status write_features(SheetWriter *writer)
{
    Task *task = writer->task;
    const Geometry *geometry = &writer->sheet->geometry;
    Pairs order = {0};
    Indices run = {0};
    for (Index i = 0; i < geometry->paths.count; i++)
        TRY(PUSH(&task->arena, order, pair_of(ink_of(writer->sheet, geometry->paths.at[i]).layer + 1, i)));
    TRY(pairs_sort(&task->arena, order));
    for (Index first = 0, end; first < order.count; first = end) {
        Index feature = geometry->paths.at[pair_low(order.at[first])].feature;
        for (end = first;
             end < order.count && geometry->paths.at[pair_low(order.at[end])].feature == feature;)
            end++;
        for (int wants_rings = 1; wants_rings >= 0; wants_rings--, run.count = 0) {
            for (Index i = first; i < end; i++)
                if ((role_dimension(geometry->paths.at[pair_low(order.at[i])].role) == 2) == wants_rings)
                    TRY(PUSH(&task->arena, run, pair_low(order.at[i])));
            TRY(run.count ? write_element(writer, list_of(run)) : STATUS_OK);
        }
    }
    return STATUS_OK;
}

/// Open paths come first, since they cut nothing loose.
static Status write_outlines(SheetWriter *writer)
{
    Task *task = writer->task;
    const Geometry *geometry = &writer->sheet->geometry, *contours = &writer->sheet->contours;
    Index *shell_of;
    bool *is_contour;
    Indices order = {0};
    TRY(ALLOC(&task->arena, shell_of, geometry->paths.count));
    TRY(ALLOC_ZERO(&task->arena, is_contour, geometry->paths.count));
    for (Index i = 0; i < geometry->paths.count; i++)
        shell_of[i] = geometry->paths.at[i].role == ROLE_HOLE ? geometry->paths.at[i].shell : NONE;
    for (Index i = 0; i < contours->paths.count; i++)
        is_contour[contours->paths.at[i].feature] = true;
    TRY(contours->paths.count ? contours_order(task, contours, shell_of, &order) : STATUS_OK);
    for (Index i = 0; i < geometry->paths.count; i++)
        TRY(is_contour[i] ? STATUS_OK : write_element(writer, (List){&i, 1}));
    for (Index i = 0; i < order.count; i++)
        TRY(is_contour[order.at[i]] ? write_element(writer, (List){&order.at[i], 1}) : STATUS_OK);
    return STATUS_OK;
}

Status sheet_write(Task *task, const Sheet *sheet, Text *svg)
{
    Arena scrap = {0};
    SheetWriter writer = {sheet, task, {svg, &scrap, .unit = sheet->unit}, NONE};
    write_opening(&writer);
    Status status = sheet->has_outlines ? write_outlines(&writer) : write_features(&writer);
    arena_free(&scrap);
    enter_layer(&writer, NONE);
    text_put(svg, "</svg>\n");
    return status == STATUS_OK ? svg->status : status;
}
