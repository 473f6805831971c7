"""Wrong constants, signs and matrices for the entries; test_mutations.py runs them."""

from fractions import Fraction

from exactginv.proofs.counterexamples import a, b
from exactginv.proofs.extra_column import S, s
from exactginv.proofs.hardness import SPARSEST, STATED_PRODUCT, X, Z
from exactginv.proofs.worked_examples import AH_INVERSE

import exactginv as eg

MUTATIONS = [
    ("penrose-equations", {"determining": "P1+P2+P3"}),
    ("penrose-equations", {"determining": "P1+P3+P4"}),
    ("zero-satisfies-p234", {"met": "P1+P2"}),
    ("rank-and-reflexivity", {"at_equality": "P3"}),
    ("least-squares", {"needed": "P1+P4"}),
    ("minimum-norm", {"needed": "P1+P3"}),
    ("minimum-norm", {"unsolvable": (1, 0)}),
    ("full-rank-collapse", {"by_rows": "P1+P4"}),
    ("full-rank-collapse", {"by_columns": "P1+P3"}),
    ("bordered-product", {"stated": [STATED_PRODUCT[0], [-1 * x for x in STATED_PRODUCT[1]]]}),
    ("symmetric-p123-is-mp", {"enough": ("P1+P2+sym",)}),
    ("symmetric-p123-is-mp", {"enough": ("P1+P3+sym",)}),
    ("block-construction", {"met": "P1+P2+P3"}),
    ("block-construction", {"most": lambda r: r * (r + 1) // 2}),
    ("rank1-block-optimal", {"entry": min}),
    ("rank2-nonneg-block-optimal", {"least": -6}),
    ("lp-duals", {"skew": 1}),
    ("lp-duals", {"under_v": "P1+P3"}),
    ("symmetrization-optimal", {"norm": Fraction(34, 81)}),
    # Here the optimum is reflexive, so there is no counterexample.
    ("symmetrization-optimal", {"B": eg.Matrix([[6, 0, 0], [0, 6, 0], [0, 0, 0]])}),
    ("p1-vertex-bound", {"bound": lambda r: r * (r + 1) // 2}),
    ("unique-ginv-symmetric", {"other": ((a, 0), (0, 0))}),
    ("unique-ginv-symmetric", {"other": ((-a, 0), (0, 1))}),
    ("sym-vertex-bound", {"bound": lambda r: 2 * r * r}),
    ("sym-dual-form", {"weight": 2}),
    ("symmetric-block", {"met": "P1+P2+P3"}),
    ("rank1-sym-optimal", {"rank": 2}),
    ("rank2-nonneg-sym-optimal", {"least": -3}),
    ("sym-3x3-example", {"norm": Fraction(35, 81)}),
    ("sym-3x3-example", {"A": eg.Matrix([[5, 4, 2], [4, 5, 2], [2, 2, 8]])}),
    ("swap-determinant", {"power": 1}),
    ("principal-local-max", {"example": eg.Matrix([[1, 1], [0, 0]])}),
    ("sym-approximation", {"factor": lambda r, eps: r * (1 + eps)}),
    ("gamma-bar-identity", {"example": eg.Matrix([[1, 1], [1, 1]])}),
    ("sym-fptas", {"factor": lambda r, eps: r * r}),
    ("sym-fptas", {"ratio": Fraction(3, 2)}),
    ("repaired-general-bound", {"factor": lambda r, eps: r * r * (1 + eps)}),
    ("old-certificate-fails", {"inverse_blocks": (eg.Matrix([[2, 1], [1, 2]]),)}),
    ("p3-fixes-ah", {"needed": "P1+P4"}),
    ("p13-vertex-bound", {"bound": lambda m, n, r: n * r}),
    ("unique-ginv-columns", {"other": ((a, b), (0, 0))}),
    ("unique-ginv-columns", {"other": ((b, a), (1, 1))}),
    ("p123-vertex-bound", {"bound": lambda m, n, r: m * r + (m - r) * n}),
    ("column-block", {"met": "P1+P2+P4"}),
    ("rank1-ah-optimal", {"choose": max}),
    ("ah-3x3-example", {"H": -AH_INVERSE}),
    ("ah-3x3-example", {"blocks": ("31/24", "31/24", "7/6")}),
    ("column-local-max", {"example": eg.Matrix([[1, 0, 1, 0], [0, 0, 0, 1]])}),
    ("w-u-certificate", {"signs": (1, -1, 1, 1)}),
    ("w-u-certificate", {"signs": (-1, 1, 1, -1)}),
    ("ah-approximation", {"factor": lambda r, eps: 1 + eps}),
    ("ah-fptas", {"factor": lambda r, eps: r}),
    ("ah-fptas", {"ratio": Fraction(1)}),
    ("transpose-duality", {"mirror": "P1+P2+P4"}),
    ("norm-local-min", {"eps": 1}),
    ("one-extra-column", {"factor": lambda r: Fraction(3 * r - 1, 2 * r)}),
    ("one-extra-column-proof", {"factor": lambda r: Fraction(3 * r - 1, 2 * r)}),
    ("one-extra-column-proof", {"slack": (S - s) ** 2 / s}),
    ("B3", {"H": [[X + X.T, Z.T], SPARSEST[1]]}),
    ("B3", {"H": [[SPARSEST[0][0], -1 * Z.T], SPARSEST[1]]}),
]
