"""Shapely's geometries, NumPy arrays of them, GeoSeries and Arrow arrays go in and come out in kind."""
import math
import pickle
import sys

import geopandas
import numpy
import pyarrow
import pytest
import shapely
from frames import read_shared

import vesica

DISK = "CURVEPOLYGON (CIRCULARSTRING (-5 0, 5 0, -5 0))"
SHAPES = [shapely.box(0, 0, 8, 8), None, shapely.box(-8, 0, 0, 8), shapely.Polygon()]
WKBS = shapely.to_wkb(SHAPES).tolist()
SERIES = geopandas.GeoSeries(SHAPES, index=list("abcd"), crs=2056, name="shape")


class GeoArrowWkb(pyarrow.ExtensionType):
    def __init__(self):
        super().__init__(pyarrow.binary(), "geoarrow.wkb")

    def __arrow_ext_serialize__(self):
        return b"{}"

    @classmethod
    def __arrow_ext_deserialize__(cls, storage_type, serialized):
        return cls()


ARROW = {"binary": pyarrow.array(WKBS), "large": pyarrow.array(WKBS, pyarrow.large_binary()),
         "view": pyarrow.array(WKBS, pyarrow.binary_view()),
         "slice": pyarrow.array([b"junk", *WKBS, b"junk"], pyarrow.large_binary())[1:5],
         "chunked": pyarrow.chunked_array([WKBS[:1], [], WKBS[1:]], pyarrow.binary()),
         "extension": GeoArrowWkb().wrap_array(pyarrow.array(WKBS))}
COLUMNS = {"numpy": numpy.array(SHAPES), "series": SERIES, **ARROW}
each_column = pytest.mark.parametrize("column", COLUMNS.values(), ids=COLUMNS)


def assert_in_kind(result, column):
    assert type(result) is type(column)
    if column is SERIES:
        assert (result.crs, result.name) == (column.crs, column.name)
    else:
        assert getattr(result, "type", None) == getattr(column, "type", None)


def values(column):
    """A list, with None for each way of saying that a value is missing."""
    items = column.to_pylist() if hasattr(column, "to_pylist") else column.tolist()
    return [None if item != item else item for item in items]


def test_a_shapely_geometry_comes_back_as_one():
    square = SHAPES[0]
    assert vesica.intersection(square, shapely.box(4, 4, 9, 9)).equals(shapely.box(4, 4, 8, 8))
    assert vesica.make_valid(square).wkb == square.wkb and vesica.area(square) == 64
    assert vesica.transform(square, dx=1).bounds == (1, 0, 9, 8)
    assert vesica.reproject(square, lambda x, y, z: (x, y + x * x), 1e-3).area == pytest.approx(64, abs=0.02)
    assert vesica.Prepared(square).contains(shapely.Point(1, 1))
    assert vesica.count_arcs(vesica.intersection(DISK, square)) == 1
    assert vesica.overlay("clip", [square], [DISK])[0].geometry.area == pytest.approx(25 * math.pi / 4, 1e-5)


def test_heights_and_measures_are_kept():
    line = shapely.from_wkt("LINESTRING ZM (-8 1 0 0, 8 1 16 32)")
    for given in (line, numpy.array([line])):
        (cut,) = numpy.ravel(vesica.intersection(given, SHAPES[0]))
        assert cut.wkt == "LINESTRING ZM (0 1 8 16, 8 1 16 32)"


@each_column
def test_layers_give_pieces_in_kind(column):
    pieces = vesica.overlay("intersection", column, [DISK])
    assert_in_kind(pieces.geometry, column)
    assert pieces.parents == [(0, 0), (2, 0)]
    assert values(vesica.area(pieces.geometry)) == pytest.approx([25 * math.pi / 4] * 2, 1e-3)
    assert vesica.Layer(pieces).count_arcs() == (2 if isinstance(pieces[0].geometry, bytes) else 0)
    assert_in_kind(vesica.overlay("clip", column, []).geometry, column)
    layer = vesica.Layer(column)
    for result in (vesica.split(column, [DISK]), *layer.polygonize(), layer.clean(), layer.simplify(0.1),
                   *layer.buffer_passes(-1, 2)):
        assert_in_kind(result.geometry, column)
    assert vesica.join(column, column, "touches") == [(0, 2), (2, 0)]
    assert "<path" in pieces._repr_svg_()


@each_column
def test_operations_work_row_by_row(column):
    for result, areas in [(vesica.intersection(column, shapely.box(-1, 0, 2, 2)), [4, None, 2, 0]),
                          (vesica.difference(shapely.box(-1, 0, 2, 2), column), [2, None, 4, 6]),
                          (vesica.sym_difference(column, column), [0, None, 0, 0]),
                          (vesica.union(column), [64, None, 64, 0]),
                          (vesica.make_valid(column), [64, None, 64, 0]),
                          (vesica.buffer(column, [-1, 1, -9, 1]), [36, None, 0, 0])]:
        assert_in_kind(result, column)
        assert values(vesica.area(result)) == areas
    assert values(vesica.length(vesica.offset(column, -1))) == [24, None, 24, 0]
    missing = None if column is not SERIES and not isinstance(column, numpy.ndarray) else False
    assert values(vesica.is_valid(column)) == [True, missing, True, True]
    assert values(vesica.intersects(column, "POINT (1 1)")) == [True, missing, False, False]
    assert values(vesica.area(column[:0])) == [] and len(vesica.union(column[:0], DISK)) == 0


def test_rows_keep_their_index_and_shape():
    assert list(vesica.buffer(SERIES, 1).index) == list(vesica.area(SERIES).index) == list("abcd")
    table = numpy.array(SHAPES).reshape(2, 2)
    assert vesica.union(table, DISK).shape == vesica.length(table).shape == (2, 2)


def test_geoarrow_of_geopandas_keeps_its_coordinate_system():
    result = geopandas.GeoSeries.from_arrow(vesica.intersection(SERIES.to_arrow(), shapely.box(-1, 0, 2, 2)))
    assert result.crs == SERIES.crs and values(result.area) == [4, None, 2, 0]


@pytest.mark.parametrize("crs, radius, error", [
    (2056, 5, 1e-3), (2232, 50, 1e-3 * 3937 / 1200), (None, 5, 1e-5), (4326, 1e-3, 1e-8), (2056, 0.01, 1e-5)])
def test_flattening_has_the_stated_default(crs, radius, error):
    context = vesica.Context()
    (disk,) = vesica.buffer(geopandas.GeoSeries([shapely.Point(0, 0)], crs=crs), radius, context=context)
    assert 0.8 * error < radius - disk.exterior.distance(shapely.Point(0, 0)) <= context.error_bound
    assert context.error_bound < 1.01 * error and context.flattening == 0


def test_a_context_chooses_another_flattening():
    disk = vesica.buffer(shapely.Point(0, 0), 5, context=vesica.Context(flattening=0.5))
    assert 4.5 <= disk.exterior.distance(shapely.Point(0, 0)) < 4.8


def test_flattened_neighbours_match():
    parcels = read_shared("swiss_cadastre.gpkg", "parcels")["geometry"].tolist()
    window = geopandas.GeoSeries([shapely.box(*vesica.layer_extent(parcels))], crs=2056)
    faces = vesica.Layer(parcels).planarize()  # A few parcels overlap.
    pieces = vesica.overlay("identity", window, faces).geometry
    assert len(pieces) > len(parcels) and pieces.is_valid.all() and shapely.coverage_is_valid(pieces.array)
    assert pieces.area.sum() == pytest.approx(window.area.sum(), 1e-12)


def test_python_is_not_called_for_each_piece(monkeypatch):
    calls, callback = [], vesica._context.Session.callback
    monkeypatch.setattr(vesica._context.Session, "callback", lambda self, prototype, receive: callback(
        self, prototype, lambda *arguments: (calls.append(prototype), receive(*arguments))))
    monkeypatch.setattr(vesica.Layer, "add", None)
    cells = shapely.box(numpy.arange(5000), 0, numpy.arange(5000) + 1, 1)
    assert len(vesica.overlay("clip", cells, cells)) == len(vesica.join(cells, cells, "equals")) == 5000
    assert len(vesica.union(cells, cells)) == len(vesica.buffer(cells, 0.5, join="mitre")) == 5000
    assert set(calls) == {vesica._abi.ProgressFn}


def test_broken_rows_are_mended_and_bad_ones_are_named():
    open_ring = WKBS[0][:-16] + bytes(16)
    layer = vesica.Layer(pyarrow.array([WKBS[0], open_ring, None, WKBS[2]]))
    assert list(layer.broken) == [1] and layer.make_valid().parents == [(0,), (1,), (3,)]
    for call, message in [(lambda: vesica.Layer(pyarrow.array([WKBS[0], b"junk"])), "at index 1"),
                          (lambda: vesica.area(pyarrow.array([WKBS[0], b"junk"])), "row 1"),
                          (lambda: vesica.Layer(pyarrow.array([1])), "not int64"),
                          (lambda: vesica.union(SERIES, SERIES[:2]), "4 and 2 rows"),
                          (lambda: vesica.union(SERIES, SERIES[::-1]), "different indexes"),
                          (lambda: vesica.union(SERIES, SERIES.set_crs(4326, allow_override=True)), "to_crs"),
                          (lambda: vesica.Layer(SERIES).fit_arcs(1), "Shapely holds no arcs")]:
        with pytest.raises(vesica.BadInput, match=message):
            call()


def test_an_arrow_null_may_have_bytes():
    _, offsets, wkb = pyarrow.array([b"junk", WKBS[0]]).buffers()
    column = pyarrow.Array.from_buffers(pyarrow.binary(), 2, [pyarrow.py_buffer(b"\2"), offsets, wkb])
    assert values(vesica.area(column)) == [None, 64]


def test_nan_keys_are_one_group():
    keys = numpy.array([numpy.nan, 1, numpy.nan, 1], dtype="float32")
    assert vesica.Layer(SERIES).dissolve(keys).parents == [(0, 2)]


def test_pieces_can_be_pickled():
    pieces = vesica.Layer(SERIES).dissolve()
    assert pickle.loads(pickle.dumps(pieces)).geometry.equals(pieces.geometry)


def test_a_large_picture_says_what_it_leaves_out(monkeypatch):
    vesica.Layer(SERIES).make_valid()._repr_svg_()
    monkeypatch.setattr(sys.modules["vesica._notebook"], "_MOST_WKB_BYTES", 1)
    assert "the first 1 of 2 pieces" in vesica.Layer(SERIES).make_valid()._repr_svg_()
