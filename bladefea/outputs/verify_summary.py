"""A verification as text."""

from typing import Any

from bladefea.assessment.repeat.verify import Verification
from bladefea.outputs.terminal import one_line, paragraphs, table, wrapped


def verify_summary(found: Verification) -> str:
    options = "".join(f" --{name.replace('_', '-')}" for name in found.options)
    how = f"Stored by bladefea {found.stored_version}; repeated by {found.version}, as assess{options}."
    ending = wrapped([_conclusion(found), *map(one_line, found.reasons)])
    return paragraphs(wrapped(map(one_line, (found.name, how))), *_differences(found), ending)


def _conclusion(found: Verification) -> str:
    was, now = found.stored_verdict.upper(), found.verdict.upper()
    if found.stands:
        return f"The verdict stands: {now}"
    if was != now:
        return f"The verdict does not stand: {was} is now {now}"
    return f"The result does not stand: its own input gives other values, though the verdict is still {now}"


def _differences(found: Verification) -> list[str]:
    if not found.differences:
        return [f"All {found.compared} figures agree within their estimated errors."]
    rows = []
    for one in found.differences:
        sizes = ["", ""] if one.change is None else [f"{100 * one.change:+.3g} %", f"{100 * one.bar:.2g} %"]
        rows.append([_shown(one.key, 60), _shown(one.stored), _shown(one.repeated), *sizes])
    if found.stored_version == found.version:
        why = "The version is the same, so the file was edited, or the program has a fault."
    else:
        why = f"CHANGELOG.md lists what was corrected between {one_line(found.stored_version)} and {found.version}."
    count = f"{len(rows)} of {found.compared} figures {'differs' if len(rows) == 1 else 'differ'}."
    return [table(["Figure", "Stored", "Now", "Change", "Estimated error"], rows, "<>>>>"), wrapped([f"{count} {why}"])]


def _shown(value: Any, most: int = 30) -> str:
    if isinstance(value, list):
        return " ".join(map(_shown, value[:3])) + " …" * (len(value) > 3)
    text = "-" if value is None else f"{value:.5g}" if isinstance(value, float) else one_line(str(value))
    return text if len(text) <= most else text[: most - 1] + "…"
