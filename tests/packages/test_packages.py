"""Uses an installation, the .deb and the QGIS zips as their users would. `make test-packages` builds them."""
import os
import re
import shutil
import subprocess
import zipfile

import pytest
from osgeo import ogr
from pages import examples
from runs import BUILD, ROOT, Table, write
from shapes import LEFT, LENS, RIGHT, close

QGIS_PROCESS = shutil.which("qgis_process.bin") or "qgis_process"


def one(folder, pattern):
    (path,) = folder.glob(pattern)
    return path


def run(*command, **variables):
    """Runs a command in the current folder, with only the variables given."""
    environment = {"HOME": os.getcwd(), "PATH": "/usr/bin:/bin", "QT_QPA_PLATFORM": "offscreen", **variables}
    return subprocess.run(command, env=environment, check=True, text=True, stdout=subprocess.PIPE).stdout


@pytest.fixture(autouse=True)
def disks(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, wkt in (("left.gpkg", LEFT), ("right.gpkg", RIGHT)):
        write(name, [(wkt, {"id": 1})], kind=ogr.wkbCurvePolygon, epsg=2056)


def assert_lens_was_written():
    assert list(Table("out.gpkg").measured().values()) == [close(LENS)]


def intersect_in_qgis(plugins):
    run(QGIS_PROCESS, "plugins", "enable", "vesica_qgis", QGIS_PLUGINPATH=plugins)
    run(QGIS_PROCESS, "run", "vesica:intersection", "--", "INPUT=left.gpkg", "OVERLAY=right.gpkg",
        "OUTPUT=out.gpkg", QGIS_PLUGINPATH=plugins)
    assert_lens_was_written()


@pytest.fixture(scope="module", params=["moved installation", "deb"])
def prefix(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    if request.param == "deb":
        run("dpkg-deb", "--extract", one(BUILD, "vesica_*.deb"), folder)
        return folder / "usr"
    run(shutil.which("cmake"), "--install", BUILD / "package", "--prefix", folder / "first place")
    return (folder / "first place").rename(folder / "second")


def test_no_file_leads_back_to_the_checkout(prefix):
    for path in prefix.rglob("*"):
        assert path.exists() and prefix in path.resolve().parents
        if path.is_file():
            assert re.search(re.escape(bytes(BUILD)) + rb"\b", path.read_bytes()) is None, path


def test_command_has_its_manual(prefix):
    run(prefix / "bin/vesica", "intersection", "left.gpkg", "right.gpkg", "out.gpkg")
    assert_lens_was_written()
    for pattern in ("man/man1/vesica.1*", "bash-completion/completions/vesica", "zsh/*/_vesica"):
        assert one(prefix / "share", pattern).stat().st_size > 0


def test_driver(prefix):
    run("ogr2ogr", "out.gpkg", "VESICA:intersection", "-oo", "INPUT=left.gpkg", "-oo", "METHOD=right.gpkg",
        GDAL_DRIVER_PATH=one(prefix, "lib/**/gdalplugins"))
    assert_lens_was_written()


def test_extension(prefix):
    assert run("sqlite3", "-cmd", f".load {one(prefix, 'lib/**/mod_vesica.so')}", "left.gpkg",
               'SELECT round(Vesica_Area(geom), 5) FROM "left"') == "3.14159\n"


def test_python_package(prefix):
    script = f"import vesica; print(vesica.area(vesica.intersection('{LEFT}', '{RIGHT}')))"
    area = run("python3", "-B", "-c", script, PYTHONPATH=prefix / "lib/python3/dist-packages")
    assert float(area) == close(LENS)


def test_qgis_plugin(prefix):
    intersect_in_qgis(prefix / "share/qgis/python/plugins")


def test_c_program_of_the_docs_builds_both_ways(prefix, tmp_path):
    for name, language in (("lens.c", "c"), ("CMakeLists.txt", "cmake")):
        (tmp_path / name).write_text(examples("docs/install.md", language)[0])
    folder = one(prefix, "lib/**/pkgconfig")
    run("sh", "-c", examples("docs/install.md", "sh")[0], PKG_CONFIG_PATH=folder)
    assert run("./lens", LD_LIBRARY_PATH=folder.parent) == f"{LENS:.12f}\n"
    run(shutil.which("cmake"), "-S.", "-Bbuild", f"-DCMAKE_PREFIX_PATH={prefix}")
    run(shutil.which("cmake"), "--build", "build")
    assert run("build/lens") == f"{LENS:.12f}\n"


def test_deb_depends_on_its_libraries_and_not_on_peers():
    depends = run("dpkg-deb", "--field", one(BUILD, "vesica_*.deb"), "Depends")
    assert all(name in depends for name in ("libgdal", "libgmp", "libflint", "libexpat"))
    assert "geos" not in depends


@pytest.mark.parametrize("first_library_loads", [True, False])
def test_linux_zip_works_alone(tmp_path, first_library_loads):
    zipfile.ZipFile(one(BUILD, "vesica_qgis-*-linux-*.zip")).extractall("plugins")
    library = tmp_path / "plugins/vesica_qgis/lib/vesica/libvesica.so.0"
    if not first_library_loads:
        library.write_bytes(library.read_bytes().replace(b"libflint", b"libother"))
    intersect_in_qgis(tmp_path / "plugins")


def test_zip_has_the_version_of_the_library():
    path = one(BUILD, "vesica_qgis-*-linux-*.zip")
    metadata = zipfile.ZipFile(path).read("vesica_qgis/metadata.txt").decode()
    assert f"version={path.name.split('-')[1]}\n" in metadata


def test_windows_zip_exports_the_abi_and_needs_only_the_system():
    archive = zipfile.ZipFile(one(BUILD, "vesica_qgis-*-windows-*.zip"))
    tables = run("x86_64-w64-mingw32-objdump", "-p", archive.extract("vesica_qgis/lib/vesica/libvesica.dll"))
    headers = "".join(path.read_text() for path in (ROOT / "plugin/include").glob("*.h"))
    assert set(re.findall(r"\t\[ *\d+\] (\w+)\n", tables)) == set(
        re.findall(r"^VESICA_API[^;(]*\b(vesica_\w+)\(", headers, re.M))
    assert set(re.findall(r"DLL Name: (\S+)", tables)) <= {"KERNEL32.dll", "msvcrt.dll"}
