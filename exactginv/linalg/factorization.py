"""Rank factorization from a matrix's own rows and columns, with the rank proved."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from exactginv import progress
from exactginv.linalg import integers, modular, solving
from exactginv.linalg.matrix import Matrix, size_text
from exactginv.linalg.numerical_rank import clears_cutoff, numerical_rank
from exactginv.linalg.pivoting import propose_skeleton, scaled_floats
from exactginv.linalg.products import multiply
from exactginv.linalg.scalars import readable_text

Indices = tuple[int, ...]

# Up to this many entries, exact elimination is faster than proposing and proving.
SMALL_ENTRIES = 400
# With denominators this short, solving for R is cheaper than the trace identity.
_SHORT_DENOMINATOR_BITS = 128
# Up to this many steps for each entry of A, the trace costs little more than reading A.
_TRACE_STEPS_AN_ENTRY = 50


@dataclass(frozen=True, repr=False)
class RankFactorization:
    """matrix = C·R, with C = source[:, cols], K = source[rows, cols], R = K⁻¹·source[rows, :].

    K is nonsingular, and `rows` and `cols` increase.
    `distance` is the max-norm of source - matrix: 0 unless the source was
    truncated to a lower rank, in which case `matrix` is long and formed only on demand.
    """

    source: Matrix
    rows: Indices
    cols: Indices
    distance: Fraction = Fraction(0)

    def __repr__(self) -> str:
        near = f", {readable_text(self.distance)} from the input" if self.distance else ""
        return f"<{size_text(self.source)} of rank {self.rank}{near}>"

    @property
    def rank(self) -> int:
        """The rank of `matrix`."""
        return len(self.cols)

    @property
    def shape(self) -> tuple[int, int]:
        """The shape of `matrix`."""
        return self.source.shape

    @cached_property
    def C(self) -> Matrix:
        """The basis columns, m×r."""
        return self.source[:, self.cols]

    @cached_property
    def B(self) -> Matrix:
        """The basis rows, r×n."""
        return self.source[self.rows, :]

    @cached_property
    def K(self) -> Matrix:
        """The block where they cross, r×r."""
        return self.B[:, self.cols]

    @cached_property
    def K_inverse(self) -> Matrix:
        """K⁻¹."""
        return self.K.inverse()

    @cached_property
    def R(self) -> Matrix:
        """K⁻¹B: each column of `matrix` in terms of the basis columns, r×n."""
        return self.K.solve(self.B)

    @property
    def L(self) -> Matrix:
        """C·K⁻¹: each row of `matrix` in terms of the basis rows, m×r."""
        return self.T.R.T

    @cached_property
    def T(self) -> RankFactorization:
        """The factorization of the transpose."""
        flipped = RankFactorization(self.source.T, self.cols, self.rows, self.distance)
        # Transposing back finds this object, with all that it has already computed.
        flipped.__dict__["T"] = self
        return flipped

    @cached_property
    def matrix(self) -> Matrix:
        """The matrix of rank r that every result is about."""
        return self.C @ self.R if self.distance else self.source

    @cached_property
    def numerical_rank(self) -> int:
        """The rank of the source as floating-point software counts it."""
        if self.distance:
            return numerical_rank(self.source)
        if clears_cutoff(self.source, self.K):
            return self.rank
        return min(self.rank, numerical_rank(self.source))

    def is_symmetric(self) -> bool:
        """Whether `matrix` is symmetric."""
        if self.source.is_symmetric() and set(self.rows) == set(self.cols):
            return True
        return self.shape[0] == self.shape[1] and self.matrix.is_symmetric()


def known_R(basis: RankFactorization) -> Matrix | None:
    """R if it has been computed already."""
    return basis.__dict__.get("R")


def rebased(
    basis: RankFactorization, rows: Sequence[int], cols: Sequence[int]
) -> RankFactorization:
    """The same matrix on other independent rows and columns, which are not checked."""
    rows, cols = tuple(sorted(rows)), tuple(sorted(cols))
    if (rows, cols) == (basis.rows, basis.cols):
        return basis
    return RankFactorization(basis.matrix, rows, cols)


def factorize(A: Matrix, *, exact: bool = False) -> RankFactorization:
    """A rank factorization of A; with `exact`, by integer elimination alone."""
    m, n = A.shape
    if exact or m * n <= SMALL_ENTRIES:
        cols = leftmost_basis(A)
        return RankFactorization(A, leftmost_basis(A[:, cols].T), cols)
    progress.report("finding the rank")
    rows, proposed = propose_skeleton(scaled_floats(A))
    if len(rows) == len(proposed):
        candidate = RankFactorization(A, tuple(sorted(rows)), tuple(sorted(proposed)))
        if modular.is_nonsingular(candidate.K.numerators) and spans(candidate):
            return candidate
    # Only the primes that divide one nonzero minor can fail, so this ends.
    for p in modular.primes():
        cols = modular.columns_independent_mod(A.numerators, p)
        independent_rows = modular.columns_independent_mod(A.numerators[:, list(cols)].T, p)
        candidate = RankFactorization(A, independent_rows, cols)
        if spans(candidate):
            return candidate
    raise AssertionError("no minor has that many prime factors")


def leftmost_basis(A: Matrix) -> Indices:
    """The first columns that are independent and span the rest, by exact elimination."""
    if not A.nonzeros():
        return ()
    echelon, _, rank = integers.to_flint(A.numerators).rref()
    return modular.pivot_columns(echelon, rank)


def spans(candidate: RankFactorization) -> bool:
    """Whether the candidate's columns, with K nonsingular, span every column of its source."""
    A, r = candidate.source, candidate.rank
    if r == min(A.shape):
        return True
    progress.report(f"proving that the rank is {r}")
    if r and _trace_is_cheaper(candidate):
        return spans_by_trace(A, candidate.cols)
    return candidate.C @ candidate.R == A


def _trace_is_cheaper(candidate: RankFactorization) -> bool:
    """The trace costs about r⁴ steps, and forming CR mn times the length of R's entries."""
    r, entries = candidate.rank, candidate.source.numerators.size
    if entries > 100 * SMALL_ENTRIES and r**4 < _TRACE_STEPS_AN_ENTRY * entries:
        return True
    if r < solving.LEAST_LIFTED_ORDER:
        return False
    denominator, _ = solving.probe(candidate.K.numerators, candidate.B.numerators)
    return denominator.bit_length() > _SHORT_DENOMINATOR_BITS


def spans_by_trace(A: Matrix, cols: Indices) -> bool:
    """Whether projecting on the independent columns `cols` keeps A's Frobenius norm."""
    whole = A.numerators
    moments = multiply(whole[:, list(cols)].T, whole)
    projected = solving.trace_of_solution(moments[:, list(cols)], multiply(moments, moments.T))
    return projected == integers.dot(whole, whole)
