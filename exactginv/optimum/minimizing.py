"""`minimize`: the choice between an exact vertex and a proved bracket."""

from collections.abc import Iterable

from exactginv.blocks.preparation import Rank, rank_factorization
from exactginv.linalg.convert import Reading
from exactginv.optimum.deadline import Deadline
from exactginv.optimum.exact import ExactSolver
from exactginv.optimum.problems import parse_problem
from exactginv.optimum.result import Optimum


def minimize(
    A: object,
    properties: str | Iterable[str],
    *,
    gap: object = None,
    unique: bool = False,
    time_limit: float | None = None,
    read: Reading | None = None,
    rank: Rank = None,
) -> Optimum:
    """The H of least 1-norm with the properties: an exact vertex, with a dual of equal value."""
    problem = parse_problem(properties)
    source = rank_factorization(A, read=read, rank=rank)
    solver = ExactSolver(problem.shape, problem.oriented(source), Deadline())
    solution = solver.solve()
    second = solver.second_optimum() if unique else None
    return Optimum(second is None if unique else None, None, problem, source, solution, second)
