"""A quick count of a text DXF's curves, so that a drawing past the limit is refused before it is parsed.

It counts only what is sure to be cut. `dxf_selection` makes the exact count.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import pairwise

from springlab.geometry.outline.drawing_curves import MAX_SEGMENTS
from springlab.geometry.outline.dxf_selection import (
    ANNOTATION_LAYER,
    BROKEN_LINE,
    CURVES,
    MAX_BLOCK_DEPTH,
    too_many_curves,
)
from springlab.spec.files import decode, marked_encoding

_NAME, _LINE_TYPE, _LAYER, _X, _INVISIBLE, _COLOUR, _ON_PAPER, _FLAGS = 2, 6, 8, 10, 60, 62, 67, 70
_FROZEN, _MESH, _SMOOTHED = 1, 16 | 64, 4
_MODEL = ""


def refuse_too_many_curves(content: bytes, layers: tuple[str, ...] | None) -> None:
    if marked_encoding(content):
        content = decode(content).encode()
    try:
        count = _count(content, {name.casefold() for name in layers or ()})
    except ValueError:
        return  # The parser will name the damage.
    if count > MAX_SEGMENTS:
        raise too_many_curves()


def _records(content: bytes) -> Iterator[tuple[str, dict[int, bytes], int]]:
    """Each one's type, the last value of each of its group codes, and the number of its points."""
    lines = content.strip().splitlines()
    codes, values = [*map(int, lines[::2])], lines[1::2]
    starts = [index for index, code in enumerate(codes[: len(values)]) if not code]
    for start, end in pairwise(starts):
        own = codes[start:end]
        yield _text(values[start]).upper(), dict(zip(own, values[start:end], strict=True)), own.count(_X)


def _text(value: bytes) -> str:
    return value.strip().decode(errors="replace")


def _count(content: bytes, chosen: set[str]) -> int:
    # For each block: its segments by layer, and its inserts by layer and by the block that they place.
    tallies: dict[str, Counter[tuple[str, str | None]]] = defaultdict(Counter)
    hidden, block, polyline = set(), _MODEL, None
    for kind, tags, points in _records(content):
        if kind == "VERTEX":
            if polyline:
                tallies[block][polyline] += 1
            continue
        name, layer, line_type = (
            _text(tags.get(code, b"")).casefold() for code in (_NAME, _LAYER, _LINE_TYPE)
        )
        polyline, broken = None, BROKEN_LINE.search(line_type)
        if kind == "LAYER" and (
            broken or int(tags.get(_COLOUR, 0)) < 0 or int(tags.get(_FLAGS, 0)) & _FROZEN
        ):
            hidden.add(name)
        elif kind in ("BLOCK", "ENDBLK"):
            block = name if kind == "BLOCK" else _MODEL
        elif broken or int(tags.get(_INVISIBLE, 0)) or int(tags.get(_ON_PAPER, 0)):
            continue
        elif kind == "INSERT":
            tallies[block][layer, name] += 1
        elif kind == "POLYLINE":
            polyline = None if int(tags.get(_FLAGS, 0)) & (_MESH | _SMOOTHED) else (layer, None)
            tallies[block][layer, None] -= bool(polyline)
        elif kind in CURVES:
            tallies[block][layer, None] += points - 1 if kind == "LWPOLYLINE" else 1

    def is_cut(layer: str) -> bool:
        return layer in chosen if chosen else layer not in hidden and not ANNOTATION_LAYER.search(layer)

    @cache
    def within(block: str, block_layer: str, depth: int) -> int:
        total = 0
        for (own, placed), count in tallies[block].items() if depth <= MAX_BLOCK_DEPTH else ():
            if is_cut(layer := block_layer if own in ("", "0") else own):
                total += count * (within(placed, layer, depth + 1) if placed else 1)
        return total

    return within(_MODEL, "0", 0)
