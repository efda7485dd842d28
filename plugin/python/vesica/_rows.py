"""The operations on single geometries, for each row of a column."""
from __future__ import annotations

from ctypes import c_bool, c_double
from typing import Any, Callable

from ._bulk import Collector, Packed, pack
from ._columns import Column, column_of
from ._context import Context, Session
from ._errors import BadInput
from ._formats import to_shapely, to_wkb
from ._layer import Layer, Pieces


class Operands:
    """Two operands, of which at least one is a column. The result has the kind of the first that is."""

    def __init__(self, a: Any, b: Any) -> None:
        self._given = a, b
        self._columns = column_of(a), column_of(b)

    def __bool__(self) -> bool:
        return any(self._columns)

    @property
    def model(self) -> Column:
        return next(filter(None, self._columns))

    def _packed(self) -> list[Packed]:
        packed = [column.packed() if column else pack([None if given is None else to_wkb(given)])
                  for given, column in zip(self._given, self._columns)]
        first, second = self._columns
        if first and second:
            if packed[0].rows != packed[1].rows:
                raise BadInput(f"the columns have {packed[0].rows} and {packed[1].rows} rows: "
                               "give equally many, or a single geometry")
            if first.index is not None and second.index is not None and not first.index.equals(second.index):
                raise BadInput("the two GeoSeries have different indexes: align them, or pass `.values`")
            if first.crs and second.crs and first.crs != second.crs:
                raise BadInput("the two GeoSeries have different coordinate systems: use `to_crs` on one")
        return packed

    def boolean(self, op: int, context: Context | None) -> Any:
        session, (a, b) = Session(context), self._packed()
        if self.model.form is to_shapely:
            others = [Layer(given if column else [given]) for given, column in zip(self._given, self._columns)
                      if not (column and column.form is to_shapely)]
            Layer(self.model.of_pieces([]))._flatten(session, others)
        results = Collector(session).run("column_boolean", op, *a, *b)
        return self.model.of_rows(self.model.read(results.wkbs()))

    def predicate(self, op: int, context: Context | None) -> Any:
        a, b = self._packed()
        holds = (c_bool * (a if self._columns[0] else b).rows)()
        Session(context).run("column_predicate", op, *a, *b, holds, calls_back=True)
        return self.model.of_values(holds)


def _ask(column: Column, name: str, ctype: Any, context: Context | None) -> Any:
    packed = column.packed()
    Session(context).run(name, *packed, answers := (ctype * packed.rows)(), calls_back=True)
    return column.of_values(answers)


def measure(column: Column, name: str) -> Any:
    return _ask(column, f"column_{name}", c_double, None)


def are_valid(column: Column, context: Context | None) -> Any:
    return _ask(column, "column_is_valid", c_bool, context)


def derive(column: Column, on_layer: Callable[[Layer], Pieces], empty: str, context: Context | None) -> Any:
    """One piece for each row, by a call on layers, so that neighbours match. `empty` is WKT for no piece."""
    layer, nothing = Layer(column, context=context), column.form(to_wkb(empty))
    offsets = column.packed().offsets[:]
    rows = [nothing if end > start else None for start, end in zip(offsets, offsets[1:])]
    for piece in on_layer(layer):
        rows[piece.parents[0] or 0] = piece.geometry
    return column.of_rows(rows)
