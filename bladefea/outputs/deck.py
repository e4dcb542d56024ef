"""The analysis as an input deck for CalculiX and Abaqus, in m, MN and MPa."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

import numpy as np

from bladefea._types import KN_PER_MPA_M2, Array, Indices, Mask
from bladefea.assessment.conditions import CONDITION
from bladefea.casting.solve import Solution as CastSolution
from bladefea.fe.adaptive.solve import Solution
from bladefea.fe.linear.loads import Pressure, Spin
from bladefea.fe.linear.stiffness import Elastic
from bladefea.fe.mesh.plain import Mesh
from bladefea.results.conditions import ConditionLoad


def write_deck(
    path: Path,
    title: str,
    solution: Solution,
    forces: Mapping[str, float],
    conditions: Iterable[tuple[str, ConditionLoad]] = (),
    density: float = 0.0,
) -> None:
    """A step for each `Pressure` load named in `forces`, scaled to that force (kN), and one for each condition."""
    mesh, steps = solution.mesh, list[str]()
    for name, force in forces.items():
        load = dict(solution.model.loads)[name]
        assert isinstance(load, Pressure)
        shares = load.shares(solution.model.blade, mesh)
        pressures = solution.responses[name].applied.pressure * shares[shares > 0]
        steps += _step(name, force, mesh.faces(load.patch.side)[shares > 0], pressures)
    steps += (line for name, one in conditions for line in _condition_step(solution, name, one, density))
    _write(path, mesh_lines(title, mesh, mesh.judged), solution.model.material, steps)


def write_cast_deck(path: Path, title: str, solution: CastSolution, forces: Mapping[str, float]) -> None:
    """Write the deck of the casting's solid model, with a step for each load in `forces`."""
    steps = list[str]()
    for name, force in forces.items():
        pressures = solution.setup.pressures[name]
        steps += _step(name, force, solution.mesh.owners[pressures != 0], pressures[pressures != 0])
    _write(path, mesh_lines(title, solution.plain, solution.judged), solution.model.material, steps)


def _write(path: Path, mesh: Iterable[str], material: Elastic, steps: Iterable[str]) -> None:
    lines = [
        *mesh,
        "*MATERIAL, NAME=BLADE",
        "*ELASTIC",
        f"{material.youngs_modulus:.9g}, {material.poisson_ratio:.9g}",
        "*SOLID SECTION, ELSET=BLADE, MATERIAL=BLADE",
        "*BOUNDARY",
        "ROOT, 1, 3",
        *steps,
    ]
    path.write_text("\n".join(lines) + "\n", encoding="ascii")


def mesh_lines(title: str, mesh: Mesh, judged: Mask) -> Iterator[str]:
    """Nodes and cells, numbered from 1 in the order of the VTK file, and the node sets ROOT and JUDGED."""
    yield "*HEADING"
    # One line that does not start with an asterisk, so that a name cannot become a keyword.
    yield "bladefea: " + " ".join(title.split()).encode("unicode_escape").decode()[:70]
    yield "** Units: m, MN, MPa. x forward, y to port, z along the spindle axis."
    yield "*NODE, NSET=NODES"
    yield from (f"{i}, {x:.12e}, {y:.12e}, {z:.12e}" for i, (x, y, z) in enumerate(mesh.points.tolist(), start=1))
    yield "*ELEMENT, TYPE=C3D10, ELSET=BLADE"
    yield from (_row([i, *cell]) for i, cell in enumerate((mesh.cells + 1).tolist(), start=1))
    for name, members in (("ROOT", mesh.clamped), ("JUDGED", judged)):
        numbers = (np.flatnonzero(members) + 1).tolist()
        yield f"*NSET, NSET={name}"
        yield from (_row(numbers[i : i + 12]) for i in range(0, len(numbers), 12))


def _row(numbers: Iterable[int]) -> str:
    return ", ".join(map(str, numbers))


def _step(name: str, force: float, faces: Indices, pressures: Array) -> Iterator[str]:
    """The lines of one load step. `pressures` are per kN, on these cell faces."""
    yield from (f"** Load case {name}: {force:.6g} kN", "*STEP", "*STATIC", "*DLOAD, OP=NEW")
    yield from (f"{cell}, P{face}, {force * p:.9e}" for (cell, face), p in zip(faces + 1, pressures, strict=True))
    yield from ("*NODE FILE", "U", "*EL FILE", "S", "*END STEP")


def _condition_step(solution: Solution, name: str, condition: ConditionLoad, density: float) -> Iterator[str]:
    """The lines of a condition's step. Pressure, shear and centrifugal force are all given as nodal forces."""
    spin = Spin(np.radians(condition.pitch_change)).apply(solution.model.blade, solution.mesh).forces
    water = solution.responses[CONDITION + name].applied.forces
    forces = (water + density * (condition.rpm * np.pi / 30) ** 2 * spin) / KN_PER_MPA_M2
    yield f"** Condition {name.encode('unicode_escape').decode()[:100]}"
    yield from ("*STEP", "*STATIC", "*DLOAD, OP=NEW", "*CLOAD, OP=NEW")
    yield from (f"{node + 1}, {axis + 1}, {forces[node, axis]:.9e}" for node, axis in np.argwhere(forces).tolist())
    yield from ("*NODE FILE", "U", "*EL FILE", "S", "*END STEP")
