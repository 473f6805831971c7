"""Exact solutions with a basis of G's columns and with its transpose: the choice of method."""

from typing import Protocol

import numpy as np
from flint import fmpz_mat, nmod_mat

from exactginv.linalg import modular
from exactginv.linalg.integers import Integers, to_flint
from exactginv.optimum.deadline import Deadline
from exactginv.optimum.elimination import Inverted, invert_leftmost, primes_for
from exactginv.optimum.kronecker import Kronecker, Positions
from exactginv.optimum.padic import lift

# FLINT is faster while order³·(words in an entry)² is under this. It cannot be interrupted.
MOST_DIRECT_WORK = 10**7
_PRIME = next(modular.primes())


class System(Protocol):
    """The nonsingular matrix M = G[:, columns]."""

    columns: Positions

    def solve(self, b: Integers, *, transposed: bool = False) -> tuple[Integers, int]:
        """Python integers x and d > 0 with M·x = d·b, or with Mᵀ·x = d·b."""


def system_on(G: Kronecker, columns: Positions, deadline: Deadline) -> System:
    """The system of columns that are known to be a basis."""
    if _is_small(G):
        return _Direct(G, columns, deadline)
    return _Lifted(G, _leftmost(G, columns, deadline), deadline)


def first_system(
    G: Kronecker, preferred: Positions, basis: Positions, deadline: Deadline
) -> System:
    """A basis that takes the preferred columns, in order, where it can; and the rest from `basis`."""
    found = None
    if len(preferred) == G.shape[0]:
        if _is_small(G) and (direct := _Direct(G, preferred, deadline)).is_nonsingular():
            return direct
        p = next(primes_for(G.shape[0]))
        found = invert_leftmost(G.residues(preferred, p), p, deadline)
    if found is None:
        found = _leftmost(G, np.concatenate([preferred, np.setdiff1d(basis, preferred)]), deadline)
    else:
        found = found._replace(columns=preferred)
    return _Direct(G, found.columns, deadline) if _is_small(G) else _Lifted(G, found, deadline)


def _is_small(G: Kronecker) -> bool:
    return G.shape[0] ** 3 * (G.bits // 64 + 1) ** 2 <= MOST_DIRECT_WORK


def _leftmost(G: Kronecker, spanning: Positions, deadline: Deadline) -> Inverted:
    # Only the primes that divide one nonzero minor can fail.
    for p in primes_for(G.shape[0]):
        if found := invert_leftmost(G.residues(spanning, p), p, deadline):
            return found._replace(columns=spanning[found.columns])
    raise AssertionError("no minor has that many prime factors")


class _Direct:
    def __init__(self, G: Kronecker, columns: Positions, deadline: Deadline) -> None:
        self.columns, self._deadline = columns, deadline
        self._M = to_flint(G.columns(columns))

    def is_nonsingular(self) -> bool:
        """True only if it is; False rarely if it is."""
        return bool(int(nmod_mat(self._M, _PRIME).det()))

    def solve(self, b: Integers, *, transposed: bool = False) -> tuple[Integers, int]:
        self._deadline.check()
        M = self._M.transpose() if transposed else self._M
        x, denominator = M.solve(fmpz_mat(len(b), 1, b.tolist())).numer_denom()
        return np.array(list(map(int, x.entries())), dtype=object), int(denominator)


class _Lifted:
    def __init__(self, G: Kronecker, inverted: Inverted, deadline: Deadline) -> None:
        self._G, self._deadline = G, deadline
        self.columns, self._inverse, self._p = inverted

    def solve(self, b: Integers, *, transposed: bool = False) -> tuple[Integers, int]:
        times = self._transpose_times if transposed else self._times
        inverse = self._inverse.T if transposed else self._inverse
        return lift(times, inverse, self._p, len(b) << self._G.bits, b, self._deadline)

    def _times(self, digits: Integers) -> Integers:
        x = np.zeros(self._G.shape[1], dtype=np.int64)
        x[self.columns] = digits
        return self._G.times(x)

    def _transpose_times(self, digits: Integers) -> Integers:
        return self._G.combination(digits, self.columns)
