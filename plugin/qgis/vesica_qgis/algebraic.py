"""The algorithms on algebraic curves."""
from __future__ import annotations

from typing import Any

import vesica
from qgis.core import (QgsProcessingException, QgsProcessingOutputBoolean, QgsProcessingOutputNumber,
                       QgsProcessingParameterCrs, QgsProcessingParameterEnum, QgsProcessingParameterExtent,
                       QgsProcessingParameterNumber, QgsProcessingParameterString)

from .algorithm import Algorithm
from .compat import INTEGER_FIELD, REAL_FIELD, TEXT_FIELD
from .geometry_types import AREAS, LINES, POINTS, point
from .job import Job
from .table import make_fields, wkb_of

_METHODS = ("sweep", "exact", "perturb", "hidden", "auto")
_DOUBTS_SHOWN = 10


class Algebraic(Algorithm):
    section = "Algebraic curves"
    promises = """Lines and circles come out as themselves, and other curves as few arcs. The polygons are
        exactly valid. To keep arcs, write to a GeoPackage, DXF or a temporary layer."""

    def add_box_and_method(self, box_is_optional: bool) -> None:
        self.addParameter(QgsProcessingParameterExtent("EXTENT", "Box", optional=box_is_optional))
        self.addParameter(QgsProcessingParameterCrs("CRS", "Coordinate system of x and y", optional=True))
        self.addParameter(QgsProcessingParameterEnum("METHOD", "Method", _METHODS, defaultValue=_METHODS[0],
                                                     usesStaticStrings=True))
        self.add_small_distance("MAX_ERROR", "Largest error of fitted arcs", "How far the arcs of the output "
                                "may lie from curves that are neither lines nor circles.", parent="CRS")
        self.add_small_distance("RESOLUTION", "Resolution (perturb)", "Moves circles until they and their "
                                "crossings are this far from any degeneracy.", parent="CRS")
        self.add_small_distance("MAX_SHIFT", "Largest shift (perturb)",
                                "Fails rather than move a circle further than this.", parent="CRS")
        self.add_advanced(QgsProcessingParameterNumber("SEED", "Seed (perturb)", defaultValue=0, minValue=0),
                          "Chooses the random moves.")
        self.addOutput(QgsProcessingOutputBoolean("CERTIFIED", "Whether the topology is proved"))

    def report_proof(self, job: Job, result: vesica.Arrangement | vesica.Region) -> dict[str, Any]:
        if doubts := result.doubts():
            places = ", ".join(f"{x:.12g} {y:.12g}" for x, y in doubts[:_DOUBTS_SHOWN])
            job.feedback.pushInfo(f"The topology is not proved at {places}"
                                  f"{' and elsewhere' if len(doubts) > _DOUBTS_SHOWN else ''}. "
                                  "The method auto decides such places.")
        return {"CERTIFIED": result.certified}

    def options(self, job: Job, box: list[float] | None) -> vesica.Context:
        options = job.options(makes_arcs=True, size=box[2] - box[0] if box else 0)
        options.resolution = job.get("Double", "RESOLUTION")
        options.max_shift = job.get("Double", "MAX_SHIFT")
        options.seed = job.get("Int", "SEED")
        return options

    def box(self, job: Job) -> list[float] | None:
        """The box, in the coordinate system of the input layer, or else the chosen one, or else its own."""
        for crs in (job.get("Crs", "CRS"), job.get("ExtentCrs", "EXTENT")):
            job.crs = job.crs if job.crs.isValid() else crs
        if not job.has("EXTENT"):
            return None
        box = job.get("Extent", "EXTENT", job.crs)
        return [box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()]


class Arrange(Algebraic):
    """Cuts a box into the faces, edges and vertices that some curves make.

    Give polynomials in x and y, one on each line, such as x^2/4 + y^2 = 1, or a layer, or both.

    The methods sweep and exact take any curves, and auto is the sweep, and then exact unless that is
    certified. The method perturb takes circles, and hidden takes lines.
    """

    title = "Arrange curves"
    _COUNTS = ("vertices", "edges", "faces", "crossings", "inconsistencies")

    def declare(self) -> None:
        self.addParameter(QgsProcessingParameterString("CURVES", "Polynomials", multiLine=True,
                                                       optional=True))
        self.add_source(label="Layer of lines and arcs", optional=True)
        self.add_box_and_method(box_is_optional=True)
        self.add_advanced(
            QgsProcessingParameterNumber("DIGITS", "Digits (exact)", defaultValue=0, minValue=0),
            "Gives each vertex the fields x and y, as text with this many decimal places.")
        self.add_sink("OUTPUT", "Faces")
        self.add_sink("EDGES", "Edges", optional=True)
        self.add_sink("VERTICES", "Vertices", optional=True)
        self.add_sink("CIRCLES", "Moved circles (perturb)", optional=True)
        for name in self._COUNTS:
            self.addOutput(QgsProcessingOutputNumber(f"NUM_{name.upper()}", f"Number of {name}"))

    def _curves(self, job: Job) -> vesica.Curves:
        curves = vesica.Curves(job.get("String", "CURVES") or "")
        if job.has("INPUT"):
            job.read(visit=lambda feature: curves.add_geometry(wkb_of(feature)))
        elif not len(curves):
            raise QgsProcessingException("There are no curves: give polynomials or a layer.")
        return curves

    def _write_vertices(self, job: Job, map: vesica.Arrangement, with_digits: bool) -> dict[str, Any]:
        texts = [("x", TEXT_FIELD), ("y", TEXT_FIELD)] if with_digits else []

        def digits(vertex: int) -> list[str]:
            return [f"{number:f}" for number in map.vertex_digits(vertex)] if with_digits else []
        rows = [(point(x, y), [degree, *digits(i)]) for i, (x, y, degree) in enumerate(map.vertices())]
        return job.write("VERTICES", make_fields(("degree", INTEGER_FIELD), *texts), rows, POINTS)

    def _write_circles(self, job: Job, map: vesica.Arrangement) -> dict[str, Any]:
        numbers = [(name, REAL_FIELD) for name in ("x", "y", "radius", "shift")]
        rows = [(vesica.to_wkb(f"CIRCULARSTRING ({x - radius} {y}, {x + radius} {y}, {x - radius} {y})"),
                 [curve, x, y, radius, shift]) for curve, x, y, radius, shift in map.circles()]
        return job.write("CIRCLES", make_fields(("curve", INTEGER_FIELD), *numbers), rows, LINES)

    def perform(self, job: Job) -> dict[str, Any]:
        curves, box, max_error = self._curves(job), self.box(job), job.get("Double", "MAX_ERROR")
        options, method = self.options(job, box), job.get("EnumString", "METHOD")
        options.digits = job.get("Int", "DIGITS")
        map = vesica.arrange(curves, box, method=method, context=options)
        job.feedback.pushInfo(f"The map lies within {map.error_bound:.3g} of the curves.")
        if map.shifts.moved:
            job.feedback.pushInfo(f"Circles moved: {map.shifts.moved}, by at most {map.shifts.max:.3g}.")
        faces = [(wkb, [face, map.face_area(face or 0)])
                 for wkb, (face,) in map.faces(max_error, context=options)]
        fields = make_fields(("face", INTEGER_FIELD), ("area", REAL_FIELD))
        outputs = job.write("OUTPUT", fields, faces, AREAS)
        if job.has("EDGES"):
            edges = [(wkb, [",".join(str(curve) for curve in parents)])
                     for wkb, parents in map.edges(max_error, context=options)]
            outputs |= job.write("EDGES", make_fields(("curves", TEXT_FIELD)), edges, LINES)
        if job.has("VERTICES"):
            outputs |= self._write_vertices(job, map, method == "exact" and options.digits > 0)
        if job.has("CIRCLES"):
            outputs |= self._write_circles(job, map)
        outputs |= self.report_proof(job, map)
        return outputs | {f"NUM_{name.upper()}": map.counts[name] for name in self._COUNTS}


class Region(Algebraic):
    """Gives the part of a box where an expression holds, as a polygon that any algorithm can overlay.

    The expression joins inequalities in x and y with and, or, xor and not, as in
    x^2/4 + y^2 &lt; 1 and not y &gt; x^3 - x. The region is turned about the origin, and then moved.
    """

    title = "Algebraic region"

    def declare(self) -> None:
        self.addParameter(QgsProcessingParameterString("EXPRESSION", "Expression"))
        self.add_box_and_method(box_is_optional=False)
        self.add_number("ROTATE", "Rotation (degrees anticlockwise)", 0)
        self.add_number("DELTA_X", "Offset in x", 0)
        self.add_number("DELTA_Y", "Offset in y", 0)
        self.add_sink("OUTPUT", "Region")
        self.addOutput(QgsProcessingOutputNumber("AREA", "Area within the true curves"))
        self.addOutput(QgsProcessingOutputNumber("CELLS", "Number of connected parts"))

    def perform(self, job: Job) -> dict[str, Any]:
        box = self.box(job) or []
        options = self.options(job, box)
        region = vesica.region(job.get("String", "EXPRESSION"), box, method=job.get("EnumString", "METHOD"),
                               context=options)
        motion = [job.get("Double", name) for name in ("ROTATE", "DELTA_X", "DELTA_Y")]
        if any(motion):
            def warn(change: str, x: float, y: float) -> None:
                job.feedback.pushWarning(f"Rounding changed the topology ({change}) at {x} {y}.")
            region = region.transform(*motion, changed=warn, context=options)
        rows = [(region.to_wkb(job.get("Double", "MAX_ERROR"), context=options), [region.area, region.cells])]
        fields = make_fields(("area", REAL_FIELD), ("cells", INTEGER_FIELD))
        return {**job.write("OUTPUT", fields, rows if region.cells else [], AREAS),
                **self.report_proof(job, region), "AREA": region.area, "CELLS": region.cells}
