"""The wheel as its users get it, and the examples of the docs. `make test-python` has installed it."""
import doctest
import importlib.metadata
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from frames import ROOT

import vesica

MAIN_JOB = """
import csv, importlib.util, sys, vesica
assert not any(map(importlib.util.find_spec, ["numpy", "shapely", "geopandas", "osgeo"]))
parcels, zones = ([row["WKT"] for row in csv.DictReader(open(name))] for name in ("parcels.csv", "zones.csv"))
pieces = vesica.overlay("identity", parcels, zones)
assert len(pieces) > len(parcels) and all(map(vesica.is_valid, pieces.geometry))
assert vesica.Layer(pieces).count_arcs() and "<path" in pieces._repr_svg_()
assert abs(sum(map(vesica.area, pieces.geometry)) - sum(map(vesica.area, parcels))) < 1e-6
print(*{line.split()[-1] for line in open("/proc/self/maps") if ".so" in line}, sep="\\n")
"""


def run(*command, check=True, **options):
    done = subprocess.run(command, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, **options)
    assert not (check and done.returncode), done.stdout
    return done.stdout


def pip(*arguments, **options):
    return run(sys.executable, "-m", "pip", *arguments, "--no-index", "--no-build-isolation", **options)


@pytest.fixture(scope="module")
def bare(tmp_path_factory):
    """An empty environment, into which pip built a repository that is now gone, with GMP alone."""
    folder = tmp_path_factory.mktemp("wheel")
    repository = folder / "repository"
    names = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT).split("\0")
    for name in (name for name in names if (ROOT / name).is_file()):
        (repository / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, repository / name)
    run("sh", "-c", "git init && git add . && git -c user.name=test -c user.email=test commit -m test",
        cwd=repository)
    run(sys.executable, "-m", "venv", "--without-pip", folder / "env")
    # The build type None does not optimize, which is quicker to compile.
    log = pip("install", "-v", "--prefix", folder / "env", "--ignore-installed", f"git+file://{repository}",
              "-Ccmake.build-type=None", "-Ccmake.define.FLINT_LIBRARY=OFF",
              "-Ccmake.define.CMAKE_DISABLE_FIND_PACKAGE_EXPAT=ON")
    shutil.rmtree(repository)
    for name in ("parcels.csv", "zones.csv"):
        shutil.copy(ROOT / "samples" / name, folder)

    def python(script, **options):
        return run(folder / "env/bin/python", "-I", "-c", script, cwd=folder, env={}, **options)
    return python, log, folder


def test_a_clean_environment_runs_the_main_job_on_the_wheels_own_library(bare):
    python, _, folder = bare
    libraries = python(MAIN_JOB).splitlines()
    (ours,) = (Path(name) for name in libraries if "libvesica" in name)
    assert folder / "env" in ours.parents
    assert not [name for name in libraries if re.search("gdal|geos|flint", os.path.basename(name))]


def test_what_is_missing_is_named(bare):
    python, log, _ = bare
    assert "FLINT with Arb was not found" in log and "expat 2.4 was not found" in log
    assert "FLINT" in python("import vesica; vesica.arrange('y = x^3', box=(0, 0, 1, 1))", check=False)
    assert "needs GeoPandas" in python("import vesica.geopandas", check=False)
    assert "GMP was not found" in pip("wheel", ROOT, "-Ccmake.define.GMP_LIBRARY=OFF", check=False)


def test_the_wheel_has_the_package_and_one_library():
    wheel = importlib.metadata.distribution("vesica")
    assert wheel.version == vesica.library_version() and "Tag: py3-none-" in wheel.read_text("WHEEL")
    files = {str(file) for file in wheel.files if not re.search(r"\.pyc?$|dist-info/", str(file))}
    assert files == {"vesica/libvesica.so.0", "vesica/py.typed"}


@pytest.mark.parametrize("page", ["README.md", "docs/geopandas.md"])
def test_examples_give_what_is_shown(page):
    sessions = re.findall(r"^```pycon\n(.*?)^```$", (ROOT / page).read_text(), re.M | re.S)
    examples = doctest.DocTestParser().get_doctest("\n".join(sessions), {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed
