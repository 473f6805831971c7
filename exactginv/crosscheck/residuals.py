"""The exact residuals of the properties, and the sizes that they are compared with."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from exactginv import progress
from exactginv.linalg.matrix import Matrix

EQUATIONS = {
    "P1": "AHA = A",
    "P2": "HAH = H",
    "P3": "AH symmetric",
    "P4": "HA symmetric",
    "sym": "H symmetric",
}


@dataclass(frozen=True)
class Residual:
    """The largest entry of a residual, where it lies, and the largest entry of A, H, AH or HA."""

    size: Fraction
    place: tuple[int, int] | None
    against: Fraction

    @property
    def relative(self) -> Fraction:
        """size/against, and 0 where the property holds."""
        return self.size / self.against if self.size else self.size


@dataclass(frozen=True)
class Products:
    """A and H with the products that several residuals share."""

    A: Matrix
    H: Matrix

    @cached_property
    def AH(self) -> Matrix:
        """A·H."""
        return self.A @ self.H

    @cached_property
    def HA(self) -> Matrix:
        """H·A."""
        return self.H @ self.A

    def residual(self, name: str) -> Residual:
        """The residual of the named property, exactly."""
        progress.report(f"computing the residual of {name}")
        A, H = self.A, self.H
        tall = A.shape[0] >= A.shape[1]
        if name == "P1":
            target, image = A, A @ self.HA if tall else self.AH @ A
        elif name == "P2":
            target, image = H, self.HA @ H if tall else H @ self.AH
        else:
            target = self.AH if name == "P3" else self.HA if name == "P4" else H
            image = target.T
        difference = image - target
        size = difference.max_norm()
        return Residual(size, largest_place(difference) if size else None, target.max_norm())


def largest_place(M: Matrix) -> tuple[int, int]:
    """The first entry of largest size, row by row."""
    i, j = np.unravel_index(np.argmax(abs(M.numerators)), M.shape)
    return int(i), int(j)
