"""How the masses are connected: the path from the propeller through springs and gears."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from bladefea.errors import InputError
from bladefea.inputs.shaft_line.records import LineGear, LineSpring, ShaftLine


@dataclass(frozen=True)
class Place:
    """Where a mass lies in the line."""

    ratio: float  # its speed over the propeller's
    body: int  # shared by the masses that are geared together; the propeller's is 0
    path: tuple[LineSpring, ...]  # the springs between the propeller and it
    parent: str | None  # its neighbour towards the propeller


def places(line: ShaftLine) -> Mapping[str, Place]:
    """The place of each mass, after its parent. The names must be known; a loop or a loose mass raises InputError."""
    found = {line.propeller: Place(1.0, 0, (), None)}
    links: list[LineSpring | LineGear] = [*line.springs, *(line.gears or ())]
    while link := next((link for link in links if found.keys() & set(link.between)), None):
        links.remove(link)
        near, far = link.between if link.between[0] in found else link.between[::-1]
        if far in found:
            closer = f"the spring {link.name!r}" if isinstance(link, LineSpring) else "the gear"
            raise InputError(
                f"shaft_line has a loop, which {closer} between {near!r} and {far!r} closes; allowed: a tree, with one"
                " path between any two masses"
            )
        at = found[near]
        if isinstance(link, LineSpring):
            found[far] = Place(at.ratio, 1 + max(place.body for place in found.values()), (*at.path, link), near)
        else:
            ratio = link.ratio if far == link.between[1] else 1 / link.ratio
            found[far] = Place(at.ratio * ratio, at.body, at.path, near)
    if loose := [repr(mass.name) for mass in line.masses if mass.name not in found]:
        raise InputError(
            f"shaft_line.masses has a loose mass, which nothing joins to the propeller: {', '.join(loose)}; allowed:"
            " masses that springs and gears join into one tree"
        )
    return found


def spring_ratio(spring: LineSpring, at: Mapping[str, Place]) -> float:
    return at[spring.between[0]].ratio


def beyond(spring: LineSpring, at: Mapping[str, Place]) -> set[str]:
    """The masses on a spring's far side."""
    return {name for name in at if spring in at[name].path}


def behind(mass: str, at: Mapping[str, Place]) -> set[str]:
    """A mass, and those that it joins to the propeller."""
    found = {mass}
    for name, place in at.items():
        if place.parent in found:
            found.add(name)
    return found


def referred_inertias(line: ShaftLine, at: Mapping[str, Place]) -> dict[str, float]:
    """The masses' inertias in kg m², referred to the propeller's speed."""
    return {mass.name: mass.inertia * at[mass.name].ratio ** 2 for mass in line.masses}


def slowing_gears(line: ShaftLine, at: Mapping[str, Place], below: float) -> Iterator[tuple[int, str, str]]:
    """The number, near mass and far mass of each gear whose speed ratio, far to near, is less than `below`."""
    for number, gear in enumerate(line.gears or (), 1):
        near, far = gear_sides(gear, at)
        if at[far].ratio < below * at[near].ratio:
            yield number, near, far


def in_line(line: ShaftLine, at: Mapping[str, Place]) -> set[str]:
    """The springs with no gear between them and the propeller, which therefore carry its bending and thrust."""
    masses = {line.propeller}
    for name, place in at.items():
        if place.parent in masses and at[place.parent].body != place.body:
            masses.add(name)
    return {spring.name for spring in line.springs if masses.issuperset(spring.between)}


def gear_sides(gear: LineGear, at: Mapping[str, Place]) -> tuple[str, str]:
    """A gear's mass on the propeller's side, and its other mass."""
    first, second = gear.between
    return (first, second) if at[second].parent == first else (second, first)


def at_one_speed(line: ShaftLine, at: Mapping[str, Place]) -> bool:
    """Whether all the engines turn at the same speed."""
    return all(math.isclose(at[name].ratio, at[line.engines[0]].ratio, rel_tol=1e-4) for name in line.engines)


def drive_share(line: ShaftLine, at: Mapping[str, Place], spring: LineSpring) -> float:
    """The fraction of the engines' power that passes through a spring."""
    powers, far = line.engine_powers or [1.0] * len(line.engines), beyond(spring, at)
    return sum(power for name, power in zip(line.engines, powers, strict=True) if name in far) / sum(powers)
