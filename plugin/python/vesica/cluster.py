"""Two layers on a Dask cluster. Each task computes one share of the result, and can be run again."""
from __future__ import annotations

import dataclasses
import functools
import os
from contextlib import ExitStack
from typing import Any, Callable, Iterable, Iterator, NamedTuple, Union

from distributed import Client, LocalCluster

from . import _abi, _join, _layer
from ._context import Context
from ._errors import BadInput, Cancelled
from ._formats import form_of, to_wkb
from ._geometry import PREDICATES
from ._join import Pair
from ._layer import Layer, Piece

#: Every share reads all of the input, so more of them cost time. Fewer lose more work with a worker.
_SHARES_FOR_EACH_WORKER = 2
#: Dask's HTTP server runs even without a dashboard, and by default listens on every interface.
_LOCAL_CLUSTER = {"host": "127.0.0.1", "threads_per_worker": 1, "dashboard_address": "127.0.0.1:0",
                  "scheduler_kwargs": {"dashboard": False}}

#: A function of the package that takes two layers and a context.
_Operation = Callable[..., list[Any]]


class File(NamedTuple):
    """A layer that each worker reads for itself with GDAL. Its features count from 0, in reading order."""

    path: Union[str, os.PathLike[str]]
    layer: str | None = None


def _features(source: File | list[bytes | None]) -> Iterator[Any]:
    if not isinstance(source, File):
        yield from source
        return
    from osgeo import gdal

    dataset = gdal.OpenEx(os.fspath(source.path), gdal.OF_VECTOR | gdal.OF_VERBOSE_ERROR)
    if dataset is None:
        raise OSError(gdal.GetLastErrorMsg())
    names = [dataset.GetLayer(index).GetName() for index in range(dataset.GetLayerCount())]
    if not (source.layer in names if source.layer else len(names) == 1):
        raise BadInput(f"{source.path} has the layers {', '.join(names)}: name one, as in File(path, layer)")
    gdal.ErrorReset()
    for feature in dataset.GetLayer(source.layer or 0):
        geometry = feature.GetGeometryRef()
        yield None if geometry is None else to_wkb(geometry)
    if gdal.GetLastErrorType() >= gdal.CE_Failure:
        raise OSError(f"cannot read all of {source.path}: {gdal.GetLastErrorMsg()}")


def _compute_share(operation: _Operation, sources: _Sources, context: Context) -> tuple[list[Any], float]:
    layers = [Layer(_features(source), context=context) for source in (sources.input, sources.method)]
    return operation(*layers, context=context), context.error_bound


class _Sources:
    """Both inputs in a form that travels, as one object that Dask does not look into."""

    def __init__(self, input: File | Iterable[Any], method: File | Iterable[Any]) -> None:
        self.form: Callable[[bytes], Any] | None = None
        self.input, self.method = self._portable(input), self._portable(method)

    def _portable(self, source: File | Iterable[Any]) -> File | list[bytes | None]:
        if isinstance(source, File):
            path = os.fspath(source.path)
            return source._replace(path=os.path.abspath(path) if os.path.exists(path) else path)
        geometries: list[bytes | None] = []
        for feature in source:
            geometry = _layer.geometry_of(feature)
            if geometry is not None:
                self.form = self.form or form_of(geometry)
            geometries.append(None if geometry is None else to_wkb(geometry))
        return geometries

    def __getstate__(self) -> dict[str, Any]:
        return {"input": self.input, "method": self.method}


def _identity(value: Any) -> Any:
    return value


def overlay(operation: str, input: File | Iterable[Any], method: File | Iterable[Any], *,
            scheduler: str | Client | None = None, parts: int | None = None,
            context: Context | None = None) -> Iterator[Piece]:
    """Yields the pieces of `vesica.overlay`, share by share, from `parts` tasks on a cluster.

    `scheduler` is an address or a client. Without one, a local cluster lasts as long as the iteration.
    """
    _abi.constant("overlay", operation, _layer.OVERLAYS)
    return _start(functools.partial(_layer.overlay, operation), input, method, scheduler, parts, context)


def split(input: File | Iterable[Any], method: File | Iterable[Any], *, scheduler: str | Client | None = None,
          parts: int | None = None, context: Context | None = None) -> Iterator[Piece]:
    """Yields the pieces of `vesica.split`, as `overlay` does."""
    return _start(_join.split, input, method, scheduler, parts, context)


def join(input: File | Iterable[Any], method: File | Iterable[Any], predicate: str = "intersects", *,
         left: bool = False, scheduler: str | Client | None = None, parts: int | None = None,
         context: Context | None = None) -> Iterator[Pair]:
    """Yields the pairs of `vesica.join`, as `overlay` yields pieces."""
    _abi.constant("predicate", predicate, PREDICATES)
    operation = functools.partial(_join.join, predicate=predicate, left=left)
    return _start(operation, input, method, scheduler, parts, context)


def _start(operation: _Operation, input: File | Iterable[Any], method: File | Iterable[Any],
           scheduler: str | Client | None, parts: int | None, context: Context | None) -> Iterator[Any]:
    """Bad arguments are raised at once, and the rest waits for the iteration."""
    if parts is not None and parts < 1:
        raise BadInput(f"the number of parts must be at least 1, not {parts}")
    return _gather(operation, _Sources(input, method), scheduler, parts, context or Context())


def _connect(scheduler: str | Client | None, stack: ExitStack) -> Client:
    if isinstance(scheduler, Client):
        return scheduler
    address = scheduler or stack.enter_context(LocalCluster(**_LOCAL_CLUSTER))
    return stack.enter_context(Client(address, set_as_default=False))


def _in_form(form: Callable[[bytes], Any], piece: Piece) -> Piece:
    result = Piece(form(piece.geometry), piece.parents)
    result.provenance = piece.provenance
    return result


def _gather(operation: _Operation, sources: _Sources, scheduler: str | Client | None, parts: int | None,
            context: Context) -> Iterator[Any]:
    with ExitStack() as stack:
        client = _connect(scheduler, stack)
        parts = parts or _SHARES_FOR_EACH_WORKER * max(1, len(client.nthreads()))
        # Scattered data would die with its worker. The result of a task is made again from the scheduler.
        shared = client.submit(_identity, sources, pure=False)
        options = dataclasses.replace(context, progress=None, threads=context.threads or 1)
        shares = [client.submit(_compute_share, operation, shared,
                                dataclasses.replace(options, part=(part, parts)), pure=False, priority=-part)
                  for part in range(1, parts + 1)]
        context.error_bound, form = 0, sources.form or bytes
        while shares:
            if context.progress and context.progress(1 - len(shares) / parts):
                raise Cancelled("cancelled")
            results, error_bound = shares.pop(0).result()
            context.error_bound = max(context.error_bound, error_bound)
            yield from (_in_form(form, each) if isinstance(each, Piece) else each for each in results)
        if context.progress:
            context.progress(1)
