"""Prove something about a family of your own: here, Laplacians of graphs.

Deleting one node's row and column leaves a principal block. The first part compares two such
blocks for every weight of an edge, and the second prices one for every size of complete graph.
"""

import sympy

import exactginv as eg
from exactginv.symbolic import AnySizeMatrix, Diagonal, Domain, analyze

t, n = sympy.symbols("t n")

print("A triangle whose edge 0-2 has weight t:")
triangle = sympy.Matrix([[1 + t, -1, -t], [-1, 2, -1], [-t, -1, 1 + t]])
blocks = {
    node: analyze(triangle, "symmetric", cols=kept, objective="norm", near=sympy.oo)
    for node, kept in [(1, [0, 2]), (0, [1, 2])]
}
for node, found in blocks.items():
    verdict = "a" if found.local_optimum else "not a"
    print(f"  without node {node}: norm {found.norm}")
    print(f"    {verdict} local minimizer, for t in {found.interval}")
print(f"  their ratio tends to {blocks[1].ratio_limit(blocks[0])}")
print(f"  the rank drops at t = {blocks[0].rank_drops[0]}")

print("The complete graph on n nodes, for every n >= 2:")
domain, sizes = Domain(n >= 2), [n - 1, 1]
L = AnySizeMatrix(domain, sizes, sizes, [[Diagonal(n - 1, -1), -1], [-1, n - 1]])
identity = AnySizeMatrix.identity(domain, sizes)
H, W = identity / n, identity / (n * (n - 1))
Y = L @ W @ L
# Weak duality: if max|LWL| <= 1, no generalized inverse has a norm below <L, W>.
assert L @ H @ L == L
assert (Y.ones() - abs(Y)).proves_nonnegative()
assert domain.proves_equal(L.inner(W), H.norm())
print(f"  I/n is a least-norm generalized inverse, of norm {H.norm()}")
print(f"  the block's inverse has norm {L[0, 0].inverse().norm()}")

member = L.at({n: 6})
block, optimum = eg.local_search(member, "symmetric"), eg.minimize(member, "P1+sym")
print(f"  at n = 6 the search finds {block.norm} and the linear program {optimum.norm}")
