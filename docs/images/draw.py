"""Makes the pictures in this folder with the built command: python3 docs/images/draw.py [build/vesica]"""
import cmath
import math
import subprocess
import sys
import tempfile
from pathlib import Path

import ezdxf

HERE = Path(__file__).resolve().parent


def points(*places: complex) -> str:
    return ",".join(f"{place.real:.6f} {place.imag:.6f}" for place in places)


def disk(centre: complex, radius: float) -> str:
    return f"CURVEPOLYGON(CIRCULARSTRING({points(centre - radius, centre + radius, centre - radius)}))"


def lot(inner: float, outer: float, first: float, last: float) -> str:
    """The part of a ring around the origin between two angles, in degrees."""
    rays = [cmath.rect(1, math.radians(angle)) for angle in (first, (first + last) / 2, last)]
    far, near = [outer * ray for ray in rays], [inner * ray for ray in reversed(rays)]
    return (f"CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING({points(*far)}),({points(far[2], near[0])}),"
            f"CIRCULARSTRING({points(*near)}),({points(near[2], far[0])})))")


def chords(radius: float, first: int, last: int) -> list[complex]:
    """The vertices of a flattened arc around the origin."""
    return [cmath.rect(radius, math.radians(angle)) for angle in range(first, last + 1, 6)]


def polygon(*corners: complex) -> str:
    return f"POLYGON(({points(*corners, corners[0])}))"


def flattened_lot(inner: float, outer: float, first: int, last: int) -> str:
    return polygon(*chords(outer, first, last), *reversed(chords(inner, first, last)))


def shore(height: float, phase: float) -> list[complex]:
    """A line across the page that winds, and trembles as if it were traced by hand."""
    return [complex(x, height + 6 * math.sin(x / 11 + phase) + 0.35 * math.sin(x * x))
            for x in range(0, 81, 2)]


LAYERS = {
    "parcels": [lot(inner, inner + 22, 180 * i / count, 180 * (i + 1) / count)
                for inner, count in ((14, 4), (42, 7), (64, 10)) for i in range(count)],
    "zones": [disk(-42 + 42j, 33), disk(62 + 52j, 27), disk(16 + 14j, 19)],
    "lots": ["POLYGON((0 0,30 0,30 30,0 30,0 0))",
             "CURVEPOLYGON(COMPOUNDCURVE((30 30,30 0,60 0),CIRCULARSTRING(60 0,54 18,30 30)))"],
    "zone": [disk(42 + 26j, 19)],
    "disks": [disk(0, 20), disk(20, 20), disk(44 + 6j, 14)],
    "faulty": ["POLYGON((0 0,30 30,30 0,0 30,0 0))",
               "CURVEPOLYGON(COMPOUNDCURVE((38 4,38 14,61 21,84 14,84 4),CIRCULARSTRING(84 4,61 25,38 4)))"],
    "lines": ["LINESTRING(0 6,70 6)", "CIRCULARSTRING(6 0,32 34,58 0)", "LINESTRING(20 0,50 40)"],
    "things": ["POINT(6 30)", "COMPOUNDCURVE((0 8,18 8),CIRCULARSTRING(18 8,28 18,24 26))",
               "POLYGON((44 4,72 4,72 16,58 16,58 30,44 30,44 4))"],
    "paths": ["COMPOUNDCURVE((0 0,40 0,40 26),CIRCULARSTRING(40 26,29 37,18 26),(18 26,18 -10))",
              "COMPOUNDCURVE((54 -4,62 30,70 8),CIRCULARSTRING(70 8,80 4,86 14))"],
    "pocket": ["CURVEPOLYGON(COMPOUNDCURVE((0 0,70 0),CIRCULARSTRING(70 0,90 20,70 40),"
               "(70 40,48 40,42 22,34 40,0 40,0 0)))"],
    "surveys": [lot(14, 26, 0, 180), lot(26, 46, 0, 48), lot(26, 43.5, 48, 112), lot(26, 49, 112, 180),
                lot(46, 66, 0, 72), lot(46, 66, 69, 180)],
    "chords": [flattened_lot(14, 36, 0, 90), flattened_lot(14, 36, 90, 180), flattened_lot(36, 58, 0, 60),
               flattened_lot(36, 58, 60, 180), polygon(62, 80, 80 + 18j, 62 + 18j)],
    "traced": [polygon(0, 80, *reversed(shore(13, 0))), polygon(*shore(13, 0), *reversed(shore(28, 0.7))),
               polygon(*shore(28, 0.7), 80 + 42j, 42j)],
    "blades": ["CIRCULARSTRING(-4 8,30 17,64 6)", "LINESTRING(12 34,15 22)"],
    "blocks": [polygon(corner, corner + 24, corner + 24 + 20j, corner + 20j)
               for corner in (0, 24, 48, 20j, 24 + 20j, 48 + 20j)],
    "reaches": [disk(14 + 26j, 12), disk(50 + 17j, 16)],
}
OVERLAYS = ("intersection", "union", "sym-difference", "identity", "update", "clip", "erase")
PICTURES = {
    "overlay": "union parcels.csv zones.csv out.gpkg",
    **{tool: f"{tool} lots.csv zone.csv out.gpkg" for tool in OVERLAYS},
    "dissolve": "dissolve disks.csv out.gpkg",
    "planarize": "planarize disks.csv out.gpkg",
    "make-valid": "make-valid faulty.csv out.gpkg",
    "check": "check faulty.csv out.gpkg",
    "node": "node lines.csv out.gpkg",
    "polygonize": "polygonize lines.csv out.gpkg",
    "buffer": "buffer things.csv out.gpkg --distance 5",
    "offset": "offset paths.csv out.gpkg --distance 4",
    "passes": "buffer pocket.csv out.gpkg --distance -4 --passes 100",
    "clean": "clean surveys.csv out.gpkg --maximum-gap-width 4",
    "fit-arcs": "fit-arcs chords.csv out.gpkg --max-offset 0.01",
    "simplify": "simplify traced.csv out.gpkg --max-error 0.8",
    "split": "split lots.csv blades.csv out.gpkg",
    "join": "join parcels.csv zone.csv out.gpkg --left",
    "apportion": "apportion reaches.csv blocks.csv out.gpkg --sum people",
    "arrange": "arrange curves.txt out.gpkg --box -4 -2.4 4 2.4 --max-error 1e-3",
    "region": "region (x/3)^4+y^2<1+x/4 out.gpkg --box -5 -3 5 3 --max-error 1e-3",
    "plate": "erase plate.dxf cutouts.dxf part.dxf",
}


def write_inputs(folder: Path) -> None:
    for name, geometries in LAYERS.items():
        rows = "".join(f'{number},{100 * number},"{wkt}"\n' for number, wkt in enumerate(geometries, 1))
        (folder / f"{name}.csv").write_text("id,people,WKT\n" + rows)
    (folder / "curves.txt").write_text("x^2 + y^2 - 4\ny - x^3 + x\nx^2/9 + y^2 - 1\n")
    plate, cutouts = ezdxf.new(units=ezdxf.units.MM), ezdxf.new(units=ezdxf.units.MM)
    plate.modelspace().add_lwpolyline([(0, 0), (110, 0), (110, 50), (0, 50)], close=True)
    cutouts.modelspace().add_circle((20, 25), 11)
    cutouts.modelspace().add_lwpolyline([(46, 10, 0), (74, 10, 1), (74, 20, 0), (46, 20, 1)], "xyb",
                                        close=True)
    cutouts.modelspace().add_ellipse((96, 42), (24, 10), 0.45)
    plate.saveas(folder / "plate.dxf")
    cutouts.saveas(folder / "cutouts.dxf")


def main() -> None:
    command = Path(sys.argv[1] if len(sys.argv) > 1 else "build/vesica").resolve()
    with tempfile.TemporaryDirectory() as folder:
        write_inputs(Path(folder))
        for name, words in PICTURES.items():
            options = ["--picture", str(HERE / f"{name}.svg"), "--overwrite", "--quiet"]
            done = subprocess.run([str(command), *words.split(), *options], cwd=folder)
            if done.returncode != (name == "check"):
                sys.exit(f"cannot draw {name}")


if __name__ == "__main__":
    main()
