"""Other people's files, where they are at hand."""

from fractions import Fraction

import pytest
from scipy.io import mmread

from exactginv.errors import InputError
from exactginv.linalg.numerical_rank import numerical_rank

from support import run_json, shared_file

SHAPES_AND_RANKS = {
    "Tina_AskCal.mtx": (11, 11, 9),
    "GD06_theory.mtx": (101, 101, 20),
    "karate.mtx": (34, 34, 24),
    "bcspwr04.mtx": (274, 274, 262),
    "dwt_992.mtx": (992, 992, 496),
    "gent113.mtx": (113, 113, 107),
    "ash219.mtx": (219, 85, 85),
    "lp_afiro.mtx": (27, 51, 27),
    "skew_int64.mtx": (6, 6, 6),
    "full_symmetric.mtx": (4, 4, 4),
    "Maragal_1.mat": (32, 14, 14),
    "shaw_100.mat": (100, 100, 100),
    "n3c5-b3.mat": (210, 120, 84),
    "mini.mat": (23, 18, 17),
    "longley.csv": (16, 8, 8),
    "S1.csv": (100, 50, 50),
}
LOWER_NUMERICAL_RANKS = {"skew_int64.mtx": 2, "Maragal_1.mat": 10, "shaw_100.mat": 20, "S1.csv": 25}


@pytest.mark.parametrize("name", SHAPES_AND_RANKS)
def test_shape_and_rank(files, name):
    path = shared_file(f"matrices/{name}")
    A = files.read(path)
    assert (*A.shape, A.rank()) == SHAPES_AND_RANKS[name]
    assert numerical_rank(A) == LOWER_NUMERICAL_RANKS.get(name, SHAPES_AND_RANKS[name][2])
    if path.suffix == ".mtx":
        peer = mmread(path, spmatrix=False)
        assert (A.to_numpy() == (peer.toarray() if hasattr(peer, "toarray") else peer)).all()


def test_the_complex_file_is_refused(files):
    with pytest.raises(InputError, match="complex"):
        files.read(shared_file("matrices/GD99_cc.mtx"))


@pytest.mark.parametrize(("name", "rank"), [("S1.csv", 25), ("Maragal_1.mat", 10)])
def test_solving_at_the_numerical_rank(tmp_path, name, rank):
    path, certificate = shared_file(f"matrices/{name}"), tmp_path / "certificate.json"
    report = run_json("solve", path, "--rank", "auto", "--certificate", certificate)
    assert report["rank"] == rank
    assert 0 < Fraction(report["distance"]) < 1e-13
    assert run_json("verify", certificate, "--matrix", path)["valid"]
