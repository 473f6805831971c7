import os
import stat
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.io import loadmat, mmread

from exactginv.errors import InputError
from exactginv.io import check_writable, write_matrix
from exactginv.io.atomic import replacing
from exactginv.linalg.matrix import Matrix, precision_of

EXACT = ["txt", "csv", "json", "tex"]
ROUNDED = {
    "mtx": lambda path: mmread(path, spmatrix=False).toarray(),
    "npy": np.load,
    "mat": lambda path: loadmat(path)["H"],
}
MATRICES = st.integers(1, 4).flatmap(
    lambda n: st.lists(
        st.lists(st.fractions() | st.integers(0, 3) | st.integers(0, 999), min_size=n, max_size=n),
        min_size=1,
        max_size=4,
    )
)


@given(MATRICES, st.sampled_from(EXACT))
def test_exact_formats_read_back(files, rows, extension):
    path = files.folder / f"H.{extension}"
    assert write_matrix(Matrix(rows), path) is True
    back = files.read(path)
    assert back.tolist() == rows
    assert precision_of(back) is None


@pytest.mark.parametrize("extension", EXACT)
def test_long_entries_read_back(files, extension):
    H = Matrix([[Fraction(7**200_000, 3**250_000), -1], [0, Fraction(1, 10**400)]])
    write_matrix(H, files.folder / f"H.{extension}")
    assert files.read(files.folder / f"H.{extension}") == H


@pytest.mark.parametrize("extension", ROUNDED)
def test_doubles_are_correctly_rounded_and_read_back(files, extension):
    rows = [
        [Fraction(1, 3), 0, Fraction(10**300, 7)],
        [Fraction(-1, 10), 2**53 + 1, Fraction(1, 10**300)],
    ]
    doubles = [[float(x) for x in row] for row in rows]
    path = files.folder / f"H.{extension}"
    assert write_matrix(Matrix(rows), path) is False
    assert ROUNDED[extension](path).tolist() == doubles
    back = files.read(path)
    assert (back.tolist(), precision_of(back).name) == (doubles, "float64")


@pytest.mark.parametrize("extension", [*EXACT, *ROUNDED])
@pytest.mark.parametrize("shape", [(0, 3), (2, 0), (1, 1)])
def test_empty_and_zero_matrices_read_back(files, extension, shape):
    write_matrix(Matrix.zeros(*shape), files.folder / f"H.{extension}")
    assert files.read(files.folder / f"H.{extension}") == Matrix.zeros(*shape)


@pytest.mark.parametrize("extension", ROUNDED)
@pytest.mark.parametrize(
    "entry",
    [10**400, Fraction(1, 10**400), Fraction(1, 3 * 2**1070)],
    ids=["large", "small", "subnormal"],
)
def test_an_entry_outside_the_doubles_is_not_lost(tmp_path, extension, entry):
    path = tmp_path / f"H.{extension}"
    path.write_text("earlier")
    with pytest.raises(InputError, match=r"for a double.*\.txt"):
        write_matrix(Matrix([[1, entry]]), path)
    assert path.read_text() == "earlier"


def test_text_is_a_row_a_line(tmp_path):
    write_matrix([[Fraction(1, 2), 0], [-3, 4]], tmp_path / "H.TXT")
    assert (tmp_path / "H.TXT").read_text() == "1/2 0\n-3 4\n"


def test_bad_targets_are_found_early(tmp_path):
    (tmp_path / "folder.txt").mkdir()
    for name, cause in [
        ("H.doc", "extension"),
        ("no/H.txt", "not exist"),
        ("folder.txt", "folder"),
    ]:
        with pytest.raises(InputError, match=cause):
            check_writable(tmp_path / name)
    check_writable(tmp_path / "H.txt")
    assert [path.name for path in tmp_path.iterdir()] == ["folder.txt"]


def test_an_interrupted_write_leaves_the_earlier_file(tmp_path):
    def interrupted():
        with replacing(tmp_path / "H.txt") as stream:
            stream.write(b"half")
            raise KeyboardInterrupt

    (tmp_path / "H.txt").write_text("earlier")
    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


@pytest.mark.skipif(os.name != "posix", reason="needs modes, links and pipes")
def test_modes_links_and_pipes_survive(tmp_path):
    target, link, pipe = tmp_path / "H.txt", tmp_path / "link.txt", tmp_path / "pipe.txt"
    target.touch(0o600)
    link.symlink_to(target)
    write_matrix([[1]], link)
    assert link.is_symlink()
    assert (target.read_text(), stat.S_IMODE(target.stat().st_mode)) == ("1\n", 0o600)
    os.mkfifo(pipe)
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)) as reader:
        write_matrix([[2]], pipe)
        assert reader.read() == "2\n"
    assert pipe.is_fifo()
