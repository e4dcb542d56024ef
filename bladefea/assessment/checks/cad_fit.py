"""A blade from a CAD file is known only as well as the model fits the file."""

import numpy as np
from scipy.spatial import KDTree

from bladefea.assessment.checks.verdict import put_in_doubt
from bladefea.assessment.verdict.demands import Demand
from bladefea.assessment.verdict.judgement import Judgement
from bladefea.blade.shape import NO_THICKNESS, Blade
from bladefea.cad.findings import Fit
from bladefea.inputs.cad_case import deviation_text, findings_of, fit_of
from bladefea.inputs.case import Case
from bladefea.results.records import Check

# A knife edge is too thin to measure well, and stress goes as 1/angle². This allows for 3 % in the angle.
# The values are the x/c at which the zone beside the edge starts, and the relative uncertainty of the stress there.
KNIFE_ZONE, KNIFE_DOUBT = 0.95, 0.06
AROUND = 0.03  # in r/R and x/c; the nodes within this distance give the stress at a thin place
GUESSED = 1.3  # the factor by which an error of 3° in the spindle axis changed the spindle torques


def within_cad_fit(found: Judgement, blade: Blade) -> Judgement:
    """Put in doubt each check that depends on the blade's shape, if the deviation could change its result."""
    if (fit := fit_of(found.case)) is None:
        return found

    def doubted(demand: Demand, check: Check) -> Check:
        on_shape = demand.part == "blade" or demand.load in ("failure force", "failure torque")
        if not (on_shape and check.status != "inconclusive" and check.safety_factor and check.required):
            return check
        spread = stress_spread(found.case, blade, check)
        band = (1 + spread) * (1 + check.bar)
        if not 1 / band < check.safety_factor / check.required < band:
            return check
        return put_in_doubt(
            check,
            f"{demand.name} is too close to call: its safety factor is {check.safety_factor:.3f} against the required"
            f" {check.required:g}, and the fit to the CAD file makes it uncertain by {spread:.1%}. The model is"
            f" {deviation_text(fit)}.",
        )

    return _with_guessed_spindle(_with_thin_places(found.amended(doubted), fit))


def _with_thin_places(found: Judgement, fit: Fit) -> Judgement:
    """Where the file is thinner than the model, the check must also pass with the higher stress there."""
    if not fit.thin:
        return found
    data = found.records["_fields"].data
    around = KDTree(np.column_stack([data["r/R"], data["x/c"]]))

    def doubted(demand: Demand, check: Check) -> Check:
        if not (demand.name in ("static", "fatigue") and check.status == "pass"):
            return check
        used = data[f"{demand.name}_utilisation"]
        for r, x, factor in sorted(fit.thin, key=lambda one: -one[2]):
            reach = max(AROUND, around.query([r, x])[0])
            if factor * used[around.query_ball_point([r, x], 1.001 * reach)].max() > 1:
                return put_in_doubt(
                    check,
                    f"At r/R {r:.3f}, x/c {x:.2f} the CAD file is thinner than the faired model, as at a groove or an"
                    f" anti-singing edge. That may raise the stress {factor:.2g} times, and then {demand.name} would"
                    " fail. Assess the table that `bladefea geometry --out` writes, with that feature in it.",
                )
        return check

    return found.amended(doubted)


def _with_guessed_spindle(found: Judgement) -> Judgement:
    cad = findings_of(found.case)
    if cad is None or cad.foot or cad.hints.spindle_point:
        return found

    def doubted(demand: Demand, check: Check) -> Check:
        factor = check.load_factor or (check.safety_factor or 1) / (check.required or 1)
        if demand.load != "failure torque" or check.status == "inconclusive" or not 1 / GUESSED < factor < GUESSED:
            return check
        return put_in_doubt(
            check,
            f"{demand.name} is within {GUESSED - 1:.0%} of its limit, and depends on the spindle torques. The CAD file"
            " does not show the spindle axis, whose position can change them by as much. State geometry.spindle_point.",
            "geometry.spindle_point",
        )

    return found.amended(doubted)


def stress_spread(case: Case, blade: Blade, check: Check) -> float:
    """How much this check's stress in the file's blade may differ from the model's; 0 for a table."""
    fit = fit_of(case)
    return fit.spread + KNIFE_DOUBT * _beside_a_knife_edge(blade, check) if fit else 0.0


def _beside_a_knife_edge(blade: Blade, check: Check) -> bool:
    if not (check.meshed and check.location and check.location.x > KNIFE_ZONE):
        return False
    back, face = blade.drawn_ordinates(check.location.r, 1.0)
    return bool(back - face < NO_THICKNESS * blade.thickness(check.location.r))
