"""The Penrose properties and symmetry: their names and exact tests."""

import re
from collections.abc import Iterable

from exactginv.errors import InputError
from exactginv.linalg.convert import as_matrix
from exactginv.linalg.matrix import Matrix, size_text

NAMES = ("P1", "P2", "P3", "P4", "sym")
_SPELLINGS = {name.lower(): name for name in NAMES} | {"symmetric": "sym"}


def parse_properties(properties: str | Iterable[str]) -> tuple[str, ...]:
    """Names such as "P1+P3", "p123" or ["P1", "sym"], in the order of NAMES."""
    text = properties if isinstance(properties, str) else "+".join(map(str, properties))
    found = set()
    for word in re.split(r"[+,\s]+", text.strip()):
        if re.fullmatch(r"[pP][1-4]+", word):
            found |= {f"P{digit}" for digit in word[1:]}
        elif word.lower() in _SPELLINGS:
            found.add(_SPELLINGS[word.lower()])
        else:
            raise InputError(f"unknown property {word!r}; join P1, P2, P3, P4 and sym with '+'")
    return tuple(name for name in NAMES if name in found)


def transposed_properties(properties: Iterable[str]) -> tuple[str, ...]:
    """What Hᵀ is to Aᵀ when H has these properties for A: P3 and P4 change places."""
    return parse_properties({"P3": "P4", "P4": "P3"}.get(name, name) for name in properties)


def residual(A: Matrix, H: Matrix, name: str) -> Matrix:
    """The matrix that is zero exactly when H has the named property."""
    if H.shape != A.T.shape:
        raise InputError(f"A is {size_text(A)}, so H must be {size_text(A.T)}, not {size_text(H)}")
    tall = A.shape[0] >= A.shape[1]
    if name == "P1":
        return (A @ (H @ A) if tall else A @ H @ A) - A
    if name == "P2":
        return (H @ A @ H if tall else H @ (A @ H)) - H
    if name == "sym" and A.shape[0] != A.shape[1]:
        raise InputError(f"A is {size_text(A)}, so no H for it is symmetric")
    square = A @ H if name == "P3" else H @ A if name == "P4" else H
    return square - square.T


def satisfies(A: object, H: object, properties: str | Iterable[str] = "P1") -> bool:
    """Whether H has all the properties for A, exactly.

    >>> satisfies([[1, 1]], [[1], [0]], "P1+P2+P3"), satisfies([[1, 1]], [[1], [0]], "P4")
    (True, False)
    """
    matrix, inverse = as_matrix(A), as_matrix(H)
    return not any(
        residual(matrix, inverse, name).nonzeros() for name in parse_properties(properties)
    )
