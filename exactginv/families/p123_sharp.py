"""A least-norm inverse under P1+P2+P3 with mr + (r² - r)(m - r) nonzeros (Section 6.4)."""

import math
from fractions import Fraction
from itertools import combinations

from exactginv.families.arithmetic import RATIONALS
from exactginv.families.member import Member
from exactginv.families.parameters import LONGEST_SIDE, integer
from exactginv.families.witnesses import certified
from exactginv.linalg.matrix import Matrix


def build(*, r: object, m: object = None) -> Member:
    """The only optimum under P1+P2+P3 has mr + (r² - r)(m - r) nonzeros; n is r²."""
    rank = integer("r", r, 2, math.isqrt(LONGEST_SIDE))
    rows = integer("m", rank + 1 if m is None else m, rank + 1)
    make, cols = RATIONALS.matrix, rank * rank
    ascending = list(combinations(range(rank), 2))
    pairs = ascending + [(j, i) for i, j in ascending]
    first = make(rank, len(pairs), lambda i, k: int(pairs[k][0] == i))
    second = make(rank, len(pairs), lambda i, k: int(pairs[k][1] == i))
    neither = make(rank, len(pairs), lambda i, k: int(i not in pairs[k]))
    Y = first * Fraction(rows + rank, 2 * rows) + second * Fraction(rows - rank + 1, 2 * rows)
    D1 = (second * (2 * rows - 2 * rank + 1) + neither * (rows - rank)).T / (2 * rows)

    identity, X = Matrix.identity(rank), make(rank, rows - rank, lambda i, j: 1)
    L, R = Matrix.from_blocks([[identity, X]]).T, Matrix.from_blocks([[identity, Y]])
    H = Matrix.from_blocks([[identity], [first.T]]) @ L.T
    core = (identity + Y @ first.T) @ (L.T @ L)
    return certified(
        "p123-sharp",
        {"r": rank, "m": rows},
        L @ core.solve(R),
        kind="ah",
        block=range(rank),
        properties="P1+P2+P3",
        H=H,
        # The paper's W₀ reduces to the identity, because H₀ = I and X is its own sign.
        W=(core.T @ core.T).placed((rows, cols), range(rank), range(rank)),
        V=H.sign() + D1.placed((cols, rows), range(rank, cols), range(rank)),
        nonzeros_bound=rows * rank + (rows - rank) * (cols - rank),
    )
