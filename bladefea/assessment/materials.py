"""The elongation and impact energy of the metals of the blade and of other parts."""

from collections.abc import Iterator
from dataclasses import replace

from bladefea.assessment.checks.verdict import put_in_doubt, size_check, waive
from bladefea.assessment.verdict import demands
from bladefea.assessment.verdict.demands import Component, Demand, Given, Judged
from bladefea.inputs.equipment import PartMaterial
from bladefea.results.records import Check
from bladefea.rules import ship as rule
from bladefea.rules.materials import LEAST_ELONGATION
from bladefea.rules.working import Sheet

# Each exposure's topic and clause.
EXPOSURES = {
    "sea_water": ("in_sea_water", "3.1"),
    "sea_temperature": ("at_sea_temperature", "3.2"),
    "cold_air": ("in_cold_air", "3.3"),
}
TOUGH = "bronze", "austenitic"  # at any temperature
OTHERS = "parts' metals"


def _judge(given: Given, sheet: Sheet) -> Judged:
    case = given.basis.case
    found = list(_of_the_blade(given, sheet))
    for row, part in enumerate(case.part_materials or (), 1):
        found += _of_a_part(part, f"part_materials[{row}]", sheet)
    for exposure, (topic, _) in EXPOSURES.items():
        if not any(part.exposure == exposure for part in case.part_materials or ()):
            found.append(
                demands.undescribed(topic, "parts in cold air" if exposure == "cold_air" else OTHERS, "part_materials")
            )
    if not (case.part_materials or case.material.fracture_elongation or case.material.charpy_energy):
        found.append(demands.undescribed("", "materials"))
    return Judged(tuple(found))


MATERIALS = Component(("part_materials",), _judge)


def _of_the_blade(given: Given, sheet: Sheet) -> Iterator[Demand]:
    """The demands on the blade's metal. It is tested after casting, so a design may be judged without the tests."""
    material = given.basis.case.material
    blade = PartMaterial(
        name="the blade",
        family="austenitic" if material.grade == "19Cr10Ni" else given.basis.family,
        exposure="sea_water",
        fracture_elongation=material.fracture_elongation,
        charpy_energy=material.charpy_energy,
        charpy_temperature=material.charpy_temperature,
    )
    for test, check in _checks(blade, "material", sheet):
        part = "blade's elongation" if test == "elongation" else "blade's impact energy"
        if check.status != "not checked":
            yield demands.checked("in_sea_water", part, test, check)
        elif material.fracture_elongation or material.charpy_energy:
            yield demands.listed(
                demands.undescribed("in_sea_water", part, *check.needs), test, check.title, check.clause
            )
        else:
            yield demands.undescribed("in_sea_water", part, *check.needs)


def _of_a_part(part: PartMaterial, table: str, sheet: Sheet) -> Iterator[Demand]:
    """The demands on a listed part's metal, which must have every test that the rule requires."""
    topic, kind = EXPOSURES[part.exposure][0], "parts in cold air" if part.exposure == "cold_air" else OTHERS
    yield demands.not_applicable(topic, "The stated parts need no test.")
    for test, check in _checks(part, table, sheet):
        if check.status == "not checked":
            text = f"{test}.{part.name} passes with at least {check.limit:g} {check.unit}. State {check.needs[0]}."
            check = put_in_doubt(replace(check, limit=None, unit=""), text, *check.needs)
        yield demands.checked(topic, kind, f"{test}.{part.name}", check)


def _checks(part: PartMaterial, table: str, sheet: Sheet) -> Iterator[tuple[str, Check]]:
    in_sea, clause = part.exposure == "sea_water", sheet.rules.cite(EXPOSURES[part.exposure][1])
    title = f"Elongation of {part.name}"
    if part.fracture_elongation:
        check = size_check(title, sheet.rules.cite("3.1"), part.fracture_elongation, LEAST_ELONGATION, unit="%")
        yield (
            "elongation",
            check if in_sea else replace(check, status="advice", note="The rule requires this only in sea water."),
        )
    elif in_sea:
        yield "elongation", _untested(title, clause, f"{table}.fracture_elongation", LEAST_ELONGATION, "%")
    exempt = part.family in TOUGH or (part.hardened and not in_sea)
    title = f"Charpy V energy of {part.name}"
    least = sheet.rules.iron_energy if part.family == "nodular_iron" else rule.LEAST_ENERGY
    if part.charpy_energy:
        check = size_check(title, clause, part.charpy_energy, least, unit="J")
        note = "Bronze, austenitic steel and hardened surfaces need no test."
        yield "charpy", replace(waive(check), note=note) if exempt else _cold_enough(check, part, table)
    elif not exempt:
        yield "charpy", _untested(title, clause, f"{table}.charpy_energy", least, "J")


def _untested(title: str, clause: str, key: str, least: float, unit: str) -> Check:
    return Check(title=title, clause=clause, status="not checked", limit=least, unit=unit, needs=(key,))


def _cold_enough(check: Check, part: PartMaterial, table: str) -> Check:
    """Put a pass in doubt if the test was too warm. Steel is less tough when colder, so a failure stands."""
    asked, tested, key = rule.SEA_TEST_TEMPERATURE, part.charpy_temperature, f"{table}.charpy_temperature"
    if part.exposure == "cold_air" and part.design_temperature is not None:
        asked = part.design_temperature - rule.AIR_TEST_MARGIN
    if tested is None:
        text = (
            f"The Charpy V energy of {part.name} counts only if it was tested at {asked:g} °C or colder. State {key}."
        )
    else:
        text = (
            f"{key} = {tested:g} °C is too warm to show the energy at {asked:g} °C. Test at that temperature or colder."
        )
        check = replace(check, note=f"Tested at {tested:g} °C; the rule requires {asked:g} °C.")
    return put_in_doubt(check, text, key) if check.passed and (tested is None or tested > asked) else check
