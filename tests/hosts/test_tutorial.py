"""Follows docs/tutorial.md."""
import subprocess

from osgeo import ogr
from pages import examples
from runs import BUILD, ROOT


def test_each_step_prints_what_is_shown_and_the_delivery_is_in_millimetres(tmp_path):
    (tmp_path / "build").symlink_to(BUILD)
    (tmp_path / "samples").symlink_to(ROOT / "samples")
    statuses = []
    for step in examples("docs/tutorial.md", "console"):
        command, *shown = step.splitlines()
        done = subprocess.run(command.split()[1:], cwd=tmp_path, text=True, stdout=subprocess.PIPE)
        assert [line for line in done.stdout.splitlines() if line in shown] == shown
        statuses.append(done.returncode)
    assert statuses == [1, 0, 0, 0, 0]

    delivery = ogr.Open(str(tmp_path / "delivery.gpkg"))
    for feature in delivery.GetLayer():
        assert feature["area"] > 0
        numbers = feature.GetGeometryRef().ExportToWkt().translate(str.maketrans("(),", "   ")).split()
        assert all(len(number.partition(".")[2]) <= 3 for number in numbers)
