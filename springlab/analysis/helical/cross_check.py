"""The FEA against the rod model and against the handbook, and the limits of the FEA's own model."""

import math

from springlab.analysis import checks
from springlab.analysis.helical.handbook import travel_to_solid
from springlab.analysis.helical.result import Handbook, HelicalFea
from springlab.analytic.helical.helix import large_deflection_factor, pitch_and_curvature_factor
from springlab.analytic.helical.rod import rod_state
from springlab.fea.helical.solution import Solution
from springlab.outcome import Check, Status
from springlab.spec.helical.spring import HelicalSpec, Seat
from springlab.wording import figure, gap, listed

RATE_TOLERANCE, STRESS_TOLERANCE = 0.02, 0.08
# The handbook's force is worth a warning when it is this far from the FEA's.
HANDBOOK_TOLERANCE = 0.1
# Dry steel on steel holds about this fraction of the load sideways.
FRICTION = 0.15
MAX_STRAIN = 0.05


def cross_check(spec: HelicalSpec, fea: HelicalFea, book: Handbook, solution: Solution) -> Check:
    rate, stress = book.refined_rate_N_per_mm, book.refined_peak_stress_MPa
    if fea.past_solid or book.past_solid or solution.finest.press.lost:
        rod = rod_state(spec, None, fea.deflection_mm, fea.guided)
        rate, stress = rod.force_N / rod.deflection_mm, rod.peak_stress_MPa
    message = (
        f"The rod model differs from the FEA by {gap(rate, fea.rate_N_per_mm)} on the rate and "
        f"{gap(stress, fea.peak_stress_MPa)} on the peak stress."
    )
    if _agree(rate / fea.rate_N_per_mm, stress / fea.peak_stress_MPa):
        return Check("cross_check", Status.PASS, message)
    is_open = not _all_but_solid(spec, fea)
    lead = "Trust the FEA" if is_open and fea.mesh_error.within(spec.analysis) else "The likely cause"
    if is_open and spec.analysis.nonlinear and (agreement := _agreement_when_linear(spec, solution)):
        cause = "the rod allows for large deflection only as in an endless uniform helix"
        return Check("cross_check", Status.WARN, f"{message} {agreement} {lead}: {cause}.")
    if causes := _causes(spec, fea, solution):
        return Check("cross_check", Status.WARN, f"{message} {lead}: {listed(causes)}.")
    return Check("cross_check", Status.WARN, f"{message} No cause is evident, so check it with model.inp.")


def _agree(rate_ratio: float, stress_ratio: float) -> bool:
    return abs(rate_ratio - 1) <= RATE_TOLERANCE and abs(stress_ratio - 1) <= STRESS_TOLERANCE


def _agreement_when_linear(spec: HelicalSpec, solution: Solution) -> str | None:
    linear = spec.model_copy(update={"analysis": spec.analysis.model_copy(update={"nonlinear": False})})
    solid = solution.finest.in_small_deflection_theory()
    if solid.press.lost:
        return None
    rod = rod_state(linear, None, solid.loaded.deflection_mm, solution.guided)
    rate, stress = rod.force_N / solid.loaded.force_N, rod.peak_stress_MPa / solid.level.peak_stress_MPa
    if not _agree(rate, stress):
        return None
    return f"In small-deflection theory they differ by only {gap(rate, 1)} and {gap(stress, 1)}."


def _all_but_solid(spec: HelicalSpec, fea: HelicalFea) -> bool:
    return fea.deflection_mm > 0.95 * travel_to_solid(spec)


def mesh_check(spec: HelicalSpec, fea: HelicalFea, solution: Solution) -> Check:
    advice = checks.MORE_UNKNOWNS if solution.capped else checks.NO_FINER_MESH
    if solution.finest.press.lost or _all_but_solid(spec, fea):
        advice = (
            "So near to solid, or to losing its stability, no mesh settles the force. Use a smaller load."
        )
    return checks.mesh_check(fea.mesh_error, spec.analysis, fea.unknowns, advice)


def _causes(spec: HelicalSpec, fea: HelicalFea, solution: Solution) -> list[str]:
    """What the rod model leaves out, where this spring has it."""
    coil, large = spec.geometry.coil, spec.analysis.nonlinear
    size, index = coil.size, min(coil.diameters) / max(coil.size.wire.width, coil.size.wire.height)
    sway = solution.finest.loaded.sway_mm
    turned = math.degrees(fea.deflection_mm / size.pitched_coils / (math.pi * min(coil.diameters)))
    causes = (
        (
            index < (3 if size.wire.is_round else 8),
            f"the rod's stress factor and stiffness are rough for a coil only {index:.2g} wires across",
        ),
        (
            large and sway > 0.02 * min(coil.diameters),
            f"the spring sways by {figure(sway, 2)} mm, and the rod does not feel the load act on that",
        ),
        (
            large and turned > 3,
            f"the wire's slope changes by {turned:.2g}°, which the rod allows for only as in an endless "
            "uniform helix",
        ),
        (
            size.ends.ground and spec.load.seat is Seat.CLAMPED,
            "the clamps load the ground tips, whose stiffness the rod only estimates",
        ),
        (
            _all_but_solid(spec, fea),
            "it is all but solid, where the force climbs steeply with small differences in the gaps",
        ),
    )
    return [words for present, words in causes if present]


def handbook_gap(spec: HelicalSpec, fea: HelicalFea, book: Handbook) -> Check:
    """Why the real spring is not the formula's."""
    coil, moduli = spec.geometry.coil, spec.material.moduli
    ratio = fea.rate_N_per_mm / (book.force_N / book.deflection_mm)
    message = f"The FEA's rate is {gap(ratio, 1)} from the handbook's."
    if coil.is_uniform and _all_but_solid(spec, fea):
        message += " It is all but solid, where real turns close one by one and the handbook's all at once."
    elif coil.is_uniform:
        shape = pitch_and_curvature_factor(coil, moduli)
        large = large_deflection_factor(coil, fea.deflection_mm, moduli) if spec.analysis.nonlinear else 1.0
        ends = ratio / (shape * large)
        how = (
            "the clamps keep the ends from tilting"
            if spec.load.seat is Seat.CLAMPED and not coil.size.ends.closed
            else "the end turns twist too, until they lie on their seats"
        )
        parts = [
            f"pitch and curvature give {gap(shape, 1)}",
            *[f"large deflection {gap(large, 1)}"] * (large != 1),
        ]
        message += (
            f" Of that, {listed([*parts, f'the ends {gap(ends, 1)}'])}: {how}, so that "
            f"{coil.size.active_coils / ends:.2f} coils work where the handbook counts "
            f"{coil.size.active_coils:.4g}."
        )
    else:
        message += (
            " The handbook closes each bit of wire on its own, and ignores the ends; real turns tilt and "
            "roll shut."
        )
    return Check("handbook", Status.WARN if abs(ratio - 1) > HANDBOOK_TOLERANCE else Status.PASS, message)


def model_checks(spec: HelicalSpec, fea: HelicalFea, solution: Solution) -> list[Check]:
    """Only those that find something."""
    found, material = [], spec.wire_material
    if solution.finest.press.lost:
        message = (
            "Even when guided, no stable state was found past a deflection of "
            f"{figure(fea.deflection_mm, 3)} mm: the turns tip over or slip sideways. The figures are those "
            "at that deflection, not at the load."
        )
        found.append(Check("stability", Status.FAIL, message))
    if spec.load.seat is Seat.PLATES and not fea.guided and fea.side_force_N > FRICTION * fea.force_N:
        message = (
            f"The side force is {fea.side_force_N / fea.force_N:.0%} of the load, more than friction is "
            "sure to hold. Locate the ends in a pocket or on a spigot, as the FEA assumes."
        )
        found.append(Check("seating", Status.WARN, message))
    if (fea.support_stress_MPa or 0) > max(material.yield_strength or math.inf, fea.peak_stress_MPa):
        message = (
            f"The stress at the supports reaches about {figure(fea.support_stress_MPa, 3)} MPa, which is "
            "past yield. The ends may take a set."
        )
        found.append(Check("end_stress", Status.WARN, message))
    if (strain := fea.peak_stress_MPa / material.youngs_modulus) > MAX_STRAIN:
        found.append(
            Check(
                "strain",
                Status.WARN,
                f"The strain is {strain:.0%}, and the FEA holds only for a few percent.",
            )
        )
    return found
