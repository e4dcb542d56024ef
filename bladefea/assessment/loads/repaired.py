"""Where the ice acts on a repaired blade. The rule does not say, so both possibilities are load cases."""

from collections.abc import Mapping
from dataclasses import replace

from bladefea.blade.patches import Patch, resultant
from bladefea.blade.repair import RepairedBlade
from bladefea.blade.shape import Blade
from bladefea.results.records import AppliedLoad
from bladefea.rules.blade_loads import PAIRS
from bladefea.rules.working import Sheet

KEPT = "a"  # after the number of a load case whose patch stays where it was on the approved blade
KEPT_PAIRS = tuple((backward + KEPT, forward + KEPT) for backward, forward in PAIRS)
NARROWEST = 0.01  # r/R, of a patch along the radius
SAME_RADIUS = 0.002  # r/R. Two patches that start closer would leave a sliver in the mesh.

Cases = dict[str, AppliedLoad]


def applied(blade: Blade, patch: Patch, force: float) -> AppliedLoad:
    unit = resultant(blade, patch)
    return AppliedLoad(
        patch=patch,
        force=force,
        resultant=force * unit.force,
        pressure=force * unit.pressure,
        spindle_torque=force * abs(unit.spindle_torque),
        area=unit.area,
    )


def after_repair(blade: Blade, approved: Mapping[str, AppliedLoad], sheet: Sheet) -> tuple[Cases, Cases]:
    """The repaired blade's load cases; and the approved cases, each with the greatest spindle torque of any blade."""
    if not isinstance(blade, RepairedBlade):
        return dict(approved), dict(approved)
    kept = {name: patch for name, load in approved.items() if (patch := _kept(blade, load.patch))}
    starts = [patch.inner for patch in kept.values()]
    cases = {name: applied(blade, _moved(blade, load.patch, starts), load.force) for name, load in approved.items()}
    cases |= {
        name + KEPT: applied(blade, patch, approved[name].force)
        for name, patch in kept.items()
        if patch != cases[name].patch
    }
    text = "The ice forces and F_ex are those of the approved propeller, whose other blades are unchanged."
    if also := ", ".join(name for name in cases if name not in approved):
        text += (
            " The rule does not say where the forces act on a cut blade, so the worse of two possibilities counts. In"
            f" cases {', '.join(approved)} the patches move with the new outline. In cases {also} they stay where they"
            " were, with the whole force on what is left of them."
        )
    sheet.assume("repair.loads", text, "repair")
    torques = {
        name: max(one.spindle_torque for one in (load, cases[name], cases.get(name + KEPT, load)))
        for name, load in approved.items()
    }
    return cases, {name: replace(load, spindle_torque=torques[name]) for name, load in approved.items()}


def _kept(blade: RepairedBlade, patch: Patch) -> Patch | None:
    """The patch where it was on the approved blade; None if that part has been cropped off."""
    if patch.inner >= blade.tip:
        return None
    shifted = bool(blade.cuts.leading or blade.cuts.trailing) and patch.x_to - patch.x_from < 1
    return replace(patch, inner=min(patch.inner, blade.tip - NARROWEST), as_approved=shifted)


def _moved(blade: Blade, patch: Patch, starts: list[float]) -> Patch:
    """The patch where the rule would place it on a propeller of the new radius, but clear of the root."""
    inner = min(max(patch.inner * blade.span, max(blade.judged, blade.fillet_reach) + NARROWEST), patch.inner)
    return replace(patch, inner=next((start for start in starts if abs(start - inner) < SAME_RADIUS), round(inner, 6)))
