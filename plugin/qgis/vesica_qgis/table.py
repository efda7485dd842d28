"""The features of a source in memory, and the rows that are made of them."""
from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Sequence

import vesica
from qgis.core import QgsFeature, QgsField, QgsFields, QgsProcessingException

_MOST_IDS_LISTED = 10

#: WKB or None, and the values of the fields.
Row = tuple[Any, list[Any]]


def make_fields(*columns: tuple[str, Any]) -> QgsFields:
    fields = QgsFields()
    for name, kind in columns:
        fields.append(QgsField(name, kind))
    return fields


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

    def list_ids(self, indices: Sequence[Any]) -> str:
        return ",".join(str(self.ids[index]) for index in indices)

    def summarize(self, indices: Sequence[int]) -> str:
        """For a message: how many features these are, and the first of their ids."""
        more = ",..." if len(indices) > _MOST_IDS_LISTED else ""
        return f"{len(indices)} (ids {self.list_ids(indices[:_MOST_IDS_LISTED])}{more})"
