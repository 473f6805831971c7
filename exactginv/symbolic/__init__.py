"""Matrices with parameters: facts proved on whole intervals, and for every size."""

from exactginv.symbolic.analysis import Analysis, analyze
from exactginv.symbolic.anysize import AnySizeMatrix
from exactginv.symbolic.domain import Domain
from exactginv.symbolic.entries import COL, ROW, Diagonal, Incidence, Pairs
from exactginv.symbolic.limits import limit

__all__ = [
    "COL",
    "ROW",
    "Analysis",
    "AnySizeMatrix",
    "Diagonal",
    "Domain",
    "Incidence",
    "Pairs",
    "analyze",
    "limit",
]
