"""Where the segments of a result came from, and the features of drawings that they can be traced to."""
from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple


class Stretch(NamedTuple):
    """A `segment` of a result runs along an `input_segment`, between two shares of that one's length.

    Segments count from 0 through a geometry's WKB. `layer` is 0 or 1, for the first or second input.
    """

    segment: int
    layer: int
    feature: int
    input_segment: int
    start: float
    end: float


class Origin(NamedTuple):
    """A feature of a drawing in the library, which knows the true curves behind its fitted arcs."""

    drawing: Any
    feature: int
    metres: float
    has_fitted_arcs: bool


#: The origins of those features of a layer that have one, by their index in the layer.
Origins = dict[int, Origin]


class Traceable:
    """Origins point into the library's memory, so a pickle or a copy goes without them."""

    #: One for each input layer.
    _origins: tuple[Origins, ...] = ()

    def __getstate__(self) -> dict[str, Any] | None:
        return {name: value for name, value in vars(self).items() if name != "_origins"} or None


@dataclass(frozen=True)
class Feature(Traceable):
    """An entity of a drawing: its WKB, its number counted from 1, and the fields that it has values for."""

    geometry: bytes
    entity: int
    fields: dict[str, int | float | str]
    _origins: tuple[Origins, ...] = field(default=(), repr=False, compare=False)
