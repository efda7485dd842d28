"""Layers, and the operations on them."""
from __future__ import annotations

import math
import weakref
from ctypes import c_double, c_int, c_int64, c_size_t, c_void_p, string_at
from typing import Any, Callable, Hashable, Iterable, NamedTuple, SupportsFloat, Union

from . import _abi
from ._context import Context, Session
from ._errors import BadInput
from ._formats import Geometry, form_of, operand
from ._geometry import buffer_style, join_style
from ._provenance import Feature, Origins, Stretch, Traceable

OVERLAYS = ("intersection", "union", "sym-difference", "identity", "update", "clip", "erase")
_MERGE_STRATEGIES = ("longest-border", "max-area", "min-area", "min-index")
_MOST_PASSES = 2**63 - 1

#: One distance for all features, or one for each. A feature with None is left out.
Distances = Union[float, Iterable[Union[float, None]]]


class _Pair(NamedTuple):
    geometry: Any
    parents: tuple[int | None, ...]


class Piece(_Pair, Traceable):
    """A pair: a `geometry` of a result, and the indices of the features that it came from, its `parents`."""

    #: Where its segments came from, if the call was traced.
    provenance: tuple[Stretch, ...] = ()


class Fault(NamedTuple):
    """`geometry` is the place as a point for an invalid feature, and the area for an overlap or a gap."""

    reason: str
    x: float
    y: float
    geometry: Any
    features: tuple[int, ...]


class Change(NamedTuple):
    """A `feature` gained an `area`, or lost it if negative. The balance of snapping has no `geometry`."""

    feature: int
    area: float
    geometry: Any


class Location(NamedTuple):
    """A point lies in a face (`dimension` 2), on an edge (1) or at a vertex (0), covered by `features`."""

    dimension: int
    features: tuple[int, ...]


class Handle:
    """An object of the library, which is freed with this one. It passes to ctypes as its pointer."""

    def __init__(self, free: str) -> None:
        self._as_parameter_ = c_void_p()
        weakref.finalize(self, _abi.function(free), self._as_parameter_).atexit = False


def geometry_of(feature: Any) -> Geometry | None:
    if isinstance(feature, (Feature, Piece)):
        feature = feature.geometry
    geometry: Geometry | None = feature.GetGeometryRef() if hasattr(feature, "GetFID") else feature
    return geometry


def in_order(pieces: list[Piece]) -> list[Piece]:
    """Pieces of one parent each, in the order of the input. The library gives them batch by batch."""
    return sorted(pieces, key=lambda piece: piece.parents[0] or 0)


def _piece_receiver(session: Session, pieces: list[Piece], form: Callable[[bytes], Any],
                    origins: tuple[Origins, ...]) -> Callable[[int, int, Any, int], None]:
    if any(origin.has_fitted_arcs for layer in origins for origin in layer.values()):
        session.trace()

    def receive(wkb: int, size: int, parents: Any, count: int) -> None:
        indices = tuple(parent if parent >= 0 else None for parent in parents[:count])
        piece = Piece(form(string_at(wkb, size)), indices)
        if session.traces:
            piece.provenance = session.provenance()
        if any(origins):
            piece._origins = origins
        pieces.append(piece)
    return receive


def piece_collector(session: Session, pieces: list[Piece], form: Callable[[bytes], Any],
                    origins: tuple[Origins, ...] = ()) -> Any:
    """A `vesica_piece_fn` that appends to `pieces`. Fitted arcs are traced, so that DXF can restore them."""
    return session.callback(_abi.PieceFn, _piece_receiver(session, pieces, form, origins))


class Layer(Handle):
    """Geometries that are known by their index, from any iterable of geometries, `None`s, features or pieces.

    Results have the form of the first geometry. A layer serves one thread at a time. It may hold
    broken geometries, such as open rings, but then only `check`, `check_coverage` and `make_valid` take it.
    """

    def __init__(self, features: Iterable[Any] = (), *, context: Context | None = None) -> None:
        if isinstance(features, (str, bytes)):
            raise TypeError("a layer is made from a list of geometries, not from one")
        super().__init__("layer_free")
        self._form: Callable[[bytes], Any] | None = None
        self._origins: Origins = {}
        #: What is wrong with each broken geometry, by its index.
        self.broken: dict[int, str] = {}
        self._session = Session(context)
        self._session.call("layer_new", self._as_parameter_)
        for feature in features:
            try:
                self.add(feature)
            except BadInput as error:
                raise BadInput(f"the geometry at index {len(self)}: {error}") from None

    def add(self, geometry: Geometry | Feature | Piece | None) -> None:
        """Appends a copy of a geometry, or an empty place."""
        feature, geometry = geometry, geometry_of(geometry)
        if geometry is None:
            self._session.call("layer_add", self, None, 0)
        else:
            self._add_wkb(*operand(geometry))
            self._form = self._form or form_of(geometry)
        if isinstance(feature, Feature) and feature._origins:
            self._origins[len(self) - 1] = feature._origins[0][0]

    def _add_wkb(self, *wkb: Any) -> None:
        self._session.keep_broken(False)
        try:
            self._session.call("layer_add", self, *wkb)
        except BadInput as flaw:
            self._session.keep_broken(True)
            self._session.call("layer_add", self, *wkb)
            self.broken[len(self) - 1] = str(flaw)

    def _whole(self) -> Layer:
        """This layer, unless it holds a broken geometry."""
        for index, flaw in self.broken.items():
            raise BadInput(f"the geometry at index {index}: {flaw}")
        return self

    def __len__(self) -> int:
        return int(_abi.function("layer_count")(self))

    def count_arcs(self) -> int:
        """The number of circular arcs as written."""
        return int(_abi.function("layer_count_arcs")(self))

    def _pieces(self, context: Context | None, name: str, *arguments: Any) -> list[Piece]:
        origins = tuple(layer._whole()._origins for layer in arguments if isinstance(layer, Layer))
        return self._collect(Session(context), origins, name, *arguments)

    def _collect(self, session: Session, origins: tuple[Origins, ...], name: str,
                 *arguments: Any) -> list[Piece]:
        pieces = list[Piece]()
        collector = piece_collector(session, pieces, self._form or bytes, origins)
        session.run(name, *arguments, collector, None, calls_back=True)
        return pieces

    def _faults(self, context: Context | None, name: str) -> list[Fault]:
        session, faults, form = Session(context), list[Fault](), self._form or bytes

        def receive(reason: bytes, x: float, y: float, wkb: int, size: int, at: Any, count: int) -> None:
            faults.append(Fault(reason.decode(), x, y, form(string_at(wkb, size)), tuple(at[:count])))
        session.run(name, self, session.callback(_abi.FaultFn, receive), None, calls_back=True)
        return faults

    def _one_for_each(self, what: str, ctype: Any, values: list[Any]) -> Any:
        if len(values) != len(self):
            raise BadInput(f"there are {len(values)} {what} for {len(self)} features: give one for each")
        return (ctype * len(values))(*values)

    def _numbers(self, what: str, values: Iterable[float | None]) -> Any:
        """A double for each feature. The library takes NaN for no value."""
        numbers = list[float]()
        for value in values:
            if value is not None and not isinstance(value, SupportsFloat):
                raise BadInput(f"the {what} must be numbers or None, not {value!r} at index {len(numbers)}")
            numbers.append(math.nan if value is None else float(value))
        return self._one_for_each(what, c_double, numbers)

    def dissolve(self, by: Iterable[Hashable] | None = None, *,
                 context: Context | None = None) -> list[Piece]:
        """Unites the features that have equal keys in `by`, or all features."""
        if by is None:
            return self._pieces(context, "layer_dissolve", self, None)
        numbers: dict[Hashable, int] = {}
        groups = self._one_for_each("keys", c_int64, [numbers.setdefault(key, len(numbers)) for key in by])
        return self._pieces(context, "layer_dissolve", self, groups)

    def make_valid(self, *, method: str = "winding", context: Context | None = None) -> list[Piece]:
        """The valid form of each feature, by "winding" or GDAL's "structure" or "linework"."""
        return self._collect(Session(context).repair_by(method), (self._origins,), "layer_make_valid", self)

    def planarize(self, *, context: Context | None = None) -> list[Piece]:
        """Each covered face once, with the features that cover it."""
        return self._pieces(context, "layer_planarize", self)

    def node(self, *, context: Context | None = None) -> list[Piece]:
        """Each stretch of the lines and rings between nodes once, with the features that run along it."""
        return self._pieces(context, "layer_node", self)

    def polygonize(self, *, context: Context | None = None) -> tuple[list[Piece], list[Piece]]:
        """The faces that the lines and rings enclose, and the dangles: stretches that part no two faces."""
        session, faces, dangles = Session(context), list[Piece](), list[Piece]()
        collectors = [piece_collector(session, pieces, self._form or bytes, (self._origins,))
                      for pieces in (faces, dangles)]
        session.run("layer_polygonize", self._whole(), *collectors, None, calls_back=True)
        return faces, dangles

    def smallest_gap(self, *, context: Context | None = None) -> tuple[float, float, float] | None:
        """The width, x and y of the smallest gap at a loose end. A greater tolerance closes it."""
        width, place = (c_double * 1)(), (c_double * 2)()
        Session(context).run("layer_find_smallest_gap", self._whole(), width, place)
        return (width[0], place[0], place[1]) if math.isfinite(width[0]) else None

    def _distances(self, distance: Distances) -> tuple[Any, int]:
        """None passes as NaN, which leaves a feature out. A NaN of the caller's is a mistake."""
        given: list[Any] = list(distance) if isinstance(distance, Iterable) else [distance]
        is_one = not isinstance(distance, Iterable)
        numbers = (c_double * 1)(*given) if is_one else self._numbers("distances", given)
        if any(math.isnan(number) for number, value in zip(numbers, given) if value is not None):
            raise BadInput("the distance must be finite, not nan")
        return numbers, len(given)

    def buffer(self, distance: Distances, *, dissolve: bool = False, join: str = "round", cap: str = "round",
               mitre_limit: float = 5, side: str = "both", context: Context | None = None) -> list[Piece]:
        """The buffer of each feature, or their union, by one distance or by one for each."""
        passes = self.buffer_passes(distance, 1, dissolve=dissolve, join=join, cap=cap,
                                    mitre_limit=mitre_limit, side=side, context=context)
        return passes[0] if passes else []

    def buffer_passes(self, distance: Distances, passes: int, *, dissolve: bool = False, join: str = "round",
                      cap: str = "round", mitre_limit: float = 5, side: str = "both",
                      context: Context | None = None) -> list[list[Piece]]:
        """The pieces of `buffer` at the distance, at twice that, and so on until nothing is left."""
        session, found, pieces = Session(context), list[list[Piece]](), list[Piece]()
        collect = _piece_receiver(session, pieces, self._form or bytes, (self._whole()._origins,))

        def receive(wkb: int, size: int, parents: Any, count: int, number: int) -> None:
            collect(wkb, size, parents, count)
            found.extend([] for _ in range(len(found), number))
            found[-1].append(pieces.pop())
        session.run("layer_buffer_passes", self, *self._distances(distance),
                    *buffer_style(side, join, cap, mitre_limit), max(0, min(passes, _MOST_PASSES)), dissolve,
                    session.callback(_abi.PassFn, receive), None, calls_back=True)
        return found

    def offset(self, distance: Distances, *, join: str = "round", mitre_limit: float = 5,
               context: Context | None = None) -> list[Piece]:
        """The offset curve of each feature, by one distance or by one for each."""
        return self._pieces(context, "layer_offset", self, *self._distances(distance), join_style(join),
                            mitre_limit)

    def clean(self, *, snapping_distance: float | None = None, maximum_gap_width: float = 0,
              merge_strategy: str = "longest-border", priorities: Iterable[float | None] | None = None,
              changed: Callable[[Change], object] | None = None,
              context: Context | None = None) -> list[Piece]:
        """The areas as a coverage, without overlaps and narrow gaps. A feature that vanishes has no piece.

        A feature of higher priority wins each overlap and stays put. `changed` hears each gain and loss.
        """
        if snapping_distance is None:
            snapping_distance = _abi.function("layer_snapping_distance")(self)
        strategy = _abi.constant("merge strategy", merge_strategy, _MERGE_STRATEGIES)
        ranks = None if priorities is None else self._numbers("priorities", priorities)
        session, pieces, changes, form = Session(context), list[Piece](), list[Change](), self._form or bytes

        def receive(feature: int, area: float, wkb: int | None, size: int) -> None:
            changes.append(Change(feature, area, form(string_at(wkb, size)) if wkb else None))
        session.run("layer_clean", self._whole(), snapping_distance, maximum_gap_width, strategy, ranks,
                    piece_collector(session, pieces, form, (self._origins,)),
                    session.callback(_abi.AreaChangeFn, receive) if changed else _abi.AreaChangeFn(0), None,
                    calls_back=True)
        if changed:
            for change in changes:
                changed(change)
        return in_order(pieces)

    def fit_arcs(self, max_offset: float, *, min_vertices: int = 4, max_step: float = 20,
                 context: Context | None = None) -> list[Piece]:
        """Each feature with the arcs that it had before it was flattened. Neighbours still match.

        An arc passes within `max_offset` of `min_vertices` or more, at most `max_step` degrees apart.
        """
        return in_order(self._pieces(context, "layer_fit_arcs", self, max_offset, min_vertices, max_step))

    def simplify(self, max_error: float, *, no_arcs: bool = False, preserve_boundary: bool = False,
                 context: Context | None = None) -> list[Piece]:
        """Each feature with few lines and arcs within `max_error` of it. The topology is kept."""
        return in_order(self._pieces(context, "layer_simplify", self, max_error, no_arcs, preserve_boundary))

    def check(self, *, context: Context | None = None) -> list[Fault]:
        """Each fault of each feature that is not a valid simple feature."""
        return self._faults(context, "layer_check")

    def check_coverage(self, *, context: Context | None = None) -> list[Fault]:
        """Each "overlap" of features, and each enclosed "gap" between them."""
        return self._faults(context, "layer_check_coverage")


Features = Union[Layer, Iterable[Any]]


def as_layer(features: Features, context: Context | None) -> Layer:
    return features if isinstance(features, Layer) else Layer(features, context=context)


def overlay(operation: str, input: Features, method: Features, *,
            context: Context | None = None) -> list[Piece]:
    """An operation of GDAL's layer algebra. A piece's parents are in `input` and in `method`, or None."""
    op = _abi.constant("overlay", operation, OVERLAYS)
    first, second = as_layer(input, context), as_layer(method, context)
    return (first if first._form else second)._pieces(context, "layer_overlay", op, first, second)


class Map(Handle):
    """The planar map of a layer, kept for locating many points. It serves one thread at a time."""

    def __init__(self, features: Features, *, context: Context | None = None) -> None:
        super().__init__("map_free")
        self._session = Session(context)
        self._session.run("map_new", as_layer(features, context)._whole(), self._as_parameter_)

    def locate(self, x: float, y: float) -> Location:
        """Finds a point exactly."""
        dimension, features, count = c_int(), _abi.Indices(), c_size_t()
        self._session.call("map_locate", self, x, y, dimension, features, count)
        return Location(dimension.value, tuple(features[:count.value]))
