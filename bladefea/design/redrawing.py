"""A case with another thickness along the radius. Everything else that its drawing fixes is kept."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from bladefea._types import Array
from bladefea.assessment.basis import Basis
from bladefea.blade.edges import keeping_edges, own_edges, rescaled, stated_edges
from bladefea.blade.forms import greatest_thickness
from bladefea.blade.sections import Section, Sections
from bladefea.design.limits import EDGES
from bladefea.design.thickness import thickness_of
from bladefea.errors import InputError
from bladefea.inputs.cad_case import carried_over
from bladefea.inputs.case import Case, Geometry
from bladefea.inputs.geometry.reading import read_files
from bladefea.inputs.geometry.rewriting import as_text, rewritten
from bladefea.inputs.geometry.rounding import shared_form
from bladefea.inputs.geometry.source import SourcedSections, TableFiles
from bladefea.rules import strength

OVER_THE_EDGES = 1.1  # the least thickness of a section, over that of its edges
ANSWERING = 0.5  # of a section's growth; an edge that grows by less cannot be made to pass by thickening the section


class Redrawing:
    """Sections that share a form are scaled, and bent to their figures again. Any others keep both their edges.

    kept    the edges that stay as they are
    fixed   the checks of those edges that the thickness hardly changes
    least   the thickness (m) that each section needs to hold its edges
    """

    def __init__(self, basis: Basis) -> None:
        self._basis, self._files, blade = basis, _own_table(basis.case), basis.blade
        geometry = basis.case.geometry
        given = geometry.sections if self._files else blade.sections
        assert isinstance(given, Sections)
        self._rows, self._formed = given.rows, shared_form(given.rows) is not None
        keys = geometry.leading_edge_thickness, geometry.trailing_edge_thickness
        stated = zip(stated_edges(given.rows[0]), keys, strict=True)
        ends = [end for end, (edge, key) in enumerate(stated) if edge or key is not None or not self._formed]
        self.kept = tuple(EDGES[end] for end in ends) + EDGES[1:] * bool(blade.chamfer)

        middle = min(blade.sections.rows, key=lambda row: abs(row.radius - 0.7))
        x = strength.edge_distance(middle.chord * blade.diameter) / (middle.chord * blade.diameter)
        growth = (np.interp([x, 1 - x], middle.stations, keeping_edges(middle, 1.1)) - 1) / 0.1
        fixed = tuple(EDGES[end] for end in ends if growth[end] < ANSWERING)
        fixed += EDGES[1:] * bool(blade.chamfer)
        self.fixed = fixed + ("tip_edge",) * bool(fixed)

        edges = [max((own_edges(row)[end].thickness for end in ends), default=0) for row in blade.sections.rows]
        self.least = np.minimum(OVER_THE_EDGES * blade.diameter * np.array(edges), thickness_of(blade))
        if (chamfer := blade.chamfer) and 1 not in ends:  # the form's trailing edge must still hold the land
            tails = [max(own_edges(row)[1].thickness * blade.diameter, 1e-9) for row in blade.sections.rows]
            self.least = np.maximum(
                self.least, np.minimum(OVER_THE_EDGES * chamfer.land / np.array(tails), 1) * thickness_of(blade)
            )

    def case(self, thickness: Array, up: bool = False) -> Case:
        """The case with the new thickness, rounded like its table if it has one.

        The hand may have come from a file that the new case no longer reads.
        """
        case, hand = self._basis.case, self._basis.hand
        given = case.propeller.diameter * np.array([greatest_thickness(row) for row in self._rows])
        factors = np.divide(thickness, given, out=np.ones_like(given), where=given > 0).tolist()
        if self._files:
            table = rewritten(self._files, factors, self._reshape, up)
            return replace(case, geometry=replace(case.geometry, sections=table, thickness_factor=None))
        rows = (rescaled(row, self._reshape(row, factor)) for row, factor in zip(self._rows, factors, strict=True))
        geometry = Geometry(sections=carried_over(case, Sections(tuple(rows))), fair=case.geometry.fair)
        propeller = case.propeller if hand == "right" else replace(case.propeller, hand=hand)
        return replace(case, propeller=propeller, geometry=geometry)

    def _reshape(self, row: Section, factor: float) -> Array:
        return np.full(len(row.stations), factor) if self._formed else keeping_edges(row, factor)


def _own_table(case: Case) -> TableFiles | None:
    """The table's files, unless the case has been changed so that they no longer give its sections."""
    given = case.geometry.sections
    if isinstance(given, SourcedSections) and given.source.files:
        with suppress(InputError):
            files = as_text(replace(given.source.files, diameter=case.propeller.diameter))
            again, held = _numbers(read_files(files)), _numbers(given)
            if again.shape == held.shape and np.allclose(
                again, held, rtol=1e-9
            ):  # text has fewer digits than a workbook
                return files
    return None


def _numbers(sections: Sections) -> Array:
    return np.hstack([np.hstack([value for value in vars(row).values() if value is not None]) for row in sections.rows])
