"""CGAL's exact arrangement of algebraic curves, on a text of curves as Vesica reads it."""
import json
import os
import subprocess
from fractions import Fraction
from pathlib import Path
from typing import Sequence

import sympy

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("BUILD", "build")


def terms_of(line: str) -> str:
    """A polynomial with whole coefficients, and any bounds, in the form that the peer reads."""
    polynomial, _, bounds = line.partition(";")
    terms = sympy.Poly(sympy.sympify(polynomial), *sympy.symbols("x y")).clear_denoms()[1].terms()
    return " ".join([str(len(terms)), *(f"{value} {i} {j}" for (i, j), value in terms), bounds])


def cgal(curves: str, box: Sequence[float]) -> dict[str, float]:
    """The "crossings" strictly inside the box, and the processor "seconds" that the whole plane took."""
    lines = [terms_of(line) for line in curves.splitlines() if line.strip() and not line.startswith("#")]
    done = subprocess.run([str(BUILD / "cgal_algebraic"), *(str(Fraction(side)) for side in box)],
                          input="\n".join(lines), capture_output=True, text=True, check=True)
    return dict(json.loads(done.stdout))
