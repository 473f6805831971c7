"""The block constructions over a field of rational functions."""

from collections.abc import Sequence
from typing import Any

from sympy.polys.matrices import DomainMatrix


def invert(M: Any) -> Any:
    """The inverse of a nonsingular DomainMatrix. Elimination runs on polynomials: it is faster."""
    scale, polynomials = M.clear_denoms(convert=True)
    adjugate, denominator = polynomials.inv_den()
    field = M.domain
    ratio = field.convert(scale.element, scale.domain) / field.convert(denominator, scale.domain)
    return adjugate.convert_to(field) * ratio


def determinant(M: Any) -> Any:
    """The determinant of a square DomainMatrix."""
    scale, polynomials = M.clear_denoms(convert=True)
    numerator = M.domain.convert(polynomials.det(), scale.domain)
    return numerator / M.domain.convert(scale.element, scale.domain) ** M.shape[0]


def placed(M: Any, shape: tuple[int, int], rows: Sequence[int], cols: Sequence[int]) -> Any:
    """The matrix of this shape that holds M at [rows, cols] and is zero elsewhere."""
    entries = {(rows[i], cols[j]): entry for (i, j), entry in M.to_dok().items()}
    return DomainMatrix.from_dok(entries, shape, M.domain).to_dense()


def pivot_block(A: Any, rows: Sequence[int] | None, cols: Sequence[int]) -> Any:
    """What the construction inverts: A[rows, cols], or without rows the columns' Gram matrix."""
    if rows is not None:
        return A.extract(list(rows), list(cols))
    C = A.extract(list(range(A.shape[0])), list(cols))
    return C.transpose() * C


def construct(A: Any, rows: Sequence[int] | None, cols: Sequence[int]) -> Any:
    """The block inverse on A[rows, cols]; without rows, the column block inverse."""
    m, n = A.shape
    core = invert(pivot_block(A, rows, cols))
    if rows is not None:
        return placed(core, (n, m), cols, rows)
    return placed(core * A.extract(list(range(m)), list(cols)).transpose(), (n, m), cols, range(m))
