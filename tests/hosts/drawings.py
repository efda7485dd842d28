"""What the tests of drawings and buffers share. It measures arcs without the product."""
import math

import ezdxf
from osgeo import ogr


def features(path, layer=0):
    """Each feature's fields, with its geometry under "geometry"."""
    source = ogr.Open(str(path))
    return [{**feature.items(), "geometry": feature.GetGeometryRef() and feature.GetGeometryRef().Clone()}
            for feature in source.GetLayer(layer)]


def audited(path):
    """The drawing as ezdxf reads it, after an audit that found nothing."""
    document = ezdxf.readfile(path)
    auditor = document.audit()
    assert [finding.message for finding in auditor.errors + auditor.fixes] == []
    return document


def spans(geometry):
    """Each segment as two complex points, and each arc as three."""
    if geometry.GetGeometryCount():
        return [span for member in geometry for span in spans(member)]
    points = [complex(*point[:2]) for point in geometry.GetPoints() or []]
    step = 2 if geometry.GetGeometryName() == "CIRCULARSTRING" else 1
    return [points[i:i + step + 1] for i in range(0, len(points) - 1, step)]


def arc_count(geometry):
    return sum(len(span) == 3 for span in spans(geometry))


def lens(start, through, end):
    """The signed area between an arc and its chord."""
    if start == end:
        return math.pi * abs(through - start) ** 2 / 4
    turn = (end - through) / (through - start)
    angle = 2 * math.atan2(turn.imag, turn.real)
    excess = angle - math.sin(angle) if abs(angle) > 1e-2 else angle ** 3 / 6 * (1 - angle ** 2 / 20)
    return excess * abs(end - start) ** 2 / (8 * math.sin(angle / 2) ** 2) if angle else 0


def ring_area(ring):
    parts = spans(ring)
    origin = parts[0][0]
    return abs(math.fsum(((span[0] - origin).conjugate() * (span[-1] - origin)).imag / 2
                         + (lens(*span) if len(span) == 3 else 0) for span in parts))


def area(geometry):
    if geometry.GetGeometryName() in ("POLYGON", "CURVEPOLYGON"):
        return sum(ring_area(ring) * (-1 if i else 1) for i, ring in enumerate(geometry))
    return sum(area(member) for member in geometry) if geometry.GetDimension() == 2 else 0


def areas(path):
    return [area(feature["geometry"]) for feature in features(path)]
