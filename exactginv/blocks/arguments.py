"""Checks on the scalar arguments of the entry points."""

from fractions import Fraction
from typing import get_args

from exactginv.errors import InputError
from exactginv.linalg.convert import as_fraction
from exactginv.linalg.scalars import readable_text


def require_choice(name: str, value: object, choices: object) -> None:
    """Refuse a value that is not one of the Literal type `choices`."""
    if not isinstance(value, str) or value not in get_args(choices):
        raise InputError(f"{name} must be one of {', '.join(get_args(choices))}, not {value!r}")


def as_nonnegative(value: object, name: str) -> Fraction:
    """A rational argument that may not be negative."""
    number = as_fraction(value, name)
    if number < 0:
        raise InputError(f"{name} must not be negative, but it is {readable_text(number)}")
    return number
