"""The user's own conjectures."""

import hashlib
import inspect
import numbers
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from flint import fmpq, fmpz

from exactginv.errors import InputError
from exactginv.hunt.conjecture import Conjecture, Estimate, Finding
from exactginv.linalg.convert import as_fraction
from exactginv.linalg.integers import Floats
from exactginv.linalg.matrix import Matrix
from exactginv.linalg.scalars import readable_text


def predicate(holds: Callable[[Matrix], bool], *, invariant: bool = False) -> Conjecture:
    """`holds(A)` is True for every exact matrix A of the space.

    `invariant` is your promise that permuting or negating rows or columns changes nothing. An
    exhaustive search then tries one matrix of each class.
    """
    return Predicate(Fraction(0), _callable(holds, "the predicate"), bool(invariant))


def score(
    function: Callable[[Matrix], Fraction | int | None],
    *,
    exceeds: object = None,
    estimate: Callable[[Floats], float] | None = None,
    invariant: bool = False,
) -> Conjecture:
    """`function(A)`, an exact number, is never over `exceeds`. It returns None to pass over A.

    Without `exceeds`, a hunt reports the highest score that it reached. `estimate` is the same
    score for a NumPy array of doubles: it guides the search and decides nothing. It is of use only
    if the score does not depend on the scale of A. `invariant` is as for `predicate`.
    """
    return Score(
        None if exceeds is None else as_fraction(exceeds, "exceeds"),
        _callable(function, "the score"),
        bool(invariant),
        None if estimate is None else _callable(estimate, "the estimate"),
    )


@dataclass(frozen=True)
class _Custom(Conjecture):
    function: Callable[[Matrix], Any]
    invariant: bool

    is_custom = True

    def is_invariant(self) -> bool:
        return self.invariant

    def identity(self) -> dict[str, object]:
        named = super().identity()
        return {
            key: _signature(value) if callable(value) else value for key, value in named.items()
        }

    def _value(self, A: Matrix) -> object:
        try:
            return self.function(A)
        except Exception as error:
            error.add_note(f"The hunt was examining {A.numerators.tolist()}")
            raise


@dataclass(frozen=True)
class Predicate(_Custom):
    """The score is 1 where the predicate fails."""

    graded = False

    def __str__(self) -> str:
        return f"{_name(self.function)}(A) is true"

    def examine(self, A: Matrix) -> Finding | None:
        value = self._value(A)
        if not isinstance(value, bool | np.bool_):
            raise InputError(f"the predicate must return True or False, not {type(value).__name__}")
        return None if value else Finding.of(A, 1)


@dataclass(frozen=True)
class Score(_Custom):
    """The score is the user's."""

    estimate: Callable[[Floats], float] | None

    fact_names = ("score",)

    def __str__(self) -> str:
        limit = "small" if self.exceeds is None else f"at most {readable_text(self.exceeds)}"
        return f"{_name(self.function)}(A) is {limit}"

    def examine(self, A: Matrix) -> Finding | None:
        value = self._value(A)
        if value is None:
            return None
        if isinstance(value, bool) or not isinstance(value, numbers.Rational | fmpq | fmpz):
            raise InputError(
                f"the score must be exact, an int or a Fraction, not {type(value).__name__}"
            )
        exact = Fraction(int(value.numerator), int(value.denominator))
        return Finding.of(A, exact, score=exact)

    def estimator(self) -> Estimate | None:
        guide = self.estimate
        return (
            None if guide is None else lambda stack, r: np.array([guide(A) for A in stack], float)
        )


def _callable(function: Any, name: str) -> Any:
    if not callable(function):
        raise InputError(f"{name} must be a function, not {type(function).__name__}")
    return function


def _name(function: object) -> str:
    name = getattr(function, "__name__", "")
    return name if name.isidentifier() else "f"


def _signature(function: Callable[..., object]) -> str:
    """The name and a digest of the source, so that an edit ends the use of a checkpoint."""
    if hasattr(function, "func") and hasattr(function, "keywords"):
        bound = getattr(function, "args", ()), function.keywords
        return f"{_signature(function.func)} with {bound!r}"
    try:
        text = inspect.getsource(function if hasattr(function, "__code__") else type(function))
    except (OSError, TypeError):
        code = getattr(function, "__code__", None)
        constants = [c for c in code.co_consts if not inspect.iscode(c)] if code else []
        text = repr(code and (code.co_code, code.co_names, constants))
    return f"{_name(function)} {hashlib.sha256(text.encode()).hexdigest()[:16]}"
