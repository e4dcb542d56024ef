"""The blade failure load by plastic collapse (UR I3 5.4.1), and its greatest spindle torque (5.4.2)."""

from dataclasses import replace

import numpy as np

from bladefea._types import Progress
from bladefea.assessment.basis import Basis
from bladefea.errors import AnalysisError
from bladefea.fe.linear.stiffness import Elastic
from bladefea.fe.plastic.hardening import PROOF_STRAIN, Hardening, from_tensile_test
from bladefea.fe.plastic.material import Metal
from bladefea.fe.plastic.push import Fineness, Push, Rig, patch_radius, push, set_up
from bladefea.results.collapse import SIDES, Collapse, CollapseCurve, SweepPoint
from bladefea.rules.materials import LEAST_ELONGATION
from bladefea.rules.strength import FAILURE_RADIUS, ROOT_REGION
from bladefea.rules.working import Sheet

FAILED_DEFLECTION = 0.1  # of D (UR I3 5.4.1)
FINE, COARSE = Fineness(1 / 36, 4), Fineness(1 / 24, 3)
MESH_TOLERANCE = 0.03  # of the collapse force, between those two
CURVE_TOLERANCE = 0.1  # between a stated curve and the stated proof strength
MIDDLE = (0.2, 0.8)  # x/c between which the load bends the blade, rather than its edge
SWEEP = (0.1, 0.2, 0.3, 0.5, 0.7, 0.8, 0.9)  # x/c


def collapse(basis: Basis, sheet: Sheet, sweep: bool, progress: Progress | None = None) -> Collapse | None:
    """Run the plastic analysis.

    If it does not converge, warn and return None; or raise AnalysisError if the case needs the collapse load.
    """
    try:
        found = _analyse(basis, sheet, sweep, progress)
    except AnalysisError as error:
        if basis.case.failure.method in ("collapse", "greatest"):
            raise AnalysisError(
                f"{error}; failure.method = {basis.case.failure.method!r} needs the collapse load"
            ) from error
        sheet.warn("collapse.no_force", f"There is no collapse force: {error}.")
        return None
    for text in doubts(found):
        sheet.warn("collapse.doubtful", text)
    return found


def _analyse(basis: Basis, sheet: Sheet, sweep: bool, progress: Progress | None) -> Collapse:
    rig, x = rig_for(basis, sheet, FINE)
    curves = {name: _curve(_push(rig, x, name, "plastic collapse", progress)) for name in SIDES}
    weaker = min(curves, key=lambda name: curves[name].force)
    coarse = _push(rig_for(basis, sheet.fork(), COARSE)[0], x, weaker, "plastic collapse on a coarser mesh", progress)
    points = tuple(_point(rig, at, name, progress) for name in SIDES for at in SWEEP if sweep)
    return Collapse(
        force=curves[weaker].force,
        direction=weaker,
        failed_deflection=rig.limit,
        curves=curves,
        spindle_torque=max((point.spindle_torque for point in points), default=None),
        sweep=points,
        load_direction=tuple(rig.direction.tolist()),
        plastic_strains=rig.metal.hardening.strains,
        true_stresses=rig.metal.hardening.stresses,
        dofs=rig.mesh.dofs,
        mesh_change=coarse.greatest(coarse.forces) / curves[weaker].force - 1,
    )


def rig_for(basis: Basis, sheet: Sheet, fineness: Fineness) -> tuple[Rig, float]:
    """The model for the plastic analysis, and the x/c of the load."""
    blade = basis.blade
    leading, trailing = blade.chord_parts(FAILURE_RADIUS)
    axis = leading / (leading + trailing)
    x = float(np.clip(axis, *MIDDLE))
    metal = Metal(Elastic(basis.youngs_modulus, basis.poisson_ratio), _hardening(basis, sheet))
    rig = set_up(blade, metal, FAILURE_RADIUS, x, FAILED_DEFLECTION * blade.diameter, fineness)
    place = "on the spindle axis" if x == axis else "as near the spindle axis as the blade's edge allows"
    angle = np.degrees(np.arccos(np.clip(rig.direction @ blade.normal, -1, 1)))
    sheet.assume(
        "collapse.load",
        f"The collapse load acts at {FAILURE_RADIUS}R and x/c {x:.2f}, {place}, on a bell-shaped patch of radius"
        f" {patch_radius(blade, FAILURE_RADIUS, x):.3g} m. Its direction is fixed, and is the one in which the elastic"
        f" blade is weakest: {angle:.0f}° from the normal to the 0.7R chord.",
    )
    return rig, x


def _hardening(basis: Basis, sheet: Sheet) -> Hardening:
    material = basis.case.material
    if material.curve is None:
        if material.elongation is None:
            sheet.assume(
                "default",
                f"material.elongation is not stated and is taken as {LEAST_ELONGATION:g} %, the least that UR I3"
                " allows.",
                "material.elongation",
            )
        elongation = (material.elongation or LEAST_ELONGATION) / 100
        proof = material.greatest_yield_strength or material.yield_strength
        return from_tensile_test(
            proof, material.greatest_tensile_strength or material.tensile_strength, elongation, basis.youngs_modulus
        )
    strains, stresses = zip(*material.curve, strict=True)
    proof = float(np.interp(PROOF_STRAIN, strains, stresses))
    if abs(proof / material.yield_strength - 1) > CURVE_TOLERANCE:
        sheet.warn(
            "collapse.curve",
            f"material.curve has a proof strength of {proof:.0f} MPa, but material.yield_strength is"
            f" {material.yield_strength:g} MPa. The plastic analysis uses the curve.",
            "material.curve",
        )
    return Hardening(strains, stresses)


def _push(rig: Rig, x: float, direction: str, task: str, progress: Progress | None) -> Push:
    try:
        return push(rig, x, SIDES[direction], progress and (lambda text: progress(f"{task}, {direction}: {text}")))
    except AnalysisError as error:
        raise AnalysisError(f"the plastic analysis did not converge ({direction}, x/c {x:.2f}): {error}") from error


def _curve(path: Push) -> CollapseCurve:
    return CollapseCurve(
        force=path.greatest(path.forces),
        deflections=tuple(path.deflections.tolist()),
        forces=tuple(path.forces.tolist()),
        hinge_radius=path.hinge_radius,
        plastic_strain=float(path.steps[-1].plastic_strain.max()),
        _push=path,
    )


def _point(rig: Rig, x: float, direction: str, progress: Progress | None) -> SweepPoint:
    """Load the blade at one x/c. The blade has also failed once the load point has moved as far as a failed tip."""
    path = _push(replace(rig, travel=rig.limit), x, direction, f"spindle torque at x/c {x}", progress)
    force, torque = path.greatest(path.forces), path.greatest(path.torques)
    return SweepPoint(direction=direction, x=x, force=force, spindle_torque=torque)


def doubts(found: Collapse) -> list[str]:
    """The warnings about a plastic analysis."""
    said = []
    for name, curve in found.curves.items():
        if curve.hinge_radius is None:
            said.append(f"Pushed {name}, the blade reaches the failed deflection without yielding: no hinge forms.")
        elif curve.hinge_radius > ROOT_REGION:
            said.append(
                f"Pushed {name}, the plastic hinge forms at {curve.hinge_radius:.2f}R, not near the root. The formula"
                f" and the linear hinge cover only the sections up to {ROOT_REGION}R, and the blade can carry a"
                " greater load that acts nearer the root."
            )
        if curve.deflections[-1] < found.failed_deflection:
            said.append(
                f"Pushed {name}, the blade gives way under the load: the tip has moved only"
                f" {curve.deflections[-1]:.3g} m when the analysis ends, so the collapse force may be too low."
            )
        if curve.plastic_strain > found.plastic_strains[-1]:
            said.append(
                f"Pushed {name}, the plastic strain reaches {curve.plastic_strain:.1%}, beyond the flow curve's end at"
                f" {found.plastic_strains[-1]:.1%}. The stress is kept constant beyond that, and tearing is not"
                " modelled."
            )
    if abs(found.mesh_change) > MESH_TOLERANCE:
        said.append(
            f"The collapse force depends on the mesh: on a coarser mesh it differs by {found.mesh_change:+.1%}."
        )
    return said
