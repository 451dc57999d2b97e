"""How large a table may be, and quick refusals of one that is larger."""

from collections.abc import Callable, Sequence
from statistics import mode
from typing import TypeVar

from springlab.errors import InputError

MAX_MEGABYTES = 50
MAX_ROWS = 500_000
MAX_COLUMNS = 2000
MAX_TITLE_ROWS = 200
# A table with fewer rows than this is soon read, and its rows are then counted exactly.
_SLOW_ROWS = 10_000

Line = TypeVar("Line")


def check_size(rows: int, columns: int, max_rows: int) -> None:
    """`rows` includes any titles."""
    if rows > max_rows + MAX_TITLE_ROWS:
        raise _too_long(max_rows)
    if columns > MAX_COLUMNS:
        raise InputError(f"has more than {MAX_COLUMNS:,} columns, which is the limit")


def check_unparsed(lines: Sequence[Line], count_numbers: Callable[[Line], int], max_rows: int) -> None:
    """Titles and notes stand at the two ends, and do not hold as many numbers as the other lines do."""
    check_size(len(lines), 0, max_rows)
    if len(lines) > max_rows >= _SLOW_ROWS:
        counts = [
            count_numbers(line) for line in (*lines[: 2 * MAX_TITLE_ROWS], *lines[-2 * MAX_TITLE_ROWS :])
        ]
        usual = mode(counts)
        if usual and len(lines) - sum(count != usual for count in counts) > max_rows:
            raise _too_long(max_rows)


def _too_long(max_rows: int) -> InputError:
    return InputError(f"has more than {max_rows:,} rows, which is the limit")
