// Many lists of indices in two flat arrays, and the sorting that builds them.
#ifndef VESICA_BASE_LISTS_H
#define VESICA_BASE_LISTS_H

#include "base/arena.h"

/// List `i` is `items[first[i]]` up to, but without, `items[first[i + 1]]`.
typedef struct {
    Index count;
    Index *first;
    Index *items;
} Lists;

/// A run of indices that something else owns.
typedef struct {
    const Index *at;
    Index count;
} List;

static inline List lists_get(Lists lists, Index i)
{
    return (List){lists.items + lists.first[i], lists.first[i + 1] - lists.first[i]};
}

static inline List list_of(Indices indices)
{
    return (List){indices.at, indices.count};
}

/// Lists are filled in four steps: begin, count each item, lay out, and put each item. The counts stand two
/// places on, so that putting leaves each list's start in its own place.
static inline Status lists_begin(Arena *arena, Index count, size_t item_count, Lists *lists)
{
    lists->count = count;
    TRY(ALLOC_ZERO(arena, lists->first, (size_t)count + 2));
    return ALLOC(arena, lists->items, item_count);
}

static inline void lists_count(Lists lists, Index list)
{
    lists.first[list + 2]++;
}

static inline void lists_lay_out(Lists lists)
{
    for (Index i = 0, total = 0; i < lists.count; i++)
        lists.first[i + 2] = total += lists.first[i + 2];
}

static inline void lists_put(Lists lists, Index list, Index item)
{
    lists.items[lists.first[list + 1]++] = item;
}

static inline void lists_release(Arena *arena, Lists *lists)
{
    arena_release(arena, lists->first);
    arena_release(arena, lists->items);
    *lists = (Lists){0};
}

/// Two indices in one number, which sorts by `high` and then by `low`.
typedef uint64_t Pair;
typedef ARRAY(Pair) Pairs;

static inline Pair pair_of(Index high, Index low)
{
    return (Pair)high << 32 | low;
}

static inline Index pair_high(Pair pair)
{
    return (Index)(pair >> 32);
}

static inline Index pair_low(Pair pair)
{
    return (Index)pair;
}

/// Spreads the bits of a number, one to one.
static inline uint64_t scramble(uint64_t bits)
{
    bits = (bits ^ bits >> 31) * 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 29) * 0x9e3779b97f4a7c15U;
    return bits ^ bits >> 32;
}

/// Makes `count` lists, where list `i` holds the low index of each pair whose high one is `i`, in order.
Status lists_from_pairs(Arena *arena, Pairs pairs, Index count, Lists *lists);

/// The same, where `owners` has the list of each item.
Status lists_from_owners(Arena *arena, const Index *owners, List items, Index count, Lists *lists);

/// Sorts in linear time.
Status pairs_sort(Arena *arena, Pairs pairs);

/// Sorts by the high index alone. Pairs that agree in it keep their order.
Status pairs_sort_by_high(Arena *arena, Pairs pairs);

/// The first item of an array whose `member` is at least `wanted`, or its count. The members must rise.
#define LOWER_BOUND(array, member, wanted)                                                                   \
    ((array).count ? keys_lower_bound(&(array).at->member, sizeof *(array).at, (array).count, wanted) : 0)

static inline Index keys_lower_bound(const Index *keys, size_t stride, Index count, Index wanted)
{
    Index low = 0;
    for (Index high = count; low < high;) {
        Index middle = low + (high - low) / 2;
        if (*(const Index *)((const char *)keys + middle * stride) < wanted)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/// Sorts, and keeps one of each.
Status pairs_sort_unique(Arena *arena, Pairs *pairs);

/// The place of the first of some sorted pairs that is not less than `wanted`.
static inline Index pairs_lower_bound(Pairs pairs, Pair wanted)
{
    Index low = 0;
    for (Index high = pairs.count; low < high;) {
        Index middle = low + (high - low) / 2;
        if (pairs.at[middle] < wanted)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/// Says whether item `a` goes strictly before item `b`.
typedef bool (*Precedes)(void *user, Index a, Index b);

/// A stable sort in O(n log n) that stays within bounds even if `precedes` is no true order.
Status indices_sort(Arena *arena, Index *items, Index count, Precedes precedes, void *user);

/// Sorts items by their keys, `keys[i]` being that of `items[i]`, and equal keys by `precedes`. That must
/// agree with the keys where they differ, and is asked only about items whose keys are close.
Status indices_sort_by_key(Arena *arena, Index *items, const double *keys, Index count, Precedes precedes,
                           void *user);

/// Sorts by value, and keeps one of each.
Status indices_sort_unique(Arena *arena, Indices *indices);

/// Makes the indices from 0 up to, but without, `count`.
Status indices_count_up(Arena *arena, Index count, Index **indices);

/// The root of `item` in a union-find forest, where a root is its own parent.
static inline Index forest_root(Index *parents, Index item)
{
    while (parents[item] != item)
        item = parents[item] = parents[parents[item]];
    return item;
}

/// Makes a union-find forest of `count` lone items.
static inline Status forest_new(Arena *arena, Index count, Index **parents)
{
    return indices_count_up(arena, count, parents);
}

/// Joins two trees under the smaller root, and says whether they were apart.
static inline bool forest_join(Index *parents, Index a, Index b)
{
    a = forest_root(parents, a);
    b = forest_root(parents, b);
    parents[a > b ? a : b] = a > b ? b : a;
    return a != b;
}

#endif
