"""The exact optimum: floats propose a basis, the exact simplex method decides."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from exactginv import progress
from exactginv.linalg.factorization import RankFactorization
from exactginv.linalg.integers import Floats, Integers, largest
from exactginv.optimum.deadline import Deadline
from exactginv.optimum.problems import Shape
from exactginv.optimum.programs import Program, Vector, feasible_inverse
from exactginv.optimum.simplex import UNIT, Proposal, Vertex, optimal_vertex
from exactginv.optimum.solutions import VertexSolution
from exactginv.optimum.subspaces import well_conditioned

Proposer = Callable[[Floats, Floats], Proposal | None]

# Up to this many entries of G, exact pivoting alone is faster than asking for a proposal.
MOST_UNAIDED = 150


class ExactSolver:
    """Solves one problem, and then can decide whether its optimum is unique."""

    def __init__(self, shape: Shape, basis: RankFactorization, deadline: Deadline) -> None:
        self._program, self._deadline = Program(shape, basis), deadline
        self._proposer: Proposer | None = None
        self._vertices: list[Vertex] = []
        if self._program.order * self._program.length > MOST_UNAIDED:
            from exactginv.optimum.highs import Highs

            self._program = Program(shape, well_conditioned(basis, principal=shape == "sym"))
            self._proposer = Highs(self._program, deadline).propose

    def solve(self) -> VertexSolution:
        """An optimal vertex and its dual."""
        program = self._program
        if not program.basis.rank or program.shape == "P1234":
            H = feasible_inverse(program.shape, program.basis)
            return VertexSolution(program.shape, program.basis, H.norm(), (H,), (H.sign(),))
        weights = np.full(program.length, UNIT, dtype=object)
        points = program.points()
        for point in points:
            if len(points) > 1:
                progress.report(f"solving for column {len(self._vertices) + 1} of {len(points)}")
            self._vertices.append(self._optimum(point, weights, None))
        return self._solution([vertex.x for vertex in self._vertices])

    def second_optimum(self) -> VertexSolution | None:
        """After `solve`: another optimal vertex, or None if there is none."""
        points = [vertex.x for vertex in self._vertices]
        for place, vertex in enumerate(self._vertices):
            progress.report("deciding whether the optimum is unique")
            if (other := self._rival(vertex)) is not None:
                return self._solution([*points[:place], other, *points[place + 1 :]])
        return None

    def _rival(self, vertex: Vertex) -> Vector | None:
        """Every other feasible point is nonzero somewhere that a vertex is zero.

        So the vertex is the only optimum exactly when it stays optimal after a small enough
        discount on the weights of its zeros. If it is not, that discount selects another.
        """
        zeros, (y, scale) = vertex.x.numerators == 0, vertex.y
        if largest(y[zeros]) < UNIT * scale:
            return None
        shares = (y / (UNIT * scale)).astype(np.float64)
        start, parts = Proposal(vertex.columns, shares), 2**12
        while True:
            weights = (parts - zeros.astype(object)) * UNIT
            other = self._optimum(vertex.x, weights, start)
            cost = Fraction((weights * abs(other.x.numerators)).sum(), other.x.denominator)
            if cost == vertex.norm * parts * UNIT:
                return None
            if other.norm == vertex.norm:
                return other.x
            parts *= parts

    def _optimum(self, point: Vector, weights: Integers, fallback: Proposal | None) -> Vertex:
        proposal = None
        if self._proposer is not None and point.numerators.any():
            proposal = self._proposer(_scaled(point.numerators), _scaled(weights))
        return optimal_vertex(self._program, point, weights, proposal or fallback, self._deadline)

    def _solution(self, points: list[Vector]) -> VertexSolution:
        program = self._program
        duals = [Vector(v.y.numerators, v.y.denominator * UNIT) for v in self._vertices]
        return VertexSolution.of_vectors(program, points, duals)


def _scaled(numerators: Integers) -> Floats:
    scaled: Floats = (numerators / largest(numerators)).astype(np.float64)
    return scaled
