"""Exact optima and proved brackets, each beside its peer.

python benchmarks/optima.py [ROW ...]
"""

import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path

import highspy
import numpy as np
from blocks import certify, show
from harness import compare, integer_matrix, isolated, run_rows
from scipy import sparse

import exactginv as eg

Size = tuple[int, int, int]

TABLE_1 = [(40 * k, 20 * k, 10 * k) for k in range(1, 6)]
SMALLEST, LARGEST = TABLE_1[0], TABLE_1[-1]
TABLE_1_SECONDS = 300
HIGHS = f"HiGHS on (P_ah) at {SMALLEST}"


def highs_on_the_papers_program() -> Callable[[], None]:
    """A job that solves (P_ah) with default options. Building the program is not timed."""
    A = integer_matrix(*SMALLEST)
    m = len(A)
    products = sparse.kron(A, sparse.eye(m), format="csr")
    i, j = np.triu_indices(m, 1)
    G = sparse.vstack([sparse.kron(A, A.T), products[i * m + j] - products[j * m + i]])
    columns = sparse.hstack([G, -G], format="csc")
    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_ = columns.shape
    lp.col_cost_, lp.col_lower_ = np.ones(lp.num_col_), np.zeros(lp.num_col_)
    lp.col_upper_ = np.full(lp.num_col_, np.inf)
    lp.row_lower_ = lp.row_upper_ = np.concatenate([A.ravel(), np.zeros(len(i))])
    lp.a_matrix_.start_, lp.a_matrix_.index_ = columns.indptr, columns.indices
    lp.a_matrix_.value_ = columns.data
    least = eg.minimize(A, "P1+P3").norm

    def job() -> None:
        solver = highspy.Highs()
        solver.setOptionValue("output_flag", False)
        solver.passModel(lp)
        solver.run()
        if abs(solver.getObjectiveValue() / least - 1) > 1e-6:
            sys.exit("HiGHS disagrees")

    return job


def p1() -> None:
    """QSopt_ex gets the exported program, which has no redundant equation."""
    if not shutil.which("esolver"):
        print("skipped: QSopt_ex (esolver) is not installed")
        return
    A = integer_matrix(*SMALLEST)
    with tempfile.TemporaryDirectory() as folder:
        run = partial(subprocess.run, cwd=folder, check=True, capture_output=True)
        eg.write_matrix(A, Path(folder) / "A.txt")
        export = ["optimum", "A.txt", "--properties", "P1", "--export-lp", "A.lp"]
        run([sys.executable, "-m", "exactginv", *export])
        peer = partial(run, ["esolver", "-L", "-O", "A.sol", "A.lp"])
        seconds = compare({"exactginv": partial(eg.minimize, A, "P1"), "QSopt_ex": peer})
        value = re.search(r"Value = (\S+)", (Path(folder) / "A.sol").read_text())
    if value is None or Fraction(value[1]) != eg.minimize(A, "P1").norm:
        sys.exit("QSopt_ex disagrees")
    show(f"P1 at {SMALLEST}", seconds, "exactginv")


def against_highs(properties: str, gap: str | None) -> None:
    job = partial(eg.minimize, integer_matrix(*LARGEST), properties, gap=gap)
    seconds = compare({"exactginv": job, HIGHS: highs_on_the_papers_program()}, 3)
    show(f"{properties} at {LARGEST}, {f'gap {gap}' if gap else 'exact'}", seconds, HIGHS)


def p13() -> None:
    against_highs("P1+P3", None)


def gap() -> None:
    against_highs("P1+P2+P3", "1/100")


def solve_once(size: Size, properties: str, options: dict[str, object], check: bool) -> str:
    """One line on one run; with `check`, its certificate is also written and verified."""
    A = integer_matrix(*size)
    start = time.perf_counter()
    result = eg.minimize(A, properties, **options)
    solved = time.perf_counter()
    digits = round(result.norm.denominator.bit_length() * 0.30103)
    outcome = (
        f"exact, {digits}-digit denominator" if result.optimal else f"gap {result.gap + 0.0:.2g}"
    )
    line = f"{solved - start:.3g} s, {outcome}{f', stopped by {result.limit}' * bool(result.limit)}"
    if check:
        certify(result)
        line += f"; write+verify {time.perf_counter() - solved:.3g} s"
    return line


def alone(size: Size, properties: str, *, check: bool = False, **options: object) -> None:
    line, memory = isolated(solve_once, size, properties, options, check)
    print(f"{properties} at {size}, {options}: {line}; peak {memory:.2f} GB", flush=True)


def large_gap() -> None:
    alone((1000, 500, 100), "P1+P2+P3", gap="1/100", check=True)
    for properties in ("P1", "P1+P3", "P1+P3+P4"):
        alone((1000, 500, 100), properties, gap="1/100")


def p123() -> None:
    alone(TABLE_1[2], "P1+P2+P3", check=True)


def table1() -> None:
    for properties in ("P1+P3", "P1+P2+P3"):
        for size in TABLE_1:
            alone(size, properties, time_limit=TABLE_1_SECONDS)


def time_limit() -> None:
    for seconds in (0, 1, 5, 20):
        alone(LARGEST, "P1+P2+P3", time_limit=seconds)
    for seconds in (0, 10):
        alone((1000, 500, 100), "P1+P2+P3", gap="1e-9", time_limit=seconds)


def tighten() -> None:
    A = integer_matrix(1000, 500, 100)
    jobs = {
        "tighten": lambda: eg.tighten(eg.local_search(A)),
        "local_search": partial(eg.local_search, A),
    }
    loose, tight = (float(jobs[name]().ratio_bound) for name in ("local_search", "tighten"))
    show(f"ratio bound {loose:.3g} to {tight:.3g}", compare(jobs, 3), "local_search")


if __name__ == "__main__":
    every = (p1, p13, gap, large_gap, p123, table1, time_limit, tighten)
    run_rows({row.__name__: row for row in every}, sys.argv[1:])
