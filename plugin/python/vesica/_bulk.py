"""Passes many geometries to the library at once, and takes many pieces back."""
from __future__ import annotations

import itertools
from array import array
from ctypes import c_char, c_int64, cast, memmove, sizeof
from typing import Any, Iterable, Iterator, NamedTuple

from . import _abi
from ._context import Handle, Session
from ._errors import Cancelled
from ._provenance import Stretch

_ITEM = sizeof(c_int64)


class Packed(NamedTuple):
    """A column as the three arguments that the library takes. `wkb` is bytes or an address."""

    wkb: Any
    offsets: Any
    rows: int


def pack(rows: Iterable[bytes | None]) -> Packed:
    wkbs = [wkb or b"" for wkb in rows]
    offsets = array("q", itertools.accumulate(map(len, wkbs), initial=0))
    return Packed(b"".join(wkbs), (c_int64 * len(offsets)).from_buffer(offsets), len(wkbs))


def _integers(address: Any, count: int) -> array[int]:
    numbers = array("q", bytes(count * _ITEM))
    memmove(numbers.buffer_info()[0], address, count * _ITEM)
    return numbers


def _spans(offsets: array[int]) -> Iterator[tuple[int, int]]:
    return zip(offsets, offsets[1:])


class Collector(Handle):
    """The pieces or pairs of a call. The library keeps them itself, and calls Python only to trace them."""

    def __init__(self, session: Session) -> None:
        super().__init__("pieces_free")
        self._session = session
        #: That of each piece, if the session traces.
        self.provenances = list[tuple[Stretch, ...]]()
        session.call("pieces_new", self._as_parameter_)

    def callback(self, prototype: Any = _abi.PieceFn) -> Any:
        """A callback that appends to this collector, which must be its `user`."""
        add = _abi.function({_abi.PieceFn: "pieces_add", _abi.PassFn: "pieces_add_pass",
                             _abi.PairFn: "pieces_add_pair"}[prototype])

        def add_traced(*arguments: Any) -> None:
            self.provenances.append(self._session.provenance())
            if add(self, *arguments):
                raise MemoryError("out of memory")
        return self._session.callback(prototype, add_traced) if self._session.traces else cast(add, prototype)

    def run(self, name: str, *arguments: Any) -> Collector:
        """Runs `vesica_<name>`, with this collector as its last argument."""
        try:
            self._session.run(name, *arguments, self, calls_back=True)
        except Cancelled:
            if _abi.function("pieces_status")(self):
                raise MemoryError("out of memory") from None
            raise
        return self

    def __len__(self) -> int:
        return int(_abi.function("pieces_count")(self))

    def _ragged(self, name: str) -> tuple[int, array[int]]:
        address = _abi.function(name)(self, offsets := _abi.Indices())
        return address, _integers(offsets, len(self) + 1)

    def wkbs(self) -> list[Any]:
        """The WKB of each piece, or None."""
        address, offsets = self._ragged("pieces_wkb")
        wkb = (c_char * offsets[-1]).from_address(address)
        return [wkb[start:end] or None for start, end in _spans(offsets)]

    def parent_table(self) -> tuple[array[int], array[int]]:
        """The parents of all pieces, with -1 for none, and the offsets that part them."""
        address, offsets = self._ragged("pieces_parents")
        return _integers(address, offsets[-1]), offsets

    def parents(self) -> list[tuple[int | None, ...]]:
        indices, offsets = self.parent_table()
        parents = tuple(index if index >= 0 else None for index in indices)
        return [parents[start:end] for start, end in _spans(offsets)]

    def passes(self) -> array[int]:
        return _integers(_abi.function("pieces_passes")(self), len(self))
