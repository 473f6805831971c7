import ast
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import exactginv as eg
from exactginv.certificate import checker

from support import AH_3X3, ROOT

SOURCE = Path(checker.__file__)
SAMPLES = Path(__file__).parent / "samples"


def test_the_checker_is_short_and_stands_alone_without_floats():
    nodes = list(ast.walk(ast.parse(SOURCE.read_text())))
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {name.name for node in nodes if isinstance(node, ast.Import) for name in node.names}
    assert {module.split(".")[0] for module in modules} - sys.stdlib_module_names == {"flint"}
    assert not any(isinstance(getattr(node, "value", None), float) for node in nodes)
    assert not any(getattr(node, "id", None) == "float" for node in nodes)
    assert len(SOURCE.read_text().splitlines()) <= 520


def test_a_copy_of_the_checker_runs_by_itself(tmp_path):
    shutil.copy(SOURCE, tmp_path)
    eg.write_certificate(eg.local_search(AH_3X3).certificate(), tmp_path / "c.json")

    def run(*arguments):
        command = [sys.executable, "-I", "checker.py", *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        return done.returncode, (done.stdout + done.stderr).split()[0]

    assert run("c.json", ROOT / "examples/ah3x3.txt") == (0, "VALID")
    assert run("c.json", ROOT / "examples/symmetric3x3.txt") == (1, "REJECTED:")
    assert run("absent.json") == (2, "cannot")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"norm": 0.5}', "not exact"),
        ('{"norm": NaN}', "not exact"),
        ('{"norm": "1", "norm": "2"}', "repeated"),
        ("[" * 100_000, "recursion"),
        ('{"rank": ' + "9" * 5000 + "}", "digits"),
        ("", "Expecting value"),
    ],
    ids=range(6),
)
def test_unreadable_files(tmp_path, text, cause):
    (tmp_path / "c.json").write_text(text)
    with pytest.raises(eg.InputError, match=cause):
        eg.verify(tmp_path / "c.json")


@pytest.mark.parametrize(
    "matrix",
    [
        {"shape": [900_000_000, 0], "rows": []},
        {"shape": [1000, 1000], "rows": ["1 " * 999 + "1 / " + "7" * 30_000] * 1000},
    ],
)
def test_sizes_past_the_limits_are_refused_before_allocating(matrix):
    with pytest.raises(eg.InputError, match="is over"):
        eg.verify(eg.local_search(AH_3X3).certificate() | {"matrix": matrix})


def test_a_short_file_cannot_ask_for_a_huge_product():
    n, one = 100_000, {"rows": [0], "cols": [0], "inverse": {"shape": [1, 1], "rows": ["1"]}}
    matrix = {"shape": [2, n], "rows": [" ".join("1" * n), "9" * 10**6 + " 0" * (n - 1)]}
    with pytest.raises(eg.InputError, match="a product is over"):
        eg.verify(eg.local_search(AH_3X3).certificate() | {"matrix": matrix, "truncation": one})


def test_a_rival_on_a_tall_matrix_needs_no_square_one():
    A = [[1]] * 100_000
    rival = eg.local_search(A, "general").certificate()
    claims = {key: rival[key] for key in ("properties", "norm", "nonzeros", "basis", "H")}
    assert eg.verify(eg.local_search(A).certificate() | {"rivals": [claims]})


def test_a_lowered_limit_on_digits_is_respected():
    certificate, before = eg.local_search([[10**700]]).certificate(), sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    try:
        assert eg.verify(certificate)
    finally:
        sys.set_int_max_str_digits(before)


@pytest.mark.parametrize(
    ("kind", "swaps"),
    [("ah", "column"), ("ha", "row"), ("symmetric", "principal"), ("general", "row or column")],
)
def test_a_statement_names_the_swaps_that_were_tested(kind, swaps):
    found = eg.verify(eg.local_search([[1, 100], [100, 10_000]], kind).certificate())
    assert f"no {swaps} swap raises |det|" in found.statements


def test_a_truncation_shows_in_every_view():
    found = eg.verify(eg.local_search([[2, 0], [0, 1]], rank=1).certificate())
    assert "for a matrix 1 away" in repr(found)
    assert "distance" in found._repr_latex_()


def test_a_file_saved_again_by_an_editor_still_opens(tmp_path):
    text = json.dumps(eg.local_search(AH_3X3).certificate(), indent=4).replace("\n", "\r\n")
    for encoding in ("utf-8-sig", "utf-16"):
        (tmp_path / "c.json").write_text(text, encoding=encoding, newline="")
        assert eg.verify(tmp_path / "c.json")


@pytest.mark.parametrize("sample", sorted(SAMPLES.glob("*.json")), ids=lambda path: path.name)
def test_stored_certificates_keep_verifying(sample):
    assert eg.verify(sample)


def test_there_is_a_stored_sample_of_each_version():
    versions = {checker.load(sample)["version"] for sample in SAMPLES.glob("*.json")}
    assert versions == set(range(1, checker.VERSION + 1))
