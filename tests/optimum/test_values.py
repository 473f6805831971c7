"""Known optima, the edges of the domain, and the result object."""

import dataclasses
import pickle
from fractions import Fraction

import numpy as np
import pytest
from linear_programs import PATHS, PROBLEMS, assert_optimal, matrix_for

import exactginv as eg

from support import AH_3X3, SYMMETRIC_3X3, shared_file


# A count of None marks an optimum that is not unique.
@pytest.mark.parametrize("path", PATHS)
@pytest.mark.parametrize(
    ("A", "properties", "norm", "nonzeros"),
    [
        (SYMMETRIC_3X3, "P1", "1/3", 3),
        (SYMMETRIC_3X3, "P1+sym", "1/3", 3),
        (SYMMETRIC_3X3, "P1+P3", "1/3", 3),
        (SYMMETRIC_3X3, "P1+P2+P3", "7/18", None),
        (AH_3X3, "P1", "1", 4),
        (AH_3X3, "P1+P3", "25/24", 5),
        (AH_3X3, "P1+P2+P3", "9/8", None),
    ],
)
def test_the_two_3x3_examples(A, properties, norm, nonzeros, path, use_path):
    use_path(path)
    result = eg.minimize(A, properties, unique=True)
    assert_optimal(A, result)
    assert result.norm == Fraction(norm)
    assert result.unique == (nonzeros is not None)
    assert nonzeros in (None, result.nonzeros)


@pytest.mark.parametrize("properties", [*PROBLEMS, "P1+P2+P3+P4"])
@pytest.mark.parametrize(
    "size", [(1, 1, 1), (1, 4, 1), (4, 1, 1), (3, 3, 0), (4, 4, 4), (5, 3, 3), (3, 5, 3), (5, 4, 2)]
)
def test_zero_and_full_rank(size, properties):
    A = matrix_for(properties, *size)
    assert_optimal(A, eg.minimize(A, properties, unique=True))


@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0)])
def test_empty_matrices(shape):
    for properties in set(PROBLEMS) - {"P1+sym"}:
        result = eg.minimize(np.zeros(shape), properties, unique=True)
        assert (result.norm, result.unique, result.H.shape) == (0, True, shape[::-1])
        assert eg.verify(result.certificate())


def test_all_four_properties_give_the_pseudoinverse():
    result = eg.minimize(AH_3X3, "P1+P2+P3+P4", unique=True)
    assert (result.H, result.unique) == (eg.pinv(AH_3X3), True)


@pytest.mark.parametrize("properties", PROBLEMS)
@pytest.mark.parametrize("name", ["Tina_AskCal.mtx", "karate.mtx"])
def test_social_networks(name, properties):
    A = eg.read_matrix(shared_file(f"matrices/{name}"))
    if properties == "P1+sym" and not A.is_symmetric():
        with pytest.raises(eg.InputError, match="symmetric"):
            eg.minimize(A, properties)
    else:
        assert_optimal(A, eg.minimize(A, properties, unique=True))


@pytest.mark.parametrize("properties", PROBLEMS)
def test_a_truncated_matrix(properties):
    noise = np.random.default_rng(0).normal(size=(7, 7)) * 1e-9
    A = matrix_for(properties, 7, 7, 3).astype(float) + (noise + noise.T)
    result = eg.minimize(A, properties, rank=3)
    assert_optimal(A, result)
    assert result.rank == 3
    assert 0 < result.distance < Fraction(1, 10**6)


@pytest.mark.parametrize(
    ("properties", "bound"),
    [("P1", 9), ("P1+sym", 12), ("P1+P3", 21), ("P1+P4", 15), ("P1+P2+P3", 29), ("P1+P3+P4", 27)],
)
def test_the_bound_on_nonzeros(properties, bound):
    assert eg.minimize(matrix_for(properties, 7, 5, 3), properties).vertex_bound == bound


@pytest.mark.parametrize(
    ("properties", "options", "cause"),
    [
        ("P1+P2", {}, "not linear; `solve --kind general`"),
        ("P1+P2+sym", {}, "not linear; `solve --kind symmetric`"),
        ("P2+P3", {}, "needs P1"),
        ("P1+P3+sym", {}, "use P1.P3.P4"),
        ("P1+P5", {}, "unknown property"),
        (13, {}, "must be text"),
        ("P1+sym", {}, "symmetric"),
        ("P1", {"gap": -1}, "gap must not be negative"),
        ("P1", {"gap": "wide"}, "gap"),
        ("P1", {"gap": "1/10", "unique": True}, "cannot go with a gap"),
        ("P1", {"time_limit": -1}, "time limit must not be negative"),
        ("P1", {"time_limit": float("nan")}, "time limit"),
    ],
)
def test_bad_requests(properties, options, cause):
    with pytest.raises(eg.InputError, match=cause):
        eg.minimize(AH_3X3, properties, **options)


@pytest.mark.parametrize("options", [{"unique": True}, {"gap": "1/10"}])
def test_results_are_immutable_and_pickle_and_typeset(options):
    result = eg.minimize(matrix_for("P1", 8, 7, 3), "P1+P2+P4", **options)
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.H, copy.norm, copy.unique) == (result.H, result.norm, result.unique)
    assert copy.certificate() == result.certificate()
    assert r"\|H\|_1" in result._repr_latex_()
    assert "P1+P2+P4" in repr(result)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.unique = True
