"""A basis of a program, and the exact primal and dual points that it determines."""

import numpy as np

from exactginv.linalg import modular
from exactginv.linalg.integers import Integers
from exactginv.optimum.deadline import Deadline
from exactginv.optimum.kronecker import Positions
from exactginv.optimum.programs import Program, Vector
from exactginv.optimum.systems import System


class Basis:
    """Columns of G. If they are dependent, the methods raise SingularError.

    `support` marks the entries where the vertex may be nonzero.
    """

    def __init__(self, program: Program, columns: Positions, deadline: Deadline) -> None:
        self.program, self.columns, self._deadline = program, columns, deadline
        self.support = np.full(program.length, not program.by_equations)
        self.support[columns] = program.by_equations
        self._system = System(program.exact.columns(columns), deadline)

    def exchanged(self, first: int, second: int) -> "Basis":
        """The basis in which these two entries, one in the support and one not, change places."""
        columns = self.columns.copy()
        columns[self.columns == first], columns[self.columns == second] = second, first
        return Basis(self.program, columns, self._deadline)

    def vertex(self, point: Vector) -> Vector:
        """The feasible x that is zero off the support, given any feasible point."""
        step, scale = self.direction(point.numerators)
        return Vector(point.numerators * scale - step, point.denominator * scale)

    def direction(self, values: Integers) -> Vector:
        """The difference of feasible points that has these values off the support."""
        return self._in_null_space(values) if self.program.by_equations else self._in_rows(values)

    def dual(self, values: Integers) -> Vector:
        """The y orthogonal to all directions that has these values on the support."""
        return self._in_rows(values) if self.program.by_equations else self._in_null_space(values)

    def _in_rows(self, values: Integers) -> Vector:
        u, denominator = self._system.solve(values[self.columns], transposed=True)
        return Vector(self.program.exact.combination(u), denominator)

    def _in_null_space(self, values: Integers) -> Vector:
        correction, denominator = self._system.solve(self.program.exact.times(values))
        result = values * denominator
        result[self.columns] -= correction
        return Vector(result, denominator)


def first_independent(program: Program, preferred: Positions) -> Positions:
    """A basis that takes each of the preferred columns, in order, if it can."""
    candidates = np.concatenate([preferred, np.setdiff1d(program.first_basis, preferred)])
    columns = program.exact.columns(candidates)
    # Only the primes that divide the determinant of the first basis can fail.
    for p in modular.primes():
        found = modular.columns_independent_mod(columns, p)
        if len(found) == program.order:
            return candidates[list(found)]
    raise AssertionError("no determinant has that many prime factors")
