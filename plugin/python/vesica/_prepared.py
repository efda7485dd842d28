"""A geometry that is indexed for many predicates."""
from __future__ import annotations

from ctypes import c_int
from typing import Union

from ._abi import constant
from ._context import Context, Handle, Session
from ._formats import Geometry, operand
from ._geometry import PREDICATES

#: A geometry, a prepared one, or the x and y of a point.
Operand = Union[Geometry, "Prepared", tuple[float, float]]


class Prepared(Handle):
    """A geometry with an index. Its predicates have the answers of `predicate`. Threads may share it."""

    def __init__(self, a: Geometry) -> None:
        super().__init__("prepared_free")
        Session().run("prepared_new", *operand(a), self._as_parameter_)

    def predicate(self, name: str, b: Operand, *, context: Context | None = None) -> bool:
        """A named predicate of this geometry and `b`."""
        op, holds = constant("predicate", name, PREDICATES), c_int()
        if isinstance(b, Prepared):
            Session(context).run("prepared_predicate_pair", op, self, b, holds)
        elif isinstance(b, tuple):
            x, y = b
            Session(context).run("prepared_predicate_xy", op, self, x, y, holds)
        else:
            Session(context).run("prepared_predicate", op, self, *operand(b), holds)
        return bool(holds)

    def intersects(self, b: Operand, *, context: Context | None = None) -> bool:
        """Whether the two share a point."""
        return self.predicate("intersects", b, context=context)

    def contains(self, b: Operand, *, context: Context | None = None) -> bool:
        """Whether `b` lies in this geometry, and not only in its boundary."""
        return self.predicate("contains", b, context=context)
