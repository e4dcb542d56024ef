"""Converts the peaks and steps of the mesh refinement to the records of a result."""

from collections.abc import Iterable

from bladefea.fe.adaptive.refine import Analysis, Step
from bladefea.fe.linear.factor import SOLVER
from bladefea.results.records import Check, Location, MeshStep, MeshSummary, Peak


def peaks_of(step: Step) -> dict[str, Peak]:
    return {
        name: Peak(
            stress=float(peak.stress),
            utilisation=float(peak.utilisation),
            error=None if peak.error is None else float(peak.error),
            location=Location(peak.place.r, peak.place.x, peak.place.side),
        )
        for name, peak in step.peaks.items()
    }


def mesh_summary(analysis: Analysis, checks: Iterable[Check]) -> MeshSummary:
    mesh = analysis.solution.mesh
    return MeshSummary(
        dofs=mesh.dofs,
        nodes=len(mesh.points),
        elements=len(mesh.cells),
        layers=int(mesh.layers[0]),
        most_layers=int(mesh.layers[1]),
        solver=SOLVER,
        converged=bool(analysis.converged),
        error=max((check.error for check in checks if check.error is not None), default=None),
        steps=tuple(MeshStep(dofs=step.dofs, peaks=peaks_of(step)) for step in analysis.steps),
    )
