"""The accounts of how H may have been computed and stored, from the strictest to the most lenient."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from exactginv.linalg.matrix import Matrix, precision_of
from exactginv.linalg.precision import FLOAT32, FLOAT64, Precision

_WHOLE_NUMBERS = Precision("0 decimals", absolute=Fraction(1, 2))
# Numbers shorter than this, such as 0.5 or 12, are more likely meant than rounded.
_THREE_DIGITS = Fraction(1, 200)
_FOUR_DIGITS = Fraction(1, 2000)
# Nine digits are the most that a float32 is printed with by default.
_NINE_DIGITS = Fraction(1, 2 * 10**9)
# A double whose last 29 bits are zero and that fills 17 of the other 24 was a float32.
_LONG_FLOAT32_MASK = 0xFF
_LEAST_LONG_FLOAT32 = 3


@dataclass(frozen=True)
class Account:
    """H was computed with unit roundoff `u` and then rounded to `stored`.

    `input` is set if the program may have seen A with more digits than we do.
    """

    stored: Precision
    u: float
    input: Precision | None = None

    @property
    def text(self) -> str:
        """The account in words."""
        text = self.stored.name
        if self.u > self.stored.epsilon / 2:
            text += ", computed in float32"
        return f"{text}, with A rounded to {self.input.name}" if self.input else text


def accounts(A: Matrix, H: Matrix) -> tuple[list[Account], list[Account]]:
    """The accounts that H's format supports, and others that can only explain a failure."""
    stored, source = precision_of(H), precision_of(A)
    if stored is None:
        rounded = H.denominator == 1 and _share(_WHOLE_NUMBERS, H) <= _FOUR_DIGITS
        stored = _WHOLE_NUMBERS if rounded else Precision("exact fractions")
    own = Account(stored, stored.epsilon / 2)
    supported, others = [own], []
    if stored.epsilon < FLOAT32.epsilon:
        if _share(stored, H) >= _NINE_DIGITS or _holds_float32(H):
            supported.append(replace(own, u=FLOAT32.epsilon / 2))
        else:
            others.append(replace(own, u=FLOAT32.epsilon / 2))
    if source is not None and FLOAT64.relative < _share(source, A) <= _THREE_DIGITS:
        if _same_format(source, stored) or _share(source, A) <= _share(stored, H):
            supported += [replace(account, input=source) for account in supported]
        else:
            others.insert(0, replace(own, input=source))
    return supported, others


def is_rounded(A: Matrix, H: Matrix, account: Account) -> bool:
    """Whether anything shows that floating point had a hand in A or H."""
    return bool(precision_of(A) or precision_of(H) or account.stored.absolute)


def largest_rounding(precision: Precision, M: Matrix) -> Fraction:
    """How far rounding to this precision can have moved an entry of M."""
    return max(precision.relative * M.max_norm(), precision.absolute)


def _share(precision: Precision, M: Matrix) -> Fraction | float:
    return largest_rounding(precision, M) / M.max_norm() if M.nonzeros() else math.inf


def _same_format(source: Precision, stored: Precision) -> bool:
    """Whether A shows at least as many decimals, or significant digits, as H."""
    if not source.relative and not stored.relative:
        return source.absolute <= stored.absolute
    return 0 < source.relative <= stored.relative


def _holds_float32(H: Matrix) -> bool:
    """Whether the entries are float32 values that were widened or printed in full."""
    if precision_of(H) is None or H.max_norm() >= 2**127:
        return False
    doubles = H.to_numpy()
    singles = doubles[doubles != 0].astype(np.float32)
    long = np.count_nonzero(singles.view(np.uint32) & _LONG_FLOAT32_MASK)
    return np.array_equal(singles, doubles[doubles != 0]) and long >= _LEAST_LONG_FLOAT32
