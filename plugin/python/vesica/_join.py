"""Splitting one layer by another, and questions about two layers."""
from __future__ import annotations

import itertools
import math
from array import array
from ctypes import c_double, c_int
from typing import Iterable, Mapping, NamedTuple, Optional

from . import _abi
from ._bulk import Collector
from ._context import Context, Session
from ._errors import BadInput
from ._geometry import PREDICATES
from ._layer import Features, Pieces, as_layer, in_order

#: The members of `vesica_apportion_rule`.
_SUM, _MEAN = range(2)

#: Columns by their names. Each has a number or None for each feature.
Columns = Mapping[str, Iterable[Optional[float]]]


class Pair(NamedTuple):
    """The indices of two features that are joined. `method` is None for an input feature without a match."""

    input: int
    method: int | None


def split(input: Features, method: Features, *, context: Context | None = None) -> Pieces:
    """Cuts areas and lines by lines and boundaries, and lines by points. A piece's parent is in `input`."""
    first, second = as_layer(input, context), as_layer(method, context)
    return in_order(first._pieces(context, "layer_split", first, second))


def join_indices(input: Features, method: Features, predicate: str, left: bool,
                 context: Context | None) -> array[int]:
    """The two indices of each pair by turns, with -1 for none."""
    op = _abi.constant("predicate", predicate, PREDICATES)
    first, second = as_layer(input, context)._whole(), as_layer(method, context)._whole()
    pairs = Collector(Session(context))
    return pairs.run("layer_join", op, first, second, left, pairs.callback(_abi.PairFn)).parent_table()[0]


def join(input: Features, method: Features, predicate: str = "intersects", *, left: bool = False,
         context: Context | None = None) -> list[Pair]:
    """The pairs for which "input `predicate` method" holds, in order. `left` keeps every input feature."""
    both = join_indices(input, method, predicate, left, context)
    return [Pair(a, b if b >= 0 else None) for a, b in zip(both[::2], both[1::2])]


def apportion(input: Features, method: Features, *, sums: Columns | None = None, means: Columns | None = None,
              context: Context | None = None) -> dict[str, list[float | None]]:
    """Turns columns of `method` into columns of `input`, by the areas that their features share.

    `sums` are amounts, such as a population, and `means` are rates. A mean of nothing is None.
    """
    sums, means = sums or {}, means or {}
    for name in sums:
        if name in means:
            raise BadInput(f"{name!r} is among both the sums and the means: give one of them another name")
    first, second = as_layer(input, context)._whole(), as_layer(method, context)._whole()
    columns = {name: second._numbers(f"values of {name!r}", column)
               for name, column in (*sums.items(), *means.items())}
    width = len(columns)
    values = (c_double * (width * len(second)))(*itertools.chain.from_iterable(zip(*columns.values())))
    rules = (c_int * width)(*(_SUM if name in sums else _MEAN for name in columns))
    results = (c_double * (width * len(first)))()
    Session(context).run("layer_apportion", first, second, values, rules, width, results, calls_back=True)
    return {name: [None if math.isnan(value) else value for value in results[index::width]]
            for index, name in enumerate(columns)}
