"""Exact solutions of a square integer system and of its transpose, one right side at a time."""

import numpy as np
from flint import fmpz_mat

from exactginv.errors import SingularError
from exactginv.linalg.integers import Integers, to_flint
from exactginv.optimum.deadline import Deadline


class System:
    """A square integer matrix M."""

    def __init__(self, M: Integers, deadline: Deadline) -> None:
        self._M, self._deadline = to_flint(M), deadline

    def solve(self, b: Integers, *, transposed: bool = False) -> tuple[Integers, int]:
        """Python integers x and d > 0 with M·x = d·b. Raises SingularError if M is singular."""
        self._deadline.check()
        if not len(b):
            return b, 1
        M = self._M.transpose() if transposed else self._M
        try:
            x, denominator = M.solve(fmpz_mat(len(b), 1, b.tolist())).numer_denom()
        except ZeroDivisionError:
            raise SingularError("the basis is singular") from None
        return np.array(list(map(int, x.entries())), dtype=object), int(denominator)
