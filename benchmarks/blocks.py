"""Block inverses, the pseudoinverse and certificates, each beside its peer.

python benchmarks/blocks.py [ROW ...]
"""

import os
import shutil
import subprocess
import sys
import tempfile
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import scipy.linalg
from flint import fmpq_mat, fmpz_mat
from harness import compare, integer_matrix, isolated, run_rows

import exactginv as eg

MEDIUM, LARGE = (1000, 500, 100), (10000, 1000, 100)
ROOT = Path(__file__).resolve().parent.parent
EXAMPLE = ROOT / "examples" / "ah3x3.txt"


def show(label: str, seconds: dict[str, float], peer: str, memory: float | None = None) -> None:
    times = ", ".join(f"{name} {value:.3g} s" for name, value in seconds.items())
    ratios = ", ".join(
        f"{name} {value / seconds[peer]:.3g}x" for name, value in seconds.items() if name != peer
    )
    peak = f"; peak {memory:.2f} GB" if memory else ""
    print(f"{label}: {times}; against {peer}: {ratios}{peak}", flush=True)


def search_once(size: tuple[int, int, int]) -> None:
    eg.local_search(integer_matrix(*size))


def search() -> None:
    for size in (MEDIUM, LARGE):
        A = integer_matrix(*size)
        jobs = {"local_search": partial(eg.local_search, A), "scipy": partial(scipy.linalg.pinv, A)}
        show(str(size), compare(jobs, 7), "scipy", isolated(search_once, size)[1])


def kinds() -> None:
    A = integer_matrix(1000, 1000, 100)
    factor = np.random.default_rng(0).integers(-9, 10, (1000, 100))
    symmetric = factor @ factor.T
    jobs = {kind: partial(eg.local_search, A, kind) for kind in ("ah", "ha", "general")}
    show("(1000, 1000, 100)", compare(jobs, 7), "ah")
    jobs = {kind: partial(eg.local_search, symmetric, kind) for kind in ("ah", "symmetric")}
    show("(1000, 1000, 100), symmetric", compare(jobs, 7), "ah")


def flint_pinv(A: list[list[int]]) -> fmpq_mat:
    """Bᵀ(CᵀABᵀ)⁻¹Cᵀ with nothing but python-flint."""

    def basis_rows(M: fmpz_mat) -> fmpz_mat:
        echelon, _, rank = M.transpose().rref()
        rows = M.tolist()
        pivots = [next(j for j, x in enumerate(row) if x) for row in echelon.tolist()[:rank]]
        return fmpz_mat([rows[i] for i in pivots])

    M = fmpz_mat(A)
    Bt, Ct = basis_rows(M).transpose(), basis_rows(M.transpose())
    return fmpq_mat(Bt) * (Ct * M * Bt).inv() * Ct


def pari_seconds(A: list[list[int]]) -> tuple[float, str]:
    """PARI/GP's own timing of the same formula, and the 1-norm of its answer."""
    rows = ";".join(",".join(map(str, row)) for row in A)
    script = (
        f"A=[{rows}];t=getwalltime();[S,T]=matindexrank(A);B=vecextract(A,S,[1..#A]);"
        "C=vecextract(A,T);H=B~*(C~*A*B~)^-1*C~;print(getwalltime()-t);print(normlp(H,1))"
    )
    command = ["gp", "-q", "-f", "-s", "1G"]
    done = subprocess.run(command, input=script, capture_output=True, text=True, check=True)
    milliseconds, norm = done.stdout.split()
    return int(milliseconds) / 1000, norm


def pinv() -> None:
    import sympy

    A = integer_matrix(120, 60, 30).tolist()
    H = eg.pinv(A)
    if H.to_flint() != flint_pinv(A):
        sys.exit("python-flint disagrees")
    seconds = compare({"exactginv": partial(eg.pinv, A), "python-flint": partial(flint_pinv, A)})
    if shutil.which("gp"):
        seconds["PARI/GP"], norm = sorted(pari_seconds(A) for _ in range(5))[2]
        if norm != str(H.norm()):
            sys.exit("PARI/GP disagrees")
    seconds |= compare({"SymPy": sympy.Matrix(A).pinv}, 1)
    show("(120, 60, 30)", seconds, "exactginv")


def certify(result: eg.BlockResult) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "certificate.json"
        eg.write_certificate(result.certificate(), path)
        if not eg.verify(path):
            sys.exit("the certificate was rejected")


def certificate_seconds(size: tuple[int, int, int], rounds: int) -> dict[str, float]:
    A = integer_matrix(*size)
    # A result keeps what its certificate needed, so each round gets a fresh one.
    results = [eg.local_search(A) for _ in range(rounds)]
    jobs = {"write+verify": lambda: certify(results.pop()), "scipy": partial(scipy.linalg.pinv, A)}
    return compare(jobs, rounds)


def certificate() -> None:
    for size, rounds in ((MEDIUM, 5), (LARGE, 1)):
        seconds, memory = isolated(certificate_seconds, size, rounds)
        show(str(size), seconds, "scipy", memory)


def doubles() -> None:
    m, n, r = MEDIUM
    A = eg.family("spectrum", m=m, n=n, r=r, seed=0).matrix.to_numpy()
    jobs = {"rank auto": partial(eg.local_search, A, rank="auto")}
    show(str(MEDIUM), compare(jobs | {"scipy": partial(scipy.linalg.pinv, A)}), "scipy")


def startup() -> None:
    commands = {
        "solve": [Path(sys.executable).with_name("exactginv"), "solve", EXAMPLE],
        "import": [sys.executable, "-c", "import numpy, flint"],
    }
    run = partial(subprocess.run, check=True, capture_output=True)
    show(
        "3x3", compare({name: partial(run, line) for name, line in commands.items()}, 11), "import"
    )


def growth() -> None:
    sizes = [(m, 500, 50, 9) for m in (1000, 4000, 16000)]
    sizes += [(1000, n, 50, 9) for n in (2000, 8000)]
    sizes += [(1000, 500, r, 9) for r in (25, 100, 200)]
    sizes += [(1000, 500, 50, 2**bits) for bits in (10, 18, 28)]
    for m, n, r, largest in sizes:
        A = integer_matrix(m, n, r, largest=largest)
        jobs = {"local_search": partial(eg.local_search, A), "scipy": partial(scipy.linalg.pinv, A)}
        show(f"{(m, n, r)}, {int(abs(A).max()).bit_length()} bits", compare(jobs, 3), "scipy")


def files() -> None:
    """Reading, searching and certifying each file in the folder that MATRICES names."""
    folder = Path(os.environ.get("MATRICES", ROOT.parent / "shared" / "matrices"))
    warnings.simplefilter("ignore")
    for path in sorted(p for p in folder.glob("*") if p.suffix in (".mtx", ".mat", ".csv")):
        try:
            A = eg.read_matrix(path)
        except eg.InputError as error:
            print(f"refused: {error}")
            continue
        result = eg.local_search(A)
        jobs = {
            "read": partial(eg.read_matrix, path),
            "local_search": partial(eg.local_search, A),
            "search+write+verify": lambda A=A: certify(eg.local_search(A)),
            "scipy": partial(scipy.linalg.pinv, A.to_numpy()),
        }
        show(f"{path.name} {(*A.shape, result.rank)}", compare(jobs, 3), "scipy")


if __name__ == "__main__":
    every = (search, kinds, pinv, certificate, doubles, startup, growth, files)
    run_rows({row.__name__: row for row in every}, sys.argv[1:])
