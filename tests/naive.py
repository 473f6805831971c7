"""The paper's definitions on lists of Fractions, sharing no code with the package."""

from fractions import Fraction
from itertools import combinations


def fractions(A):
    return [[Fraction(x if isinstance(x, Fraction) else int(x)) for x in row] for row in A]


def transpose(A):
    return [list(column) for column in zip(*A, strict=True)]


def product(A, *others):
    for B in others:
        columns = transpose(B)
        A = [[sum(a * b for a, b in zip(row, c, strict=True)) for c in columns] for row in A]
    return A


def part(A, rows, cols):
    return [[A[i][j] for j in cols] for i in rows]


def eliminate(A):
    """The reduced echelon form, the pivot columns, and the signed product of the pivots."""
    A, pivots, volume = fractions(A), [], Fraction(1)
    for j in range(len(A[0]) if A else 0):
        top = len(pivots)
        i = next((i for i in range(top, len(A)) if A[i][j]), None)
        if i is None:
            continue
        A[top], A[i] = A[i], A[top]
        volume *= A[top][j] if i == top else -A[top][j]
        A[top] = [x / A[top][j] for x in A[top]]
        for i, row in enumerate(A):
            if i != top and row[j]:
                A[i] = [x - row[j] * y for x, y in zip(row, A[top], strict=True)]
        pivots.append(j)
    return A, pivots, volume


def rank(A):
    return len(eliminate(A)[1])


def det(A):
    _, pivots, volume = eliminate(A)
    return volume if len(pivots) == len(A) else 0


def inverse(A):
    n = len(A)
    reduced, _, _ = eliminate([[*row, *(int(i == j) for j in range(n))] for i, row in enumerate(A)])
    return [row[n:] for row in reduced]


def norm(A):
    return sum(abs(x) for row in A for x in row)


def properties(A, H):
    AH, HA = product(A, H), product(H, A)
    holds = {
        "P1": product(AH, A) == A,
        "P2": product(HA, H) == H,
        "P3": transpose(AH) == AH,
        "P4": transpose(HA) == HA,
        "sym": transpose(H) == H,
    }
    return {name for name in holds if holds[name]}


def block_inverse(A, kind, rows, cols):
    m, n = len(A), len(A[0])
    if kind == "ha":
        return transpose(block_inverse(transpose(A), "ah", cols, rows))
    if kind == "ah":
        rows, C = range(m), part(A, range(m), cols)
        core = product(inverse(product(transpose(C), C)), transpose(C)) if cols else []
    else:
        core = inverse(part(A, rows, cols))
    H = [[Fraction(0)] * m for _ in range(n)]
    for j, line in zip(cols, core, strict=True):
        for i, x in zip(rows, line, strict=True):
            H[j][i] = x
    return H


def neighbours(A, kind, rows, cols):
    """Each nonsingular block one swap away, grouped by entering index in the order of ties."""

    def swapped(chosen, size):
        for entering in sorted(set(range(size)) - set(chosen)):
            yield [tuple(sorted({*chosen, entering} - {leaving})) for leaving in chosen]

    groups = []
    if kind != "ha":
        for choices in swapped(cols, len(A[0])):
            groups.append([(T if kind == "symmetric" else rows, T) for T in choices])
    if kind in ("ha", "general"):
        groups += [[(S, cols) for S in choices] for choices in swapped(rows, len(A))]
    return [[block for block in group if det(part(A, *block))] for group in groups]


def merit(A, kind, objective, block):
    """What the search raises."""
    if objective == "det":
        return abs(det(part(A, *block)))
    return 1 / norm(block_inverse(A, kind, *block))


def search(A, kind, objective, rule, eps, block):
    """The blocks that the search visits, by trying every swap from scratch."""
    path = [block]
    while block[0]:
        floor = (1 + eps) * merit(A, kind, objective, block)
        groups = [
            [other for other in group if merit(A, kind, objective, other) > floor]
            for group in neighbours(A, kind, *block)
        ]
        groups = [group for group in groups if group]
        if not groups:
            break
        if objective == "det":
            # The determinant search finishes the columns before it moves a row.
            groups = [group for group in groups if group[0][1] != block[1]] or groups
        every = [other for group in groups for other in group]
        pool = {"best": every, "first": every[:1], "first-column": groups[0]}[rule]
        block = max(pool, key=lambda other: merit(A, kind, objective, other))
        path.append(block)
    return path


def blocks(A, kind):
    """Every nonsingular block of the kind."""
    r = rank(A)
    for cols in combinations(range(len(A[0])), r):
        for rows in [cols] if kind == "symmetric" else combinations(range(len(A)), r):
            if det(part(A, rows, cols)):
                yield rows, cols
