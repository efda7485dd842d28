"""Choosing what to read: features, columns, layers, and the coordinates in a table of points."""
from pathlib import Path

import pytest
from osgeo import ogr

from runs import Table, box, disk, refusal, run, write

ROWS = [(box(i, 0, i + 1, 1), {"id": i, "use": "wood" if i % 2 else "field"}) for i in range(6)]


@pytest.mark.parametrize("ending", ["gpkg", "csv", "geojson"])
def test_features_are_chosen_by_a_condition_and_a_box(here, ending):
    run("convert", write("all.gpkg", ROWS), f"in.{ending}")
    run("convert", f"in.{ending}", "out.gpkg", "--where", "use = 'wood'", "--bbox", "2.5,0,9,1")
    assert [values[0] for values in Table("out.gpkg").values] == [3, 5]
    run("clip", f"in.{ending}", f"in.{ending}", "clip.gpkg", "--method-where", "id = 2")
    assert Table("clip.gpkg").values == [(2, "field")]
    assert "colour" in refusal("convert", f"in.{ending}", "bad.gpkg", "--where", "colour = 1", status=2)


def test_a_box_meets_the_true_arcs(here):
    write("in.gpkg", [(disk(0, 0, 10), {"id": 1})])
    for name, corners, count in ("top", "-1,9,1,11", 1), ("corner", "8,8,9,9", 0):
        run("convert", "in.gpkg", f"{name}.gpkg", "--bbox", corners)
        assert len(Table(f"{name}.gpkg").ids) == count


def test_a_geometry_column_is_chosen(here):
    dataset = ogr.GetDriverByName("SQLite").CreateDataSource("in.sqlite")
    layer = dataset.CreateLayer("houses", geom_type=ogr.wkbNone)
    for name in "door", "outline":
        layer.CreateGeomField(ogr.GeomFieldDefn(name))
    feature = ogr.Feature(layer.GetLayerDefn())
    for column, wkt in enumerate(["POINT(0 0)", box(0, 0, 2, 2)]):
        feature.SetGeomField(column, ogr.CreateGeometryFromWkt(wkt))
    layer.CreateFeature(feature)
    layer = dataset = None
    run("convert", "in.sqlite", "out.gpkg", "--input-geometry-column", "outline")
    assert Table("out.gpkg").measured() == {(): 4}
    assert "outline" in refusal("convert", "in.sqlite", "bad.gpkg", "--input-geometry-column", "roof")


@pytest.mark.parametrize("ending", ["gpkg", "gdb"])
def test_convert_takes_all_layers(here, ending):
    write("in.gpkg", ROWS, layer="parcels", kind=ogr.wkbPolygon)
    write("in.gpkg", [("POINT(1 1)", {"id": 7})], layer="wells", kind=ogr.wkbPoint)
    write("in.gpkg", [(None, {"owner": "town"})], layer="owners", kind=ogr.wkbNone)
    run("convert", "in.gpkg", f"out.{ending}")
    for name in "parcels", "wells", "owners":
        assert Table(f"out.{ending}", name).values == Table("in.gpkg", name).values
    assert "--input-layer" in refusal("convert", "in.gpkg", "out.geojson")


def points(text, *options):
    Path("in.csv").write_text(text)
    warnings = run("convert", "in.csv", "out.gpkg", *options).stderr
    return Table("out.gpkg").wkts(), warnings


@pytest.mark.parametrize("header", ["X,longitude,latitude", "y,long,lat", "x,POINT_X,POINT_Y", "id,E,N",
                                    "n,Rechtswert,Hochwert", "e,x,y", "id,Lon (deg),Lat (deg)"])
def test_points_come_from_the_matching_pair(here, header):
    assert points(f"{header}\n1,8.5,47.5\n")[0] == ["POINT (8.5 47.5)"]


def test_the_most_specific_pair_wins(here):
    assert points("x,y,lat,lon\n1,2,47.5,8.5\n")[0] == ["POINT (8.5 47.5)"]


@pytest.mark.parametrize("header, names", [("lon,lat,easting,northing", "lon,lat and easting,northing"),
                                           ("lon,lat,long,z", "lon,lat and long,lat"),
                                           ("x,lat,a,b", "no matching pair")])
def test_an_ambiguous_header_is_refused_by_name(here, header, names):
    Path("in.csv").write_text(f"{header}\n1,2,3,4\n")
    assert names in refusal("convert", "in.csv", "out.gpkg")


@pytest.mark.parametrize("options", [["--input-crs", "EPSG:2056"], ["--geometry-column", "easting,northing"]])
def test_the_system_or_an_option_decides_between_pairs(here, options):
    assert points("lon,lat,easting,northing\n1,2,3,4\n", *options)[0] == ["POINT (3 4)"]


def test_a_missing_coordinate_is_a_row_without_geometry(here):
    wkts, warnings = points("name,x,y\na,1,2\nb,,2\nc,n/a,N/A\nd,3,-\n")
    assert wkts == ["POINT (1 2)", None, None, None] and "3 rows without geometry" in warnings


@pytest.mark.parametrize("last", ["Total,4,6", "TOTAL:,4,", ",Total,6"])
def test_a_row_of_totals_is_no_point(here, last):
    wkts, warnings = points(f"name,x,y\nShell,1,2\nTotal,3,4\n{last}\n")
    assert wkts == ["POINT (1 2)", "POINT (3 4)"] and "line 4 of in.csv holds totals" in warnings


@pytest.mark.parametrize("x", ["-2'600'000.5", "\u22122\u00a0600\u00a0000,5", "-2,600,000.5", "-2.600.000,5"])
def test_coordinates_may_be_written_as_people_do(here, x):
    assert points(f'E,N\n[m],[m]\n"{x}",1.250\n')[0] == ["POINT (-2600000.5 1.25)"]


def test_a_comma_that_may_mark_thousands_is_not_guessed(here):
    Path("in.csv").write_text('x,y\n"1,250",2\n')
    assert "'1,250'" in refusal("convert", "in.csv", "out.gpkg")


def test_a_bad_coordinate_is_quoted(here):
    Path("in.csv").write_text("x,y\n1,2\n3,4 m\n")
    assert "line 3: its y, '4 m', is no number" in refusal("convert", "in.csv", "out.gpkg")
