"""What the benchmarks share: test matrices, interleaved timing and peak memory."""

import multiprocessing
import resource
import statistics
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Result = TypeVar("Result")

# NumPy and SciPy each have BLAS threads that spin after a call and would slow the next job.
SETTLING_SECONDS = 0.3


def integer_matrix(m: int, n: int, r: int, seed: int = 0, largest: int = 9) -> NDArray[np.int64]:
    """An m×r times an r×n matrix of integers drawn from -largest..largest."""
    draw = np.random.default_rng(seed)
    left, right = (draw.integers(-largest, largest + 1, shape) for shape in ((m, r), (r, n)))
    if largest**2 * r < 2**53:
        return (left.astype(float) @ right.astype(float)).astype(np.int64)
    return left @ right


def compare(jobs: Mapping[str, Callable[[], object]], rounds: int = 5) -> dict[str, float]:
    """The median wall seconds of each job, the jobs taking turns so that they share any noise."""
    samples: dict[str, list[float]] = {name: [] for name in jobs}
    for _ in range(rounds):
        for name, job in jobs.items():
            time.sleep(SETTLING_SECONDS)
            start = time.perf_counter()
            job()
            samples[name].append(time.perf_counter() - start)
    return {name: statistics.median(times) for name, times in samples.items()}


def isolated(job: Callable[..., Result], *arguments: Any) -> tuple[Result, float]:
    """A top-level function's result from a fresh process, and that process's peak memory in GB."""
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_with_peak, job, arguments).result()


def run_rows(rows: Mapping[str, Callable[[], None]], names: Sequence[str]) -> None:
    """Run the named rows, or all of them."""
    if unknown := set(names) - set(rows):
        sys.exit(f"unknown rows {sorted(unknown)}; choose from {list(rows)}")
    for name in names or rows:
        print(f"== {name}", flush=True)
        rows[name]()


def _with_peak(job: Callable[..., Result], arguments: Sequence[Any]) -> tuple[Result, float]:
    result = job(*arguments)
    if (status := Path("/proc/self/status")).exists():
        # On Linux, ru_maxrss would count the parent's peak too.
        return result, int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e9
    unit = 1 if sys.platform == "darwin" else 1024
    return result, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e9
