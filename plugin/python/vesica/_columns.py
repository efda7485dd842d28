"""The columns of other packages: NumPy arrays of Shapely geometries, GeoSeries and Arrow arrays of WKB.

A package is imported only once a column of its own has been passed, so none is needed.
"""
from __future__ import annotations

import sys
from abc import ABC, abstractmethod
from ctypes import c_int64, sizeof
from types import SimpleNamespace
from typing import Any, NamedTuple, Sequence

from ._bulk import Packed, pack
from ._errors import BadInput
from ._formats import is_shapely, to_shapely


def shapely_to_wkb(geometries: Any) -> Any:
    import shapely
    return shapely.to_wkb(geometries, flavor="iso")


def shapely_from_wkb(wkbs: Sequence[bytes | None]) -> Any:
    import numpy
    import shapely
    return shapely.from_wkb(numpy.array(wkbs, dtype=object))


class Column(ABC):
    """A column that was passed, which makes results of its own kind."""

    #: Makes the geometry of one row from its WKB.
    form: Any = bytes
    crs: Any = None
    index: Any = None

    def __init__(self, source: Any) -> None:
        self.source = source

    @abstractmethod
    def wkbs(self) -> Sequence[bytes | None]:
        """The WKB of each row."""

    def packed(self) -> Packed:
        return pack(self.wkbs())

    def read(self, wkbs: list[Any]) -> Sequence[Any]:
        """`form` for many rows at once."""
        return wkbs

    @abstractmethod
    def of_pieces(self, geometries: Sequence[Any]) -> Any:
        """A column of this kind, with any number of rows."""

    def of_rows(self, geometries: Sequence[Any]) -> Any:
        """The same, with a geometry for each row of this one."""
        return self.of_pieces(geometries)

    @abstractmethod
    def of_values(self, values: Any) -> Any:
        """A ctypes array with a number or a truth for each row, in the kind that goes with this one."""


class _ShapelyArray(Column):
    form = staticmethod(to_shapely)

    def wkbs(self) -> Any:
        return shapely_to_wkb(self.source.ravel())

    def read(self, wkbs: list[Any]) -> Any:
        return shapely_from_wkb(wkbs)

    def of_pieces(self, geometries: Sequence[Any]) -> Any:
        import numpy
        return numpy.array(geometries, dtype=object)

    def of_rows(self, geometries: Sequence[Any]) -> Any:
        return self.of_pieces(geometries).reshape(self.source.shape)

    def of_values(self, values: Any) -> Any:
        import numpy
        return numpy.array(values).reshape(self.source.shape)


class _GeoSeries(_ShapelyArray):
    def __init__(self, series: Any) -> None:
        import numpy
        super().__init__(numpy.asarray(series.array))
        self.crs, self.index, self._name = series.crs, series.index, series.name

    def of_pieces(self, geometries: Sequence[Any], index: Any = None) -> Any:
        import geopandas
        return geopandas.GeoSeries(super().of_pieces(geometries), index=index, crs=self.crs, name=self._name)

    def of_rows(self, geometries: Sequence[Any]) -> Any:
        return self.of_pieces(geometries, self.index)

    def of_values(self, values: Any) -> Any:
        import pandas
        return pandas.Series(super().of_values(values), index=self.index)


class _ArrowArray(Column):
    def __init__(self, source: Any) -> None:
        import pyarrow
        super().__init__(source)
        self._storage_type = getattr(source.type, "storage_type", source.type)
        if str(self._storage_type) not in ("binary", "large_binary", "binary_view"):
            raise BadInput(f"an Arrow array of geometries holds WKB as binary, not {source.type}")
        self._is_chunked = isinstance(source, pyarrow.ChunkedArray)
        chunks = [getattr(chunk, "storage", chunk).cast(pyarrow.large_binary())
                  for chunk in (source.chunks if self._is_chunked else [source])]
        self._whole = chunks[0] if len(chunks) == 1 else pyarrow.concat_arrays(
            [pyarrow.array([], pyarrow.large_binary()), *chunks])
        # Arrow lets a null have bytes.
        self._filled = self._whole.fill_null(b"") if self._whole.null_count else self._whole

    def wkbs(self) -> Any:
        return self._whole.to_pylist()

    def packed(self) -> Packed:
        """The library reads Arrow's own buffers, for as long as this column lives."""
        array = self._filled
        if not len(array):
            return pack([])
        _, offsets, wkb = array.buffers()
        starts = (c_int64 * (len(array) + 1)).from_address(offsets.address + array.offset * sizeof(c_int64))
        return Packed(wkb.address if wkb else None, starts, len(array))

    def _like_source(self, array: Any) -> Any:
        import pyarrow
        if self._is_chunked and not isinstance(array, pyarrow.ChunkedArray):
            return pyarrow.chunked_array([array])
        return array

    def of_pieces(self, geometries: Sequence[Any]) -> Any:
        import pyarrow
        array, kind = pyarrow.array(geometries, self._storage_type), self.source.type
        return self._like_source(array if kind == self._storage_type else kind.wrap_array(array))

    def of_values(self, values: Any) -> Any:
        import pyarrow
        return self._like_source(pyarrow.array(values[:], mask=self._whole.is_null()))


class _ArrowExport(NamedTuple):
    """An array and its field, which carries GeoArrow's name and coordinate system."""

    field: Any
    array: Any

    def __arrow_c_schema__(self) -> Any:
        return self.field.__arrow_c_schema__()

    def __arrow_c_array__(self, requested_schema: Any = None) -> Any:
        return self.__arrow_c_schema__(), self.array.__arrow_c_array__()[1]


class _ForeignArrowArray(_ArrowArray):
    """Any array with Arrow's PyCapsule interface, such as that of `GeoSeries.to_arrow`."""

    def __init__(self, source: Any) -> None:
        import pyarrow
        self._field = pyarrow.field(SimpleNamespace(__arrow_c_schema__=lambda: source.__arrow_c_array__()[0]))
        super().__init__(pyarrow.array(source))

    def of_pieces(self, geometries: Sequence[Any]) -> Any:
        return _ArrowExport(self._field, super().of_pieces(geometries))


def _is_of(value: Any, package: str, *names: str) -> bool:
    return isinstance(value, tuple(getattr(sys.modules.get(package), name, ()) for name in names))


def _is_shapely_array(value: Any) -> bool:
    """An array of WKB or WKT is an iterable like any other."""
    return (_is_of(value, "numpy", "ndarray") and value.dtype == object and "shapely" in sys.modules
            and bool(sys.modules["shapely"].is_valid_input(value).all()))


def column_of(value: Any) -> Column | None:
    """None for what is no column. A GeoDataFrame stands for its geometry."""
    if isinstance(value, (bytes, str, list)) or is_shapely(value):
        return None
    if _is_of(value, "geopandas", "GeoSeries", "GeoDataFrame"):
        return _GeoSeries(value.geometry)
    if _is_of(value, "geopandas.array", "GeometryArray"):
        return _GeoSeries(sys.modules["geopandas"].GeoSeries(value))
    if _is_shapely_array(value):
        return _ShapelyArray(value)
    if _is_of(value, "pyarrow", "Array", "ChunkedArray"):
        return _ArrowArray(value)
    return _ForeignArrowArray(value) if hasattr(value, "__arrow_c_array__") else None
