"""Finds libvesica, and declares the functions of vesica.h."""
from __future__ import annotations

import ctypes
import functools
import itertools
import os
import sys
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_double, c_int, c_int64, c_size_t, c_uint64, c_void_p
from pathlib import Path
from typing import Any, Iterator

from ._errors import BadInput

Indices = POINTER(c_int64)
ProgressFn = CFUNCTYPE(c_int, c_void_p, c_double)
PieceFn = CFUNCTYPE(c_int, c_void_p, c_void_p, c_size_t, Indices, c_size_t)
PassFn = CFUNCTYPE(c_int, c_void_p, c_void_p, c_size_t, Indices, c_size_t, c_int64)
FaultFn = CFUNCTYPE(c_int, c_void_p, c_char_p, c_double, c_double, c_void_p, c_size_t, Indices, c_size_t)
ChangeFn = CFUNCTYPE(None, c_void_p, c_char_p, c_double, c_double)
AreaChangeFn = CFUNCTYPE(c_int, c_void_p, c_int64, c_double, c_void_p, c_size_t)
PairFn = CFUNCTYPE(c_int, c_void_p, c_int64, c_int64)
PointFn = CFUNCTYPE(c_int, c_void_p, POINTER(c_double))
PlaceFn = CFUNCTYPE(c_int, c_void_p, c_double, c_double)
CircleFn = CFUNCTYPE(c_int, c_void_p, c_int64, c_double, c_double, c_double, c_double)

#: The members of `vesica_value_type`.
NULL, INTEGER, REAL, TEXT = range(4)

_HANDLE = _USER = c_void_p
_BYTES = (c_char_p, c_size_t)
_NEW_WKB = (POINTER(c_void_p), POINTER(c_size_t))
_DOUBLES = POINTER(c_double)
_COLUMN = (c_void_p, Indices, c_size_t)
_PIECE = (c_void_p, c_size_t, Indices, c_size_t)
_BUFFER_STYLE = (c_int, c_int, c_int, c_double)

#: The functions that take a context and return a status, with their other arguments.
_CALLS: dict[str, tuple[Any, ...]] = {
    "context_set_tolerance": (c_double,),
    "context_set_grid": (c_double,),
    "context_set_flattening": (c_double,),
    "context_set_minimum_area": (c_double,),
    "context_set_overlap_tolerance": (c_double,),
    "context_set_threads": (c_int,),
    "context_set_memory": (c_uint64,),
    "context_set_part": (c_int, c_int),
    "context_set_resolution": (c_double,),
    "context_set_max_shift": (c_double,),
    "context_set_digits": (c_int,),
    "context_set_repair_method": (c_int,),
    "boolean": (c_int, *_BYTES, *_BYTES, *_NEW_WKB),
    "unary_union": (*_BYTES, *_NEW_WKB),
    "make_valid": (*_BYTES, *_NEW_WKB),
    "buffer_side": (*_BYTES, c_double, *_BUFFER_STYLE, *_NEW_WKB),
    "offset": (*_BYTES, c_double, c_int, c_double, *_NEW_WKB),
    "transform": (*_BYTES, c_double, c_double, c_double, *_NEW_WKB),
    "reproject": (*_BYTES, PointFn, _USER, c_double, _DOUBLES, *_NEW_WKB),
    "area": (*_BYTES, _DOUBLES),
    "length": (*_BYTES, _DOUBLES),
    "extent": (*_BYTES, _DOUBLES),
    "count_arcs": (*_BYTES, POINTER(c_size_t)),
    "count_segments": (*_BYTES, POINTER(c_size_t)),
    "relate": (*_BYTES, *_BYTES, c_char_p),
    "predicate": (c_int, *_BYTES, *_BYTES, POINTER(c_int)),
    "prepared_new": (*_BYTES, POINTER(_HANDLE)),
    "prepared_predicate": (c_int, _HANDLE, *_BYTES, POINTER(c_int)),
    "prepared_predicate_xy": (c_int, _HANDLE, c_double, c_double, POINTER(c_int)),
    "prepared_predicate_pair": (c_int, _HANDLE, _HANDLE, POINTER(c_int)),
    "is_valid": (*_BYTES, POINTER(c_int), POINTER(c_char_p), _DOUBLES),
    "from_wkt": (*_BYTES, *_NEW_WKB),
    "to_wkt": (*_BYTES, POINTER(c_void_p)),
    "layer_new": (POINTER(_HANDLE),),
    "layer_add": (_HANDLE, *_BYTES),
    "layer_add_column": (_HANDLE, *_COLUMN),
    "layer_overlay": (c_int, _HANDLE, _HANDLE, PieceFn, _USER),
    "layer_dissolve": (_HANDLE, Indices, PieceFn, _USER),
    "layer_make_valid": (_HANDLE, PieceFn, _USER),
    "layer_planarize": (_HANDLE, PieceFn, _USER),
    "layer_node": (_HANDLE, PieceFn, _USER),
    "layer_polygonize": (_HANDLE, PieceFn, PieceFn, _USER),
    "layer_find_smallest_gap": (_HANDLE, _DOUBLES, _DOUBLES),
    "layer_buffer_passes": (_HANDLE, _DOUBLES, c_size_t, *_BUFFER_STYLE, c_int64, c_int, PassFn, _USER),
    "layer_offset": (_HANDLE, _DOUBLES, c_size_t, c_int, c_double, PieceFn, _USER),
    "layer_check": (_HANDLE, FaultFn, _USER),
    "layer_check_coverage": (_HANDLE, FaultFn, _USER),
    "layer_clean": (_HANDLE, c_double, c_double, c_int, _DOUBLES, PieceFn, AreaChangeFn, _USER),
    "layer_fit_arcs": (_HANDLE, c_double, c_int, c_double, PieceFn, _USER),
    "layer_simplify": (_HANDLE, c_double, c_int, c_int, PieceFn, _USER),
    "layer_split": (_HANDLE, _HANDLE, PieceFn, _USER),
    "layer_join": (c_int, _HANDLE, _HANDLE, c_int, PairFn, _USER),
    "layer_apportion": (_HANDLE, _HANDLE, _DOUBLES, POINTER(c_int), c_size_t, _DOUBLES),
    "pieces_new": (POINTER(_HANDLE),),
    "column_boolean": (c_int, *_COLUMN, *_COLUMN, _HANDLE),
    "column_predicate": (c_int, *_COLUMN, *_COLUMN, c_void_p),
    "column_is_valid": (*_COLUMN, c_void_p),
    "column_area": (*_COLUMN, _DOUBLES),
    "column_length": (*_COLUMN, _DOUBLES),
    "map_new": (_HANDLE, POINTER(_HANDLE)),
    "map_locate": (_HANDLE, c_double, c_double, POINTER(c_int), POINTER(Indices), POINTER(c_size_t)),
    "curves_new": (POINTER(_HANDLE),),
    "curves_add_text": (_HANDLE, *_BYTES),
    "curves_add_wkb": (_HANDLE, *_BYTES),
    "curves_add_ellipse": (_HANDLE, _DOUBLES, _DOUBLES, _DOUBLES, c_double, c_double),
    "curves_add_bezier": (_HANDLE, c_int, _DOUBLES, _DOUBLES),
    "arrange": (_HANDLE, _DOUBLES, c_char_p, POINTER(_HANDLE)),
    "arrangement_vertex": (_HANDLE, c_int64, _DOUBLES, Indices),
    "arrangement_vertex_digits": (_HANDLE, c_int64, POINTER(c_char_p), POINTER(c_char_p)),
    "arrangement_edge": (_HANDLE, c_int64, Indices, Indices),
    "arrangement_shifts": (_HANDLE, Indices, _DOUBLES, _DOUBLES),
    "arrangement_circles": (_HANDLE, CircleFn, _USER),
    "arrangement_doubts": (_HANDLE, PlaceFn, _USER),
    "arrangement_face": (_HANDLE, c_int64, _DOUBLES, Indices),
    "arrangement_locate": (_HANDLE, c_double, c_double, POINTER(c_int), Indices),
    "arrangement_edges": (_HANDLE, c_double, PieceFn, _USER),
    "arrangement_faces": (_HANDLE, c_double, PieceFn, _USER),
    "region_from_expression": (*_BYTES, _DOUBLES, c_char_p, POINTER(_HANDLE)),
    "region_from_curves": (_HANDLE, c_int64, c_int64, POINTER(_HANDLE)),
    "region_from_wkb": (*_BYTES, POINTER(_HANDLE)),
    "region_boolean": (c_int, POINTER(_HANDLE), c_size_t, POINTER(_HANDLE)),
    "region_complement": (_HANDLE, POINTER(_HANDLE)),
    "region_transform": (_HANDLE, c_double, c_double, c_double, ChangeFn, _USER, POINTER(_HANDLE)),
    "region_doubts": (_HANDLE, PlaceFn, _USER),
    "region_contains": (_HANDLE, c_double, c_double, POINTER(c_int)),
    "region_to_wkb": (_HANDLE, c_double, *_NEW_WKB),
    "drawing_read_dxf": (*_BYTES, c_char_p, c_char_p, c_int, POINTER(_HANDLE)),
    "drawing_read_dxf_with": (*_BYTES, c_char_p, c_char_p, c_int, POINTER(_HANDLE)),
    "drawing_set_unit": (_HANDLE, c_double),
    "drawings_fit": (POINTER(_HANDLE), c_size_t, c_double, c_int),
    "drawing_feature": (_HANDLE, c_int64, *_NEW_WKB, Indices),
    "dxf_new": (c_double, c_double, POINTER(_HANDLE)),
    "dxf_set_version": (_HANDLE, c_char_p),
    "dxf_set_outlines": (_HANDLE, c_int),
    "dxf_add_other": (_HANDLE, _HANDLE),
    "dxf_set_origin": (_HANDLE, c_int, _HANDLE),
    "dxf_set_layer": (_HANDLE, c_char_p, c_int),
    "dxf_add_value": (_HANDLE, c_char_p, c_int, c_char_p, c_double),
    "dxf_add": (_HANDLE, *_BYTES, _DOUBLES, c_size_t),
    "dxf_write": (_HANDLE, *_NEW_WKB),
    "drawing_read_svg": (*_BYTES, c_char_p, c_char_p, c_int, POINTER(_HANDLE)),
    "svg_new": (c_double, c_int, POINTER(_HANDLE)),
    "svg_set_origin": (_HANDLE, c_int, _HANDLE),
    "svg_set_layer": (_HANDLE, c_char_p, c_int),
    "svg_add_value": (_HANDLE, c_char_p, c_int, c_char_p, c_double),
    "svg_add": (_HANDLE, *_BYTES, _DOUBLES, c_size_t),
    "svg_write": (_HANDLE, *_NEW_WKB),
    "picture_new": (c_char_p, c_int, _DOUBLES, POINTER(_HANDLE)),
    "picture_name_input": (_HANDLE, c_int, c_char_p, c_char_p),
    "picture_add_input": (_HANDLE, c_int, *_BYTES),
    "picture_add_piece": (_HANDLE, *_BYTES, Indices, c_size_t),
    "picture_add_fault": (_HANDLE, c_char_p, c_double, c_double, *_BYTES),
    "picture_write": (_HANDLE, *_NEW_WKB),
}

#: The other functions, each with its result and then its arguments.
_OTHERS: dict[str, tuple[Any, ...]] = {
    "version": (c_char_p,),
    "free": (None, c_void_p),
    "context_new": (_HANDLE,),
    "context_free": (None, _HANDLE),
    "context_error": (c_char_p, _HANDLE),
    "context_warning": (c_char_p, _HANDLE, c_size_t),
    "context_error_bound": (c_double, _HANDLE),
    "context_set_progress": (None, _HANDLE, ProgressFn, _USER),
    "context_set_keep_broken": (None, _HANDLE, c_int),
    "context_set_rounded_input": (None, _HANDLE, c_int),
    "context_set_keep_lower_dimensions": (None, _HANDLE, c_int),
    "context_set_seed": (None, _HANDLE, c_uint64),
    "context_set_provenance": (None, _HANDLE, c_int),
    "context_provenance": (_DOUBLES, _HANDLE, POINTER(c_size_t)),
    "layer_free": (None, _HANDLE),
    "layer_count": (c_int64, _HANDLE),
    "layer_count_arcs": (c_int64, _HANDLE),
    "layer_extent": (None, _HANDLE, _DOUBLES),
    "layer_snapping_distance": (c_double, _HANDLE),
    "layer_boxes": (None, _HANDLE, _DOUBLES),
    "pieces_free": (None, _HANDLE),
    "pieces_add": (c_int, _HANDLE, *_PIECE),
    "pieces_add_pass": (c_int, _HANDLE, *_PIECE, c_int64),
    "pieces_add_pair": (c_int, _HANDLE, c_int64, c_int64),
    "pieces_status": (c_int, _HANDLE),
    "pieces_count": (c_int64, _HANDLE),
    "pieces_wkb": (c_void_p, _HANDLE, POINTER(Indices)),
    "pieces_parents": (c_void_p, _HANDLE, POINTER(Indices)),
    "pieces_passes": (c_void_p, _HANDLE),
    "format_traits": (c_int, c_char_p),
    "format_lattice": (c_double, c_char_p, _DOUBLES, c_double, c_char_p),
    "prepared_free": (None, _HANDLE),
    "map_free": (None, _HANDLE),
    "curves_free": (None, _HANDLE),
    "curves_count": (c_int64, _HANDLE),
    "arrangement_free": (None, _HANDLE),
    "arrangement_count": (c_int64, _HANDLE, c_int),
    "arrangement_error_bound": (c_double, _HANDLE),
    "arrangement_certified": (c_int, _HANDLE),
    "region_certified": (c_int, _HANDLE),
    "region_free": (None, _HANDLE),
    "region_area": (c_double, _HANDLE),
    "region_cells": (c_int64, _HANDLE),
    "unit_length": (c_double, c_char_p),
    "unit_symbol": (c_char_p, c_double),
    "drawing_free": (None, _HANDLE),
    "drawing_skipped": (c_char_p, _HANDLE, c_int, Indices),
    "drawing_unit": (c_double, _HANDLE),
    "drawing_warning": (c_char_p, _HANDLE),
    "drawing_count": (c_int64, _HANDLE),
    "drawing_count_ignored_widths": (c_int64, _HANDLE),
    "drawing_field": (c_char_p, _HANDLE, c_int, POINTER(c_int)),
    "drawing_value": (c_int, _HANDLE, c_int64, c_int, POINTER(c_char_p), _DOUBLES),
    "dxf_free": (None, _HANDLE),
    "dxf_warning": (c_char_p, _HANDLE, c_int),
    "svg_free": (None, _HANDLE),
    "svg_warning": (c_char_p, _HANDLE, c_int),
    "picture_free": (None, _HANDLE),
    "picture_count_left_out": (c_int64, _HANDLE),
}


def _library_paths() -> list[str]:
    """$VESICA_LIBRARY, or else the copies in this folder or in a checkout's build, and then the system's."""
    if os.environ.get("VESICA_LIBRARY"):
        return [os.environ["VESICA_LIBRARY"]]
    name = {"win32": "libvesica.dll", "darwin": "libvesica.0.dylib"}.get(sys.platform, "libvesica.so.0")
    here = Path(__file__).resolve().parent
    folders = [here.parents[2] / "build"] if here.match("plugin/python/vesica") else [here, here / "fallback"]
    return [str(folder / name) for folder in folders if (folder / name).exists()] + [name]


@functools.lru_cache(maxsize=None)
def _library() -> ctypes.CDLL:
    errors = []
    for path in _library_paths():
        try:
            return ctypes.CDLL(path)
        except OSError as error:
            errors.append(error)
    raise ImportError(f"cannot load libvesica ({errors[0]}): install it, or set VESICA_LIBRARY")


@functools.lru_cache(maxsize=None)
def function(name: str) -> Any:
    """The C function `vesica_<name>`."""
    found = getattr(_library(), f"vesica_{name}", None)
    if found is None:
        raise ImportError(f"{_library()._name} has no vesica_{name}: it is older than this package")
    found.restype, *found.argtypes = (c_int, _HANDLE, *_CALLS[name]) if name in _CALLS else _OTHERS[name]
    return found


def text(value: str) -> bytes:
    return value.encode(errors="replace")


def texts(name: str, handle: Any, *outputs: Any) -> Iterator[str]:
    """What `vesica_<name>` gives for the indices from 0, until it gives NULL."""
    for index in itertools.count():
        found = function(name)(handle, index, *outputs)
        if found is None:
            return
        yield found.decode(errors="replace")


def constant(kind: str, name: str, names: tuple[str, ...]) -> int:
    """The value of `name` in an enumeration whose members are `names`, in order."""
    spelling = name.lower().replace("_", "-").replace("miter", "mitre")
    if spelling not in names:
        raise BadInput(f"there is no {kind} {name!r}: choose one of {', '.join(names)}")
    return names.index(spelling)


def library_version() -> str:
    """The version of the C library in use."""
    return str(function("version")().decode())
