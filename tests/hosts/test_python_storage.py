"""The traits and lattices of formats, and reprojection, from Python."""
import math
import signal

import pytest
from runs import box, disk

import vesica


def test_traits_come_from_the_librarys_table():
    assert vesica.format_traits("GPKG") == (True, True, False)
    assert vesica.format_traits("Parquet") == (False, True, False)
    assert vesica.format_traits("KML") == (False, False, True)
    assert vesica.format_traits("ESRI Shapefile") == (False, False, False)
    assert vesica.format_traits("no such driver") is None


def test_extent_of_a_layer_holds_its_true_arcs():
    assert vesica.layer_extent([disk(0, 0, 2), None, "POINT (5 1)"]) == pytest.approx((-2, -2, 5, 2))
    assert vesica.layer_extent([None, "POLYGON EMPTY"]) is None


def test_lattice_comes_with_the_options_that_ask_for_it():
    extent = (2600000, 1200000, 2601000, 1201000)
    cell, options = vesica.format_lattice("OpenFileGDB", extent, grid=0.001)
    assert 1 / float(options["XYSCALE"]) == cell and 0.001 / cell == pytest.approx(round(0.001 / cell))
    assert vesica.format_lattice("GPKG", extent) is None
    with pytest.raises(vesica.BadInput, match="not 2 numbers"):
        vesica.format_lattice("KML", (0, 1))


def test_edges_follow_their_true_images():
    context = vesica.Context()
    bent = vesica.reproject(box(0, 0, 1, 1), lambda x, y, z: (x, y * (1 + x * x)), 1e-6, context=context)
    assert vesica.area(bent) == pytest.approx(4 / 3, abs=2e-6) and 0 < context.error_bound <= 1e-6


def test_height_stays_unless_the_image_has_one():
    assert vesica.reproject("POINT Z (1 2 3)", lambda x, y, z: (y, x), 1) == "POINT Z (2 1 3)"
    assert vesica.reproject("POINT Z (1 2 3)", lambda x, y, z: (y, x, -z), 1) == "POINT Z (2 1 -3)"


def test_image_is_cut_at_the_sides_of_the_globe():
    image = vesica.reproject(box(170, 0, 190, 1), lambda x, y, z: (math.remainder(x, 360), y), 1e-6,
                             globe=(-180, -90, 180, 90))
    assert vesica.area(image) == pytest.approx(20) and vesica.extent(image) == (-180, 0, 180, 1)


def test_failures_of_the_image_reach_the_caller():
    with pytest.raises(vesica.NoImage):
        vesica.reproject(box(0, 0, 1, 1), lambda x, y, z: None, 1)
    with pytest.raises(ZeroDivisionError):
        vesica.reproject(box(0, 0, 1, 1), lambda x, y, z: (1 / x, y), 1)
    with pytest.raises(KeyboardInterrupt):
        vesica.reproject("POINT (0 0)", lambda x, y, z: signal.raise_signal(signal.SIGINT) or (x, y), 1)
