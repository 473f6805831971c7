"""A proved bracket of a given width: splitting proposes, rounding proves."""

import math
from fractions import Fraction

from exactginv.linalg.factorization import RankFactorization
from exactginv.optimum.deadline import Deadline
from exactginv.optimum.geometry import Geometry
from exactginv.optimum.problems import Shape
from exactginv.optimum.rounding import Bracket, Rounding
from exactginv.optimum.splitting import Splitting
from exactginv.optimum.subspaces import well_conditioned

# Doubles cannot be relied on to close a smaller gap.
LEAST_GAP = Fraction(1, 10**11)
# The floats aim this much lower, to leave room for rounding.
_AIM = 0.9


def bracket(
    shape: Shape,
    basis: RankFactorization,
    gap: Fraction,
    deadline: Deadline,
    most_steps: float = math.inf,
) -> Bracket:
    """A bracket within the gap, or the best one when time, steps or precision ran out."""
    geometry = Geometry(shape, well_conditioned(basis, principal=shape == "sym"))
    splitting, rounding = Splitting(geometry), Rounding(geometry)
    aim = _AIM * float(min(max(gap, LEAST_GAP), 1))
    while True:
        reached = splitting.run(aim, deadline, most_steps)
        proved = rounding.bracket(splitting.primal(aim), splitting.dual, aim)
        if is_within(proved.norm, proved.lower_bound, gap) or not reached or aim < LEAST_GAP:
            return proved
        aim /= 4


def is_within(norm: Fraction, lower_bound: Fraction, gap: Fraction) -> bool:
    """Whether norm ≤ (1 + gap)·lower_bound."""
    return norm <= (1 + gap) * lower_bound
