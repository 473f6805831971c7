"""The r x (r + 1) matrix whose best block is 2r/(r + 1) times the optimum (Remark 6.4)."""

from fractions import Fraction

from exactginv.families.arithmetic import RATIONALS
from exactginv.families.member import Member
from exactginv.families.parameters import integer
from exactginv.families.witnesses import certified


def build(*, r: object) -> Member:
    """Every block of an r x (r + 1) matrix costs 2r/(r + 1) times the optimum."""
    rank, make = integer("r", r, 1), RATIONALS.matrix
    N = make(rank, rank, lambda i, j: 1 + rank * (i == j))
    A = N.solve(make(rank, rank + 1, lambda i, j: int(j in (i, rank))))
    H = make(rank + 1, rank, lambda i, j: 1 if i == rank else rank * (i == j))
    return certified(
        "one-extra-column",
        {"r": rank},
        A,
        kind="ah",
        block=range(rank),
        objective="norm",
        bound=Fraction(2 * rank, rank + 1),
        properties="P1",
        H=H,
        W=N @ H.T,
    )
