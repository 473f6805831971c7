"""Refutes two conjectures: one stated as a Python function, and one that has a name.

Writes counterexample.json, a certificate for `exactginv verify`, and counterexample.tex.
"""

from pathlib import Path

import exactginv as eg
from exactginv import hunt


def block_beats_pseudoinverse(A: eg.Matrix) -> bool:
    """The determinant search ends on a norm that is at most that of A⁺."""
    return eg.local_search(A, kind="ah").norm <= eg.pinv(A).norm()


def show(result: hunt.Hunt) -> None:
    print(f"{result.claim}: {result.summary}", result.matrix, sep="\n")


if __name__ == "__main__":
    show(hunt.search(hunt.predicate(block_beats_pseudoinverse), hunt.Space((3, 4), rank=2)))

    result = hunt.search(hunt.best_block("ah"), hunt.Space((4, 4), rank=2, nonnegative=True))
    show(result)
    print(f"best block {result.facts['norm']}, optimum {result.facts['optimum']}")
    eg.write_certificate(result.certificate(), "counterexample.json")
    Path("counterexample.tex").write_text(result.latex())
