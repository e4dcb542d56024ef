"""The torque of a coupling against its twist, where it stiffens or has a limiter."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from bladefea.inputs.shaft_line.records import LinePart, ShaftLine

OTHER_STIFFNESS = 3  # a dynamic stiffness is less than this many times the static one
STEEPEST = 100  # times the spring's stiffness; the time step must follow it

Points = list[tuple[float, float]]


def twist_points(part: LinePart, stiffness: float) -> Points:
    """The points (twist, torque) of a coupling, whose last slope continues. The list is empty for a linear part."""
    points = _stated(part)
    if not (part.limit_twist and part.limit_stiffness):
        return points
    twist, torque = part.limit_twist, limit_torque(part, stiffness)
    free = [point for point in points if point[0] < twist]
    return [*free, (twist, torque), (2 * twist, torque + part.limit_stiffness * twist)]


def _stated(part: LinePart) -> Points:
    """The stated points without the origin, which may be typed or not."""
    return [(twist, torque) for twist, torque in part.twist_curve or () if twist or torque]


def limit_torque(part: LinePart, stiffness: float) -> float:
    """The torque at which a coupling reaches its limiter."""
    assert part.limit_twist
    twists, torques = np.transpose([(0, 0), *(_stated(part) or [(1, stiffness)])])
    beyond = max(part.limit_twist - twists[-1], 0) * (torques[-1] - torques[-2]) / (twists[-1] - twists[-2])
    return float(np.interp(part.limit_twist, twists, torques) + beyond)


def curve_problems(line: ShaftLine) -> Iterator[str]:
    for spring in line.springs:
        own = [part for part in line.parts or () if part.spring == spring.name]
        curved = [part for part in own if part.twist_curve or part.limit_twist or part.limit_stiffness]
        if len(curved) > 1:
            names = " and ".join(repr(part.name) for part in curved)
            yield f"shaft_line.parts: {names} each give the spring {spring.name!r} a curve; allowed: one of them"
        for part in curved:
            yield from (f"shaft_line.parts: {part.name!r}: {problem}" for problem in _problems(part, spring.stiffness))


def _problems(part: LinePart, stiffness: float) -> Iterator[str]:
    steps = [(b[0] - a[0], b[1] - a[1]) for a, b in pairwise([(0, 0), *(_stated(part) or [(1, stiffness)])])]
    if min(map(min, steps)) <= 0:
        yield "twist_curve does not rise; allowed: pairs [rad, kNm], with both rising from 0"
        return
    slopes = [torque / twist for twist, torque in steps]
    if not min(slopes) / OTHER_STIFFNESS <= stiffness <= OTHER_STIFFNESS * max(slopes):
        yield (
            f"twist_curve has slopes of {min(slopes):.4g} to {max(slopes):.4g} kNm/rad, but its spring has a stiffness"
            f" of {stiffness:g} (is it in degrees, or Nm?); allowed: pairs [rad, kNm] at the coupling's own speed"
        )
    elif max(slopes) > STEEPEST * stiffness:
        yield f"twist_curve has a slope of {max(slopes):.4g} kNm/rad; allowed: at most {STEEPEST * stiffness:g}"
    if (part.limit_twist is None) != (part.limit_stiffness is None):
        yield "limit_twist and limit_stiffness need each other; allowed: both, or neither"
    elif part.limit_stiffness and not stiffness < part.limit_stiffness <= STEEPEST * stiffness:
        yield (
            f"limit_stiffness = {part.limit_stiffness:g} does not suit its spring's stiffness; allowed: over"
            f" {stiffness:g} and up to {STEEPEST * stiffness:g} kNm/rad"
        )
