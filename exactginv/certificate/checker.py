"""Checks an exactginv certificate. This file stands alone: it needs only python-flint.

    python checker.py CERTIFICATE.json [MATRIX.txt]

MATRIX.txt, a row a line of integers or fractions, must then be the certificate's matrix.
Exit status: 0 accepted, 1 rejected, 2 unreadable.

There are no floats here, no search and no solver: inverses come as hints and are confirmed by
multiplication. docs/certificates.md specifies the format and proves that acceptance implies
every claim. The notation, for a basis with rows S and columns T of the m×n matrix A:

    C = A[:,T]    B = A[S,:]    K = A[S,T]    R = K⁻¹B    L = CK⁻¹
"""

from __future__ import annotations

import json
import operator
import re
import sys
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat

FORMAT = "exactginv-certificate"
VERSION = 1

MOST_FILE_BYTES = 2**32
MOST_ROWS = 10**7
# A matrix is held over one denominator, which can take far more room than its text.
MOST_MATRIX_BITS = 2**36
# The dual matrix is formed this many entries at a time.
STRIP_ENTRIES = 50_000
# Any value is sound here. More bits leave less to be multiplied out in full.
ROUNDED_BITS = 50


class RejectedError(Exception):
    """The certificate does not prove what it claims."""


class UnreadableError(Exception):
    """The input is not JSON of the allowed kind, or is past a limit."""


def require(condition: bool, reason: str) -> None:
    if not condition:
        raise RejectedError(reason)


def require_room(shape: Sequence[int], entry: fmpz, name: str) -> None:
    if max(shape) > MOST_ROWS or shape[0] * shape[1] * entry.bit_length() > MOST_MATRIX_BITS:
        raise UnreadableError(f"{name} is over {MOST_ROWS} rows or {MOST_MATRIX_BITS} bits")


# Rational matrices


class Mat:
    """The rational matrix num/den, with den > 0."""

    def __init__(self, num: fmpz_mat, den: fmpz | int = 1) -> None:
        self.num, self.den = num, fmpz(den)
        self.shape = (num.nrows(), num.ncols())

    @staticmethod
    def selector(rows: Sequence[int], size: int) -> Mat:
        """These rows of the identity matrix."""
        ones = fmpz_mat(len(rows), size)
        for position, row in enumerate(rows):
            ones[position, row] = 1
        return Mat(ones)

    @property
    def T(self) -> Mat:
        return Mat(self.num.transpose(), self.den)

    def rows(self, rows: Sequence[int]) -> Mat:
        return self.part(rows, range(self.shape[1]))

    def cols(self, cols: Sequence[int]) -> Mat:
        return self.part(range(self.shape[0]), cols)

    def part(self, rows: Sequence[int], cols: Sequence[int]) -> Mat:
        if (list(rows), list(cols)) == (list(range(self.shape[0])), list(range(self.shape[1]))):
            return self
        entries = [self.num[i, j] for i in rows for j in cols]
        return Mat(fmpz_mat(len(rows), len(cols), entries), self.den).reduced()

    def reduced(self) -> Mat:
        """The same matrix over its least denominator."""
        factor = self.den
        for entry in self.num.entries() if factor > 1 else ():
            if entry % factor != 0:
                factor = factor.gcd(entry)
        return Mat(self.num / factor, self.den // factor)

    @cached_property
    def rounded(self) -> tuple[Mat, fmpq]:
        """A matrix of shorter entries, and a bound on how far each lies from this one's."""
        if self.den < 2**ROUNDED_BITS or self.num.is_zero():
            return self, fmpq(0)
        den = (2**ROUNDED_BITS / self.max_norm).ceil()
        entries = [entry * den // self.den for entry in self.num.entries()]
        return Mat(fmpz_mat(*self.shape, entries), den), fmpq(1, den)

    def __matmul__(self, other: Mat) -> Mat:
        longest = (self.max_norm + 1) * (other.max_norm + 1) * self.den * other.den
        require_room((self.shape[0], other.shape[1]), longest.p, "a product")
        return Mat(self.num * other.num, self.den * other.den)

    def __neg__(self) -> Mat:
        return Mat(-self.num, self.den)

    def __add__(self, other: Mat) -> Mat:
        den = self.den.lcm(other.den)
        return Mat(self.num * (den // self.den) + other.num * (den // other.den), den)

    def equals(self, other: Mat) -> bool:
        return self.shape == other.shape and bool((self + -other).num.is_zero())

    def norm(self) -> fmpq:
        return fmpq(sum(map(abs, self.num.entries()), fmpz(0)), self.den)

    @cached_property
    def max_norm(self) -> fmpq:
        entries = self.num.entries() or [fmpz(0)]
        return fmpq(max(max(entries), -min(entries)), self.den)

    def inner(self, other: Mat) -> fmpq:
        mine = self.num.entries()
        products = map(operator.mul, mine, mine if other is self else other.num.entries())
        return fmpq(sum(products, fmpz(0)), self.den * other.den)


def estimate(left: Mat, right: Mat) -> tuple[Mat, fmpq]:
    """A short matrix near left·right, and a bound on the error of each entry."""
    (P, p), (Q, q) = left.rounded, right.rounded
    return P @ Q, left.shape[1] * (p * right.max_norm + q * P.max_norm)


# Reading: shape and syntax only

NUMBER = re.compile(r"(-?[0-9]+)(?:/([1-9][0-9]*))?")
LINE = re.compile(r"(-?[0-9]++(?: -?[0-9]++)*+)(?: / ([1-9][0-9]*))?")


def load(path: str | Path) -> Any:
    """The JSON in a file, refusing floats and repeated keys."""

    def refuse(text: str) -> None:
        raise ValueError(f"{text[:20]} is not exact")

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(dict(pairs)) != len(pairs):
            raise ValueError("a key is repeated")
        return dict(pairs)

    try:
        if Path(path).stat().st_size > MOST_FILE_BYTES:
            raise ValueError(f"it is over the limit of {MOST_FILE_BYTES} bytes")
        raw = Path(path).read_bytes()
        return json.loads(raw, parse_float=refuse, parse_constant=refuse, object_pairs_hook=unique)
    except (OSError, ValueError, RecursionError) as error:
        raise UnreadableError(f"cannot read {path} as a certificate: {error}") from None


def read_fields(record: Any, name: str, keys: str) -> list[Any]:
    exact_keys = isinstance(record, dict) and set(record) == set(keys.split())
    require(exact_keys, f"format: {name} must have exactly the keys {keys}")
    return [record[key] for key in keys.split()]


def is_integer(value: Any, expected: int) -> bool:
    return type(value) is int and value == expected


def read_number(text: Any, name: str) -> fmpq:
    match = NUMBER.fullmatch(text) if isinstance(text, str) else None
    if match is None:
        raise RejectedError(f'format: {name} must be a string "p" or "p/q"')
    return fmpq(fmpz(match[1]), fmpz(match[2] or 1))


def read_indices(indices: Any, name: str, size: int) -> list[int]:
    valid = isinstance(indices, list) and all(type(i) is int and 0 <= i < size for i in indices)
    require(valid and indices == sorted(set(indices)), f"format: {name} must increase, in range")
    return list(indices)


def read_properties(text: Any, name: str) -> set[str]:
    valid = isinstance(text, str) and re.fullmatch(r"P1(\+P2)?(\+P3)?(\+P4)?(\+sym)?", text)
    require(bool(valid), f"format: {name} must be like P1+P2+P3")
    return set(text.split("+"))


def read_matrix(record: Any, name: str, expected: tuple[int, int] | None = None) -> Mat:
    """A matrix given by its rows or by its columns, each "a b c" or "a b c / d"."""
    by = "columns" if isinstance(record, dict) and "columns" in record else "rows"
    shape, lines = read_fields(record, name, f"shape {by}")
    valid = isinstance(shape, list) and len(shape) == 2 and isinstance(lines, list)
    valid = valid and all(type(size) is int and size >= 0 for size in shape)
    require(valid and expected in (None, tuple(shape)), f"format: {name} has the wrong shape")
    require_room(shape, fmpz(1), name)
    count, length = shape if by == "rows" else shape[::-1]
    require(len(lines) == (count if length else 0), f"format: {name} has the wrong number of {by}")
    parsed, den = [], fmpz(1)
    for line in lines:
        match = LINE.fullmatch(line) if isinstance(line, str) else None
        if match is None or match[1].count(" ") + 1 != length:
            raise RejectedError(f"format: each of the {by} of {name} must be {length} integers")
        parsed.append((match[1], fmpz(match[2] or 1)))
        den = den.lcm(parsed[-1][1])
        require_room(shape, den, name)
    entries: list[fmpz] = []
    for text, own in parsed:
        # Python's int is the faster, but refuses very long numbers.
        integers: Any = map(int if len(text) < sys.get_int_max_str_digits() else fmpz, text.split())
        factor = den // own
        entries.extend(integers if factor == 1 else (entry * factor for entry in integers))
    matrix = Mat(fmpz_mat(count, length, entries), den)
    return matrix if by == "rows" else matrix.T


# Rank


class Basis:
    """Rows S and columns T of A, with K = A[S,T] shown to be nonsingular."""

    def __init__(self, A: Mat, record: Any, name: str) -> None:
        rows, cols, inverse = read_fields(record, name, "rows cols inverse")
        self.S = read_indices(rows, f"{name} rows", A.shape[0])
        self.T = read_indices(cols, f"{name} cols", A.shape[1])
        require(len(self.S) == len(self.T), f"format: {name} must have as many rows as columns")
        self.r, self.C, self.B = len(self.T), A.cols(self.T), A.rows(self.S)
        self.K = self.B.cols(self.T)
        self.inverse = read_matrix(inverse, f"{name} inverse", (self.r, self.r))
        identity = Mat.selector(range(self.r), self.r)
        require((self.K @ self.inverse).equals(identity), f"rank: wrong inverse of the {name}")

    @cached_property
    def R(self) -> Mat:
        return (self.inverse @ self.B).reduced()

    @cached_property
    def L(self) -> Mat:
        return (self.C @ self.inverse).reduced()


def other_basis(A: Mat, record: Any, spanning: Basis, name: str) -> Basis:
    basis = spanning if record is None else Basis(A, record, name)
    require(basis.r == spanning.r, f"rank: the {name} is smaller than the rank")
    return basis


def require_spanning(A: Mat, basis: Basis) -> None:
    """A = CR, shown by ‖A - CR‖² = ⟨A,A⟩ - ⟨2CᵀA - CᵀCR, R⟩ = 0."""
    C, R, CA = basis.C, basis.R, basis.C.T @ A
    gap = A.inner(A) - (CA + CA + -C.T @ C @ R).inner(R)
    require(gap == 0, f"rank: the rank is above {basis.r}")


# The generalized inverse


class Inverse:
    """H, zero outside rows I and columns J, where it is Z, Z·Cᵀ or Bᵀ·Z by its form."""

    def __init__(self, record: Any, basis: Basis) -> None:
        self.form, rows, cols, core = read_fields(record, "H", "form rows cols core")
        require(self.form in ("entries", "columns", "rows"), "format: unknown form of H")
        self.basis, self.n, self.m = basis, basis.B.shape[1], basis.C.shape[0]
        self.I = read_indices(rows, "H rows", self.n)
        self.J = read_indices(cols, "H cols", self.m)
        require(self.form != "columns" or len(self.J) == self.m, "format: H must list all columns")
        require(self.form != "rows" or len(self.I) == self.n, "format: H must list all rows")
        height = basis.r if self.form == "rows" else len(self.I)
        width = basis.r if self.form == "columns" else len(self.J)
        self.Z = read_matrix(core, "H core", (height, width))
        self.factors = (basis.B.T, self.Z) if self.form == "rows" else (self.Z, basis.C.T)

    @cached_property
    def core(self) -> Mat:
        return self.Z if self.form == "entries" else self.factors[0] @ self.factors[1]

    def signs(self) -> Mat:
        """sign(H[I,J]), from an estimate if no entry of that is within its error of zero."""
        near, error = (self.Z, fmpq(0)) if self.form == "entries" else estimate(*self.factors)
        entries = near.num.entries()
        if error and min(map(abs, entries), default=0) <= error * near.den:
            entries = self.core.num.entries()
        return Mat(fmpz_mat(*near.shape, [1 if x > 0 else -1 if x else 0 for x in entries]))

    def inner(self, M: Mat) -> fmpq:
        """⟨H[I,J], M⟩."""
        if self.form == "entries":
            return self.Z.inner(M)
        return self.Z.inner(M @ self.basis.C if self.form == "columns" else self.basis.B @ M)

    def nonzero_entries(self) -> dict[tuple[int, int], fmpq]:
        entries = zip(product(self.I, self.J), self.core.num.entries(), strict=True)
        return {place: fmpq(entry, self.core.den) for place, entry in entries if entry}

    def times_C(self) -> Mat:
        """H[I,:]·C."""
        C = self.basis.C
        return self.Z @ (C.T @ C) if self.form == "columns" else self.core @ C.rows(self.J)

    def B_times(self) -> Mat:
        """B·H[:,J]."""
        B = self.basis.B
        return B @ B.T @ self.Z if self.form == "rows" else B.cols(self.I) @ self.core


def require_properties(A: Mat, H: Inverse, properties: set[str]) -> None:
    basis, B, C = H.basis, H.basis.B, H.basis.C
    BHC = H.B_times() @ C.rows(H.J) if H.form == "rows" else B.cols(H.I) @ H.times_C()
    require(BHC.equals(basis.K), "P1: AHA is not A")
    # Given P1, an H of rank at most r has P2.
    if "P2" in properties and min(H.Z.shape) > basis.r:
        HAH = H.times_C().reduced() @ (basis.inverse @ H.B_times()).reduced()
        require(HAH.equals(H.core), "P2: HAH is not H")
    # Given P1, P3 says CᵀAH = Cᵀ and holds for any H = Z·Cᵀ. P4 is its mirror image.
    if "P3" in properties and H.form != "columns":
        CAH = (C.T @ A).cols(H.I) @ H.core
        require(is_all_of(CAH, C.T, H.J), "P3: AH is not symmetric")
    if "P4" in properties and H.form != "rows":
        HAB = H.core @ (A @ B.T).rows(H.J)
        require(is_all_of(HAB.T, B, H.I), "P4: HA is not symmetric")
    if "sym" in properties:
        symmetric = H.n == H.m and H.I == H.J and H.core.equals(H.core.T)
        require(symmetric, "sym: H is not symmetric")


def require_size(H: Inverse, claims: Any) -> None:
    signs = H.signs()
    require(H.inner(signs) == read_number(claims["norm"], "norm"), "norm: H has another norm")
    require(is_integer(claims["nonzeros"], int(signs.norm().p)), "nonzeros: H has another count")


def is_all_of(part: Mat, whole: Mat, cols: list[int]) -> bool:
    """Whether `whole` is `part` in these columns and zero in the others."""
    return part.equals(whole.cols(cols)) and part.norm() == whole.norm()


# Blocks and local optimality


def require_block(A: Mat, H: Inverse, record: Any) -> None:
    """H is the construction of the named kind on the basis, and no swap improves it."""
    kind, objective, eps_text = read_fields(record, "block", "kind objective eps")
    require(kind in ("general", "symmetric", "ah", "ha"), "format: unknown kind of block")
    require(objective in ("det", "norm", None), "format: unknown objective")
    factor = 1 + read_number(eps_text, "eps")
    require(factor >= 1, "format: eps is negative")
    basis, principal = H.basis, kind == "symmetric"
    form = {"ah": "columns", "ha": "rows"}.get(kind, "entries")
    on_basis = (kind == "ha" or H.I == basis.T) and (kind == "ah" or H.J == basis.S)
    require(H.form == form and on_basis, f"block: H is not the {kind} construction on the basis")
    is_principal = not principal or (basis.S == basis.T and A.equals(A.T))
    require(is_principal, "block: not a principal block of a symmetric matrix")
    for by_rows in {"general": [False, True], "ha": [True]}.get(kind, [False]):
        tableau = basis.L.T if by_rows else basis.R
        if objective == "det":
            gain = tableau.max_norm ** (2 if principal else 1)
            require(gain <= factor, "local optimum: a swap raises the determinant")
        if objective == "norm":
            N, floor = H.core.T if by_rows else H.core, H.core.norm() / factor
            for swapped in neighbours(N, tableau, principal):
                require(swapped.norm() >= floor, "local optimum: a swap lowers the norm")


def neighbours(N: Mat, tableau: Mat, principal: bool) -> Iterator[Mat]:
    """What N becomes, up to sign, by each swap that leaves the block nonsingular."""
    r, n = tableau.shape
    for j in range(n):
        x = [tableau.num[k, j] for k in range(r)]
        for i in (i for i in range(r) if x[i] != 0):
            # Bringing in column j at position i multiplies N by I - (x - e_i)e_iᵀ/x_i.
            update = Mat.selector(range(r), r).num * x[i]
            for k in range(r):
                update[k, i] = tableau.den if k == i else -x[k]
            step = Mat(update, abs(x[i]))
            yield step @ N @ step.T if principal else step @ N


# The lower bound

# Each free factor of the dual, with the properties that make its term constant over all H.
NEEDS = {"X": {"P1"}, "E": {"P3"}, "F": {"P4"}, "V": {"P2", "P3"}, "Z": {"P2", "P4"}}


class Dual:
    """Y = RᵀXLᵀ + RᵀE + FLᵀ + V(I - L·I[S,:]) + (I - I[:,T]·R)Z, any term optional."""

    def __init__(self, factors: Any, basis: Basis, bound_for: set[str]) -> None:
        known = isinstance(factors, dict) and set(factors) <= set(NEEDS)
        require(known, "format: the dual's factors must be among X, E, F, V and Z")
        r, n, m = basis.r, basis.B.shape[1], basis.C.shape[0]
        self.n, self.m = n, m
        self.products: list[tuple[Mat, Mat]] = []
        self.dense: list[Mat] = []
        for name, record in factors.items():
            require(NEEDS[name] <= bound_for, f"dual: factor {name} is not valid for bound_for")
            shape = {"X": (r, r), "E": (r, m), "F": (n, r)}.get(name, (n, m))
            M = read_matrix(record, f"dual factor {name}", shape)
            if name in "XE":
                self.products.append((basis.R.T, M @ basis.L.T if name == "X" else M))
            elif name == "F":
                self.products.append((M, basis.L.T))
            elif name == "V":
                self.products.append((M @ basis.L, -Mat.selector(basis.S, m)))
            else:
                self.products.append((-Mat.selector(basis.T, n).T, basis.R @ M))
            self.dense += [M] if name in "VZ" else []

    def part(self, rows: Sequence[int], cols: Sequence[int]) -> Mat:
        terms = [left.rows(rows) @ right.cols(cols) for left, right in self.products]
        terms += [M.part(rows, cols) for M in self.dense]
        return sum(terms[1:], terms[0]) if terms else Mat(fmpz_mat(len(rows), len(cols)))

    def is_within(self, scale: fmpq) -> bool:
        """Whether ‖Y‖_max ≤ scale. A strip of rows is multiplied out unless an estimate says so."""
        height = STRIP_ENTRIES // max(self.m, 1) + 1
        for rows in (range(self.n)[top : top + height] for top in range(0, self.n, height)):
            if len(self.products) == 1 and not self.dense:
                near, error = estimate(self.products[0][0].rows(rows), self.products[0][1])
                if near.max_norm + error <= scale:
                    continue
            if self.part(rows, range(self.m)).max_norm > scale:
                return False
        return True


# The whole certificate

CLAIMS = "rank distance properties norm nonzeros bound_for lower_bound block"


def check(certificate: Any, matrix: Mat | None = None) -> None:
    """Returns only if every claim holds, and is about `matrix` where one is given."""
    named = isinstance(certificate, dict) and certificate.get("format") == FORMAT
    require(named, f"format: this is no {FORMAT}")
    require(is_integer(certificate.get("version"), VERSION), "format: unknown version")
    keys = f"format version {CLAIMS} matrix truncation basis H dual rivals"
    read_fields(certificate, "the certificate", keys)
    properties = read_properties(certificate["properties"], "properties")
    bound_for = read_properties(certificate["bound_for"], "bound_for")
    require(bound_for <= properties, "dual: bound_for names a property not claimed of H")

    given = read_matrix(certificate["matrix"], "matrix")
    require(matrix is None or given.equals(matrix), "matrix: it is about another matrix")
    A, distance = given, fmpq(0)
    if certificate["truncation"] is not None:
        skeleton = Basis(given, certificate["truncation"], "truncation")
        A = skeleton.C @ skeleton.R
        distance = (given + -A).max_norm
    stated = read_number(certificate["distance"], "distance")
    require(distance == stated, "distance: the matrix used is at another distance")

    basis = Basis(A, certificate["basis"], "basis")
    require_spanning(A, basis)
    require(is_integer(certificate["rank"], basis.r), f"rank: the rank is {basis.r}")

    H = Inverse(certificate["H"], basis)
    require_properties(A, H, properties)
    require_size(H, certificate)
    if certificate["block"] is not None:
        require_block(A, H, certificate["block"])

    record, scale_text, factors = read_fields(certificate["dual"], "dual", "basis scale factors")
    Y = Dual(factors, other_basis(A, record, basis, "dual basis"), bound_for)
    scale = read_number(scale_text, "scale")
    require(scale > 0 and Y.is_within(scale), "dual: infeasible, an entry of Y is above the scale")
    stated = read_number(certificate["lower_bound"], "lower_bound")
    require(H.inner(Y.part(H.I, H.J)) / scale == stated, "lower bound: the dual has another value")

    require(isinstance(certificate["rivals"], list), "format: rivals must be a list")
    for claims in certificate["rivals"]:
        *_, names, record, form = read_fields(claims, "a rival", "norm nonzeros properties basis H")
        rival = Inverse(form, other_basis(A, record, basis, "rival's basis"))
        require_properties(A, rival, read_properties(names, "properties"))
        require_size(rival, claims)
        require(rival.nonzero_entries() != H.nonzero_entries(), "rival: it is H itself")


def load_plain_matrix(path: str) -> Mat:
    """A matrix written a row a line, as integers or fractions between spaces."""
    try:
        lines = [line.split() for line in Path(path).read_text("utf-8-sig").splitlines()]
        rows = [[read_number(word, "an entry") for word in line] for line in lines if line]
        return Mat(*fmpq_mat(rows).numer_denom())
    except (OSError, ValueError, RejectedError) as error:
        raise UnreadableError(f"cannot read {path} as rows of fractions: {error}") from None


def main(arguments: Sequence[str]) -> int:
    try:
        if len(arguments) not in (1, 2):
            raise UnreadableError("usage: checker.py CERTIFICATE.json [MATRIX.txt]")
        matrix = load_plain_matrix(arguments[1]) if arguments[1:] else None
        certificate = load(arguments[0])
        check(certificate, matrix)
    except UnreadableError as error:
        print(error, file=sys.stderr)
        return 2
    except RejectedError as error:
        print(f"REJECTED: {error}")
        return 1
    print("VALID", *(f"{key}: {certificate[key]}" for key in CLAIMS.split()), sep="\n")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
