"""Differential tests against QSopt_ex, on programs that share no code with ours."""

import random
from fractions import Fraction

import numpy as np
import pytest
from linear_programs import (
    PATHS,
    PROBLEMS,
    assert_optimal,
    equations,
    lp_text,
    matrix_for,
    with_scaled_columns,
)

import exactginv as eg

from support import run


@pytest.mark.parametrize("properties", PROBLEMS)
@pytest.mark.parametrize("seed", range(8))
def test_value_and_uniqueness(seed, properties, qsopt, use_path):
    draw = random.Random(seed)
    m, n = draw.randint(4, 6), draw.randint(4, 6)
    # Small entries make ties, and high ranks take the other form of each program.
    A = matrix_for(properties, m, n, 1 + seed // 2 % (min(m, n) - 1), seed, (1, 9)[seed % 2])
    rows = equations(A, properties)
    least = qsopt(lp_text(rows))
    # A generic cost is constant on the optimal face only if that is a point.
    costs = [draw.randrange(1, 10**9) for _ in range(A.size)]
    low, high = (qsopt(lp_text(rows, [sign * c for c in costs], least)) for sign in (1, -1))
    for path in PATHS:
        use_path(path)
        result = eg.minimize(A, properties, unique=True)
        assert (result.norm, result.unique) == (least, low == -high)
        assert_optimal(A, result)


@pytest.mark.parametrize("properties", ["P1", "P1+P2+P3", "P1+P2+P4"])
@pytest.mark.parametrize("size", [(3, 6, 3), (6, 3, 3)])
def test_full_rank(size, properties, qsopt):
    A = matrix_for(properties, *size)
    assert eg.minimize(A, properties).norm == qsopt(lp_text(equations(A, properties)))


@pytest.mark.parametrize("properties", PROBLEMS)
@pytest.mark.parametrize("case", ["scaled", "tied"])
def test_scaled_and_tied_columns(case, properties, qsopt):
    if case == "scaled":
        A = matrix_for(properties, 4, 5, 2, seed=1)
        scales = [Fraction(10) ** k for k in (15, -15, 0, 7, -7)]
    else:
        twice = [0, 1, 2, 0, 1]
        A = matrix_for(properties, 4, 3, 2, seed=1)[:, twice]
        A = A[twice] if "sym" in properties else A
        scales = [1 + Fraction(k, 10**30) for k in (0, 2, 0, 1, -1)]
    A = with_scaled_columns(A, scales, properties)
    assert eg.minimize(A, properties).norm == qsopt(lp_text(equations(A, properties)))


@pytest.mark.parametrize("properties", [*PROBLEMS, "P1+P2+P3+P4"])
@pytest.mark.parametrize(
    ("rank", "largest", "scale"), [(2, 9, 1), (3, 10**6, Fraction(-2, 7)), (0, 9, 1), (4, 1, 1)]
)
def test_the_exported_program(rank, largest, scale, properties, qsopt, tmp_path):
    A = matrix_for(properties, 5, 4, rank, 2, largest) * scale
    eg.write_matrix(A, tmp_path / "A.txt")
    arguments = ["--properties", properties, "--export-lp", tmp_path / "A.lp"]
    assert run("optimum", tmp_path / "A.txt", *arguments).exit_code == 0
    assert qsopt((tmp_path / "A.lp").read_text()) == eg.minimize(A, properties).norm


@pytest.mark.parametrize("properties", PROBLEMS)
def test_a_floating_point_solver_recovers_H_from_the_export(properties, tmp_path):
    import highspy

    A = matrix_for(properties, 6, 5, 3, 3, largest=300)
    eg.write_matrix(A, tmp_path / "A.txt")
    run("optimum", tmp_path / "A.txt", "--properties", properties, "--export-lp", tmp_path / "A.lp")
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("primal_feasibility_tolerance", 1e-10)
    assert solver.readModel(str(tmp_path / "A.lp")) == highspy.HighsStatus.kOk
    solver.run()
    H = np.zeros(A.T.shape)
    for name, value in zip(solver.getLp().col_names_, solver.getSolution().col_value, strict=True):
        part, i, j = name.split("_")
        H[int(i), int(j)] += value if part == "p" else -value
    H += np.triu(H, 1).T if "sym" in properties else 0
    best = eg.minimize(A, properties, unique=True)
    assert best.unique
    assert abs(H - best.H.to_numpy()).max() < 1e-4 * best.H.max_norm()
