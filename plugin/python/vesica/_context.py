"""Options, and the frame that each call of the library runs in."""
from __future__ import annotations

import ctypes
import itertools
import weakref
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from typing import Any, Callable

from . import _abi
from ._errors import BadInput, Cancelled, Error, ResultWarning, Warn, report
from ._provenance import Stretch

_NO_MEMORY, _BAD_INPUT, _BAD_ARGUMENT, _LIMIT, _CANCELLED = range(1, 6)
#: The options whose setters return a status. Each has the default 0.
_CHECKED_OPTIONS = ("tolerance", "grid", "flattening", "threads", "memory", "resolution", "max_shift",
                    "digits", "minimum_area", "overlap_tolerance")
_REPAIR_METHODS = ("winding", "structure", "linework")
_SECONDS_BETWEEN_REPORTS = 0.1
_ERRORS = {_NO_MEMORY: MemoryError, _BAD_INPUT: BadInput, _BAD_ARGUMENT: BadInput, _LIMIT: BadInput,
           _CANCELLED: Cancelled}


@dataclass
class Context:
    """The options of the calls that it is given to, and the error bound and provenance of the last one."""

    #: Merges what lies within this distance.
    tolerance: float = 0
    #: Writes each x and y as a multiple of this.
    grid: float = 0
    #: Replaces the arcs of results by chords within this distance of them.
    flattening: float = 0
    #: Overlays also keep the lines and points in which features merely touch.
    keep_lower_dimensions: bool = False
    #: The threads of a call on layers, or 0 for one on each core.
    threads: int = 0
    #: The bytes of working memory of a call on layers, or 0 for the library's default.
    memory: int = 0
    #: (K, N) makes calls on layers give only share K of N, counted from 1.
    part: tuple[int, int] = (1, 1)
    #: The method "perturb" keeps circles and vertices this far from any degeneracy.
    resolution: float = 0
    #: The method "perturb" fails rather than move a circle further. 0 is its perturbation bound.
    max_shift: float = 0
    #: Chooses the random moves of the method "perturb".
    seed: int = 0
    #: The method "exact" also finds each vertex to this many decimal places.
    digits: int = 0
    #: Hears the share of a call that is done, on the calling thread. A true result cancels the call.
    progress: Callable[[float], object] | None = None
    #: Results tell which segments of the input their own came from.
    trace: bool = False
    #: Hears what a call had to give up. Without it, that is a `ResultWarning`.
    warn: Warn | None = None
    #: Overlays and `clean` merge each smaller polygon into the neighbour with the longest border.
    minimum_area: float = 0
    #: Edges that share an end may overlap by this much, as in INTERLIS. Checks pass that, repairs remove it.
    overlap_tolerance: float = 0
    #: Buffers and offsets keep the tangents that rounding has spoiled, as they do for a layer of a drawing.
    rounded_input: bool = False
    #: How far, at most, the last call moved any boundary.
    error_bound: float = field(default=0, init=False)
    #: With `trace`, that of the last call's single geometry. Each piece of a layer has its own.
    provenance: tuple[Stretch, ...] = field(default=(), init=False, repr=False)


class Handle:
    """An object of the library, which is freed with this one. It passes to ctypes as its pointer."""

    def __init__(self, free: str) -> None:
        self._as_parameter_ = ctypes.c_void_p()
        weakref.finalize(self, _abi.function(free), self._as_parameter_).atexit = False


class Session:
    """A context of the library. Each operation has its own, so that threads and callbacks share none."""

    def __init__(self, context: Context | None = None) -> None:
        self._handle = _abi.function("context_new")()
        self._free = _abi.function("context_free")
        if not self._handle:
            raise MemoryError("out of memory")
        self._context = context
        self.traces = False
        self._done = 0.0
        self._stop = False
        self._callback_error: Exception | None = None
        if context:
            self._configure(context)

    def __del__(self) -> None:
        if getattr(self, "_handle", None):
            self._free(self._handle)

    def _configure(self, context: Context) -> None:
        for option in ("memory", "seed"):  # ctypes would make a negative one a large one.
            if getattr(context, option) < 0:
                raise BadInput(f"the {option} must be 0 or more, not {getattr(context, option)}")
        for option in _CHECKED_OPTIONS:
            if getattr(context, option):
                self.call(f"context_set_{option}", getattr(context, option))
        _abi.function("context_set_seed")(self._handle, context.seed)
        self.call("context_set_part", *context.part)
        _abi.function("context_set_keep_lower_dimensions")(self._handle, context.keep_lower_dimensions)
        if context.trace:
            self.trace()
        if context.rounded_input:
            self.expect_rounded_input()

    def expect_rounded_input(self) -> None:
        _abi.function("context_set_rounded_input")(self._handle, True)

    def trace(self) -> None:
        """Makes results have provenance."""
        self.traces = True
        _abi.function("context_set_provenance")(self._handle, True)

    def flatten_by_default(self, max_error: float) -> None:
        """Makes results straight, within `max_error` unless the context has a flattening of its own."""
        if not (self._context and self._context.flattening):
            self.call("context_set_flattening", max_error)

    def keep_broken(self, keep: bool) -> None:
        """Says whether layers take a broken geometry."""
        _abi.function("context_set_keep_broken")(self._handle, keep)

    def repair_by(self, method: str) -> Session:
        self.call("context_set_repair_method", _abi.constant("method of repair", method, _REPAIR_METHODS))
        return self

    def _warnings(self) -> list[str]:
        texts = (_abi.function("context_warning")(self._handle, index) for index in itertools.count())
        return [text.decode() for text in itertools.takewhile(bool, texts)]

    def provenance(self) -> tuple[Stretch, ...]:
        """That of the piece that a callback is receiving, or else of the last call's geometry."""
        count, width = ctypes.c_size_t(), len(Stretch._fields)
        numbers = _abi.function("context_provenance")(self._handle, count)
        rows = (numbers[row * width:(row + 1) * width] for row in range(count.value))
        return tuple(Stretch._make((*map(int, indices), start, end)) for *indices, start, end in rows)

    @property
    def error_bound(self) -> float:
        return float(_abi.function("context_error_bound")(self._handle))

    def call(self, name: str, *arguments: Any) -> None:
        """Calls `vesica_<name>`, and raises its failure."""
        status = _abi.function(name)(self._handle, *arguments)
        if status:
            message = _abi.function("context_error")(self._handle).decode(errors="replace")
            raise self._callback_error or _ERRORS.get(status, Error)(message)

    def run(self, name: str, *arguments: Any, calls_back: bool = False) -> None:
        """Like `call`, for the operation itself: it reports progress, warnings and the error bound."""
        progress = self._context.progress if self._context else None
        if progress or calls_back:
            self._call_on_thread(name, arguments, progress or (lambda done: False))
        else:
            self.call(name, *arguments)
        if self._context:
            self._context.error_bound = self.error_bound
            self._context.provenance = self.provenance() if self.traces and not calls_back else ()
        report(self._warnings(), self._context.warn if self._context else None, ResultWarning)

    def run_for_bytes(self, name: str, *arguments: Any) -> bytes:
        """Like `run`, for a function whose last arguments receive WKB or a file."""
        wkb, size = ctypes.c_void_p(), ctypes.c_size_t()
        try:
            self.run(name, *arguments, wkb, size)
            return ctypes.string_at(wkb, size.value)
        finally:
            _abi.function("free")(wkb)

    def callback(self, prototype: Any, receive: Callable[..., None]) -> Any:
        """A C callback that passes its arguments but `user` to `receive`. An exception ends the call."""
        def guarded(_user: int, *arguments: Any) -> bool:
            try:
                receive(*arguments)
            except Exception as error:
                self._callback_error, self._stop = error, True
            return self._stop
        return prototype(guarded)

    def _call_on_thread(self, name: str, arguments: tuple[Any, ...],
                        progress: Callable[[float], object]) -> None:
        # ctypes would drop a KeyboardInterrupt that is raised on entering a callback, and a piece with
        # it. Signals reach the main thread only, so the library runs on another while this one watches.
        listener = self.callback(_abi.ProgressFn, lambda done: setattr(self, "_done", done))
        _abi.function("context_set_progress")(self._handle, listener, None)
        with ThreadPoolExecutor(1) as thread:
            try:
                work = thread.submit(self.call, name, *arguments)
                while not progress(self._done):
                    if wait([work], _SECONDS_BETWEEN_REPORTS).done:
                        work.result()
                        progress(1.0)
                        return
                raise Cancelled("cancelled")
            except BaseException:
                self._stop = True
                raise
            finally:
                thread.shutdown()
                _abi.function("context_set_progress")(self._handle, _abi.ProgressFn(0), None)
