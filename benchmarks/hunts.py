"""Times the standard hunts over consecutive seeds.

    python benchmarks/hunts.py [--seeds 5] [--jobs 1] [ROW ...]

CPU seconds are those of this process, so they count the search only with one job.
"""

import argparse
import sys
import time
from functools import partial

from harness import run_rows

import exactginv as eg
from exactginv.hunt import Conjecture, Space, best_block, ratio, search

# The conjecture, the space, and whether there is a counterexample.
HUNTS: dict[str, tuple[Conjecture, Space, bool]] = {
    "det-ah": (ratio("ah", "det", exceeds="7/2"), Space((4, 5), rank=4), True),
    "det-symmetric": (
        ratio("symmetric", "det", exceeds="7/2"),
        Space((3, 3), rank=2, symmetric=True),
        True,
    ),
    "norm-3x5": (ratio("ah", "norm", exceeds=100), Space((3, 5), rank=3), True),
    "norm-4x6": (ratio("ah", "norm", exceeds=100), Space((4, 6), rank=4), True),
    "norm-3x4": (ratio("ah", "norm", exceeds="3/2"), Space((3, 4), rank=3), False),
    "block-ah": (best_block("ah"), Space((3, 3), rank=2, nonnegative=True), True),
    "block-general": (
        best_block("general"),
        Space((3, 3), rank=2, nonnegative=True, max_entry=4),
        False,
    ),
}


def row(name: str, seeds: int, jobs: int, failures: list[str]) -> None:
    conjecture, space, refutable = HUNTS[name]
    exhaustive = space.max_entry is not None
    print(f"{conjecture}: {space}")
    for seed in range(1 if exhaustive else seeds):
        wall, cpu = time.perf_counter(), time.process_time()
        result = search(
            conjecture, space, method="exhaustive" if exhaustive else None, seed=seed, jobs=jobs
        )
        wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
        assert result.matrix is not None
        assert result.score is not None
        m, n = result.matrix.shape
        print(
            f"seed {seed}: {result.stopped:5} {result.tried:9,} tries"
            f" {wall:5.1f} s {cpu:5.1f} s CPU"
            f"  ratio {float(result.score):.5g}, {m}x{n}, entries to {result.matrix.max_norm()}",
            flush=True,
        )
        if result.found != refutable or not eg.verify(result.certificate(), result.matrix):
            failures.append(f"{name} at seed {seed}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--jobs", type=int, default=1)
    given = parser.parse_args()
    failures: list[str] = []
    rows = {name: partial(row, name, given.seeds, given.jobs, failures) for name in HUNTS}
    run_rows(rows, given.rows)
    sys.exit(f"unexpected outcomes: {', '.join(failures)}" if failures else 0)
