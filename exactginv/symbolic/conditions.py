"""Local optimality of a block, decided at one place of the parameter's line."""

from collections.abc import Callable, Iterator
from typing import Any

from exactginv import progress
from exactginv.symbolic.construction import construct, determinant, multiply, pivot_block
from exactginv.symbolic.roots import Place

Indices = tuple[int, ...]


def norm_at(H: Any, place: Place) -> Any:
    """The rational function that equals the 1-norm of H at this place."""
    return sum((entry * place.sign(entry) for entry in H.to_dok().values()), H.domain.zero)


def determinant_test(A: Any, H: Any, kind: str, factor: Any) -> Callable[[Place], bool]:
    """Whether no swap multiplies the absolute determinant by more than `factor`.

    By Cramer's rule the multipliers of column swaps are the entries of HA, those of row swaps
    the entries of AH. A principal swap does both, so its multiplier is a square.
    """
    multipliers = set(multiply(H, A).to_dok().values())
    if kind == "general":
        multipliers |= set(multiply(A, H).to_dok().values())
    if kind == "symmetric":
        slacks = [factor - multiplier**2 for multiplier in multipliers]
    else:
        slacks = [factor + side * multiplier for multiplier in multipliers for side in (1, -1)]
    return lambda place: all(place.sign(slack) >= 0 for slack in slacks)


def norm_test(
    A: Any, H: Any, kind: str, rows: Indices | None, cols: Indices, factor: Any
) -> Callable[[Place], bool]:
    """Whether no swap to a nonsingular block divides the norm by more than `factor`."""
    rivals: list[tuple[Any, Any]] = []
    for rival in _neighbours(A.shape, kind, rows, cols):
        progress.report(f"inverting neighbouring block {len(rivals) + 1}")
        if pivot := determinant(pivot_block(A, *rival)):
            rivals.append((pivot, construct(A, *rival)))

    def holds(place: Place) -> bool:
        own = norm_at(H, place)
        return all(
            place.sign(pivot) == 0 or place.sign(factor * norm_at(rival, place) - own) >= 0
            for pivot, rival in rivals
        )

    return holds


def _neighbours(
    shape: tuple[int, int], kind: str, rows: Indices | None, cols: Indices
) -> Iterator[tuple[Indices | None, Indices]]:
    for swapped in _swaps(cols, shape[1]):
        yield (swapped if kind == "symmetric" else rows), swapped
    if kind == "general" and rows is not None:
        for swapped in _swaps(rows, shape[0]):
            yield swapped, cols


def _swaps(chosen: Indices, count: int) -> Iterator[Indices]:
    for entering in sorted(set(range(count)) - set(chosen)):
        for position in range(len(chosen)):
            yield (*chosen[:position], entering, *chosen[position + 1 :])
