"""How the convergence of the mesh affects the status of a check."""

from bladefea.assessment.checks.verdict import put_in_doubt
from bladefea.assessment.verdict.judgement import Judgement
from bladefea.fe.adaptive.refine import Analysis
from bladefea.findings import assumption, doubt
from bladefea.inputs.case import Mesh
from bladefea.results.records import Check

NO_ERROR_BAR = "mesh.refine is false, so the stresses have no error bar and cannot prove a pass. Leave that key out."
DISTRUST = 2  # on a mesh that did not converge, a failure must exceed its limit by this many error bars


def on_its_mesh(found: Judgement, stated: Mesh, analysis: Analysis) -> Judgement:
    """A pass needs a mesh that converged. A stress at a cusp has no bound, so it cannot prove a failure."""
    cusp = any(len(response.cusp) for response in analysis.solution.responses.values())

    def proven(_: object, check: Check) -> Check:
        if not check.meshed or (fails_on_any_mesh(check) and not cusp):
            return check
        if analysis.reason:
            return put_in_doubt(check, f"The mesh did not converge. {analysis.reason}")
        if check.error is None and check.status == "pass":
            return put_in_doubt(check, NO_ERROR_BAR, "mesh.refine")
        return check

    defaults = {
        "size": f"{analysis.size:.3g} m for the first mesh",
        "layers": f"{analysis.steps[0].layers[0]} at least",
    }
    if stated.refine is False:
        found = found.noting(doubt("mesh.no_error_bar", NO_ERROR_BAR, "mesh.refine"))
    return found.amended(proven).noting(
        *(
            assumption("default", f"mesh.{key} is not stated and is taken as {text}.", f"mesh.{key}")
            for key, text in defaults.items()
            if getattr(stated, key) is None
        )
    )


def fails_on_any_mesh(check: Check) -> bool:
    """Whether a failure is so far beyond its estimated error that it holds even if the mesh did not converge."""
    doubt = DISTRUST * (check.error or 0) + (check.model_error or 0)
    return check.status == "fail" and (check.safety_factor or 0) < (check.required or 0) * (1 - doubt)
