"""Operations on single geometries."""
from __future__ import annotations

from ctypes import c_char_p, c_double, c_int, c_size_t, create_string_buffer
from typing import Any, NamedTuple

from ._abi import constant
from ._context import Context, Session
from ._formats import G, Geometry, form_of, operand

INTERSECTION, UNION, DIFFERENCE, SYM_DIFFERENCE = range(4)
PREDICATES = ("intersects", "disjoint", "contains", "within", "covers", "covered-by", "touches", "crosses",
              "overlaps", "equals")


class Invalidity(NamedTuple):
    """Why and where a geometry is not a valid simple feature."""

    reason: str
    x: float
    y: float


def _derive(model: G, context: Context | None, name: str, *arguments: Any) -> G:
    result: G = form_of(model)(Session(context).run_for_bytes(name, *arguments))
    return result


def intersection(a: G, b: Geometry, *, context: Context | None = None) -> G:
    """What lies in both."""
    return _derive(a, context, "boolean", INTERSECTION, *operand(a), *operand(b))


def union(a: G, b: Geometry | None = None, *, context: Context | None = None) -> G:
    """What lies in either. With one operand, the union of its own parts."""
    if b is None:
        return _derive(a, context, "unary_union", *operand(a))
    return _derive(a, context, "boolean", UNION, *operand(a), *operand(b))


def difference(a: G, b: Geometry, *, context: Context | None = None) -> G:
    """What lies in `a` and not in `b`."""
    return _derive(a, context, "boolean", DIFFERENCE, *operand(a), *operand(b))


def sym_difference(a: G, b: Geometry, *, context: Context | None = None) -> G:
    """What lies in just one."""
    return _derive(a, context, "boolean", SYM_DIFFERENCE, *operand(a), *operand(b))


def make_valid(a: G, *, method: str = "winding", context: Context | None = None) -> G:
    """The valid form, by "winding" or GDAL's "structure" or "linework". Valid input comes back unchanged."""
    result: G = form_of(a)(Session(context).repair_by(method).run_for_bytes("make_valid", *operand(a)))
    return result


def transform(a: G, degrees: float = 0, dx: float = 0, dy: float = 0, *, context: Context | None = None) -> G:
    """Turns anticlockwise about the origin, then moves. The result is valid, whatever rounding does."""
    return _derive(a, context, "transform", *operand(a), degrees, dx, dy)


def join_style(join: str) -> int:
    return constant("join", join, ("round", "mitre", "bevel"))


def buffer_style(side: str, join: str, cap: str, mitre_limit: float) -> tuple[int, int, int, float]:
    return (constant("side", side, ("both", "left", "right")), join_style(join),
            constant("cap", cap, ("round", "flat", "square")), mitre_limit)


def buffer(a: G, distance: float, *, join: str = "round", cap: str = "round", mitre_limit: float = 5,
           side: str = "both", context: Context | None = None) -> G:
    """The area within `distance`, with true arcs. A negative distance shrinks areas.

    With the `side` "left" or "right", lines are buffered there only, or opposite if the distance is negative.
    """
    style = buffer_style(side, join, cap, mitre_limit)
    return _derive(a, context, "buffer_side", *operand(a), distance, *style)


def offset(a: G, distance: float, *, join: str = "round", mitre_limit: float = 5,
           context: Context | None = None) -> G:
    """The curve at `distance` to the left of each line, or outside an area, less what would come nearer."""
    return _derive(a, context, "offset", *operand(a), distance, join_style(join), mitre_limit)


def area(a: Geometry) -> float:
    """The area within the true curves, counting each point once."""
    Session().run("area", *operand(a), result := c_double())
    return result.value


def length(a: Geometry) -> float:
    """The length of all lines and rings, along the true curves."""
    Session().run("length", *operand(a), result := c_double())
    return result.value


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


def predicate(name: str, a: Geometry, b: Geometry, *, context: Context | None = None) -> bool:
    """A named predicate of simple features, such as "contains" or "touches"."""
    op = constant("predicate", name, PREDICATES)
    Session(context).run("predicate", op, *operand(a), *operand(b), holds := c_int())
    return bool(holds)


def intersects(a: Geometry, b: Geometry, *, context: Context | None = None) -> bool:
    """Whether the two share a point."""
    return predicate("intersects", a, b, context=context)


def invalidity(a: Geometry, *, context: Context | None = None) -> Invalidity | None:
    """The first fault of a geometry, decided exactly, or None if it is valid."""
    valid, reason, place = c_int(), c_char_p(), (c_double * 2)()
    Session(context).run("is_valid", *operand(a), valid, reason, place)
    return None if valid else Invalidity((reason.value or b"").decode(), place[0], place[1])


def is_valid(a: Geometry, *, context: Context | None = None) -> bool:
    """Whether a geometry is a valid simple feature, decided exactly."""
    return invalidity(a, context=context) is None
