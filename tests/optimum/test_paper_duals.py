"""W, U and V against (D), (D_sym), (D_ah) and (D_123) as the paper prints them."""

from fractions import Fraction

import numpy as np
import pytest
from linear_programs import PROBLEMS, matrix_for

import exactginv as eg


def is_skew(U):
    return np.array_equal(U, -U.T)


@pytest.mark.parametrize("gap", [None, "1/20"])
@pytest.mark.parametrize("properties", PROBLEMS)
@pytest.mark.parametrize("size", [(9, 8, 3), (9, 9, 6), (5, 12, 5), (12, 5, 5)])
def test_the_dual_is_feasible_and_has_the_stated_value(size, properties, gap):
    A = matrix_for(properties, *size, seed=4)
    result = eg.minimize(A, properties, gap=gap)
    dual, plus, (m, n) = result.dual(), np.array(eg.pinv(A)), A.shape
    names = ("W", "U", "V", "U_ha", "V_ha")
    present = {name: np.array(M) for name in names if (M := getattr(dual, name)) is not None}
    expected = {
        "P1+P3": {"U"},
        "P1+P4": {"U_ha"},
        "P1+P2+P3": {"V"},
        "P1+P2+P4": {"V_ha"},
        "P1+P3+P4": {"U", "U_ha"},
    }
    assert set(present) == {"W"} | expected.get(properties, set())
    W = present["W"]
    Y = A.T @ W @ A.T
    if "sym" in properties:
        assert np.array_equal(W, W.T)
    if "U" in present:
        assert is_skew(present["U"])
        Y += A.T @ present["U"]
    if "U_ha" in present:
        assert is_skew(present["U_ha"])
        Y += present["U_ha"] @ A.T
    if "V" in present:
        Y += present["V"] @ (np.eye(m, dtype=int) - A @ plus)
    if "V_ha" in present:
        Y += (np.eye(n, dtype=int) - plus @ A) @ present["V_ha"]
    assert abs(Y).max() <= 1
    assert np.array_equal(Y, np.array(dual.Y))
    assert (A * W).sum() == result.lower_bound
    assert result.optimal if gap is None else result.gap <= Fraction(gap)
