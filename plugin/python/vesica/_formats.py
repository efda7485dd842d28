"""The four forms of a geometry: WKB, WKT, `osgeo.ogr.Geometry` and Shapely's."""
from __future__ import annotations

import ctypes
import sys
from typing import Any, Callable, Protocol, TypeVar, Union

from . import _abi
from ._context import Session
from ._errors import BadInput


class OgrGeometry(Protocol):
    """What is used of `osgeo.ogr.Geometry`, so that GDAL is needed only by those who pass one."""

    def ExportToIsoWkb(self) -> Any: ...
    def GetSpatialReference(self) -> Any: ...


class ShapelyGeometry(Protocol):
    """What is used of Shapely's geometries."""

    @property
    def wkb(self) -> bytes: ...


class Geometries(Protocol):
    """What the types of column have in common: NumPy's, GeoPandas's and PyArrow's."""

    def __len__(self) -> int: ...
    def take(self, *arguments: Any, **options: Any) -> Any: ...


Geometry = Union[bytes, bytearray, memoryview, str, OgrGeometry, ShapelyGeometry]
#: A result has the form of the first operand.
G = TypeVar("G", bytes, str, OgrGeometry, ShapelyGeometry, Geometries)


def is_shapely(value: Any) -> bool:
    return isinstance(value, getattr(sys.modules.get("shapely.geometry.base"), "BaseGeometry", ()))


def to_shapely(wkb: bytes) -> Any:
    from shapely.wkb import loads
    return loads(wkb)


def _from_hex(text: str) -> bytes:
    try:
        return bytes.fromhex(text)
    except ValueError as error:
        raise BadInput(f"the text starts like WKB in hexadecimal, but is not: {error}") from None


def to_wkb(geometry: Geometry | Geometries) -> bytes:
    """The WKB of a geometry in any form. Text may also be WKB in hexadecimal."""
    if isinstance(geometry, (bytes, bytearray, memoryview)):
        return bytes(geometry)
    if isinstance(geometry, str):
        if geometry.lstrip().startswith(("00", "01")):
            return _from_hex(geometry)
        text = geometry.encode(errors="replace")
        return Session().run_for_bytes("from_wkt", text, len(text))
    foreign: Any = geometry
    if is_shapely(foreign):
        return bytes(foreign.wkb)
    if hasattr(foreign, "ExportToIsoWkb"):
        return bytes(foreign.ExportToIsoWkb())
    raise TypeError(f"a geometry is WKB, WKT, an ogr.Geometry or Shapely's, not {type(geometry).__name__}")


def to_wkt(geometry: Geometry) -> str:
    """WKT that reads back to the same doubles."""
    text = ctypes.c_void_p()
    try:
        Session().call("to_wkt", *operand(geometry), text)
        return ctypes.string_at(text).decode()
    finally:
        _abi.function("free")(text)


def operand(geometry: Geometry | Geometries) -> tuple[bytes, int]:
    """A geometry as the two arguments that the library takes."""
    wkb = to_wkb(geometry)
    return wkb, len(wkb)


def form_of(model: Any) -> Callable[[bytes], Any]:
    """The function that turns WKB into the form that `model` has, with its coordinate system."""
    if isinstance(model, (bytes, bytearray, memoryview)):
        return bytes
    if isinstance(model, str):
        return to_wkt
    if is_shapely(model):
        return to_shapely
    from osgeo import ogr

    system = model.GetSpatialReference()

    def to_ogr(wkb: bytes) -> Any:
        geometry = ogr.CreateGeometryFromWkb(wkb)
        geometry.AssignSpatialReference(system)
        return geometry
    return to_ogr
