"""The fields that sum up the features of a group."""
from __future__ import annotations

import math
from typing import Any, Callable, NamedTuple

from qgis.core import QgsField, QgsProcessingException

from .algorithm import Algorithm
from .compat import LONG_FIELD, REAL_FIELD
from .job import Job
from .table import Table, is_null


class Statistic(NamedTuple):
    """A field of the output, and what gives its value for the indices of a group's features."""

    field: QgsField
    of: Callable[[list[int]], Any]


def _sum(numbers: list[Any]) -> Any:
    """That of integers is exact, and that of reals is rounded once."""
    if not all(isinstance(number, int) for number in numbers):
        return math.fsum(numbers)
    if not -2**63 <= (total := sum(numbers)) < 2**63:
        raise OverflowError
    return total


def _mean(numbers: list[Any]) -> float:
    return math.fsum(numbers) / len(numbers)


_RULES: dict[str, Callable[[list[Any]], Any]] = {"sum": _sum, "mean": _mean, "min": min, "max": max}


def declare(algorithm: Algorithm) -> None:
    algorithm.add_switch("COUNT", "Count the features")
    for rule in _RULES:
        algorithm.add_fields(f"{rule.upper()}_FIELDS", f"Fields to take the {rule} of", numeric=True)
    algorithm.add_fields("FIRST_FIELDS", "Fields to take the first value of")


def _field(rule: str, source: QgsField) -> QgsField:
    """A value that is picked keeps its type, but a sum or a mean needs more digits."""
    name = f"{rule}_{source.name()}"
    if rule in ("sum", "mean"):
        return QgsField(name, REAL_FIELD if rule == "mean" or source.type() == REAL_FIELD else LONG_FIELD)
    return QgsField(name, source.type(), source.typeName(), source.length(), source.precision(),
                    subType=source.subType())


def _of_numbers(rule: str, table: Table, column: int) -> Statistic:
    source, values = table.source.fields()[column], table.numbers(column)

    def of(members: list[int]) -> Any:
        numbers = [values[member] for member in members if values[member] is not None]
        try:
            return _RULES[rule](numbers) if numbers else None
        except OverflowError:
            raise QgsProcessingException(f"The sum of \"{source.name()}\" in the group of feature "
                                         f"{table.ids[members[0]]} does not fit into 64 bits.") from None
    return Statistic(_field(rule, source), of)


def _first(table: Table, column: int) -> Statistic:
    def of(members: list[int]) -> Any:
        values = (table.rows[member][column] for member in members)
        return next((value for value in values if not is_null(value)), None)
    return Statistic(_field("first", table.source.fields()[column]), of)


def chosen(job: Job, table: Table) -> list[Statistic]:
    """All but the count leave out NULL, and give NULL if nothing else is there."""
    statistics = [Statistic(QgsField("count", LONG_FIELD), len)] if job.get("Boolean", "COUNT") else []
    for rule in _RULES:
        columns = job.columns(f"{rule.upper()}_FIELDS", table)
        statistics += [_of_numbers(rule, table, column) for column in columns]
    return statistics + [_first(table, column) for column in job.columns("FIRST_FIELDS", table)]
