"""Units of length, which the library knows by their length in metres."""
from __future__ import annotations

from typing import Union

from . import _abi
from ._errors import BadInput

#: A name or a symbol, such as "mm" or "foot", or a length in metres.
Unit = Union[str, float]


def metres_of(unit: Unit) -> float:
    metres: float = _abi.function("unit_length")(unit.encode()) if isinstance(unit, str) else unit
    if metres < 0:
        raise BadInput(f"there is no unit {unit!r}: give mm, cm, m, km, in, ft, us-ft or none")
    return metres


def symbol_of(metres: float) -> str | None:
    return _abi.function("unit_symbol")(metres).decode() if metres else None
