// Style sheets may select by type, class and id, and by ancestors and parents.
#include "formats/svg/cascade.h"

#include "formats/svg/bounds.h"

#include <stdlib.h>

/// How strongly a value is stated. A selector's specificity lies between RANK_SHEET and RANK_INLINE.
typedef uint32_t Rank;
enum { RANK_SHEET = 1, RANK_INLINE = 1 << 29, RANK_IMPORTANT = 1 << 30 };
enum { TYPE_WEIGHT = 1, CLASS_WEIGHT = 1 << 8, ID_WEIGHT = 1 << 16, MAX_SELECTOR_LENGTH = 255 };

/// The declarations of one rule, or of one attribute `style`.
typedef struct {
    Style values;
    bool is_important[STYLE_COUNT];
} Declarations;

typedef struct {
    Scan key; ///< A type, ".class" or "#id" that an element must have, or "*".
    Scan selector;
    Rank rank;
    Index block; ///< Its declarations. Later ones come later in the file.
} Rule;

typedef struct {
    const Document *document;
    Styles *styles;
    Arena *arena;
    ARRAY(Declarations) blocks;
    ARRAY(Rule) rules; ///< In the order of their keys.
    int64_t steps_left;
} Cascade;

/// What has won so far for one element: for each property, the rank and then the block.
typedef struct {
    Style style;
    Pair precedence[STYLE_COUNT];
} Winners;

// Declarations ---------------------------------------------------------------------------------

/// Takes what comes before the next of some marks that is not within quotes or brackets, and leaves the mark.
static Scan take_until(Scan *scan, const char *marks)
{
    Scan taken = *scan;
    char quote = '\0';
    for (size_t depth = 0; scan->at < scan->end; scan->at++) {
        char c = *scan->at;
        if (quote || c == '"' || c == '\'')
            quote = (char)(!quote ? c : c == quote ? '\0' : quote);
        else if (depth == 0 && strchr(marks, c))
            break;
        else if (c == '(' || c == '{')
            depth++;
        else if (depth > 0 && (c == ')' || c == '}'))
            depth--;
    }
    taken.end = scan->at;
    return scan_trimmed(taken);
}

static StyleProperty property_named(Scan name)
{
    static const char *const NAMES[STYLE_COUNT] = {"fill",       "stroke",   "color",   "fill-rule",
                                                   "visibility", "display",  "opacity", "clip-path",
                                                   "mask",       "transform"};
    StyleProperty property = 0;
    while (property < STYLE_COUNT && !scan_is(name, NAMES[property]))
        property++;
    return property;
}

/// As in CSS, a value that makes no sense states nothing.
static int32_t value_of(StyleProperty property, Scan value)
{
    Paint paint;
    double opacity;
    switch (property) {
    case STYLE_IS_EVEN_ODD:
        return scan_is(value, "evenodd") ? true : scan_is(value, "nonzero") ? false : UNSTATED;
    case STYLE_IS_HIDDEN:
        return scan_is(value, "hidden") || scan_is(value, "collapse") ? true
               : scan_is(value, "visible")                            ? false
                                                                      : UNSTATED;
    case STYLE_IS_REMOVED:
        return scan_is(value, "none");
    case STYLE_IS_TRANSPARENT:
        return scan_number(&value, &opacity) && opacity <= 0;
    case STYLE_IS_CLIPPED:
    case STYLE_IS_MASKED:
        return !scan_is(value, "none");
    default:
        return paint_read(value, &paint) && (property != STYLE_COLOR || paint >= 0) ? paint : UNSTATED;
    }
}

/// Reads one declaration, and says whether it bears on anything.
static Status declare(Cascade *cascade, Scan name, Scan rest, Declarations *block, bool *matters)
{
    StyleProperty property = property_named(name);
    Scan value = property < STYLE_COUNT ? take_until(&rest, "!") : rest;
    bool is_important = scan_word(&rest, "!") && scan_is(rest, "important");
    if (property == STYLE_COUNT || (block->is_important[property] && !is_important))
        return STATUS_OK;
    int32_t stated = (int32_t)cascade->styles->transforms.count;
    if (property == STYLE_TRANSFORM) {
        StatedTransform transform;
        transform.is_read = transform_read(value, &transform.transform);
        TRY(PUSH(cascade->arena, cascade->styles->transforms, transform));
    } else if ((stated = value_of(property, value)) == UNSTATED) {
        return STATUS_OK;
    }
    block->values.of[property] = stated;
    block->is_important[property] = is_important;
    *matters = true;
    return STATUS_OK;
}

static Declarations no_declarations(void)
{
    Declarations block = {0};
    for (StyleProperty property = 0; property < STYLE_COUNT; property++)
        block.values.of[property] = UNSTATED;
    return block;
}

static Status read_block(Cascade *cascade, Scan scan, Declarations *block, bool *matters)
{
    *block = no_declarations();
    for (; !scan_is_over(&scan); scan_word(&scan, ";")) {
        Scan declaration = take_until(&scan, ";"), name = take_until(&declaration, ":");
        TRY(scan_word(&declaration, ":") ? declare(cascade, name, declaration, block, matters) : STATUS_OK);
    }
    return STATUS_OK;
}

/// Gives a text of CSS with a space for each comment.
static Status strip_comments(Arena *arena, const char *css, Scan *scan)
{
    *scan = scan_of(css);
    if (!strstr(scan->at, "/*"))
        return STATUS_OK;
    Text text = {.arena = arena};
    bool is_comment = false;
    for (const char *at = scan->at; at < scan->end; at++) {
        if (starts_with(at, is_comment ? "*/" : "/*")) {
            is_comment = !is_comment;
            text_put(&text, " ");
            at++;
        } else if (!is_comment) {
            text_add(&text, at, 1);
        }
    }
    *scan = scan_of(text_string(&text));
    return text.status;
}

// Selectors ------------------------------------------------------------------------------------

static bool is_name_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '-' ||
           c == '_' || (unsigned char)c >= 0x80;
}

/// Takes a type, ".class", "#id" or "*" off the end of a selector. It is empty if there is none.
static Scan take_last_key(Scan *selector)
{
    Scan key = {selector->end, selector->end};
    while (key.at > selector->at && is_name_letter(key.at[-1]))
        key.at--;
    if (key.at > selector->at && strchr(key.at < key.end ? ".#" : "*", key.at[-1]))
        key.at--;
    selector->end = key.at;
    return key;
}

/// Takes the mark of a parent or the spaces of an ancestor off the end, and says whether it was a parent's.
static bool take_combinator(Scan *selector)
{
    *selector = scan_trimmed(*selector);
    bool is_parent = selector->at < selector->end && selector->end[-1] == '>';
    selector->end -= is_parent;
    *selector = scan_trimmed(*selector);
    return is_parent;
}

/// Finds a rule's key and rank, and says whether its selector is one that can be matched.
static bool rank_rule(Rule *rule)
{
    Scan rest = rule->selector;
    if (rest.end - rest.at > MAX_SELECTOR_LENGTH)
        return false;
    do {
        Scan key = take_last_key(&rest);
        if (key.at == key.end)
            return false;
        rule->key = rule->key.at ? rule->key : key;
        rule->rank += *key.at == '#'   ? ID_WEIGHT
                      : *key.at == '.' ? CLASS_WEIGHT
                      : *key.at == '*' ? 0
                                       : TYPE_WEIGHT;
        take_combinator(&rest);
    } while (rest.at < rest.end);
    return true;
}

static int compare_texts(Scan a, Scan b)
{
    ptrdiff_t length = a.end - a.at, other = b.end - b.at;
    return length != other ? (length < other ? -1 : 1) : memcmp(a.at, b.at, (size_t)length);
}

static bool take_class(Scan *classes, Scan *class)
{
    if (scan_is_over(classes))
        return false;
    class->at = classes->at;
    while (classes->at < classes->end && !is_space(*classes->at))
        classes->at++;
    class->end = classes->at;
    return true;
}

static bool has_key(Cascade *cascade, const Element *element, Scan key)
{
    enum { BYTES_PER_STEP = 64 };
    cascade->steps_left -= 1 + element->attribute_count / BYTES_PER_STEP;
    if (*key.at != '.' && *key.at != '#')
        return *key.at == '*' || compare_texts(key, scan_of(element->name)) == 0;
    Scan names = scan_of(element_attribute(cascade->document, element, *key.at == '#' ? "id" : "class"));
    cascade->steps_left -= (names.end - names.at) / BYTES_PER_STEP;
    key.at++;
    for (Scan name; take_class(&names, &name);)
        if (compare_texts(name, key) == 0)
            return true;
    return false;
}

static bool matches(Cascade *cascade, const Element *element, Scan selector)
{
    for (Scan key; key = take_last_key(&selector), key.at < key.end;)
        if (!has_key(cascade, element, key))
            return false;
    bool wants_parent = take_combinator(&selector);
    if (selector.at == selector.end)
        return true;
    while ((element = element_at(cascade->document, element->parent)) && cascade->steps_left > 0) {
        bool is_match = matches(cascade, element, selector);
        if (is_match || wants_parent)
            return is_match;
    }
    return false;
}

// Sheets ---------------------------------------------------------------------------------------

static Status read_rule(Cascade *cascade, Scan selectors, Scan body)
{
    Declarations block;
    bool matters = false;
    TRY(read_block(cascade, body, &block, &matters));
    for (; matters && !scan_is_over(&selectors); scan_word(&selectors, ",")) {
        Rule rule = {.selector = take_until(&selectors, ","), RANK_SHEET, cascade->blocks.count};
        if (rank_rule(&rule))
            TRY(PUSH(cascade->arena, cascade->rules, rule));
        else
            cascade->styles->unread_rules++;
    }
    return matters ? PUSH(cascade->arena, cascade->blocks, block) : STATUS_OK;
}

static Status read_sheet(Cascade *cascade, const char *css)
{
    Scan sheet;
    TRY(strip_comments(cascade->arena, css, &sheet));
    while (!scan_is_over(&sheet)) {
        Scan head = take_until(&sheet, "{;");
        Scan body = scan_word(&sheet, "{") ? take_until(&sheet, "}") : scan_of("");
        sheet.at += sheet.at < sheet.end;
        if (scan_word(&head, "@"))
            cascade->styles->unread_rules += scan_word(&head, "import") || scan_word(&head, "media");
        else
            TRY(read_rule(cascade, head, body));
    }
    return STATUS_OK;
}

/// Orders by a key's mark, or 0 for a type, and then by its name.
static int compare_key(Scan key, char mark, Scan name)
{
    char own = (char)(*key.at == '.' || *key.at == '#' ? *key.at++ : '\0');
    return own != mark ? own - mark : compare_texts(key, name);
}

static int by_key(const void *a, const void *b)
{
    Scan name = ((const Rule *)b)->key;
    char mark = (char)(*name.at == '.' || *name.at == '#' ? *name.at++ : '\0');
    return compare_key(((const Rule *)a)->key, mark, name);
}

// Elements -------------------------------------------------------------------------------------

static void offer(Winners *winners, const Declarations *block, Rank rank, Index order)
{
    for (StyleProperty property = 0; property < STYLE_COUNT; property++) {
        Pair precedence = pair_of(rank + (block->is_important[property] ? RANK_IMPORTANT : 0), order);
        if (block->values.of[property] != UNSTATED && precedence >= winners->precedence[property]) {
            winners->style.of[property] = block->values.of[property];
            winners->precedence[property] = precedence;
        }
    }
}

static void offer_rules(Cascade *cascade, const Element *element, char mark, Scan name, Winners *winners)
{
    const Rule *rules = cascade->rules.at;
    Index i = 0;
    for (Index high = cascade->rules.count; i < high;) {
        Index middle = i + (high - i) / 2;
        if (compare_key(rules[middle].key, mark, name) < 0)
            i = middle + 1;
        else
            high = middle;
    }
    for (; i < cascade->rules.count && cascade->steps_left > 0 && compare_key(rules[i].key, mark, name) == 0;
         i++)
        if (matches(cascade, element, rules[i].selector))
            offer(winners, &cascade->blocks.at[rules[i].block], rules[i].rank, rules[i].block);
}

static Status style_element(Cascade *cascade, const Element *element, Style *style)
{
    const Document *document = cascade->document;
    Declarations block = no_declarations();
    for (Index i = 0; i < element->attribute_count; i++) {
        Attribute attribute = document->attributes.at[element->first_attribute + i];
        TRY(declare(cascade, scan_of(attribute.name), scan_of(attribute.value), &block, &(bool){false}));
    }
    Winners winners = {.style = block.values};
    offer_rules(cascade, element, '\0', scan_of("*"), &winners);
    offer_rules(cascade, element, '\0', scan_of(element->name), &winners);
    offer_rules(cascade, element, '#', scan_of(element_attribute(document, element, "id")), &winners);
    Scan classes = scan_of(element_attribute(document, element, "class")), own;
    for (Scan class; take_class(&classes, &class);)
        offer_rules(cascade, element, '.', class, &winners);
    TRY(strip_comments(cascade->arena, element_attribute(document, element, "style"), &own));
    TRY(read_block(cascade, own, &block, &(bool){false}));
    offer(&winners, &block, RANK_INLINE, 0);
    *style = winners.style;
    return STATUS_OK;
}

Status cascade_read(const Document *document, Styles *styles)
{
    Cascade cascade = {document, styles, .arena = &document->task->arena};
    for (Index i = 0; i < document->elements.count; i++)
        TRY(document->elements.at[i].text ? read_sheet(&cascade, document->elements.at[i].text) : STATUS_OK);
    if (cascade.rules.count)
        qsort(cascade.rules.at, cascade.rules.count, sizeof(Rule), by_key);
    cascade.steps_left = MAX_STYLE_STEPS * ((int64_t)document->elements.count + cascade.rules.count);
    TRY(ALLOC(cascade.arena, styles->stated, document->elements.count));
    for (Index i = 0; i < document->elements.count; i++) {
        TRY(task_poll(document->task));
        TRY(style_element(&cascade, &document->elements.at[i], &styles->stated[i]));
        if (cascade.steps_left <= 0)
            return document_fail(document, STATUS_LIMIT, 0,
                                 "its style sheets take more than the limit of %d steps an element: save it "
                                 "with inline styles",
                                 MAX_STYLE_STEPS);
    }
    return STATUS_OK;
}

Style cascade_inherit(Style parent, Style stated)
{
    for (StyleProperty property = 0; property < STYLE_TRANSFORM; property++)
        if (stated.of[property] == UNSTATED)
            stated.of[property] = property < STYLE_IS_REMOVED ? parent.of[property] : false;
    return stated;
}

Paint cascade_colour(Style style)
{
    Paint colour = PAINT_UNNAMED;
    for (StyleProperty property = STYLE_FILL; property <= STYLE_STROKE; property++) {
        Paint paint = style.of[property] == PAINT_CURRENT ? style.of[STYLE_COLOR] : style.of[property];
        colour = paint >= 0 ? paint : colour;
    }
    return colour;
}
