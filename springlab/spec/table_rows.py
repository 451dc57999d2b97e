"""A row of a table's file, as text."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]


def cell_text(value: object) -> str:
    if value is None:
        return ""
    return str(value).lower() if isinstance(value, bool) else str(value).strip()
