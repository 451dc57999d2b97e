"""The solid of a spline beam. It lies in the xy plane, and is symmetric about it."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from springlab.errors import SolverError
from springlab.geometry import cad
from springlab.geometry.profile import Profile
from springlab.geometry.segments import Segment
from springlab.geometry.spline_beam.outline import centre_line, profile
from springlab.geometry.spline_beam.shape import shape_of
from springlab.spec.spline_beam.spring import SplineBeamSpec

if TYPE_CHECKING:
    import cadquery as cq


def solid(spec: SplineBeamSpec) -> cq.Solid:
    beam = shape_of(spec.geometry).beam
    if beam.width_mm:
        return flat_solid(profile(beam), beam.width_mm)
    return wire_solid(centre_line(beam), float(beam.samples.thickness_mm[0]))[0]


def flat_solid(outline: Profile, width_mm: float) -> cq.Solid:
    return cad.extrusion(cad.face(outline), width_mm)


def wire_solid(arcs: list[Segment], diameter_mm: float) -> tuple[cq.Solid, float]:
    """Cylinders and tori, from which a wire former's software can read the bends; and its volume in mm³."""
    import cadquery as cq

    def vector(point: complex) -> cq.Vector:
        return cq.Vector(point.real, point.imag, 0)

    edges = [
        cq.Edge.makeThreePointArc(*(vector(arc.point(fraction)) for fraction in (0, 0.5, 1)))
        if arc.sweep
        else cq.Edge.makeLine(vector(arc.start), vector(arc.end))
        for arc in arcs
    ]
    circle = cq.Wire.makeCircle(diameter_mm / 2, vector(arcs[0].start), vector(arcs[0].tangent(0.0)))
    volume = math.pi * diameter_mm**2 / 4 * sum(arc.length for arc in arcs)
    try:
        swept = cq.Solid.sweep(circle, [], cq.Wire.assembleEdges(edges))
        sound = swept.isValid() and abs((measured := swept.Volume()) / volume - 1) < 1e-4
    except Exception:
        sound = False
    if not sound:
        raise SolverError("CAD failed: OpenCASCADE could not sweep the wire. Smooth the spline a little.")
    return cq.Solid(swept.wrapped), measured
