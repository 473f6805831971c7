"""A least-norm ah-symmetric generalized inverse with mr nonzeros (Proposition 3.1, part 1)."""

from exactginv.families.arithmetic import RATIONALS
from exactginv.families.member import Member
from exactginv.families.parameters import integer
from exactginv.families.witnesses import certified


def build(*, r: object, m: object = None, n: object = None) -> Member:
    """The only optimum under P1+P3 has mr nonzeros."""
    rank = integer("r", r, 1)
    cols = integer("n", rank + 1 if n is None else n, rank)
    rows = integer("m", cols if m is None else m, rank)
    # The paper draws a dense matrix of full row rank at random; [I + J, J] is one.
    dense = RATIONALS.matrix(rank, rows, lambda i, j: 1 + (i == j))
    A = (dense.T @ (dense @ dense.T).inverse()).placed((rows, cols), range(rows), range(rank))
    H = dense.placed((cols, rows), range(rank), range(rows))
    # AᵀZ = sign(H). W supplies the part of Z inside the range of A, and U the rest.
    Z = H.T @ H.sign()
    outside = Z - Z @ A @ H
    return certified(
        "p13-sharp",
        {"r": rank, "m": rows, "n": cols},
        A,
        kind="ah",
        block=range(rank),
        properties="P1+P3",
        H=H,
        W=Z @ H.T,
        U=outside - outside.T,
        nonzeros_bound=rows * rank,
    )
