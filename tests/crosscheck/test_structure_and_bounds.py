"""H's block, and lower bounds on the least norm."""

from fractions import Fraction

import numpy as np
import pytest

import exactginv as eg

import naive
from known_rank import KINDS, of_rank
from support import AH_3X3, SYMMETRIC_3X3


@pytest.mark.parametrize("kind", KINDS)
def test_local_maximality_against_every_neighbour(kind):
    A = naive.fractions(of_rank(5, 5, 2, seed=3, symmetric=kind == "symmetric"))
    standings = set()
    for rows, cols in naive.blocks(A, kind):
        exact = eg.block_inverse(A, kind, rows=rows, cols=cols)
        block = eg.check(A, exact.H.to_numpy(), exact.properties).block
        assert block.kind == kind
        assert block.rows == (None if kind == "ah" else tuple(rows))
        assert block.cols == (None if kind == "ha" else tuple(cols))
        here = abs(naive.det(naive.part(A, rows, cols)))
        others = [abs(naive.det(naive.part(A, *other))) for other in swapped(kind, rows, cols)]
        assert block.gain == max(here, *others) / here
        assert block.local_maximizer == (block.gain == 1)
        standings.add(block.local_maximizer)
    assert standings == {True, False}


def swapped(kind, rows, cols):
    def changes(basis):
        return [sorted({*basis, new} - {old}) for old in basis for new in {*range(5)} - {*basis}]

    if kind == "symmetric":
        return [(other, other) for other in changes(cols)]
    by_column = [] if kind == "ha" else [(rows, other) for other in changes(cols)]
    return by_column + ([] if kind == "ah" else [(other, cols) for other in changes(rows)])


@pytest.mark.parametrize("excess", [0, Fraction(1, 10**30)])
def test_a_gain_that_floats_cannot_see(excess):
    block = eg.check([[1, 1 + excess], [2, 2 + 2 * excess]], [[0.2, 0.4], [0, 0]], "P123").block
    assert (block.local_maximizer, block.gain) == (not excess, 1 + excess)


def test_dust_from_a_solver_hides_no_block():
    H = eg.local_search(AH_3X3).H.to_numpy()
    result = eg.check(AH_3X3, np.where(H == 0, 1e-18, H), "P123")
    assert (result.verdict, result.nonzeros) == ("accurate", 9)
    assert result.negligible == np.count_nonzero(H == 0)
    assert result.block.cols == eg.local_search(AH_3X3).cols


def test_no_block_in_a_dense_or_singular_place():
    assert eg.check(AH_3X3, np.linalg.pinv(AH_3X3)).block is None
    assert eg.check([[1, 1, 0], [2, 2, 1]], [[1, 1], [1, 1], [0, 0]]).block is None


def test_the_bound_of_the_papers_examples():
    result = eg.check(AH_3X3, eg.local_search(AH_3X3).H.to_numpy(), "P123", bound=True)
    assert (result.lower_bound, result.bound_for) == (Fraction(9, 8), "P1+P2+P3")
    assert result.ratio_bound == result.norm * 8 / 9
    H = eg.local_search(SYMMETRIC_3X3, "symmetric").H
    assert eg.check(SYMMETRIC_3X3, H, "P1+P2+sym", bound=True).bound_for == "P1+sym"
    assert eg.check(SYMMETRIC_3X3, H, "P1+P2", bound=True).bound_for == "P1"
    assert eg.check(SYMMETRIC_3X3, H, "P1+P2").lower_bound is None


def test_a_truncated_answer_is_bounded_at_its_rank():
    draw = np.random.default_rng(1)
    A = draw.normal(size=(30, 4)) @ draw.normal(size=(4, 20))
    best = eg.minimize(A, "P1+P3", rank=4)
    result = eg.check(A, best.H.to_numpy(), "P1+P3", bound=True)
    assert (result.verdict, result.rank, result.bound_rank) == ("truncated", 20, 4)
    assert best.norm / Fraction(101, 100) <= result.lower_bound <= best.norm


@pytest.mark.parametrize("properties", ["P1", "P1+P3", "P1+P4"])
def test_a_float_dual_gives_a_true_bound(properties):
    A, draw = of_rank(6, 5, 3, seed=2), np.random.default_rng(0)
    best = eg.minimize(A, properties)
    dual = best.dual()
    W, U = dual.W.to_numpy(), dual.U or dual.U_ha
    U = None if U is None else U.to_numpy()

    def bound(W, U):
        result = eg.check(A, best.H, properties, W=W, U=U)
        assert result.bound_for == properties
        assert result.lower_bound <= best.norm
        return float(result.lower_bound / best.norm)

    assert bound(W, U) == pytest.approx(1, abs=1e-9)
    assert bound(-3 * W, None if U is None else 3 * U) == pytest.approx(1, abs=1e-9)
    assert bound(0 * W, None if U is None else 0 * U) == 0
    for size in [1e-8, 1e-4, 1, 100]:
        moved = [None if M is None else M + size * draw.normal(size=M.shape) for M in (W, U)]
        assert bound(*moved) < 1


def test_a_symmetric_u_proves_nothing():
    # Taken as it is, this U would cancel nearly all of AᵀWAᵀ and "prove" a norm of 1000.
    result = eg.check([[1]], [[1]], "P1+P3", W=[[1]], U=[["-0.999"]])
    assert result.lower_bound == 1
