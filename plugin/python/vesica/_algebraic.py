"""Arrangements and regions of algebraic curves, ellipses and splines."""
from __future__ import annotations

import math
from ctypes import c_char_p, c_double, c_int, c_int64, c_void_p
from decimal import Decimal
from typing import Any, Callable, Iterable, NamedTuple, Sequence

from . import _abi
from ._bulk import Collector
from ._context import Context, Handle, Session
from ._errors import BadInput
from ._formats import Geometry, operand
from ._geometry import DIFFERENCE, INTERSECTION, SYM_DIFFERENCE, UNION
from ._layer import Pieces, geometry_of, pieces_of

_COUNTS = ("vertices", "edges", "faces", "crossings", "components", "inconsistencies", "ignored_roots",
           "immediate_swaps", "rollbacks", "trapezoids")


class Circle(NamedTuple):
    """Where the method "perturb" left a circle, and how far it moved it."""

    curve: int
    x: float
    y: float
    radius: float
    shift: float


class Shifts(NamedTuple):
    """How many circles the method "perturb" moved, and the mean and the greatest shift of those."""

    moved: int
    mean: float
    max: float


def _doubles(what: str, values: Sequence[float], count: int) -> Any:
    if len(values) != count:
        raise BadInput(f"{what} must have {count} numbers, not {len(values)}")
    return (c_double * count)(*values)


def box_argument(box: Sequence[float] | None) -> Any:
    return None if box is None else _doubles("a box (xmin, ymin, xmax, ymax)", box, 4)


def _doubts(name: str, handle: Handle) -> list[tuple[float, float]]:
    session, places = Session(), list[tuple[float, float]]()
    collector = session.callback(_abi.PlaceFn, lambda x, y: places.append((x, y)))
    session.run(name, handle, collector, None, calls_back=True)
    return places


class Curves(Handle):
    """Curves that are known by their index: text with a polynomial on each line, or a list of geometries."""

    def __init__(self, curves: str | Iterable[Any] = ()) -> None:
        super().__init__("curves_free")
        self._session = Session()
        self._session.call("curves_new", self._as_parameter_)
        if isinstance(curves, str):
            self.add_text(curves)
        else:
            for feature in curves:
                self.add_geometry(geometry_of(feature))

    def __len__(self) -> int:
        return int(_abi.function("curves_count")(self))

    def add_text(self, text: str) -> None:
        """Adds a curve for each line: a polynomial, an equation, or `POLYNOMIAL ; XMIN XMAX BRANCH`."""
        encoded = text.encode(errors="replace")
        self._session.call("curves_add_text", self, encoded, len(encoded))

    def add_geometry(self, geometry: Geometry | None) -> None:
        """Adds a geometry's points, lines and rings as one curve, or an empty place."""
        self._session.call("curves_add_wkb", self, *((None, 0) if geometry is None else operand(geometry)))

    def add_ellipse(self, centre: Sequence[float], u: Sequence[float], v: Sequence[float], start: float = 0,
                    end: float = math.tau) -> None:
        """Adds the points `centre + u cos t + v sin t`, for t from `start` to `end`."""
        points = [_doubles("a point", point, 2) for point in (centre, u, v)]
        self._session.call("curves_add_ellipse", self, *points, start, end)

    def add_bezier(self, points: Sequence[Sequence[float]], weights: Sequence[float] | None = None) -> None:
        """Adds the Bézier segment of these control points, which is rational if they have weights."""
        flat = [number for point in points for number in _doubles("a point", point, 2)]
        self._session.call("curves_add_bezier", self, len(points) - 1, (c_double * len(flat))(*flat),
                           None if weights is None else _doubles("the weights", weights, len(points)))


class Arrangement(Handle):
    """The planar map of some curves within a box, as `arrange` makes it. Its geometry is WKB."""

    def __init__(self) -> None:
        super().__init__("arrangement_free")

    @property
    def counts(self) -> dict[str, int]:
        """The numbers of "vertices", "edges", "faces", "crossings", "inconsistencies" and more."""
        return {name: _abi.function("arrangement_count")(self, what) for what, name in enumerate(_COUNTS)}

    @property
    def error_bound(self) -> float:
        """How far, at most, the map lies from the curves."""
        return float(_abi.function("arrangement_error_bound")(self))

    @property
    def certified(self) -> bool:
        """Whether the map is proved to have the topology of the given curves, and so the true counts."""
        return bool(_abi.function("arrangement_certified")(self))

    def doubts(self) -> list[tuple[float, float]]:
        """Where a sweep that is not certified merged something, or left it undecided."""
        return _doubts("arrangement_doubts", self)

    def vertices(self) -> list[tuple[float, float, int]]:
        """The x and y of each vertex, and how many edges end there."""
        session, place, degree = Session(), (c_double * 2)(), c_int64()

        def vertex(index: int) -> tuple[float, float, int]:
            session.call("arrangement_vertex", self, index, place, degree)
            return place[0], place[1], degree.value
        return [vertex(index) for index in range(self.counts["vertices"])]

    def vertex_digits(self, vertex: int) -> tuple[Decimal, Decimal]:
        """A vertex of the method "exact", to the `digits` of the context that it was arranged with."""
        Session().call("arrangement_vertex_digits", self, vertex, x := c_char_p(), y := c_char_p())
        return Decimal((x.value or b"").decode()), Decimal((y.value or b"").decode())

    def edge_neighbours(self, edge: int) -> tuple[tuple[int, int], tuple[int, int]]:
        """An edge's start and end, and the faces on its left and right. Face -1 is outside."""
        Session().call("arrangement_edge", self, edge, ends := (c_int64 * 2)(), faces := (c_int64 * 2)())
        return (ends[0], ends[1]), (faces[0], faces[1])

    def circles(self) -> list[Circle]:
        """Each circle of the input, moved or not. Only the method "perturb" has any."""
        session, circles = Session(), list[Circle]()
        collector = session.callback(_abi.CircleFn, lambda *values: circles.append(Circle(*values)))
        session.run("arrangement_circles", self, collector, None, calls_back=True)
        return circles

    @property
    def shifts(self) -> Shifts:
        """What the method "perturb" moved."""
        moved, mean, greatest = c_int64(), c_double(), c_double()
        Session().call("arrangement_shifts", self, moved, mean, greatest)
        return Shifts(moved.value, mean.value, greatest.value)

    def _pieces(self, name: str, max_error: float, context: Context | None) -> Pieces:
        collector = Collector(Session(context))
        return pieces_of(collector, collector.run(name, self, max_error, collector.callback()).wkbs())

    def edges(self, max_error: float = 0, *, context: Context | None = None) -> Pieces:
        """Each edge, with the curves along it. Curves other than lines and circles are fitted with arcs."""
        return self._pieces("arrangement_edges", max_error, context)

    def faces(self, max_error: float = 0, *, context: Context | None = None) -> Pieces:
        """The faces, fitted like the edges and certified together. The one parent is the face's index."""
        return self._pieces("arrangement_faces", max_error, context)

    def face_area(self, face: int) -> float:
        """The area of a face within its true curves."""
        Session().call("arrangement_face", self, face, area := c_double(), None)
        return area.value

    def locate(self, x: float, y: float) -> tuple[int, int]:
        """The dimension and index of the face, edge or vertex that holds a point. Face -1 is outside."""
        Session().call("arrangement_locate", self, x, y, dimension := c_int(), index := c_int64())
        return dimension.value, index.value


def arrange(curves: Curves | str | Iterable[Any], box: Sequence[float] | None = None, *,
            method: str = "sweep", context: Context | None = None) -> Arrangement:
    """Arranges curves by the method "sweep", "exact", "perturb" or "hidden". Polynomials need a box.

    The method "auto" is the sweep, and then "exact" unless that is certified.
    """
    result = Arrangement()
    Session(context).run("arrange", curves if isinstance(curves, Curves) else Curves(curves),
                         box_argument(box), method.encode(), result._as_parameter_)
    return result


class Region(Handle):
    """A part of the plane within true curves. Regions combine with `&`, `|`, `-`, `^` and `~`."""

    def __init__(self, context: Context | None, name: str, *arguments: Any) -> None:
        """Use `region`, `Region.from_geometry` or `Region.from_curves`."""
        super().__init__("region_free")
        Session(context).run(name, *arguments, self._as_parameter_)

    @classmethod
    def from_geometry(cls, geometry: Geometry, *, context: Context | None = None) -> Region:
        """The area of a geometry."""
        return cls(context, "region_from_wkb", *operand(geometry))

    @classmethod
    def from_curves(cls, curves: Curves, *, context: Context | None = None) -> Region:
        """What bounded curves enclose, where a loop within a loop is a hole. A tolerance closes gaps."""
        return cls(context, "region_from_curves", curves, 0, len(curves))

    def _boolean(self, op: int, other: Region) -> Region:
        if not isinstance(other, Region):
            raise TypeError(f"a region combines with a region, not with {type(other).__name__}")
        operands = (c_void_p * 2)(self._as_parameter_, other._as_parameter_)
        return Region(None, "region_boolean", op, operands, len(operands))

    def __and__(self, other: Region) -> Region:
        return self._boolean(INTERSECTION, other)

    def __or__(self, other: Region) -> Region:
        return self._boolean(UNION, other)

    def __sub__(self, other: Region) -> Region:
        return self._boolean(DIFFERENCE, other)

    def __xor__(self, other: Region) -> Region:
        return self._boolean(SYM_DIFFERENCE, other)

    def __invert__(self) -> Region:
        return Region(None, "region_complement", self)

    def __contains__(self, point: tuple[float, float]) -> bool:
        Session().call("region_contains", self, *point, inside := c_int())
        return bool(inside)

    def transform(self, degrees: float = 0, dx: float = 0, dy: float = 0, *,
                  changed: Callable[[str, float, float], object] | None = None,
                  context: Context | None = None) -> Region:
        """Turns anticlockwise about the origin, then moves. `changed` hears each "VFV" or "VEV" change."""
        changes = list[tuple[str, float, float]]()
        listener = _abi.ChangeFn(lambda _user, change, x, y: changes.append((change.decode(), x, y)))
        result = Region(context, "region_transform", self, degrees, dx, dy, listener, None)
        if changed:
            for change in changes:
                changed(*change)
        return result

    @property
    def area(self) -> float:
        """The area within the true curves, which is infinite for an unbounded region."""
        return float(_abi.function("region_area")(self))

    @property
    def cells(self) -> int:
        """The number of connected parts of the interior."""
        return int(_abi.function("region_cells")(self))

    @property
    def certified(self) -> bool:
        """As for the arrangement that it was made from. The result of a Boolean is not."""
        return bool(_abi.function("region_certified")(self))

    def doubts(self) -> list[tuple[float, float]]:
        """Those of the arrangement that it was made from."""
        return _doubts("region_doubts", self)

    def to_wkb(self, max_error: float = 0, *, context: Context | None = None) -> bytes:
        """A valid geometry, in which curves other than lines and circles are fitted with arcs."""
        return Session(context).run_for_bytes("region_to_wkb", self, max_error)


def region(expression: str, box: Sequence[float], *, method: str = "sweep",
           context: Context | None = None) -> Region:
    """The part of a box where an expression holds, such as "x^2/4 + y^2 < 1 and not y > x^3 - x"."""
    text = expression.encode(errors="replace")
    return Region(context, "region_from_expression", text, len(text), box_argument(box), method.encode())
