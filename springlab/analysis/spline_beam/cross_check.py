"""The FEA set against beam theory, which here always has its axial and shear energy."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from springlab.analysis.spline_beam.beam_model import Run, under
from springlab.analysis.spline_beam.results import Case, case_label
from springlab.analytic.spline_beam import ncst
from springlab.analytic.spline_beam.rod import Rod
from springlab.arrays import Floats
from springlab.geometry.spline_beam.beam import Beam
from springlab.geometry.spline_beam.shape import bend_radii_mm
from springlab.outcome import Check, Status
from springlab.spec.spline_beam.spring import LoadCase, SplineBeamSpec

# How closely the two should agree on a slender beam: its stiffness, the rest of its motion, the load
# at which something stops it, and FEA's peak stress over the beam's.
STIFFNESS_AGREEMENT, MOTION_AGREEMENT, LIMIT_AGREEMENT = 0.01, 0.005, 0.05
STRESS_AGREEMENT = (0.85, 1.25)
# With no cause in the part's proportions, so much unexplained motion fails the check.
MOTION_FAILURE = 0.05
# A rigid end stops the section from narrowing. That is as if this length, in thicknesses times Poisson's
# ratio squared, did not bend.
HELD_LENGTH = 0.25


class _Comparison(NamedTuple):
    """As fractions of the motion: the gap, what no allowed stiffness explains, and the rigid ends' effect."""

    gap: float
    unexplained: float
    held: float
    stress_ratio: float


def cross_check(
    spec: SplineBeamSpec, beam: Beam, runs: list[Run], cases: tuple[Case, ...], mesh_error: float
) -> Check:
    samples, rod = beam.samples, replace(runs[0].states[0].rod, axial_and_shear=True)
    width = beam.width_mm or 0.0
    # A square bar is free to curl across its width; a wide strip is not.
    plate = spec.material.poissons_ratio**2 * min(width / samples.thickness_mm.min() / 3, 1.0)
    depth = samples.thickness_mm / bend_radii_mm(beam).clip(None, beam.length_mm / 2)
    stubby = 0.25 * float(np.trapezoid(depth**2, samples.distance_mm)) / beam.length_mm
    slack = STIFFNESS_AGREEMENT + mesh_error + stubby
    factors = np.sort(np.append(np.linspace((1 - plate) * (1 - slack), 1 + slack, 16), 1.0))

    compared, limits = [], []
    for index, (load, run, case) in enumerate(zip(spec.load.cases, runs, cases, strict=True)):
        if spec.analysis.nonlinear and (run.stop or case.stopped_by):
            limits.append((case.load_fraction / max(run.fractions[-1], 1e-12), index))
        else:
            compared.append(_compared(rod, load, case, factors, spec.analysis.nonlinear))
    sentences, agreed, unexplained, ratio = [], True, 0.0, 1.0
    if compared:
        gap, unexplained, *_ = np.max(compared, axis=0)
        ratio = max((each.stress_ratio for each in compared), key=lambda each: abs(each - 1))
        sentences.append(
            f"FEA and beam theory, with axial and shear energy, differ by at most {gap:.2%} of the motion "
            f"at the tip, and by {abs(ratio - 1):.1%} in peak stress."
        )
    if limits:
        index = max(limits, key=lambda each: abs(each[0] - 1))[1]
        sentences.append(
            f"{case_label(spec, index)} reaches {cases[index].load_fraction:.1%} of its load by FEA, "
            f"and {runs[index].fractions[-1]:.1%} by NCST."
        )
        agreed = all(
            -slack <= limit - 1 + LIMIT_AGREEMENT <= 2 * LIMIT_AGREEMENT + plate for limit, _ in limits
        )
    if plate > STIFFNESS_AGREEMENT:
        sentences.append(f"A strip this wide may be up to {1 / (1 - plate) - 1:.1%} stiffer than a beam.")

    allowed = MOTION_AGREEMENT + stubby + plate / 4
    moves_alike, stressed_alike = unexplained <= allowed, STRESS_AGREEMENT[0] <= ratio <= STRESS_AGREEMENT[1]
    short = beam.length_mm < 10 * max(samples.thickness_mm.max(), width / 3)
    if agreed and moves_alike and stressed_alike:
        status, cause = Status.PASS, []
    elif short or depth.max() > 0.8 or (agreed and moves_alike and (ratio > 1 or plate)):
        status = Status.WARN
        cause = [
            "Beam theory is rough at tight bends and fillets, and in short or wide parts: trust the FEA."
        ]
    elif moves_alike and not agreed:
        status = Status.WARN
        cause = ["Such a limit is sensitive to the clamp and to small changes of shape: trust the lower."]
    elif agreed and stressed_alike and all(each.unexplained - each.held <= allowed for each in compared):
        status = Status.WARN
        cause = [
            "The tip moves so little that the rigid ends show: they stop the section from narrowing, "
            "which beam theory leaves out. A real mount is softer than that of either model."
        ]
    else:
        status = Status.FAIL if unexplained > MOTION_FAILURE else Status.WARN
        cause = ["No cause is evident: run model.inp in CalculiX."]
    return Check("cross_check", status, " ".join([*sentences, *cause]))


def _compared(rod: Rod, load: LoadCase, case: Case, factors: Floats, nonlinear: bool) -> _Comparison:
    """A spring k times as stiff moves as the rod does under 1/k of the load: those are the `factors`."""
    if nonlinear:
        path = under(rod, load, factors)[0]
        tips, turns, own = path.tip_mm, path.rotation[:, -1], path[int(np.argmax(factors == 1))]
    else:
        own = ncst.linear_deflection(rod, load.force_N, load.moment_Nmm)
        tips, turns = factors * own.tip_mm, factors * own.rotation[-1]
    motion = max(abs(own.displacement_mm).max(), 1e-12)
    turning = max(abs(own.rotation).max(), motion / rod.distance_mm[-1])
    tip, turn = case.curve.tip_mm[-1], math.radians(case.curve.tip_rotation_deg[-1])
    moved = (tips - tip) / motion
    held_mm = HELD_LENGTH * rod.material.poissons_ratio**2 * rod.section.thickness_mm
    held_turns = held_mm * own.moment_Nmm / (rod.material.youngs_modulus * rod.section.inertia_mm4)
    return _Comparison(
        abs(own.tip_mm - tip) / motion,
        _nearest_approach(np.column_stack([moved.real, moved.imag, (turns - turn) / turning])),
        abs((held_turns * (rod.tip - rod.nodes))[[0, -1]].sum()) / motion,
        (case.peak_stress_MPa or 0.0) / max(own.stress_MPa.max(), 1e-30),
    )


def _nearest_approach(path: Floats) -> float:
    """Of a polyline to the origin."""
    steps = np.diff(path, axis=0)
    along = (-(path[:-1] * steps).sum(axis=1) / (steps**2).sum(axis=1).clip(1e-30)).clip(0, 1)
    return float(np.linalg.norm(path[:-1] + along[:, None] * steps, axis=1).min())
