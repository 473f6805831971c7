"""Matrix files: a module a format."""

from exactginv.io.options import ReadingWarning
from exactginv.io.reading import read_matrix
from exactginv.io.writing import check_writable, write_matrix

__all__ = ["ReadingWarning", "check_writable", "read_matrix", "write_matrix"]
