"""Matrices whose rank is known by construction."""

from fractions import Fraction

import numpy as np
from hypothesis import strategies as st

KINDS = ("ah", "ha", "symmetric", "general")


def of_rank(m, n, r, seed=0, largest=9, symmetric=False):
    """An object array L·D·Rᵀ, where L and R hold a unit triangle and so have rank r."""
    draw = np.random.default_rng(seed)

    def factor(rows):
        F = draw.integers(-largest, largest + 1, (rows, r))
        if largest > 2 and r >= 20:
            # A dominant diagonal also gives full rank, and keeps a large factor well conditioned.
            F[:r] += np.diag(np.full(r, 2 * largest * r))
        else:
            F[:r] = np.tril(F[:r], -1) + np.eye(r, dtype=int)
        return draw.permutation(F).astype(object)

    L = factor(m)
    D = draw.choice([-3, -1, 1, 2], r).astype(object)
    return (L * D) @ (L if symmetric else factor(n)).T if r else np.zeros((m, n), dtype=object)


@st.composite
def problems(draw, most=5):
    """A kind, a matrix of Fractions that suits it, and its rank."""
    kind = draw(st.sampled_from(KINDS))
    # Most draws are of a size and rank at which a search has swaps to choose from.
    sizes = st.sampled_from([most, most, most, most - 1, most - 1, 2, 1])
    m = draw(sizes)
    n = m if kind == "symmetric" else draw(sizes)
    r = min(m, n, draw(st.sampled_from([2, 2, 3, 3, 3, 1, 0, most - 1, most])))
    seed, largest = draw(st.integers(0, 10**6)), draw(st.sampled_from([1, 2, 9, 10**9]))
    A = of_rank(m, n, r, seed, largest, kind == "symmetric")
    scales = [1, 1, 1, Fraction(1, 3), 1 + Fraction(1, 10**30), Fraction(1, 10**40)]
    right = [draw(st.sampled_from(scales)) for _ in range(n)]
    left = right if kind == "symmetric" else [1] * m
    return kind, [[Fraction(A[i, j]) * left[i] * right[j] for j in range(n)] for i in range(m)], r
