"""One-sided limits of rational functions."""

from typing import Any, Literal

import sympy

from exactginv.errors import InputError
from exactginv.symbolic.domain import Domain, field_of, sign_on
from exactginv.symbolic.expressions import as_expression, as_formula, as_function, text

Side = Literal["+", "-"]


def approach(point: object, side: Side | None) -> tuple[Any, Side]:
    """A rational or infinite point and the side it is seen from: "+" is from above."""
    if side not in ("+", "-", None):
        raise InputError(f'the side must be "+" or "-", not {side!r}')
    if isinstance(point, float) and abs(point) == float("inf"):
        point = sympy.oo if point > 0 else -sympy.oo
    target = as_expression(point)
    if target.is_Rational:
        return target, side or "+"
    if target not in (sympy.oo, -sympy.oo):
        raise InputError(f"the point must be rational or infinite, not {text(target)}")
    inside: Side = "-" if target == sympy.oo else "+"
    if side not in (None, inside):
        raise InputError(f'{target} has only the side "{inside}"')
    return target, inside


def limit(
    function: object,
    parameter: Any,
    to: object,
    *,
    side: Side | None = None,
    domain: Domain | None = None,
) -> Any:
    """The limit of a rational function, from above unless `side="-"` or `to` is `sympy.oo`.

    Other symbols need a `domain`, and the result then holds at each of its points.

    >>> r, t = sympy.symbols("r t")
    >>> limit(1 / t, t, 0, side="-")
    -oo
    >>> limit((r**2 + t) / (r + t), t, 0, domain=Domain(r >= 1))
    r
    """
    if not isinstance(parameter, sympy.Symbol):
        raise InputError(f"the parameter must be a SymPy symbol, not {parameter!r}")
    target, side = approach(to, side)
    domain = Domain(parameter) if domain is None else domain
    if parameter not in field_of(domain).symbols:
        domain = Domain(*domain.conditions, parameter)
    field = field_of(domain)
    # Afterwards the parameter stands for the distance to the target, which falls to 0.
    step = parameter if side == "+" else -parameter
    moved = target + step if target.is_Rational else -1 / step
    exact = as_function(function, field).as_expr()
    near = as_function(exact.xreplace({parameter: moved}), field)
    if not near:
        return sympy.S.Zero
    variable = field.symbols.index(parameter)
    top_order, bottom_order = (p.tail_degree(variable) for p in (near.numer, near.denom))
    top = field(near.numer.coeff_wrt(variable, top_order))
    bottom = field(near.denom.coeff_wrt(variable, bottom_order))
    signs = [sign_on(domain, term) for term in (bottom, top)[: 1 + (top_order < bottom_order)]]
    values = [sign.value for sign in signs if sign is not None and sign.strict]
    if len(values) < len(signs):
        raise InputError(f"no one limit of {text(exact)} is proved on all of {domain}")
    if top_order < bottom_order:
        return values[0] * values[1] * sympy.oo
    return as_formula(top / bottom) if top_order == bottom_order else sympy.S.Zero
