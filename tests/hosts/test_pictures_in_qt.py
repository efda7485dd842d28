"""Pictures look the same in Qt, which QGIS draws them with, as in librsvg."""
import shutil
import subprocess

import pytest
from runs import BOW_TIE, box, disk, run, write

QtGui = pytest.importorskip("PyQt5.QtGui")
QtSvg = pytest.importorskip("PyQt5.QtSvg")
numpy = pytest.importorskip("numpy")
pytestmark = pytest.mark.skipif(not shutil.which("rsvg-convert"), reason="rsvg-convert is absent")

LAYERS = {
    "lots": [box(0, 0, 30, 30), box(30, 0, 60, 30)],
    "zone": [disk(42, 26, 19)],
    "faulty": [BOW_TIE],
    "things": ["LINESTRING(0 6,70 6)", "CIRCULARSTRING(6 0,32 34,58 0)", "POINT(30 20)"],
    "near": [box(0, 0, 30, 30), box(29, 0, 60, 30)],
}


@pytest.fixture(scope="module")
def application():
    return QtGui.QGuiApplication(["test", "-platform", "offscreen"])


def pixels(image):
    image = image.convertToFormat(QtGui.QImage.Format_RGBX8888)
    flat = numpy.frombuffer(image.constBits().asstring(image.sizeInBytes()), numpy.uint8)
    return flat.reshape(image.height(), image.width(), 4)[..., :3].astype(int)


def in_qt(path):
    renderer = QtSvg.QSvgRenderer(str(path))
    image = QtGui.QImage(renderer.defaultSize(), QtGui.QImage.Format_RGB32)
    image.fill(0)
    with QtGui.QPainter(image) as painter:
        renderer.render(painter)
    return pixels(image)


def in_librsvg(path):
    return pixels(QtGui.QImage.fromData(subprocess.check_output(["rsvg-convert", path])))


def blurred(image, size):
    """The mean of each square, which forgives how edges are smoothed."""
    height, width = image.shape[0] // size, image.shape[1] // size
    return image[:height * size, :width * size].reshape(height, size, width, size, 3).mean(axis=(1, 3))


def drawn(folder, words):
    for name in LAYERS:
        if f"{name}.gpkg" in words:
            write(folder / f"{name}.gpkg", [(wkt, {"people": 100}) for wkt in LAYERS[name]])
    run(*words.split(), "--picture", "picture.svg", status=int(words.startswith("check")))
    return folder / "picture.svg"


@pytest.mark.parametrize("words", [
    "union lots.gpkg zone.gpkg out.gpkg --picture-box 20 15 35 35",
    "check faulty.gpkg",
    "node things.gpkg out.gpkg",
    "buffer things.gpkg out.gpkg --distance 3",
    "simplify lots.gpkg out.gpkg --max-error 0.1",
    "clean near.gpkg out.gpkg",
    "apportion zone.gpkg lots.gpkg out.gpkg --sum people",
])
def test_qt_draws_what_librsvg_does(application, here, words):
    picture = drawn(here, words)
    assert abs(blurred(in_qt(picture), 16) - blurred(in_librsvg(picture), 16)).max() < 32
    # Letters are shaped differently. All else agrees far more closely.
    picture.write_text(picture.read_text().replace("<text", '<text display="none"'))
    assert abs(blurred(in_qt(picture), 2) - blurred(in_librsvg(picture), 2)).max() < 48


@pytest.mark.parametrize("window", ["29.5 10.769 30.5 11.769", "29.999999 11.26907914 30.000001 11.26908114"])
def test_a_detail_fills_its_panels_and_nothing_between(application, here, window):
    picture = drawn(here, f"union lots.gpkg zone.gpkg out.gpkg --picture-box {window}")
    for image in (in_qt(picture), in_librsvg(picture)):
        assert (image[32:448, :16] == 255).all() and (image[32:448, 432:448] == 255).all()
        corners = [tuple(image[y, x]) for y in (36, 444) for x in (452, 860)]
        assert [green > blue for _, green, blue in corners] == [True, True, False, False]
