"""The 1-norm programs written straight from the Penrose equations, and matrices to try them on."""

import math
from fractions import Fraction

import numpy as np

import exactginv as eg

import naive
from known_rank import of_rank

PROBLEMS = ("P1", "P1+sym", "P1+P3", "P1+P4", "P1+P2+P3", "P1+P2+P4", "P1+P3+P4")
PATHS = ("unaided", "highs", "large")


def matrix_for(properties, m, n, r, seed=0, largest=9):
    """A matrix of rank r that suits the problem."""
    symmetric = "sym" in properties
    return of_rank(n if symmetric else m, n, r, seed, largest, symmetric)


def with_scaled_columns(A, scales, properties):
    """A·diag(scales), with the rows scaled too where A has to stay symmetric."""
    scales = np.array(scales, dtype=object)
    return A * scales * (scales[:, None] if "sym" in properties else 1)


def equations(A, properties):
    """Independent rows of coefficients on H's entries, each followed by its right side."""
    A = np.array(naive.fractions(A), dtype=object)
    (m, n), names = A.shape, properties.split("+")
    plus = np.array(eg.pinv(A))
    assert {"P1", "P2", "P3", "P4"} <= set(naive.properties(A.tolist(), plus.tolist()))

    def residuals(H):
        parts = [A @ H @ A - A]
        for name, square in (("P3", A @ H), ("P4", H @ A), ("sym", H)):
            if name in names:
                parts.append(square - square.T)
        if "P2" in names:
            parts.append(H - (H @ A @ plus if "P3" in names else plus @ A @ H))
        return np.concatenate([part.ravel() for part in parts])

    units = np.eye(n * m, dtype=int).astype(object).reshape(-1, n, m)
    constant = residuals(0 * units[0])
    columns = [residuals(unit) - constant for unit in units]
    echelon, rank = eg.Matrix(np.array([*columns, -constant]).T).to_flint().rref()
    return [[Fraction(int(x.p), int(x.q)) for x in row] for row in echelon.tolist()[:rank]]


def lp_text(rows, costs=None, most_norm=None):
    """Least ‖x‖₁ under the equations; or least costs·x with ‖x‖₁ at most `most_norm` too."""
    count = len(rows[0]) - 1

    def form(coefficients):
        return "\n".join(f" {c:+} p{k} {-c:+} q{k}" for k, c in enumerate(coefficients) if c)

    def norm(weight):
        return "\n".join(f" + {weight} p{k} + {weight} q{k}" for k in range(count))

    lines = ["Minimize", " cost:", norm(1) if costs is None else form(costs), "Subject To"]
    for number, row in enumerate(rows):
        common = math.lcm(*(Fraction(x).denominator for x in row))
        *left, right = (int(x * common) for x in row)
        lines += [f" e{number}:", form(left), f" = {right}"]
    if most_norm is not None:
        lines += [" budget:", norm(most_norm.denominator), f" <= {most_norm.numerator}"]
    return "\n".join([*lines, "End", ""])


def assert_proved(A, result):
    """The checker accepts the result, and it describes its own H."""
    verdict = eg.verify(result.certificate(), A)
    assert verdict, verdict.reason
    assert (verdict.norm, verdict.lower_bound) == (result.norm, result.lower_bound)
    assert eg.satisfies(result.A, result.H, result.properties)
    assert (result.H.norm(), result.H.nonzeros()) == (result.norm, result.nonzeros)
    assert result.rank_h == result.H.to_flint().rank()


def assert_optimal(A, result):
    """The result is a proved optimum, as sparse as a vertex, and so is any witness."""
    assert_proved(A, result)
    assert result.optimal
    assert result.limit is None
    assert result.nonzeros <= result.vertex_bound
    assert (result.witness is not None) == (result.unique is False)
    if result.witness is not None:
        assert result.witness != result.H
        assert result.witness.norm() == result.norm
        assert eg.satisfies(result.A, result.witness, result.properties)
