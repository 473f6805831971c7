"""`exactginv hunt` as a script sees it."""

import runpy
from fractions import Fraction

import pytest

import exactginv as eg
from exactginv.cli.hunt import command

from support import ROOT, run, run_json

RANGE = "best-block --kind general --shape 2x3 --nonnegative --max-entry 2 --method exhaustive"


def test_a_find_exits_1_and_writes_its_files(tmp_path):
    A, C, tex = (tmp_path / name for name in ("A.txt", "C.json", "A.tex"))
    words = "hunt ratio --kind symmetric --objective det --shape 3x3 --rank 2 --exceeds 7/2"
    answer = run_json(*words.split(), "-o", A, "--certificate", C, "--latex", tex, status=1)
    assert {"found", "tried", "matrix", "rows", "cols", "norm", "optimum", "ratio"} <= set(answer)
    ratio = Fraction(answer["norm"]) / Fraction(answer["optimum"])
    assert (answer["found"], answer["bound"]) == (True, "4")
    assert Fraction(answer["ratio"]) == ratio > Fraction(7, 2)
    assert eg.read_matrix(A) == eg.Matrix(answer["matrix"])
    verdict = run_json("verify", C, "--matrix", A)
    assert (verdict["norm"], verdict["lower_bound"]) == (answer["norm"], answer["optimum"])
    assert " & ".join(answer["matrix"][0]) in tex.read_text()
    assert rf"\frac{{{ratio.numerator}}}{{{ratio.denominator}}}" in tex.read_text()


def test_without_a_goal_the_worst_case_stands_beside_the_bound():
    outcome = run("hunt", "ratio", "--shape", "2x3", "--rank", 2, "--tries", 2000)
    assert outcome.exit_code == 0
    for text in ("worst case", "2,000 tries", "no proof", "proved bound  2\n"):
        assert text in outcome.stdout


@pytest.mark.parametrize(
    ("words", "status", "stopped"),
    [
        (RANGE, 0, "range"),
        (f"{RANGE} --tries 5", 3, "tries"),
        (f"{RANGE} --time-limit 0", 3, "time"),
        ("ratio --shape 2x3 --exceeds 2 --time-limit 0", 0, "time"),
        ("nonzeros --properties P1 --at-most 4 --shape 3x3 --rank 2 --tries 20", 0, "tries"),
        ("nonzeros --properties P1 --at-most 3 --shape 3x3 --rank 2", 1, "found"),
        ("unique --properties P1+sym --symmetric --shape 2x2 --max-entry 1", 1, "found"),
        ("same-optimum --properties P1 --other P13 --shape 2x3 --rank 2 --tries 200", 0, "tries"),
        ("same-optimum --properties P1 --other P14 --shape 2x3 --rank 2", 1, "found"),
    ],
)
def test_exit_statuses(words, status, stopped):
    answer = run_json("hunt", *words.split(), status=status)
    assert (answer["stopped"], answer["found"]) == (stopped, status == 1)
    assert ("true for all" in answer["summary"]) == answer["exhausted"] == (stopped == "range")


def test_the_keys_are_there_even_without_a_matrix(tmp_path):
    words = ["hunt", "ratio", "--shape", "2x3", "--time-limit", "0"]
    answer = run_json(*words, "--certificate", tmp_path / "C.json")
    assert {answer[key] for key in ("matrix", "rows", "cols", "norm", "optimum", "ratio")} == {None}
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        ("ratio --shape 3", 2, "3x4"),
        ("ratio --shape 3x4 --rank 0", 2, "rank"),
        ("ratio --shape 3x4 --kind symmetric", 2, "square"),
        ("ratio --shape 3x4 --exceeds 1/0", 2, "exceeds"),
        ("ratio --shape 3x4 --jobs 0", 2, "jobs"),
        ("ratio --shape 3x4 --seed -1", 2, "seed"),
        ("ratio --shape 3x4 --time-limit nan", 2, "time limit"),
        ("ratio --shape 3x4 --checkpoint c.json --certificate c.json", 2, "overwrite"),
        ("ratio --shape 3x4 --latex absent/A.tex", 2, "folder"),
        ("unique --shape 3x3 --properties P1+P2", 2, "not linear"),
        ("unique --shape 3x3 --properties P1+sym", 2, "--symmetric"),
        ("ratio --shape 300x400", 3, "at most 20"),
        ("best-block --shape 20x20 --rank 10", 3, "blocks"),
    ],
)
def test_refusals_are_one_line(words, status, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = run("hunt", *words.split())
    [line] = outcome.stderr.splitlines()
    assert (outcome.exit_code, outcome.stdout) == (status, "")
    assert cause in line


@pytest.mark.parametrize("name", command.commands)
def test_each_help_has_an_example(name):
    assert f"exactginv hunt {name} --" in run("hunt", name, "--help").stdout


def test_the_example_refutes_its_conjecture(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(ROOT / "examples" / "break_conjecture.py"), run_name="__main__")
    assert capsys.readouterr().out.count("refuted by") == 2
    assert eg.verify("counterexample.json")
