"""What other programs do to a file is safe from a run."""
import os
import signal
import sqlite3
import subprocess
import time
from contextlib import closing
from pathlib import Path

import pytest

from runs import COMMAND, Table, box, refusal, run, write


@pytest.fixture
def project(here):
    write("in.gpkg", [(box(i, 0, i + 1, 1), {"id": i}) for i in range(20)])
    write("project.gpkg", [(box(0, 0, 1, 1), {"id": 1})], layer="old")
    with closing(sqlite3.connect("project.gpkg", isolation_level=None)) as other:
        other.execute("CREATE TABLE notes (text)")
        yield other


def start_update():
    words = ["buffer", "in.gpkg", "project.gpkg", "--distance", "1", "--update", "--output-layer", "new"]
    return subprocess.Popen([COMMAND, *words], stdout=subprocess.DEVNULL)


def wait_until_it_writes(process):
    """It then has the file open for writing, which Linux shows in the mode of the descriptor's link."""
    def writes(link):
        try:
            return os.readlink(link).endswith("project.gpkg") and link.lstat().st_mode & 0o200
        except FileNotFoundError:
            return False
    while not any(map(writes, Path(f"/proc/{process.pid}/fd").iterdir())):
        assert process.poll() is None
        time.sleep(0.01)


@pytest.mark.parametrize("journal", ["DELETE", "WAL"])
def test_a_commit_during_a_run_is_kept(project, journal):
    project.execute(f"PRAGMA journal_mode = {journal}")
    project.execute("BEGIN IMMEDIATE")
    project.execute("INSERT INTO notes VALUES ('during')")
    process = start_update()
    wait_until_it_writes(process)
    time.sleep(0.3)
    project.execute("COMMIT")
    assert process.wait() == 0
    project.execute("INSERT INTO notes VALUES ('after')")
    with closing(sqlite3.connect("project.gpkg")) as fresh:
        assert fresh.execute("SELECT * FROM notes").fetchall() == [("during",), ("after",)]
    assert len(Table("project.gpkg", "new").ids) == 20


def test_a_kill_within_the_transaction_harms_nothing(project):
    before = Path("project.gpkg").read_bytes()
    project.execute("BEGIN")
    project.execute("SELECT * FROM notes").fetchall()  # A reader keeps the commit waiting.
    process = start_update()
    while not Path("project.gpkg-journal").exists():
        assert process.poll() is None
        time.sleep(0.01)
    process.send_signal(signal.SIGKILL)
    process.wait()
    project.execute("COMMIT")
    assert project.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    assert Path("project.gpkg").read_bytes() == before and "new" not in Table("project.gpkg").layers


def test_a_file_that_is_open_for_writing_is_not_replaced(project):
    assert "another program has project.gpkg open" in refusal("convert", "in.gpkg", "project.gpkg",
                                                              "--overwrite")
    project.close()
    with open("project.gpkg", "rb"):
        run("convert", "in.gpkg", "project.gpkg", "--overwrite")
    assert Table("project.gpkg").layers == ["project"]


def test_a_shapefile_that_is_being_edited_is_not_appended_to(project):
    run("convert", "in.gpkg", "out.shp")
    with open("out.dbf", "r+b"):
        assert "out.dbf open for writing" in refusal("convert", "in.gpkg", "out.shp", "--append")
    assert len(Table("out.shp").ids) == 20
