"""Draws the inputs of an operation beside its result, as SVG."""
from __future__ import annotations

from ctypes import c_int64
from typing import Any, Iterable, Sequence

from . import _abi
from ._algebraic import box_argument
from ._context import Handle, Session
from ._drawing import Drawing
from ._errors import Warn, report
from ._files import Target, publish
from ._formats import operand
from ._layer import Fault, Piece, geometry_of

_STYLES = ("inputs", "result", "overlay", "buffer")


class _Picture(Handle):
    def __init__(self, title: str, style: str, window: Sequence[float] | None) -> None:
        super().__init__("picture_free")
        self._session = Session()
        self._session.call("picture_new", _abi.text(title), _abi.constant("style", style, _STYLES),
                           box_argument(window), self._as_parameter_)

    def add_input(self, layer: int, features: Iterable[Any], name: str, unit: str | None) -> None:
        self._session.call("picture_name_input", self, layer, _abi.text(name), unit and _abi.text(unit))
        for geometry in map(geometry_of, features):
            if geometry is not None:
                self._session.call("picture_add_input", self, layer, *operand(geometry))

    def add_piece(self, piece: Piece) -> None:
        parents = [-1 if parent is None else parent for parent in piece.parents]
        self._session.call("picture_add_piece", self, *operand(piece.geometry),
                           (c_int64 * len(parents))(*parents), len(parents))

    def add_fault(self, fault: Fault) -> None:
        self._session.call("picture_add_fault", self, _abi.text(fault.reason), fault.x, fault.y,
                           *operand(fault.geometry))

    def content(self) -> bytes:
        return self._session.run_for_bytes("picture_write", self)


def write_svg(target: Target, input: Iterable[Any], method: Iterable[Any] | None = None, *,
              result: Iterable[Any] | None = None, faults: Iterable[Fault] = (), style: str | None = None,
              title: str = "", names: tuple[str, str] = ("input", "method"), unit: str | None = None,
              window: Sequence[float] | None = None, warn: Warn | None = None) -> None:
    """Draws one or two layers, their faults, and the pieces or geometries of a result.

    The style "buffer" traces the input over the result. `window` is a box around the detail to show.
    """
    style = style or ("inputs" if result is None else "result" if method is None else "overlay")
    unit = unit or (input.unit if isinstance(input, Drawing) else None)
    picture = _Picture(title, style, window)
    for layer, features in enumerate([input] if method is None else [input, method]):
        picture.add_input(layer, features, names[layer], unit)
    for piece in () if result is None else result:
        picture.add_piece(piece if isinstance(piece, Piece) else Piece(geometry_of(piece), ()))
    for fault in faults:
        picture.add_fault(fault)
    if left_out := _abi.function("picture_count_left_out")(picture):
        report([f"the picture is full, and leaves out {left_out} features: choose a smaller window"], warn)
    publish(target, picture.content())
