"""Searches for counterexamples. Floats may guide them; every find is exact and checked."""

from exactginv.hunt.about_blocks import best_block, ratio
from exactginv.hunt.about_optima import nonzeros, same_optimum, unique
from exactginv.hunt.conjecture import Conjecture
from exactginv.hunt.custom import predicate, score
from exactginv.hunt.result import Hunt
from exactginv.hunt.searching import search
from exactginv.hunt.space import Space

__all__ = [
    "Conjecture",
    "Hunt",
    "Space",
    "best_block",
    "nonzeros",
    "predicate",
    "ratio",
    "same_optimum",
    "score",
    "search",
    "unique",
]
