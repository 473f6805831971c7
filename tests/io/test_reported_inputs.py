"""Small inputs from other libraries' bug reports, from the file to the answer."""

import json
from fractions import Fraction

import pytest

from exactginv.linalg.matrix import precision_of

from support import run, run_json

DECIMAL_RANK = "2 3\n.2 .3\n"
NEAR_SINGULAR = "0.25295692838587958 0.61194073916551683\n0.61194073916551683 1.4803764049474544\n"
MISCOUNTED = "0. 0. 1. 0.\n1. 2. 0. 0.\n0. 0. 1. 0.\n1. 0. 0. 2.\n2. 1. 0. 3.\n0. 0. 4. 0.\n"


def pseudoinverse(text, *options):
    """The report and the warnings."""
    outcome = run("pinv", "-", "--json", *options, stdin=text)
    assert outcome.exit_code == 0, outcome.output
    return json.loads(outcome.stdout), outcome.stderr


@pytest.mark.parametrize("options", [(), ("--read", "decimal"), ("--read", "simplest")])
def test_decimals_have_the_rank_that_was_typed(options):
    report, warnings = pseudoinverse(DECIMAL_RANK, *options)
    assert (report["rank"], report["norm"], warnings) == (1, "550/1313", "")


@pytest.mark.parametrize(
    ("text", "options"), [(DECIMAL_RANK, ("--read", "binary")), (NEAR_SINGULAR, ())]
)
def test_a_lower_numerical_rank_is_named_and_not_taken_unasked(text, options):
    report, warnings = pseudoinverse(text, *options)
    assert (report["rank"], report["numerical_rank"], report["distance"]) == (2, 1, "0")
    assert "numerical rank is 1" in warnings
    assert "--rank auto" in warnings
    report, warnings = pseudoinverse(text, *options, "--rank", "auto")
    assert (report["rank"], warnings) == (1, "")
    assert 0 < Fraction(report["distance"]) < 1e-15


@pytest.mark.parametrize(
    ("text", "entries"),
    [
        (("1 " * 20 + "\n") * 50, {Fraction(1, 1000)}),
        ("0.1 0.1 0.0\n0.1 0.1 0.0\n0.0 0.0 0.0\n", {0, Fraction(5, 2)}),
    ],
    ids=["ones", "tenths"],
)
def test_no_noise_is_inverted(files, text, entries):
    report, _ = pseudoinverse(text, "-o", files.folder / "H.txt")
    assert report["rank"] == 1
    assert {entry for row in files.read(files.folder / "H.txt") for entry in row} == entries


def test_a_rank_that_was_miscounted(tmp_path):
    (tmp_path / "b.txt").write_text("1\n0\n0\n0\n0\n0\n")
    report = run_json("lstsq", "-", tmp_path / "b.txt", "--kind", "pinv", stdin=MISCOUNTED)
    assert (report["rank"], report["x"]) == (3, [["0"], ["0"], ["1/18"], ["0"]])


def test_answers_keep_the_precision_they_were_printed_with(files):
    assert precision_of(files.load("0.050 -0.000\n0.000 -0.013")).name == "3 decimals"
    assert precision_of(files.load("5.0952413380206152E16 0.0")).name == "17 significant digits"
    assert precision_of(files.load("271/106600 -0\n0 1/250")) is None
