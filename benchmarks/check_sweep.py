"""Counts how often `check` rejects a sound SciPy answer, and how often it passes a planted error.

Usage: python benchmarks/check_sweep.py [--matrices N] [--seed N]
"""

import argparse
import sys
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.linalg
from numpy.typing import NDArray

import exactginv as eg

Array = NDArray[Any]
Draw = np.random.Generator

SIZES = (1, 2, 3, 4, 5, 8, 12, 20, 30, 50)
PRINTED = ("%.4e", "%.6g", "%.10e")
# A planted error is this many times the rounding level, which is condition·roundoff + printing.
MARGIN = 1000
# Where that is over this share of the largest entry, nothing stands well above the rounding.
LARGEST_PLANTED = 0.5
# Where lstsq and pinv differ by this share, SciPy has no one answer, and we count apart.
DISAGREEMENT = 0.1
PSEUDOINVERSE = "P1+P2+P3+P4"


@dataclass(frozen=True)
class Trial:
    """An answer to judge. Its group is "sound", "disputed" or "planted"."""

    label: str
    H: object
    properties: str = PSEUDOINVERSE
    group: str = "sound"


def random_matrix(draw: Draw) -> Array:
    """A matrix of some shape, rank, spectrum, scale and precision, of condition up to 1e10."""
    m, n = draw.choice(SIZES, 2)
    symmetric = draw.random() < 0.2
    n = m if symmetric or draw.random() < 0.15 else n
    r = min(m, n) if draw.random() < 0.5 else draw.integers(1, min(m, n) + 1)
    digits, style = draw.uniform(0, 10), draw.integers(5)
    if style == 0:
        left, right = (draw.integers(-9, 10, (k, r)) + 20.0 * np.eye(k, r) for k in (m, n))
        values = np.ones(r)
    else:
        left, right = (np.linalg.qr(draw.normal(size=(k, r)))[0] for k in (m, n))
        steps = [np.linspace(0, 1, r), np.arange(r) == r - 1, np.arange(r) > 0, np.zeros(r)]
        values = 10 ** (-digits * steps[style - 1]) * 10 ** draw.uniform(-6, 6)
    if style == 4:
        # The conditioning comes from the units of the rows, the columns or both.
        share = 0.5 if symmetric else draw.choice([0, 0.5, 1])
        left *= 10 ** -draw.uniform(0, digits * share, (m, 1))
        right *= 10 ** -draw.uniform(0, digits * (1 - share), (n, 1))
    A = (
        (right * values * draw.choice([-1, 1], r)) @ right.T
        if symmetric
        else (left * values) @ right.T
    )
    return ((A + A.T) / 2 if symmetric else A).astype(draw.choice(["float64", "float32"]))


def sound_answers(A: Array, H: Array, rank: int) -> Iterator[Trial]:
    """What SciPy's stable routines give, with the usual cutoff."""
    (m, n), identity = A.shape, np.eye(len(A), dtype=A.dtype)
    cutoff = max(m, n) * np.finfo(A.dtype).eps
    yield Trial("pinv", H)
    solved = scipy.linalg.lstsq(A, identity, cond=cutoff)[0]
    agree = np.linalg.norm(solved - H) <= DISAGREEMENT * np.linalg.norm(H)
    yield Trial("lstsq", solved, group="sound" if agree else "disputed")
    if np.array_equal(A, A.T):
        yield Trial("pinvh", scipy.linalg.pinvh(A), f"{PSEUDOINVERSE}+sym")
    if rank == m == n:
        yield Trial("inv", scipy.linalg.inv(A))
    Q, R, order = scipy.linalg.qr(A, mode="economic", pivoting=True)
    basic = np.zeros_like(H)
    basic[order[:rank]] = scipy.linalg.solve_triangular(R[:rank, :rank], Q[:, :rank].T)
    yield Trial("pivoted QR", basic, "P1+P2+P3")


def planted_errors(H: Array, size: float, draw: Draw) -> Iterator[tuple[str, Array]]:
    """H with errors whose largest entry is `size` times H's."""
    step = size * abs(H).max()
    one, row = np.zeros(H.shape), np.zeros(H.shape)
    one[tuple(draw.integers(H.shape))] = 1
    row[draw.integers(len(H))] = draw.normal(size=H.shape[1])
    shapes = {"one entry": one, "one row": row, "noise": draw.normal(size=H.shape), "scaled": H}
    for name, error in shapes.items():
        yield name, (H + error / abs(error).max() * step).astype(H.dtype)


def trials(A: Array, draw: Draw) -> Iterator[Trial]:
    """Sound answers for A, and its pseudoinverse with errors; in binary and as printed."""
    H, rank = scipy.linalg.pinv(A, return_rank=True)
    yield from sound_answers(A, H, rank)
    values = scipy.linalg.svdvals(A)
    level = values[0] / values[rank - 1] * np.finfo(A.dtype).eps / 2
    form = draw.choice(PRINTED)
    printing = 5 * 10.0 ** -(int(form[2:-1]) + form.endswith("e"))
    yield Trial("pinv, printed", np.char.mod(form, H).tolist())
    if MARGIN * level <= LARGEST_PLANTED:
        for name, bad in planted_errors(H, MARGIN * level, draw):
            yield Trial(name, bad, group="planted")
    if MARGIN * (level + printing) <= LARGEST_PLANTED:
        for name, bad in planted_errors(H, MARGIN * (level + printing), draw):
            yield Trial(f"{name}, printed", np.char.mod(form, bad).tolist(), group="planted")


def sweep(matrices: int, seed: int) -> tuple[Counter[tuple[str, str, str]], list[str]]:
    """Counts by (group, label, verdict), and a line for each trial that was misjudged."""
    counts: Counter[tuple[str, str, str]] = Counter()
    misjudged = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", eg.NumericalRankWarning)
        warnings.simplefilter("ignore", scipy.linalg.LinAlgWarning)
        for index in range(matrices):
            draw = np.random.default_rng([seed, index])
            A = random_matrix(draw)
            source = eg.rank_factorization(A)
            for trial in trials(A, draw):
                result = eg.check(source, trial.H, trial.properties)
                counts[trial.group, trial.label, result.verdict] += 1
                if trial.group == ("planted" if result else "sound"):
                    misjudged.append(f"{index} {A.shape} {A.dtype} {trial.label}: {result}")
    return counts, misjudged


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--matrices", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    counts, misjudged = sweep(arguments.matrices, arguments.seed)
    verdicts = ("exact", "accurate", "truncated", "wrong")
    for group in ("sound", "disputed", "planted"):
        print(f"{group:20}", *(f"{verdict:>9}" for verdict in verdicts))
        labels = sorted({label for kind, label, _ in counts if kind == group})
        for label in labels:
            print(f"{label:20}", *(f"{counts[group, label, v]:9}" for v in verdicts))
        totals = [sum(counts[group, label, v] for label in labels) for v in verdicts]
        print(f"{totals[-1]} of {sum(totals)} {group} called wrong\n")
    print(*misjudged, sep="\n")
    sys.exit(bool(misjudged))


if __name__ == "__main__":
    main()
