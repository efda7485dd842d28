"""The command line, its help, and `vesica geom`."""
import math
import os
import pty
import re
import subprocess

import pytest

import vesica
from runs import BOW_TIE, BUILD, COMMAND, ROOT, Table, box, disk, refusal, run

PARCELS, ZONES = ROOT / "samples" / "parcels.csv", ROOT / "samples" / "zones.csv"


@pytest.mark.parametrize("words, cause", [
    ("difference a b c", "it is called erase"),
    ("clip a b", "clip needs OUTPUT"),
    ("clip a b c.gpkg d", "'d' is one operand too many"),
    ("clip a b c.gpkg --by kind", "clip does not take --by"),
    ("clip a b c.gpkg --grid 0,001", "--grid must be 0 or more"),
    ("clip a b c.gpkg --part 3/2", "--part must be K/N"),
    ("clip a b c.gpkg --memory lots", "--memory must be a size"),
    ("clip a b c.gpkg --overwrite --append", "exclude each other"),
    ("clip a b c.unknown", "name the format with -f"),
    ("geom intersection POINT(0", "takes A B"),
])
def test_wrong_usage_exits_with_2_and_names_the_cause(here, words, cause):
    assert cause in refusal(*words.split(), status=2)
    assert not os.listdir()


def test_every_option_is_in_the_man_page_the_completion_and_the_docs():
    page = (BUILD / "share" / "vesica.1").read_text().replace("\\-", "-")
    options = set(re.findall(r"\\&(?:-\w, )?(--[a-z-]+)", page)) - {"--config"}
    assert set(re.findall(r"--[a-z-]+", run("union", "--help").stdout)) <= options
    completion = (BUILD / "share" / "vesica.bash").read_text()
    docs = "".join(path.read_text() for path in (ROOT / "docs").glob("*.md"))
    assert [option for option in options if option not in completion or option not in docs] == []


def test_bash_completes_tools_and_options():
    script = ('. "$0"; ask() { COMP_WORDS=(vesica "$@"); COMP_CWORD=$#; _vesica; echo "${COMPREPLY[@]}"; };'
              "ask diss; ask dissolve --b; ask geom is-")
    offers = subprocess.check_output(["bash", "-c", script, BUILD / "share" / "vesica.bash"], text=True)
    assert offers.splitlines() == ["dissolve", "--by --bbox", "is-valid"]


def test_progress_shows_on_a_terminal_only(here):
    ours, theirs = pty.openpty()
    subprocess.run([COMMAND, "clip", PARCELS, ZONES, "a.gpkg"], stdout=subprocess.DEVNULL, stderr=theirs)
    assert b"100%" in os.read(ours, 1 << 16)
    quiet = run("clip", PARCELS, ZONES, "b.gpkg", "--quiet")
    assert quiet.stdout + quiet.stderr == ""


def test_the_demo_overlays_the_sample(here):
    (here / "vesica").symlink_to(COMMAND)
    assert "arcs" in subprocess.check_output([ROOT / "samples" / "demo", here], text=True)
    overlay = Table("demo/overlay.gpkg")
    in_parcels = [area for values, area in overlay.measured().items() if values[0]]
    assert sum(in_parcels) == pytest.approx(60 * 80 + math.pi * 40 ** 2 / 2, rel=1e-9)


@pytest.mark.parametrize("words, answer", [
    (["area", box(0, 0, 2, 3)], "6"),
    (["length", "LINESTRING(0 0,3 4)"], "5"),
    (["is-valid", BOW_TIE], "false"),
    (["is-valid", "LINEARRING(0 0,1 1,1 0,0 1,0 0)"], "false"),
    (["is-valid", "POINT(NaN 1)"], "false"),
    (["relate", box(0, 0, 1, 1), box(1, 0, 2, 1)], "FF2F11212"),
    (["relate", box(0, 0, 1, 1), box(1, 0, 2, 1), "F***T****"], "true"),
    (["touches", disk(0, 0, 1), disk(2, 0, 1)], "true"),
    (["locate", f"GEOMETRYCOLLECTION({box(0, 0, 1, 1)},{box(1, 0, 2, 1)})", "POINT(1 0.5)"], "edge 1 2"),
    (["intersection", "POINT(1 2)", "POINT(1 2)", "--hex"], "0101000000000000000000F03F0000000000000040"),
])
def test_geom_answers(words, answer):
    assert run("geom", *words).stdout == answer + "\n"


def test_geom_gives_the_faces_that_lines_enclose():
    lines = "MULTILINESTRING((0 0,2 0,2 1,0 1,0 0),(1 -1,1 2))"
    faces = run("geom", "polygonize", lines).stdout
    assert faces.count("POLYGON") == 2 and vesica.area(faces) == 2


def test_geom_answers_each_line_and_goes_on_after_a_bad_one():
    big_endian_with_srid = "0020000001000008083FF00000000000004000000000000000"
    lines = ["\ufeffsrid=2056;point(1 2)\tPOINT(1 2)", "", "POINT(1\tPOINT(1 2)", big_endian_with_srid]
    answers = run("geom", "union", input="\r\n".join(lines), status=1).stdout.splitlines()
    assert answers[1].startswith("ERROR: operand A")
    assert answers[::2] == [vesica.to_wkt("POINT(1 2)")] * 2
