"""The tools as subcommands of `gdal`, and as steps of its pipelines."""
import json
import math
import re
import subprocess
from pathlib import Path

import pytest
from osgeo import gdal, ogr
from pages import examples
from runs import BOW_TIE, ROOT, SWISS, Table, box, disk, needs_shared, run, snapshot, write

pytestmark = pytest.mark.skipif(int(gdal.VersionInfo()) < 3120000, reason="subcommands need GDAL 3.12")

PARCELS, ZONES = ROOT / "samples" / "parcels.csv", ROOT / "samples" / "zones.csv"


def gdal_cli(*words, status=0):
    done = subprocess.run(["gdal", *map(str, words)], capture_output=True, text=True, timeout=60)
    assert done.returncode == status, done.stderr
    return done


@pytest.fixture
def shapes(here):
    write("disk.gpkg", [(disk(0, 0, 2), {"id": 1})])
    write("right.gpkg", [(box(0, -5, 5, 5), {"id": 2})])


def test_every_tool_is_a_subcommand_with_every_flag():
    overview = run("--help").stdout
    tools = [line.split()[0] for line in overview.split("Tools:\n")[1].split("\n\n")[0].splitlines()
             if line[2] != " "]
    assert sorted(gdal.Algorithm("vesica").GetSubAlgorithmNames()) == sorted(tools)
    assert "vesica:" in gdal_cli("--help").stdout
    for tool in tools:
        options = run(tool, "--help").stdout.split("Options:")[1].split("Examples:")[0]
        flags = set(re.findall(r"^  (?:-\w, )?(--[a-z-]+)", options, re.M)) - {"--progress"}
        shown = gdal_cli("vesica", tool, "--help")
        assert flags <= set(shown.stdout.replace(",", " ").split()) and not shown.stderr
        assert json.loads(gdal_cli("vesica", tool, "--json-usage").stdout)["name"] == tool


@pytest.mark.parametrize("words", [
    ["union", PARCELS, ZONES, "OUT", "--input-field", "use,id", "--grid", 0.001],
    ["clip", PARCELS, "OUT", "--bbox", "2600010,1200010,2600070,1200050"],
    ["buffer", ZONES, "OUT", "--distance", -1.5, "--join-style", "mitre", "--threads", 1],
    ["dissolve", PARCELS, "OUT", "--by", "use", "--memory", "4M", "--lco", "FID=key"],
    ["region", "x^2 + 2*y^2 < 1", "OUT", "--box", "-2,-2,2,2"],
], ids=lambda words: words[0])
def test_a_subcommand_writes_what_the_command_writes(here, words):
    told = gdal_cli("vesica", *[word if word != "OUT" else "theirs.gpkg" for word in words]).stdout
    run(*[word if word != "OUT" else "ours.gpkg" for word in words])
    ours, theirs = Table("ours.gpkg"), Table("theirs.gpkg")
    assert ours.wkbs and (ours.kind, ours.types, ours.rows()) == (theirs.kind, theirs.types, theirs.rows())
    assert "100 - done" in told and "error bound" in told


def test_run_gives_the_output_the_summary_and_progress(shapes):
    heard = []
    algorithm = gdal.Run("vesica", "clip", input="disk.gpkg", method="right.gpkg", output="out.gpkg",
                         progress=lambda done, *_: heard.append(done) or True)
    assert Table(algorithm.Output()).measured() == pytest.approx({(1,): 2 * math.pi})
    assert json.loads(algorithm["summary"])["features"] == 1
    assert heard == sorted(heard) and (heard[0], heard[-1]) == (0, 1)


@pytest.mark.parametrize("form", ["MEM", "stream"])
def test_open_data_sets_go_in_and_come_out(shapes, form):
    half = gdal.Run("vesica", "clip", input=gdal.OpenEx("disk.gpkg"), method="right.gpkg", output_format=form)
    quarter = gdal.Run("vesica", "clip", input=half.Output(), bbox=[-5, 0, 5, 5], output_format=form)
    assert Table(quarter.Output()).measured() == pytest.approx({(1,): math.pi})


def test_a_failed_or_cancelled_run_keeps_the_file_that_it_was_to_replace(shapes, here):
    before = snapshot(here)
    with pytest.raises(RuntimeError, match="cancelled"):
        gdal.Run("vesica", "dissolve", input="disk.gpkg", output="right.gpkg", overwrite=True,
                 progress=lambda done, *_: done < 0.5)
    assert "cannot read missing.gpkg" in gdal_cli("vesica", "dissolve", "missing.gpkg", "right.gpkg",
                                                  "--overwrite", status=1).stderr
    assert "--overwrite" in gdal_cli("vesica", "dissolve", "disk.gpkg", "right.gpkg", status=1).stderr
    assert snapshot(here) == before


@pytest.mark.parametrize("share", [0.01, 0.5, 0.9])
@pytest.mark.parametrize("output", [{"output": "new.gpkg"}, {"output": "a.gpkg", "update": True}])
def test_an_overlay_that_is_cancelled_as_it_reads_or_writes_leaves_nothing(here, share, output):
    for name, shift in ("a.gpkg", 0), ("b.gpkg", 0.5):
        write(name, [(box(i + shift, 0, i + shift + 1, 1), {"id": i}) for i in range(2000)])
    before = snapshot(here)
    with pytest.raises(RuntimeError, match="cancelled"):
        gdal.Run("vesica", "union", input="a.gpkg", method="b.gpkg", output_layer="both", **output,
                 progress=lambda done, *_: done < share)
    assert snapshot(here) == before


def test_a_layer_is_added_to_an_input(shapes):
    gdal_cli("vesica", "clip", "disk.gpkg", "right.gpkg", "disk.gpkg", "--update", "--output-layer", "half")
    assert Table("disk.gpkg").layers == ["disk", "half"]


def test_check_lists_faults_and_fails(here):
    write("in.gpkg", [(BOW_TIE, {})])
    assert "feature 1: " in gdal_cli("vesica", "check", "in.gpkg", status=1).stdout


def test_geom_answers():
    assert gdal_cli("vesica", "geom", "area", box(0, 0, 2, 3)).stdout == "6\n"
    operands = [disk(0, 0, 1), "POINT(1 0)"]
    assert gdal.Run("vesica", "geom", operation="intersects", operands=operands).Output() == "true\n"


def test_a_recipe_runs_when_it_is_opened_from_any_folder(shapes, here, monkeypatch):
    gdal_cli("vesica", "clip", "disk.gpkg", "right.gpkg", "half.gdalg.json")
    assert "gdal vesica clip" in Path("half.gdalg.json").read_text()
    monkeypatch.chdir(here.parent)
    assert Table(here / "half.gdalg.json").measured() == pytest.approx({(1,): 2 * math.pi})
    run("clip", here / "half.gdalg.json", here / "quarter.gpkg", "--bbox", -5, 0, 5, 5)
    assert Table(here / "quarter.gpkg").measured() == pytest.approx({(1,): math.pi})


@pytest.mark.parametrize("ending", ["out.gpkg", "out --output-format stream --picture out.svg"])
def test_opening_a_recipe_writes_nothing(shapes, here, ending):
    recipe = {"type": "gdal_streamed_alg", "command_line": f"gdal vesica dissolve disk.gpkg {ending}"}
    Path("bad.gdalg.json").write_text(json.dumps(recipe))
    with pytest.raises(RuntimeError, match="streamed run"):
        gdal.OpenEx("bad.gdalg.json")
    assert not list(here.glob("out.*"))


@pytest.mark.parametrize("script", examples("docs/gdal.md", "bash"), ids=lambda script: script.split()[1])
def test_the_examples_of_the_manual_write_curves(here, script):
    Path("samples").symlink_to(ROOT / "samples")
    subprocess.run(["sh", "-ec", script], check=True, capture_output=True)
    assert any(ogr.CreateGeometryFromWkb(wkb).HasCurveGeometry(True) for wkb in Table("out.gpkg").wkbs)


@needs_shared
def test_the_swiss_intersection_is_the_same_in_each_host(here):
    pyogrio = pytest.importorskip("pyogrio")
    layers = ["--input-layer", "parcels", "--method-layer", "land_cover"]
    options = dict(INPUT=str(SWISS), METHOD=str(SWISS), INPUT_LAYER="parcels", METHOD_LAYER="land_cover")
    run("intersection", SWISS, SWISS, "command.gpkg", *layers)
    gdal_cli("vesica", "intersection", SWISS, SWISS, "subcommand.gpkg", *layers)
    words = [word for key, value in options.items() for word in ("-oo", f"{key}={value}")]
    subprocess.run(["ogr2ogr", "driver.gpkg", "VESICA:intersection", *words], check=True)
    rows = Table("command.gpkg").rows()
    assert len(rows) == 4821 and rows == Table("subcommand.gpkg").rows() == Table("driver.gpkg").rows()
    assert len(pyogrio.read_dataframe("VESICA:intersection", **options)) == 4821
