"""The paper's families of matrices, with witnesses, and random matrices for experiments."""

from exactginv.families.catalog import NAMES, family
from exactginv.families.member import Dual, Member, Primal

__all__ = ["NAMES", "Dual", "Member", "Primal", "family"]
