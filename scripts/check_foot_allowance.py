"""What a foot adds to the root's stress: python -m scripts.check_foot_allowance 2103 2104 2107

Each random blade is solved as a table, and as a solid: with bolt recesses that cut the whole fillet, or the blade's
side too; and on a round foot that holds only a share of the root's length. The solid's peak is given over the table's,
and over that of the table with no fillet.
"""

import sys
from dataclasses import replace
from functools import partial
from types import SimpleNamespace

import numpy as np

from bladefea.assessment.root_error import LEAST_FILLET
from bladefea.assessment.stresses import root_ratio
from bladefea.blade.shape import Blade
from bladefea.cad.export import step_file
from bladefea.errors import AnalysisError
from bladefea.fe.adaptive.refine import Settings, converge
from bladefea.fe.adaptive.solve import Model
from bladefea.inputs.case import Fillet
from bladefea.inputs.resolve import resolve
from scripts.check_root_model import Peaks, as_solid, as_table, brep, model_of
from scripts.random_blades import random_case

FORCES = {"1": 1.0, "2": 0.5, "5": 0.6}  # the rule's, over F_b
RADIUS, RECESS, SEAT = LEAST_FILLET, 0.5, 0.4  # in root thicknesses
GAPS = 0.03, -0.06  # the same, from a recess to the blade
SHARES = 0.85, 0.65
TOLERANCE = 0.05


def with_recesses(blade: Blade, gap: float, occ, solid) -> None:
    """Four to a side, parallel to the spindle axis. Each comes this near to the blade's side within the fillet."""
    size, tools = 1000 * blade.root_thickness, []
    r, x = np.meshgrid(np.linspace(blade.hub, blade.fillet_reach, 5), np.linspace(0, 1, 101))
    along = (x - 0.5) * blade.chord(r)
    outline = 1000 * np.array([blade.wrapped(r, along, side) for side in blade.drawn_ordinates(r, x)]).reshape(-1, 3)
    for place in np.array([-1.5, -0.5, 0.5, 1.5]) * max(1.2 * RECESS * size / 1000, blade.chord(blade.hub) / 6):
        for way in (1, -1):
            line = 1000 * blade.wrapped(blade.hub, place, way * np.linspace(0, 2 * size / 1000, 400))
            gaps = np.linalg.norm(line[:, None, :2] - outline[:, :2], axis=2).min(axis=1)
            centre = line[np.flatnonzero(gaps < (RECESS / 2 + gap) * size).max() + 1] - [0, 0, SEAT * size]
            tools.append((3, occ.addCylinder(*centre, 0, 0, (SEAT + 1.3 * RADIUS) * size, RECESS * size / 2)))
    occ.cut(solid, tools)


def on_foot(blade: Blade, radius: float, underside: float, occ, solid) -> None:
    """The rest of the hub is cut away, so that the overhang is free."""
    far = 1000 * blade.diameter
    hub = occ.addCylinder(-far, 0, 0, 2 * far, 0, 0, 1000 * (blade.hub_diameter / 2 + 0.03 * blade.fillet_radius))
    occ.rotate([(3, hub)], 0, 0, 0, 1, 0, 0, np.pi)
    occ.cut(solid, occ.cut([(3, hub)], [(3, occ.addCylinder(0, 0, underside, 0, 0, far, radius))])[0])


def greatest(peaks: Peaks) -> tuple[float, float, str]:
    return max(
        (FORCES[name] * stress, error, f"case {name}, {place}") for name, (stress, error, place) in peaks.items()
    )


def bare_root(model: Model) -> float:
    """The stress that the root check takes where no fillet is described."""
    found = converge(model, lambda _: {}, Settings(refine=False)).solution
    nodes = np.isclose(found.mesh.r, model.blade.judged)
    peak = max(force * found.responses[name].von_mises[nodes].max() for name, force in FORCES.items())
    return root_ratio(model.blade) * peak


def main() -> None:
    for seed in map(int, sys.argv[1:]):
        case = random_case(seed, filleted=True)
        model = model_of(replace(case, fillet=Fillet(radius=RADIUS * resolve(case).blade.root_thickness)))
        blade, hub = model.blade, 500 * model.blade.hub_diameter
        table, step = greatest(as_table(model))[0], step_file(blade, on_hub=True)
        bare = bare_root(model_of(replace(case, fillet=None)))
        ends = 1000 * blade.wrapped(blade.hub, np.array([-0.5, 0.5]) * blade.chord(blade.hub), 0)
        solids = {f"recesses at {gap:g}": (partial(with_recesses, blade, gap), None) for gap in GAPS}
        for share in SHARES:
            radius = share * np.hypot(*ends.T[:2]).max()
            underside = max(min(hub - 1000 * blade.root_thickness, 0.9 * np.sqrt(hub**2 - radius**2)), 0.52 * hub)
            foot = SimpleNamespace(underside=(0, 0, underside), seat=None)
            solids[f"{share:g} on the foot"] = partial(on_foot, blade, radius, underside), foot
        for name, (change, foot) in solids.items():
            try:
                stress, error, place = greatest(as_solid(model, brep(step, change), foot, TOLERANCE))
                print(
                    f"{seed}, {name}: {stress / table:.2f} and {stress / bare:.2f} times ± {error:.0%}, {place}",
                    flush=True,
                )
            except AnalysisError as failure:
                print(f"{seed}, {name}: {failure}", flush=True)


if __name__ == "__main__":
    main()
