"""Where the numbers of a table are: below its titles and header, and right of its labels."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from exactginv.errors import InputError
from exactginv.io.options import Request
from exactginv.linalg.numerals import is_numeric, quoted

# The layout is decided from this many rows, and then every row has to keep to it.
SAMPLE = 200
_CELLS_SEEN = 100

_LETTER = re.compile(r"[^\W\d_]")
_STARTS_AS_NUMBER = re.compile(r"[-+−]?[.,]?\d")
_R_LABEL = re.compile(r"\[,\d+\]|\[\d+,\]")
_DATE = re.compile(r"(?:\d{4}-\d\d-\d\d|\d\d?([./])\d\d?\1\d{4})(?: [\d:.+-]+)?")
_SAY_HEADER = "say --header or --no-header"


class Row(NamedTuple):
    """A row of a file: its number from 1, its cells without padding, and its text if it has any."""

    line: int
    cells: list[str]
    text: str = ""


class Layout(NamedTuple):
    """The numbers are the cells [left:right] of the rows from `first_line` on."""

    first_line: int
    left: int
    right: int
    # The cells [:margin] are empty; a cell between `margin` and `left` is a label.
    margin: int


def find_layout(sample: Sequence[Row], request: Request, *, spaced: bool) -> Layout:
    """The layout of a table from its first rows, none blank. `spaced` if spaces separate cells."""
    start = _count_preamble(sample, request)
    if start == len(sample):
        raise InputError(f"it holds no numbers; line {sample[0].line} has {_shown(sample[0])}")
    body = sample[start:]
    margin = min(map(_indent, body))
    if request.header is None and _is_numbered_header(body):
        start, body = start + 1, body[1:]
    right = min(len(body[0].cells), max(map(_length, body)))
    above = sample[start - 1] if start and request.header is not False else None
    if above and not spaced and right < _length(above) <= len(body[0].cells):
        # A column with a name and no entries is missing data, not a margin.
        right = _length(above) if len(_filled(above)) > 1 else right
    if above and 0 < _indent(above) + 1 == margin and len(_filled(above)) == right - margin + 1:
        margin -= 1
    index = request.index
    if index is None:
        index = _has_index(above, body, margin, right, spaced)
    if index and right - margin < 2:
        raise InputError("without its index column the table has no numbers")

    for row in sample[: min(start, 3)]:
        kind = "header" if row is above and _length(row) >= right - index else "title"
        request.notes.append(f"skipped the {kind} {_shown(row)} (line {row.line})")
    if start > 3:
        request.notes.append(f"skipped {start - 3} more lines above the numbers")
    layout = Layout(body[0].line, margin + index, right, margin)
    if index:
        request.notes.append(f"skipped the index column {quoted(', '.join(_column(body, margin)))}")
    _check_counting(body, layout, request, has_header=above is not None, spaced=spaced)
    return layout


def is_label(cell: str) -> bool:
    """Whether the cell names something, as opposed to being a number, good or bad."""
    if _LETTER.search(cell):
        return not is_numeric(cell) and not is_numeric(cell.replace(".", "").replace(",", "."))
    return bool(_R_LABEL.fullmatch(cell) or _DATE.fullmatch(cell))


def _is_word(cell: str) -> bool:
    """A label that no mistyped number could be."""
    return is_label(cell) and not _STARTS_AS_NUMBER.match(cell)


def _is_number(cell: str) -> bool:
    return not is_label(cell) and (is_numeric(cell) or any(map(str.isdigit, cell)))


def _filled(row: Row) -> list[str]:
    return [cell for cell in row.cells if cell]


def _indent(row: Row) -> int:
    return next((j for j, cell in enumerate(row.cells) if cell), 0)


def _length(row: Row) -> int:
    return len(row.cells) - next((j for j, cell in enumerate(reversed(row.cells)) if cell), 0)


def _shown(row: Row) -> str:
    return quoted(row.text.strip() or ", ".join(_filled(row)))


def _column(rows: Sequence[Row], j: int) -> list[str]:
    return [row.cells[j] if j < len(row.cells) else "" for row in rows]


def _counts_from(cells: Sequence[str], *starts: int) -> bool:
    return any(all(cell == str(k) for k, cell in enumerate(cells, start)) for start in starts)


def _count_preamble(sample: Sequence[Row], request: Request) -> int:
    """How many rows come before the numbers."""
    numeric = [row for row in sample if any(map(_is_number, row.cells[:_CELLS_SEEN]))]
    if not numeric:
        return len(sample) if request.header is not False else 0
    width = Counter(_length(row) for row in reversed(numeric)).most_common(1)[0][0]
    labelled = is_label(numeric[-1].cells[_indent(numeric[-1])])

    def skipped(row: Row) -> bool:
        cells = _filled(row)[:_CELLS_SEEN]
        words, numbers = sum(map(_is_word, cells)), sum(map(_is_number, cells))
        if not words or (request.header is False and _length(row) == width):
            return False
        if not numbers:
            return True
        if labelled and numbers == len(cells) - 1:
            return False
        if _length(row) != width:
            return _is_word(cells[0])
        return words - labelled > numbers

    def skip_from(start: int) -> int:
        return next((i for i in range(start, len(sample)) if not skipped(sample[i])), len(sample))

    start = skip_from(0)
    if request.header and not (
        start and _length(sample[start - 1]) >= max(width - 1, min(width, 2))
    ):
        return skip_from(start + 1)
    return start


def _is_numbered_header(body: Sequence[Row]) -> bool:
    """Whether the first row is numbers that name the columns, over a column that names the rows."""
    if len(body) < 2:
        return False
    margin = _indent(body[1])
    names, index = _filled(body[0]), _column(body[1:], margin)
    if len(names) != _length(body[1]) - margin - 1:
        return False
    cornered = _indent(body[0]) == margin + 1 and _length(body[0]) == _length(body[1])
    if not cornered and not body[0].text.startswith((" ", '"')):
        return False
    if all(map(is_label, index)):
        return cornered or _counts_from(names, 0, 1)
    # ",1" over "1,2" is likelier a missing entry than a table of one column.
    from_one = len(names) > 1 and _counts_from(names, 1) and _counts_from(index, 1)
    return from_one or (_counts_from(names, 0) and _counts_from(index, 0, 1))


def _has_index(
    above: Row | None, body: Sequence[Row], margin: int, right: int, spaced: bool
) -> bool:
    first = _column(body, margin)
    if right - margin < 2:
        return False
    if all(map(is_label, first)):
        return True
    if above is None:
        return False
    if _length(above) == right and len(_filled(above)) >= right - margin - 1:
        corner = above.cells[margin]
        return corner in ("", "Unnamed: 0")
    if _length(above) != right - 1 or len(_filled(above)) != right - margin - 1:
        return False
    # The row above is one cell short: a header as R and pandas print it, or a title by chance.
    text, counts = body[0].text.strip(), _counts_from(first, 0, 1)
    if text.startswith('"') and not text.endswith('"'):
        return True
    if spaced and counts and above.text.startswith(" "):
        return True
    if right - margin > 2 and (not spaced or (counts and len(body) > 1)):
        raise InputError(
            f"line {above.line} has one cell fewer than the rows below it, so their first "
            "column may be an index; say --index or --no-index"
        )
    return False


def _check_counting(
    body: Sequence[Row], layout: Layout, request: Request, *, has_header: bool, spaced: bool
) -> None:
    """Speak up about a first row or column that counts, as unmarked names from pandas do."""
    if len(body) < 2:
        return
    top = body[0].cells[layout.left : layout.right]
    if request.header is None and not has_header and len(top) > 1:
        years = bool(re.fullmatch(r"(19|20)\d\d", top[0])) and _counts_from(top, int(top[0]))
        numbered = not spaced and _counts_from(top, 0) and max(len(top), len(body)) > 2
        below = (cell for row in body[1:] for cell in row.cells[layout.left : layout.right])
        decimals = numbered and len(top) > 2 and all(re.search("[.,e]", cell) for cell in below)
        if decimals or (years and layout.left > layout.margin):
            raise InputError(
                f"line {body[0].line}, {_shown(body[0])}, may be a header or data; {_SAY_HEADER}"
            )
        if numbered or years:
            request.notes.append(f"read {_shown(body[0])} as data (--header skips it)")
    unlabelled = request.index is None and layout.left == layout.margin and len(top) > 1
    if unlabelled and not spaced and len(body) > 2 and _counts_from(_column(body, layout.left), 0):
        request.notes.append("read the first column, 0, 1, 2, ..., as data (--index skips it)")
