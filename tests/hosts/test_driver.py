"""The VESICA driver, inside GDAL."""
import math
import subprocess
from pathlib import Path

import pytest
from osgeo import gdal, ogr

from runs import BOW_TIE, ROOT, Table, box, disk, run, write

PARCELS, ZONES = ROOT / "samples" / "parcels.csv", ROOT / "samples" / "zones.csv"


def compute(name, **options):
    pairs = [f"{key.upper()}={value}" for key, value in options.items()]
    return gdal.OpenEx(f"VESICA:{name}", gdal.OF_VECTOR, open_options=pairs)


@pytest.fixture
def shapes(here):
    write("in.gpkg", [(disk(0, 0, 10), {"id": 1}), (box(20, 0, 22, 2), {"id": 2}), (None, {"id": 3})])
    return compute("convert", input="in.gpkg")


def test_ogr2ogr_gives_what_the_command_gives(here):
    options = ["-oo", f"INPUT={PARCELS}", "-oo", f"METHOD={ZONES}", "-oo", "INPUT_FIELD=use",
               "-oo", "GRID=0.001"]
    subprocess.run(["ogr2ogr", "driver.gpkg", "VESICA:union", *options], check=True)
    run("union", PARCELS, ZONES, "command.gpkg", "--input-field", "use", "--grid", 0.001)
    ours, theirs = Table("driver.gpkg"), Table("command.gpkg")
    assert (ours.layers, ours.kind, ours.epsg) == (["union"], ogr.wkbMultiSurface, "2056")
    assert (ours.types, ours.rows()) == (theirs.types, theirs.rows())


def test_the_open_options_mirror_the_flags():
    listed = gdal.GetDriverByName("VESICA").GetMetadataItem(gdal.DMD_OPENOPTIONLIST)
    names = [node[2][2][1] for node in gdal.ParseXMLString(listed)[2:]]
    assert {"INPUT", "METHOD_LAYER", "BY", "TOLERANCE", "PART"} <= set(names)
    assert len(set(names)) == len(names) and "OVERWRITE" not in names


def test_the_layer_rewinds_counts_and_has_the_extent_of_its_arcs(shapes):
    layer = shapes.GetLayer(0)
    assert layer.TestCapability(ogr.OLCCurveGeometries)
    assert [[each["id"] for each in layer] for _ in range(2)] == [[1, 2, 3]] * 2
    assert (layer.GetFeatureCount(), layer.GetFeature(2)["id"]) == (3, 2)
    assert layer.GetExtent() == pytest.approx((-10, 22, -10, 10))


def test_where_select_and_sql_are_honoured(shapes):
    chosen = Table(gdal.VectorTranslate("", shapes, format="Memory", where="id = 2", selectFields=["id"]))
    assert chosen.values == [(2,)]
    shapes.GetLayer(0).SetAttributeFilter(None)
    for dialect in "OGRSQL", "SQLITE":
        answer = shapes.ExecuteSQL('select count(*) from "convert" where id > 1', dialect=dialect)
        assert answer.GetNextFeature().GetField(0) == 2
        shapes.ReleaseResultSet(answer)


def test_the_spatial_filter_follows_the_true_arc(shapes):
    layer = shapes.GetLayer(0)
    for radius, ids in (9.9999, [1]), (10.0001, []):
        x, y = radius * math.cos(math.radians(42)), radius * math.sin(math.radians(42))
        layer.SetSpatialFilterRect(x, y, 15, 15)
        assert [each["id"] for each in layer] == ids and layer.GetFeatureCount() == len(ids)
    layer.SetSpatialFilterRect(-1e300, -1e300, 1e300, 1e300)
    assert layer.GetFeatureCount() == 2


def step(path, name, **options):
    items = "".join(f'<OOI key="{key.upper()}">{value}</OOI>' for key, value in options.items())
    Path(path).write_text(f"""<OGRVRTDataSource><OGRVRTLayer name="{name.split(':')[0]}">
        <SrcDataSource shared="0">VESICA:{name}</SrcDataSource><OpenOptions>{items}</OpenOptions>
        </OGRVRTLayer></OGRVRTDataSource>""")
    return path


def test_steps_chain_through_a_vrt(here):
    write("disk.gpkg", [(disk(0, 0, 2), {"id": 1})])
    write("right.gpkg", [(box(0, -5, 5, 5), {})])
    write("top.gpkg", [(box(-5, 0, 5, 5), {})])
    half = step("half.vrt", "clip:2", input="disk.gpkg", method="right.gpkg")
    assert Table(compute("clip", input=half, method="top.gpkg")).measured() == pytest.approx({(1,): math.pi})


def test_a_failed_step_fails_the_chain(here):
    with pytest.raises(RuntimeError, match="cannot read missing.gpkg"):
        compute("dissolve", input=step("bad.vrt", "make-valid", input="missing.gpkg"))


@pytest.mark.parametrize("name, options, cause", [
    ("geom", {}, "no tool 'geom': choose one of intersection"),
    ("clip", {"input": PARCELS}, "clip needs METHOD"),
    ("dissolve", {"input": PARCELS, "coverage": "YES"}, "does not take the open option COVERAGE"),
    ("dissolve", {"input": PARCELS, "input_layer": "x"}, "with INPUT_LAYER"),
])
def test_errors_name_the_open_options(name, options, cause):
    with pytest.raises(RuntimeError, match=cause):
        compute(name, **options)


def test_warnings_go_through_gdal(here):
    write("in.gpkg", [(BOW_TIE, {})])
    heard = []
    gdal.PushErrorHandler(lambda level, number, message: heard.append((level, message)))
    try:
        compute("dissolve", input="in.gpkg")
    finally:
        gdal.PopErrorHandler()
    assert heard[0][0] == gdal.CE_Warning and "1 invalid feature" in heard[0][1]


def test_other_names_are_left_to_other_drivers(here):
    write("VESICA.gpkg", [(BOW_TIE, {})])
    assert gdal.OpenEx("VESICA.gpkg").GetDriver().ShortName == "GPKG"


def test_inputs_keep_their_arcs_under_a_host_that_turns_curves_off(here):
    write("disk.gpkg", [(disk(0, 0, 2), {"id": 1})], kind=ogr.wkbCurvePolygon)
    ogr.SetNonLinearGeometriesEnabledFlag(False)
    try:
        half = compute("clip", input="disk.gpkg", bbox="0,-5,5,5")
        copy = compute("convert", input="disk.gpkg")
    finally:
        ogr.SetNonLinearGeometriesEnabledFlag(True)
    assert Table(half).measured() == pytest.approx({(1,): 2 * math.pi}, rel=1e-14)
    assert Table(copy).kind == ogr.wkbCurvePolygon
