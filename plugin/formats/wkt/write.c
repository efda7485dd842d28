// WKB to WKT, word for word.
#include "context/context.h"
#include "formats/wkt/grammar.h"
#include "formats/wkt/number.h"

#include <math.h>

typedef struct {
    WkbCursor wkb;
    Bytes text;
    int depth; ///< How many collections are open.
} Writer;

/// Writes one item of a list that belongs to `whole`.
typedef Status (*WriteItem)(Writer *writer, WkbHeader whole);

static Status put(Writer *writer, const char *text)
{
    TRY(RESERVE(&writer->wkb.task->arena, writer->text, strlen(text)));
    while (*text)
        writer->text.at[writer->text.count++] = (unsigned char)*text++;
    return STATUS_OK;
}

static Status write_coordinates(Writer *writer, WkbHeader header)
{
    for (int i = 0; i < wkt_ordinate_count(header); i++) {
        size_t offset = (size_t)(writer->wkb.at - writer->wkb.start);
        double value = wkb_take_double(&writer->wkb);
        if (isinf(value) || (isnan(value) && i < 2))
            return FAIL(writer->wkb.task, STATUS_BAD_INPUT, "the WKB has %s for a coordinate at byte %zu",
                        isinf(value) ? "infinity" : "NaN", offset);
        char number[WKT_NUMBER_SIZE] = "NaN";
        if (!isnan(value))
            wkt_number_write(value, number);
        TRY(put(writer, i > 0 ? " " : ""));
        TRY(put(writer, number));
    }
    return STATUS_OK;
}

static Status write_point(Writer *writer, WkbHeader header)
{
    TRY(wkb_expect(&writer->wkb, wkb_point_size(header)));
    WkbCursor ahead = writer->wkb;
    double x = wkb_take_double(&ahead), y = wkb_take_double(&ahead);
    if (isnan(x) && isnan(y)) {
        writer->wkb.at += wkb_point_size(header);
        return put(writer, "EMPTY");
    }
    TRY(put(writer, "("));
    TRY(write_coordinates(writer, header));
    return put(writer, ")");
}

/// Writes a list whose items each take at least `item_size` bytes of WKB.
static Status write_list(Writer *writer, WkbHeader whole, size_t item_size, WriteItem write_item)
{
    uint32_t count;
    TRY(wkb_take_count(&writer->wkb, item_size, &count));
    for (uint32_t i = 0; i < count; i++) {
        TRY(task_tick(writer->wkb.task, i));
        TRY(put(writer, i > 0 ? ", " : "("));
        TRY(write_item(writer, whole));
    }
    return put(writer, count > 0 ? ")" : "EMPTY");
}

static Status write_string(Writer *writer, WkbHeader header)
{
    return write_list(writer, header, wkb_point_size(header), write_coordinates);
}

static Status write_member(Writer *writer, WkbHeader whole);

static Status write_body(Writer *writer, WkbHeader header)
{
    switch (header.type) {
    case WKB_POINT:
        return write_point(writer, header);
    case WKB_LINE_STRING:
    case WKB_CIRCULAR_STRING:
        return write_string(writer, header);
    case WKB_POLYGON:
    case WKB_TRIANGLE:
        return write_list(writer, header, sizeof(uint32_t), write_string);
    case WKB_COLLECTION:
        TRY(wkt_enter_collection(writer->wkb.task, &writer->depth));
        TRY(write_list(writer, header, WKB_MEMBER_SIZE, write_member));
        writer->depth--;
        return STATUS_OK;
    default:
        return write_list(writer, header, WKB_MEMBER_SIZE, write_member);
    }
}

static Status write_member(Writer *writer, WkbHeader whole)
{
    static const char *const TAGS[2][2] = {{" ", " M "}, {" Z ", " ZM "}};
    WkbHeader header;
    TRY(wkb_take_header(&writer->wkb, &header));
    if (!wkb_type_holds(whole.type, header.type))
        return FAIL(writer->wkb.task, STATUS_BAD_INPUT, "a %s cannot hold a %s", wkb_type_name(whole.type),
                    wkb_type_name(header.type));
    if (!wkt_ordinates_fit(whole, header))
        return FAIL(writer->wkb.task, STATUS_BAD_INPUT, "a %s and a %s in it differ in having Z or M",
                    wkb_type_name(whole.type), wkb_type_name(header.type));
    if (header.type != wkt_unnamed_member(whole.type)) {
        TRY(put(writer, wkb_type_name(header.type)));
        TRY(put(writer, TAGS[header.has_z][header.has_m]));
    }
    return write_body(writer, header);
}

static Status to_wkt(vesica_context *context, const void *a, size_t a_size, char **text)
{
    REQUIRE(context, a);
    REQUIRE(context, text);
    Writer writer = {.wkb = wkb_cursor(&context->task, a, a_size)};
    TRY(write_member(&writer, (WkbHeader){.type = WKB_COLLECTION}));
    TRY(wkb_expect_end(&writer.wkb));
    TRY(PUSH(&context->task.arena, writer.text, '\0'));
    unsigned char *copy;
    size_t size;
    TRY(context_hand_over(writer.text, &copy, &size));
    *text = (char *)copy;
    return STATUS_OK;
}

vesica_status vesica_to_wkt(vesica_context *context, const void *a, size_t a_size, char **text)
{
    if (text)
        *text = NULL;
    return CALL(context, to_wkt(context, a, a_size, text));
}
