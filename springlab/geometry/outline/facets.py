"""Putting back the lines and arcs that a CAD program's export broke into short pieces."""

import cmath
import math

import numpy as np

from springlab.arrays import Points
from springlab.geometry.segments import Loop, Segment

# As fractions of the part's size: how far a drawn point may lie off the merged curve,
# and how far that curve may bulge from a facet.
POINT_TOLERANCE = 5e-6
BULGE_TOLERANCE = 2e-4
MAX_FACET_TURN_RAD = math.radians(16)
MIN_FACETS = 4


def merged(loop: Loop, size_mm: float) -> tuple[Loop, int]:
    """The loop in as few segments as will do, and the number of straight facets that became arcs."""
    if loop.round:
        return Loop.circle(*loop.round), 0
    # Start where no run can pass: at the sharpest joint, or else after the longest segment.
    turns, lengths = abs(loop.turns()), np.array([s.length for s in loop.segments])
    first = int(turns.argmax() if turns.max() > MAX_FACET_TURN_RAD else lengths.argmax())
    pending = [*loop.segments[first:], *loop.segments[:first]]
    result, facets, at = [], 0, 0
    while at < len(pending):
        count, segment = _longest_run(pending, at, size_mm)
        facets += count if segment.sweep and not pending[at].sweep else 0
        result.append(segment)
        at += count
    whole = Loop(tuple(result))
    return (Loop.circle(*whole.round) if whole.round else whole), facets


def unmergeable(lines: Points) -> int:
    """How many of these lines, each a row of two ends, meet one other at a sharp corner at both ends."""
    if not len(lines) or not np.isfinite(lines).all():
        return 0
    lines = np.unique(np.sort(lines), axis=0)
    size = max(np.ptp(lines.real), np.ptp(lines.imag))
    lines = lines[abs(lines[:, 1] - lines[:, 0]) > POINT_TOLERANCE * size]
    _, corner, meeting = np.unique(lines.ravel(), return_inverse=True, return_counts=True)
    bend = np.zeros(len(meeting), complex)
    np.add.at(bend, corner, np.exp(1j * np.angle(lines - lines[:, ::-1])).ravel())
    sharp = (meeting == 2) & (abs(bend) > MAX_FACET_TURN_RAD)
    return int(sharp[corner].reshape(-1, 2).all(axis=1).sum())


def _longest_run(segments: list[Segment], at: int, size: float) -> tuple[int, Segment]:
    best, limit = (1, segments[at]), len(segments) - at + 1
    for count in (2, MIN_FACETS):
        if count < limit and (joined := _as_one(segments[at : at + count], size)):
            best = (count, joined)
    while best[0] > 1 and limit - best[0] > 1:
        count = min(2 * best[0], (best[0] + limit) // 2)
        if joined := _as_one(segments[at : at + count], size):
            best = (count, joined)
        else:
            limit = count
    return best


def _as_one(run: list[Segment], size: float) -> Segment | None:
    straight = not run[0].sweep
    if any(straight != (not s.sweep) for s in run) or abs(run[-1].end - run[0].start) < 1e-4 * size:
        return None
    corners = np.array([s.end for s in run[:-1]])
    start, end = run[0].start, run[-1].end
    line = Segment(start, end)
    if straight and line.distance(corners).max() < 1e-7 * size:
        return line
    middle = complex(corners[abs(abs(corners - start) - abs(corners - end)).argmin()])
    if middle in (start, end):
        return None
    arc = Segment(start, end, 2 * cmath.phase((end - middle) / (middle - start)))
    if abs(arc.sweep) > 1.5 * math.pi or arc.distance(corners).max() > POINT_TOLERANCE * size:
        return None
    bulge = arc.distance(np.array([s.point(0.5) for s in run])).max()
    if not straight:
        return arc if bulge < 1e-7 * size else None
    chords = np.array([s.end - s.start for s in run])
    gentle = abs(np.angle(chords[1:] / chords[:-1])).max() <= MAX_FACET_TURN_RAD
    return arc if len(run) >= MIN_FACETS and gentle and bulge < BULGE_TOLERANCE * size else None
