"""A least-norm symmetric generalized inverse with r² + r nonzeros (Proposition 2.1, part 2)."""

from fractions import Fraction

from exactginv.families.arithmetic import RATIONALS
from exactginv.families.member import Member
from exactginv.families.parameters import integer
from exactginv.families.witnesses import certified
from exactginv.linalg.matrix import Matrix


def build(*, r: object, n: object = None) -> Member:
    """An optimum under P1+sym has r² + r nonzeros; from r = 3 on it is the only one."""
    rank = integer("r", r, 2)
    order = integer("n", rank + 2 if n is None else n, rank + 2)
    s = Fraction(rank - 1)
    first_row = [rank / (2 * s), -rank * (rank - 2) / (2 * s**2)]
    X = Matrix([first_row] + [[1 / (2 * s), rank / (2 * s**2)]] * (rank - 1))
    Y = Matrix([[0, -1]] + [[-1, 0]] * (rank - 1))
    H0 = RATIONALS.matrix(rank, rank, lambda i, j: -(i != j))
    D = Matrix([[s / rank]]).placed((rank, rank), [0], [0])
    core = H0 + X @ Y.T + Y @ X.T
    R = Matrix.from_blocks([[Matrix.identity(rank), X, Matrix.zeros(rank, order - rank - 2)]])
    H = Matrix.from_blocks([[H0, Y], [Y.T, Matrix.zeros(2, 2)]])
    return certified(
        "symmetric-sharp",
        {"r": rank, "n": order},
        R.T @ core.solve(R),
        kind="symmetric",
        block=range(rank),
        properties="P1+sym",
        H=H.placed((order, order), range(rank + 2), range(rank + 2)),
        W=(core @ (H0 + D) @ core).placed((order, order), range(rank), range(rank)),
        nonzeros_bound=rank * rank + rank,
    )
