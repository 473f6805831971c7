"""What is known of how a matrix's entries were rounded before they reached us."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Precision:
    """An entry x stands for some value within max(relative·|x|, absolute) of it.

    `epsilon` is the machine epsilon behind the numerical rank: that of doubles, unless the
    entries were stored in a narrower binary format.
    """

    name: str
    relative: Fraction = Fraction(0)
    absolute: Fraction = Fraction(0)
    epsilon: float = 2.0**-52
