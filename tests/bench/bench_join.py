"""Times joins beside a tree of prepared geometries in the newest GEOS at hand, and split and apportion.

The times are processor seconds on one thread. The count is of pairs, of pieces, or of apportioned features.
"""
import os
import struct
import subprocess
import tempfile
from pathlib import Path
from typing import Iterator

from engine_inputs import ROOT, Layer, shifted, wavy_polygon
from peers import geos_versions
from workloads import CENTRE, generate

PROGRAM = ROOT / os.environ.get("BUILD", "build") / "time_join"


def rows() -> Iterator[tuple[str, str, Layer, Layer]]:
    points, fields = generate("points")
    yield "1,000,000 points, 100,000 fields", "within", points, fields
    fields, turned = generate("fields")
    for work in "intersects", "split", "apportion":
        yield "100,000 fields, 100,000 others", work, fields, turned
    fields = generate("fields", scale=0.1)[0]
    yield "10,000 fields, themselves", "intersects", fields, fields
    shore = [shifted(wavy_polygon(0, 1_000_000, 500)[0], *CENTRE)]
    yield "10,000 fields, one of 1,000,000 edges", "within", fields, shore


def main() -> None:
    peer, environment = list(geos_versions().items())[-1]
    print(f"{'input, method':40}{'work':12}{'count':>10}{'Vesica':>9}{peer:>11}{'ratio':>7}")
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder) / "input", Path(folder) / "method"]
        for name, work, first, second in rows():
            for file, layer in zip(files, (first, second)):
                file.write_bytes(b"".join(struct.pack("<I", len(wkb)) + wkb for wkb in layer))
            printed = subprocess.check_output([str(PROGRAM), work, *map(str, files)], env=environment)
            ours, count, *theirs = map(float, printed.split())
            if theirs and theirs[1] != count:
                raise SystemExit(f"{name}: Vesica finds {count:.0f} pairs, and {peer} {theirs[1]:.0f}")
            against = f"{theirs[0]:11.3f}{theirs[0] / ours:7.2f}" if theirs else ""
            print(f"{name:40}{work:12}{count:10.0f}{ours:9.3f}{against}", flush=True)


if __name__ == "__main__":
    main()
