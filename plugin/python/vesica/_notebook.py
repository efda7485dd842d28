"""Results as pictures in a notebook."""
from __future__ import annotations

import io
from typing import Any, Sequence

from ._formats import to_wkb
from ._layer import geometry_of
from ._svg import write_svg

#: About 300,000 vertices. A notebook stores its pictures, and a browser draws them all.
_MOST_WKB_BYTES = 5_000_000


def picture(features: Sequence[Any], noun: str) -> str | None:
    """SVG of as many geometries as a notebook can bear, or None if there is none."""
    wkbs, size = list[bytes](), 0
    for count, geometry in enumerate(map(geometry_of, features)):
        if size > _MOST_WKB_BYTES:
            noun = f"the first {count:,} of {len(features):,} {noun}"
            break
        if geometry is not None:
            wkbs.append(to_wkb(geometry))
            size += len(wkbs[-1])
    if not wkbs:
        return None
    write_svg(file := io.BytesIO(), wkbs, names=(noun, ""))
    svg = file.getvalue().decode()
    return svg[svg.index("<svg"):]
