"""GeoPandas's `overlay`, `clip`, `dissolve` and `sjoin`, computed by Vesica, with `clean` and `apportion`.

Every other name is GeoPandas's own, so `import vesica.geopandas as gpd` is all that a script changes.
"""
from __future__ import annotations

from typing import Any

try:
    import geopandas as _geopandas
    from shapely import from_wkb as _  # noqa: F401
except ImportError as error:
    raise ImportError(f"vesica.geopandas needs GeoPandas and Shapely 2 ({error})") from error

from ._frame_clip import clip
from ._frame_coverage import apportion, clean, dissolve
from ._frame_join import sjoin
from ._frame_overlay import overlay

__all__ = ["apportion", "clean", "clip", "dissolve", "overlay", "sjoin"]


def __getattr__(name: str) -> Any:
    if name.startswith("_") and name != "__version__":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(_geopandas, name)
