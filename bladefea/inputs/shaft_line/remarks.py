"""The words in or beside a mass-elastic table that change what its numbers mean."""

import re

from bladefea.inputs.shaft_line.headings import DRY, ENGINE, REFERRED, words_of

OWN, UNNAMED = "own", "unnamed"
_DENIED = rf"\b(?:not|non|un) ?(?:{REFERRED})\b|\b(?:own|actual|real|true) (?:shaft )?speeds?\b"
_RPM = r"(\d+(?: \d+)?) ?(?:rpm|r/min|1/min|min-1)"
_FLYWHEEL_EFFECT = r"\b(?:gd|pd|md|wd) ?2\b"


def speed_named(text: str) -> str | None:
    """The speed to which the text refers the values: OWN, "propeller", "engine", one in rpm, or UNNAMED."""
    words = words_of(text)
    if re.search(_DENIED, words):
        return OWN
    found = re.search(rf"\b(?:{REFERRED})\b(.*)", words) or re.search(
        rf"(?:\bat|@) ?((?:(?:{ENGINE}|propeller)(?: shaft)? (?:speed|rpm|side)).*)", words
    )
    if not found:
        return None
    after = re.sub(r"^.*?\b(?:to|at|on) ", "to ", found[1], count=1)
    shaft = re.match(rf"(?:to )?(?:the )?(?:main )?(?:({ENGINE})|propeller|prop)\b", after)
    if shaft:
        return "engine" if shaft[1] else "propeller"
    rpm = re.match(rf"to (?:n ?= ?)?{_RPM}", after)
    return f"{rpm[1].replace(' ', '.')} rpm" if rpm else UNNAMED


def is_dry(text: str) -> bool:
    """Whether the text says that an inertia excludes the water."""
    return bool(re.search(DRY, words_of(text)))


def is_flywheel_effect(text: str) -> bool:
    """Whether the text mentions GD², which is four times the inertia."""
    return bool(re.search(_FLYWHEEL_EFFECT, words_of(text)))
