"""Matrices and numbers held in memory by other libraries, as exact ones."""

import math
from fractions import Fraction
from typing import Any, Literal

import numpy as np

from exactginv.errors import InputError
from exactginv.linalg.matrix import Matrix, from_integers

Reading = Literal["decimal", "binary", "simplest"]


def as_fraction(value: object, name: str = "the number") -> Fraction:
    """A scalar argument, such as eps, as a Fraction. A float counts as the decimal it prints as."""
    try:
        return Fraction(str(value))
    except (ValueError, ZeroDivisionError):
        raise InputError(f"{name} must be a rational such as 1/10, not {value!r}") from None


def as_matrix(data: object, read: Reading | None = None) -> Matrix:
    """`data` as an exact matrix."""
    if isinstance(data, Matrix):
        return data
    if isinstance(data, np.ndarray) and data.ndim == 2 and data.dtype.kind == "i":
        return from_integers(data.astype(np.int64))
    cells = np.array(data, dtype=object)
    if cells.ndim != 2:
        raise InputError("a matrix needs rows of equal length")
    entries = [Fraction(entry) for entry in cells.flat]
    common = math.lcm(*(entry.denominator for entry in entries))
    numerators = np.array([int(entry * common) for entry in entries], dtype=object)
    return from_integers(numerators.reshape(cells.shape), common)


def is_vector(data: object) -> bool:
    """Whether `data` is a flat sequence of numbers."""
    return not isinstance(data, Matrix) and np.ndim(np.asarray(data, dtype=object)) == 1


def as_columns(data: Any, read: Reading | None = None) -> Matrix:
    """`data` as a matrix, a flat vector as its one column."""
    return as_matrix([list(data)], read).T if is_vector(data) else as_matrix(data, read)


def shaped_like(result: Matrix, data: object) -> Any:
    """`result`, flattened to a read-only array of Fractions if `data` was a flat vector."""
    if not is_vector(data):
        return result
    flat = np.asarray(result).ravel()
    flat.flags.writeable = False
    return flat
