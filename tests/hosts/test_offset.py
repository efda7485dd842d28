"""Offsets, sides and passes in the command, GDAL, SQL and Python. test_offset.c has the geometry."""
import math
import subprocess
import sys

import pytest
import vesica
from osgeo import gdal, ogr
from runs import SHARED, SWISS, Table, box, needs_shared, refusal, run, summary, write
from shapes import close
from test_sqlite import shell, value

CORNER = "LINESTRING (0 0, 10 0, 10 10)"
SQUARE = box(0, 0, 10, 10)
SQL_CORNER, SQL_SQUARE = (f"Vesica_FromText('{wkt}')" for wkt in (CORNER, SQUARE))


@pytest.fixture
def layers(here):
    distances = zip("abcd", [1.0, -2.0, 20.0, None])
    write("lines.gpkg", [(CORNER, {"name": name, "d": d}) for name, d in distances])
    write("pockets.gpkg", [(SQUARE, {"name": "a", "d": -2.0}), (box(20, 0, 25, 5), {"name": "b", "d": -1.0})])


@pytest.mark.parametrize("words, wkt", [
    (["offset", CORNER, 1], "LINESTRING (0 1, 9 1, 9 10)"),
    (["offset", CORNER, -1, "--join", "mitre"], "LINESTRING (0 -1, 11 -1, 11 10)"),
    (["offset", CORNER, 20], "LINESTRING EMPTY"),
    (["buffer", "LINESTRING(0 0,4 0)", 1, "--side", "right"], "POLYGON ((0 -1, 4 -1, 4 0, 0 0, 0 -1))"),
    (["buffer", SQUARE, -2, "--passes", 10**15],
     "GEOMETRYCOLLECTION (POLYGON ((2 2, 8 2, 8 8, 2 8, 2 2)), POLYGON ((4 4, 6 4, 6 6, 4 6, 4 4)))"),
])
def test_geom(words, wkt):
    assert run("geom", *words).stdout == wkt + "\n"


def test_each_line_keeps_its_fields_and_may_have_its_own_distance(layers):
    report = summary("offset", "lines.gpkg", "out.gpkg", "--distance-field", "d")
    out = Table("out.gpkg")
    assert out.measured(vesica.length) == close({("a", 1): 18, ("b", -2): 20 + math.pi})
    assert out.kind == ogr.wkbMultiCurve and report["vanished"] == 2


def test_a_feature_without_a_distance_gets_no_buffer_at_either_side(layers):
    run("buffer", "lines.gpkg", "out.gpkg", "--distance-field", "d", "--side", "left", "--join", "mitre")
    out = Table("out.gpkg")
    assert list(out.measured().items())[:2] == [(("a", 1), 19), (("b", -2), 44)] and len(out.ids) == 3
    assert out.kind == ogr.wkbMultiPolygon


@pytest.mark.parametrize("options, areas", [
    (["--distance", -2], {("a", -2, 1): 36, ("b", -1, 1): 1, ("a", -2, 2): 4}),
    (["--distance-field", "d"], {("a", -2, 1): 36, ("b", -1, 1): 9, ("a", -2, 2): 4, ("b", -1, 2): 1}),
    (["--distance-field", "d", "--dissolve"], {(1,): 45, (2,): 5}),
])
def test_passes_go_on_until_nothing_is_left(layers, options, areas):
    report = summary("buffer", "pockets.gpkg", "out.gpkg", "--passes", 10**15, *options)
    out = Table("out.gpkg")
    assert out.measured() == areas and out.fields[-1] == "pass"
    assert report["passes"] == 2 and "vanished" not in report


@pytest.mark.parametrize("words, cause", [
    (["offset"], "offset needs either --distance or --distance-field"),
    (["offset", "--distance", 1, "--cap", "flat"], "--cap"),
    (["buffer", "--distance", 1, "--passes", 0], "--passes must be at least 1"),
    (["buffer", "--distance", 1, "--side", "up"], "both|left|right"),
])
def test_wrong_usage_is_named(layers, words, cause):
    assert cause in refusal(words[0], "lines.gpkg", "out.gpkg", *words[1:], status=2)


@pytest.mark.parametrize("tool, options", [("offset", {"distance": -1}),
                                           ("buffer", {"distance": 1, "side": "right", "passes": 2})])
def test_gdal_gives_what_the_command_gives(layers, tool, options):
    flags = [f"--{name}={given}" for name, given in options.items()]
    run(tool, "lines.gpkg", "out.gpkg", *flags)
    pairs = ["INPUT=lines.gpkg", *(f"{name.upper()}={given}" for name, given in options.items())]
    tables = [Table(gdal.OpenEx(f"VESICA:{tool}", gdal.OF_VECTOR, open_options=pairs))]
    if int(gdal.VersionInfo()) >= 3120000:
        subprocess.run(["gdal", "vesica", tool, "lines.gpkg", "gdal.gpkg", *flags], check=True)
        tables.append(Table("gdal.gpkg"))
    for table in tables:
        assert table.wkbs and table.rows() == Table("out.gpkg").rows()


@pytest.mark.parametrize("expression, expected", [
    (f"Vesica_AsText(Vesica_Offset({SQL_CORNER}, -1, 'mitre', 2))", "LINESTRING (0 -1, 11 -1, 11 10)"),
    (f"Vesica_Area(Vesica_Buffer({SQL_CORNER}, 1, 'round', 'flat', 5, 'left'))", 19),
    (f"group_concat(pass || ':' || Vesica_Area(buffer)) FROM Vesica_BufferPasses({SQL_SQUARE}, -2, 1e18)",
     "1:36.0,2:4.0"),
    (f"sum(Vesica_Area(buffer)) FROM Vesica_BufferPasses({SQL_CORNER}, 1, 2, 'round', 'flat', 5, 'left')",
     55),
    (f"count(*) FROM Vesica_BufferPasses({SQL_SQUARE}, 0, 1e18)", 1),
    ("count(*) FROM Vesica_BufferPasses(NULL, 1, 2)", 0),
])
def test_sql(expression, expected):
    assert value(expression) == expected


def test_sql_joins_each_row_with_its_passes(layers):
    assert value("group_concat(name || pass || substr(buffer, 1, 2)) "
                 "FROM pockets, Vesica_BufferPasses(geom, d, 99)", "pockets.gpkg") == "a1GP,a2GP,b1GP,b2GP"


@pytest.mark.parametrize("arguments, cause", [
    (f"{SQL_SQUARE}, 1", "a number of passes"), (f"{SQL_SQUARE}, 1, 0", "argument 3 must be a whole number"),
    ("'POINT(0 0)', 1, 1", "argument 1 is text"), (f"{SQL_SQUARE}, 1e300, 1", "1e+60")])
def test_sql_names_a_bad_argument_of_passes(arguments, cause):
    error = shell(f"SELECT * FROM Vesica_BufferPasses({arguments})").stderr
    assert "Vesica_BufferPasses: " in error and cause in error


def test_python():
    assert vesica.offset(CORNER, 1) == "LINESTRING (0 1, 9 1, 9 10)"
    assert vesica.area(vesica.buffer(CORNER, 1, side="left")) == 19
    layer = vesica.Layer([SQUARE, CORNER, CORNER])
    assert [(piece.parents, vesica.length(piece.geometry)) for piece in layer.offset([-1, None, 1])] == [
        ((0,), 32), ((2,), 18)]
    assert [[vesica.area(piece.geometry) for piece in pieces]
            for pieces in layer.buffer_passes(-2, 10**30)] == [[36], [4]]
    with pytest.raises(vesica.BadInput, match="finite"):
        layer.offset(math.nan)


@needs_shared
@pytest.mark.parametrize("distance", [0.5, -3])
def test_the_swiss_lines_have_their_offsets_on_the_edge_of_their_buffers(here, distance):
    options = ["--input-layer", "object_lines", "--distance", distance]
    report = summary("offset", SWISS, "offsets.gpkg", *options)
    assert report["error_bound"] < 1e-12 * 2.6e6
    assert report["features"] + report.get("vanished", 0) == len(Table(SWISS, "object_lines").ids)
    run("buffer", SWISS, "sides.gpkg", *options, "--side", "left")
    for path in "offsets.gpkg", "sides.gpkg":
        subprocess.run([sys.executable, SHARED / "judge" / "judge", "valid", path], check=True)
    for line in Table(SWISS, "object_lines").wkbs[::10]:
        offset, reach = vesica.offset(line, distance), abs(distance)
        assert not vesica.intersects(offset, vesica.buffer(line, reach - 1e-5))
        assert vesica.length(vesica.difference(offset, vesica.buffer(line, reach + 1e-5))) == 0
