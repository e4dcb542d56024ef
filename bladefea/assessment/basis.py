"""The values from which every rule calculation of a case starts."""

import math
from dataclasses import dataclass, replace

from bladefea.inputs.case_file import GivenCase, as_case
from bladefea.inputs.resolve import Resolved, resolve
from bladefea.rules import strength
from bladefea.rules.classes import BALTIC, IceClass
from bladefea.rules.materials import LEAST_ELONGATION
from bladefea.rules.sets import rule_set
from bladefea.rules.working import Sheet

CaseOrPath = GivenCase


@dataclass(frozen=True, kw_only=True)
class Basis(Resolved):
    design_class: str  # that the propulsion is designed for; IB may be designed as IA
    ice: IceClass
    sigma_ref1: float
    sigma_ref2: float
    failure_strength: float  # the σ_ref1 of F_ex: from the greatest strengths, where the case has them

    @property
    def approved(self) -> "Basis":
        """This basis with the blade as it was before any repair. That blade sets the loads and sizes the parts."""
        return replace(self, blade=self.blade.approved)


def begin(given: CaseOrPath) -> tuple[Basis, Sheet]:
    """Resolve a case, and start the sheet that records its calculation and its findings."""
    resolved = resolve(as_case(given))
    case, material = resolved.case, resolved.case.material
    sheet = Sheet(rule_set(resolved.rules, case.ice.ice_class))
    sheet.note(*resolved.findings)
    _note_limits(resolved, sheet)
    name = _design_class(resolved, sheet)
    ice = sheet.rules.classes[name]
    sheet.take("H_ice", "m", "5.2", f"Thickness of the design ice block, {name}", ice.thickness)
    index = "Ice strength index, which the Baltic rules do not use" if name in BALTIC else f"Ice strength index, {name}"
    sheet.take("S_ice", "", "5.2 index", index, ice.strength)
    sigma_ref1 = sheet.work(strength.failure_strength, material.yield_strength, material.tensile_strength)
    sigma_ref2 = sheet.work(strength.static_strength, sigma_ref1, material.tensile_strength)
    strongest = sigma_ref1
    if material.greatest_yield_strength and material.greatest_tensile_strength:
        greatest = material.greatest_yield_strength, material.greatest_tensile_strength
        strongest = sheet.work(strength.greatest_failure_strength, *greatest)
    basis = Basis(
        **vars(resolved),
        design_class=name,
        ice=ice,
        sigma_ref1=sigma_ref1,
        sigma_ref2=sigma_ref2,
        failure_strength=strongest,
    )
    return basis, sheet


def _design_class(resolved: Resolved, sheet: Sheet) -> str:
    """The class to design for. IB and IC become IA if the propeller's top is within the ice in ballast (FSICR 6.5)."""
    ice, propeller = resolved.case.ice, resolved.case.propeller
    name, level_ice = ice.ice_class, sheet.rules.classes[ice.ice_class].level_ice
    if level_ice is None or (ice.shallow_in_ballast is False and propeller.immersion is None):
        return name
    if ice.shallow_in_ballast:
        sheet.assume(
            "class.designed_as",
            f"{name} is designed as IA, because the propeller lies within the level ice in ballast.",
            "ice.shallow_in_ballast",
        )
        return "IA"
    top = round(resolved.immersion - propeller.diameter / 2, 9)
    depth = f"the propeller's top is {top:.3g} m deep, and the level ice of {name} is {level_ice:g} m thick"
    if top >= level_ice:
        if ice.shallow_in_ballast is None:
            sheet.assume(
                "default",
                f"ice.shallow_in_ballast is not stated and is taken as false, since {depth}.",
                "ice.shallow_in_ballast",
            )
        return name
    if propeller.immersion is None:
        why = "the case gives neither propeller.immersion nor ice.shallow_in_ballast"
    else:
        why = f"propeller.immersion shows that {depth}" + ", though ice.shallow_in_ballast is false" * (
            ice.shallow_in_ballast is False
        )
    sheet.warn(
        "class.designed_as",
        f"{name} is designed as IA (FSICR 6.5), since {why}.",
        "propeller.immersion",
        "ice.shallow_in_ballast",
    )
    return "IA"


def _note_limits(resolved: Resolved, sheet: Sheet) -> None:
    """Report where the case breaks an assumption of the rules: full immersion, or the least elongation."""
    propeller, elongation = resolved.case.propeller, resolved.case.material.elongation
    if resolved.immersion < propeller.diameter / 2:
        text = (
            f"propeller.immersion = {resolved.immersion:g} m is less than half the diameter, so part of the propeller"
            " is out of the water. The rules require that it be fully submerged, and their loads apply only then."
        )
        sheet.doubt(
            "propeller.not_submerged",
            f"{text} State the depth of the shaft's centre at the lower ice waterline.",
            "propeller.immersion",
        )
    if elongation and elongation < LEAST_ELONGATION:
        sheet.warn(
            "material.elongation",
            f"material.elongation is {elongation:g} % at the tensile strength. Check that the metal reaches the"
            f" {LEAST_ELONGATION:g} % at fracture that the rules require.",
            "material.elongation",
        )


def below(diameter: float, limit: float, at_limit: bool) -> bool:
    """Whether the formula for small propellers applies. Round-off in the limit diameter does not decide it."""
    return at_limit if math.isclose(diameter, limit, rel_tol=1e-12) else diameter < limit
