"""How much the stress in the model's fillet may differ from that in the real blade, however fine the mesh."""

from dataclasses import replace

import numpy as np

from bladefea.assessment.checks.verdict import put_in_doubt
from bladefea.assessment.stresses import ON_LINE
from bladefea.blade.shape import Blade
from bladefea.results.records import Check

# The relative error against solid models of the blade on its hub; from scripts/check_root_model.py.
MODEL_ERROR = 0.04
# A fillet that sections draw has this further error, divided by the square of the number of steps between them.
# With four sections, the stress was measured 2 to 4 % too low.
FEW_SECTIONS = 0.4
# A fillet that is not described is taken to have this radius at least, in root thicknesses. It can multiply the bare
# root's stress by this factor; from scripts/check_fillet_allowance.py.
LEAST_FILLET, FILLET_ALLOWANCE = 0.3, 1.9
LEAST_FLARE = 1.1  # of the hub's thickness over the trend further out, where sections include a fillet


def shows_fillet(blade: Blade) -> bool:
    """Whether the model has a fillet on both sides, so that its stresses are those of the real root."""
    if blade.fillet is None:
        return False
    if blade.fillet.end is None:
        return min(blade.fillet.face, blade.fillet.back) > 0
    end = blade.fillet_end
    at_hub, at_end, as_far_out = blade.thickness(np.array([blade.hub, end, 2 * end - blade.hub]))
    return bool(at_hub > LEAST_FLARE * (2 * at_end - as_far_out))


def model_error(blade: Blade) -> float:
    """The model's relative error. A blade with no fillet has none, since its root is judged with allowances."""
    if blade.fillet is None:
        return 0.0
    if blade.fillet.end is None:
        return MODEL_ERROR
    inside = sum(blade.hub + 1e-3 < row.radius < blade.fillet.end - 1e-3 for row in blade.sections.rows)
    return MODEL_ERROR + FEW_SECTIONS / (inside + 1) ** 2


def within_model_error(check: Check, blade: Blade) -> Check:
    """A stress in the fillet passes or fails only if it is further from its limit than both errors."""
    if not (blade.fillet and check.location and check.location.r <= blade.fillet_reach + ON_LINE):
        return check
    check = replace(check, model_error=model_error(blade))
    if check.waived or abs(check.margin or 0) > check.bar:
        return check
    ask = " Give more sections in the fillet, or its radius." * (model_error(blade) > 1.2 * MODEL_ERROR)
    return put_in_doubt(
        check,
        f"{check.title} is too close to call: its safety factor is {check.safety_factor:.3f} against the required"
        f" {check.required:g}. The root's model has an error of {check.model_error:.1%}, and its mesh one of"
        f" {check.error or 0:.1%}.{ask}",
    )
