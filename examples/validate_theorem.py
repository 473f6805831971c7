"""Validate a theorem on one matrix, exactly, and then see what the ledger has on it.

Theorem 3.7: if no column swap raises |det|, the column block has a norm within a factor r of the
least under P1+P3. Give a matrix file to try your own: python validate_theorem.py A.txt
"""

import sys

from exactginv.proofs import claims

import exactginv as eg

if len(sys.argv) > 1:
    A, start = eg.read_matrix(sys.argv[1]), None
else:
    # One of the paper's worst cases: from this start, the factor is nearly reached.
    worst = eg.family("toeplitz-ah", r=4, delta="1/100")
    A, start = worst.matrix, worst.cols
block, best = eg.local_search(A, "ah", cols=start), eg.minimize(A, "P1+P3")

r = block.rank
steps = {
    "the hypothesis: no swap raises |det|": block.is_local_maximizer(),
    "H has P1, P2 and P3": eg.satisfies(A, block.H, "P1+P2+P3"),
    "the checker accepts the block": bool(eg.verify(block.certificate(), A)),
    "the checker accepts the optimum": bool(eg.verify(best.certificate(), A)),
    f"the conclusion: the norm is at most {r} times the least": block.norm <= r * best.norm,
}
for step, holds in steps.items():
    print(f"{'yes' if holds else 'NO':4}{step}")
if r:
    print(f"the ratio is about {float(block.norm / best.norm):.3f}")

# The ledger tries the theorem on many matrices. Its constant can be replaced by a wrong one.
(theorem,) = claims("ah-approximation")
printed, stronger = theorem.run(), theorem.run(factor=lambda r, eps: 1 + eps)
print(f"\n{printed.place} {printed.status} on {printed.evidence}")
print(f"without the factor r: {stronger.status} ({stronger.scope})")
sys.exit(0 if all(steps.values()) and printed.status == "holds" else 1)
