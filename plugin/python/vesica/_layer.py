"""Layers, and the operations on them."""
from __future__ import annotations

import math
from ctypes import c_double, c_int, c_int64, c_size_t, string_at
from numbers import Real
from typing import Any, Callable, Hashable, Iterable, NamedTuple, Sequence, SupportsFloat, Union

from . import _abi
from ._abi import constant
from ._bulk import Collector
from ._columns import Column, column_of
from ._context import Context, Handle, Session
from ._errors import BadInput
from ._flattening import default_flattening
from ._formats import Geometry, form_of, is_shapely, operand, to_shapely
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


class Pieces(list[Piece]):
    """The pieces of a result. A notebook shows them as a picture."""

    _column: Column | None = None

    @property
    def geometry(self) -> Any:
        """All geometries, in the kind of the first input: an array, a GeoSeries or else a list."""
        geometries = [piece.geometry for piece in self]
        return self._column.of_pieces(geometries) if self._column else geometries

    @property
    def parents(self) -> list[tuple[int | None, ...]]:
        return [piece.parents for piece in self]

    def _some(self, pieces: Iterable[Piece]) -> Pieces:
        some = Pieces(pieces)
        some._column = self._column
        return some

    def _repr_svg_(self) -> str | None:
        from ._notebook import picture
        return picture(self, "pieces")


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


def join_style(join: str) -> int:
    return constant("join", join, ("round", "mitre", "bevel"))


def buffer_style(side: str, join: str, cap: str, mitre_limit: float) -> tuple[int, int, int, float]:
    return (constant("side", side, ("both", "left", "right")), join_style(join),
            constant("cap", cap, ("round", "flat", "square")), mitre_limit)


def geometry_of(feature: Any) -> Geometry | None:
    if isinstance(feature, (Feature, Piece)):
        feature = feature.geometry
    elif hasattr(feature, "as_py"):  # A row of an Arrow array.
        feature = feature.as_py()
    geometry: Geometry | None = feature.GetGeometryRef() if hasattr(feature, "GetFID") else feature
    return geometry


def in_order(pieces: Pieces) -> Pieces:
    """Pieces of one parent each, in the order of the input. The library gives them batch by batch."""
    pieces.sort(key=lambda piece: piece.parents[0] or 0)
    return pieces


def pieces_of(collector: Collector, geometries: Iterable[Any], origins: tuple[Origins, ...] = ()) -> Pieces:
    pieces = Pieces(map(Piece, geometries, collector.parents()))
    for piece, provenance in zip(pieces, collector.provenances):
        piece.provenance = provenance
    for piece in pieces if any(origins) else ():
        piece._origins = origins
    return pieces


class Layer(Handle):
    """Geometries that are known by their index, from any iterable of geometries, `None`s, features or pieces.

    A NumPy array of Shapely geometries, a GeoSeries or an Arrow array of WKB passes in one call.
    Results have the form of the first geometry. A layer serves one thread at a time. It may hold
    broken geometries, such as open rings, but then only `check`, `check_coverage` and `make_valid` take it.
    """

    def __init__(self, features: Iterable[Any] | Column = (), *, context: Context | None = None) -> None:
        if isinstance(features, (str, bytes)) or is_shapely(features):
            raise TypeError("a layer is made from a list of geometries, not from one")
        super().__init__("layer_free")
        self._column = features if isinstance(features, Column) else column_of(features)
        self._form: Callable[[bytes], Any] | None = self._column.form if self._column else None
        self._origins: Origins = {}
        #: What is wrong with each broken geometry, by its index.
        self.broken: dict[int, str] = {}
        self._session = Session(context)
        self._session.call("layer_new", self._as_parameter_)
        rest: Any = self._add_column(self._column) if self._column else features
        for feature in rest:
            try:
                self.add(feature)
            except BadInput as error:
                raise BadInput(f"the geometry at index {len(self)}: {error}") from None

    def _add_column(self, column: Column) -> Sequence[bytes | None]:
        """Gives back the rows from the first that is broken or unreadable, to be added one by one."""
        try:
            self._session.call("layer_add_column", self, *column.packed())
        except BadInput:
            return column.wkbs()[len(self):]
        return ()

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

    def _extent(self) -> Sequence[float]:
        _abi.function("layer_extent")(self, box := (c_double * 4)())
        return box[:]

    def _flatten(self, session: Session, layers: Iterable[Layer], distances: Sequence[float] = ()) -> None:
        """If results go to Shapely, flattens the arcs that some layers have, or get at some distances."""
        curved = [layer._extent() for layer in layers if distances or layer.count_arcs()]
        if self._form is to_shapely and curved:
            crs = self._column.crs if self._column else None
            session.flatten_by_default(min(default_flattening(box, crs, distances) for box in curved))

    def _collector(self, session: Session, layers: Sequence[Layer],
                   distances: Sequence[float] = ()) -> Collector:
        """For a call on some layers. Fitted arcs are traced, so that DXF can restore them."""
        if any(origin.has_fitted_arcs for layer in layers for origin in layer._origins.values()):
            session.trace()
        if any(layer._origins for layer in layers):
            session.expect_rounded_input()
        self._flatten(session, layers, distances)
        return Collector(session)

    def _in_form(self, collector: Collector, layers: Sequence[Layer]) -> Pieces:
        wkbs = collector.wkbs()
        geometries = self._column.read(wkbs) if self._column else map(self._form or bytes, wkbs)
        pieces = pieces_of(collector, geometries, tuple(layer._origins for layer in layers))
        pieces._column = self._column
        return pieces

    def _pieces(self, context: Context | None, name: str, *arguments: Any,
                distances: Sequence[float] = ()) -> Pieces:
        layers = [layer._whole() for layer in arguments if isinstance(layer, Layer)]
        collector = self._collector(Session(context), layers, distances)
        return self._in_form(collector.run(name, *arguments, collector.callback()), layers)

    def _faults(self, context: Context | None, name: str) -> list[Fault]:
        session, faults, form = Session(context), list[Fault](), self._form or bytes
        self._flatten(session, [self] if name == "layer_check_coverage" else [])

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
                 context: Context | None = None) -> Pieces:
        """Unites the features that have equal keys in `by`, or all features. NaN is the key None."""
        if by is None:
            return self._pieces(context, "layer_dissolve", self, None)
        numbers: dict[Hashable, int] = {}
        keys = (None if isinstance(key, Real) and key != key else key for key in by)
        groups = self._one_for_each("keys", c_int64, [numbers.setdefault(key, len(numbers)) for key in keys])
        return self._pieces(context, "layer_dissolve", self, groups)

    def make_valid(self, *, method: str = "winding", context: Context | None = None) -> Pieces:
        """The valid form of each feature, by "winding" or GDAL's "structure" or "linework"."""
        collector = self._collector(Session(context).repair_by(method), [self])
        return self._in_form(collector.run("layer_make_valid", self, collector.callback()), [self])

    def planarize(self, *, context: Context | None = None) -> Pieces:
        """Each covered face once, with the features that cover it."""
        return self._pieces(context, "layer_planarize", self)

    def node(self, *, context: Context | None = None) -> Pieces:
        """Each stretch of the lines and rings between nodes once, with the features that run along it."""
        return self._pieces(context, "layer_node", self)

    def polygonize(self, *, context: Context | None = None) -> tuple[Pieces, Pieces]:
        """The faces that the lines and rings enclose, and the dangles: stretches that part no two faces."""
        collector = self._collector(Session(context), [self._whole()])
        collector.run("layer_polygonize", self, collector.callback(), collector.callback())
        pieces = self._in_form(collector, [self])
        return (pieces._some(piece for piece in pieces if not piece.parents),
                pieces._some(piece for piece in pieces if piece.parents))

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
               mitre_limit: float = 5, side: str = "both", context: Context | None = None) -> Pieces:
        """The buffer of each feature, or their union, by one distance or by one for each."""
        passes = self.buffer_passes(distance, 1, dissolve=dissolve, join=join, cap=cap,
                                    mitre_limit=mitre_limit, side=side, context=context)
        return passes[0] if passes else self._in_form(Collector(self._session), [self])

    def buffer_passes(self, distance: Distances, passes: int, *, dissolve: bool = False, join: str = "round",
                      cap: str = "round", mitre_limit: float = 5, side: str = "both",
                      context: Context | None = None) -> list[Pieces]:
        """The pieces of `buffer` at the distance, at twice that, and so on until nothing is left."""
        distances, count = self._distances(distance)
        collector = self._collector(Session(context), [self._whole()], distances)
        style, passes = buffer_style(side, join, cap, mitre_limit), max(0, min(passes, _MOST_PASSES))
        collector.run("layer_buffer_passes", self, distances, count, *style, passes, dissolve,
                      collector.callback(_abi.PassFn))
        pieces, numbers = self._in_form(collector, [self]), collector.passes()
        found = [pieces._some(()) for _ in range(max(numbers, default=0))]
        for piece, number in zip(pieces, numbers):
            found[number - 1].append(piece)
        return found

    def offset(self, distance: Distances, *, join: str = "round", mitre_limit: float = 5,
               context: Context | None = None) -> Pieces:
        """The offset curve of each feature, by one distance or by one for each."""
        distances, count = self._distances(distance)
        return self._pieces(context, "layer_offset", self, distances, count, join_style(join), mitre_limit,
                            distances=distances)

    def clean(self, *, snapping_distance: float | None = None, maximum_gap_width: float = 0,
              merge_strategy: str = "longest-border", priorities: Iterable[float | None] | None = None,
              changed: Callable[[Change], object] | None = None,
              context: Context | None = None) -> Pieces:
        """The areas as a coverage, without overlaps and narrow gaps. A feature that vanishes has no piece.

        A feature of higher priority wins each overlap and stays put. `changed` hears each gain and loss.
        """
        if snapping_distance is None:
            snapping_distance = _abi.function("layer_snapping_distance")(self)
        strategy = constant("merge strategy", merge_strategy, _MERGE_STRATEGIES)
        ranks = None if priorities is None else self._numbers("priorities", priorities)
        session, changes, form = Session(context), list[Change](), self._form or bytes
        collector = self._collector(session, [self._whole()])

        def receive(feature: int, area: float, wkb: int | None, size: int) -> None:
            changes.append(Change(feature, area, form(string_at(wkb, size)) if wkb else None))
        collector.run("layer_clean", self, snapping_distance, maximum_gap_width, strategy, ranks,
                      collector.callback(),
                      session.callback(_abi.AreaChangeFn, receive) if changed else _abi.AreaChangeFn(0))
        if changed:
            for change in changes:
                changed(change)
        return in_order(self._in_form(collector, [self]))

    def fit_arcs(self, max_offset: float, *, min_vertices: int = 4, max_step: float = 20,
                 context: Context | None = None) -> Pieces:
        """Each feature with the arcs that it had before it was flattened. Neighbours still match.

        An arc passes within `max_offset` of `min_vertices` or more, at most `max_step` degrees apart.
        """
        if self._form is to_shapely:
            raise BadInput("Shapely holds no arcs: pass the geometries as WKB, to fit arcs to them")
        return in_order(self._pieces(context, "layer_fit_arcs", self, max_offset, min_vertices, max_step))

    def simplify(self, max_error: float, *, no_arcs: bool = False, preserve_boundary: bool = False,
                 context: Context | None = None) -> Pieces:
        """Each feature with few lines and arcs within `max_error` of it. The topology is kept."""
        no_arcs = no_arcs or self._form is to_shapely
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
            context: Context | None = None) -> Pieces:
    """An operation of GDAL's layer algebra. A piece's parents are in `input` and in `method`, or None."""
    op = constant("overlay", operation, OVERLAYS)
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
