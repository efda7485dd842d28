// The calls that gather the marks of a picture.
#include "context/context.h"
#include "formats/svg/content.h"
#include "formats/wkb/wkb.h"
#include "geometry/measure.h"

#include <float.h>
#include <stdlib.h>

/// About 50 MB of SVG, which is as much as viewers open.
enum { MAX_PICTURE_SEGMENTS = 2000000 };

struct vesica_picture {
    Arena arena;
    vesica_picture_style style;
    PictureContent content;
    Box seen;
    Index segments;
};

static Status new_picture(vesica_context *context, const char *title, vesica_picture_style style,
                          const double *window, vesica_picture **picture)
{
    REQUIRE(context, picture);
    *picture = NULL;
    Box shown = window ? (Box){window[0], window[1], window[2], window[3]}
                       : (Box){-DBL_MAX, -DBL_MAX, DBL_MAX, DBL_MAX};
    if (window && !(shown.xmin < shown.xmax && shown.ymin < shown.ymax && isnormal(box_size(shown))))
        return FAIL(&context->task, STATUS_BAD_ARGUMENT,
                    "a window is XMIN YMIN XMAX YMAX, with each minimum below its maximum");
    if ((unsigned)style > VESICA_PICTURE_VERTICES)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "there is no style of picture %d", (int)style);
    Arena arena = {0};
    Status status = string_keep(&arena, title ? title : "", &title);
    if (status != STATUS_OK || !(*picture = malloc(sizeof **picture))) {
        arena_free(&arena);
        return STATUS_NO_MEMORY;
    }
    PictureContent content = {title,
                              style != VESICA_PICTURE_INPUTS,
                              style == VESICA_PICTURE_BUFFER,
                              style == VESICA_PICTURE_VERTICES,
                              .geometry.feature_count = 1,
                              .window = shown,
                              .is_detail = window != NULL};
    **picture = (vesica_picture){arena, style, content, EMPTY_BOX, 0};
    return STATUS_OK;
}

vesica_status vesica_picture_new(vesica_context *context, const char *title, vesica_picture_style style,
                                 const double window[4], vesica_picture **picture)
{
    return CALL(context, new_picture(context, title, style, window, picture));
}

void vesica_picture_free(vesica_picture *picture)
{
    if (picture)
        arena_free(&picture->arena);
    free(picture);
}

static Status require_layer(vesica_context *context, const vesica_picture *picture, int layer)
{
    REQUIRE(context, picture);
    return layer == 0 || layer == 1 ? STATUS_OK
                                    : FAIL(&context->task, STATUS_BAD_ARGUMENT,
                                           "there is no layer %d: a picture has 0 and 1", layer);
}

static Status name_input(vesica_context *context, vesica_picture *picture, int layer, const char *name,
                         const char *unit)
{
    TRY(require_layer(context, picture, layer));
    REQUIRE(context, name);
    TRY(unit ? string_keep(&picture->arena, unit, &picture->content.unit) : STATUS_OK);
    return string_keep(&picture->arena, name, &picture->content.layers[layer]);
}

vesica_status vesica_picture_name_input(vesica_context *context, vesica_picture *picture, int layer,
                                        const char *name, const char *unit)
{
    return CALL(context, name_input(context, picture, layer, name, unit));
}

static Status add_mark(vesica_context *context, vesica_picture *picture, Mark mark, const void *wkb,
                       size_t size)
{
    REQUIRE(context, wkb);
    Task *task = &context->task;
    PictureContent *content = &picture->content;
    Geometry given = {.feature_count = 1};
    int dimension;
    TRY(wkb_read_mended(task, wkb, size, &given, &dimension, &(Faults){0}));
    Box extent = geometry_box(task->scratch, &given);
    if (mark.kind == MARK_FAULT)
        extent = box_join(extent, xy_box(mark.place, 0));
    content->counts[mark.kind]++;
    if (!box_meets(extent, content->window))
        return STATUS_OK;
    Index segments = given.points.count - geometry_count_arcs(&given);
    if (segments > MAX_PICTURE_SEGMENTS - picture->segments) {
        content->left_out++;
        return STATUS_OK;
    }
    mark.first = content->geometry.paths.count;
    if (mark.kind != MARK_FAULT || dimension > 0) // The ring around a fault shows its point.
        TRY(geometry_redraw(task, &given, NULL, NULL, &picture->arena, &content->geometry));
    mark.count = content->geometry.paths.count - mark.first;
    picture->segments += segments;
    picture->seen = box_join(picture->seen, extent);
    return PUSH(&picture->arena, content->marks, mark);
}

static Status add_input(vesica_context *context, vesica_picture *picture, int layer, const void *wkb,
                        size_t size)
{
    TRY(require_layer(context, picture, layer));
    const char **name = &picture->content.layers[layer];
    *name = *name ? *name : layer ? "method" : "input";
    return add_mark(context, picture,
                    (Mark){(MarkKind)layer, .family = (uint64_t)picture->content.counts[layer]}, wkb, size);
}

vesica_status vesica_picture_add_input(vesica_context *context, vesica_picture *picture, int layer,
                                       const void *wkb, size_t size)
{
    return CALL(context, add_input(context, picture, layer, wkb, size));
}

static Status add_piece(vesica_context *context, vesica_picture *picture, const void *wkb, size_t size,
                        const int64_t *parents, size_t count)
{
    REQUIRE(context, picture);
    count = parents ? count : 0;
    Mark mark = {MARK_RESULT, .family = count ? 0 : (uint64_t)picture->content.counts[MARK_RESULT]};
    if (picture->style == VESICA_PICTURE_OVERLAY && count == 2)
        mark.kind = parents[1] < 0 ? MARK_FROM_INPUT : parents[0] < 0 ? MARK_FROM_METHOD : MARK_FROM_BOTH;
    // A piece of one parent has that parent's shade.
    for (size_t i = 0, place = 0; i < count; i++)
        if (parents[i] >= 0)
            mark.family += (uint64_t)parents[i] + 2 * (place++ > 0);
    return add_mark(context, picture, mark, wkb, size);
}

vesica_status vesica_picture_add_piece(vesica_context *context, vesica_picture *picture, const void *wkb,
                                       size_t size, const int64_t *parents, size_t parent_count)
{
    return CALL(context, add_piece(context, picture, wkb, size, parents, parent_count));
}

static Status add_fault(vesica_context *context, vesica_picture *picture, const char *reason, Xyz place,
                        const void *wkb, size_t size)
{
    REQUIRE(context, picture);
    REQUIRE(context, reason);
    if (!(xy_norm(place) <= 2 * MAX_MAGNITUDE))
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "a fault cannot lie at %g %g", place.x, place.y);
    TRY(string_keep(&picture->arena, reason, &reason));
    return add_mark(context, picture, (Mark){MARK_FAULT, .reason = reason, .place = place}, wkb, size);
}

vesica_status vesica_picture_add_fault(vesica_context *context, vesica_picture *picture, const char *reason,
                                       double x, double y, const void *wkb, size_t size)
{
    return CALL(context, add_fault(context, picture, reason, (Xyz){x, y, 0}, wkb, size));
}

static Status add_change(vesica_context *context, vesica_picture *picture, double area, const void *wkb,
                         size_t size)
{
    REQUIRE(context, picture);
    return add_mark(context, picture, (Mark){.kind = area < 0 ? MARK_LOST : MARK_GAINED}, wkb, size);
}

vesica_status vesica_picture_add_change(vesica_context *context, vesica_picture *picture, double area,
                                        const void *wkb, size_t size)
{
    return CALL(context, add_change(context, picture, area, wkb, size));
}

static Status add_caption(vesica_context *context, vesica_picture *picture, Caption caption, const void *wkb,
                          size_t size)
{
    REQUIRE(context, picture);
    REQUIRE(context, wkb);
    Geometry given = {.feature_count = 1};
    int dimension;
    TRY(wkb_read_mended(&context->task, wkb, size, &given, &dimension, &(Faults){0}));
    caption.box = geometry_box(context->task.scratch, &given);
    if (!caption.text || !box_meets(caption.box, picture->content.window))
        return STATUS_OK;
    TRY(string_keep(&picture->arena, caption.text, &caption.text));
    return PUSH(&picture->arena, picture->content.captions, caption);
}

vesica_status vesica_picture_add_label(vesica_context *context, vesica_picture *picture, int on_result,
                                       const char *text, const void *wkb, size_t size)
{
    return CALL(context,
                add_caption(context, picture, (Caption){text, .is_on_result = on_result}, wkb, size));
}

int64_t vesica_picture_count_left_out(const vesica_picture *picture)
{
    return picture ? picture->content.left_out : 0;
}

/// A window of some size around what was seen, be it one point or nothing.
static Box window_around(Box seen)
{
    if (box_is_empty(seen))
        return xy_box((Xyz){0}, 1);
    return isnormal(box_size(seen)) ? seen : box_pad(seen, fmax(1, resolution_in(seen)));
}

static Status write_picture(vesica_context *context, const vesica_picture *picture, unsigned char **bytes,
                            size_t *size)
{
    REQUIRE(context, picture);
    REQUIRE(context, bytes);
    REQUIRE(context, size);
    *bytes = NULL;
    PictureContent content = picture->content;
    content.window = content.is_detail ? content.window : window_around(picture->seen);
    Text svg = {.arena = &context->task.arena};
    picture_write_page(&content, &svg);
    TRY(svg.status);
    return context_hand_over(svg.bytes, bytes, size);
}

vesica_status vesica_picture_write(vesica_context *context, const vesica_picture *picture,
                                   unsigned char **bytes, size_t *size)
{
    return CALL(context, write_picture(context, picture, bytes, size));
}
