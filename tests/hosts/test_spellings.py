"""The flags and the names of data sources that GDAL's users know."""
import math
from pathlib import Path

import pytest
from runs import Table, box, disk, refusal, run, summary, write

SQUARE = '{"type": "Polygon", "coordinates": [[[0, 0], [5, 0], [5, 5], [0, 5], [0, 0]]]}'


@pytest.fixture(autouse=True)
def shapes(here):
    write("disk.gpkg", [(disk(0, 0, 2), {"id": 1})], epsg=3857)
    write("right.gpkg", [(box(0, -5, 5, 5), {"id": 2})], epsg=3857)


@pytest.mark.parametrize("words", [
    ["--bbox", "0,0,5,5"], ["--bbox=0,0,5,5"], ["--bbox", 0, 0, 5, 5], ["--bbox", "-5,-5,0,0"],
    ["--geometry", box(0, 0, 5, 5)], ["--geometry", SQUARE], ["--geometry", "SRID=4326;" + box(0, 0, 1, 1)],
    ["--bbox", "0,0,1,1", "--bbox-crs", "EPSG:4326"],
])
def test_clip_takes_a_shape_in_place_of_the_method(words):
    told = summary("clip", "disk.gpkg", "out.gpkg", *words)
    assert Table("out.gpkg").measured() == pytest.approx({(1,): math.pi}) and Table("out.gpkg").epsg == "3857"
    assert not any("no coordinate system" in warning for warning in told["warnings"])


@pytest.mark.parametrize("words, cause", [
    (["--bbox", "5,0,0,5"], "XMIN below XMAX"),
    (["--bbox", "0,0,5"], "XMIN YMIN XMAX YMAX"),
    (["--geometry", "POLYGON((0 0"], "--geometry: "),
    (["--geometry", SQUARE, "--bbox", "0,0,1,1"], "exclude each other"),
    (["--like", "right.gpkg", "--all-input-field", "--no-input-field"], "exclude each other"),
    (["--like", "right.gpkg", "--if", "Nonesuch"], "no format 'Nonesuch'"),
])
def test_a_wrong_flag_is_named(words, cause):
    assert cause in refusal("clip", "disk.gpkg", "out.gpkg", *words, status=2)


def test_all_fields_are_kept():
    run("intersection", "disk.gpkg", "right.gpkg", "out.gpkg", "--all-input-field", "--all-method-field")
    assert Table("out.gpkg").fields == ["input_id", "method_id"]


def test_styles_of_a_buffer():
    write("line.gpkg", [("LINESTRING(0 0,4 0,4 4)", {})])
    run("buffer", "line.gpkg", "out.gpkg", "--distance", 1, "--join-style", "mitre", "--endcap-style", "flat")
    assert Table("out.gpkg").measured() == {(): 16}


def test_the_input_format_wins_over_the_ending():
    Path("table.dat").write_text(f'wkt;name\n"{disk(0, 0, 1)}";a\n')
    run("convert", "table.dat", "out.gpkg", "--if", "CSV")
    assert Table("out.gpkg").measured() == pytest.approx({("a",): math.pi})
    assert "cannot read disk.gpkg" in refusal("convert", "disk.gpkg", "other.gpkg", "--if", "GeoJSON")


def test_a_prefix_names_the_format():
    run("convert", "right.gpkg", "GeoJSON:right.txt")
    run("convert", "GeoJSON:right.txt", "out.gpkg")
    assert Table("out.gpkg").measured() == {(2,): 50}
    assert "also an input" in refusal("convert", "GeoJSON:right.txt", "GeoJSON:right.txt", "--overwrite")


def test_a_colon_may_be_part_of_a_name():
    run("convert", "right.gpkg", "run1:right.gpkg")
    Path("run1:right.gpkg").rename("NORTH:right.gpkg")
    assert summary("convert", "NORTH:right.gpkg", "out.gpkg")["features"] == 1
