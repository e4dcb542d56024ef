"""The report's proof that the model fits its CAD file."""

from dataclasses import replace

from matplotlib.figure import Figure

from bladefea.cad.findings import Findings
from bladefea.inputs.cad_case import findings_of, fit_of
from bladefea.outputs.cad_fit import fit_figure, fit_text
from bladefea.results.result import Result


def findings(result: Result) -> Findings | None:
    return findings_of(result.case)


def text(cad: Findings, result: Result) -> str:
    counted = fit_of(result.case)
    if not counted or counted == cad.fit:
        return fit_text(cad)
    lead = "The fillet and any recesses are judged in the solid itself, so only the blade beyond them counts here."
    return f"{lead} {fit_text(replace(cad, fit=counted))}"


def fit(cad: Findings, result: Result) -> Figure:
    return fit_figure(cad, result._blade.approved)
