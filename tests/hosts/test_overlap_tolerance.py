"""The repair of a real survey by the rule of INTERLIS, read back from its file."""
from osgeo import ogr

from runs import SWISS, needs_shared, summary


def shapes(path, layer):
    source = ogr.Open(str(path))
    return [feature.GetGeometryRef().Clone() for feature in source.GetLayerByName(layer)]


@needs_shared
def test_the_swiss_land_cover_keeps_its_parts_and_holes(tmp_path):
    repaired = tmp_path / "repaired.gpkg"
    told = summary("make-valid", SWISS, repaired, "-l", "land_cover", "--output-layer", "land_cover",
                   "--overlap-tolerance", 0.05)
    assert 0 < told["error_bound"] < 1e-4
    assert summary("check", repaired)["faults"] == []
    before, after = shapes(SWISS, "land_cover"), shapes(repaired, "land_cover")
    assert [(shape.GetGeometryName(), shape.GetGeometryCount()) for shape in after] == \
           [(shape.GetGeometryName(), shape.GetGeometryCount()) for shape in before]
    changed = [i + 1 for i, shape in enumerate(after) if shape.ExportToIsoWkb() != before[i].ExportToIsoWkb()]
    assert changed == [545, 568]  # The feature with the overlap, and its neighbour along that edge.
