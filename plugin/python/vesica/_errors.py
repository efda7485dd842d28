"""The exceptions and warnings of the package."""
from __future__ import annotations

import inspect
import warnings
from typing import Callable, Iterable

#: Hears a warning in place of Python's `warnings`.
Warn = Callable[[str], object]


class Error(Exception):
    """The library could not do what was asked. The text gives the cause."""


class BadInput(Error, ValueError):
    """Geometry or text that cannot be read, an option out of range, or input past a limit."""


class Cancelled(Error):
    """The progress function asked to stop."""


class DrawingWarning(UserWarning):
    """Something was left out or changed in reading or writing a drawing."""


class ResultWarning(UserWarning):
    """A call succeeded but gave something up, such as an area that a repair dropped."""


def caller_level() -> int:
    """The `stacklevel` at which a warning from the calling function names a line outside the package."""
    frame, level = inspect.currentframe(), 0
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    return level


def report(messages: Iterable[str], warn: Warn | None, category: type[Warning] = DrawingWarning) -> None:
    for message in messages:
        if warn:
            warn(message)
        else:
            warnings.warn(message, category, caller_level())
