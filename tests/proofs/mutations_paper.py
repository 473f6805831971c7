"""Wrong constants, signs and matrices for the entries; test_mutations.py runs them."""

from fractions import Fraction

import exactginv as eg

MUTATIONS = [
    ("sym-3x3-example", {"norm": Fraction(35, 81)}),
    ("sym-3x3-example", {"A": eg.Matrix([[5, 4, 2], [4, 5, 2], [2, 2, 8]])}),
]
