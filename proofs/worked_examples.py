"""The paper's two 3x3 examples."""

from fractions import Fraction
from itertools import combinations

import exactginv as eg

from .frame import Check, claim

SYMMETRIC_3X3 = eg.Matrix([[5, 4, 2], [4, 5, -2], [2, -2, 8]])


@claim(
    "sym-3x3-example",
    place="Sec 2",
    statement="A = [5 4 2; 4 5 -2; 2 -2 8] has rank 2 and A² = 9A. Its symmetric reflexive inverse "
    "A/81 has norm 34/81, less than the 17/36, 17/36 and 2 of the three principal blocks.",
    evidence="instances",
)
def sym_3x3_example(
    check: Check,
    *,
    A: eg.Matrix = SYMMETRIC_3X3,
    norm: Fraction = Fraction(34, 81),
    blocks: tuple[str, ...] = ("17/36", "17/36", "2"),
) -> str:
    check.equal(A.rank(), 2, "the rank")
    check.equal(A @ A, 9 * A, "A²")
    check.that(eg.satisfies(A, A / 81, "P1+P2+sym"), "A/81 is a symmetric reflexive inverse")
    check.equal((A / 81).norm(), norm, "the norm of A/81")
    norms = sorted(eg.block_inverse(A, "symmetric", cols=S).norm for S in combinations(range(3), 2))
    check.equal(norms, list(map(Fraction, blocks)), "the norms of the blocks")
    check.that(norm < norms[0], "A/81 beats every block")
    return "the stated matrix and its three principal blocks"
