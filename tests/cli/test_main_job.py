import json
import subprocess
import sys
from fractions import Fraction

import pytest

import exactginv as eg
from exactginv.cli import messages

from support import AH_3X3, ROOT, run, run_json, shared_file

AH = ROOT / "examples/ah3x3.txt"
SYMMETRIC = ROOT / "examples/symmetric3x3.txt"
COMMANDS = "solve optimum pinv lstsq verify check family prove hunt"


def test_solve_then_verify(tmp_path):
    H, certificate = tmp_path / "H.txt", tmp_path / "c.json"
    answer = run_json("solve", AH, "-o", H, "--certificate", certificate)
    expected = {
        "shape": [3, 3],
        "rank": 2,
        "numerical_rank": 2,
        "kind": "ah",
        "rows": [0, 1],
        "cols": [1, 2],
        "swaps": 1,
        "nonzeros": 5,
        "norm": "31/24",
        "lower_bound": "31/36",
        "bound_for": "P1+P3",
        "ratio_bound": "3/2",
        "guarantee": "2",
        "distance": "0",
    }
    assert {key: answer[key] for key in expected} == expected
    assert eg.satisfies(AH_3X3, eg.read_matrix(H), "P1+P2+P3")
    verdict = run_json("verify", certificate, "--matrix", AH)
    assert (verdict["valid"], verdict["norm"], verdict["lower_bound"]) == (True, "31/24", "31/36")
    assert not run_json("verify", certificate, "--matrix", SYMMETRIC, status=1)["valid"]
    assert not run_json("verify", certificate, "--rank", 1, status=1)["valid"]
    certificate.write_text(json.dumps(json.loads(certificate.read_text()) | {"norm": "1"}))
    assert "REJECTED" in run("verify", certificate).stdout


@pytest.mark.parametrize(
    ("flags", "norm", "guarantee"),
    [
        ("--polish", "7/6", "2"),
        ("--objective norm --rule first", "7/6", None),
        ("--best-block", "7/6", None),
        ("--no-search --cols 1,0", "7/6", None),
        ("--eps 1 --cols 0,1 --exact", "7/6", "4"),
    ],
)
def test_search_flags(flags, norm, guarantee):
    answer = run_json("solve", AH, *flags.split())
    assert (answer["norm"], answer["guarantee"]) == (norm, guarantee)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--kind symmetric", "needs a symmetric matrix"),
        ("--kind upper", "'upper' is not one of"),
        ("--cols 0,7", "out of range"),
        ("--cols 1,1", "singular"),
        ("--cols a", "not a list of indices"),
        ("--eps -1", "must not be negative"),
        ("--rank some", "neither 'auto' nor"),
        ("--no-search --polish", "no use for --polish"),
        ("--certificate absent/c.json", "folder does not exist"),
        ("-o same.json --certificate same.json", "would overwrite"),
    ],
)
def test_bad_usage_is_one_line_and_writes_nothing(flags, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = run("solve", AH, "-o", "H.txt", *flags.split(), "--json")
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert cause in outcome.stderr
    assert outcome.stderr.count("\n") == 1
    assert not list(tmp_path.iterdir())


def test_pinv_and_lstsq(tmp_path):
    assert run_json("pinv", SYMMETRIC)["norm"] == "34/81"
    assert "correctly rounded doubles" in run("pinv", SYMMETRIC, "-o", tmp_path / "H.npy").stdout
    for text in ("9\n0\n0\n", "9 0 0\n"):
        (tmp_path / "b.txt").write_text(text)
        answer = run_json("lstsq", SYMMETRIC, tmp_path / "b.txt", "--kind", "pinv")
        assert answer["x"] == [["5/9"], ["4/9"], ["2/9"]]
        assert (answer["residual_squared"], answer["consistent"]) == (["36"], False)


def test_numbers_of_over_4300_digits(tmp_path):
    (tmp_path / "A.txt").write_text("1e5000 0\n0 1e-400\n")
    answer = run_json("solve", tmp_path / "A.txt", "--certificate", tmp_path / "c.json")
    assert answer["norm"] == f"1{'0' * 5399}1/1{'0' * 5000}"
    assert "~1e+400" in run("verify", tmp_path / "c.json").stdout


def test_warnings_and_progress_go_to_standard_error(monkeypatch):
    monkeypatch.setattr(messages, "_QUIET_SECONDS", 0)
    outcome = run("solve", "-", "--json", stdin="1 0\n0 1e-17\n")
    assert json.loads(outcome.stdout)["numerical_rank"] == 1
    assert "--rank auto" in outcome.stderr
    assert " s] " in outcome.stderr


@pytest.mark.parametrize("name", COMMANDS.split())
def test_help_has_an_example(name):
    assert f"exactginv {name}" in run(name, "--help").stdout.partition("Example")[2]


def test_a_small_job_imports_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "exactginv", "solve", AH]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "flint" in imported
    assert not imported & {"sympy", "scipy", "highspy", "h5py", "openpyxl", "pandas", "matplotlib"}


PUBLIC_RANKS = {
    "Tina_AskCal": 9,
    "GD06_theory": 20,
    "karate": 24,
    "bcspwr04": 262,
    "dwt_992": 496,
    "gent113": 107,
    "ash219": 85,
    "lp_afiro": 27,
    "skew_int64": 6,
    "full_symmetric": 4,
}


@pytest.mark.parametrize("name", PUBLIC_RANKS)
def test_public_matrices(name, tmp_path):
    path, certificate = shared_file(f"matrices/{name}.mtx"), tmp_path / "c.json"
    kinds = ["ah", "ha", "general"] + ["symmetric"] * eg.read_matrix(path).is_symmetric()
    for kind in ["ah"] if name == "dwt_992" else kinds:
        answer = run_json("solve", path, "--kind", kind, "--certificate", certificate)
        assert answer["rank"] == PUBLIC_RANKS[name]
        assert run_json("verify", certificate, "--matrix", path)["norm"] == answer["norm"]


@pytest.mark.parametrize(
    ("name", "rank"), [("S1.csv", 25), ("Maragal_1.mat", 10), ("shaw_100.mat", 20)]
)
def test_public_matrices_of_low_numerical_rank(name, rank, tmp_path):
    path, certificate = shared_file(f"matrices/{name}"), tmp_path / "c.json"
    answer = run_json("solve", path, "--rank", "auto", "--certificate", certificate)
    assert answer["rank"] == rank
    assert 0 < Fraction(answer["distance"]) < 1e-13
    assert run_json("verify", certificate, "--matrix", path)["valid"]
