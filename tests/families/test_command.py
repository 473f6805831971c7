"""`exactginv family`."""

import subprocess
import sys

import pytest

import exactginv as eg
from exactginv.families import NAMES

from support import run, run_json


def test_every_listed_family_builds_from_its_required_parameters():
    listed = run_json("family", "--list")["families"]
    assert tuple(family["name"] for family in listed) == NAMES
    for family in listed:
        settings = [f"{key}={2 if key == 'r' else 5}" for key in family["required"]]
        data = run_json("family", family["name"], *settings)
        assert {"matrix", "rows", "cols", "rank", "ratio", "optimum"} <= set(data)
        assert set(data["parameters"]) == {*family["required"], *family["optional"]}
        assert eg.Matrix(data["matrix"]) == eg.family(data["family"], **data["parameters"]).matrix
        assert family["name"] in run("family", family["name"], *settings).output


def test_json_holds_exact_strings():
    data = run_json("family", "norm-trap", "r=2", "k=2.5")
    assert data["matrix"] == [["1", "0", "5/2", "5/2"], ["0", "1", "5/2", "-5/2"]]
    assert (data["rows"], data["cols"], data["rank"]) == ([0, 1], [0, 1], 2)
    assert (data["block_norm"], data["optimum"], data["ratio"]) == ("2", "4/5", "5/2")


@pytest.mark.parametrize("name", ["k", "I", "pi", "lambda", "__import__", "κ"])
def test_a_name_stays_a_plain_symbol(name):
    data = run_json("family", "norm-trap", "r=2", f"k={name}")
    assert data["matrix"][1] == ["0", "1", name, f"-{name}"]
    assert (data["ratio"], data["assumptions"]) == (name, [f"{name} >= 1"])


@pytest.mark.parametrize("key", ["r", "k"])
@pytest.mark.parametrize("code", ["1+1", "2*k", "open('made','w')", "Symbol('k')"])
def test_a_value_is_never_run_as_code(key, code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    settings = {"r": 2, key: code}
    outcome = run("family", "norm-trap", *(f"{key}={x}" for key, x in settings.items()))
    assert (outcome.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert "is not a number" in outcome.stderr


def test_numbers_past_the_limit_on_digits():
    assert run_json("family", "norm-trap", "r=2", "k=1e5000")["ratio"] == "1" + "0" * 5000
    mixed = run_json("family", "toeplitz-general", "r=2", "delta=d", "delta_u=1e5000")
    assert mixed["block_norm"] == "d + 1" + "0" * 4999 + "4"


def test_the_written_member_traps_the_search(tmp_path):
    path = tmp_path / "A.txt"
    stated = run_json("family", "middle-trap", "r=4", "n=7", "k=1000", "-o", path)
    cols = ",".join(map(str, stated["cols"]))
    found = run_json("solve", path, "--objective", "norm", "--cols", cols)
    assert (found["swaps"], found["norm"]) == (0, stated["block_norm"])


@pytest.mark.parametrize("member", ["toeplitz-ah r=2 delta=d", "one-extra-column r=3"])
def test_plot(member, tmp_path):
    path = tmp_path / "ratio.svg"
    assert run_json("family", *member.split(), "--plot", path)["plot"] == str(path)
    assert member.split()[0] in path.read_text()


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        ("", 2, "name a family"),
        ("--list norm-trap", 2, "--list takes no family"),
        ("--list --plot p.png", 2, "--list takes no family"),
        ("toeplitz r=2", 2, "unknown family 'toeplitz'"),
        ("norm-trap", 2, "needs a value for r"),
        ("norm-trap 2", 2, "key=value"),
        ("norm-trap r=2 r=3", 2, "given twice"),
        ("norm-trap r=2 name=3", 2, "no parameter 'name'"),
        ("norm-trap r=r", 2, "cannot stay symbolic"),
        ("norm-trap r=5/2", 2, "must be an integer"),
        ("norm-trap r=1", 2, "at least 2"),
        ("norm-trap r=3 n=5", 2, "at least 6"),
        ("norm-trap r=2 k=0", 2, "above 0"),
        ("norm-trap r=2 k=", 2, "it is empty"),
        ("norm-trap r=2 k=1/0", 2, "divides by zero"),
        ("norm-trap r=2 k=inf", 2, "k must be a rational"),
        ("norm-trap r=2 k=oo", 2, "k must be a rational"),
        ("norm-trap r=2 k=k -o A.txt", 2, "holds numbers"),
        ("norm-trap r=2 -o A.txt --plot p.gif", 2, "must end in"),
        ("middle-trap r=3 n=4", 2, "at least 5"),
        ("toeplitz-ah r=2 delta=-1", 2, "at least 0"),
        ("toeplitz-ah r=2 delta=0", 2, "cannot both be 0"),
        ("toeplitz-ah r=2 delta=1 delta_l=1", 2, "only one of them"),
        ("toeplitz-ah r=2 delta_u=u --plot p.png", 2, "every other parameter"),
        ("toeplitz-general r=2 m=2", 2, "at least 3"),
        ("toeplitz-symmetric r=2 delta=0", 2, "above 0"),
        ("symmetric-sharp r=3 n=4", 2, "at least 5"),
        ("p123-sharp r=3 m=3", 2, "at least 4"),
        ("corank-one n=4", 2, "at least 5"),
        ("random m=2 n=3 r=3", 2, "at most 2"),
        ("random m=2 n=2 r=1 seed=-1", 2, "at least 0"),
        ("random m=2 n=2 r=1 -o A.txt --plot p.png", 2, "no ratio to plot"),
        ("spectrum m=1e9 n=1e9 r=1", 3, "limited to"),
        ("p1-sharp r=1e9", 3, "limited to 1000"),
        ("toeplitz-ah r=40 delta=d", 3, "limited to 40"),
    ],
)
def test_a_refusal_is_one_line_and_writes_nothing(arguments, status, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = run("family", *arguments.split())
    assert (outcome.exit_code, outcome.stdout, list(tmp_path.iterdir())) == (status, "", [])
    assert cause in outcome.stderr
    assert outcome.stderr.count("\n") == 1


def test_a_member_of_numbers_does_not_import_sympy():
    script = (
        "import sys, exactginv as eg; eg.family('toeplitz-ah', r=2); print('sympy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"
