"""Makes drawings with ezdxf, and checks those that the tools write with two other readers."""
import ezdxf
from drawings import audited
from osgeo import gdal
from runs import run


def new(version="R2010", **options):
    return ezdxf.new(version, units=0 if version == "R12" else ezdxf.units.MM, **options)


def save(document, path):
    document.saveas(path)
    return path


def add_box(space, left, bottom, right, top, **attributes):
    corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
    return space.add_lwpolyline(corners, close=True, dxfattribs=attributes)


def checked(path):
    """The drawing as ezdxf reads it, once its audit and GDAL's reader have found nothing wrong."""
    complaints = []
    gdal.PushErrorHandler(lambda level, _, text: level > gdal.CE_Debug and complaints.append(text))
    try:
        source = gdal.OpenEx(str(path), gdal.OF_VECTOR, allowed_drivers=["DXF"])
        assert len(list(source.GetLayer(0))) > 0
    finally:
        gdal.PopErrorHandler()
    assert complaints == []
    return audited(path)


def converted(source, *options, by_way_of=None):
    """The drawing that `convert` makes of another, perhaps through a file of a GIS format."""
    target = source.with_name("converted.dxf")
    if by_way_of:
        run("convert", source, source.with_suffix(by_way_of), "--overwrite")
        source = source.with_suffix(by_way_of)
    run("convert", source, target, "--overwrite", *options)
    return checked(target)


def tags(path):
    """The group codes and values of a text file."""
    lines = path.read_text(encoding="latin-1").splitlines()
    return list(zip(map(int, lines[::2]), lines[1::2]))
