"""Exact signs of rational functions of one parameter, from their isolated real roots."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cmp_to_key, lru_cache
from typing import Any, TypeVar

import sympy

Value = TypeVar("Value")
_X = sympy.Symbol("x")


@dataclass(eq=False)
class Root:
    """Real root number `index` of an irreducible integer polynomial, inside [low, high]."""

    coefficients: tuple[int, ...]
    index: int
    low: Fraction
    high: Fraction

    @classmethod
    def rational(cls, value: Fraction) -> Root:
        return cls((value.denominator, -value.numerator), 0, value, value)

    def compare(self, other: Root) -> int:
        """The sign of self - other."""
        if self.coefficients == other.coefficients:
            return (self.index > other.index) - (self.index < other.index)
        # Distinct irreducible polynomials share no root, so the enclosures do come apart.
        while self.low <= other.high and other.low <= self.high:
            max(self, other, key=lambda root: root.high - root.low)._bisect()
        return 1 if self.low > other.high else -1

    def to_sympy(self) -> Any:
        if self.low == self.high:
            return sympy.Rational(self.low.numerator, self.low.denominator)
        return sympy.rootof(sympy.Poly(self.coefficients, _X), self.index, radicals=True)

    def _bisect(self) -> None:
        middle = (self.low + self.high) / 2
        if self._is_positive_at(middle) == self._is_positive_at(self.low):
            self.low = middle
        else:
            self.high = middle

    def _is_positive_at(self, point: Fraction) -> bool:
        value = Fraction(0)
        for coefficient in self.coefficients:
            value = value * point + coefficient
        return value > 0


ASCENDING = cmp_to_key(Root.compare)


@lru_cache(maxsize=4096)
def real_roots(polynomial: Any) -> tuple[tuple[Root, int], ...]:
    """The real roots, with multiplicities, of an element of a SymPy ring QQ[t]."""
    if polynomial.is_ground:
        return ()
    _, integral = sympy.Poly(polynomial.to_dense(), _X, domain=sympy.QQ).clear_denoms(convert=True)
    found = []
    for factor, multiplicity in integral.factor_list()[1]:
        coefficients = tuple(int(c) for c in factor.all_coeffs())
        if len(coefficients) == 2:
            found.append((Root.rational(Fraction(-coefficients[1], coefficients[0])), multiplicity))
            continue
        for index, ends in enumerate(sorted(factor.intervals(sqf=True, fast=True))):
            low, high = (Fraction(int(end.p), int(end.q)) for end in ends)
            found.append((Root(coefficients, index, low, high), multiplicity))
    return tuple(found)


@dataclass(eq=False)
class Place:
    """A point of the line (side 0), or all points close enough to it on one side (-1 or 1).

    With no anchor, side 1 is the far left and side -1 the far right. A place remembers the
    polynomials it was asked about: its answers stand as far as their nearest root.
    """

    anchor: Root | None
    side: int
    asked: set[Any] = field(default_factory=set)

    def sign(self, function: Any) -> int:
        """The sign of an element of QQ(t) that has no pole here."""
        return self.sign_of_polynomial(function.numer) * self.sign_of_polynomial(function.denom)

    def sign_of_polynomial(self, polynomial: Any) -> int:
        if not polynomial:
            return 0
        self.asked.add(polynomial)
        sign = 1 if polynomial.LC > 0 else -1
        for root, multiplicity in real_roots(polynomial):
            sign *= (-self._direction_of(root)) ** multiplicity
        return sign

    def next(self, direction: int) -> Place | None:
        """The first place in this direction where an answer given here may change."""
        if self.side == 0:
            return Place(self.anchor, direction)
        roots = (root for polynomial in self.asked for root, _ in real_roots(polynomial))
        ahead = [root for root in roots if self._direction_of(root) == direction]
        return Place((min if direction > 0 else max)(ahead, key=ASCENDING), 0) if ahead else None

    def _direction_of(self, root: Root) -> int:
        if self.anchor is None:
            return self.side
        return root.compare(self.anchor) or -self.side


def walk(
    evaluate: Callable[[Place], Value], start: Place, direction: int
) -> Iterator[tuple[Place, Value]]:
    """The values of `evaluate` from `start` to the end of the line, with none left out.

    `evaluate` must depend on the parameter only through the signs it asks its place for.
    """
    place: Place | None = Place(start.anchor, start.side)
    while place is not None:
        yield place, evaluate(place)
        place = place.next(direction)


def interval_around(holds: Callable[[Place], bool], start: Place) -> Any:
    """The largest interval that contains `start` and on which `holds` is true."""
    ends = []
    for direction in (-1, 1):
        stop = next((place for place, true in walk(holds, start, direction) if not true), None)
        if stop is None or stop.anchor is None:
            ends.append((direction * sympy.oo, True))
        else:
            ends.append((stop.anchor.to_sympy(), stop.side == 0))
    (low, low_open), (high, high_open) = ends
    return sympy.Interval(low, high, low_open, high_open)


def distinct_roots(polynomials: set[Any]) -> list[Root]:
    """The real roots of any of the polynomials, in ascending order."""
    roots = (root for polynomial in polynomials for root, _ in real_roots(polynomial))
    return sorted({(root.coefficients, root.index): root for root in roots}.values(), key=ASCENDING)
