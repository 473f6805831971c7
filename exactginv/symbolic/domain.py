"""Regions of parameter values, and inequalities proved on all of one."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import sympy

from exactginv.errors import InputError
from exactginv.symbolic.expressions import as_function, latex, text
from exactginv.symbolic.roots import Place, Root, walk


class Sign(NamedTuple):
    """A function is `value` times a non-negative one; a positive one if `strict`."""

    value: int
    strict: bool


class Domain:
    """The real values that meet some lower bounds, as in `Domain(r >= 2, m > r, k > 0)`.

    Each condition introduces the symbol on its left, bounded by a polynomial in earlier
    symbols. A bare symbol is any real number. A `proves_` method returns True only with a proof
    for every point of the domain; False means that the statement is false or was not proved.

    >>> r, m = sympy.symbols("r m")
    >>> Domain(r >= 2, m >= r + 1).proves_positive(m * r - r**2 - 1)
    True
    """

    __slots__ = ("_conditions", "_field", "_shifts")

    def __init__(self, *conditions: Any) -> None:
        self._conditions = conditions
        symbols = [_symbol_of(condition) for condition in conditions]
        if not symbols or len(set(symbols)) < len(symbols):
            raise InputError("a domain needs at least one symbol, and one condition for each")
        self._field = sympy.QQ.frac_field(*symbols).field
        # Writing each symbol as its bound plus a slack maps an orthant onto the domain.
        self._shifts: list[tuple[Any, Any]] = []
        for place, condition in enumerate(conditions):
            if condition.is_Symbol:
                continue
            bound = as_function(condition.rhs, self._field)
            if not bound.denom.is_ground or condition.rhs.free_symbols - set(symbols[:place]):
                raise InputError(f"{text(condition)}: a bound is a polynomial in earlier symbols")
            slack = self._field.ring.gens[place]
            self._shifts.insert(0, (slack, slack + bound.numer.quo_ground(bound.denom.LC)))

    @property
    def conditions(self) -> tuple[Any, ...]:
        """The conditions as given."""
        return self._conditions

    def proves_positive(self, function: object) -> bool:
        """Whether the rational function is proved finite and above 0 everywhere."""
        return sign_on(self, as_function(function, self._field)) == Sign(1, True)

    def proves_nonnegative(self, function: object) -> bool:
        """Whether the rational function is proved finite and at least 0 everywhere."""
        sign = sign_on(self, as_function(function, self._field))
        return sign is not None and sign.value >= 0

    def proves_equal(self, left: object, right: object) -> bool:
        """Whether the two are one rational function, and it is proved finite everywhere."""
        one, other = as_function(left, self._field), as_function(right, self._field)
        return not one - other and is_finite_on(self, one)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Domain) and self._conditions == other._conditions

    def __hash__(self) -> int:
        return hash(self._conditions)

    def __reduce__(self) -> tuple[Any, ...]:
        return Domain, self._conditions

    def __repr__(self) -> str:
        return f"Domain({', '.join(map(text, self._conditions))})"

    def _repr_latex_(self) -> str:
        return "$" + r",\ ".join(map(latex, self._conditions)) + "$"


def field_of(domain: Domain) -> Any:
    """The field of rational functions of the domain's symbols."""
    if not isinstance(domain, Domain):
        raise InputError(f"the domain must be a Domain, as in Domain(r >= 2), not {text(domain)}")
    return domain._field


def is_finite_on(domain: Domain, function: Any) -> bool:
    """Whether an element of the domain's field is proved to have no pole in the domain."""
    sign = _polynomial_sign(domain, function.denom)
    return sign is not None and sign.strict


def sign_on(domain: Domain, function: Any) -> Sign | None:
    """The one sign of an element of the domain's field, or None if none is proved."""
    if not function:
        return Sign(0, True)
    below = _polynomial_sign(domain, function.denom)
    above = _polynomial_sign(domain, function.numer)
    if above is None or below is None or not below.strict:
        return None
    return Sign(above.value * below.value, above.strict)


def _symbol_of(condition: Any) -> Any:
    if isinstance(condition, sympy.Symbol):
        return condition
    if isinstance(condition, sympy.Ge | sympy.Gt) and condition.lhs.is_Symbol:
        return condition.lhs
    raise InputError(
        f"a condition reads like r >= 2 or k > 0, on a symbol with no assumptions, not {condition}"
    )


def _polynomial_sign(domain: Domain, polynomial: Any) -> Sign | None:
    for slack, shifted in domain._shifts:
        polynomial = polynomial.compose(slack, shifted)
    if sign := _sign_from_coefficients(domain._conditions, polynomial):
        return sign
    content, factors = polynomial.factor_list()
    value, strict = 1 if content > 0 else -1, True
    for factor, power in factors:
        sign = _sign_from_coefficients(domain._conditions, factor)
        sign = sign or _sign_from_roots(domain._conditions, factor)
        if sign is None and power % 2:
            return None
        value *= sign.value**power if sign else 1
        strict = strict and sign is not None and sign.strict
    return Sign(value, strict)


def _sign_from_coefficients(conditions: Sequence[Any], polynomial: Any) -> Sign | None:
    """A sum of terms of one sign has that sign, strictly if some term cannot vanish."""
    if len({coefficient > 0 for coefficient in polynomial.values()}) > 1:
        return None
    strict = False
    for powers in polynomial:
        used = [(c, power) for c, power in zip(conditions, powers, strict=True) if power]
        if any(condition.is_Symbol and power % 2 for condition, power in used):
            return None
        strict = strict or all(isinstance(condition, sympy.Gt) for condition, _ in used)
    return Sign(1 if polynomial.LC > 0 else -1, strict)


def _sign_from_roots(conditions: Sequence[Any], polynomial: Any) -> Sign | None:
    used = [place for place, degree in enumerate(polynomial.degrees()) if degree]
    if len(used) > 1:
        return None
    condition, ring = conditions[used[0]], polynomial.ring
    univariate = polynomial.set_ring(ring.clone(symbols=(ring.symbols[used[0]],)))
    if condition.is_Symbol:
        start = Place(None, 1)
    else:
        start = Place(Root.rational(Fraction(0)), int(isinstance(condition, sympy.Gt)))
    signs = {sign for _, sign in walk(lambda at: at.sign_of_polynomial(univariate), start, 1)}
    return None if {-1, 1} <= signs else Sign(sum(signs), 0 not in signs)
