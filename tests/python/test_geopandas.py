"""vesica.geopandas beside GeoPandas itself."""
import base64
import inspect
import itertools
import pickle
import re
from xml.etree import ElementTree

import geopandas
import numpy
import pandas
import pytest
import shapely
from frames import assert_agrees, box, frame, read_shared, scatter

import vesica
import vesica.geopandas as ours

HOWS = ["intersection", "union", "identity", "symmetric_difference", "difference"]
KINDS = ["areas", "lines", "points"]
A = frame(box(0, 0, 2, 2), box(2, 2, 4, 4), a=[1, 2], name=["p", "q"])
B = frame(box(1, 1, 3, 3), box(3, 3, 5, 5), b=[1, 2], name=["r", "s"])
TWO_LEVELS = pandas.MultiIndex.from_tuples([("x", 1), ("y", 2)])
BOW_TIE = "POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))"
#: Meets the first of A in an area, a line and a point.
CLAW = "MULTIPOLYGON (((1 -1, 1.5 -1, 1.5 1, 1 1, 1 -1)), ((-1 0.5, 0 0.5, 0 1, -1 1, -1 0.5)), " \
       "((-1 2, 0 2, 0 3, -1 3, -1 2)))"

PAIRS = {
    "plain": (A, B),
    "touching": (A, frame(box(2, 0, 3, 1), box(4, 4, 5, 5), box(1, 1, 1.5, 1.5), b=[1, 2, 3])),
    "collection": (A, frame(CLAW, b=[1])),
    "equal": (A, A),
    "apart": (A, frame(box(8, 8, 9, 9), b=[1])),
    "between": (A, frame(box(3, 0, 4, 1), b=[1])),
    "first empty": (A.iloc[:0], B),
    "second empty": (A, B.iloc[:0]),
    "both empty": (A.iloc[:0], B.iloc[:0]),
    "no columns": (A[["geometry"]], B[["geometry"]]),
    "missing": (frame(box(0, 0, 2, 2), None, "POLYGON EMPTY", a=[1, 2, 3]),
                frame(box(1, 1, 3, 3), None, "POLYGON EMPTY", b=[1, 2, 3])),
    "other crs": (A, B.set_crs(4326, allow_override=True)),
    "no crs": (A.set_crs(None, allow_override=True), B),
    "renamed": (A.rename_geometry("shape"), B.rename_geometry("outline")),
    "geometry first": (A[["geometry", "name", "a"]], B[["b", "geometry", "name"]]),
    "second geometry": (A.assign(centre=A.centroid), B),
    "named index": (A.rename_axis("key"), B.set_axis(["u", "v"]).rename_axis("key")),
    "repeated index": (A.set_axis([7, 7]), B.set_axis([7, 7])),
    "two levels": (A.set_axis(TWO_LEVELS), B.set_axis(TWO_LEVELS.set_names(["one", None]))),
    "numbers as names": (A.rename(columns={"a": 0}), B.rename(columns={"b": 0})),
    "lines along edges": (frame("LINESTRING (0 2, 5 2)", "LINESTRING (4 4, 6 6)", a=[1, 2]), A),
    "points on edges": (frame("POINT (2 2)", "POINT (0 1)", "MULTIPOINT (1 1, 9 9)", a=[1, 2, 3]), A),
}


def each_pair(*but):
    return pytest.mark.parametrize("pair", [pytest.param(PAIRS[name], id=name) for name in PAIRS
                                            if name not in but])


@pytest.mark.parametrize("name", ["overlay", "clip", "sjoin", "dissolve"])
def test_signatures_have_the_same_parameters_and_defaults(name):
    def parameters(function):
        return [(each.name.replace("self", "df"), each.default)
                for each in inspect.signature(function).parameters.values()
                if each.kind == each.POSITIONAL_OR_KEYWORD]
    theirs = getattr(geopandas, name, geopandas.GeoDataFrame.dissolve)
    assert parameters(getattr(ours, name)) == parameters(theirs)


def test_other_names_are_geopandas_own():
    assert ours.GeoDataFrame is geopandas.GeoDataFrame and ours.read_file is geopandas.read_file


def test_no_operation_of_shapely_is_called(monkeypatch):
    for name in dir(shapely.lib):
        if re.search("inter[s]|union|differ|valid$|buffer|clip|cover|contain|within|relate|STRtree", name):
            monkeypatch.setattr(shapely.lib, name, None)
    with pytest.raises(TypeError):
        geopandas.overlay(A, B)
    flawed = frame(BOW_TIE, CLAW, c=[1, 2])
    results = [ours.overlay(flawed, A, "union", True), ours.clip(A, flawed, True), ours.clip(A, (1, 1, 3, 3)),
               ours.dissolve(A), ours.clean(A), ours.apportion(A, B, sums="b"),
               ours.sjoin(A, B, predicate="dwithin", distance=1), ours.sjoin(A, B, predicate=None)]
    assert all(len(result) for result in results)


# Overlay --------------------------------------------------------------------------------------

@each_pair()
@pytest.mark.parametrize("how", HOWS)
@pytest.mark.parametrize("keep", [None, True, False])
def test_overlay_cases(pair, how, keep):
    assert_agrees("overlay", *pair, how, keep)


@pytest.mark.parametrize("kinds", list(itertools.product(KINDS, KINDS)), ids="-".join)
@pytest.mark.parametrize("how", HOWS)
def test_overlay_of_random_frames(kinds, how):
    for keep in (True, False):
        assert_agrees("overlay", scatter(kinds[0], 1, 20), scatter(kinds[1], 2, 20), how, keep)


@pytest.mark.parametrize("how", HOWS)
@pytest.mark.parametrize("make_valid", [True, False])
def test_overlay_repairs_as_geopandas_does(how, make_valid):
    flawed = frame(BOW_TIE, "MULTIPOLYGON (((0 0, 3 0, 3 3, 0 3, 0 0)), ((2 2, 5 2, 5 5, 2 5, 2 2)))",
                   "POLYGON ((0 0, 2 0, 2 2, 6 6, 2 2, 0 2, 0 0))", "POLYGON ((0 0, 4 4, 2 2, 0 0))",
                   a=[1, 2, 3, 4])
    assert_agrees("overlay", flawed, B, how, False, make_valid)


@pytest.mark.parametrize("arguments", [(A, B, "spandex"), (A.geometry, B), (A, frame(BOW_TIE, "POINT (1 1)")),
                                       (frame("GEOMETRYCOLLECTION (POINT (1 1))"), A)])
def test_overlay_refuses_the_same(arguments):
    assert isinstance(assert_agrees("overlay", *arguments), Exception)


@pytest.mark.parametrize("side, count", [(0, "2 or more"), (1199, "2"), (5000, None)])
def test_a_large_overlay_warns_wherever_areas_touch(side, count, recwarn):
    cells = frame(*(box(x, 0, x + 0.5, 1) for x in range(1200)))
    others = frame(box(side - 0.25, 0, side, 1), box(side, 1, side + 0.25, 2), box(9.1, 0.1, 9.2, 0.2))
    assert len(ours.overlay(cells, others)) == 1
    counts = [re.search("in ([0-9].*) dropped", str(each.message))[1] for each in recwarn]
    assert counts == ([count] if count else [])


def test_overlay_takes_a_context_and_warns_at_the_callers_line():
    context = vesica.Context(grid=1)
    with pytest.warns(UserWarning, match="CRS mismatch") as heard:
        result = ours.overlay(A, frame(box(0.9, 0.9, 9, 9), crs=4326), keep_geom_type=True, context=context)
    assert heard[0].filename == __file__
    assert list(result.area) == [1, 4] and context.error_bound > 0 and not context.keep_lower_dimensions


@pytest.fixture(scope="module")
def denver():
    tables = [read_shared("denver.gpkg", layer) for layer in ("blocks", "precincts_2016")]
    blocks, precincts = (geopandas.GeoDataFrame(table, geometry=shapely.from_wkb(table["geometry"]), crs=2232)
                         for table in tables)
    x, y = blocks.centroid.x.median(), blocks.centroid.y.median()
    return blocks.cx[x:, y:], precincts.cx[x - 2000:, y + 2000:]


@pytest.mark.parametrize("how", HOWS)
def test_denver_has_the_same_rows_but_for_slivers(denver, how):
    found, expected = (module.overlay(*denver, how, True) for module in (ours, geopandas))
    assert found.is_valid.all()
    found, expected = (each[each.area > 1e-3].reset_index(drop=True) for each in (found, expected))
    pandas.testing.assert_frame_equal(found.drop(columns="geometry"), expected.drop(columns="geometry"))
    assert numpy.allclose(found.area, expected.area, rtol=0, atol=1e-3)


# Clip -----------------------------------------------------------------------------------------

@each_pair()
@pytest.mark.parametrize("keep", [True, False])
def test_clip_cases(pair, keep):
    assert_agrees("clip", *pair, keep)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("sort", [True, False])
def test_clip_of_random_frames_has_the_same_order(kind, sort):
    shapes, mask = scatter(kind, 3, 130), scatter("areas", 4, 12)
    for each in (mask, mask.union_all(), (2_600_020, 1_200_020, 2_600_060, 1_200_070)):
        assert len(assert_agrees("clip", shapes, each, sort=sort)) > 10
    assert_agrees("clip", shapes.geometry, mask.geometry, sort=sort)


@pytest.mark.parametrize("mask", [(0, 0, 2, 2), [2, 0, 9, 2], numpy.array([8, 8, 9, 9]), (0, 0, 1), "mask",
                                  shapely.box(0, 0, 2, 2), shapely.Polygon(), shapely.Point(0, 0)], ids=str)
@pytest.mark.parametrize("keep", [True, False])
def test_clip_by_each_kind_of_mask(mask, keep):
    mixed = frame("POINT (2 1)", "MULTIPOINT (2 1, 1 1)", "LINESTRING (0 2, 5 2)", box(2, 0, 3, 1),
                  "LINESTRING (1 1, 2 1, 2 5)", box(1, 1, 3, 3), None)
    assert_agrees("clip", mixed, mask, keep, True)


def test_clip_by_a_half_plane():
    assert list(ours.clip(A, (1, -numpy.inf, numpy.inf, numpy.inf), sort=True).area) == [2, 4]


# Spatial join ---------------------------------------------------------------------------------

@each_pair()
@pytest.mark.parametrize("how", ["inner", "left", "right"])
def test_sjoin_cases(pair, how):
    assert_agrees("sjoin", *pair, how)


@pytest.mark.parametrize("predicate", sorted(A.sindex.valid_query_predicates, key=str))
def test_sjoin_by_each_predicate(predicate):
    distance = 3 if predicate == "dwithin" else None
    lattice = frame(box(0, 0, 4, 4), box(1, 1, 2, 2), box(0, 0, 2, 3), box(4, 0, 9, 1), "POINT (1 1.5)",
                    "LINESTRING (0 4, 4 4)", "LINESTRING (1 4, 2 4)", "MULTIPOINT (3 3, 4 3)", "POINT (0 7)",
                    "LINESTRING (3 -1, 3 6)", None, "POINT EMPTY")
    assert len(assert_agrees("sjoin", lattice, lattice, "right", predicate, distance=distance))
    for kinds in (("areas", "areas"), ("areas", "points"), ("lines", "areas")):
        assert_agrees("sjoin", scatter(kinds[0], 5, 15), scatter(kinds[1], 6, 120), "left", predicate,
                      distance=distance)


@pytest.mark.parametrize("options", [
    {"lsuffix": "a", "rsuffix": "b"}, {"lsuffix": None}, {"lsuffix": "", "rsuffix": ""},
    {"on_attribute": "name"}, {"on_attribute": ("name", "id"), "how": "left"},
    {"on_attribute": "name", "how": "right"}, {"on_attribute": "flag1"}, {"on_attribute": "nothing"},
    {"on_attribute": "geometry"}, {"how": "outer"}, {"predicate": "near"}, {"predicate": "dwithin"},
    {"distance": 1}, {"op": "within"}, {"predicate": "dwithin", "distance": numpy.arange(40) % 4 * 3},
], ids=lambda options: ",".join(options))
def test_sjoin_options(options):
    assert_agrees("sjoin", scatter("areas", 1), scatter("areas", 2), **options)


def test_nothing_is_within_a_negative_distance():
    assert ours.sjoin(A, B, predicate="dwithin", distance=[-1, numpy.nan]).empty


def test_sjoin_refuses_a_column_that_it_would_make():
    assert isinstance(assert_agrees("sjoin", A.assign(index_right=1), B), ValueError)


@pytest.mark.parametrize("dtype", ["float64", "object"])
def test_sjoin_matches_no_nan(dtype):
    keys = pandas.Series([numpy.nan, 1], dtype=dtype)
    assert len(assert_agrees("sjoin", A.assign(key=keys), B.assign(key=keys), on_attribute="key")) == 1


# Dissolve -------------------------------------------------------------------------------------

PLOTS = frame(*(box(x, 0, x + 1, 1) for x in range(5)), None, "LINESTRING (0 0.5, 9 0.5)",
              key=[2, numpy.nan, 2, 1, numpy.nan, 3, 1], name=["b", "b", None, "a", "a", "c", "a"],
              sort=pandas.Categorical(["y", "y", "x", None, "x", "x", "y"], categories=["z", "y", "x"]),
              value=range(7))


@pytest.mark.parametrize("by", ["key", "name", "sort", ["key", "name"], ["sort", "name"]], ids=str)
@pytest.mark.parametrize("dropna, sort, observed", list(itertools.product([True, False], repeat=3)))
def test_dissolve_groups_as_pandas_does(by, dropna, sort, observed):
    assert_agrees("dissolve", PLOTS, by, dropna=dropna, sort=sort, observed=observed)


@pytest.mark.parametrize("options", [
    {}, {"by": "name", "as_index": False}, {"by": "name", "aggfunc": {"value": ["min", "max"], "key": "sum"}},
    {"by": "name", "aggfunc": "mean", "numeric_only": True}, {"by": lambda row: row % 2}, {"level": 0},
    {"by": PLOTS["value"] // 3}, {"by": "nothing"}, {"method": "disjoint_subset"}, {"method": "spandex"},
], ids=lambda options: ",".join(options))
def test_dissolve_options(options):
    for plots in (PLOTS, PLOTS.rename_geometry("shape"), PLOTS.iloc[:0]):
        if len(plots) or "method" not in options:
            assert_agrees("dissolve", plots, **options)


def test_dissolve_by_levels_on_a_grid_and_of_random_areas():
    assert_agrees("dissolve", PLOTS.set_index(["name", "key"]), level=["key", "name"], dropna=False)
    assert_agrees("dissolve", frame(box(0, 0, 1.1, 1), box(1.2, 0, 2, 1)), grid_size=1)
    assert_agrees("dissolve", scatter("areas", 7), "name")


# What GeoPandas lacks -------------------------------------------------------------------------

def test_clean_keeps_each_row():
    surveys = frame(box(0, 0, 5, 4), box(4, 0, 8, 4), None, box(1, 1, 2, 2), rank=[1, 2, 0, numpy.nan],
                    index=list("abcd")).rename_geometry("shape")
    cleaned = ours.clean(surveys, priority="rank")
    pandas.testing.assert_frame_equal(cleaned.drop(columns="shape"), surveys.drop(columns="shape"))
    assert cleaned.area.fillna(-1).tolist() == [16, 16, -1, 0] and cleaned.crs == surveys.crs
    assert isinstance(ours.clean(surveys.geometry), geopandas.GeoSeries) and ours.clean(A.iloc[:0]).empty
    with pytest.raises(vesica.BadInput, match="no column 'age'"):
        ours.clean(surveys, priority="age")


def test_apportion_shares_amounts_and_averages_rates():
    zones = frame(box(1, 0, 4, 1), box(8, 8, 9, 9), None, index=list("abc"))
    tracts = frame(box(0, 0, 2, 1), box(2, 0, 4, 1), people=pandas.array([10, None], "Int64"), rate=[3, 6],
                   name=["p", "q"])
    result = ours.apportion(zones, tracts, sums="people", means=["rate"])
    assert result["people"].tolist() == [5, 0, 0] and result["rate"].fillna(-1).tolist() == [5, -1, -1]
    assert list(result.index) == list("abc") and list(zones) == ["geometry"]
    for target, sums, message in ((result, "rate", "already"), (zones, "name", "numbers"),
                                  (zones, (), "nothing")):
        with pytest.raises(vesica.BadInput, match=message):
            ours.apportion(target, tracts, sums=sums)


def test_results_show_as_pictures_and_are_plain_frames():
    for result in (ours.overlay(A, B), ours.clip(A, B), ours.sjoin(A, B), ours.dissolve(A), ours.clean(A)):
        html = result._repr_html_()
        svg = base64.b64decode(re.search('base64,([^"]*)', html)[1]).decode()
        assert "<table" in html and svg == result._repr_svg_()
        assert len(ElementTree.fromstring(svg).findall(".//{*}path")) >= len(result)
        assert b"vesica" not in pickle.dumps(result) and result.copy().equals(result)
    assert "<img" in ours.clip(A.geometry, B)._repr_html_()
    assert "<img" not in ours.clip(A.iloc[:0], B)._repr_html_()
