"""Results as text for a terminal."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from bladefea.outputs import equipment
from bladefea.outputs.line_summary import line_response
from bladefea.outputs.terminal import check_table, heading, paragraphs, table, verdict, wrapped
from bladefea.results.compliance import unchecked
from bladefea.results.conditions import ConditionStress
from bladefea.results.loads import RuleLoads
from bladefea.results.records import Excitation, Loads
from bladefea.results.repair import RepairEffects
from bladefea.rules.excitation import Terms

if TYPE_CHECKING:
    from bladefea.results.result import Result

LOADS = {
    "F_b": ("kN", "backward blade force"),
    "F_f": ("kN", "forward blade force"),
    "N_ice": ("", "ice impacts on a blade"),
    "Q_smax": ("kNm", "greatest spindle torque"),
    "Q_samax": ("kNm", "greatest amplitude of the spindle torque"),
    "F_ex": ("kN", "blade failure load"),
    "Q_sex": ("kNm", "spindle torque at blade failure"),
    "T_f": ("kN", "forward ice thrust"),
    "T_b": ("kN", "backward ice thrust"),
    "T_r": ("kN", "design thrust of the shaft line"),
    "Q_max": ("kNm", "ice torque on the propeller"),
}


def summary(result: "Result") -> str:
    """An assessment as text: its load cases, its checks, and last its verdict."""
    cases = [
        (name, f"{case.force:.1f}", f"{case.max_von_mises:.1f}", f"{case.max_displacement:.4f}", str(case.location))
        for name, case in result.load_cases.items()
    ]
    return paragraphs(
        heading(result),
        table(("Case", "Force kN", "von Mises MPa", "Deflection m", "Peak at"), cases, "<>>><"),
        _casting(result),
        _conditions(result),
        line_response(result.shaft_line),
        check_table(result.checks),
        _repair(result.repair) if result.repair else "",
        table(**vars(equipment.pyramid(result.pyramid))) if result.pyramid else "",
        *(table(**vars(one)) for one in equipment.tables(result).values()),
        _local_ice(result),
        wrapped(_notes(result)),
        verdict(result),
    )


def loads_summary(result: RuleLoads) -> str:
    cases = [
        (
            name,
            f"{case.force:.1f}",
            f"{case.pressure:.3f}",
            f"{case.spindle_torque:.1f}",
            f"{case.patch.side}, {case.patch.inner:g}R to the tip, x/c {case.patch.x_from:g} to {case.patch.x_to:g}"
            + " before the repair" * case.patch.as_approved,
        )
        for name, case in result.load_cases.items()
    ]
    clauses = {step.symbol: step.clause for step in result.working}
    loads = [(name, _load(result.loads, name), *about, clauses.get(name, "")) for name, about in LOADS.items()]
    return paragraphs(
        heading(result),
        table(("Load", "Value", "", "", "Clause"), loads, "<><<<"),
        table(("Case", "Force kN", "Pressure MPa", "Spindle torque kNm", "Patch"), cases, "<>>><"),
        _conditions(result),
        _excitation(result.excitation) if result.excitation else "",
        *(table(**vars(one)) for one in equipment.tables(result).values()),
        wrapped(["Assumptions:", *(f"- {text}" for text in result.assumptions)]),
    )


def _conditions(result: "Result | RuleLoads") -> str:
    """The conditions as text: their forces, their stresses after an assessment, and the fit of each file."""
    header = "Condition", "J", "K_T", "10 K_Q", "Thrust kN", "Torque kNm", "Spindle kNm", "von Mises MPa", "Peak at"
    rows, fits = [], []
    for name, one in result.conditions.items():
        ratios = (f"{value:.3f}" for value in (one.J, one.K_T, 10 * one.K_Q))
        forces = (f"{value:.1f}" for value in (one.thrust, one.torque, one.spindle_torque))
        stress = (f"{one.max_von_mises:.1f}", str(one.location)) if isinstance(one, ConditionStress) else ()
        rows.append((name, *ratios, *forces, *stress))
        if file := one.file:
            fits.append(
                f"{name}: {file.points:,} points of {file.name} lie {file.distance:.2g} m from the blade (root mean"
                f" square), and no place on the blade is more than {file.gap:.2g} m from a point."
            )
        if one.scale != 1:
            fits.append(f"{name}: the pressure is scaled by {one.scale:.3g} to the stated thrust.")
    count = len(rows[0]) if rows else 0
    return paragraphs(table(header[:count], rows, "<>>>>>>><"[:count]), wrapped(fits)) if rows else ""


def _load(loads: Loads, name: str) -> str:
    value = getattr(loads, name)
    return "-" if value is None else f"{value:.4g}" if name == "N_ice" else f"{value:.1f}"


def _notes(result: "Result") -> Iterable[str]:
    mesh, failure, static = result.mesh, result.failure, result.checks["static"]
    yield f"The rule's estimate of the root stress is {static.root_estimate:.1f} MPa."
    if result.fatigue:
        place = result.checks["fatigue"].location
        yield f"Fatigue governs at {place}; Miner's sum there is {result.fatigue.damage:.2g}."
    yield f"F_ex is {result.loads.F_ex:.0f} kN by the formula and {failure.hinge_force:.0f} kN by the plastic hinge."
    if collapse := result.collapse:
        torque = "" if collapse.spindle_torque is None else f", and Q_sex {collapse.spindle_torque:.0f} kNm"
        yield f"By plastic collapse, F_ex is {collapse.force:.0f} kN ({collapse.direction}){torque}."
    yield f"Q_smax is {result.loads.Q_smax:.0f} kNm and Q_sex {result.loads.Q_sex:.0f} kNm."
    yield unchecked(result.clauses)
    yield f"The result lists {len(result.assumptions)} assumptions."
    error = "no error estimate" if mesh.error is None else f"estimated error {mesh.error:.2%}"
    if of_model := result.checks["root"].model_error:
        error += f", and {of_model:.1%} more from the model of the root"
    yield f"The last mesh has {mesh.dofs:,} unknowns; {error}; {result.timings.total:.1f} s in all."


def _repair(repair: RepairEffects) -> str:
    rows = [
        (name, *("-" if margin is None else f"{margin:+.1%}" for margin in (margins.before, margins.after)))
        for name, margins in repair.margins.items()
    ]
    text = (
        f"The repair takes {repair.mass_lost:.1f} kg off a blade of {repair.mass_before:.1f} kg. At {repair.rpm:g} rpm"
        f" that is an unbalance force of {repair.unbalance_force:.1f} kN."
    )
    return table(("Margin", "Before the repair", "After"), rows, "<>>") + "\n" + wrapped([text])


def _casting(result: "Result") -> str:
    if not (cast := result.casting):
        return ""
    rows = [
        (
            name,
            f"{peak.max_von_mises:.1f}",
            f"{peak.error:.1%}",
            f"{cast.overlap.differences[name]:+.1%}",
            str(peak.location),
        )
        for name, peak in cast.load_cases.items()
    ]
    return table(("Casting", "von Mises MPa", "Error", "Models differ", "Peak at"), rows, "<>>><")


def _local_ice(result: "Result") -> str:
    rows = [
        (
            ice.edge,
            f"{ice.area:.2g}",
            f"{ice.pressure:.1f}",
            f"{ice.max_von_mises:.0f}",
            f"{ice.yield_strength:.0f}",
            str(ice.location),
        )
        for ice in result.local_ice
    ]
    header = "Local ice (advice)", "Area m2", "Pressure MPa", "von Mises MPa", "Yield MPa", "Peak at"
    return table(header, rows, "<>>>><") if rows else ""


def _excitation(excitation: Excitation) -> str:
    def row(name: str, source: str, terms: Terms, remark: str) -> tuple[str, ...]:
        first, second = (f"{terms.C_q1:.3f}", f"{terms.alpha_1:.0f}"), (f"{terms.C_q2:.3f}", f"{terms.alpha_2:.0f}")
        return name, source, f"{terms.C_q0:.3f}", *first, *second, str(terms.E_0), remark

    rows = []
    for name, case in excitation.cases.items():
        if case.tabulated:
            rows.append(row(name, "rule's table", case.tabulated, ""))
        remark = f"differs by {case.difference:.3f}" if case.differs else ""
        rows.append(row(name, "time series", case.transformed, remark))
    header = "Excitation", "Terms / Q_max", "C_q0", "C_q1", "alpha_1", "C_q2", "alpha_2", "E_0", ""
    return table(header, rows, "<<>>>>>><")
