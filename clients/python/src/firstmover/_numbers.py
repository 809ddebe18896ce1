"""Exact numbers to and from text.

Whole numbers pass through `Decimal`, because `int` and `str` refuse more than 4,300 digits and
the fractions of a large security game are longer.
"""

from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

Number: TypeAlias = int | float | str | Fraction | Decimal | np.integer[Any] | np.floating[Any]


def read_fraction(number: str | float) -> Fraction:
    """A float means the shortest decimal that names it, as it does to the service."""
    top, _, bottom = str(number).partition("/")
    return Fraction(Decimal(top)) / int(Decimal(bottom or 1))


def write_fraction(number: Fraction) -> str:
    return f"{Decimal(number.numerator)}/{Decimal(number.denominator)}"
