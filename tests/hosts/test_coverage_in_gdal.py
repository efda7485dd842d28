"""The coverage tools give in the driver and in `gdal vesica` what they give in the command."""
import json
import subprocess

import pytest
from coverages import BAND, HALF_DISK
from osgeo import gdal
from runs import Table, disk, run, write

CASES = pytest.mark.parametrize("tool, options", [
    ("clean", {"priority-field": "n", "maximum-gap-width": 1, "minimum-area": 0.5, "area-field": "area"}),
    ("clean-coverage", {"snapping-distance": 0.01, "merge-strategy": "min-area"}),
    ("fit-arcs", {"max-offset": 0.002, "min-vertices": 5, "max-step": 10}),
    ("simplify", {"max-error": 0.5}),
    ("simplify-coverage", {"max-error": 0.5, "no-arcs": True, "preserve-boundary": True}),
    ("make-valid", {"overlap-tolerance": 0.05}),
    ("dissolve", {"sum": "n", "mean": "n", "min": "n", "max": "n", "first": "n", "count": True}),
    ("split", {"method": "zone.gpkg"}),
    ("join", {"method": "zone.gpkg", "predicate": "overlaps", "left": True}),
    ("apportion", {"method": "zone.gpkg", "sum": "people", "mean": "people"}),
], ids=lambda value: value if isinstance(value, str) else "")
needs_subcommands = pytest.mark.skipif(int(gdal.VersionInfo()) < 3120000, reason="subcommands need GDAL 3.12")


@pytest.fixture
def layers(here):
    write("in.gpkg", [(HALF_DISK, {"n": 1}), (BAND, {"n": 2}), (disk(2600030, 1200010, 6), {"n": 3})])
    write("zone.gpkg", [(disk(2599980, 1200010, 8), {"people": 40})])


def flags(options):
    return [f"--{name}" if value is True else f"--{name}={value}" for name, value in options.items()]


def assert_is_the_commands(table, tool, options):
    run(tool, "--input", "in.gpkg", "--output", "command.gpkg", *flags(options))
    ours = Table("command.gpkg")
    assert ours.wkbs and (table.kind, table.types, table.rows()) == (ours.kind, ours.types, ours.rows())


@CASES
def test_a_data_source_gives_what_the_command_gives(layers, tool, options):
    pairs = [f"{name.upper().replace('-', '_')}={value}" for name, value in options.items()]
    source = gdal.OpenEx(f"VESICA:{tool}", gdal.OF_VECTOR, open_options=["INPUT=in.gpkg", *pairs])
    assert_is_the_commands(Table(source), tool, options)


def test_a_data_source_names_a_missing_option_in_capitals(layers):
    with pytest.raises(RuntimeError, match="simplify needs MAX_ERROR"):
        gdal.OpenEx("VESICA:simplify", gdal.OF_VECTOR, open_options=["INPUT=in.gpkg"])


@needs_subcommands
@CASES
def test_a_subcommand_gives_what_the_command_gives(layers, tool, options):
    subprocess.run(["gdal", "vesica", tool, "--input", "in.gpkg", "--output", "gdal.gpkg", *flags(options)],
                   check=True)
    assert_is_the_commands(Table("gdal.gpkg"), tool, options)


@needs_subcommands
def test_run_tells_what_clean_changed(layers):
    done = gdal.Run("vesica", "clean", input="in.gpkg", output_format="MEM", priority_field="n")
    assert [change["id"] for change in json.loads(done["summary"])["changes"] if change["lost"] > 1] == [2]
