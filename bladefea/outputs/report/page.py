"""Puts the page together. To add a section, list it in SECTIONS and write templates/sections/NAME.html."""

from collections.abc import Iterable
from functools import cache, partial
from typing import BinaryIO

from jinja2 import Environment, PackageLoader, StrictUndefined

from bladefea.outputs import equipment
from bladefea.outputs.figures import own_style
from bladefea.outputs.report import (
    cad,
    casting,
    charts,
    flow_charts,
    front,
    line_charts,
    maps,
    plastic_charts,
    pyramid_chart,
    tables,
    text,
    viewer,
    views,
    wording,
)
from bladefea.outputs.report.pictures import picture
from bladefea.outputs.report.surface import Surface, surface_of
from bladefea.results.result import Result
from bladefea.results.shaft_line import LineResult

SECTIONS = {
    "checks": "Checks",
    "clauses": "Compliance matrix",
    "repair": "The repair",
    "blade": "Blade and mesh",
    "offsets": "Section form and edges",
    "load_cases": "Load cases",
    "static": "Static strength",
    "fatigue": "Fatigue",
    "casting": "The casting",
    "conditions": "Open water",
    "edges": "Local ice pressure",
    "accuracy": "Convergence and balance",
    "failure": "Blade failure load",
    "parts": "Parts behind the blade",
    "shaft_line": "The shaft line",
    "equipment": "Thruster, appendages and steering",
    "working": "The rule's values, line by line",
    "scope": "What is not covered",
}
# A section that is named here is left out unless the result has one of these keys.
SHOWS = {
    "casting": "casting",
    "clauses": "clauses",
    "repair": "repair",
    "conditions": "conditions",
    "edges": "local_ice",
    "parts": "hub pyramid",
    "equipment": "thruster appendages accelerations steering",
}


def write_report(result: Result, file: BinaryIO, notices: list[str]) -> None:
    """Write the report. Neither writing nor reading it needs OpenGL or a network, and writing needs no display."""
    shown = (name for name in SECTIONS if any(getattr(result, key) for key in SHOWS.get(name, "name").split()))
    _write(result, shown, surface_of(result.fields, result._blade), file, notices)


def write_line_report(result: LineResult, file: BinaryIO, notices: list[str]) -> None:
    """Write the report of the shaft line alone."""
    _write(result, ("checks", "clauses", "shaft_line", "working"), None, file, notices)


def _write(
    result: Result | LineResult, sections: Iterable[str], surface: Surface | None, file: BinaryIO, notices: list[str]
) -> None:
    context = {
        "result": result,
        "surface": surface,
        "sections": {name: SECTIONS[name] for name in sections},
        "numbers": front.numbers(result.checks),
        "notes": front.notes(result),
        "picture": partial(picture, notices),
    }
    with own_style():
        page = _environment().get_template("frame.html").render(context)
    file.write(page.encode("utf-8", errors="replace"))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("bladefea.outputs.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    modules = cad, charts, equipment, line_charts, maps, plastic_charts, pyramid_chart, tables, viewer, views
    environment.globals |= {
        module.__name__.rpartition(".")[2]: module for module in (*modules, casting, flow_charts, front, wording)
    }
    environment.filters |= text.FILTERS
    return environment
