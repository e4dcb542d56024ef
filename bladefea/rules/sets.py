"""The rule sets, as data. All use the same formulas."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from bladefea.rules import chapters, excitation
from bladefea.rules.classes import BALTIC, POLAR, IceClass
from bladefea.rules.requirements import Requirement


@dataclass(frozen=True, kw_only=True)
class FatigueRules:
    scatter: float = 0.85  # γε1
    size_effect: bool = True  # False where γε1 holds the size effect too
    waiver: bool = True
    regression: bool = True  # False where only Miner's sum is given
    table_at_1e7: bool = False  # DNV's table of strengths in place of UR I3's
    one_slope_bounded: bool = False  # whether the one-slope formula holds only in the regression's range


@dataclass(frozen=True, kw_only=True)
class HubRules:
    ice_factor: float = 1.5  # S on the greatest ice loads; under blade failure it is 1
    waiver: bool = True  # of fatigue, where the notch stays elastic
    by_guideline: bool = False  # whether DNV's formulas size the bolts and the pin, and its servo needs a relief valve


@dataclass(frozen=True, kw_only=True)
class LineRules:
    """The methods that may size the shaft line, and the safety factors on its peak torque."""

    methods: tuple[str, ...] = ("drop", "fixed", "frequency", "estimate")
    clear_working_range: bool = False  # whether the estimate needs all of it free of resonances of blade order
    shaft: float = 1.5
    shaft_constant: float = 210  # the rule's rounding of 100 ∛(16 √3/π)
    propeller_keyless: float = 2.0
    keyless: float = 1.8
    propeller_pins: float = 1.3
    pins: float = 1.5
    fitted_bolts: float = 1.9
    spline: float = 1.5
    clutch: float = 1.3
    coupling: float = 1.25
    hub_ice: float = 1.0  # on the ice's thrust on a pulling hub
    hub_ice_is_set: bool = False  # whether the text gives that thrust, or leaves it to the society
    low_cycle: float = 1.25  # on a shaft's fatigue strength at 1e4 cycles
    high_cycle: float = 1.6  # and at 3e6
    keys_allowed: bool = False
    combined_stress: bool = False  # whether a failing blade's thrust and torque add to the shaft's bending


@dataclass(frozen=True, kw_only=True)
class RuleSet:
    """A rule set. The defaults are those of UR I3 Rev.2."""

    title: str
    spellings: str = ""  # its other names in a case file, between commas
    requirements: tuple[Requirement, ...] = chapters.UR_I3
    clauses: Mapping[str, str]  # a clause of UR I3, or the start of one, to this set's own
    classes: Mapping[str, IceClass]
    static_factor: float = 1.3
    icebreaker_factors: bool = True
    lower_branch_at_limit: bool = False  # which formula holds at D = D_limit
    case_5_for_fixed_pitch: bool = False  # rather than for a reversible propeller
    azimuth_factor: float = 1.0  # k3
    fatigue: FatigueRules | None = FatigueRules()
    spindle_arm: float | None = None  # of Q_sex, as a share of the longer chord part; None takes C_spex
    failure_methods: tuple[str, ...] = ("formula", "collapse")  # those that may stand for F_ex alone
    greatest_strengths: bool = False  # whether F_ex is to rest on the greatest strengths
    root_by_formula: bool = True  # whether a root may be accepted by the beam formula in place of finite elements
    rounded_torque: bool = False  # whether Q_max above the limit has printed factors, in place of 1.9 k
    torque_by_thickness: bool = False  # the earlier formula for Q_max
    milling: excitation.Milling = excitation.REV_2
    hub: HubRules = HubRules()
    line: LineRules = LineRules()
    iron_energy: float = 10.0  # J, the least Charpy V energy of nodular iron
    steering: bool = True  # whether it has UR I3's demands on the steering gear
    baltic: "RuleSet | None" = None  # what takes its place for a Baltic class, where it differs by the family

    def asks(self, topic: str) -> bool:
        """Whether the rule set requires the demands on this topic."""
        return any(topic in requirement.topics for requirement in self.requirements)

    def cite(self, clause: str) -> str:
        """This set's citation for a clause of UR I3, or UR I3's own where it has none.

        A word after the number marks a part of the clause that some sets lack. A clause that does not start with
        a number is a whole citation already.
        """
        if not clause[0].isdigit():
            return clause
        own = [start for start in self.clauses if clause.startswith(start)]
        return self.clauses[max(own, key=len)] if own else _unified(clause)


def _unified(clause: str) -> str:
    return f"{UR_I3} {clause.split()[0]}"


def _of(text: str, clauses: dict[str, str]) -> dict[str, str]:
    return {clause: text.format(own) for clause, own in clauses.items()}


def _lacking(*parts: str) -> dict[str, str]:
    return {part: _unified(part) for part in parts}


UR_I3 = "UR I3"
EDGE_CLAUSE = "Corr.1 (ClassNK 4.3.4)"
HINGE_CLAUSE = "DNVGL-CG-0041 Sec.2 [4.3]"
LOCAL_ICE_CLAUSE = "DNVGL-CG-0041 Sec.2 [2.6], Sec.7 [1.2]"

# fmt: off
_CLASSNK = _of("ClassNK {}", {
    "5.2": "4.4.2", "5.3.1": "4.4.3", "5.3.2": "4.4.4", "5.3.3": "4.4.5", "5.3.4": "4.4.3", "5.3.6": "4.4.5",
    "5.3.7": "4.4.6", "5.3.8": "4.4.7", "5.3.9": "4.4.8", "5.4.1": "4.4.9-1", "5.4.2": "4.4.9-2", "5.5.1": "4.4.10",
    "5.5.2": "4.4.11", "5.6.1": "4.4.12", "5.6.3.1": "4.4.13-2", "5.6.3.2": "4.4.13-3", "6.3.1": "4.5.3-1",
    "6.3.2": "4.5.3-2", "6.3.3.1": "4.5.3-3(1)", "6.3.3.2": "4.5.3-3(2)", "6.3.3.3": "4.5.3-3(3)", "6.4.2": "4.5.4-2",
    "6.4.3": "4.5.4-3", "6.5.1.3": "4.5.5-2(3)", "6.5.2.1": "4.5.5-3(1)",
    "5.6.3": "4.4.13", "5.6.4": "4.4.14", "6.5 general": "4.5.5-1", "6.5.1.1": "4.5.5-2(1)", "6.5.1.2": "4.5.5-2(2)",
    "6.5.2.2": "4.5.5-3(2)", "6.5.2.3": "4.5.5-3(3)", "6.5.2.4": "4.5.5-3(4)", "6.5.4.1": "4.5.5-5(1)",
    "6.5.4.2": "4.5.5-5(2)", "6.5.4.3": "4.5.5-5(3)", "6.5.4.4": "4.5.5-5(4)", "6.5.5": "4.5.5-7", "6.5.6": "4.5.5-8",
    "6.5.8": "4.5.5-10(3)",
    "3.1": "2.1.5", "3.2": "2.1.6", "3.3": "2.1.7", "6.4.1": "4.5.4-1", "6.4.4": "4.5.4-4", "6.6": "4.5.6",
    "8": "4.7.1", "13": "4.10.2",
})
_CORR_1 = _of("Corr.1 (ClassNK {})", {
    "5.2": "4.2.2", "5.3.1": "4.2.2", "5.3.2": "4.2.3", "5.3.3": "4.2.2, 4.2.3", "5.3.4": "4.2.2",
    "5.3.6": "4.2.2, 4.2.3", "5.3.7": "4.2.4", "5.4": "4.2.9", "5.5.1": "4.2.6", "5.5.2": "4.2.8", "5.6.1": "4.2.5",
    "5.6.3": "4.2.7", "6.3.2": "4.3.3", "3.1": "2.1.5", "3.2": "2.1.6", "3.3": "2.1.7", "6.6": "4.3.2", "8": "4.5.1",
})
_DNV = _of("DNVGL-CG-0041 {}", {
    "5.3.3": "Sec.2 [1]", "5.3.6": "Sec.2 [1]", "5.3.8": "Sec.2 [3.2]", "6.3.2": "Sec.2 [3]", "6.3.3.2": "App.A [4]",
    "6.3.3.3": "Sec.2 [3.2]", "6.3.3.3 table": "Sec.2 [3.1]", "5.4.2": "Sec.2 Table 1, [4.2]",
    "6.4.1": "Sec.3 [2.2], [4.3]", "6.4.2": "Sec.3 [5.4.2]",
}) | _lacking("6.3.3.3 factors")
_BALTIC_LOADS = _of("FSICR {}", {
    "5.2": "6.3", "5.2 index": "6.5.1.1/6.5.1.4", "5.3.1": "6.5.1.1", "5.3.1/5.3.4": "6.5.1.1/6.5.1.4",
    "5.3.2": "6.5.1.2", "5.3.3": "6.5.1.3", "5.3.4": "6.5.1.4", "5.3.5": "6.5.1.5", "5.3.2/5.3.5": "6.5.1.2/6.5.1.5",
    "5.3.6": "6.5.1.6", "5.3.7": "6.5.1.7", "5.3.8": "6.5.1.8", "5.3.9": "6.5.1.9", "5.4.1": "6.5.4.1",
    "5.4.2": "6.5.4.2", "5.5.1": "6.5.2.1", "5.5.2": "6.5.2.2", "5.6.1": "6.5.3.1/6.5.3.2", "5.6.3.1": "6.5.3.4.1",
    "5.6.3.2": "6.5.3.4.2", "5.6.3": "6.5.3.4", "5.6.4": "6.5.3.3",
})
_BALTIC_LINE = {"6.5 factor": "FSICR 6.6.4"}
_FSICR = _BALTIC_LOADS | _BALTIC_LINE | _of("FSICR {}", {
    "6.3.1": "6.6.2.1", "6.3.2": "6.6.2.2", "6.3.3": "6.6.2.3", "6.3.3.3": "6.6.2.4",
    "3.1": "6.4", "3.2": "6.4", "6.4.1 factor": "6.6.3", "6.6": "6.6.5",
}) | _lacking("6.3.3.3 table", "6.3.3.3 factors size", "6.3.3.3 factors mean")
# fmt: on

_FINNISH_SWEDISH = RuleSet(
    title="Finnish-Swedish Ice Class Rules 2021, chapter 6",
    spellings="Finnish-Swedish,Baltic,Traficom",
    requirements=chapters.FSICR,
    clauses=_FSICR,
    classes=BALTIC,
    lower_branch_at_limit=True,
    case_5_for_fixed_pitch=True,
    azimuth_factor=1.2,
    icebreaker_factors=False,
    fatigue=FatigueRules(scatter=0.67, size_effect=False, one_slope_bounded=True),
    rounded_torque=True,
    milling=excitation.CLASSNK,
    hub=HubRules(ice_factor=1.3, waiver=False),
    line=LineRules(  # 6.6.4: 1.3 on yield and 1.5 on fatigue, with no formulas
        methods=("drop", "frequency", "estimate"),
        clear_working_range=True,
        shaft=1.3,
        shaft_constant=206.63,
        propeller_keyless=1.3,
        keyless=1.3,
        pins=1.3,
        fitted_bolts=1.3,
        spline=1.3,
        coupling=1.3,
        hub_ice=1.3,
        hub_ice_is_set=True,
        low_cycle=1.5,
        high_cycle=1.5,
        keys_allowed=True,
        combined_stress=True,
    ),
)
_GUIDELINE = RuleSet(
    title="DNVGL-CG-0041 (2019)",
    spellings="DNV GL,DNVGL-CG-0041,DNV-CG-0041",
    requirements=chapters.DNV_POLAR,
    clauses=_DNV,
    classes=POLAR | BALTIC,
    static_factor=1.5,
    fatigue=FatigueRules(waiver=False, regression=False, table_at_1e7=True),
    spindle_arm=1 / 3,
    failure_methods=("formula", "hinge", "collapse"),
    greatest_strengths=True,
    root_by_formula=False,
    hub=HubRules(ice_factor=1.3, by_guideline=True),
    line=LineRules(methods=("drop", "fixed"), hub_ice_is_set=True),
    iron_energy=20.0,
)
# The guideline has no load formulas, so a Baltic class takes its loads from the Finnish-Swedish rules.
_GUIDELINE_BALTIC = replace(
    _FINNISH_SWEDISH,
    title=_GUIDELINE.title,
    requirements=chapters.DNV_BALTIC,
    clauses=_BALTIC_LOADS | _BALTIC_LINE | _DNV,
    static_factor=_GUIDELINE.static_factor,
    fatigue=_GUIDELINE.fatigue,
    spindle_arm=_GUIDELINE.spindle_arm,
    failure_methods=_GUIDELINE.failure_methods,
    greatest_strengths=True,
    root_by_formula=False,
    hub=_GUIDELINE.hub,
    line=replace(_FINNISH_SWEDISH.line, methods=("drop",)),
    iron_energy=_GUIDELINE.iron_energy,
)
# By their names in a case file. A class's default is the first that covers it.
RULE_SETS = {
    "iacs": RuleSet(
        title="IACS UR I3 Rev.2",
        spellings="UR I3,IACS UR I3,IACS UR I3 Rev.2,KR,Korean,Korean Register,CRS,Croatian,Croatian Register,"
        "Croatian Register of Shipping",
        clauses={},
        classes=POLAR,
    ),
    "classnk": RuleSet(
        title="ClassNK Rules Part I, Annex 1, chapter 4 (2024)",
        spellings="NK,Nippon Kaiji Kyokai",
        requirements=chapters.CLASSNK,
        clauses=_CLASSNK,
        classes=POLAR,
        fatigue=FatigueRules(scatter=0.67),
        milling=excitation.CLASSNK,
    ),
    "corr1": RuleSet(
        title="IACS UR I3 Corr.1, as ClassNK's former rules give it",
        spellings="IACS Corr.1,UR I3 Corr.1,IACS UR I3 Corr.1",
        requirements=chapters.CORR_1,
        clauses=_CORR_1,
        classes=POLAR,
        static_factor=1.5,
        icebreaker_factors=False,
        fatigue=None,
        spindle_arm=2 / 3,
        failure_methods=("formula",),
        root_by_formula=False,
        torque_by_thickness=True,
        milling=excitation.CORR_1,
        line=LineRules(methods=("drop", "fixed", "frequency"), keys_allowed=True),
        iron_energy=20.0,
        steering=False,
    ),
    "fsicr": _FINNISH_SWEDISH,
    "dnv": replace(_GUIDELINE, baltic=_GUIDELINE_BALTIC),
}


def default_rules(ice_class: str) -> str:
    return next(name for name, rules in RULE_SETS.items() if ice_class in rules.classes)


def rule_set(name: str, ice_class: str) -> RuleSet:
    rules = RULE_SETS[name]
    return rules.baltic if rules.baltic and ice_class in BALTIC else rules
