"""The statistics of dissolve, and --area-field."""
import math
import os
from pathlib import Path

import pytest
from osgeo import ogr
from runs import ROOT, Table, box, disk, refusal, run, write
from shapes import LEFT, LENS, RIGHT, close

import vesica

PARCELS, ZONES = ROOT / "samples" / "parcels.csv", ROOT / "samples" / "zones.csv"


def column(path, kind, values):
    """A row of squares, with these values in the field n."""
    return write(path, [(box(i, 0, i + 1, 1), {"n": value}) for i, value in enumerate(values)],
                 fields=[ogr.FieldDefn("n", kind)])


def test_statistics_leave_out_nulls_and_count_every_feature(here):
    write("in.gpkg", [(box(0, 0, 1, 1), {"kind": "a", "n": 4, "x": 0.5, "name": "y"}),
                      (box(5, 0, 6, 1), {"kind": "b"}), (box(1, 0, 2, 1), {"kind": "a", "x": -2.0}),
                      (None, {"kind": "a", "n": 1}), (box(7, 0, 8, 1), {"kind": "b", "name": "z"})])
    run("dissolve", "in.gpkg", "out.gpkg", "--by", "kind", "--count", "--sum", "n,x", "--mean", "n",
        "--min", "n", "--min", "x", "--max", "n", "--first", "name,kind")
    out = Table("out.gpkg")
    assert [(name, kind) for name, (kind, _) in out.types.items()] == [
        ("kind", ogr.OFTString), ("count", ogr.OFTInteger64), ("sum_n", ogr.OFTInteger64),
        ("sum_x", ogr.OFTReal), ("mean_n", ogr.OFTReal), ("min_n", ogr.OFTInteger), ("min_x", ogr.OFTReal),
        ("max_n", ogr.OFTInteger), ("first_name", ogr.OFTString), ("first_kind", ogr.OFTString)]
    assert sorted(out.values) == [("a", 3, 5, -1.5, 2.5, 1, -2, 4, "y", "a"),
                                  ("b", 2, None, None, None, None, None, None, "z", "b")]


def test_a_group_without_geometry_is_not_lost_in_silence(here):
    write("in.gpkg", [(LEFT, {"kind": "a"}), (None, {"kind": "b"}), (None, {"kind": "b"})])
    told = run("dissolve", "in.gpkg", "out.gpkg", "--by", "kind", "--count").stderr
    assert "leave out 2 of the features" in told


@pytest.mark.parametrize("kind, values, total", [
    (ogr.OFTInteger, [2 ** 31 - 1] * 3, 3 * (2 ** 31 - 1)),
    (ogr.OFTInteger64, [2 ** 60 + 1, 2 ** 60 + 2, 2 ** 60], 3 * 2 ** 60 + 3),
    (ogr.OFTInteger64, [2 ** 63 - 1, 7, -10], 2 ** 63 - 4),
    (ogr.OFTReal, [1e20, 1.0, -1e20], 1.0),
])
def test_no_digit_is_lost(here, kind, values, total):
    run("dissolve", column("in.gpkg", kind, values), "out.gpkg", "--sum", "n", "--mean", "n", "--min", "n",
        "--max", "n")
    assert Table("out.gpkg").values == [(total, close(total / 3), min(values), max(values))]


def test_a_sum_past_64_bits_is_refused_but_its_mean_is_not(here):
    column("in.gpkg", ogr.OFTInteger64, [2 ** 62] * 4)
    assert "does not fit into 64 bits" in refusal("dissolve", "in.gpkg", "out.gpkg", "--sum", "n")
    run("dissolve", "in.gpkg", "out.gpkg", "--mean", "n")
    assert Table("out.gpkg").values == [(2.0 ** 62,)]


def test_the_text_of_a_csv_file_is_read_as_numbers(here):
    Path("in.csv").write_text(f'n,x,WKT\n9,1,"{LEFT}"\n9007199254740993,2.5,"{RIGHT}"\n,,"{RIGHT}"\n')
    run("dissolve", "in.csv", "out.gpkg", "--sum", "n,x", "--max", "n")
    assert Table("out.gpkg").values == [(9007199254741002, 3.5, 9007199254740993)]


@pytest.mark.parametrize("kind, value, words, cause", [
    (ogr.OFTReal, 1.0, "--sum m", "--sum: in has no field 'm': its fields are n"),
    (ogr.OFTReal, 1.0, "--first m", "--first: in has no field 'm'"),
    (ogr.OFTString, "1,5", "--mean n", "--mean needs a numeric field: feature 1 of in has the n '1,5'"),
    (ogr.OFTDate, "2020-01-02", "--max n", "--max needs a numeric field, and n of in has the type Date"),
    (ogr.OFTReal, math.inf, "--sum n", "has the n 'infinity'"),
])
def test_a_field_that_is_missing_or_not_numeric_is_named(here, kind, value, words, cause):
    assert cause in refusal("dissolve", column("in.gpkg", kind, [value]), "out.gpkg", *words.split())
    assert os.listdir() == ["in.gpkg"]


def test_statistics_are_the_same_from_fields_on_disk_and_in_shares(here):
    write("in.gpkg", [(box(i % 50, i // 50, i % 50 + 1, i // 50 + 1),
                       {"k": i % 7, "n": i, "text": f"{i:200}"}) for i in range(2000)])
    for part in "1/2", "2/2":
        run("dissolve", "in.gpkg", "out.gpkg", "--by", "k", "--sum", "n", "--first", "text", "--memory", "1M",
            "--part", part, "--append")
    assert sorted(Table("out.gpkg").values) == [(k, sum(range(k, 2000, 7)), f"{k:200}") for k in range(7)]


def test_the_area_is_that_of_the_true_arcs(here):
    write("a.gpkg", [(LEFT, {"id": 1})])
    write("b.gpkg", [(RIGHT, {"id": 2})])
    run("intersection", "a.gpkg", "b.gpkg", "out.gpkg", "--area-field", "size")
    out = Table("out.gpkg")
    assert (out.fields[-1], out.values) == ("size", [(1, 2, close(LENS))])


@pytest.mark.parametrize("words", [
    ["union", PARCELS, ZONES, "out.gpkg", "--grid", 0.5],
    ["erase", PARCELS, ZONES, "out.gpkg", "--geometry-type", "POLYGON"],
    ["dissolve", PARCELS, "out.shp", "--max-error", 0.5],
    ["buffer", ZONES, "out.shp", "--distance", 30000, "--max-error", 50],
    ["convert", PARCELS, "out.tab", "--max-error", 0.5],
    ["make-valid", PARCELS, "out.fgb", "--output-crs", "EPSG:21781"],
    ["planarize", ZONES, "out.geojson", "--lco", "COORDINATE_PRECISION=0", "--max-error", 1],
    ["region", "x^2 + 2*y^2 < 1", "out.gpkg", "--box", "-2,-2,2,2"],
], ids=lambda words: words[0])
def test_the_area_is_that_of_the_geometry_in_the_file(here, words):
    run(*words, "--area-field", "size")
    out = Table(next(word for word in words if str(word).startswith("out.")))
    assert out.wkbs and [row[-1] for row in out.values] == [close(vesica.area(wkb)) for wkb in out.wkbs]


def test_lines_have_no_area_and_a_missing_geometry_has_null(here):
    write("in.gpkg", [("LINESTRING(0 0,1 1)", {}), (None, {}), ("POLYGON EMPTY", {}),
                      (f"GEOMETRYCOLLECTION(POINT(9 9),{box(0, 0, 2, 3)})", {})])
    run("convert", "in.gpkg", "out.gpkg", "--area-field", "size")
    assert Table("out.gpkg").values == [(0,), (None,), (0,), (6,)]


def test_the_area_takes_its_name_from_a_field_that_is_kept(here):
    write("in.gpkg", [(disk(0, 0, 1), {"Area": "old", "id": 1})], epsg=4326)
    told = run("convert", "in.gpkg", "out.gpkg", "--area-field", "area").stderr
    out = Table("out.gpkg")
    assert (out.fields, out.values) == (["Area_2", "id", "area"], [("old", 1, close(math.pi))])
    assert "writing that one as Area_2" in told and "square degrees" in told
    assert "must be a name" in refusal("convert", "in.gpkg", "new.gpkg", "--area-field", "", status=2)
