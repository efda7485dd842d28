"""Times intersections from GeoPackage to GeoPackage on two threads, beside their peers.

`fields` is two gapless layers of 100,000 polygons, `large` is ten times that under --memory 1G, and `swiss`
is the parcels and the land cover of a survey. The sides of a table take turns, so that a change in the
machine's pace reaches all of them, and each is quoted at its best.
"""
import argparse
import ctypes
import os
import resource
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

from osgeo import gdal, ogr, osr

import workloads
from engine_inputs import ROOT, Layer
from peers import IN_CONDA, conda_prefix

BUILD = ROOT / os.environ.get("VESICA_BUILD", os.environ.get("BUILD", "build"))
COMMAND = BUILD / "vesica"
IN_CURRENT_GDAL = [str(ROOT / "cmake" / "in-conda"), "gdal"]
SWISS = Path(os.environ.get("VESICA_SHARED", ROOT.parent / "shared")) / "data" / "swiss_cadastre.gpkg"
SWISS_LAYERS = ("parcels", "land_cover")
THREADS = 2
LARGE_SCALE = 10

# Each takes the input, the method and the output. Only geofileops can use a second core.
GEOFILEOPS = f"""import sys, geofileops
geofileops.intersection(*sys.argv[1:], nb_parallel={THREADS})"""
GEOPANDAS = """import sys, geopandas
layers = [geopandas.read_file(path) for path in sys.argv[1:3]]
geopandas.overlay(*layers, keep_geom_type=True, make_valid=False).to_file(sys.argv[3])"""

Words = list[object]


class Side(NamedTuple):
    name: str
    words: Words
    launcher: list[str] = []  # It enters an environment, and is not timed.


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float  # Of the largest process.


def cpu_seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def adopt_orphans() -> None:
    """The workers of geofileops belong to a server that outlives it, and count only if we wait for that."""
    set_child_subreaper = 36
    ctypes.CDLL(None).prctl(set_child_subreaper, 1, 0, 0, 0)


def wait_for_orphans() -> list[float]:
    """The peak memory of each, in kilobytes."""
    peaks: list[float] = []
    with suppress(ChildProcessError):
        while True:
            peaks.append(os.wait3(0)[2].ru_maxrss)
    return peaks


def environment_of(side: Side) -> dict[str, str]:
    listing = subprocess.check_output([*side.launcher, "env", "-0"], text=True)
    return dict(entry.split("=", 1) for entry in listing.split("\0") if entry)


def cost_of(words: Words, environment: dict[str, str]) -> Cost:
    with tempfile.TemporaryFile() as log, tempfile.NamedTemporaryFile("r") as usage:
        start, cpu_start = time.perf_counter(), cpu_seconds_of_children()
        # A child's peak memory starts at its parent's, so the parent must be small.
        timed = ["/usr/bin/time", "-o", usage.name, "-f", "%M", *map(str, words)]
        done = subprocess.run(timed, stdout=log, stderr=log, env=environment)
        seconds = time.perf_counter() - start
        if done.returncode != 0:
            log.seek(0)
            sys.exit(f"{words[0]} failed:\n{log.read().decode()[-2000:]}")
        kilobytes = max([float(usage.read()), *wait_for_orphans()])
    return Cost(seconds, cpu_seconds_of_children() - cpu_start, kilobytes / 1024)


def count_features(path: Path) -> str:
    if not path.exists():
        return "-"
    with closing(sqlite3.connect(path)) as database:
        (table,), = database.execute("SELECT table_name FROM gpkg_geometry_columns")
        return str(database.execute(f'SELECT count(*) FROM "{table}"').fetchone()[0])


def compare(title: str, sides: list[Side], output: Path, runs: int) -> None:
    """Prints the least times and the greatest memory of each side, and its times as ratios to the first's."""
    environments = [environment_of(side) for side in sides]
    costs: list[list[Cost]] = [[] for _ in sides]
    features = {}
    for _ in range(runs):
        for side, environment, own in zip(sides, environments, costs):
            own.append(cost_of(side.words, environment))
            features[side.name] = count_features(output)
            output.unlink(missing_ok=True)
    best = [Cost(min(seconds), min(cpu), max(megabytes))
            for seconds, cpu, megabytes in (zip(*own) for own in costs)]
    print(f"\n{f'{title}, best of {runs}':36}{'s':>8}{'CPU s':>8}{'MB':>7}{'s / first':>11}"
          f"{'CPU / first':>13}{'features':>10}")
    for side, cost in zip(sides, best):
        print(f"{side.name:36}{cost.seconds:8.2f}{cost.cpu_seconds:8.2f}{cost.megabytes:7.0f}"
              f"{cost.seconds / best[0].seconds:11.2f}{cost.cpu_seconds / best[0].cpu_seconds:13.2f}"
              f"{features[side.name]:>10}", flush=True)


def build_on_current_gdal() -> Path:
    """Builds the command where `make test-current` does."""
    folder = BUILD / "current"
    for words in (["-S", str(ROOT), "-B", str(folder), "-G", "Ninja"],
                  ["--build", str(folder), "--target", "vesica_command"]):
        subprocess.run([*IN_CURRENT_GDAL, "cmake", *words], check=True, stdout=subprocess.DEVNULL)
    return folder / "vesica"


def our_side(command: Path, arguments: Words, launcher: list[str]) -> Side:
    version = subprocess.check_output([*launcher, str(command), "--version"], text=True)
    name = f"vesica on {version[version.rindex('(') + 1:version.rindex(')')]}"
    return Side(name, [command, "intersection", *arguments, "--threads", THREADS], launcher)


def our_sides(arguments: Words) -> list[Side]:
    """The intersection on Debian's GDAL, and on conda-forge's if that can be had."""
    current = [our_side(build_on_current_gdal(), arguments, IN_CURRENT_GDAL)] if conda_prefix() else []
    return [our_side(COMMAND, arguments, []), *current]


def write_layer(path: Path, layer: Layer, is_indexed: bool) -> None:
    srs = osr.SpatialReference()
    srs.ImportFromEPSG(2056)
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    dataset.StartTransaction()
    table = dataset.CreateLayer("fields", srs, ogr.wkbPolygon, [] if is_indexed else ["SPATIAL_INDEX=NO"])
    table.CreateFields([ogr.FieldDefn("id", ogr.OFTInteger), ogr.FieldDefn("kind", ogr.OFTInteger),
                        ogr.FieldDefn("name", ogr.OFTString)])
    for number, wkb in enumerate(layer):
        feature = ogr.Feature(table.GetLayerDefn())
        feature["id"], feature["kind"], feature["name"] = number, number % 7, f"field {number}"
        feature.SetGeometryDirectly(ogr.CreateGeometryFromWkb(wkb))
        table.CreateFeature(feature)
    dataset.CommitTransaction()


def fields_files(folder: Path, seed: int, scale: int) -> list[Path]:
    """GDAL writes them, unless an earlier run has. Only peers need an index."""
    paths = [folder / f"fields_{seed}_{scale}_{side}.gpkg" for side in "ab"]
    if not all(path.exists() for path in paths):
        for path, layer in zip(paths, workloads.generate("fields", seed, scale)):
            unfinished = path.with_stem("unfinished")
            unfinished.unlink(missing_ok=True)
            write_layer(unfinished, layer, is_indexed=scale == 1)
            unfinished.rename(path)
    return paths


def time_fields(folder: Path, seed: int, runs: int) -> None:
    output = folder / "out.gpkg"
    files: Words = [*fields_files(folder, seed, 1), output]
    peers = [Side("geofileops", ["python", "-c", GEOFILEOPS, *files], IN_CONDA),
             Side("GeoPandas", ["python", "-c", GEOPANDAS, *files], IN_CONDA),
             Side("gdal vector layer-algebra", ["gdal", "vector", "layer-algebra", "intersection", *files,
                                                "--geometry-type", "MULTIPOLYGON", "--quiet"], IN_CONDA)]
    compare("fields", our_sides(files) + (peers if conda_prefix() else []), output, runs)


def time_large(folder: Path, seed: int, runs: int) -> None:
    output = folder / "out.gpkg"
    small = our_side(COMMAND, [*fields_files(folder, seed, 1), output], [])
    large = our_side(COMMAND, [*fields_files(folder, seed, LARGE_SCALE), output, "--memory", "1G"], [])
    sides = [small._replace(name="fields"), large._replace(name=f"fields at scale {LARGE_SCALE}")]
    compare("large", sides, output, runs)


def swiss_peers(folder: Path, output: Path) -> list[Side]:
    # GDAL is at its best: it skips what it fails on, and writes to memory.
    algebra = shutil.which("ogr_layer_algebra.py") or "ogr_layer_algebra"
    peers = [Side(f"layer algebra of GDAL {gdal.__version__}", [
        algebra, "Intersection", "-input_ds", SWISS, "-input_lyr", SWISS_LAYERS[0], "-method_ds", SWISS,
        "-method_lyr", SWISS_LAYERS[1], "-f", "Memory", "-output_ds", "out", "-output_lyr", "out",
        "-opt", "SKIP_FAILURES=YES", "-q"])]
    # The others stop at an invalid feature, so they get the repaired layer for free.
    repaired = folder / "repaired.gpkg"
    subprocess.run([COMMAND, "make-valid", SWISS, repaired, "--input-layer", SWISS_LAYERS[1], "--overwrite",
                    "--quiet"], check=True, stderr=subprocess.DEVNULL)
    if conda_prefix():
        peers.append(Side("gdal vector layer-algebra", [
            "gdal", "vector", "layer-algebra", "intersection", SWISS, repaired, output, "--input-layer",
            SWISS_LAYERS[0], "--quiet"], IN_CONDA))
    if qgis := shutil.which("qgis_process.bin") or shutil.which("qgis_process"):
        peers.append(Side("qgis_process", [
            qgis, "run", "native:intersection", "--", f"INPUT={SWISS}|layername={SWISS_LAYERS[0]}",
            f"OVERLAY={repaired}", f"OUTPUT={output}"]))
    return peers


def time_swiss(folder: Path, _seed: int, runs: int) -> None:
    if not SWISS.exists():
        print(f"skipped: {SWISS} is absent")
        return
    output, result = folder / "out.gpkg", folder / "result.gpkg"
    ours = our_sides([SWISS, SWISS, output, "--input-layer", SWISS_LAYERS[0],
                      "--method-layer", SWISS_LAYERS[1]])
    cost_of(ours[0].words, dict(os.environ))
    output.rename(result)
    copy = Side("ogr2ogr copying the output", ["ogr2ogr", output, result])
    compare("Swiss intersection", [*ours, copy, *swiss_peers(folder, output)], output, runs)


TABLES = {"fields": time_fields, "large": time_large, "swiss": time_swiss}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", help=f"the tables: {', '.join(TABLES)}; or else all but large")
    parser.add_argument("--runs", type=int, default=3, help="of each side")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="a folder in which the inputs stay")
    arguments = parser.parse_args()
    if unknown := set(arguments.tables) - set(TABLES):
        parser.error(f"there is no table {', '.join(unknown)}")
    ogr.UseExceptions()
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    adopt_orphans()
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:THREADS])
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        (folder / "out.gpkg").unlink(missing_ok=True)
        for name in arguments.tables or ("fields", "swiss"):
            TABLES[name](folder, arguments.seed, arguments.runs)


if __name__ == "__main__":
    main()
