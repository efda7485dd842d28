"""Times buffers of the Swiss survey beside GEOS, which gets it flattened at 8 segments a quadrant."""
import os
import subprocess
import sys

from engine_inputs import DATA, ROOT

PROGRAM = ROOT / os.environ.get("BUILD", "build") / "time_buffers"
ROWS = [("parcels", 5), ("parcels", -2), ("parcels", 50), ("land_cover", 5), ("land_cover", -2),
        ("land_cover", 100), ("object_lines", 2), ("survey_points", 5)]


def main() -> None:
    if not DATA.is_dir():
        sys.exit(f"the benchmark needs the data in {DATA}: set VESICA_SHARED to the folder that has it")
    print(f"{'layer':16}{'distance':>9}{'Vesica ms':>11}{'GEOS ms':>9}{'ratio':>7}"
          f"{'Vesica kB':>11}{'GEOS kB':>9}")
    for layer, distance in ROWS:
        words = [str(PROGRAM), str(DATA / "swiss_cadastre.gpkg"), layer, str(distance)]
        ours, theirs, our_bytes, their_bytes = map(float, subprocess.check_output(words).split())
        print(f"{layer:16}{distance:9}{1000 * ours:11.1f}{1000 * theirs:9.1f}{theirs / ours:7.2f}"
              f"{our_bytes / 1000:11.0f}{their_bytes / 1000:9.0f}")


if __name__ == "__main__":
    main()
