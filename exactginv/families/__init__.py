"""The paper's families of matrices, with witnesses, and random matrices for experiments."""

from exactginv.families.catalog import NAMES, family
from exactginv.families.member import DualWitness, Member, PrimalWitness

__all__ = ["NAMES", "DualWitness", "Member", "PrimalWitness", "family"]
