"""Brings geometry into another coordinate system, with edges that follow their true images.

Most goes there straight. What has no image that way, or a torn one, goes by way of longitude and latitude: it
is cut at the far meridian of the new system, and if need be to where that is usable.
"""
from __future__ import annotations

import itertools
import math
from typing import Any, NamedTuple

import vesica
from osgeo import osr
from qgis.core import (QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsCsException, QgsFeature,
                       QgsGeometry, QgsProcessingException)

from .geometry_types import parse
from .table import wkb_of

Box = tuple[float, float, float, float]
Point = tuple[float, float]

WGS_84 = "EPSG:4326"
#: The default errors of an image.
ERROR_IN_DEGREES, _ERROR_IN_METRES = 1e-8, 1e-3
#: In metres. Two datum shifts between the same systems differ by less.
_ROUND_TRIP_SLACK = 500
_EARTH_RADIUS = 6378137
#: In degrees: how far a projection is trusted beyond its area of use, or without one beyond its middle, and
#: how near to a pole.
_BEYOND_AREA_OF_USE, _USUAL_REACH, _HIGHEST_LATITUDE = 10, 50, 89
#: A projection may stretch lengths manifold, and so the error of a hop before it.
_MOST_STRETCH = 16
#: In degrees: a cut stays this far from the far meridian, which has two images.
_CLEAR_OF_THE_TEAR = 1e-11
#: The least room around the other layer, in metres, and the samples along each side of its box.
_LEAST_ROOM, _SAMPLES = 1000, 21


class _System(NamedTuple):
    #: The length of its unit, in metres.
    unit: float
    #: In that unit, if it is an angle, and otherwise 0.
    half_turn: float
    #: In degrees.
    central_meridian: float
    central_latitude: float

    @staticmethod
    def of(crs: QgsCoordinateReferenceSystem) -> _System:
        """This comes from GDAL, since QGIS knows only some units."""
        system = osr.SpatialReference()
        system.ImportFromWkt(crs.toWkt())
        if crs.isGeographic():
            radians = system.GetAngularUnits()
            return _System(_EARTH_RADIUS * radians, round(math.pi / radians, 6), 0, 0)
        parameter = system.GetNormProjParm
        return _System(system.GetLinearUnits(), 0,
                       parameter("central_meridian", parameter("longitude_of_center", 0)),
                       parameter("latitude_of_origin", parameter("latitude_of_center", 0)))


def _transformed(transform: QgsCoordinateTransform, x: float, y: float) -> Point | None:
    try:
        point = transform.transform(x, y)
    except QgsCsException:
        return None
    x, y = point.x(), point.y()
    return (x, y) if math.isfinite(x + y) else None


class Hop:
    """One of QGIS's transformations. An image in longitude and latitude is cut half a turn from `middle`."""

    def __init__(self, source: QgsCoordinateReferenceSystem, target: QgsCoordinateReferenceSystem,
                 transforms: Any, max_error: float, middle: float = 0, margin: float = 0) -> None:
        self.forward = QgsCoordinateTransform(source, target, transforms)
        self.back = QgsCoordinateTransform(target, source, transforms)
        if not self.forward.isValid():
            raise QgsProcessingException(f"QGIS knows no way from {source.userFriendlyIdentifier()} to "
                                         f"{target.userFriendlyIdentifier()}.")
        self._source, half = _System.of(source), _System.of(target).half_turn
        self._globe = (middle - half + margin, -half / 2, middle + half - margin, half / 2) if half else None
        self.max_error = max_error
        #: How far any image so far lies from the true one.
        self.error = 0.0

    def _image(self, x: float, y: float, _z: float) -> Point | None:
        return _transformed(self.forward, x, y)

    def _image_that_leads_back(self, x: float, y: float, _z: float) -> Point | None:
        image = _transformed(self.forward, x, y)
        again = image and _transformed(self.back, *image)
        if not again:
            return None
        east, half = again[0] - x, self._source.half_turn
        if half:
            east = math.remainder(east, 2 * half) * math.cos(y / half * math.pi)
        return image if math.hypot(east, again[1] - y) * self._source.unit <= _ROUND_TRIP_SLACK else None

    def take(self, wkb: bytes, checks: bool = False) -> bytes:
        """The image of a geometry. A hop to a projection that `checks` takes only images that lead back."""
        context = vesica.Context()
        image = self._image_that_leads_back if checks and not self._globe else self._image
        result = vesica.reproject(wkb, image, self.max_error, globe=self._globe, context=context)
        self.error = max(self.error, context.error_bound)
        return result

    def greatest_unit(self, box: Box) -> float:
        """How long a unit of the image is in the source: the inverse derivative's norm at the corners."""
        unit, step = 0.0, 1 / self._source.unit
        for x, y in itertools.product(box[::2], box[1::2]):
            at, east, north = self._image(x, y, 0), self._image(x + step, y, 0), self._image(x, y + step, 0)
            if at and east and north:
                a, b, c, d = east[0] - at[0], north[0] - at[0], east[1] - at[1], north[1] - at[1]
                largest = (math.hypot(a + d, b - c) + math.hypot(a - d, b + c)) / 2
                unit = max(unit, step * largest / abs(a * d - b * c) if a * d != b * c else 0)
        return unit or 1


class _Window(NamedTuple):
    """A range of longitude and latitude. It may reach past the side of the globe."""

    west: float
    south: float
    east: float
    north: float
    turn: float

    def holds(self, box: Box) -> bool:
        """Whether it holds the box, if that is shifted by some whole turns."""
        shift = self.turn * math.ceil((self.west - box[0]) / self.turn)
        return (self.south <= box[1] and box[3] <= self.north
                and (self.east - self.west >= self.turn or box[2] + shift <= self.east))

    def has_antipode_in(self, box: Box) -> bool:
        """Many projections turn an area around the point opposite their middle inside out."""
        x, y = (self.west + self.east + self.turn) / 2, -(self.south + self.north) / 2
        return self.east - self.west < self.turn / 2 and _Window(*box, self.turn).holds((x, y, x, y))

    def around(self, other: _Window) -> _Window:
        shift = self.turn * round((self.west + self.east - other.west - other.east) / (2 * self.turn))
        return _Window(min(self.west, other.west + shift), min(self.south, other.south),
                       max(self.east, other.east + shift), max(self.north, other.north), self.turn)

    def cut(self, wkb: bytes) -> bytes:
        """What lies in it, on whichever turn of the globe."""
        sides = [(self.west + shift, self.east + shift) for shift in (-self.turn, 0, self.turn)]
        if self.east - self.west >= self.turn:
            sides = [(self.west - 2 * self.turn, self.east + 2 * self.turn)]
        s, n = self.south, self.north
        rings = ",".join(f"(({w} {s},{e} {s},{e} {n},{w} {n},{w} {s}))" for w, e in sides)
        return vesica.intersection(wkb, f"MULTIPOLYGON({rings})")


def _window_around(box: Box, unit: float, back: QgsCoordinateTransform, turn: float) -> _Window | None:
    """A window with room around a box of the new system, unless that nears a pole or leaves the earth."""
    room = max(max(box[2] - box[0], box[3] - box[1]) / 4, _LEAST_ROOM / unit)
    xs, ys = ([low - room + (high - low + 2 * room) * index / (_SAMPLES - 1) for index in range(_SAMPLES)]
              for low, high in (box[::2], box[1::2]))
    points = [point for x in xs for y in ys if (point := _transformed(back, x, y))]
    if len(points) < _SAMPLES ** 2:
        return None
    middle = points[len(points) // 2][0]
    longitudes = [middle + math.remainder(x - middle, turn) for x, _ in points]
    latitudes = [y for _, y in points]
    window = _Window(min(longitudes), min(latitudes), max(longitudes), max(latitudes), turn)
    return window if window.east - window.west < turn / 2 else None


def _usable_window(crs: QgsCoordinateReferenceSystem, turn: float) -> _Window:
    area, system = crs.bounds(), _System.of(crs)
    west, south, east, north = area.xMinimum(), area.yMinimum(), area.xMaximum(), area.yMaximum()
    if not south < north:
        west, east = system.central_meridian - _USUAL_REACH, system.central_meridian + _USUAL_REACH
        reach = _USUAL_REACH if system.central_latitude else 90
        south, north = system.central_latitude - reach, system.central_latitude + reach
    east += 360 if east < west else 0
    south = south if south == -90 else max(south - _BEYOND_AREA_OF_USE, -_HIGHEST_LATITUDE)
    north = north if north == 90 else min(north + _BEYOND_AREA_OF_USE, _HIGHEST_LATITUDE)
    scale = turn / 360
    return _Window((west - _BEYOND_AREA_OF_USE) * scale, south * scale, (east + _BEYOND_AREA_OF_USE) * scale,
                   north * scale, turn)


class _Detour:
    """The way to a projection by longitude and latitude."""

    def __init__(self, source: QgsCoordinateReferenceSystem, target: QgsCoordinateReferenceSystem,
                 transforms: Any, max_error: float, box: Box | None) -> None:
        self.starts_on_globe = bool(source.isGeographic())
        globe = source if self.starts_on_globe else QgsCoordinateReferenceSystem(WGS_84)
        angles, plane = _System.of(globe), _System.of(target)
        turn, error_in_angles = 2 * angles.half_turn, max_error / 2 * plane.unit / angles.unit / _MOST_STRETCH
        self.to_globe = Hop(source, globe, transforms, error_in_angles, plane.central_meridian * turn / 360,
                            _CLEAR_OF_THE_TEAR)
        self.from_globe = Hop(globe, target, transforms, max_error / 2)
        self.near = box and _window_around(box, plane.unit, self.from_globe.back, turn)
        self.usable = _usable_window(target, turn)
        if self.near:
            self.usable = self.usable.around(self.near)

    def take(self, wkb: bytes, is_all_used: bool) -> tuple[bytes, bool]:
        """The image, and whether it has all that is used."""
        wkb = self.to_globe.take(wkb)
        if self.near and not is_all_used:
            wkb = self.near.cut(wkb)
        box = vesica.extent(wkb)
        try:
            if not (box and self.usable.has_antipode_in(box)):
                return self.from_globe.take(wkb, checks=True), True
        except vesica.NoImage:
            pass
        return self.from_globe.take(self.usable.cut(wkb), checks=True), False


class Reprojection:
    """Brings features to a layer that lies in `box`. Unless all is used, only what lies near that is kept."""

    def __init__(self, source: QgsCoordinateReferenceSystem, target: QgsCoordinateReferenceSystem,
                 transforms: Any, max_error: float, box: Box | None, is_all_used: bool) -> None:
        system = _System.of(target)
        half = system.half_turn
        max_error = max_error or (ERROR_IN_DEGREES * half / 180 if half else _ERROR_IN_METRES / system.unit)
        # A layer with longitudes from 0 to 360, or from 178 to 182, needs the other's there too.
        middle = round((box[0] + box[2]) / 2) if box and (box[0] < -half or box[2] > half) else 0
        self._direct = Hop(source, target, transforms, max_error, middle)
        self._detour = None if half else _Detour(source, target, transforms, max_error, box)
        self._is_all_used = is_all_used

    @property
    def error(self) -> float:
        """How far any image so far lies from the true one."""
        last = self._detour and self._detour.from_globe
        return max(self._direct.error, last.error + last.max_error if last and last.error else 0)

    def _image(self, wkb: bytes, box: Box) -> tuple[bytes, bool]:
        detour, is_near = self._detour, False
        if detour and detour.starts_on_globe:
            is_near = bool(detour.near and detour.near.holds(box))
            keeps_only_near = detour.near and not self._is_all_used
            if not is_near and (keeps_only_near or detour.usable.has_antipode_in(box)):
                return detour.take(wkb, self._is_all_used)
        try:
            return self._direct.take(wkb, checks=not is_near), True
        except vesica.NoImage:
            if not detour:
                raise
            return detour.take(wkb, self._is_all_used)

    def move(self, feature: QgsFeature, label: str) -> bool:
        """Gives a feature its image as geometry, or none. Tells whether the image has all that is used."""
        try:
            wkb = wkb_of(feature)
            box = vesica.extent(wkb) if wkb else None
            if not wkb or not box:
                return True
            image, is_whole = self._image(wkb, box)
        except vesica.NoImage:
            feature.clearGeometry()
            return False
        except vesica.BadInput as error:
            raise QgsProcessingException(f"Feature {feature.id()} of {label}: {error}") from error
        feature.setGeometry(parse(image) if vesica.extent(image) else QgsGeometry())
        return is_whole
