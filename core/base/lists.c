// Counting, radix and merge sorts, each with an insertion sort for the short inputs that are the rule.
#include "base/lists.h"

#include <string.h>

enum { FEW_PAIRS = 48, FEW_INDICES = 8 };

/// Spare room for up to this many items is on the stack, since an arena does not take small allocations back.
enum { ON_STACK = 2048 };

Status lists_from_pairs(Arena *arena, Pairs pairs, Index count, Lists *lists)
{
    TRY(lists_begin(arena, count, pairs.count, lists));
    for (Index i = 0; i < pairs.count; i++)
        lists_count(*lists, pair_high(pairs.at[i]));
    lists_lay_out(*lists);
    for (Index i = 0; i < pairs.count; i++)
        lists_put(*lists, pair_high(pairs.at[i]), pair_low(pairs.at[i]));
    return STATUS_OK;
}

Status lists_from_owners(Arena *arena, const Index *owners, List items, Index count, Lists *lists)
{
    TRY(lists_begin(arena, count, items.count, lists));
    for (Index i = 0; i < items.count; i++)
        lists_count(*lists, owners[i]);
    lists_lay_out(*lists);
    for (Index i = 0; i < items.count; i++)
        lists_put(*lists, owners[i], items.at[i]);
    return STATUS_OK;
}

/// Both sorts look only at the bits from `lowest` up.
static inline void insertion_sort(Pairs pairs, int lowest)
{
    for (Index i = 1; i < pairs.count; i++) {
        Pair pair = pairs.at[i];
        Index j = i;
        for (; j > 0 && pair >> lowest < pairs.at[j - 1] >> lowest; j--)
            pairs.at[j] = pairs.at[j - 1];
        pairs.at[j] = pair;
    }
}

static void sort_by_byte(const Pair *from, Pair *to, Index count, int shift)
{
    Index place[UINT8_MAX + 1] = {0};
    for (Index i = 0; i < count; i++)
        place[(uint8_t)(from[i] >> shift)]++;
    for (Index byte = 0, before = 0; byte <= UINT8_MAX; byte++) {
        Index here = place[byte];
        place[byte] = before;
        before += here;
    }
    for (Index i = 0; i < count; i++)
        to[place[(uint8_t)(from[i] >> shift)]++] = from[i];
}

/// Returns which of the two arrays holds the result.
static Pair *radix_sort(Pairs pairs, Pair *spare, int lowest)
{
    Pair varying = 0, *from = pairs.at;
    bool is_sorted = true;
    for (Index i = 1; i < pairs.count; i++) {
        varying |= pairs.at[i] ^ pairs.at[0];
        is_sorted &= pairs.at[i - 1] >> lowest <= pairs.at[i] >> lowest;
    }
    for (int shift = lowest; shift < 64 && !is_sorted; shift += 8) {
        if (!(uint8_t)(varying >> shift))
            continue;
        Pair *to = from == spare ? pairs.at : spare;
        sort_by_byte(from, to, pairs.count, shift);
        from = to;
    }
    return from;
}

static inline Status sort_from_bit(Arena *arena, Pairs pairs, int lowest)
{
    if (pairs.count <= FEW_PAIRS) {
        insertion_sort(pairs, lowest);
        return STATUS_OK;
    }
    Pair room[ON_STACK], *spare = room;
    if (pairs.count > ON_STACK)
        TRY(ALLOC(arena, spare, pairs.count));
    if (radix_sort(pairs, spare, lowest) == spare)
        memcpy(pairs.at, spare, pairs.count * sizeof *spare);
    if (spare != room)
        arena_release(arena, spare);
    return STATUS_OK;
}

Status pairs_sort(Arena *arena, Pairs pairs)
{
    return sort_from_bit(arena, pairs, 0);
}

Status pairs_sort_by_high(Arena *arena, Pairs pairs)
{
    return sort_from_bit(arena, pairs, 32);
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
    Index room[ON_STACK], *spare = room;
    if (count / 2 > ON_STACK)
        TRY(ALLOC(arena, spare, count / 2));
    merge_sort(items, spare, count, precedes, user);
    if (spare != room)
        arena_release(arena, spare);
    return STATUS_OK;
}

/// Pairs each item with the bin of its key. There are so many bins that few items share one.
static void deal_into_bins(const Index *items, const double *keys, Pairs binned)
{
    double least = keys[0], most = keys[0];
    for (Index i = 1; i < binned.count; i++) {
        least = keys[i] < least ? keys[i] : least;
        most = keys[i] > most ? keys[i] : most;
    }
    double last_bin = binned.count <= ON_STACK ? UINT16_MAX : UINT32_MAX >> 1,
           scale = last_bin / (most - least);
    for (Index i = 0; i < binned.count; i++) {
        double bin = (keys[i] - least) * scale; // It is NaN or infinite if all keys are equal, or nearly.
        binned.at[i] = pair_of((Index)(bin < last_bin ? bin : last_bin), items[i]);
    }
}

Status indices_sort_by_key(Arena *arena, Index *items, const double *keys, Index count, Precedes precedes,
                           void *user)
{
    if (count < 2)
        return STATUS_OK;
    Pair room[ON_STACK];
    Pairs binned = {room, count, 0};
    if (count > ON_STACK)
        TRY(ALLOC(arena, binned.at, count));
    deal_into_bins(items, keys, binned);
    TRY(pairs_sort_by_high(arena, binned));
    for (Index first = 0, end = 0; first < count; first = end) {
        do
            items[end] = pair_low(binned.at[end]);
        while (++end < count && pair_high(binned.at[end]) == pair_high(binned.at[first]));
        if (end - first > 1)
            TRY(indices_sort(arena, items + first, end - first, precedes, user));
    }
    if (binned.at != room)
        arena_release(arena, binned.at);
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
