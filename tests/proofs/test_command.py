"""`exactginv prove` on a few entries. test_ledger.py runs them all."""

import dataclasses
import re

import pytest
from click.testing import CliRunner
from exactginv.proofs import Ledger, claims, prove

import exactginv as eg
from exactginv.cli.main import main

from support import run, run_json


def test_json_has_a_record_for_each_named_claim():
    records = run_json("prove", "experiments", "gamma-bar-identity", "B3")["claims"]
    assert [(one["id"], one["status"], one["evidence"]) for one in records] == [
        ("gamma-bar-identity", "refuted", "instances"),
        ("experiments", "unchecked", "none"),
        ("B3", "holds", "all-parameters"),
    ]
    assert all(one["place"] and one["scope"] for one in records)


def test_a_named_claim_is_shown_in_full():
    outcome = run("prove", "minimum-norm")
    assert outcome.exit_code == 0
    assert re.match(r"minimum-norm +corrected +all-parameters +Sec 1\n", outcome.stdout)
    assert "The system must be solvable." in outcome.stdout


def test_symbols_that_the_output_cannot_encode_are_escaped():
    outcome = CliRunner(charset="cp1252").invoke(main, ["prove", "B3"], catch_exceptions=False)
    assert r"\u0100 = [0 A; A\u1d40 0]" in outcome.stdout


def test_the_list_claims_no_status():
    records = run_json("prove", "--list")["claims"]
    assert [one["id"] for one in records] == [claim.id for claim in claims()]
    assert {(one["status"], one["evidence"], one["scope"]) for one in records} == {(None,) * 3}
    assert re.match(r"B3 +answers Sec 5: Let A", run("prove", "--list", "B3").stdout)


def test_deep_widens_the_scope():
    (usual,), (deep,) = (
        run_json("prove", "zero-satisfies-p234", *flags)["claims"] for flags in ([], ["--deep"])
    )
    assert "36 seeded" in usual["scope"]
    assert "300 seeded" in deep["scope"]


def test_a_fault_in_the_package_fails_the_run_and_shows_in_the_report(monkeypatch, tmp_path):
    monkeypatch.setattr(eg, "pinv", lambda A: A.T)
    page = tmp_path / "ledger.md"
    outcome = run("prove", "penrose-equations", "B3", "--report", page)
    assert outcome.exit_code == 1
    assert "not true: pinv has all four properties" in outcome.stdout
    assert "1 failed, 1 holds" in outcome.stdout
    assert "## Entries that failed" in page.read_text(encoding="utf-8")
    assert run_json("prove", "penrose-equations", status=1)["passed"] is False


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["toeplitz-norm"], "did you mean toeplitz-norms?"),
        (["B3", "b1"], "did you mean B1?"),
        (["--list", "zzz"], "no claim has the id 'zzz'"),
        ([""], "no claim has the id ''"),
        (["--list", "--deep"], "--list checks nothing"),
        (["--list", "--report", "ledger.md"], "--list checks nothing"),
        (["--report", "absent/ledger.md"], "does not exist"),
        (["--report", "."], "it is a folder"),
    ],
)
def test_bad_usage_is_one_line_before_any_work(arguments, cause, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    outcome = run("prove", *arguments)
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert cause in outcome.stderr
    assert outcome.stderr.count("\n") == 1
    assert not list(tmp_path.iterdir())


def test_text_in_the_report_stays_text():
    (outcome,) = prove("minimum-norm")
    note = "|det| of *a*_1 <b> [c](d) `e`\n# $f$ \\"
    page = Ledger([dataclasses.replace(outcome, note=note)]).markdown()
    assert r"| \|det\| of \*a\*\_1 \<b> [c]\(d) \`e\` # \$f\$ \\ |" in page
