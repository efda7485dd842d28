"""Frames for the tests, and their comparison with what GeoPandas gives."""
from __future__ import annotations

import os
import sqlite3
import warnings
from contextlib import closing
from pathlib import Path
from typing import Any, Callable

import geopandas
import numpy
import pandas
import pytest
import shapely

ROOT = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ.get("VESICA_SHARED", ROOT.parent / "shared"))
_ENVELOPE_BYTES = (0, 32, 48, 48, 64)


def frame(*wkts: str | None, crs: Any = 2056, index: Any = None, **columns: Any) -> Any:
    return geopandas.GeoDataFrame(columns, geometry=shapely.from_wkt(numpy.array(wkts, dtype=object)),
                                  crs=crs).set_axis(pandas.RangeIndex(len(wkts)) if index is None else index)


def box(*sides: float) -> str:
    return str(shapely.box(*sides).wkt)


def scatter(kind: str, seed: int, count: int = 40) -> Any:
    """Areas, lines or points in general position on a national grid, with a column of each type."""
    draw = numpy.random.default_rng(seed)
    centres = draw.uniform(0, 100, (count, 1, 2)) + (2_600_000, 1_200_000)
    corners = centres + draw.normal(0, 7, (count, 6, 2))
    shapes = {"areas": shapely.convex_hull(shapely.multipoints(corners)),
              "lines": shapely.linestrings(corners[:, :2]), "points": shapely.points(centres[:, 0])}[kind]
    columns = {"id": numpy.arange(count, dtype="int32"), "geometry": shapes,
               f"flag{seed}": draw.random(count) < 0.5, "name": [f"n{row % 5}" for row in range(count)],
               f"sort{seed}": pandas.Categorical(draw.choice(list("abc"), count)),
               f"day{seed}": pandas.date_range("2020-01-01", periods=count),
               f"count{seed}": pandas.array(draw.integers(0, 9, count), dtype="Int64")}
    return geopandas.GeoDataFrame(columns, crs=2056).set_axis(draw.permutation(count) + 100)


def read_shared(file: str, layer: str) -> Any:
    """A layer of a GeoPackage as a table whose geometry is WKB, read without GDAL."""
    if not (SHARED / "data" / file).exists():
        pytest.skip(f"there is no shared {file}")
    with closing(sqlite3.connect(f"file:{SHARED / 'data' / file}?immutable=1", uri=True)) as database:
        (name,), = database.execute("SELECT column_name FROM gpkg_geometry_columns WHERE table_name = ?",
                                    [layer])
        table = pandas.read_sql(f"SELECT * FROM {layer}", database)
    table["geometry"] = [blob[8 + _ENVELOPE_BYTES[blob[3] >> 1 & 7]:] for blob in table.pop(name)]
    return table


def assert_same_shape(found: Any, expected: Any) -> None:
    """The same points but for rounding, whatever the order of the vertices."""
    if expected is None or expected.is_empty:
        assert found is None if expected is None else found.is_empty
        return
    assert found.is_valid and shapely.get_dimensions(found) == shapely.get_dimensions(expected)
    assert (found.geom_type == "GeometryCollection") == (expected.geom_type == "GeometryCollection")
    assert (found.area, found.length) == pytest.approx((expected.area, expected.length), abs=1e-6)
    assert found.buffer(1e-6).covers(expected) and expected.buffer(1e-6).covers(found)


def assert_same(found: Any, expected: Any) -> None:
    assert type(found) is type(expected) and found.crs == expected.crs
    assert found.geometry.name == expected.geometry.name
    pandas.testing.assert_index_equal(found.index, expected.index)
    if isinstance(expected, geopandas.GeoDataFrame):
        assert list(found.columns) == list(expected.columns)
        pandas.testing.assert_frame_equal(*(pandas.DataFrame(each.drop(columns=each.geometry.name))
                                            for each in (found, expected)), check_column_type=False)
    for shapes in zip(found.geometry, expected.geometry):
        assert_same_shape(*shapes)


def _outcome(function: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[Any, list[str]]:
    """The result or the exception, and how each warning starts."""
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        try:
            result = function(*arguments, **options)
        except (ValueError, TypeError, NotImplementedError, KeyError) as error:
            result = error
    return result, sorted({str(each.message)[:40] for each in heard if each.category is UserWarning})


def assert_agrees(name: str, *arguments: Any, **options: Any) -> Any:
    """Calls both, compares results, warnings and errors, and sees that no argument was changed."""
    import vesica.geopandas
    frames = [(each, each.copy(deep=True)) for each in arguments if isinstance(each, geopandas.GeoDataFrame)]
    found, our_warnings = _outcome(getattr(vesica.geopandas, name), *arguments, **options)
    for given, before in frames:
        pandas.testing.assert_frame_equal(given, before)
    theirs = geopandas.GeoDataFrame.dissolve if name == "dissolve" else getattr(geopandas, name)
    expected, their_warnings = _outcome(theirs, *arguments, **options)
    if isinstance(expected, Exception):
        assert type(found) is type(expected) and str(found)[:20] == str(expected)[:20]
    elif isinstance(found, Exception):
        raise found
    else:
        assert_same(found, expected)
        assert our_warnings == their_warnings
    return found
