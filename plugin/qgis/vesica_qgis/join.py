"""The algorithms that split one layer by another, or give its features the other's values."""
from __future__ import annotations

from collections import defaultdict
from typing import Any, Optional

import vesica
from qgis.core import (QgsField, QgsFields, QgsProcessingException, QgsProcessingOutputNumber,
                       QgsProcessingParameterEnum, QgsProcessingParameterString, QgsWkbTypes)

from .algorithm import Algorithm
from .compat import REAL_FIELD
from .geometry_types import multi_unless_point
from .job import Job
from .table import Row, Table, combine_fields, distinct_fields, wkb_of

#: The first seven have the numbers of the native algorithm.
_PREDICATES = {"intersect": "intersects", "contain": "contains", "equal": "equals", "touch": "touches",
               "overlap": "overlaps", "are within": "within", "cross": "crosses", "cover": "covers",
               "are covered by": "covered-by", "are disjoint from": "disjoint"}
_JOIN_TYPES = ("A feature for each match (one-to-many)", "The first match (one-to-one)",
               "The match with the largest overlap (one-to-one)")
_EACH_MATCH, _FIRST_MATCH, _LARGEST_OVERLAP = range(len(_JOIN_TYPES))

#: The features of the second layer that each feature of the first is joined to, if it has any.
Matches = dict[int, list[int]]


class Split(Algorithm):
    """Cuts areas and lines by the lines and boundaries of another layer, and lines by its points too.

    Each piece is a feature, with the fields of the input. A line that ends inside an area does not cut it.
    """

    title = "Split"
    section = "Overlay"
    can_edit_in_place = True

    def supportInPlaceEdit(self, layer: Any) -> bool:
        return super().supportInPlaceEdit(layer) and bool(QgsWkbTypes.wkbDimensions(layer.wkbType()))

    def declare(self) -> None:
        self.add_source()
        self.add_source("LINES", "Split layer")
        self.add_precision()
        self.add_sink("OUTPUT", self.title)

    def perform(self, job: Job) -> dict[str, Any]:
        input, blades = job.read(), job.read("LINES", is_all_used=False)
        job.warn_of_invalid_features()
        options = job.options()
        pieces = vesica.split(input.layer, blades.layer, context=options)
        job.log_error_bound(options)
        return job.write("OUTPUT", input.source.fields(), input.rows_of(pieces),
                         multi_unless_point(input.source.wkbType()))


class Question(Algorithm):
    """An algorithm that adds fields to the input, and leaves its geometry as it is."""

    section = "Overlay"
    promises = """The answer is that of the true arcs. The geometry of the input is not changed. Invalid input
        is used as it is: a ring encloses what it winds around."""

    def read(self, job: Job, method: str) -> tuple[Table, Table, vesica.Context]:
        """Both layers, and options that flatten nothing."""
        self._geometries: list[bytes | None] = []
        tables = job.read(visit=lambda feature: self._geometries.append(wkb_of(feature))), job.read(method)
        job.warn_of_invalid_features()
        options = job.plain_options()
        options.tolerance = job.amount("TOLERANCE")
        return (*tables, options)

    def write(self, job: Job, name: str, input: Table, fields: QgsFields,
              additions: list[tuple[int, list[Any]]], keep_fids: bool = False) -> dict[str, Any]:
        """Writes a row for each pair of an input feature and the values that it gets."""
        rows: list[Row] = [(self._geometries[index], input.rows[index] + more) for index, more in additions]
        return job.write(name, fields, rows, input.source.wkbType(), keep_fids, curved=False)


def _matches(predicates: list[str], input: Table, other: Table, options: vesica.Context) -> Matches:
    found = defaultdict[int, set[int]](set)
    for predicate in predicates:
        for a, b in vesica.join(input.layer, other.layer, predicate, context=options):
            found[a].add(b or 0)
    return {a: sorted(partners) for a, partners in found.items()}


def _with_largest_overlap(matches: Matches, input: Table, other: Table, options: vesica.Context) -> Matches:
    """Any shared area counts for more than any shared length. Of equals, the first wins."""
    options.keep_lower_dimensions = True
    sizes = defaultdict[tuple[Optional[int], ...], tuple[float, float]](lambda: (0, 0))
    for wkb, parents in vesica.overlay("intersection", input.layer, other.layer, context=options):
        area = vesica.area(wkb)
        sizes[parents] = area, 0 if area else vesica.length(wkb)
    return {a: [max(partners, key=lambda b: sizes[a, b])] for a, partners in matches.items()}


class Join(Question):
    """Gives each input feature the fields of the features of another layer that it lies in a relation to.

    With several predicates, it is enough that one holds.
    """

    title = "Join attributes by location"
    measured_outputs = ("OUTPUT", "NON_MATCHING")

    def declare(self) -> None:
        self.add_source(label="Join to features in")
        predicates = QgsProcessingParameterEnum("PREDICATE", "Features they", list(_PREDICATES), True, 0)
        predicates.setMetadata({"widget_wrapper": {"useCheckBoxes": True, "columns": 2}})
        self.addParameter(predicates)
        self.add_source("JOIN", "By comparing to")
        self.add_fields("JOIN_FIELDS", "Fields to add (leave empty to add all fields)", "JOIN")
        self.addParameter(QgsProcessingParameterEnum("METHOD", "Join type", _JOIN_TYPES, False, _EACH_MATCH))
        self.add_switch("DISCARD_NONMATCHING", "Discard features without a match")
        self.addParameter(QgsProcessingParameterString("PREFIX", "Joined field prefix", optional=True))
        self.add_tolerance()
        self.add_max_error()
        self.add_sink("OUTPUT", "Joined layer", optional=True)
        self.parameterDefinition("OUTPUT").setCreateByDefault(True)
        self.add_sink("NON_MATCHING", "Features without a match", optional=True)
        self.addOutput(QgsProcessingOutputNumber("JOINED_COUNT", "Number of input features with a match"))

    def _choose(self, job: Job, input: Table, other: Table, options: vesica.Context) -> Matches:
        predicates = [list(_PREDICATES.values())[index] for index in job.get("Enums", "PREDICATE")]
        matches, join_type = _matches(predicates, input, other, options), job.get("Enum", "METHOD")
        if join_type == _LARGEST_OVERLAP and any(len(partners) > 1 for partners in matches.values()):
            return _with_largest_overlap(matches, input, other, options)
        return {a: partners[:1] for a, partners in matches.items()} if join_type == _FIRST_MATCH else matches

    def perform(self, job: Job) -> dict[str, Any]:
        input, other, options = self.read(job, "JOIN")
        columns = job.columns("JOIN_FIELDS", other) or other.source.fields().allAttributesList()
        matches, features = self._choose(job, input, other, options), range(len(input.rows))
        job.feedback.pushInfo(f"Features with a match: {len(matches)} of {len(features)}.")
        outputs: dict[str, Any] = {"JOINED_COUNT": len(matches)}
        if job.has("OUTPUT"):
            fields = combine_fields(input.source.fields(), other.fields(columns), job.get("String", "PREFIX"))
            no_match = [] if job.get("Boolean", "DISCARD_NONMATCHING") else [None]
            joined = [(a, other.values(b, columns)) for a in features for b in matches.get(a) or no_match]
            outputs |= self.write(job, "OUTPUT", input, fields, joined)
        if job.has("NON_MATCHING"):
            outputs |= self.write(job, "NON_MATCHING", input, input.source.fields(),
                                  [(a, []) for a in features if a not in matches])
        return outputs


def _with_apportioned(input: Table, other: Table, sums: list[int], means: list[int]) -> QgsFields:
    """A field keeps its name, unless the input has that or both rules need it. Then its rule comes first."""
    fields, taken = list(input.source.fields()), {name.lower() for name in input.source.fields().names()}
    for rule, columns in (("sum", sums), ("mean", means)):
        for column in columns:
            name = other.source.fields()[column].name()
            is_taken = name.lower() in taken or (column in sums and column in means)
            fields.append(QgsField(f"{rule}_{name}" if is_taken else name, REAL_FIELD))
    return distinct_fields(fields)


class Apportion(Question):
    """Gives each input feature the values of another layer's features, weighted by the area that they share.

    Of an amount, such as a population, a feature gets the share that it covers. Of a rate, such as a density,
    it gets the mean. NULL values are left out.
    """

    title = "Apportion"

    def declare(self) -> None:
        self.add_source()
        self.add_source("OVERLAY", "Layer with the values")
        self.add_fields("SUM_FIELDS", "Amounts to share out", "OVERLAY", numeric=True)
        self.add_fields("MEAN_FIELDS", "Rates to average", "OVERLAY", numeric=True)
        self.add_tolerance()
        self.add_max_error()
        self.add_sink("OUTPUT", "Apportioned")

    def perform(self, job: Job) -> dict[str, Any]:
        if not job.has("SUM_FIELDS") and not job.has("MEAN_FIELDS"):
            raise QgsProcessingException("There is nothing to apportion: choose SUM_FIELDS or MEAN_FIELDS.")
        input, other, options = self.read(job, "OVERLAY")
        sums, means = (job.columns(name, other) for name in ("SUM_FIELDS", "MEAN_FIELDS"))
        results = vesica.apportion(
            input.layer, other.layer, context=options,
            sums={f"sum {at}": other.numbers(each) for at, each in enumerate(sums)},
            means={f"mean {at}": other.numbers(each) for at, each in enumerate(means)})
        additions = [(index, list(values)) for index, values in enumerate(zip(*results.values()))]
        return self.write(job, "OUTPUT", input, _with_apportioned(input, other, sums, means), additions,
                          keep_fids=True)
