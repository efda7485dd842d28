"""The relate and validity suites of GEOS and JTS, and the exact judge."""
import re
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from osgeo import ogr
from runs import COMMAND, SHARED, SWISS, needs_shared

import vesica

pytestmark = needs_shared

SUITES = sorted([*SHARED.glob("suites/TestRelate*"), *SHARED.glob("suites/TestValid*")])
PREDICATES = {"coveredBy": "covered-by", "equalsTopo": "equals"}


def answer(op, operands):
    name = op.get("name")
    if name == "isValid":
        # WKB has no type for a lone ring. One is valid if the polygon that it bounds is.
        text = re.sub(r"^LINEARRING\s*(\(.*)", r"POLYGON(\1)", operands[0], flags=re.DOTALL)
        try:
            return vesica.is_valid(text)
        except vesica.BadInput as error:  # These are refused before they can be judged.
            assert "finite number" in str(error)
            return False
    if name == "relate":
        return all(wanted in ("*", found) or (wanted == "T" and found != "F")
                   for found, wanted in zip(vesica.relate(*operands), op.get("arg3"), strict=True))
    return predicate(PREDICATES.get(name, name), *operands)


def predicate(name, a, b):
    """The answer, which is the same with one operand prepared, and with both."""
    prepared = vesica.Prepared(a)
    (found,) = {vesica.predicate(name, a, b), prepared.predicate(name, b),
                prepared.predicate(name, vesica.Prepared(b))}
    return found


@pytest.mark.parametrize("suite", SUITES, ids=[path.stem for path in SUITES])
def test_suite_passes(suite):
    cases = [(op, [case.findtext(op.get(arg).lower()).strip() for arg in ("arg1", "arg2") if op.get(arg)])
             for case in ElementTree.parse(suite).iter("case") for op in case.iter("op")]
    assert cases
    assert [(op.attrib, operands) for op, operands in cases
            if answer(op, operands) != (op.text.strip() == "true")] == []


def predicates_of(matrix):
    """What a DE-9IM matrix says of each predicate."""
    inner, meet = matrix[0], set(matrix[0:2] + matrix[3:5]) != {"F"}
    a_out, b_out = matrix[2] + matrix[5] != "FF", matrix[6:8] != "FF"
    a, b = (max(cells.replace("F", "-")) for cells in (matrix[0:3], matrix[0::3]))
    crosses = a + inner == "10" if a == b else inner != "F" and (a_out if a < b else b_out)
    return {"intersects": meet, "disjoint": not meet, "touches": meet and inner == "F", "crosses": crosses,
            "contains": inner != "F" and not b_out, "within": inner != "F" and not a_out,
            "covers": meet and not b_out, "covered-by": meet and not a_out,
            "overlaps": a == b == inner and a_out and b_out, "equals": not a_out and not b_out}


RELATE_SUITES = sorted(SHARED.glob("suites/TestRelate*"))


@pytest.mark.parametrize("suite", RELATE_SUITES, ids=[path.stem for path in RELATE_SUITES])
def test_each_predicate_agrees_with_the_matrix(suite):
    pairs = [[case.findtext(side).strip() for side in "ab"] for case in ElementTree.parse(suite).iter("case")]
    assert pairs
    for a, b in pairs + [pair[::-1] for pair in pairs]:
        expected = predicates_of(vesica.relate(a, b))
        assert {name: predicate(name, a, b) for name in expected} == expected, (a, b)


@pytest.mark.parametrize("mode, patterns", [
    ("cases", []),
    ("pairs", ["cases/awkward.tsv"]),
    ("xml", ["suites/Test*Overlay*.xml", "suites/TestUnary*.xml"]),
])
def test_the_judge_finds_no_fault(mode, patterns):
    words = [path for pattern in patterns for path in SHARED.glob(pattern)] or ["--count", "25"]
    judge = [sys.executable, SHARED / "judge" / "judge", mode, "--run", f"'{COMMAND}' geom"]
    done = subprocess.run([*judge, *words], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_swiss_parcels_have_their_official_areas():
    source = ogr.Open(str(SWISS))
    areas = [(round(vesica.area(parcel.GetGeometryRef())), parcel["official_area"])
             for parcel in source.GetLayer("parcels")]
    assert len(areas) == 1458
    assert [pair for pair in areas if pair[0] != pair[1]] == []
