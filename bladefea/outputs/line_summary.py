"""The shaft line as text for a terminal."""

from bladefea.outputs.terminal import check_table, heading, paragraphs, table, verdict, wrapped
from bladefea.results.shaft_line import LineResponse, LineResult

MOST_LISTED = 8  # frequencies, and resonances


def line_summary(result: LineResult) -> str:
    """What `bladefea shaft` prints: the torques, the checks, and last the verdict."""
    unchecked = [
        f"Not checked: {name}. {one.note}" for name, one in result.checks.items() if one.status == "not checked"
    ]
    checked = len(result.checks) - len(unchecked)
    return paragraphs(
        heading(result),
        line_response(result.shaft_line),
        check_table(result.checks) if checked else "",
        wrapped([*unchecked, f"The result lists {len(result.assumptions)} assumptions."]),
        verdict(result),
    )


def line_response(line: LineResponse | None) -> str:
    if line is None:
        return ""
    rows = [
        (
            name,
            *(f"{spring.greatest(method):.1f}" for method in ("drop", "fixed", "frequency")),
            *(f"{torque:.1f}" for torque in (spring.estimate, spring.Q_peak, spring.Q_Amax)),
            spring.case or "",
            f"{spring.rpm:g}",
        )
        for name, spring in line.springs.items()
    ]
    header = "Spring, kNm", "drop", "fixed", "frequency", "estimate", "Q_peak", "Q_Amax", "Case", "From rpm"
    resonances = [f"{one.rpm:.1f} rpm (mode {one.mode}, order {one.order:g})" for one in line.all_resonances]
    notes = [
        f"Natural frequencies of the line, Hz: {_listed([f'{frequency:.4g}' for frequency in line.frequencies])}.",
        f"Resonances: {_listed(resonances) or 'none up to 1.2 times the nominal speed'}.",
        f'The parts are sized by "{line.method}", from {len(line.start_rpm)} starting speeds. The rule\'s estimate is'
        f" {'allowed' if line.estimate_allowed else 'not allowed'}.",
    ]
    if line.thrust_bearing is not None:
        notes.append(f"The thrust bearing's load is {line.thrust_bearing:.0f} kN.")
    if line.aft_bearings:
        notes.append("When a blade fails, the two aft bearings carry {:.0f} and {:.0f} kN.".format(*line.aft_bearings))
    notes += [
        f"The gear mesh of {one.wheel} and {one.pinion} has a peak torque of {one.Q_peak:.1f} kNm on {one.wheel}."
        for one in line.gears
    ]
    return paragraphs(table(header, rows, "<>>>>>>>>"), wrapped(notes))


def _listed(texts: list[str]) -> str:
    more = f" and {len(texts) - MOST_LISTED} more" if len(texts) > MOST_LISTED else ""
    return ", ".join(texts[:MOST_LISTED]) + more
