from fractions import Fraction

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import exactginv as eg
from exactginv.linalg.enclosure import enclose_solution, largest_entry, signs_of_solution


def system(order, decay, seed, scale=1):
    draw = np.random.default_rng(seed)
    U, V = (np.linalg.qr(draw.normal(size=(order, order)))[0] for _ in range(2))
    K = eg.Matrix(U * np.logspace(0, -decay, order) @ V.T)
    sparse = eg.Matrix(draw.integers(-1, 2, (order, 1)))
    columns = [eg.Matrix(draw.normal(size=(order, 3))) / 3, K @ sparse, eg.Matrix.zeros(order, 1)]
    return K, eg.Matrix.from_blocks([columns]) * scale


SYSTEMS = st.builds(
    system,
    st.integers(1, 12),
    st.integers(0, 17),
    st.integers(0, 10**6),
    st.sampled_from([1, 2**150, Fraction(1, 3**100), 10**400]),
)


@given(SYSTEMS)
def test_the_exact_solution_lies_within_the_bound(problem):
    K, B = problem
    enclosure = enclose_solution(K, B)
    if enclosure is not None:
        miss = np.asarray(K.solve(B) - eg.Matrix(enclosure.estimate))
        assert (abs(miss) <= np.asarray(eg.Matrix(enclosure.error))).all()


@given(SYSTEMS)
def test_signs_are_exact_or_declined(problem):
    K, B = problem
    assert signs_of_solution(K, B) in (None, K.solve(B).sign())


def test_a_well_conditioned_system_gets_a_tight_bound_and_a_singular_one_none():
    K, B = system(10, 1, 0)
    assert enclose_solution(K, B).error.max() < 1e-10
    assert signs_of_solution(K, B) is not None
    assert enclose_solution(*system(10, 17, 0)) is None


def test_the_largest_entry_is_found_where_the_estimate_misleads():
    truth = eg.Matrix([[100, 0], [0, 101]])
    estimate = np.array([[101.0, 0], [0, 100.0]])
    assert largest_entry(estimate, np.ones(2), lambda rows, cols: truth[rows, cols]) == 101
