"""Times the five kinds of overlay beside GeoPandas, from GeoDataFrames to a GeoDataFrame, and compares them.

Both sides have their default arguments, and take turns. Each gets fresh frames, so that GeoPandas builds its
index as in a first call. Vesica runs on every core, as it does by default, and on one thread. The time is the
best on the clock, or for one thread the processor's. A first call of each, which is not timed, gives the
results that are compared.
"""
import gc
import os
import subprocess
import sys
import time
import warnings
from typing import Any, Callable, NamedTuple, Sequence

from engine_inputs import DATA, ROOT
from peers import IN_CONDA, conda_prefix

RUNS = 3
HOWS = ("intersection", "union", "identity", "symmetric_difference", "difference")
#: A piece below this many square feet is a sliver of rounding.
SLIVER = 1e-3


class Run(NamedTuple):
    clock: float
    processor: float


def timed(overlay: Callable[..., Any], frames: list[Any], how: str, **options: Any) -> Run:
    fresh = [frame.copy(deep=True) for frame in frames]
    gc.collect()
    clock, processor = time.perf_counter(), time.process_time()
    result = overlay(*fresh, how, **options)
    run = Run(time.perf_counter() - clock, time.process_time() - processor)
    del result  # Neither side is charged for freeing it.
    return run


def best(runs: Sequence[Run]) -> Run:
    return Run(min(run.clock for run in runs), min(run.processor for run in runs))


def difference_in_area(ours: Any, theirs: Any) -> float:
    """The largest in any row. Fails unless the columns, rows and their order are the same."""
    import pandas
    ours, theirs = (frame[frame.area > SLIVER].reset_index(drop=True) for frame in (ours, theirs))
    assert list(ours.columns) == list(theirs.columns)
    pandas.testing.assert_frame_equal(ours.drop(columns="geometry"), theirs.drop(columns="geometry"))
    return float((ours.area - theirs.area).abs().max())


def main() -> None:
    sys.path.insert(0, str(ROOT / os.environ.get("BUILD", "build") / "python"))
    import geopandas
    import vesica.geopandas
    warnings.filterwarnings("ignore", "`keep_geom_type=True`")
    frames = [geopandas.read_file(DATA / "denver.gpkg", layer=name) for name in ("blocks", "precincts_2016")]
    print(f"| how | GeoPandas {geopandas.__version__} | Vesica | ratio | on one thread | rows "
          "| slivers, theirs and ours | largest difference in area |\n|---" + "|--:" * 7 + "|")
    for how in HOWS:
        results = [module.overlay(*frames, how) for module in (vesica.geopandas, geopandas)]
        turns = [(timed(geopandas.overlay, frames, how), timed(vesica.geopandas.overlay, frames, how),
                  timed(vesica.geopandas.overlay, frames, how, context=vesica.Context(threads=1)))
                 for _ in range(RUNS)]
        theirs, ours, alone = map(best, zip(*turns))
        slivers = [int((result.area <= SLIVER).sum()) for result in results]
        print(f"| {how} | {theirs.clock:.2f} s | {ours.clock:.3f} s | {theirs.clock / ours.clock:.1f} "
              f"| {theirs.processor / alone.processor:.1f} | {len(results[0]) - slivers[0]:,} "
              f"| {slivers[1]}, {slivers[0]} | {difference_in_area(*results):.0e} ft² |",
              flush=True)


if __name__ == "__main__":
    if sys.argv[1:] == ["--in-conda"]:
        main()
    elif not (DATA / "denver.gpkg").exists():
        print(f"There is no {DATA / 'denver.gpkg'}, so GeoPandas is not timed.")
    elif conda_prefix():
        sys.exit(subprocess.call([*IN_CONDA, "python", __file__, "--in-conda"]))
