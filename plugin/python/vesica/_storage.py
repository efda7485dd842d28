"""What a host needs between its files and the engine: the lattices of formats, and reprojection."""
from __future__ import annotations

import signal
import threading
from contextlib import contextmanager
from ctypes import c_double, create_string_buffer
from typing import Any, Callable, Iterator, NamedTuple, Optional, Sequence

from . import _abi
from ._context import Context, Session
from ._errors import BadInput, Error
from ._formats import G, form_of, operand
from ._layer import Features, as_layer

_KNOWN, _CURVES, _EXACT, _DEGREES = 1, 2, 4, 8
_OPTIONS_SIZE = 512

#: Gives the image of x, y and z, with or without a new z, or None if the point has none.
PointMap = Callable[[float, float, float], Optional[Sequence[float]]]


class NoImage(Error):
    """A point has no image, or the image of a segment is torn apart."""


class FormatTraits(NamedTuple):
    """What a format does to geometry."""

    holds_curves: bool
    #: It stores geometry and values as they are, so they need no reading back.
    is_exact: bool
    #: It holds only the longitude and latitude of WGS 84.
    needs_degrees: bool


class Lattice(NamedTuple):
    """The `cell` whose multiples a format stores, given these layer creation `options`."""

    cell: float
    options: dict[str, str]


def _box(name: str, box: Sequence[float]) -> Any:
    if len(box) != 4:
        raise BadInput(f"the {name} must be xmin, ymin, xmax and ymax, not {len(box)} numbers")
    return (c_double * 4)(*box)


def layer_extent(features: Features) -> tuple[float, float, float, float] | None:
    """A box around the true curves of a layer, as xmin, ymin, xmax, ymax, or None without geometry."""
    box = as_layer(features, None)._extent()
    return (box[0], box[1], box[2], box[3]) if box[0] <= box[2] else None


def format_traits(format: str) -> FormatTraits | None:
    """The traits of a format, by the name of GDAL's driver, or None if nothing is known of it."""
    flags = _abi.function("format_traits")(_abi.text(format))
    if not flags & _KNOWN:
        return None
    return FormatTraits(bool(flags & _CURVES), bool(flags & _EXACT), bool(flags & _DEGREES))


def format_lattice(format: str, extent: Sequence[float], grid: float = 0) -> Lattice | None:
    """The finest lattice on which a format can store a layer of this extent, or None if it needs none.

    `grid` is the cell that the layer is on already. If possible, it is a multiple of the lattice's cell.
    """
    lines = create_string_buffer(_OPTIONS_SIZE)
    cell = _abi.function("format_lattice")(_abi.text(format), _box("extent", extent), grid, lines)
    options = dict(line.split("=", 1) for line in lines.value.decode().splitlines())
    return Lattice(cell, options) if cell > 0 else None


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """ctypes would drop a KeyboardInterrupt that is raised on entering a callback, and an image with it."""
    handler, heard = signal.getsignal(signal.SIGINT), list[Any]()
    if threading.current_thread() is not threading.main_thread() or not callable(handler):
        yield
        return
    signal.signal(signal.SIGINT, lambda *arguments: heard.append(arguments))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if heard:
            handler(*heard[0])


def reproject(a: G, image: PointMap, max_error: float, *, globe: Sequence[float] | None = None,
              context: Context | None = None) -> G:
    """The geometry whose edges lie within `max_error` of their true images. `image` runs on this thread.

    For an image in longitude and latitude, `globe` is the box of the whole earth, at whose sides it is cut.
    Raises NoImage if a point has no image, or if that of a segment is torn apart.
    """
    failures: list[BaseException] = []

    def move(_user: int, point: Any) -> bool:
        try:
            moved = None if failures else image(point[0], point[1], point[2])
            if moved is not None:
                for axis, value in zip(range(3), moved):
                    point[axis] = value
            return moved is None
        except BaseException as error:
            failures.append(error)
            return True

    session = Session()  # With a progress function, it would call `image` on another thread.
    try:
        with _interrupts_held():
            wkb = session.run_for_bytes("reproject", *operand(a), _abi.PointFn(move), None, max_error,
                                        None if globe is None else _box("globe", globe))
    except BadInput:
        raise
    except Error as error:
        failures.append(NoImage(str(error)))
    if failures:
        raise failures[0]
    if context:
        context.error_bound = session.error_bound
    result: G = form_of(a)(wkb)
    return result
