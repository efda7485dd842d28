"""Broken input, the methods of repair, steps and stacks, through the written file."""
import json
import random
import sqlite3
import struct
import subprocess

import pytest
import vesica
from osgeo import gdal, ogr
from runs import BOW_TIE, BUILD, Table, box, disk, refusal, summary, write

OPEN_RING = "POLYGON((0 0,6 0,6 3,0 3))"
GAP = "CURVEPOLYGON(COMPOUNDCURVE((0 0,6 0,6 3),(5 3,0 3,0 0)))"
RING_OUTSIDE = "POLYGON((0 0,5 0,5 5,0 5,0 0),(7 0,10 0,10 1,7 1,7 0))"


def csv(path, *wkts):
    path.write_text("id,WKT\n" + "".join(f'{number},"{wkt}"\n' for number, wkt in enumerate(wkts)))
    return path


def areas(source):
    return [vesica.area(wkb) for wkb in Table(source).wkbs]


def geojson_with_open_ring(folder):
    rings = [[[0, 0], [6, 0], [6, 3], [0, 3]], [[0, 0], [2, 2], [2, 0], [0, 2], [0, 0]]]
    features = [{"type": "Feature", "properties": {}, "geometry": {"type": "Polygon", "coordinates": [ring]}}
                for ring in rings]
    (folder / "in.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return folder / "in.geojson"


def csv_with_gap(folder):
    return csv(folder / "in.csv", GAP, BOW_TIE)


def geopackage_with_gap(folder):
    """GDAL neither writes nor reads such a curve."""
    path = write(folder / "in.gpkg", [(box(0, 0, 6, 3), {"id": 0}), (BOW_TIE, {"id": 1})])
    database = sqlite3.connect(path)
    for (trigger,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'").fetchall():
        database.execute(f'DROP TRIGGER "{trigger}"')
    blob = b"GP\0\1" + struct.pack("<i", 0) + vesica.to_wkb(GAP)
    database.execute('UPDATE "in" SET geom = ? WHERE id = 0', (blob,))
    database.commit()
    database.close()
    return path


@pytest.mark.parametrize("make, reason", [(geojson_with_open_ring, "ring is not closed"),
                                          (csv_with_gap, "curve is not connected"),
                                          (geopackage_with_gap, "curve is not connected")])
def test_what_is_broken_is_listed_and_repaired(here, make, reason):
    path = make(here)
    faults = summary("check", path, status=1)["faults"]
    assert [fault["reason"] for fault in faults] == [reason, "self-intersection"]
    assert len(summary("make-valid", path, "out.gpkg")["invalid_inputs"]) == 2
    assert areas("out.gpkg") == [18, 2] and summary("check", "out.gpkg")["faults"] == []
    assert "make-valid" in refusal("dissolve", path, "united.gpkg")


@pytest.mark.parametrize("options", [[], ["--grid", 0.5]])
def test_dropped_ring_is_told_with_its_area(here, options):
    warnings = summary("make-valid", csv(here / "in.csv", RING_OUTSIDE), "out.gpkg", *options)["warnings"]
    assert areas("out.gpkg") == [25]
    assert any("area of 3," in warning and "--method" in warning for warning in warnings)


@pytest.mark.parametrize("method", ["structure", "linework"])
def test_methods_keep_a_ring_outside_its_shell(here, method):
    path = csv(here / "in.csv", RING_OUTSIDE, OPEN_RING)
    warnings = summary("make-valid", path, "out.gpkg", "--method", method)["warnings"]
    assert areas("out.gpkg") == [28, 18] and not any("dropped" in warning for warning in warnings)
    options = [f"INPUT={path}", f"METHOD={method}"]
    assert areas(gdal.OpenEx("VESICA:make-valid", gdal.OF_VECTOR, open_options=options)) == [28, 18]
    assert vesica.area(vesica.make_valid(RING_OUTSIDE, method=method)) == 28


def scribble(generator, on_lattice=False, most_points=8):
    def ring():
        x, y = generator.randrange(8), generator.randrange(8)
        draw = generator.randint if on_lattice else generator.uniform
        points = [f"{x + draw(0, 6)} {y + draw(0, 6)}" for _ in range(generator.randint(3, most_points))]
        return "(" + ",".join(points + points[:1]) + ")"

    def polygon():
        return "(" + ",".join(ring() for _ in range(generator.randint(1, 3))) + ")"
    return "MULTIPOLYGON(" + ",".join(polygon() for _ in range(generator.randint(1, 2))) + ")"


@pytest.mark.parametrize("method", ["linework", "structure"])
def test_methods_mean_what_they_mean_in_gdal(method):
    generator = random.Random(5)
    for _ in range(200):
        wkt = scribble(generator)
        theirs = ogr.CreateGeometryFromWkt(wkt).MakeValid([f"METHOD={method.upper()}"])
        ours = vesica.make_valid(wkt, method=method)
        assert vesica.is_valid(ours)
        assert vesica.area(vesica.sym_difference(ours, theirs)) < 1e-9, wkt


def test_python_checks_and_repairs_a_broken_layer():
    layer = vesica.Layer([OPEN_RING, RING_OUTSIDE])
    assert [fault.reason for fault in layer.check()] == ["ring is not closed", "hole lies outside shell"]
    with pytest.warns(vesica.ResultWarning, match="area of 3,"):
        assert [vesica.area(piece.geometry) for piece in layer.make_valid()] == [18, 25]
    for refuse in (layer.dissolve, layer.polygonize, lambda: vesica.overlay("clip", [BOW_TIE], layer)):
        with pytest.raises(vesica.BadInput, match="index 0: a ring is open.*make-valid"):
            refuse()


def test_sql_lists_and_repairs():
    broken, outside = (f"Vesica_FromText('{wkt}')" for wkt in (OPEN_RING, RING_OUTSIDE))
    query = (f"SELECT Vesica_InvalidReason({broken}), Vesica_InvalidReason(Vesica_MakeValid({broken})), "
             f"Vesica_Area(Vesica_MakeValid({outside}, 'structure')), "
             f"Vesica_Area(Vesica_MakeValid({outside}))")
    done = subprocess.run(["sqlite3", "-cmd", f".load '{BUILD / 'mod_vesica'}'", "-cmd", ".log stderr",
                           ":memory:", query], capture_output=True, text=True, timeout=60)
    assert done.stdout == "ring is not closed||28.0|25.0\n" and "area of 3," in done.stderr


def test_clip_keeps_vertical_steps(here):
    pipes = ["(2 2 7, 2 2 3, 5 2 2.5)", "(1 6 4, 3 6 4, 3 6 0, 8 6 0)"]
    summary("clip", csv(here / "in.csv", *(f"LINESTRING Z {pipe}" for pipe in pipes)),
            csv(here / "sheet.csv", box(0, 0, 9, 9)), "out.gpkg")
    assert Table("out.gpkg").wkts() == [f"MULTILINESTRING Z ({pipe})" for pipe in pipes]


def test_gap_beside_a_stack_closes(here):
    path = csv(here / "in.csv", *[box(0, 0, 8, 8)] * 40, box(8.004, 0, 16, 8))
    assert summary("make-valid", path, "out.gpkg", "--tolerance", 0.01)["warnings"] == []
    assert areas("out.gpkg") == [64] * 41


def test_heavy_overlap_is_told(here):
    generator = random.Random(1)
    path = csv(here / "in.csv", *(disk(generator.random(), generator.random(), 2) for _ in range(60)))
    (warning,) = summary("make-valid", path, "out.gpkg", "--tolerance", 0.001)["warnings"]
    assert "60 features" in warning and "need not share nodes" in warning
