"""The algorithm that unites groups of features."""
from __future__ import annotations

import math
from collections import defaultdict
from typing import Any, Hashable

from qgis.core import QgsGeometry, QgsProcessingParameterBoolean, QgsWkbTypes
from qgis.PyQt.QtCore import QDateTime

from . import group_statistics
from .algorithm import Algorithm, Tool
from .compat import VERSION
from .geometry_types import parts
from .job import Job
from .table import Row, distinct_fields, is_null

#: The native algorithm keeps the fid of a group's first feature in QGIS 3.22, and renumbers it in 3.44.
_NATIVE_KEEPS_FIDS = VERSION < 32600


def _key(value: Any) -> Hashable:
    """Equal for the values that QGIS holds equal: a time is its instant, and NaN equals nothing."""
    if is_null(value):
        return None
    if isinstance(value, list):
        return tuple(map(_key, value))
    if isinstance(value, dict):
        return frozenset((name, _key(each)) for name, each in value.items())
    if isinstance(value, QDateTime):
        return int(value.toMSecsSinceEpoch())
    if isinstance(value, QgsGeometry):
        return bytes(value.asWkb())
    if isinstance(value, float) and math.isnan(value):
        return object()
    return value if isinstance(value, Hashable) else repr(value)


def add_separate_disjoint(algorithm: Algorithm) -> None:
    algorithm.add_advanced(
        QgsProcessingParameterBoolean("SEPARATE_DISJOINT", "Keep disjoint features separate", False),
        "Writes each part of a result as a feature of its own.")


def separate(rows: list[Row]) -> list[Row]:
    """A row for each part. One without parts stays as it is."""
    return [(part, values) for wkb, values in rows for part in (wkb and parts(wkb)) or [wkb]]


class Dissolve(Tool):
    """Unites the features that have the same values in the chosen fields, or all features.

    Each result has the attributes of its first feature. The pieces of one arc or segment join again.

    It can also get the count, and the sum, mean, minimum, maximum and first value of fields, without NULL.
    """

    title = "Dissolve"

    def declare_options(self) -> None:
        self.add_fields("FIELD", "Dissolve field(s)")
        group_statistics.declare(self)
        add_separate_disjoint(self)

    def perform(self, job: Job) -> dict[str, Any]:
        table = job.read()
        columns, options = job.columns("FIELD", table), job.options()
        statistics, apart = group_statistics.chosen(job, table), job.get("Boolean", "SEPARATE_DISJOINT")
        if statistics and apart:
            job.feedback.pushWarning("Each separate part has the statistics of its whole group.")
        job.warn_of_invalid_features()
        first_with: dict[Hashable, int] = {}
        firsts = [first_with.setdefault(_key([row[column] for column in columns]), index)
                  for index, row in enumerate(table.rows)]
        unions = {firsts[parents[0] or 0]: wkb
                  for wkb, parents in table.layer.dissolve(firsts, context=options)}
        job.log_error_bound(options)
        groups = defaultdict[int, list[int]](list)
        for index, first in enumerate(firsts):
            groups[first].append(index)
        rows = [(unions.get(first), table.rows[first] + [statistic.of(members) for statistic in statistics])
                for first, members in groups.items()]
        fields = distinct_fields([*table.source.fields(), *(statistic.field for statistic in statistics)])
        return job.write("OUTPUT", fields, separate(rows) if apart else rows,
                         QgsWkbTypes.multiType(table.source.wkbType()), _NATIVE_KEEPS_FIDS and not apart)
