"""From a find to one with fewer rows and columns and smaller entries."""

import math
from collections.abc import Callable, Iterator
from itertools import islice, permutations, product
from typing import cast

import numpy as np

from exactginv import progress
from exactginv.hunt.climbing import effort
from exactginv.hunt.conjecture import Conjecture, Finding
from exactginv.hunt.coordinates import Points
from exactginv.hunt.estimates import as_float, estimated, well_conditioned
from exactginv.hunt.moves import Frame, added_line, primitive, scaled_line
from exactginv.hunt.space import Space, admits
from exactginv.hunt.tally import check_time, examine_in_time
from exactginv.linalg.factorization import Indices
from exactginv.linalg.integers import Integers, largest
from exactginv.linalg.matrix import size_text

# Exact tries for a 5x5 matrix: a few seconds.
_BUDGET = 1500
# The float descent towards a better scaled matrix, and the margin it leaves for rounding.
_GENERATIONS, _CHILDREN, _PARENTS, _MARGIN = 200, 48, 4, 0.02
# Entries up to this size need no such descent.
_SMALL = 12


class Shrinker:
    """Makes `best` smaller while it stays a counterexample, or keeps its score if it is none.

    `best` meets the restrictions of the space at every moment, but may lose rows and columns.
    """

    def __init__(self, conjecture: Conjecture, space: Space, best: Finding, until: float) -> None:
        self._conjecture, self._space, self._until = conjecture, space, until
        self.best = best
        self._seen: set[tuple[object, ...]] = set()
        self._effort = effort(conjecture, space)

    def run(self, keep_shape: bool) -> None:
        """Shrink until no move helps or the budget is spent."""
        passes = [_roundings, _line_changes, _entry_changes]
        if not keep_shape:
            self._follow(_deletions)
            passes.append(_deletions)
        # One descent can end in a corner that a second one, from its rounding, leaves.
        for _ in range(3):
            if not self._follow(self._rescalings, once=True):
                break
        while [proposals for proposals in passes if self._follow(proposals)]:
            pass

    def _follow(self, proposals: Callable[[Frame], Iterator[Integers]], once: bool = False) -> bool:
        """Take the proposals that help, and say whether any did."""
        start, position = self.best, 0
        while True:
            size = _size(self.best.matrix.numerators)
            # After a success, go on from there: what failed just before would fail again.
            rest = islice(enumerate(proposals(_frame(self.best, self._space))), position, None)
            taken = next((place for place, A in rest if _size(A) < size and self._takes(A)), None)
            if taken is None or once:
                return self.best is not start
            position = taken

    def _takes(self, A: Integers) -> bool:
        key, conjecture = (A.shape, *A.ravel().tolist()), self._conjecture
        spent = len(self._seen) >= _BUDGET / math.sqrt(self._effort)
        if spent or key in self._seen or not admits(self._space, A):
            return False
        self._seen.add(key)
        progress.report(f"shrinking: {size_text(self.best.matrix)}, {len(self._seen)} tried")
        try:
            finding = examine_in_time(conjecture, A, self._until)
        except Exception:
            # The user's function was only promised matrices of the space's shape.
            if A.shape == self._space.shape or not conjecture.is_custom:
                raise
            return False
        if finding is None:
            return False
        if conjecture.is_refuted_by(finding) or finding.score >= self.best.score:
            self.best = finding
        return self.best is finding

    def _rescalings(self, frame: Frame) -> Iterator[Integers]:
        """Roundings after a descent in floats on max|A|·‖K⁻¹‖, which is how fine they must be."""
        conjecture, r = self._conjecture, frame.r
        estimate, A = conjecture.estimator(), frame.A.astype(float)[None]
        usable = conjecture.is_refuted_by(self.best) and conjecture.is_invariant()
        if not (usable and estimate and largest(frame.A) > _SMALL):
            return
        if not well_conditioned(A[:, :r, :r], r)[0]:
            return
        goal, rng = as_float(conjecture.exceeds), np.random.default_rng(0)
        floor = min(goal + _MARGIN * abs(goal), (goal + as_float(self.best.score)) / 2)
        points = Points.of(A, r)
        for _ in range(round(_GENERATIONS / self._effort)):
            check_time(self._until)
            parents = points[rng.integers(len(points), size=_CHILDREN)]
            young = parents.moved(rng).settled(self._space, conjecture.box())
            points = young[estimated(estimate, young.matrices(), r) > floor] + points
            spread = abs(points.matrices()).max(axis=(1, 2))
            spread *= abs(np.linalg.inv(points.K)).sum(axis=(1, 2))
            points = points[np.argsort(spread, kind="stable")[:_PARENTS]]
        rounded = sorted(points.roundings(largest(frame.A), growth=1.1), key=_size)
        scores = estimated(estimate, np.array(rounded, dtype=float), r)
        yield from (frame.restored(rounded[i]) for i in np.flatnonzero(scores > goal))


def _size(A: Integers) -> tuple[int, ...]:
    entries = A.ravel().tolist()
    return A.size, largest(A), sum(map(abs, entries)), sum(entry < 0 for entry in entries)


def _frame(finding: Finding, space: Space) -> Frame:
    """On the block that the finding is about, if it names one."""
    facts = cast(dict[str, Indices], dict(finding.facts))
    block = None
    if "cols" in facts:
        block = facts["cols" if space.symmetric else "rows"], facts["cols"]
    return Frame(finding.matrix.numerators, space.symmetric, block)


def _axes(frame: Frame) -> tuple[int, ...]:
    return (0,) if frame.symmetric else (0, 1)


def _deletions(frame: Frame) -> Iterator[Integers]:
    A = frame.restored(frame.A)
    for axis in _axes(frame):
        for line in range(A.shape[axis]) if A.shape[axis] > 1 else ():
            rest = np.delete(A, line, axis)
            yield np.delete(rest, line, 1) if frame.symmetric else rest


def _roundings(frame: Frame) -> Iterator[Integers]:
    yield frame.restored(primitive(frame.A))
    A, r = frame.A.astype(float)[None], frame.r
    if well_conditioned(A[:, :r, :r], r)[0]:
        roundings = Points.of(A, r).roundings(largest(frame.A), growth=1.4)
        yield from map(frame.restored, sorted(roundings, key=_size))


def _line_changes(frame: Frame) -> Iterator[Integers]:
    A, symmetric = frame.A, frame.symmetric
    yield frame.restored(-A)
    for axis in _axes(frame):
        lines = range(A.shape[axis])
        for line in lines:
            for factor in (0, -1):
                yield frame.restored(scaled_line(A, axis, line, factor, symmetric))
            # Multiplying every other line divides this one.
            for factor in (2, 3):
                scaled = A
                for other in set(lines) - {line}:
                    scaled = scaled_line(scaled, axis, other, factor, symmetric)
                yield frame.restored(primitive(scaled))
        for (target, source), factor in product(permutations(lines, 2), (-1, 1)):
            yield frame.restored(added_line(A, axis, target, source, factor, symmetric))


def _entry_changes(frame: Frame) -> Iterator[Integers]:
    A, r = frame.A, frame.r
    for i, j in np.ndindex(A.shape):
        if min(i, j) >= r or (frame.symmetric and i > j):
            continue
        entry = A[i, j]
        steps = [abs(entry) >> shift for shift in (0, 1, 3, 6)]
        for step in (*steps, 1, -1):
            value = entry - step if entry > 0 else entry + step
            yield frame.restored(frame.with_border_entry(i, j, value))
            if max(i, j) < r:
                yield frame.restored(frame.with_block_entry(i, j, value))
