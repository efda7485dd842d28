"""Pictures are well-formed SVG, with true arcs in page coordinates."""
import math
import re
from xml.etree import ElementTree

import pytest
from pytest import approx
from runs import BOW_TIE, box, disk, run, write

SQUARE = box(0, 0, 4, 4)


def group(picture, name):
    return ElementTree.parse(picture).find(f".//*[@class='{name}']")


def texts(picture, name):
    return [text.text for text in group(picture, name).iterfind("{*}text")]


def arcs_of(path):
    """The start, the radius, whether it turns clockwise on the page, and the end of each arc."""
    commands = re.findall(r"([MLAQ])([^MLAQZ]*)", path.get("d"))
    steps = [(letter, [float(word) for word in words.split()]) for letter, words in commands]
    return [(complex(*before[-2:]), step[0], step[4], complex(*step[-2:]))
            for (_, before), (letter, step) in zip(steps, steps[1:]) if letter == "A"]


def centre_of(start, radius, clockwise, end):
    half = (end - start) / 2
    return start + half + (1j if clockwise else -1j) * half * math.sqrt((radius / abs(half)) ** 2 - 1)


def test_an_overlay_is_coloured_by_parent(tmp_path):
    square = write(tmp_path / "square.gpkg", [(SQUARE, {})])
    disks = write(tmp_path / "disks.gpkg", [(disk(4, 4, 1), {})])
    picture = tmp_path / "union.svg"
    run("union", square, disks, tmp_path / "out.gpkg", "--picture", picture)
    assert len({path.get("fill") for path in group(picture, "result")}) == 3
    assert texts(picture, "legend") == ["input: square (1)", "method: disks (1)", "input only (1)",
                                        "method only (1)", "both (1)"]


def test_a_centimetre_stays_round_at_national_grid_coordinates(tmp_path):
    layer = write(tmp_path / "pin.gpkg", [(disk(2600000.125, 1200000.5, 0.01), {})], epsg=2056)
    run("draw", layer, tmp_path / "pin.svg")
    arcs = arcs_of(group(tmp_path / "pin.svg", "inputs")[0])
    assert [centre_of(*arc) for arc in arcs] == [approx(424 + 424j, abs=1e-3)] * 4
    assert texts(tmp_path / "pin.svg", "scale") == ["0.002 m"]
    bar = float(re.search(r"h([\d.]+)", group(tmp_path / "pin.svg", "scale")[0].get("d"))[1])
    assert arcs[0][1] == approx(5 * bar, abs=0.05)


def test_faults_are_marked_and_names_stay_text(tmp_path):
    layer = write(tmp_path / "a<b>&'c.gpkg", [(BOW_TIE, {})])
    run("draw", layer, tmp_path / "draw.svg")
    run("check", layer, "--picture", tmp_path / "check.svg", status=1)
    for picture in (tmp_path / "draw.svg", tmp_path / "check.svg"):
        assert texts(picture, "legend") == ["a<b>&'c (1)", "faults (1)"]
        assert group(picture, "fault")[0].text.endswith(" at 1 1")


@pytest.mark.parametrize("wkt, paths",
                         [("POINT(1e15 3)", 1), ("LINESTRING(0 0,0 5)", 1), ("POLYGON EMPTY", 0)])
def test_a_layer_without_width_has_a_picture(tmp_path, wkt, paths):
    run("draw", write(tmp_path / "thin.gpkg", [(wkt, {})]), tmp_path / "thin.svg")
    assert len(group(tmp_path / "thin.svg", "inputs")) == paths
    assert not re.search(r"nan|inf", (tmp_path / "thin.svg").read_text())


def test_a_box_picks_a_detail(tmp_path):
    layer = write(tmp_path / "disks.gpkg", [(disk(0, 0, 1), {}), (disk(100, 0, 1), {})])
    run("draw", layer, tmp_path / "detail.svg", "--picture-box", -2, -2, 2, 2)
    [path] = group(tmp_path / "detail.svg", "inputs")
    assert arcs_of(path)[0][1] == 206


def test_a_picture_and_its_output_appear_together_or_not_at_all(tmp_path):
    layer = write(tmp_path / "in.gpkg", [(SQUARE, {})])
    (tmp_path / "old.svg").write_text("mine")
    assert "--overwrite" in run("dissolve", layer, tmp_path / "out.gpkg", "--picture", tmp_path / "old.svg",
                                status=1).stderr
    error = run("dissolve", layer, layer, "--update", "--picture", tmp_path / "old.svg", status=1).stderr
    assert "remove it" in error
    assert "must end in .svg" in run("draw", layer, tmp_path / "out.png", status=2).stderr
    run("dissolve", tmp_path / "missing.gpkg", tmp_path / "out.gpkg", "--picture", tmp_path / "new.svg",
        status=1)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in.gpkg", "old.svg"]
    run("draw", layer, tmp_path / "old.svg", "--overwrite")
    assert len(group(tmp_path / "old.svg", "inputs")) == 1
