"""Operations on single geometries, and on each row of a column."""
from __future__ import annotations

from ctypes import c_char_p, c_double, c_int, c_size_t, create_string_buffer
from typing import Any, NamedTuple, Sequence, Union, cast, overload

from . import _rows
from ._abi import constant
from ._columns import column_of
from ._context import Context, Session
from ._formats import G, Geometries, Geometry, form_of, is_shapely, operand
from ._layer import Layer, buffer_style, join_style

INTERSECTION, UNION, DIFFERENCE, SYM_DIFFERENCE = range(4)
PREDICATES = ("intersects", "disjoint", "contains", "within", "covers", "covered-by", "touches", "crosses",
              "overlaps", "equals")
_NOTHING = "GEOMETRYCOLLECTION EMPTY"

Operand = Union[Geometry, Geometries]


class Invalidity(NamedTuple):
    """Why and where a geometry is not a valid simple feature."""

    reason: str
    x: float
    y: float


def _derive(model: G, context: Context | None, name: str, *arguments: Any, other: Any = None,
            distances: Sequence[float] = ()) -> G:
    """Arcs may come of the `other` operand, or of the `distances`."""
    session = Session(context)
    if is_shapely(model) and (distances or not (other is None or is_shapely(other))):
        layer = Layer([model])
        layer._flatten(session, [layer if distances else Layer([other])], distances)
    result: G = form_of(model)(session.run_for_bytes(name, *arguments))
    return result


def _boolean(op: int, a: Any, b: Any, context: Context | None) -> Any:
    if operands := _rows.Operands(a, b):
        return operands.boolean(op, context)
    return _derive(a, context, "boolean", op, *operand(a), *operand(b), other=b)


def intersection(a: G, b: Operand, *, context: Context | None = None) -> G:
    """What lies in both."""
    return cast(G, _boolean(INTERSECTION, a, b, context))


def union(a: G, b: Operand | None = None, *, context: Context | None = None) -> G:
    """What lies in either. With one operand, the union of its own parts."""
    if b is not None:
        return cast(G, _boolean(UNION, a, b, context))
    if column_of(a):
        return cast(G, _boolean(UNION, a, _NOTHING, context))
    return _derive(a, context, "unary_union", *operand(a))


def difference(a: G, b: Operand, *, context: Context | None = None) -> G:
    """What lies in `a` and not in `b`."""
    return cast(G, _boolean(DIFFERENCE, a, b, context))


def sym_difference(a: G, b: Operand, *, context: Context | None = None) -> G:
    """What lies in just one."""
    return cast(G, _boolean(SYM_DIFFERENCE, a, b, context))


def make_valid(a: G, *, method: str = "winding", context: Context | None = None) -> G:
    """The valid form, by "winding" or GDAL's "structure" or "linework". Valid input comes back unchanged."""
    if column := column_of(a):
        return cast(G, _rows.derive(column, lambda layer: layer.make_valid(method=method, context=context),
                                    _NOTHING, context))
    return cast(G, form_of(a)(Session(context).repair_by(method).run_for_bytes("make_valid", *operand(a))))


def transform(a: G, degrees: float = 0, dx: float = 0, dy: float = 0, *, context: Context | None = None) -> G:
    """Turns anticlockwise about the origin, then moves. The result is valid, whatever rounding does."""
    return _derive(a, context, "transform", *operand(a), degrees, dx, dy)


def buffer(a: G, distance: float, *, join: str = "round", cap: str = "round", mitre_limit: float = 5,
           side: str = "both", context: Context | None = None) -> G:
    """The area within `distance`, with true arcs. A negative distance shrinks areas.

    With the `side` "left" or "right", lines are buffered there only, or opposite if the distance is negative.
    """
    if column := column_of(a):
        return cast(G, _rows.derive(column, lambda layer: layer.buffer(
            distance, join=join, cap=cap, mitre_limit=mitre_limit, side=side, context=context),
            "POLYGON EMPTY", context))
    style = buffer_style(side, join, cap, mitre_limit)
    return _derive(a, context, "buffer_side", *operand(a), distance, *style, distances=[distance])


def offset(a: G, distance: float, *, join: str = "round", mitre_limit: float = 5,
           context: Context | None = None) -> G:
    """The curve at `distance` to the left of each line, or outside an area, less what would come nearer."""
    if column := column_of(a):
        return cast(G, _rows.derive(column, lambda layer: layer.offset(
            distance, join=join, mitre_limit=mitre_limit, context=context), "LINESTRING EMPTY", context))
    return _derive(a, context, "offset", *operand(a), distance, join_style(join), mitre_limit,
                   distances=[distance])


def _measure(name: str, a: Any) -> Any:
    if column := column_of(a):
        return _rows.measure(column, name)
    Session().run(name, *operand(a), result := c_double())
    return result.value


@overload
def area(a: Geometry) -> float: ...
@overload
def area(a: Geometries) -> Any: ...


def area(a: Any) -> Any:
    """The area within the true curves, counting each point once."""
    return _measure("area", a)


@overload
def length(a: Geometry) -> float: ...
@overload
def length(a: Geometries) -> Any: ...


def length(a: Any) -> Any:
    """The length of all lines and rings, along the true curves."""
    return _measure("length", a)


def count_arcs(a: Geometry) -> int:
    """The number of circular arcs as written."""
    Session().run("count_arcs", *operand(a), result := c_size_t())
    return result.value


def extent(a: Geometry) -> tuple[float, float, float, float] | None:
    """A box around the true curves, as xmin, ymin, xmax, ymax, or None for an empty geometry."""
    Session().run("extent", *operand(a), box := (c_double * 4)())
    return (box[0], box[1], box[2], box[3]) if box[0] <= box[2] else None


def relate(a: Geometry, b: Geometry, *, context: Context | None = None) -> str:
    """The DE-9IM matrix, as nine characters."""
    Session(context).run("relate", *operand(a), *operand(b), matrix := create_string_buffer(10))
    return matrix.value.decode()


@overload
def predicate(name: str, a: Geometry, b: Geometry, *, context: Context | None = None) -> bool: ...
@overload
def predicate(name: str, a: Operand, b: Operand, *, context: Context | None = None) -> Any: ...


def predicate(name: str, a: Any, b: Any, *, context: Context | None = None) -> Any:
    """A named predicate of simple features, such as "contains" or "touches"."""
    op = constant("predicate", name, PREDICATES)
    if operands := _rows.Operands(a, b):
        return operands.predicate(op, context)
    Session(context).run("predicate", op, *operand(a), *operand(b), holds := c_int())
    return bool(holds)


@overload
def intersects(a: Geometry, b: Geometry, *, context: Context | None = None) -> bool: ...
@overload
def intersects(a: Operand, b: Operand, *, context: Context | None = None) -> Any: ...


def intersects(a: Any, b: Any, *, context: Context | None = None) -> Any:
    """Whether the two share a point."""
    return predicate("intersects", a, b, context=context)


def invalidity(a: Geometry, *, context: Context | None = None) -> Invalidity | None:
    """The first fault of a geometry, decided exactly, or None if it is valid."""
    valid, reason, place = c_int(), c_char_p(), (c_double * 2)()
    Session(context).run("is_valid", *operand(a), valid, reason, place)
    return None if valid else Invalidity((reason.value or b"").decode(), place[0], place[1])


@overload
def is_valid(a: Geometry, *, context: Context | None = None) -> bool: ...
@overload
def is_valid(a: Geometries, *, context: Context | None = None) -> Any: ...


def is_valid(a: Any, *, context: Context | None = None) -> Any:
    """Whether a geometry is a valid simple feature, decided exactly."""
    if column := column_of(a):
        return _rows.are_valid(column, context)
    return invalidity(a, context=context) is None
