"""The checks that every kind of spring shares."""

from dataclasses import dataclass

from springlab.analytic.fatigue import life_cycles, strength_at
from springlab.outcome import Check, Record, Status
from springlab.spec.materials import Material
from springlab.spec.spring import Accuracy, Fatigue, Limits
from springlab.wording import figure, listed

# The longest life that is reported; no S-N data in the library reach beyond it.
MAX_CYCLES = 1e9
MORE_UNKNOWNS = "Raise analysis.max_unknowns."
NO_FINER_MESH = "No finer mesh can be solved: go by the cross-check."


@dataclass(frozen=True)
class MeshError(Record):
    """The estimated errors left by the mesh, as fractions. None if there was no second mesh to compare."""

    stiffness: float | None
    peak_stress: float | None

    def within(self, accuracy: Accuracy) -> bool:
        if self.stiffness is None or self.peak_stress is None:
            return False
        return (
            self.stiffness <= accuracy.stiffness_tolerance and self.peak_stress <= accuracy.stress_tolerance
        )


def life_label(cycles: float | None) -> str:
    return "Fatigue life, at least" if cycles and cycles >= MAX_CYCLES else "Fatigue life"


def mesh_check(error: MeshError, accuracy: Accuracy, unknowns: int, advice: str = MORE_UNKNOWNS) -> Check:
    """`advice` is given if the tolerances were missed."""
    if error.stiffness is None or error.peak_stress is None:
        message = f"The mesh error is unknown: only one mesh fitted, of {unknowns:,} unknowns."
        return Check("mesh", Status.WARN, f"{message} {MORE_UNKNOWNS}")
    message = f"Estimated error {error.stiffness:.2%} on stiffness and {error.peak_stress:.1%} on peak stress"
    if error.within(accuracy):
        return Check("mesh", Status.PASS, f"{message}, with {unknowns:,} unknowns.")
    wanted = f"{100 * accuracy.stiffness_tolerance:g}% and {100 * accuracy.stress_tolerance:g}%"
    return Check(
        "mesh", Status.WARN, f"{message}; {wanted} were not reached with {unknowns:,} unknowns. {advice}"
    )


def allowed_stress(material: Material, limits: Limits) -> tuple[float, str] | None:
    """In MPa, with what sets it."""
    bounds = [(limits.max_stress, "limits.max_stress")] if limits.max_stress else []
    if material.yield_strength:
        bounds.append((material.yield_strength / limits.safety_factor, f"yield / {limits.safety_factor:g}"))
    return min(bounds, default=None)


def strength_check(peak_MPa: float, material: Material, limits: Limits) -> Check:
    peak, allowed = f"Peak stress {figure(peak_MPa)} MPa", allowed_stress(material, limits)
    if material.yield_strength and peak_MPa > material.yield_strength:
        message = (
            f"{peak} is past the yield strength, {material.yield_strength:g} MPa: the spring would take a set"
        )
        return Check("strength", Status.FAIL, f"{message}, and these elastic results do not hold.")
    if material.ultimate_strength and peak_MPa > material.ultimate_strength:
        return Check(
            "strength",
            Status.FAIL,
            f"{peak} is past the ultimate strength, {material.ultimate_strength:g} MPa.",
        )
    if allowed is None:
        return Check("strength", Status.SKIPPED, f"{peak}. Give material.yield_strength to check it.")
    passed = peak_MPa <= allowed[0]
    message = (
        f"{peak} is {'within' if passed else 'over'} the {figure(allowed[0])} MPa allowed by {allowed[1]}."
    )
    return Check("strength", Status.PASS if passed else Status.FAIL, message)


def material_check(material: Material) -> list[Check]:
    if not material.printed:
        return []
    message = (
        "Printed parts are not isotropic, and polymers creep. Stiffness and strength depend on the "
        "printer and on the direction of the layers, so test a printed part."
    )
    return [Check("material", Status.WARN, message)]


@dataclass(frozen=True)
class Life(Record):
    """A median fatigue life. `at_least` marks one that was cut off at `MAX_CYCLES`."""

    cycles: float
    days: float
    at_least: bool


def fatigue_life(amplitude_MPa: float, mean_MPa: float, material: Material, fatigue: Fatigue) -> Life | None:
    cycles = life_cycles(amplitude_MPa, mean_MPa, material, fatigue.surface_factor)
    if cycles is None:
        return None
    return Life(
        min(cycles, MAX_CYCLES), min(cycles, MAX_CYCLES) / fatigue.cycles_per_day, cycles > MAX_CYCLES
    )


def fatigue_stress_limit(material: Material, fatigue: Fatigue) -> float | None:
    """The fully reversed amplitude in MPa that lasts `min_life_days`, if asked for and known."""
    if fatigue.min_life_days is None:
        return None
    return strength_at(fatigue.min_life_days * fatigue.cycles_per_day, material, fatigue.surface_factor)


def fatigue_check(life: Life | None, cycle: str, material: Material, fatigue: Fatigue) -> Check:
    """`cycle` says in a few words what one cycle is."""
    if life is None:
        if strength_at(1e6, material, 1.0) is not None:
            status = Status.FAIL if fatigue.min_life_days else Status.WARN
            return Check(
                "fatigue", status, "The stress is too high for a life of even 1,000 cycles to be estimated."
            )
        slope = material.fatigue_exponent or material.ultimate_strength
        missing = ["fatigue_strength", "fatigue_cycles"] * (not material.fatigue_strength)
        keys = listed([f"material.{key}" for key in missing + ["fatigue_exponent"] * (not slope)])
        return Check("fatigue", Status.SKIPPED, f"The material has no fatigue data. Give {keys}.")
    over = "over " if life.at_least else ""
    message = (
        f"Median life {over}{life.cycles:.2g} cycles {cycle}".replace("e+0", "e")
        + f": {over}{figure(life.days, 3)} days at {fatigue.steps_per_day:g} steps a day"
    )
    if fatigue.min_life_days is not None:
        status = Status.PASS if life.days >= fatigue.min_life_days else Status.FAIL
        return Check("fatigue", status, f"{message}; {fatigue.min_life_days:g} are required.")
    if life.days < 365:
        return Check("fatigue", Status.WARN, f"{message}, which is under a year.")
    return Check("fatigue", Status.PASS, f"{message}.")
