"""Four floating-point ways to a pseudoinverse, judged exactly.

A has condition number 1e7. B is a product of thin factors: of rank 3 but for rounding.
"""

import warnings

import numpy as np

import exactginv as eg

draw = np.random.default_rng(0)
left, _, right = np.linalg.svd(draw.normal(size=(12, 6)), full_matrices=False)
A = (left * np.logspace(0, -7, 6)) @ right
B = draw.normal(size=(12, 3)) @ draw.normal(size=(3, 6))

answers = {
    "pinv(A)": (A, np.linalg.pinv(A)),
    "inv(A.T @ A) @ A.T": (A, np.linalg.inv(A.T @ A) @ A.T),
    "pinv(B)": (B, np.linalg.pinv(B)),
    "pinv(B, rtol=0)": (B, np.linalg.pinv(B, rtol=0)),
}

# The verdicts already tell the exact rank from the numerical one.
warnings.simplefilter("ignore", eg.NumericalRankWarning)
for name, (matrix, H) in answers.items():
    result = eg.check(matrix, H)
    print(f"{name}: {result.verdict}, {result.correct_digits} correct digits\n  {result.reason}")
