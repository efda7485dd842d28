"""The features of a source in memory, and the rows that are made of them."""
from __future__ import annotations

import itertools
import math
from dataclasses import dataclass, field
from typing import Any, Iterable, Sequence

import vesica
from qgis.core import QgsFeature, QgsField, QgsFields, QgsProcessingException, QgsProcessingUtils

_MOST_IDS_LISTED = 10

#: WKB or None, and the values of the fields.
Row = tuple[Any, list[Any]]


def make_fields(*columns: tuple[str, Any]) -> QgsFields:
    fields = QgsFields()
    for name, kind in columns:
        fields.append(QgsField(name, kind))
    return fields


def combine_fields(first: QgsFields, second: QgsFields, prefix: str = "") -> QgsFields:
    return distinct_fields(QgsProcessingUtils.combineFields(first, second, prefix))


def distinct_fields(fields: Iterable[QgsField]) -> QgsFields:
    """A name that an earlier field has gets a number. QGIS would heed its case, but no database does."""
    copies = list(map(QgsField, fields))
    result, taken = QgsFields(), {each.name().lower() for each in copies}
    for each in copies:
        if each.name().lower() in map(str.lower, result.names()):
            numbered = (f"{each.name()}_{number}" for number in itertools.count(2))
            each.setName(next(name for name in numbered if name.lower() not in taken))
            taken.add(each.name().lower())
        result.append(each)
    return result


def wkb_of(feature: QgsFeature) -> bytes | None:
    return bytes(feature.geometry().asWkb()) if feature.hasGeometry() else None


def is_null(value: Any) -> bool:
    """QGIS gives NULL as None, as a null QVariant, or as a null date or time."""
    return value is None or (hasattr(value, "isNull") and bool(value.isNull()))


@dataclass
class Table:
    """`layer`, `rows` and `ids` are in one order, and a feature is known by its index in them."""

    source: Any
    label: str
    layer: vesica.Layer = field(default_factory=vesica.Layer)
    rows: list[list[Any]] = field(default_factory=list)
    ids: list[int] = field(default_factory=list)
    #: The features without a geometry.
    nulls: set[int] = field(default_factory=set)
    #: The features whose geometry has no vertex, with its WKB.
    empties: dict[int, bytes] = field(default_factory=dict)

    def add(self, feature: QgsFeature) -> None:
        try:
            self.layer.add(wkb_of(feature))
        except vesica.BadInput as error:
            raise QgsProcessingException(f"Feature {feature.id()} of {self.label}: {error}")
        if not feature.hasGeometry():
            self.nulls.add(len(self.rows))
        elif feature.geometry().isEmpty():
            self.empties[len(self.rows)] = bytes(feature.geometry().asWkb())
        self.rows.append(feature.attributes())
        self.ids.append(feature.id())

    def refuse_broken(self) -> None:
        for index, flaw in self.layer.broken.items():
            raise QgsProcessingException(f"Feature {self.ids[index]} of {self.label}: {flaw}")

    def column(self, name: str) -> int:
        fields = self.source.fields()
        if fields.lookupField(name) < 0:
            raise QgsProcessingException(f"There is no field \"{name}\" in {self.label}. "
                                         f"Its fields are: {', '.join(fields.names())}.")
        return int(fields.lookupField(name))

    def fields(self, columns: list[int]) -> QgsFields:
        return QgsProcessingUtils.indicesToFields(columns, self.source.fields())

    def values(self, row: int | None, columns: list[int]) -> list[Any]:
        """Those of a row or a column that is absent are None."""
        return [None if row is None or column < 0 else self.rows[row][column] for column in columns]

    def numbers(self, column: int) -> list[float | None]:
        """The values of a field that must be numeric, with None for NULL and NaN."""
        fields = self.source.fields()
        if not fields[column].isNumeric():
            numeric = ", ".join(each.name() for each in fields if each.isNumeric()) or "none"
            raise QgsProcessingException(f"The field \"{fields[column].name()}\" of {self.label} is not "
                                         f"numeric. Its numeric fields are: {numeric}.")
        numbers = [None if is_null(row[column]) or math.isnan(row[column]) else row[column]
                   for row in self.rows]
        if infinite := [index for index, number in enumerate(numbers) if number and math.isinf(number)]:
            raise QgsProcessingException(f"Features of {self.label} whose \"{fields[column].name()}\" is "
                                         f"infinite: {self.summarize(infinite)}.")
        return numbers

    def by_parent(self, pieces: list[vesica.Piece]) -> list[bytes | None]:
        """The geometry that each feature has in a result, or None. An empty one stays as it is."""
        found = self.empties | {parents[0] or 0: wkb for wkb, parents in pieces}
        return [found.get(index) for index in range(len(self.rows))]

    def rows_of(self, pieces: list[vesica.Piece]) -> list[Row]:
        """A row for each parent of each piece, in the input's order. Features without a vertex stay."""
        owned = [(index, self.empties.get(index)) for index in (*self.nulls, *self.empties)]
        owned += [(parent or 0, wkb) for wkb, parents in pieces for parent in parents]
        return [(wkb, self.rows[index]) for index, wkb in sorted(owned, key=lambda pair: pair[0])]

    def list_ids(self, indices: Sequence[Any]) -> str:
        return ",".join(str(self.ids[index]) for index in indices)

    def summarize(self, indices: Sequence[int]) -> str:
        """For a message: how many features these are, and the first of their ids."""
        more = ",..." if len(indices) > _MOST_IDS_LISTED else ""
        return f"{len(indices)} (ids {self.list_ids(indices[:_MOST_IDS_LISTED])}{more})"
