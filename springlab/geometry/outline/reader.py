"""The user's own outline, from a DXF or STEP file to a profile centred on its axis."""

from dataclasses import dataclass

import numpy as np
import shapely

from springlab.arrays import xy
from springlab.errors import InputError
from springlab.geometry.outline.chaining import closed_loops
from springlab.geometry.outline.drawing_curves import (
    MAX_OUTLINE_MEGABYTES,
    MAX_PROFILE_SEGMENTS,
    DrawingCurves,
)
from springlab.geometry.outline.dxf_census import refuse_too_many_curves
from springlab.geometry.outline.facets import merged
from springlab.geometry.profile import Profile, holds_axis
from springlab.geometry.segments import Loop, place
from springlab.spec.files import read_bytes
from springlab.spec.planar_torsion.geometry import MAX_DIAMETER_MM, MIN_DIAMETER_MM, Outline


@dataclass(frozen=True)
class ImportedOutline:
    profile: Profile
    width_mm: float
    notes: tuple[str, ...]
    doubts: tuple[str, ...]


def read_outline(geometry: Outline) -> ImportedOutline:
    content = read_bytes(geometry.outline, "geometry.outline", MAX_OUTLINE_MEGABYTES)
    try:
        drawing = _curves(content, geometry)
        profile = _profile(drawing, geometry)
        width = _width(drawing, geometry)
    except InputError as error:
        raise InputError(f"geometry.outline = '{geometry.outline.name}' {error}") from None
    return ImportedOutline(profile, width, tuple(drawing.notes), tuple(drawing.doubts))


def _curves(content: bytes, geometry: Outline) -> DrawingCurves:
    suffix = geometry.outline.suffix.lower()
    if suffix == ".dxf":
        refuse_too_many_curves(content, geometry.layers)
        from springlab.geometry.outline.dxf_reader import read_dxf

        return read_dxf(content, geometry)
    if suffix in (".step", ".stp"):
        from springlab.geometry.outline.step_reader import read_step

        for key in ("units", "layers"):
            if getattr(geometry, key):
                raise InputError(f"is a STEP file, to which geometry.{key} does not apply. Remove that key.")
        return read_step(content)
    raise InputError("is not a .dxf, .step or .stp file. Export the outline as one of those.")


def _width(drawing: DrawingCurves, geometry: Outline) -> float:
    width = geometry.width or drawing.thickness_mm
    if width is None:
        raise InputError("is flat, so geometry.width is needed. Give the width of one spring in mm.")
    if drawing.thickness_mm and abs(width - drawing.thickness_mm) > 1e-4 * width:
        drawing.doubts.append(
            f"The solid is {drawing.thickness_mm:g} mm wide; geometry.width = {width:g} is used."
        )
    return width


def _profile(drawing: DrawingCurves, geometry: Outline) -> Profile:
    size = _checked_size(drawing)
    loops: list[Loop] = []
    facets = 0
    for drawn in closed_loops(drawing, geometry.gap_tolerance):
        loop, count = merged(drawn, size)
        facets += count
        if not (loop.round and any(_same_circle(loop, other, size) for other in loops)):
            loops.append(loop)
    if facets:
        drawing.notes.append(f"Replaced {facets} short straight facets with the arcs through their ends.")
    if len(loops) < 2:
        raise InputError(
            f"holds {len(loops)} closed outline(s); a spring needs an outer one and holes in it. "
            f"{' '.join(drawing.notes + drawing.doubts)}".strip()
        )
    if (segments := sum(len(loop.segments) for loop in loops)) > MAX_PROFILE_SEGMENTS:
        raise InputError(f"needs {segments:,} lines and arcs; the limit is {MAX_PROFILE_SEGMENTS:,}.")

    outer, *holes = sorted(loops, key=lambda loop: -abs(loop.area))
    axis = _axis(outer, holes, size)
    profile = Profile.of(outer.moved(shift=-axis), [hole.moved(shift=-axis) for hole in holes])
    if (overlap := profile.overlap()) is not None:
        raise InputError(
            f"is not one part: at {place(overlap + axis)} an outline crosses another, lies in a hole or lies "
            "outside. Remove frames and other views, or list the layers to cut in geometry.layers."
        )
    if axis:
        drawing.notes.append(f"Took the axis to be at {place(axis)} and moved it to the origin.")
    return profile


def _checked_size(drawing: DrawingCurves) -> float:
    if not drawing.strokes:
        return 0.0
    points = np.concatenate([stroke.segment.point(np.linspace(0, 1, 5)) for stroke in drawing.strokes])
    size = float(np.ptp(xy(points), axis=0).max())
    if not MIN_DIAMETER_MM * 0.999 <= size <= MAX_DIAMETER_MM * 1.001:
        raise InputError(
            f"is {size:.5g} mm across; the limits are {MIN_DIAMETER_MM:g} and {MAX_DIAMETER_MM:g} mm. "
            'If the unit of a DXF is wrong, set geometry.units to "mm", "cm", "m" or "in".'
        )
    return size


def _same_circle(loop: Loop, other: Loop, size: float) -> bool:
    return bool(loop.round and other.round and np.allclose(loop.round, other.round, rtol=0, atol=1e-6 * size))


def _axis(outer: Loop, holes: list[Loop], size: float) -> complex:
    """The origin if the part is drawn about it, and otherwise the part's own centre."""
    tolerance = 1e-6 * size
    outline = shapely.Polygon(xy(outer.polyline(tolerance)))
    middle = outer.round[0] if outer.round else complex(outline.centroid.x, outline.centroid.y)
    circles = [hole.round for hole in holes if hole.round]
    bore_centre = next((centre for centre, radius in circles if abs(centre - middle) < radius), None)
    if bore_centre is not None:
        middle = bore_centre
    elif not outer.round and any(holds_axis(hole.polyline(tolerance)) for hole in holes):
        # A rim with a lever on it has its centroid off the axis, so the origin is believed first.
        return 0j
    return middle if abs(middle) > 10 * tolerance else 0j
