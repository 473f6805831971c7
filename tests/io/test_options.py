"""The reading options as a command sees them, and what reading imports."""

import subprocess
import sys

import click
import numpy as np
import pytest
from click.testing import CliRunner

from exactginv.cli.reading import reading_options
from exactginv.errors import InputError
from exactginv.io import ReadingWarning, read_matrix, write_matrix


@click.command()
@click.argument("paths", nargs=-1)
@reading_options
def first_entries(paths, reader):
    click.echo(" ".join(str(reader.load(path)[0, 0]) for path in paths))


def output(*arguments, stdin=None):
    outcome = CliRunner().invoke(first_entries, arguments, input=stdin, catch_exceptions=False)
    return outcome.stdout.strip()


def test_each_file_can_name_its_variable(tmp_path):
    path = str(tmp_path / "both.npz")
    np.savez(path, A=np.eye(2), H=2 * np.eye(2))
    assert output(path, path, "--var", "H", "--var", "A") == "2 1"
    assert output(f"{path}:H", path, "--var", "A") == "2 1"
    with pytest.warns(ReadingWarning, match="--var H is not used"):
        assert output(path, "-", "--var", "H", stdin="7") == "2 7"


def test_options_reach_the_reader():
    assert output("-", "--read", "simplest", "--decimal", "comma", stdin="0,3333") == "1/3"
    with pytest.warns(ReadingWarning, match="standard input: skipped"):
        assert output("-", "--header", "--index", "--delimiter", ":", stdin="1:2\n3:4") == "4"


def test_unreadable_paths(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path, "a\0b"):
        with pytest.raises(InputError, match="cannot read"):
            read_matrix(path)


def test_text_formats_need_no_heavy_library(tmp_path):
    paths = [tmp_path / f"A.{extension}" for extension in ("txt", "csv", "json", "mtx", "npy")]
    for path in paths:
        write_matrix(np.eye(3), path)
    script = (
        "import sys; from exactginv.io import read_matrix; list(map(read_matrix, sys.argv[1:]));"
        "print({'scipy', 'sympy', 'pandas', 'h5py', 'openpyxl'} & sys.modules.keys())"
    )
    assert subprocess.check_output([sys.executable, "-c", script, *paths], text=True) == "set()\n"
