"""A plastic analysis as an input deck for CalculiX and Abaqus, in m, MN and MPa."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from bladefea._types import Array
from bladefea.fe.plastic.path import FIRST_STEP, LONGEST_STEP, SHORTEST_STEP
from bladefea.fe.plastic.push import Push
from bladefea.outputs.deck import mesh_lines


def write_plastic_deck(path: Path, title: str, push: Push) -> None:
    """Write the same mesh, metal, load and travel. The .dat file gets the reaction and the tip's displacement."""
    rig = push.rig
    elastic, hardening = rig.metal.elastic, rig.metal.hardening
    control = len(rig.mesh.points) + 1
    lines = [
        *mesh_lines(title, rig.mesh, rig.mesh.judged),
        "*NSET, NSET=TIP",
        str(rig.tip + 1),
        "** The load has a fixed direction and spread. Its mean displacement is tied to this node, which is moved.",
        "*NODE, NSET=CONTROL",
        f"{control}, 0, 0, 0",
        *_equation(push.load, control),
        "*MATERIAL, NAME=BLADE",
        "*ELASTIC",
        f"{elastic.youngs_modulus:.9g}, {elastic.poisson_ratio:.9g}",
        "*PLASTIC",
        *(f"{stress:.9g}, {strain:.9g}" for strain, stress in zip(hardening.strains, hardening.stresses, strict=True)),
        "*SOLID SECTION, ELSET=BLADE, MATERIAL=BLADE",
        "*BOUNDARY",
        "ROOT, 1, 3",
        "*STEP, NLGEOM, INC=1000",
        "*STATIC",
        f"{FIRST_STEP}, 1, {SHORTEST_STEP}, {LONGEST_STEP}",
        "*BOUNDARY",
        f"CONTROL, 1, 1, {push.steps[-1].travel:.9e}",
        *("*NODE PRINT, NSET=ROOT, TOTALS=YES", "RF", "*NODE PRINT, NSET=TIP", "U"),
        *("*NODE FILE", "U", "*EL FILE", "S, PEEQ", "*END STEP"),
    ]
    path.write_text("\n".join(lines) + "\n", encoding="ascii")


def _equation(load: Array, control: int) -> Iterator[str]:
    """The constraint load · u − u_control = 0. The solver eliminates the first term, so the greatest goes first."""
    weights = load.ravel()
    largest_first = np.argsort(-np.abs(weights))[: np.count_nonzero(weights)].tolist()
    terms = [*(f"{i // 3 + 1}, {i % 3 + 1}, {weights[i]:.9e}" for i in largest_first), f"{control}, 1, -1"]
    yield from ("*EQUATION", str(len(terms)))
    yield from (", ".join(terms[i : i + 4]) for i in range(0, len(terms), 4))
