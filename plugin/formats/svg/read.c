// Walks the elements that an SVG file draws, and makes entities of its shapes.
#include "formats/svg/read.h"

#include "formats/svg/cascade.h"
#include "formats/svg/paper.h"
#include "formats/svg/tracer.h"
#include "formats/svg/uses.h"

#include <stdio.h>

enum { LAYER_FIELD, COLOUR_FIELD, ID_FIELD, TYPE_FIELD, OWN_FIELDS };
static const char *const FIELDS[OWN_FIELDS] = {"Layer", "Color", "ElementId", "EntityType"};

typedef struct {
    Document document;
    Styles styles;
    vesica_drawing *drawing;
    SvgChoice choice;
    Arena scrap; ///< Holds what drawing one shape takes.
    bool has_inkscape_layers;
} SvgReader;

/// Where an element stands.
typedef struct {
    Transform frame;
    Point viewport;
    Style style;
    const char *layer; ///< In the drawing's arena, or NULL.
    bool is_wanted;    ///< It is within the chosen layer.
} Placing;

static Status read_element(SvgReader *reader, const Element *element, const Element *use, Placing placing);

static const char *attribute(const SvgReader *reader, const Element *element, const char *name)
{
    return element_attribute(&reader->document, element, name);
}

static Status skip(SvgReader *reader, const Placing *placing, const char *kind)
{
    return placing->is_wanted ? drawing_skip(reader->drawing, kind) : STATUS_OK;
}

/// Fails over an element that cannot be read, unless failures are to be skipped.
static Status reject(SvgReader *reader, const Placing *placing, const Element *element, const char *cause)
{
    if (reader->choice.skips_damaged || !placing->is_wanted)
        return skip(reader, placing, "unreadable");
    return document_fail(&reader->document, STATUS_BAD_INPUT, element->line,
                         "cannot read this <%s>: %s. Mend it, or leave it out", element->name, cause);
}

static Status reject_attribute(SvgReader *reader, const Placing *placing, const Measurer *measurer)
{
    char cause[MESSAGE_SIZE / 2];
    (void)snprintf(cause, sizeof cause, "its %s makes no sense at \"%.30s\"", measurer->bad_name,
                   measurer->bad_text);
    return reject(reader, placing, measurer->element, cause);
}

// Layers ---------------------------------------------------------------------------------------

static bool is_inkscape_layer(const SvgReader *reader, const Element *element)
{
    return scan_is(scan_of(attribute(reader, element, "inkscape:groupmode")), "layer");
}

/// The name of the layer that an element is, or NULL. Other editors save layers as the outermost groups.
static const char *layer_name(const SvgReader *reader, const Element *element)
{
    bool is_layer = reader->has_inkscape_layers ? is_inkscape_layer(reader, element) : element->parent == 0;
    if (!is_layer || !element_is(element, "g"))
        return NULL;
    const char *name =
        attribute(reader, element, reader->has_inkscape_layers ? "inkscape:label" : "data-name");
    return name ? name : attribute(reader, element, "id");
}

static Status find_layers(SvgReader *reader)
{
    enum { MAX_LIST = 300 };
    const Document *document = &reader->document;
    Text names = {.arena = &document->task->arena};
    for (Index i = 0; i < document->elements.count; i++)
        reader->has_inkscape_layers |= is_inkscape_layer(reader, &document->elements.at[i]);
    for (Index i = 0; reader->choice.layer && i < document->elements.count; i++) {
        const char *name = layer_name(reader, &document->elements.at[i]);
        if (name && same_name(name, reader->choice.layer))
            return STATUS_OK;
        if (name && names.bytes.count < MAX_LIST)
            text_print(&names, names.bytes.count ? ", %s" : "%s", name);
    }
    TRY(names.status);
    if (reader->choice.layer && names.bytes.count == 0)
        return document_fail(document, STATUS_BAD_ARGUMENT, 0, "it has no layers, so choose none");
    return reader->choice.layer ? document_fail(document, STATUS_BAD_ARGUMENT, 0,
                                                "there is no layer %s: choose one of %.300s, or none for all",
                                                reader->choice.layer, text_string(&names))
                                : STATUS_OK;
}

// Shapes ---------------------------------------------------------------------------------------

static Status add_text(vesica_drawing *drawing, int field, const char *text)
{
    return text ? drawing_add_value(drawing, FIELDS[field], (Value){.type = VESICA_VALUE_TEXT, text})
                : STATUS_OK;
}

/// Reads what the writer puts in a shape's `metadata`.
static Status add_stored_value(SvgReader *reader, const Element *field)
{
    static const char *const TYPES[] = {[VESICA_VALUE_INTEGER] = "integer", "real", "text"};
    const char *name = element_is(field, "vesica:field") ? attribute(reader, field, "name") : NULL;
    for (vesica_value_type type = VESICA_VALUE_INTEGER; name && *name && type <= VESICA_VALUE_TEXT; type++) {
        const char *text = attribute(reader, field, TYPES[type]);
        Value value = {.type = VESICA_VALUE_TEXT, text};
        Scan scan = scan_of(text);
        double number;
        if (type != VESICA_VALUE_TEXT && scan_number(&scan, &number) &&
            (type == VESICA_VALUE_REAL || fabs(number) <= INT32_MAX))
            value = (Value){.type = type, .number = number};
        if (text)
            return drawing_add_value(reader->drawing, name, value);
    }
    return STATUS_OK;
}

static Status add_values(SvgReader *reader, const Element *element, const Placing *placing)
{
    const Document *document = &reader->document;
    Paint paint = cascade_colour(placing->style);
    char colour[sizeof "#ffffffff"];
    (void)snprintf(colour, sizeof colour, "#%06x", (unsigned)paint);
    if (placing->layer)
        TRY(drawing_share_value(reader->drawing, (Value){LAYER_FIELD, VESICA_VALUE_TEXT, placing->layer, 0}));
    TRY(add_text(reader->drawing, COLOUR_FIELD, paint >= 0 ? colour : NULL));
    TRY(add_text(reader->drawing, ID_FIELD, attribute(reader, element, "id")));
    TRY(add_text(reader->drawing, TYPE_FIELD, element->name));
    for (const Element *child = element_at(document, element->first_child); child;
         child = element_at(document, child->next))
        for (const Element *field = element_at(document, child->first_child); field;
             field = element_at(document, field->next))
            TRY(add_stored_value(reader, field));
    return STATUS_OK;
}

/// Makes one entity of the closed subpaths of a shape, or of the open ones, if it has any.
static Status add_entity(SvgReader *reader, const Element *element, const Placing *placing,
                         const Tracer *tracer, bool is_closed)
{
    vesica_drawing *drawing = reader->drawing;
    Entity entity = {.first_path = drawing->geometry.paths.count, .first_value = drawing->values.count};
    // Without a fill, each contour is a cut, which the nonzero rule might drop.
    bool is_even_odd = placing->style.of[STYLE_IS_EVEN_ODD] || placing->style.of[STYLE_FILL] == PAINT_NONE;
    entity.fill_rule = !is_closed ? NO_FILL_RULE : is_even_odd ? FILL_EVEN_ODD : FILL_NONZERO;
    drawing->geometry.feature_count = drawing->entities.count + 1;
    for (Index i = 0; i < tracer->subpaths.count; i++) {
        Subpath subpath = tracer->subpaths.at[i];
        if (subpath.is_closed == is_closed)
            TRY(geometry_add_segments(&drawing->arena, &drawing->geometry, is_closed ? ROLE_SHELL : ROLE_LINE,
                                      (Segments){tracer->segments.at + subpath.first, subpath.count, 0}));
    }
    entity.path_count = drawing->geometry.paths.count - entity.first_path;
    TRY(entity.path_count ? PUSH(&drawing->arena, drawing->entities, entity) : STATUS_OK);
    return entity.path_count ? add_values(reader, element, placing) : STATUS_OK;
}

static Status read_shape(SvgReader *reader, const Element *element, const Placing *placing)
{
    const int32_t *style = placing->style.of;
    if (style[STYLE_IS_HIDDEN] || (style[STYLE_FILL] == PAINT_NONE && style[STYLE_STROKE] == PAINT_NONE))
        return skip(reader, placing, "invisible");
    arena_reset(&reader->scrap);
    Measurer measurer = {&reader->document, element, .viewport = placing->viewport};
    Tracer tracer = {&reader->scrap, reader->drawing, placing->frame,
                     .keeps_lines_open = attribute(reader, element, "vesica:open")};
    shape_of(element)(&tracer, &measurer);
    tracer_move(&tracer, tracer.at);
    TRY(tracer.status);
    if (measurer.bad_name)
        return reject_attribute(reader, placing, &measurer);
    if (tracer.is_out_of_bounds)
        return reject(reader, placing, element, "it reaches past the limit of 1e60");
    reader->drawing->reading_error = greater(reader->drawing->reading_error, tracer.error);
    TRY(add_entity(reader, element, placing, &tracer, true));
    TRY(add_entity(reader, element, placing, &tracer, false));
    return tracer.subpaths.count ? STATUS_OK : skip(reader, placing, "without length");
}

// Containers -----------------------------------------------------------------------------------

static bool is_one_of(const Element *element, const char *const *names)
{
    while (*names && !element_is(element, *names))
        names++;
    return *names;
}

static bool is_drawn(const Element *element)
{
    return shape_of(element) ||
           is_one_of(element, (const char *[]){"g", "a", "switch", "svg", "use", "text", "flowRoot", "image",
                                               "foreignObject", NULL});
}

/// A `switch` draws only its first child that asks nothing of the reader.
static Status read_children(SvgReader *reader, const Element *parent, Placing placing)
{
    const Document *document = &reader->document;
    bool is_switch = element_is(parent, "switch");
    for (const Element *child = element_at(document, parent->first_child); child;
         child = element_at(document, child->next)) {
        if (!is_drawn(child) || (is_switch && (attribute(reader, child, "requiredExtensions") ||
                                               attribute(reader, child, "systemLanguage"))))
            continue;
        TRY(read_element(reader, child, NULL, placing));
        if (is_switch)
            break;
    }
    return STATUS_OK;
}

/// Reads an inner `svg` or a `symbol`. The `use` that draws it, if any, may give its size.
static Status read_viewport(SvgReader *reader, const Element *element, const Element *use, Placing placing)
{
    Point outer = placing.viewport, corner, size = outer;
    Measurer measurer = {&reader->document, element, .viewport = outer};
    const char *stated = attribute(reader, element, "viewBox");
    corner.x = measure_length(&measurer, "x", outer.x, 0);
    corner.y = measure_length(&measurer, "y", outer.y, 0);
    for (int i = 0; i < (use ? 2 : 1) && !measurer.bad_name; i++) {
        measurer.element = i ? use : element;
        size.x = measure_size(&measurer, "width", outer.x, size.x);
        size.y = measure_size(&measurer, "height", outer.y, size.y);
    }
    ViewBox box = {.size = size};
    if (!measurer.bad_name && stated && !view_box_read(stated, &box))
        measurer = (Measurer){.element = element, .bad_name = "viewBox", stated};
    if (measurer.bad_name)
        return reject_attribute(reader, &placing, &measurer);
    if (stated && !(size.x > 0 && size.y > 0 && box.size.x > 0 && box.size.y > 0))
        return skip(reader, &placing, "invisible");
    Transform fit =
        stated ? view_box_fit(box, size, attribute(reader, element, "preserveAspectRatio")) : IDENTITY;
    placing.frame = transform_within(placing.frame, transform_within(transform_shift(corner), fit));
    placing.viewport = box.size;
    return read_children(reader, element, placing);
}

static Status read_use(SvgReader *reader, const Element *use, Placing placing)
{
    const Element *target = use_target(&reader->document, use);
    if (!target)
        return skip(reader, &placing,
                    strchr("#", *use_address(&reader->document, use)) ? "use of a missing element"
                                                                      : "external reference");
    Measurer measurer = {&reader->document, use, .viewport = placing.viewport};
    Point corner;
    corner.x = measure_length(&measurer, "x", placing.viewport.x, 0);
    corner.y = measure_length(&measurer, "y", placing.viewport.y, 0);
    if (measurer.bad_name)
        return reject_attribute(reader, &placing, &measurer);
    placing.frame = transform_within(placing.frame, transform_shift(corner));
    return is_drawn(target) || element_is(target, "symbol") ? read_element(reader, target, use, placing)
                                                            : STATUS_OK;
}

/// Takes a placing into an element: its style, its transform and its layer. `is_read` is false for a bad
/// transform.
static Status enter(SvgReader *reader, const Element *element, Placing *placing, bool *is_read)
{
    Style stated = reader->styles.stated[element_index(&reader->document, element)];
    bool is_removed = placing->style.of[STYLE_IS_REMOVED] || placing->style.of[STYLE_IS_TRANSPARENT];
    placing->style = cascade_inherit(placing->style, stated);
    placing->style.of[STYLE_IS_REMOVED] |= is_removed;
    *is_read = true;
    if (stated.of[STYLE_TRANSFORM] != UNSTATED) {
        StatedTransform own = reader->styles.transforms.at[stated.of[STYLE_TRANSFORM]];
        placing->frame = transform_within(placing->frame, own.transform);
        *is_read = own.is_read;
    }
    const char *layer = layer_name(reader, element);
    placing->is_wanted |= layer && reader->choice.layer && same_name(layer, reader->choice.layer);
    return layer ? string_keep(&reader->drawing->arena, layer, &placing->layer) : STATUS_OK;
}

static Status read_element(SvgReader *reader, const Element *element, const Element *use, Placing placing)
{
    bool is_read;
    TRY(task_poll(reader->document.task));
    TRY(enter(reader, element, &placing, &is_read));
    int32_t *style = placing.style.of;
    if (!is_read)
        return reject(reader, &placing, element, "its transform makes no sense");
    // What is within is still walked, to be counted.
    style[STYLE_IS_HIDDEN] |= style[STYLE_IS_REMOVED] || style[STYLE_IS_TRANSPARENT] ||
                              point_cross(placing.frame.x, placing.frame.y) == 0;
    if ((style[STYLE_IS_CLIPPED] || style[STYLE_IS_MASKED]) && !style[STYLE_IS_HIDDEN])
        TRY(skip(reader, &placing, style[STYLE_IS_CLIPPED] ? "clip path" : "mask"));
    if (shape_of(element))
        return placing.is_wanted ? read_shape(reader, element, &placing) : STATUS_OK;
    if (element_is(element, "use"))
        return read_use(reader, element, placing);
    if (element->parent != NONE && is_one_of(element, (const char *[]){"svg", "symbol", NULL}))
        return read_viewport(reader, element, use, placing);
    if (is_one_of(element, (const char *[]){"svg", "g", "a", "switch", NULL}))
        return read_children(reader, element, placing);
    return skip(reader, &placing, element_is(element, "flowRoot") ? "text" : element->name);
}

static Status begin_drawing(SvgReader *reader, const Paper *paper)
{
    vesica_drawing *drawing = reader->drawing;
    drawing->unit = paper->unit;
    for (int i = 0; i < OWN_FIELDS; i++)
        TRY(PUSH(&drawing->arena, drawing->fields, (Field){FIELDS[i], VESICA_VALUE_TEXT}));
    for (int64_t i = 0; i < reader->styles.unread_rules; i++)
        TRY(drawing_skip(drawing, "style rule"));
    if (paper->is_in_pixels && reader->document.is_from_illustrator)
        drawing->warning = "an SVG from Illustrator has its size in pixels, which are read at 96 to the inch "
                           "although Illustrator has 72: for the true size, save it in mm or inches";
    return STATUS_OK;
}

Status svg_read(Task *task, const void *bytes, size_t size, SvgChoice choice, vesica_drawing *drawing)
{
    SvgReader reader = {{task, .name = drawing->name}, .drawing = drawing, choice};
    Paper paper;
    TRY(document_parse(&reader.document, bytes, size));
    TRY(uses_check(&reader.document));
    TRY(cascade_read(&reader.document, &reader.styles));
    TRY(paper_read(&reader.document, &paper));
    TRY(find_layers(&reader));
    TRY(begin_drawing(&reader, &paper));
    Status status = read_element(&reader, reader.document.elements.at, NULL,
                                 (Placing){paper.frame, paper.viewport, INITIAL_STYLE, NULL, !choice.layer});
    arena_free(&reader.scrap);
    return status;
}
