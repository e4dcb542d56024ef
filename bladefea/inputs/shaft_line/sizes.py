"""Values that are clearly in other units. Each bound lies between real values and an error of a factor of 1000."""

import math
from collections.abc import Iterator, Mapping

from bladefea.inputs.shaft_line.records import LineSpring, ShaftLine
from bladefea.inputs.shaft_line.tree import Place, beyond, drive_share, referred_inertias, spring_ratio

# Twists in rad at the nominal torque. A steel shaft takes about 1e-3 for each diameter of its length, and a flexible
# coupling 0.05 to 0.3.
MOST_TWIST, LEAST_LINE_TWIST = 1.0, 1e-4
SHEAR_MODULUS = 80e6  # kN/m², of steel
LEAST_LENGTH = 0.1  # of its diameter, for the length of steel shaft that has a spring's stiffness
LEAST_PROPELLER = 0.05  # kg m² per D⁵; a propeller with its water has 3 to 20


def nominal_twist(line: ShaftLine, at: Mapping[str, Place], spring: LineSpring, rpm: float) -> float:
    """A spring's twist in rad. A spring that no engine drives through carries its masses' fraction of the inertia."""
    inertias, far = referred_inertias(line, at), beyond(spring, at)
    share = drive_share(line, at, spring) or sum(inertias[name] for name in far) / sum(inertias.values())
    return share * line.power / (rpm * math.pi / 30) / spring_ratio(spring, at) / spring.stiffness


def wrong_units(line: ShaftLine, at: Mapping[str, Place], rpm: float, diameter: float | None) -> Iterator[str]:
    inertias = referred_inertias(line, at)
    if diameter and inertias[line.propeller] < LEAST_PROPELLER * diameter**5:
        yield (
            f"shaft_line.masses: {line.propeller!r} has inertia = {inertias[line.propeller]:g}, too little for a"
            f" propeller of {diameter:g} m (is it in t m²?); allowed: kg m², about {8 * diameter**5:.2g} here"
        )
    line_twist = 0.0
    for spring in line.springs:
        twist = nominal_twist(line, at, spring, rpm)
        line_twist += drive_share(line, at, spring) * twist / spring_ratio(spring, at)
        said = f"shaft_line.springs: {spring.name!r} has stiffness = {spring.stiffness:g}"
        if twist > MOST_TWIST:
            yield (
                f"{said}, so the nominal torque twists it by {twist:.3g} rad (is it in MNm/rad, or a flexibility?);"
                f" allowed: kNm/rad, at least {spring.stiffness * twist / MOST_TWIST:.3g} here"
            )
        for part in line.parts or ():
            if part.kind == "shaft" and part.spring == spring.name and part.diameter:
                most = SHEAR_MODULUS * math.pi * part.diameter**3 / 32 / LEAST_LENGTH
                if spring.stiffness > most:
                    yield (
                        f"{said}, which a steel shaft like {part.name!r} has only if shorter than {LEAST_LENGTH} of its"
                        f" diameter (is it in Nm/rad?); allowed: kNm/rad, at most {most:.3g} here"
                    )
    if 0 < line_twist < LEAST_LINE_TWIST:
        yield (
            f"shaft_line.springs: the nominal torque twists the whole line by only {line_twist:.2g} rad (is each"
            f" stiffness in Nm/rad, or the power in MW?); allowed: stiffness in kNm/rad, power in kW, and a twist of"
            f" at least {LEAST_LINE_TWIST:g} rad"
        )
