"""Times buffers of the Swiss survey beside GEOS, which gets it flattened at 8 segments a quadrant.

Each version of GEOS takes turns with Vesica, and a row quotes the one that does best against it.
"""
import os
import subprocess
import sys

from engine_inputs import DATA, ROOT
from peers import geos_versions

PROGRAM = ROOT / os.environ.get("BUILD", "build") / "time_buffers"
ROWS = [("parcels", 5), ("parcels", -2), ("parcels", 50), ("land_cover", 5), ("land_cover", -2),
        ("land_cover", 100), ("object_lines", 2), ("survey_points", 5)]


def main() -> None:
    if not DATA.is_dir():
        sys.exit(f"the benchmark needs the data in {DATA}: set VESICA_SHARED to the folder that has it")
    print(f"{'layer':16}{'distance':>9}{'Vesica ms':>11}  {'against':10}{'ms':>7}{'ratio':>7}"
          f"{'Vesica kB':>11}{'GEOS kB':>9}")
    for layer, distance in ROWS:
        words = [str(PROGRAM), str(DATA / "swiss_cadastre.gpkg"), layer, str(distance)]
        runs = {peer: [float(word) for word in subprocess.check_output(words, env=environment).split()]
                for peer, environment in geos_versions().items()}
        peer = min(runs, key=lambda peer: runs[peer][1] / runs[peer][0])
        ours, theirs, our_bytes, their_bytes = runs[peer]
        print(f"{layer:16}{distance:9}{1000 * ours:11.1f}  {peer:10}{1000 * theirs:7.1f}{theirs / ours:7.2f}"
              f"{our_bytes / 1000:11.0f}{their_bytes / 1000:9.0f}")


if __name__ == "__main__":
    main()
