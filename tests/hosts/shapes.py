"""Shapes with known measures."""
import math

import pytest
from runs import disk

LEFT, RIGHT = disk(0, 0, 1), disk(1, 0, 1)
#: The area that LEFT and RIGHT share.
LENS = 2 * math.pi / 3 - math.sqrt(3) / 2


def close(value):
    return pytest.approx(value, rel=1e-12)
