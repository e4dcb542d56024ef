"""How the blade's loads pass into the hub, the crank and the servo."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bladefea.assessment.behind_blade import failure_loads
from bladefea.assessment.hardware import Hardware, Part
from bladefea.assessment.notes import assumed, labelled
from bladefea.assessment.verdict.demands import Given
from bladefea.results.equipment import HubLoads
from bladefea.rules import guideline
from bladefea.rules.blade_loads import PAIRS
from bladefea.rules.hub import loads as rule
from bladefea.rules.strength import FAILURE_RADIUS
from bladefea.rules.working import Scratch, Sheet


@dataclass(frozen=True)
class BladeLoad:
    """A force on the blade, the radius in m at which it acts, and its spindle torque."""

    force: float
    radius: float
    torque: float


@dataclass(frozen=True)
class IceOnBlade:
    """The blade's ice loads and pitch, as the hub needs them. They do not depend on the hub's sizes."""

    cases: Mapping[str, BladeLoad]  # by load case
    pitch: float  # m, at 0.7R

    @classmethod
    def of(cls, given: Given) -> "IceOnBlade":
        """Collect the loads. Each uniform pressure acts at the centroid of its patch."""
        blade, cases = given.basis.blade.approved, {}
        for name, load in given.loads._on_the_hub.items():
            r = np.linspace(load.patch.inner, blade.tip, 201)
            chord = blade.chord(r)
            centroid = float(np.trapezoid(chord * r) / np.trapezoid(chord))
            cases[name] = BladeLoad(load.force, centroid * blade.radius, load.spindle_torque)
        return cls(cases, float(blade.pitch(0.7)))


class Transmission:
    """The loads through the hub. Each is calculated on first use, so a part reads only the keys that affect it."""

    def __init__(self, given: Given, ice: IceOnBlade, hardware: Hardware, sheet: Sheet) -> None:
        self.given, self.hardware, self._ice, self._sheet = given, hardware, ice, sheet
        self._hub = Part(hardware, "hub")

    @cached_property
    def at_root(self) -> HubLoads:
        """The loads at the blade's bearing."""
        sheet, cases, factor = self._sheet, list(self._ice.cases.values()), self._sheet.rules.hub.ice_factor
        friction = assumed(sheet, "hub.friction", self._hub.friction, "third")
        if friction == "bearings" and not sheet.rules.hub.by_guideline:
            sheet.assume(
                "hub.friction",
                "The bearings' friction follows DNV's guideline, of which one scanned copy was read. This rule set"
                " allows a friction of a third of the spindle torque, and more only where an analysis shows it.",
                "hub.friction",
            )
        with labelled(sheet, "Hub at blade failure"):
            moment, torque = self._moment(1, [self._failure]), self._net_torque(1, [self._failure])
        with labelled(sheet, "Hub in ice"):
            sheet.take("S_hub", "", "6.4.1 factor", "Safety factor on the load", factor)
            # Q_smax has a floor, by the greater blade force, that no load case need reach.
            floor = replace(max(cases, key=lambda case: case.force), torque=self.given.loads.loads.Q_smax)
            ice_moment, ice_torque = self._moment(factor, cases), self._net_torque(factor, [*cases, floor])
        return HubLoads(
            force=self._failure.force,
            moment=moment,
            net_torque=torque,
            friction=friction,
            ice_factor=factor,
            ice_force=factor * floor.force,
            ice_moment=ice_moment,
            ice_net_torque=ice_torque,
        )

    @cached_property
    def loads(self) -> HubLoads:
        """The loads at the bearing, with those on the crank and the servo if the hub has them."""
        sheet, found, pressure = self._sheet, self.at_root, None
        if self._hub.crank_radius is None:
            return found
        with labelled(sheet, "Hub"):
            angle = self._angle(rule.STATIC_PITCH)
        if self._hub.servo:
            with labelled(sheet, "Servo"):
                pressure = self._servo_pressure(angle)
        if self._hub.pin_in == "disc" and not (pressure and self._holds(pressure, angle)):
            angle = self._at_stop(angle)
        with labelled(sheet, "Hub at blade failure"):
            force = self._pin_force(found.net_torque, angle)
        with labelled(sheet, "Hub in ice"):
            ice_force = self._pin_force(found.ice_net_torque, angle)
        return replace(found, angle=angle, pin_force=force, ice_pin_force=ice_force, servo_pressure=pressure)

    def greatest_moment(self) -> float:
        """The greatest bending moment in ice, with no safety factor."""
        return max(rule.moment(1, case.force, case.radius, self._hub.bolt_radius) for case in self._ice.cases.values())

    def greatest_pin_force(self) -> float:
        """The greatest force on the crank pin in ice, with no safety factor."""
        assert self.loads.ice_pin_force
        return self.loads.ice_pin_force / self.loads.ice_factor

    @cached_property
    def moment_amplitude(self) -> float:
        """Half the range of the moment from the backward to the forward load, with no safety factor."""
        moments = []
        for way, cases in self._each_way().items():
            with labelled(self._sheet, f"Hub in fatigue, {way}"):
                moments.append(self._moment(1, cases))
        with labelled(self._sheet, "Hub in fatigue"):
            return self._sheet.work(rule.moment_amplitude, *moments)

    @cached_property
    def pin_amplitudes(self) -> tuple[float, float]:
        """The amplitudes of the force on the pin and on a slot wall, which is loaded in one direction only."""
        sheet, forces = self._sheet, []
        with labelled(sheet, "Hub in fatigue"):
            angle = self._angle(rule.FATIGUE_PITCH)
        for way, cases in self._each_way().items():
            with labelled(sheet, f"Hub in fatigue, {way}"):
                forces.append(self._pin_force(self._net_torque(1, cases), angle))
        with labelled(sheet, "Hub in fatigue"):
            return sheet.work(rule.force_amplitude, *forces), sheet.work(rule.one_way_amplitude, *forces)

    def _each_way(self) -> dict[str, list[BladeLoad]]:
        ways = zip(("backward", "forward"), zip(*PAIRS, strict=True), strict=True)
        return {way: [self._ice.cases[name] for name in names if name in self._ice.cases] for way, names in ways}

    @cached_property
    def _failure(self) -> BladeLoad:
        failure = failure_loads(self.given, self.hardware)
        return BladeLoad(failure.force, FAILURE_RADIUS * self.given.basis.blade.radius, failure.torque)

    def _moment(self, factor: float, cases: list[BladeLoad]) -> float:
        plane = self._hub.bolt_radius
        worst = max(cases, key=lambda case: rule.moment(factor, case.force, case.radius, plane))
        return self._sheet.work(rule.moment, factor, worst.force, worst.radius, plane)

    def _net_torque(self, factor: float, cases: list[BladeLoad]) -> float:
        hub, in_bearings = self._hub, self._hub.friction == "bearings"

        def net(case: BladeLoad, sheet: Sheet) -> float:
            if not in_bearings:
                return sheet.work(rule.net_torque, factor, case.torque)
            moment = rule.moment(factor, case.force, case.radius, hub.bolt_radius)
            lost = sheet.work(rule.friction_torque, rule.FRICTION, moment, factor, case.force, hub.carrier.bore)
            return sheet.work(rule.net_torque_in_bearings, factor, case.torque, lost)

        return net(max(cases, key=lambda case: net(case, Scratch(self._sheet.rules))), self._sheet)

    def _angle(self, shares: dict[str, float]) -> float:
        """The crank's angle, limited by its stop."""
        diameter, stop = self.given.basis.blade.diameter, self._hub.stop_angle
        angle = self._sheet.work(rule.crank_angle, shares[self._hub.pin_in], self._ice.pitch, diameter)
        return angle if stop is None else min(angle, stop)

    def _pin_force(self, torque: float, angle: float) -> float:
        return self._sheet.work(rule.PIN_FORCE[self._hub.pin_in], torque, self._hub.crank_radius, angle)

    def _servo_pressure(self, angle: float) -> float:
        """The servo's design pressure. Friction takes at most a third of the spindle torque."""
        sheet, found, servo = self._sheet, self.at_root, Part(self.hardware, "hub.servo")
        relieved = servo.relief_at_actuator
        greatest = max(self.given.loads.loads.Q_smax, 0 if relieved else self._failure.torque)
        torque = sheet.work(rule.net_torque, 1, greatest)
        torque = max(torque, found.ice_net_torque / found.ice_factor, 0 if relieved else found.net_torque)
        pressure = sheet.work(rule.servo_pressure, self._pin_force(torque, angle), servo.area)
        setting = servo.relief_pressure
        return pressure if setting is None else sheet.work(rule.design_pressure, pressure, setting)

    def _holds(self, pressure: float, angle: float) -> bool:
        """Whether the crank keeps its angle while a blade fails.

        DNV accepts this only with a relief valve at the servo.
        """
        servo = Part(self.hardware, "hub.servo")
        if not servo.relief_at_actuator:
            return servo.relief_at_actuator is False and not self._sheet.rules.hub.by_guideline
        force = rule.pin_force_in_disc(self.at_root.net_torque, self._hub.crank_radius, angle)
        return pressure >= rule.servo_pressure(force, servo.area)

    def _at_stop(self, working: float) -> float:
        if (stop := self._hub.stop_angle) is None:
            self._sheet.warn(
                "hub.no_stop",
                f"hub.stop_angle is not stated, so the listed loads assume the crank at {working:.1f}°, 70 % of the"
                " pitch. A failing blade may drive the crank to its stop, where the force on the pin is greater.",
                "hub.stop_angle",
            )
            return working
        title = "Hub. Angle of the crank, which a failing blade may drive to its stop"
        return self._sheet.take("φ", "°", guideline.clause("Sec.3 [4.1]"), title, max(stop, working))
