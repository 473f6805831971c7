"""A least-norm generalized inverse with r² nonzeros (Proposition 2.1, part 1)."""

from exactginv.families.arithmetic import RATIONALS
from exactginv.families.member import Member
from exactginv.families.parameters import integer
from exactginv.families.witnesses import certified


def build(*, r: object, n: object = None) -> Member:
    """The only optimum under P1 has r² nonzeros."""
    rank = integer("r", r, 1)
    order = integer("n", rank + 1 if n is None else n, rank)
    # The paper draws a dense nonsingular matrix at random; I + J is one.
    dense = RATIONALS.matrix(rank, rank, lambda i, j: 1 + (i == j))
    corner = (order, order), range(rank), range(rank)
    return certified(
        "p1-sharp",
        {"r": rank, "n": order},
        dense.inverse().placed(*corner),
        kind="general",
        block=range(rank),
        properties="P1",
        H=dense.placed(*corner),
        W=(dense @ dense.sign() @ dense).placed(*corner),
        nonzeros_bound=rank * rank,
    )
