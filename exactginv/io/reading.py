import sys
from pathlib import Path
from typing import Any

from exactginv.errors import InputError
from exactginv.io import matrix_market
from exactginv.io.options import Request
from exactginv.linalg.convert import as_matrix
from exactginv.linalg.matrix import Matrix


def read_matrix(path: Any, *, read: Any = None, var: Any = None, **options: Any) -> Matrix:
    """The matrix in a file."""
    try:
        text = (sys.stdin.buffer.read() if str(path) == "-" else Path(path).read_bytes()).decode()
        if text.startswith("%%"):
            return matrix_market.read(text, Request(read))
        rows = [
            line.replace(",", " ").split()
            for line in text.splitlines()
            if line.strip() and line[0] not in '#"'
        ]
        return as_matrix(rows, read)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {error}") from None
