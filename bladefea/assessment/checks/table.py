"""What the blade's table leaves in doubt: cells that may be mistyped, and digits too coarse for a thin section."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from bladefea.assessment.checks.verdict import put_in_doubt
from bladefea.assessment.job import Job, prepare
from bladefea.assessment.verdict.demands import Demand
from bladefea.assessment.verdict.judgement import Judgement
from bladefea.errors import AnalysisError, InputError
from bladefea.findings import doubt, warning
from bladefea.inputs.case_file import with_values
from bladefea.inputs.unusual import SECTIONS
from bladefea.results.records import Check, Location

ROUNDING_DOUBT = 0.02  # relative, in a peak; more than this is reported
MORE_DIGITS = "Give the thickness one more digit."


def with_mistyped_cells(found: Judgement, job: Job, judge: Callable[[Job], Judgement]) -> Judgement:
    """A blade that passes with a suspect cell must also pass with that cell moved onto its curve."""
    if not (job.basis.mended and found.verdict == "pass"):
        return found
    try:
        other = judge(_corrected(job))
    except (InputError, AnalysisError) as error:
        outcome = f"it cannot be analysed: {error}."
    else:
        if other.verdict == "pass":
            text = (
                "The blade was also analysed with the suspect cells moved onto their curves, and passes that way too."
            )
            return found.noting(warning("geometry.mistyped", text, SECTIONS))
        outcome = f"it {'fails' if other.verdict == 'fail' else 'is inconclusive'}: {' '.join(other.reasons)}"
    text = (
        f"The blade passes as typed, but its table may be mistyped. {' '.join(job.basis.typos)} With that corrected,"
        f" {outcome} Correct the table, or set geometry.fair = false if it is right."
    )
    return found.noting(doubt("geometry.mistyped", text, SECTIONS, "geometry.fair"))


def _corrected(job: Job) -> Job:
    """The job with its suspect cells corrected. The rule's formula replaces the plastic analysis."""
    case = job.basis.case
    method = {"failure.method": None} if case.failure.method == "collapse" else {}
    found = prepare(with_values(case, {SECTIONS: job.basis.mended, **method}))
    return replace(found, basis=replace(found.basis, mended=None))


def within_rounding(found: Judgement, job: Job) -> Judgement:
    """Where the table's last digit is coarse, a margin must exceed the uncertainty from the rounding."""
    radii = [row.radius for row in job.basis.blade.sections.rows]

    def spread(place: Location | None) -> float:
        found = float(np.interp(place.r, radii, job.basis.rounding)) if place else 0.0
        return found if found > ROUNDING_DOUBT else 0.0

    def cleared(demand: Demand, check: Check) -> Check:
        room = (check.margin or 0) - check.bar
        if not (check.meshed and check.status == "pass" and 0 <= room < spread(check.location)):
            return check
        text = (
            f"{demand.name} passes by less than the {spread(check.location):.1%} uncertainty of the table's rounding."
        )
        return put_in_doubt(check, f"{text} {MORE_DIGITS}", SECTIONS)

    spreads = {name: spread(case.location) for name, case in found.records["load_cases"].items()}
    if named := [f"{one:.1%} in case {name}" for name, one in spreads.items() if one]:
        text = (
            "The table's last digit is coarse for the thickness where the stress peaks. Its rounding leaves a doubt of"
            f" up to {', '.join(named)}, which is not in the error bar. {MORE_DIGITS}"
        )
        found = found.noting(warning("geometry.rounding", text, SECTIONS))
    return found.amended(cleared)
