"""Random integer matrices of a given exact rank."""

import numpy as np

from exactginv.families.member import Member
from exactginv.families.parameters import random_shape
from exactginv.linalg.matrix import Matrix, from_integers


def build(*, m: object, n: object, r: object, seed: object = 0) -> Member:
    """A product L·R of random integers from -9 to 9, of rank exactly r."""
    parameters = random_shape(m, n, r, seed)
    rank = parameters["r"]
    source = seeded(parameters["seed"])
    L, R = _factor(source, parameters["m"], rank), _factor(source, parameters["n"], rank).T
    block = tuple(range(rank))
    return Member("random", L @ R, tuple(parameters.items()), rank=rank, rows=block, cols=block)


def seeded(seed: int) -> np.random.RandomState:
    """The stream for a seed. NumPy keeps RandomState's output fixed, but not Generator's."""
    return np.random.RandomState(np.random.PCG64(seed))


def _factor(source: np.random.RandomState, rows: int, rank: int) -> Matrix:
    """A nonsingular leading block in each factor proves the rank of their product."""
    while True:
        factor = from_integers(source.randint(-9, 10, size=(rows, rank), dtype=np.int64))
        if rank == 0 or factor[:rank, :].rank() == rank:
            return factor
