"""r² + r nonzeros at n = r + 1, one more than Remark 2.2 of the paper reaches.

S is a symmetric matrix of signs with a zero diagonal, and z has |Sz| < z. With P the projector
that annihilates z, S is the only least-norm symmetric generalized inverse of A = (PSP)⁺.
"""

import numpy as np

from exactginv.families.arithmetic import RATIONALS
from exactginv.families.member import Member
from exactginv.families.parameters import integer
from exactginv.families.witnesses import certified
from exactginv.linalg.matrix import Matrix

# The weights grow like 5^(n/4). A test checks that PSP has rank n - 1 up to here.
_LARGEST_ORDER = 200

_SEEDS = {
    5: ("11111", "0+--+ +0+-- -+0+- --+0+ +--+0"),
    6: ("111222", "0--++- -0--++ --0++- +-+0-+ +++-0- -+-+-0"),
    7: ("1111122", "0--+++- -0+-++- -+0-+-+ +--0+-+ ++++0-- ++---0+ --++-+0"),
    8: ("11111112", "0++--++- +0-++-+- +-0-+--+ -+-0+--+ -+++0+-- +---+0-+ ++----0+ --++-++0"),
    9: (
        "111111111",
        "0-+-++-+- -0--++++- +-0+--+-+ --+0-++-+ ++--0-+-+ ++-+-0-+- -++++-0-- ++---+-0+ --+++--+0",
    ),
}
# Four more indices, each of weight sum(z), keep the old entries of Sz and add zeros.
_JOIN, _AMONG_NEW = "++--", "0-+- -0-+ +-0+ -++0"


def build(*, n: object) -> Member:
    """The only optimum under P1+sym has r² + r nonzeros, with n = r + 1 of at least 5."""
    order = integer("n", n, 5, _LARGEST_ORDER)
    S, z = signs_and_weights(order)
    # (PSP)⁺ is the leading block of the inverse of S bordered by z.
    A = Matrix.from_blocks([[S, z], [z.T, Matrix.zeros(1, 1)]]).inverse()[:order, :order]
    Sz = S @ z
    Y = S - RATIONALS.matrix(order, order, lambda i, j: Sz[i, 0] / z[i, 0] if i == j else 0)
    return certified(
        "corank-one",
        {"n": order},
        A,
        kind="symmetric",
        block=range(order - 1),
        properties="P1+sym",
        H=S,
        W=S @ Y @ S,
        nonzeros_bound=order * (order - 1),
    )


def signs_and_weights(order: int) -> tuple[Matrix, Matrix]:
    """S and the column z, for an order of at least 5."""
    digits, rows = _SEEDS[order if order in _SEEDS else 6 + (order - 6) % 4]
    S, z = _signs(rows), [int(digit) for digit in digits]
    while len(z) < order:
        join = _signs(" ".join([_JOIN] * len(z)))
        S = Matrix.from_blocks([[S, join], [join.T, _signs(_AMONG_NEW)]])
        z += [sum(z)] * 4
    return S, Matrix([z]).T


def _signs(rows: str) -> Matrix:
    return Matrix(np.array([["-0+".index(sign) - 1 for sign in row] for row in rows.split()]))
