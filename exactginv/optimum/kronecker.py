"""The matrix of a linear program, kept as Kronecker products."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from exactginv.linalg.integers import WORD_BITS, bits
from exactginv.linalg.products import multiply

Array = NDArray[Any]
Positions = NDArray[np.intp]

# Up to this many entries, the explicit matrix is faster than its factors.
_MOST_EXPLICIT = 2000


class Term(NamedTuple):
    """The rows left[a] ⊗ right[b] for all a and b, or with `upper` for a ≤ b."""

    left: Array
    right: Array
    upper: bool = False


class Kronecker:
    """A matrix G, of integers or of floats, with a column for each entry (i, j) of H.

    With `fold`, H is symmetric: there is a column for each i ≤ j, the sum of those for (i, j)
    and (j, i), and times `fold` off the diagonal.
    """

    def __init__(self, terms: Sequence[Term], fold: int = 0) -> None:
        self.terms = [_without_overflow(term) for term in terms]
        self.fold = fold
        self.grid = terms[0].left.shape[1], terms[0].right.shape[1]
        self._i, self._j = _pairs(*self.grid, upper=bool(fold))
        self._rows = [_pairs(len(t.left), len(t.right), upper=t.upper) for t in terms]
        self.shape = sum(len(a) for a, _ in self._rows), len(self._i)
        self._exact = terms[0].left.dtype != np.float64

    def columns(self, positions: Positions) -> Array:
        """G[:, positions]."""
        if self._explicit is not None:
            return self._explicit[:, positions]
        return self._form(positions)

    def times(self, x: Array) -> Array:
        """G·x."""
        if self._explicit is not None:
            product: Array = self._explicit @ x
            return product
        X = np.zeros(self.grid, dtype=x.dtype)
        X[self._i, self._j] = self._weighted(x, slice(None))
        if self.fold:
            X = X + X.T
        parts = [
            self._sandwich(term.left, X, term.right.T)[rows]
            for term, rows in zip(self.terms, self._rows, strict=True)
        ]
        return np.concatenate(parts)

    def combination(self, u: Array) -> Array:
        """Gᵀ·u."""
        if self._explicit is not None:
            product: Array = u @ self._explicit
            return product
        total, start = np.zeros(self.grid, dtype=u.dtype), 0
        for term, (a, b) in zip(self.terms, self._rows, strict=True):
            U = np.zeros((len(term.left), len(term.right)), dtype=u.dtype)
            U[a, b] = u[start : start + len(a)]
            total = total + self._sandwich(term.left.T, U, term.right)
            start += len(a)
        if self.fold:
            total = total + total.T
        return self._weighted(total[self._i, self._j], slice(None))

    @cached_property
    def _explicit(self) -> Array | None:
        if self.shape[0] * self.shape[1] > _MOST_EXPLICIT:
            return None
        whole = self._form(np.arange(self.shape[1]))
        return whole.astype(object) if self._exact else whole

    def _form(self, positions: Positions) -> Array:
        i, j = self._i[positions], self._j[positions]
        parts = []
        for (left, right, _), (a, b) in zip(self.terms, self._rows, strict=True):
            part = left[:, i][a] * right[:, j][b]
            parts.append(part + left[:, j][a] * right[:, i][b] if self.fold else part)
        return self._weighted(np.concatenate(parts), positions)

    def _weighted(self, values: Array, positions: Positions | slice) -> Array:
        if self.fold < 2:
            return values
        weighted: Array = values * np.where(self._i == self._j, 1, self.fold)[positions]
        return weighted

    def _sandwich(self, left: Array, middle: Array, right: Array) -> Array:
        if not self._exact:
            product: Array = left @ middle @ right
            return product
        return multiply(multiply(left, middle), right).astype(middle.dtype, copy=False)


def _pairs(rows: int, cols: int, *, upper: bool) -> tuple[Positions, Positions]:
    i, j = np.divmod(np.arange(rows * cols), max(cols, 1))
    return (i[i <= j], j[i <= j]) if upper else (i, j)


def _without_overflow(term: Term) -> Term:
    # Folding adds two products and may double the sum.
    if term.left.dtype == np.float64 or bits(term.left) + bits(term.right) + 2 <= WORD_BITS:
        return term
    return Term(term.left.astype(object), term.right.astype(object), term.upper)
