// The packing is sort-tile-recursive (Leutenegger, Lopez and Edgington). SQLite keeps a tree in three tables:
// NAME_node has the nodes, of which 1 is the root, NAME_rowid the leaf of each id, and NAME_parent the parent
// of each node. A node is the depth of the tree (in the root alone), a count and the entries, all big-endian.
#include "gpkg/rtree.h"

#include <cpl_conv.h>
#include <float.h>
#include <math.h>

enum { ROOT = 1, NODE_HEADER_SIZE = 4, ENTRY_SIZE = 24, FEWEST_AT_A_TIME = 1024 };

enum { MIN_X, MAX_X, MIN_Y, MAX_Y, SIDES };

/// A feature in a leaf, or a child in another node.
typedef struct {
    int64_t id;
    float sides[SIDES];
} Entry;

struct Rtree {
    sqlite3 *database;
    char *name;
    Inserter nodes, leaf_of_id, parent_of_node;
    size_t node_size, capacity; ///< In bytes, and in entries.
    size_t memory_limit;
    int64_t last_node;
    Buffer features; ///< The entries that are in no leaf yet.
    Buffer leaves;   ///< An entry for each leaf so far.
};

static size_t count_of(const Buffer *entries)
{
    return entries->size / sizeof(Entry);
}

// Tiling -----------------------------------------------------------------------------------------

/// An entry's place along an axis, as a number that sorts alike.
typedef struct {
    uint32_t key, entry;
} Rank;

static uint32_t key_of(float low, float high)
{
    const uint32_t sign = 1U << 31U;
    float middle = low / 2 + high / 2;
    uint32_t bits;
    memcpy(&bits, &middle, sizeof bits);
    return bits & sign ? ~bits : bits | sign;
}

/// Sorts the entries along the axis that has the side `low`, by radix. `spare` has as much room as `ranks`.
static void sort_along(const Entry *entries, int low, Rank *ranks, Rank *spare, size_t count)
{
    enum { DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS };
    for (size_t i = 0; i < count; i++)
        ranks[i].key = key_of(entries[ranks[i].entry].sides[low], entries[ranks[i].entry].sides[low + 1]);
    for (unsigned shift = 0; shift < 32; shift += DIGIT_BITS) { // An even number of passes ends in `ranks`.
        size_t starts[DIGITS + 1] = {0};
        for (size_t i = 0; i < count; i++)
            starts[(ranks[i].key >> shift) % DIGITS + 1]++;
        for (int digit = 0; digit < DIGITS; digit++)
            starts[digit + 1] += starts[digit];
        for (size_t i = 0; i < count; i++)
            spare[starts[(ranks[i].key >> shift) % DIGITS]++] = ranks[i];
        Rank *sorted = spare;
        spare = ranks;
        ranks = sorted;
    }
}

/// Where a share begins, if `count` things are dealt evenly into `shares`.
static size_t start_of(size_t share, size_t shares, size_t count)
{
    return (size_t)((uint64_t)share * count / shares);
}

/// Orders the entries so that each of `nodes` even shares is a tile. Free the order with `CPLFree`.
static Rank *tile(const Entry *entries, size_t count, size_t nodes)
{
    Rank *order = CPLMalloc(count * sizeof *order), *spare = CPLMalloc(count * sizeof *spare);
    for (size_t i = 0; i < count; i++)
        order[i].entry = (uint32_t)i;
    sort_along(entries, MIN_X, order, spare, count);
    size_t slices = (size_t)ceil(sqrt((double)nodes));
    for (size_t slice = 0; slice < slices; slice++) {
        size_t first = start_of(start_of(slice, slices, nodes), nodes, count);
        size_t end = start_of(start_of(slice + 1, slices, nodes), nodes, count);
        sort_along(entries, MIN_Y, order + first, spare, end - first);
    }
    CPLFree(spare);
    return order;
}

// Nodes ------------------------------------------------------------------------------------------

static void put_big_endian(unsigned char *bytes, uint64_t number, int size)
{
    for (int i = size - 1; i >= 0; i--, number >>= 8U)
        bytes[i] = (unsigned char)number;
}

/// Puts an entry at the end of a node, whose own entry grows to hold it.
static void put_entry(unsigned char *node, size_t place, Entry entry, Entry *own)
{
    unsigned char *bytes = node + NODE_HEADER_SIZE + place * ENTRY_SIZE;
    put_big_endian(node + 2, place + 1, 2);
    put_big_endian(bytes, (uint64_t)entry.id, sizeof entry.id);
    for (size_t side = 0; side < SIDES; side++) {
        uint32_t bits;
        memcpy(&bits, &entry.sides[side], sizeof bits);
        put_big_endian(bytes + sizeof entry.id + side * sizeof bits, bits, sizeof bits);
        bool is_low = side == MIN_X || side == MIN_Y;
        if (place == 0 ||
            (is_low ? entry.sides[side] < own->sides[side] : entry.sides[side] > own->sides[side]))
            own->sides[side] = entry.sides[side];
    }
}

static unsigned char *begin_node(Rtree *tree, int64_t id)
{
    inserter_add_id(&tree->nodes, id);
    return memset(inserter_add_blob(&tree->nodes, tree->node_size), 0, tree->node_size);
}

static bool link_entry(Rtree *tree, int height, int64_t id, int64_t node)
{
    Inserter *links = height == 0 ? &tree->leaf_of_id : &tree->parent_of_node;
    inserter_add_id(links, id);
    inserter_add_integer(links, node);
    return inserter_end_row(links);
}

/// Moves entries into new nodes, `height` above the leaves, and adds an entry for each of those to `above`.
static bool pack(Rtree *tree, Buffer *level, int height, Buffer *above)
{
    const Entry *entries = (const Entry *)level->at;
    size_t count = count_of(level), nodes = (count + tree->capacity - 1) / tree->capacity;
    if (count == 0)
        return true;
    Rank *order = tile(entries, count, nodes);
    uint32_t *node_of = CPLCalloc(count, sizeof *node_of);
    int64_t first_node = tree->last_node + 1;
    bool is_well = true;
    for (size_t node = 0; is_well && node < nodes; node++) {
        Entry own = {.id = ++tree->last_node};
        unsigned char *bytes = begin_node(tree, own.id);
        for (size_t first = start_of(node, nodes, count), i = first; i < start_of(node + 1, nodes, count);
             i++) {
            put_entry(bytes, i - first, entries[order[i].entry], &own);
            node_of[order[i].entry] = (uint32_t)node;
        }
        buffer_add(above, &own, sizeof own);
        is_well = inserter_end_row(&tree->nodes);
    }
    for (size_t i = 0; is_well && i < count; i++) // In the order of the ids, so that SQLite only appends.
        is_well = link_entry(tree, height, entries[i].id, first_node + node_of[i]);
    CPLFree(node_of);
    CPLFree(order);
    buffer_clear(level);
    return is_well;
}

static bool write_root(Rtree *tree, const Buffer *level, int height)
{
    if (!sql_run(tree->database, "DELETE FROM \"%w_node\" WHERE nodeno = %d", tree->name, ROOT))
        return false;
    const Entry *entries = (const Entry *)level->at;
    unsigned char *bytes = begin_node(tree, ROOT);
    put_big_endian(bytes, (uint64_t)height, 2);
    Entry own = {0};
    for (size_t i = 0; i < count_of(level); i++) {
        put_entry(bytes, i, entries[i], &own);
        if (!link_entry(tree, height, entries[i].id, ROOT))
            return false;
    }
    return inserter_end_row(&tree->nodes);
}

// The whole --------------------------------------------------------------------------------------

static bool open_table(Rtree *tree, Inserter *inserter, const char *ending)
{
    Buffer target = {0};
    sql_print(&target, "\"%w_%s\"", tree->name, ending);
    bool is_open = inserter_open(inserter, tree->database, target.at, 2);
    buffer_free(&target);
    return is_open;
}

Rtree *rtree_open(sqlite3 *database, const char *name, size_t memory_limit)
{
    int64_t node_size = 0;
    if (!sql_ask(database, &node_size, "SELECT length(data) FROM \"%w_node\" WHERE nodeno = %d", name, ROOT))
        return NULL;
    if (node_size < NODE_HEADER_SIZE + 2 * ENTRY_SIZE) {
        CPLError(CE_Failure, CPLE_AppDefined, "the index %s has no root", name);
        return NULL;
    }
    Rtree *tree = CPLMalloc(sizeof *tree);
    *tree = (Rtree){database,
                    CPLStrdup(name),
                    .node_size = (size_t)node_size,
                    .capacity = (size_t)(node_size - NODE_HEADER_SIZE) / ENTRY_SIZE,
                    .memory_limit = memory_limit,
                    .last_node = ROOT};
    if (open_table(tree, &tree->nodes, "node") && open_table(tree, &tree->leaf_of_id, "rowid") &&
        open_table(tree, &tree->parent_of_node, "parent"))
        return tree;
    rtree_free(tree);
    return NULL;
}

static float float_below(double number)
{
    float near = number > FLT_MAX ? FLT_MAX : number < -FLT_MAX ? -INFINITY : (float)number;
    return near > number ? nextafterf(near, -INFINITY) : near;
}

bool rtree_add(Rtree *tree, int64_t id, const double box[4])
{
    Entry entry = {id,
                   {float_below(box[0]), -float_below(-box[2]), float_below(box[1]), -float_below(-box[3])}};
    buffer_add(&tree->features, &entry, sizeof entry);
    return tree->features.size < tree->memory_limit || count_of(&tree->features) < FEWEST_AT_A_TIME ||
           pack(tree, &tree->features, 0, &tree->leaves);
}

bool rtree_finish(Rtree *tree)
{
    Buffer *level = &tree->features, *above = &tree->leaves;
    int height = 0;
    for (; above->size > 0 || count_of(level) > tree->capacity; height++) {
        if (!pack(tree, level, height, above))
            return false;
        Buffer *emptied = level;
        level = above;
        above = emptied;
    }
    return write_root(tree, level, height) && inserter_flush(&tree->nodes) &&
           inserter_flush(&tree->leaf_of_id) && inserter_flush(&tree->parent_of_node);
}

void rtree_free(Rtree *tree)
{
    if (!tree)
        return;
    inserter_free(&tree->nodes);
    inserter_free(&tree->leaf_of_id);
    inserter_free(&tree->parent_of_node);
    buffer_free(&tree->features);
    buffer_free(&tree->leaves);
    CPLFree(tree->name);
    CPLFree(tree);
}
