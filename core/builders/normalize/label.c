// Spelling a sum of labels out.
#include "builders/normalize/label.h"

Status label_spell_sum(Arena *arena, Sums *sums, Label label, Indices *terms)
{
    for (;; label = sums->stack.at[--sums->stack.count]) {
        while (label & LABEL_SUM) {
            Pair operands = sums->operands.at[label >> 2];
            TRY(PUSH(arena, sums->stack, pair_low(operands) ^ (label & 1)));
            label = pair_high(operands) ^ (label & 1);
        }
        TRY(PUSH(arena, *terms, label_term(label)));
        if (!sums->stack.count)
            return STATUS_OK;
    }
}
