"""The three forms of a geometry: WKB, WKT and `osgeo.ogr.Geometry`."""
from __future__ import annotations

import ctypes
from typing import Any, Callable, Protocol, TypeVar, Union

from . import _abi
from ._context import Session
from ._errors import BadInput


class OgrGeometry(Protocol):
    """What is used of `osgeo.ogr.Geometry`, so that GDAL is needed only by those who pass one."""

    def ExportToIsoWkb(self) -> Any: ...
    def GetSpatialReference(self) -> Any: ...


Geometry = Union[bytes, bytearray, memoryview, str, OgrGeometry]
#: A result has the form of the first operand.
G = TypeVar("G", bytes, str, OgrGeometry)


def _from_hex(text: str) -> bytes:
    try:
        return bytes.fromhex(text)
    except ValueError as error:
        raise BadInput(f"the text starts like WKB in hexadecimal, but is not: {error}") from None


def to_wkb(geometry: Geometry) -> bytes:
    """The WKB of a geometry in any form. Text may also be WKB in hexadecimal."""
    if isinstance(geometry, (bytes, bytearray, memoryview)):
        return bytes(geometry)
    if isinstance(geometry, str):
        if geometry.lstrip().startswith(("00", "01")):
            return _from_hex(geometry)
        text = geometry.encode(errors="replace")
        return Session().run_for_bytes("from_wkt", text, len(text))
    if hasattr(geometry, "ExportToIsoWkb"):
        return bytes(geometry.ExportToIsoWkb())
    raise TypeError(f"a geometry is WKB, WKT or an ogr.Geometry, not {type(geometry).__name__}")


def to_wkt(geometry: Geometry) -> str:
    """WKT that reads back to the same doubles."""
    text = ctypes.c_void_p()
    try:
        Session().call("to_wkt", *operand(geometry), text)
        return ctypes.string_at(text).decode()
    finally:
        _abi.function("free")(text)


def operand(geometry: Geometry) -> tuple[bytes, int]:
    """A geometry as the two arguments that the library takes."""
    wkb = to_wkb(geometry)
    return wkb, len(wkb)


def form_of(model: Geometry) -> Callable[[bytes], Any]:
    """The function that turns WKB into the form that `model` has, with its coordinate system."""
    if isinstance(model, (bytes, bytearray, memoryview)):
        return bytes
    if isinstance(model, str):
        return to_wkt
    from osgeo import ogr

    system = model.GetSpatialReference()

    def to_ogr(wkb: bytes) -> Any:
        geometry = ogr.CreateGeometryFromWkb(wkb)
        geometry.AssignSpatialReference(system)
        return geometry
    return to_ogr
