"""How much a fillet adds to the static and fatigue stress at the root: python -m scripts.check_fillet_allowance

Each blade is assessed with no fillet, and with the smallest fillet that the allowance is to cover.
"""

from pathlib import Path

import numpy as np

from bladefea import assess, load_case
from bladefea.assessment.root_error import LEAST_FILLET
from bladefea.inputs.case import Case
from bladefea.inputs.case_file import with_values
from bladefea.inputs.resolve import resolve
from scripts.random_blades import random_case

CASES = Path(__file__).parents[1] / "cases"
SEEDS = (1, 2, 3, 4, 6)


def at_root(case: Case, radius: float | None) -> np.ndarray:
    """The static and the fatigue utilisation, on one mesh, which is good to about 3 %."""
    fillet = None if radius is None else {"radius": radius}
    result = assess(with_values(case, {"fillet": fillet, "mesh.refine": False}))
    return np.array([result.mesh.steps[-1].peaks[name].utilisation for name in ("root_static", "root_fatigue")])


def main() -> None:
    examples = [load_case(CASES / f"{name}.toml") for name in ("open-cp", "ducted-fp", "dtmb4119")]
    for case in [*examples, *map(random_case, SEEDS)]:
        blade = resolve(with_values(case, {"fillet": None})).blade
        static, fatigue = at_root(case, LEAST_FILLET * blade.root_thickness) / at_root(case, None)
        print(f"{case.name[:50]:50} static {static:.2f}, fatigue {fatigue:.2f}", flush=True)


if __name__ == "__main__":
    main()
