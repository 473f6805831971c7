"""Least squares on a rank-deficient two-way ANOVA design, with made-up yields.

With an intercept, three treatments and four fields, the design has 8 columns and rank 6. The
block inverse sets two effects to exactly zero, the pseudoinverse spreads the fit over all eight,
and every estimable contrast comes out the same.
"""

from itertools import product

import exactginv as eg

names = ["mean", "A", "B", "C", "field 1", "field 2", "field 3", "field 4"]
design = [
    [1, *(int(t == treatment) for t in range(3)), *(int(f == field) for f in range(4))]
    for treatment, field in product(range(3), range(4))
]
yields = ["5.1", "4.8", "5.6", "5.0", "6.2", "5.9", "6.8", "6.1", "4.4", "4.6", "5.1", "4.2"]

sparse = eg.lstsq(design, yields, kind="ah")
shortest = eg.lstsq(design, yields, kind="pinv")

print(f"rank {sparse.rank} of {len(names)} columns")
print(f"{'effect':8} {'block':>8} {'pinv':>10}")
for name, one, other in zip(names, sparse.x, shortest.x, strict=True):
    print(f"{name:8} {one!s:>8} {other!s:>10}")
for fit in (sparse, shortest):
    contrast, (residual,) = fit.x[2] - fit.x[1], fit.residual_squared
    print(f"{fit.kind}: B - A = {contrast}, residual sum of squares {residual}")
