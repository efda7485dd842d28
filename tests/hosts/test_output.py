"""An output appears whole or not at all, and existing files come to no harm."""
import os
import resource
import signal
import sqlite3
import subprocess
import time
from pathlib import Path

import pytest
from osgeo import ogr

import vesica
from runs import COMMAND, Table, box, disk, refusal, run, snapshot, write


@pytest.fixture
def squares(here):
    Path("in.csv").write_text("id,WKT\n" + "".join(f'{i},"{box(i, 0, i + 1, 1)}"\n' for i in range(3000)))
    Path("one.csv").write_text(f'id,WKT\n1,"{box(0, 0, 1, 1)}"\n')
    return here


def test_an_existing_output_is_kept_unless_it_is_to_be_replaced(squares):
    write("out.gpkg", [(box(0, 0, 5, 5), {})], layer="old")
    before = snapshot(squares)
    assert "already exists: replace it with --overwrite" in refusal("convert", "one.csv", "out.gpkg")
    assert "is also an input" in refusal("convert", "out.gpkg", "out.gpkg", "--overwrite")
    assert "No such file" in refusal("convert", "missing.csv", "out.gpkg", "--overwrite")
    assert snapshot(squares) == before
    os.chmod("out.gpkg", 0o640)
    run("convert", "one.csv", "out.gpkg", "--overwrite")
    assert Table("out.gpkg").layers == ["out"] and os.stat("out.gpkg").st_mode & 0o777 == 0o640


def test_a_layer_is_added_replaced_and_extended_in_the_inputs_own_file(here):
    write("in.gpkg", [(box(0, 0, 2, 2), {"id": 1})], layer="a")
    job = ["convert", "in.gpkg", "in.gpkg", "--input-layer", "a", "--output-layer", "b"]
    run(*job, "--update")
    assert "already has a layer b" in refusal(*job, "--update")
    run(*job, "--append")
    assert Table("in.gpkg", "b").values == [(1,), (1,)]
    run(*job, "--overwrite-layer")
    assert Table("in.gpkg", "b").rows() == Table("in.gpkg", "a").rows() and os.listdir() == ["in.gpkg"]


def test_a_geopackage_that_is_open_elsewhere_stays_the_same_file(squares):
    write("out.gpkg", [(box(0, 0, 5, 5), {})], layer="old")
    other = sqlite3.connect("out.gpkg")
    other.execute("pragma journal_mode = wal")
    other.execute("select * from old").fetchall()
    run("convert", "one.csv", "out.gpkg", "--update", "--output-layer", "new")
    assert other.execute("select id from new").fetchall() == [("1",)]


@pytest.mark.parametrize("name, driver", [("out.gpkg", "GPKG"), ("out.shp", "ESRI Shapefile")])
def test_appended_features_take_the_layers_type(here, name, driver):
    write(name, [(box(5, 5, 6, 6), {"id": 1})], kind=ogr.wkbMultiPolygon, driver=driver)
    write("in.gpkg", [(disk(0, 0, 1), {"id": 2})])
    assert "flattening" in run("convert", "in.gpkg", name, "--append").stderr
    out = Table(name)
    assert out.measured() == pytest.approx({(1,): 1, (2,): 3.1416}, abs=1e-3)
    assert vesica.count_arcs(out.wkbs[1]) == 0


def test_runs_that_append_at_once_lose_nothing(squares):
    runs = [subprocess.Popen([COMMAND, "convert", "one.csv", "out.gpkg", "--append", "-q"]) for _ in range(3)]
    assert [each.wait() for each in runs] == [0] * 3
    assert len(Table("out.gpkg").ids) == 3


def test_replacing_a_shapefile_removes_its_old_side_files(squares):
    write("out.shp", [(box(0, 0, 5, 5), {"id": 1})], driver="ESRI Shapefile", epsg=2056)
    run("convert", "one.csv", "out.shp", "--overwrite")
    assert not Path("out.prj").exists()


def test_a_csv_beside_a_shapefile_leaves_their_prj_as_it_is(here):
    write("a.shp", [(box(0, 0, 5, 5), {"id": 1})], driver="ESRI Shapefile", epsg=2056)
    before = snapshot(here)
    run("convert", "a.shp", "a.csv")
    assert before.items() < snapshot(here).items()


def test_a_shapefile_with_endings_in_capitals_is_appended_to(squares):
    write("out.shp", [(box(0, 0, 5, 5), {"id": 7})], driver="ESRI Shapefile")
    for ending in "shp", "shx", "dbf":
        os.rename(f"out.{ending}", f"out.{ending.upper()}")
    run("convert", "one.csv", "out.SHP", "--append")
    assert Table("out.SHP").measured() == {(7,): 25, (1,): 1}


def test_a_side_file_of_another_data_set_is_not_overwritten(squares):
    Path("out.dbf").write_text("someone's table")
    before = snapshot(squares)
    assert "out.dbf already exists" in refusal("convert", "one.csv", "out.shp")
    assert snapshot(squares) == before


@pytest.mark.parametrize("ending", ["gpkg", "geojson", "gml", "csv", "shp", "fgb"])
def test_a_full_disk_is_an_error_that_leaves_nothing(squares, ending):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    before = snapshot(squares)
    assert "free some space" in refusal("convert", "in.csv", f"out.{ending}", preexec_fn=limit)
    assert snapshot(squares) == before


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_a_killed_run_harms_nothing(squares, number):
    write("out.gpkg", [(box(0, 0, 5, 5), {})], layer="old")
    # The run lists its dangles as it writes, so a pipe that nobody reads stops it midway.
    Path("lines.wkt").write_text("".join(f"LINESTRING({i} 0,{i} 1)\n" for i in range(5000)))
    before = snapshot(squares)
    words = [COMMAND, "polygonize", "lines.wkt", "out.gpkg", "--update"]
    with subprocess.Popen(words, stdout=subprocess.PIPE) as job:
        assert job.stdout.readline()
        for _ in range(500):
            if any(squares.glob(".*/out.gpkg")):
                break
            time.sleep(0.01)
        job.send_signal(number)
        assert job.wait(timeout=20) == -number
    if number == signal.SIGKILL:  # The next run clears away the hidden folder.
        refusal("convert", "missing.csv", "other.gpkg")
    assert snapshot(squares) == before


def test_features_can_go_to_standard_output(squares):
    done = run("convert", "one.csv", "/vsistdout/", "-f", "CSV")
    assert done.stdout.splitlines()[0] == "WKT,id" and "features" in done.stderr
