// Labels while they are being added up. A label is one word, so a cut copies it and a merge adds two
// in constant time, however many segments they stand for.
#ifndef VESICA_NORMALIZE_LABEL_H
#define VESICA_NORMALIZE_LABEL_H

#include "map/map.h"

/// From the lowest bit up: whether it is reversed, whether it is a sum, and its segment or its sum.
typedef uint32_t Label;

enum { LABEL_SUM = 2, MAX_LABELS = 1 << 30 };

typedef struct {
    Pairs operands;
    Indices stack;
} Sums;

static inline Label label_of(Index segment)
{
    return segment << 2;
}

static inline Label label_reversed(Label label)
{
    return label ^ 1;
}

/// Makes room for `count` more sums.
static inline Status labels_reserve(Arena *arena, Sums *sums, Index count)
{
    return sums->operands.count + count <= MAX_LABELS ? RESERVE(arena, sums->operands, count)
                                                      : STATUS_NO_MEMORY;
}

static inline void label_add(Sums *sums, Label *label, Label more)
{
    Index sum = sums->operands.count++;
    sums->operands.at[sum] = pair_of(*label, more);
    *label = sum << 2 | LABEL_SUM;
}

/// For a label that is no sum.
static inline Index label_term(Label label)
{
    return term_of(label >> 2, label & 1);
}

Status label_spell_sum(Arena *arena, Sums *sums, Label label, Indices *terms);

/// Appends the terms of a label, as `term_of` makes them.
static inline Status label_spell(Arena *arena, Sums *sums, Label label, Indices *terms)
{
    TRY(RESERVE(arena, *terms, 2));
    if (!(label & LABEL_SUM)) {
        terms->at[terms->count++] = label_term(label);
        return STATUS_OK;
    }
    Pair operands = sums->operands.at[label >> 2];
    if ((pair_high(operands) | pair_low(operands)) & LABEL_SUM)
        return label_spell_sum(arena, sums, label, terms);
    terms->at[terms->count] = label_term(pair_high(operands) ^ (label & 1));
    terms->at[terms->count + 1] = label_term(pair_low(operands) ^ (label & 1));
    terms->count += 2;
    return STATUS_OK;
}

#endif
