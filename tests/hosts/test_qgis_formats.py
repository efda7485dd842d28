"""What QGIS writes is valid as it reads back, and an overlay in another system lands where it belongs."""
import math
import re

import pytest
import vesica
from osgeo import gdal, osr
from qgis.core import (QgsProcessingException, QgsProcessingOutputLayerDefinition,
                       QgsRemappingSinkDefinition, QgsVectorFileWriter)
from qgis_runs import Run, layer, start
from runs import BOW_TIE, box, disk, write

pytestmark = pytest.mark.filterwarnings("error::DeprecationWarning")
start()

X, Y = 2600000, 1200000
ENDINGS = ["gdb", "tab", "mif", "kml", "shp", "geojson", "geojsonl", "parquet", "fgb", "gpkg", "gml"]


def polygon(*points):
    return f"POLYGON(({','.join(f'{X + x!r} {Y + y!r}' for x, y in (*points, points[0]))}))"


#: Two parcels. A notch in the first comes within 0.02 mm of its far side, closer than formats round to.
NOTCH = [(40, 60), (40 + 1 / 3, (40 + 1 / 3) / 7 + 2e-5), (41, 60)]
PARCELS = [polygon((0, 0), (70, 10), (70, 60), *NOTCH[::-1], (0, 60)),
           polygon((0, 0), (0, -50), (70, -50), (70, 10))]
#: A disk, and the ring around it, which is 0.1 mm wide at its narrowest.
POND, SHORE = disk(X + 36, Y + 5, 25), disk(X + 35, Y + 5, 26.0001)
COVER = [POND, vesica.difference(SHORE, POND)]


def output(folder, ending):
    if not QgsVectorFileWriter.driverForExtension(ending):
        pytest.skip(f"this GDAL does not write .{ending}")
    return str(folder / f"out.{ending}")


def intersect(output, **parameters):
    return Run("intersection", INPUT=layer(*PARCELS), OVERLAY=layer(*COVER), OUTPUT=output, **parameters)


def read(path):
    """The geometries as GDAL reads them."""
    dataset = gdal.OpenEx(path)
    return [feature.GetGeometryRef() and bytes(feature.GetGeometryRef().ExportToIsoWkb())
            for feature in dataset.GetLayer(0)]


def bound(run):
    (number,) = re.findall(r"No boundary moved by more than (\S+)\.", run.log)
    return float(number)


@pytest.mark.parametrize("grid", [None, 0.001])
@pytest.mark.parametrize("ending", ENDINGS)
def test_intersection_reads_back_as_a_valid_coverage(tmp_path, ending, grid):
    run = intersect(output(tmp_path, ending), GRID_SIZE=grid)
    written = vesica.Layer(read(run.outputs["OUTPUT"]))
    assert len(written) == 4 and written.check() == []
    exact = vesica.Layer(piece.geometry for piece in vesica.overlay(
        "intersection", PARCELS, COVER, context=vesica.Context(grid=grid or 0)))
    assert written.check_coverage() == exact.check_coverage() == []
    assert "not valid" not in run.log and "not certified" not in run.log
    assert (written.count_arcs() == 0) == ("replaced by chords" in run.log)
    assert ("has no curves" not in run.log) == (ending in ("gdb", "fgb", "gpkg", "gml"))


def test_geodatabase_gets_chords_where_gdal_mistakes_the_rings(tmp_path):
    """The island lies in the hole, so near to its arc that GDAL's own chords cut through it."""
    hole, angle = disk(X, Y, 100), math.radians(1)
    island = disk(X + 99.99 * math.cos(angle), Y + 99.99 * math.sin(angle), 0.005)
    crumb = disk(X - 199.99 * math.cos(angle), Y - 199.99 * math.sin(angle), 0.005)
    shape = vesica.union(vesica.difference(vesica.difference(disk(X, Y, 200), hole), crumb), island)
    run = Run("makevalid", INPUT=layer(shape, kind="MultiSurface"), OUTPUT=output(tmp_path, "gdb"))
    (wkb,) = read(run.outputs["OUTPUT"])
    assert vesica.is_valid(wkb) and vesica.count_arcs(wkb) == 0 and "Starting again" in run.log
    assert abs(vesica.area(wkb) - vesica.area(shape)) <= bound(run) * vesica.length(shape)


def test_geodatabase_keeps_arcs_that_read_back_valid(tmp_path):
    run = Run("makevalid", INPUT=layer(POND), OUTPUT=output(tmp_path, "gdb"))
    (wkb,) = read(run.outputs["OUTPUT"])
    assert vesica.count_arcs(wkb) > 0 and vesica.area(wkb) == pytest.approx(math.pi * 25 ** 2, rel=1e-7)


@pytest.mark.parametrize("ending", ["gdb", "tab", "mif", "shp", "geojson", "parquet", "gml"])
def test_areas_differ_by_no_more_than_the_bound_allows(tmp_path, ending):
    run = intersect(output(tmp_path, ending))
    exact = sorted(vesica.overlay("intersection", PARCELS, COVER), key=lambda piece: piece.parents)
    for wkb, (piece, _) in zip(read(run.outputs["OUTPUT"]), exact):
        assert abs(vesica.area(wkb) - vesica.area(piece)) <= bound(run) * vesica.length(piece)
    assert bound(run) < 1e-4


@pytest.mark.parametrize("ending", ["gdb", "tab", "gml"])
def test_bound_covers_the_rounding_of_points(tmp_path, ending):
    x, y = X + 1 / 3, Y + 1 / 7
    run = Run("makevalid", INPUT=layer(f"POINT({x!r} {y!r})", f"POINT({X + 900} {Y})", kind="Point"),
              OUTPUT=output(tmp_path, ending))
    moved = math.dist(vesica.extent(read(run.outputs["OUTPUT"])[0])[:2], (x, y))
    assert 0 < moved <= 1.01 * bound(run) < 1e-5  # The log has three digits.


def test_geojson_keeps_every_digit(tmp_path):
    point = "POINT (0.30000000000000004 1.2345678901234567e-7)"
    run = Run("makevalid", INPUT=layer(point, kind="Point"), OUTPUT=output(tmp_path, "geojson"))
    assert read(run.outputs["OUTPUT"]) == [vesica.to_wkb(point)] and bound(run) == 0


def test_long_edge_in_kml_follows_its_true_image_within_the_bound(tmp_path):
    run = Run("makevalid", INPUT=layer(f"LINESTRING({X} {Y},{X + 20000} {Y})", kind="LineString"),
              MAX_ERROR=5, OUTPUT=output(tmp_path, "kml"))  # The reprojection takes a hundredth of it.
    dataset = gdal.OpenEx(run.outputs["OUTPUT"])
    (feature,) = dataset.GetLayer(0)
    line = feature.GetGeometryRef()
    line.Segmentize(1e-4)
    swiss = osr.SpatialReference()
    swiss.ImportFromEPSG(2056)
    assert line.TransformTo(swiss) == 0
    _, _, south, north = line.GetEnvelope()
    assert 0.005 < max(Y - south, north - Y) <= bound(run) <= 0.051


def test_kml_refuses_metres_without_a_coordinate_system(tmp_path):
    with pytest.raises(QgsProcessingException, match="has no coordinate system"):
        Run("makevalid", INPUT=layer(*PARCELS, crs=""), OUTPUT=output(tmp_path, "kml"))
    assert not list(tmp_path.iterdir())


def test_feature_thinner_than_the_lattice_is_left_out_with_a_warning(tmp_path):
    run = Run("makevalid", INPUT=layer(box(X, Y, X + 9000, Y + 1), box(X, Y + 2, X + 1, Y + 2 + 1e-7)),
              OUTPUT=output(tmp_path, "tab"))
    assert [vesica.area(wkb) for wkb in read(run.outputs["OUTPUT"])] == [9000]
    assert "left out, as they are thinner than the format MapInfo File can hold: 1" in run.log


@pytest.mark.parametrize("ending", ["xlsx", "ods", "csv"])
def test_format_that_drops_geometry_is_warned_of(tmp_path, ending):
    run = intersect(output(tmp_path, ending))
    assert read(run.outputs["OUTPUT"]) == [None] * 4 and "has the fields but no geometry" in run.log


def test_file_that_reads_back_invalid_is_written_again(tmp_path):
    needle = polygon((0, 0), (1, 0), (1, 1e-9))
    run = Run("makevalid", INPUT=layer(needle, PARCELS[1]), OUTPUT=output(tmp_path, "gml"))
    assert [vesica.is_valid(wkb) for wkb in read(run.outputs["OUTPUT"])] == [True]
    assert vesica.is_valid(needle) and "thinner than the format GML can hold: 1" in run.log


def test_reading_back_tells_of_spoiled_and_missing_features(tmp_path):
    from vesica_qgis.audit import read_back
    from vesica_qgis.destination import Destination
    path = str(tmp_path / "out.geojson")
    write(path, [(BOW_TIE, {})], driver="GeoJSON")
    place, square = Destination.of_parameter(path), (vesica.to_wkb(box(0, 0, 2, 2.5)), [])
    shift, is_spoiled, (warning,) = read_back(path, place, [square])
    assert shift == 0.5 and is_spoiled and "not valid as the format GeoJSON has stored them: 1" in warning
    assert "reads back with 1 features, not 2" in read_back(path, place, [square] * 2).warnings[0]
    assert "cannot be read back" in read_back(path + ".absent", place, [square]).warnings[0]


def test_layer_of_a_geopackage_is_known_by_its_file(tmp_path):
    run = intersect(f"ogr:dbname='{tmp_path / 'out.gpkg'}' table=\"pieces.shp\" (geom)")
    assert vesica.Layer(read(str(tmp_path / "out.gpkg"))).count_arcs() > 0 and "chords" not in run.log


def test_second_output_is_fitted_to_its_own_format(tmp_path):
    lines = layer(f"CIRCULARSTRING({X} {Y},{X + 1} {Y + 1},{X + 2} {Y})", kind="CompoundCurve")
    run = Run("polygonize", INPUT=lines, MAX_ERROR=1e-6, DANGLES=output(tmp_path, "shp"))
    assert vesica.length(*read(run.outputs["DANGLES"])) == pytest.approx(math.pi, abs=1e-5)
    assert "No boundary of DANGLES moved" in run.log


def test_appending_to_a_format_that_may_round_is_not_certified(tmp_path):
    source, path = layer(*PARCELS), output(tmp_path, "shp")
    Run("makevalid", INPUT=source, OUTPUT=path)
    mapping, target = QgsRemappingSinkDefinition(), QgsProcessingOutputLayerDefinition(path)
    mapping.setDestinationWkbType(source.wkbType())
    target.setRemappingDefinition(mapping)
    assert "not certified" in Run("makevalid", INPUT=source, OUTPUT=target).log
    assert len(read(path)) == 4


# The overlay's reprojection ---------------------------------------------------------------------

PLOT = box(500000, 5500000, 510000, 5510000)


def test_side_of_a_box_in_degrees_follows_its_parallel():
    run = Run("clip", INPUT=layer(PLOT, crs="EPSG:25832"),
              OVERLAY=layer(box(5, 49.7, 15, 55), crs="EPSG:4326"))
    assert run.table("name") == {("a",): pytest.approx(47.21e6, abs=5e3)}
    assert 0 < bound(run) <= 0.0011


def test_sheet_across_180_degrees_keeps_its_inside():
    towns = layer("POINT(178.5 -18)", "POINT(30 -18)", "POINT(-179.5 -17)", kind="Point", crs="EPSG:4326")
    run = Run("clip", INPUT=towns, OVERLAY=layer(box(1800000, 3800000, 2250000, 4100000), crs="EPSG:3460"))
    assert set(run.table("name")) == {("a",), ("c",)}


def test_sheet_around_a_pole_keeps_its_inside():
    camps = layer("POINT(10 -89)", "POINT(10 -70)", "POINT(-170 -88)", kind="Point", crs="EPSG:4326")
    run = Run("clip", INPUT=camps, OVERLAY=layer(box(-5e5, -5e5, 5e5, 5e5), crs="EPSG:3031"), MAX_ERROR=1e-4)
    assert set(run.table("name")) == {("a",), ("c",)}


@pytest.mark.parametrize("far", [box(97, 0, 101, 3), box(-175, -55, -165, -45), box(-175, 45, -165, 55)])
@pytest.mark.parametrize("plot, crs", [(PLOT, "EPSG:25832"), (box(X, Y, X + 1e4, Y + 1e4), "EPSG:2056")])
def test_far_feature_neither_stops_the_run_nor_lands_nearby(plot, crs, far):
    run = Run("intersection", INPUT=layer(plot, crs=crs),
              OVERLAY=layer(box(6, 46, 10, 50), far, crs="EPSG:4326"))
    assert run.table("name_2") == {("a",): pytest.approx(1e8)}


def test_union_warns_of_what_the_coordinate_system_cannot_hold():
    run = Run("union", INPUT=layer(PLOT, crs="EPSG:25832"),
              OVERLAY=layer(box(8, 49, 10, 50), box(97, 0, 101, 3), crs="EPSG:4326"))
    assert set(run.table("name", "name_2")) == {("a", "a"), (None, "a")}
    assert "cut off where EPSG:25832" in run.log and "1 (ids 2)" in run.log


def test_circle_in_metres_is_no_circle_in_degrees():
    run = Run("intersection", INPUT=layer(box(7, 46, 8, 48), crs="EPSG:4326"),
              OVERLAY=layer(disk(X, Y, 1000)))
    (west, south, east, north), = run.table("name", measure=vesica.extent).values()
    assert (north - south) / (east - west) == pytest.approx(math.cos(math.radians(south)), rel=0.01)
