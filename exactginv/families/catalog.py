"""The families by name."""

import inspect
from collections.abc import Callable
from typing import NamedTuple

from exactginv.errors import InputError
from exactginv.families import (
    corank_one,
    middle_trap,
    norm_trap,
    one_extra_column,
    p1_sharp,
    p13_sharp,
    p123_sharp,
    random_integers,
    spectrum,
    symmetric_sharp,
    toeplitz,
)
from exactginv.families.member import Member

_BUILDERS: dict[str, Callable[..., Member]] = {
    "toeplitz-general": toeplitz.general,
    "toeplitz-symmetric": toeplitz.symmetric,
    "toeplitz-ah": toeplitz.ah,
    "p1-sharp": p1_sharp.build,
    "p13-sharp": p13_sharp.build,
    "symmetric-sharp": symmetric_sharp.build,
    "p123-sharp": p123_sharp.build,
    "one-extra-column": one_extra_column.build,
    "norm-trap": norm_trap.build,
    "middle-trap": middle_trap.build,
    "corank-one": corank_one.build,
    "random": random_integers.build,
    "spectrum": spectrum.build,
}
NAMES = tuple(_BUILDERS)


class Description(NamedTuple):
    """A family's parameters and what it shows."""

    name: str
    required: tuple[str, ...]
    optional: tuple[str, ...]
    summary: str


def describe(name: str) -> Description:
    """The description of the named family."""
    if name not in NAMES:
        raise InputError(f"unknown family {name!r}; the families are {', '.join(NAMES)}")
    builder = _BUILDERS[name]
    parameters = inspect.signature(builder).parameters
    required = tuple(key for key, one in parameters.items() if one.default is one.empty)
    optional = tuple(key for key in parameters if key not in required)
    return Description(name, required, optional, inspect.getdoc(builder) or "")


def family(name: str, /, **parameters: object) -> Member:
    """The member of a family with these parameters, its witnesses checked exactly.

    Sizes are integers. `delta`, `delta_u` and `k` are rationals; given as a name or a SymPy
    symbol, they stay symbolic.

    >>> family("toeplitz-ah", r=3, delta="1/10").ratio
    Fraction(47, 17)
    >>> family("toeplitz-ah", r=3, delta="d").ratio
    (4*d + 9)/(4*d + 3)
    """
    _, required, optional, _ = describe(name)
    if "delta_u" in optional and "delta_l" in parameters:
        if "delta" in parameters:
            raise InputError("delta_l is another name for delta; give only one of them")
        parameters["delta"] = parameters.pop("delta_l")
    takes = f"it takes {', '.join(required + optional)}"
    if unknown := [key for key in parameters if key not in required + optional]:
        raise InputError(f"{name} has no parameter {unknown[0]!r}; {takes}")
    if missing := [key for key in required if key not in parameters]:
        raise InputError(f"{name} needs a value for {missing[0]}; {takes}")
    return _BUILDERS[name](**parameters)
