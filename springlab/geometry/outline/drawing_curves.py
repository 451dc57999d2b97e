"""What a CAD file holds before it is known to be a part."""

from dataclasses import dataclass, field
from typing import NamedTuple

from springlab.geometry.segments import Segment

MAX_OUTLINE_MEGABYTES = 20
# As drawn, and once facets are merged.
MAX_SEGMENTS, MAX_PROFILE_SEGMENTS = 50_000, 10_000
# Splines and ellipses become arcs, within this fraction of the drawing's size.
CURVE_TOLERANCE = 5e-6


class Stroke(NamedTuple):
    """One line or arc, in mm."""

    segment: Segment
    layer: str = ""


@dataclass
class DrawingCurves:
    """`notes` say what was skipped or mended; `doubts`, what was assumed and may be wrong."""

    strokes: list[Stroke] = field(default_factory=list)
    thickness_mm: float | None = None
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
