"""How a change of thickness changes the stress in open water, if no condition has a check."""

from dataclasses import replace

from bladefea.design.search import Trial
from bladefea.fe.adaptive.refine import Quantity, converge
from bladefea.fe.adaptive.solve import Solution
from bladefea.fe.linear.loads import Water
from bladefea.flow.loading import drawn
from bladefea.flow.propeller import SHAPE_PANELS, open_water


def stress_factor(before: Trial, after: Trial) -> float | None:
    """The greatest factor on the stress among the conditions, or at bollard if there are none.

    Returns None if a condition has a check that counts.
    """
    if any(running.stated.allowable_stress for running in before.job.conditions.values()):
        return None
    if conditions := before.result.conditions:
        return max(after.result.conditions[name].max_von_mises / one.max_von_mises for name, one in conditions.items())
    basis = before.job.basis
    load = Water(open_water(drawn(basis.blade), basis.case.propeller.blades, 0.0, 0.0, SHAPE_PANELS).loading)
    return _peak(after, load) / _peak(before, load)


def _peak(trial: Trial, load: Water) -> float:
    """The peak stress, from a single mesh."""

    def watch(solution: Solution) -> dict[str, Quantity]:
        return {
            "water": Quantity(solution.responses["water"].von_mises, solution.mesh.judged.astype(float), {"water": 1.0})
        }

    model, settings = replace(trial.job.model, loads=(("water", load),)), replace(trial.job.settings, refine=False)
    return converge(model, watch, settings).steps[-1].peaks["water"].stress
