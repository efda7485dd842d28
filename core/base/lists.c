// Counting, radix and merge sorts, each with an insertion sort for the short inputs that are the rule.
#include "base/lists.h"

#include <string.h>

enum { FEW_PAIRS = 48, FEW_INDICES = 8 };

Status lists_from_pairs(Arena *arena, Pairs pairs, Index count, Lists *lists)
{
    lists->count = count;
    TRY(ALLOC_ZERO(arena, lists->first, (size_t)count + 2));
    TRY(ALLOC(arena, lists->items, pairs.count));
    // Counts stand two places on, so that filling leaves each list's start in its own place.
    for (Index i = 0; i < pairs.count; i++)
        lists->first[pair_high(pairs.at[i]) + 2]++;
    for (Index i = 0; i < count; i++)
        lists->first[i + 2] += lists->first[i + 1];
    for (Index i = 0; i < pairs.count; i++)
        lists->items[lists->first[pair_high(pairs.at[i]) + 1]++] = pair_low(pairs.at[i]);
    return STATUS_OK;
}

static void insert_pairs(Pairs pairs)
{
    for (Index i = 1; i < pairs.count; i++) {
        Pair pair = pairs.at[i];
        Index j = i;
        for (; j > 0 && pair < pairs.at[j - 1]; j--)
            pairs.at[j] = pairs.at[j - 1];
        pairs.at[j] = pair;
    }
}

static void sort_by_byte(const Pair *from, Pair *to, Index count, int shift)
{
    Index place[UINT8_MAX + 2] = {0};
    for (Index i = 0; i < count; i++)
        place[(uint8_t)(from[i] >> shift) + 1]++;
    for (int byte = 0; byte < UINT8_MAX; byte++)
        place[byte + 1] += place[byte];
    for (Index i = 0; i < count; i++)
        to[place[(uint8_t)(from[i] >> shift)]++] = from[i];
}

Status pairs_sort(Arena *arena, Pairs pairs)
{
    if (pairs.count <= FEW_PAIRS) {
        insert_pairs(pairs);
        return STATUS_OK;
    }
    Pair *spare, varying = 0;
    TRY(ALLOC(arena, spare, pairs.count));
    for (Index i = 0; i < pairs.count; i++)
        varying |= pairs.at[i] ^ pairs.at[0];
    Pair *from = pairs.at;
    for (int shift = 0; shift < 64; shift += 8) {
        if (!(uint8_t)(varying >> shift))
            continue;
        Pair *to = from == spare ? pairs.at : spare;
        sort_by_byte(from, to, pairs.count, shift);
        from = to;
    }
    if (from == spare)
        memcpy(pairs.at, spare, pairs.count * sizeof *spare);
    arena_release(arena, spare);
    return STATUS_OK;
}

Status pairs_sort_unique(Arena *arena, Pairs *pairs)
{
    TRY(pairs_sort(arena, *pairs));
    Index kept = 0;
    for (Index i = 0; i < pairs->count; i++)
        if (kept == 0 || pairs->at[i] != pairs->at[kept - 1])
            pairs->at[kept++] = pairs->at[i];
    pairs->count = kept;
    return STATUS_OK;
}

static void merge_sort(Index *items, Index *spare, Index count, Precedes precedes, void *user)
{
    if (count <= FEW_INDICES) {
        for (Index i = 1; i < count; i++) {
            Index item = items[i], j = i;
            for (; j > 0 && precedes(user, item, items[j - 1]); j--)
                items[j] = items[j - 1];
            items[j] = item;
        }
        return;
    }
    Index half = count / 2;
    merge_sort(items, spare, half, precedes, user);
    merge_sort(items + half, spare, count - half, precedes, user);
    memcpy(spare, items, half * sizeof *items);
    for (Index left = 0, right = half, to = 0; left < half; to++)
        items[to] =
            right < count && precedes(user, items[right], spare[left]) ? items[right++] : spare[left++];
}

Status indices_sort(Arena *arena, Index *items, Index count, Precedes precedes, void *user)
{
    Index *spare = NULL;
    if (count > FEW_INDICES)
        TRY(ALLOC(arena, spare, count / 2));
    merge_sort(items, spare, count, precedes, user);
    arena_release(arena, spare);
    return STATUS_OK;
}

Status indices_sort_unique(Arena *arena, Indices *indices)
{
    Pairs wide = {NULL, indices->count, indices->count};
    TRY(ALLOC(arena, wide.at, wide.count));
    for (Index i = 0; i < wide.count; i++)
        wide.at[i] = indices->at[i];
    TRY(pairs_sort_unique(arena, &wide));
    for (indices->count = 0; indices->count < wide.count; indices->count++)
        indices->at[indices->count] = pair_low(wide.at[indices->count]);
    arena_release(arena, wide.at);
    return STATUS_OK;
}

Status indices_count_up(Arena *arena, Index count, Index **indices)
{
    TRY(ALLOC(arena, *indices, count));
    for (Index i = 0; i < count; i++)
        (*indices)[i] = i;
    return STATUS_OK;
}

bool forest_join(Index *parents, Index a, Index b)
{
    a = forest_root(parents, a);
    b = forest_root(parents, b);
    parents[a > b ? a : b] = a > b ? b : a;
    return a != b;
}
