"""Runs the examples of the README and of the hosts' pages, as they are written."""
import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from osgeo import ogr
from pages import examples
from runs import BUILD, ROOT

PAGES = ("README.md", "docs/qgis.md", "docs/sqlite.md")
SCRIPTS = [script for page in PAGES for script in examples(page, "sh") if not script.startswith("make")]
SESSIONS = [session for page in PAGES for session in examples(page, "console")]


@pytest.fixture
def checkout(tmp_path):
    """A folder like a checkout after `make demo`, and a shell there that knows nothing of Vesica."""
    (tmp_path / "build").mkdir()
    for name in ("vesica", "ogr_VESICA.so", "mod_vesica.so", "python", "qgis"):
        (tmp_path / "build" / name).symlink_to(BUILD / name)
    (tmp_path / "samples").symlink_to(ROOT / "samples")
    environment = {"HOME": str(tmp_path), "PATH": f"{Path(sys.executable).parent}:/usr/bin:/bin",
                   "LANG": "C.UTF-8",
                   **{name: value for name, value in os.environ.items() if name.startswith("PROJ_")}}

    def shell(script):
        return subprocess.run(["sh", "-ec", script], cwd=tmp_path, env=environment, check=True, text=True,
                              stdout=subprocess.PIPE).stdout
    shell("samples/demo")
    return shell


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: script.split()[1])
def test_script_writes_curves(checkout, tmp_path, script):
    checkout(script)
    outputs = [ogr.Open(str(path)) for path in tmp_path.glob("*.gpkg")]
    assert outputs
    for output in outputs:
        assert any(feature.GetGeometryRef().HasCurveGeometry(True) for feature in output.GetLayer())


@pytest.mark.parametrize("session", SESSIONS, ids=lambda session: session.split()[1])
def test_session_prints_what_is_shown(checkout, session):
    command, shown = re.fullmatch(r"\$ ((?:.*\n)(?: .*\n)*)((?s:.*))", session).groups()
    assert checkout(command) == shown


def test_python_page_gives_what_is_shown():
    failed, attempted = doctest.testfile(str(ROOT / "docs/python.md"), module_relative=False)
    assert attempted and not failed


def test_cluster_example_prints_pieces(checkout, tmp_path):
    (tmp_path / "example.py").write_text(examples("docs/python.md", "python")[-1])
    assert len(checkout("PYTHONPATH=build/python python3 -B example.py").splitlines()) > 1


@pytest.mark.parametrize("page", [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")], ids=lambda page: page.name)
def test_links_lead_to_files(page):
    text = re.sub(r"```.*?```|`.*?`", "", page.read_text(), flags=re.S)
    links = re.findall(r"\]\(([^)#:]+)[)#]", text)
    assert [link for link in links if not (page.parent / link).exists()] == []
