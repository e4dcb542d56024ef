"""The places where copies of the rules disagree and that affect this case, with the reading that was used."""

from collections.abc import Iterator

from bladefea.results.compliance import Reading
from bladefea.results.result import Result
from bladefea.rules import blade_loads, excitation
from bladefea.rules.classes import POLAR
from bladefea.rules.sets import FatigueRules, RuleSet

# Each is the item, the reading taken, and what is otherwise printed.
_BY_KIND = {  # of a part in the shaft line
    "pins": [("Type of root in the diameter of pins", "Square (KR, ClassNK)", "Cube (CRS)")],
    "fitted_bolts": [("Type of root in the diameter of fitted bolts", "Square (KR, ClassNK)", "Cube (CRS)")],
    "coupling": [("Torque in a coupling's range", "Q_Amax (CRS, ClassNK)", "Q_peak (KR)")],
    "shaft": [
        ("Factors in a shaft's fatigue", "1.25, 1.6 and 1.8 on the S-N curve alone (6.5.2.4)", "1.5 (6.5.2.3)"),
        ("Cycles in a shaft's spectrum", "From Z N_ice", "From N_ice, in a misprinted formula"),
    ],
}


def readings(result: Result, rules: RuleSet) -> tuple[Reading, ...]:
    found = [*_of_the_blade(result), *_of_the_line(result)]
    if result.ice_class in POLAR:  # the Baltic text has one print
        found = [*_of_ur_i3(result, rules), *found]
    return tuple(Reading(item=item, taken=taken, otherwise=otherwise) for item, taken, otherwise in found)


def _of_ur_i3(result: Result, rules: RuleSet) -> Iterator[tuple[str, str, str]]:
    worked, propeller = {step.symbol: step.value for step in result.working}, result.input["propeller"]
    fatigue, defaults = result.fatigue, {key for one in result.findings if one.code == "default" for key in one.keys}
    if "f" in worked and (other := blade_loads.immersion_factor(worked["f"] + 1)) != worked["k_2"]:
        taken = f"With “− 1” (KR, ClassNK): k_2 = {worked['k_2']:.3g}"
        yield "Immersion function f", taken, f"Without it (CRS): k_2 = {other:.3g}"
    if "f" in worked and "propeller.immersion" in defaults:
        yield "Default of h_0", "D/2", "2/D (ClassNK, Japanese)"
    if propeller["ducted"]:
        yield "Patch of load case 3", "From 0.6R", "With no radius (ClassNK, English)"
    if fatigue and fatigue.method == "regression":
        yield "Power of σ_fl in ρ", "C_3 (KR, ClassNK)", "C_2 (CRS)"
    if fatigue and fatigue.method == "one slope":
        yield "G in ρ", "Γ(1 + m/k)", "Tables with two misprints (CRS; ClassNK, Japanese)"
    if (
        rules.fatigue
        and rules.fatigue.scatter == FatigueRules().scatter
        and "gamma_scatter" not in result.input.get("fatigue", {})
    ):
        yield "γ_ε1", "0.85 (CRS, KR)", '0.67 (ClassNK), which ice.rules = "classnk" uses'
    if result.excitation and result.excitation.terms_clause and propeller["blades"] in (3, 4, 6):
        case = "3" if propeller["blades"] == 4 else "1"
        own, other_print = ("0.251", "0.25") if case == "3" else ("0.375", "0.36")
        prints = f"{own} (CRS, KR)", f"{other_print} (ClassNK)"
        yield f"C_q1 of excitation case {case}", *(prints[::-1] if rules.milling == excitation.CLASSNK else prints)
    if rules.torque_by_thickness:
        yield "t_0.7 in Q_max", "In m (ClassNK, Japanese)", "In mm (ClassNK, English)"
    if rules.asks("edges"):
        yield (
            "x in the edge's thickness",
            "The distance from the edge (ClassNK, Japanese)",
            "A multiplication sign (English)",
        )
    if result.local_ice:
        yield "Local ice pressure", "The guideline's formula, with C_4 = 1.2", "Its Figure 9, without C_4"
    if "T_r,f" in worked:
        yield "Thrust in T_r,f", "The bollard thrust", "The nominal thrust (ClassNK)"


def _of_the_blade(result: Result) -> Iterator[tuple[str, str, str]]:
    """The readings of UR I3's formulas, which any rule set may borrow."""
    worked, loads = {step.symbol: step.value for step in result.working}, result.loads
    if worked.get("γ_ε2", 1) < 1 and result.input["material"]["family"] == "bronze":
        yield "a in γ_ε2, for bronze", "0.10", "0.01 (ClassNK, Japanese)"
    if result.fatigue and result.fatigue.spectrum.blocks:
        yield "Cycles up to block i of I", "N_ice to the power 1 − (1 − i/I)^k", "Misprinted (CRS, ClassNK, DNV)"
    if "Q_s" in worked:
        other = max(loads.Q_smax, 1.3 * result.failure.spindle_torque)
        taken = f"1.3 on Q_smax and 1 on Q_sex (KR, ClassNK): {worked['Q_s']:.1f} kNm"
        yield "Factors in Q_s", taken, f"1.3 on Q_sex (CRS): {other:.1f} kNm"
    if "σ_vMises" in worked:
        yield (
            "Stress in the actuating pin",
            "√(σ_b^2 + 3τ^2), with the force at half its height",
            "Misprinted in every copy",
        )


def _of_the_line(result: Result) -> Iterator[tuple[str, str, str]]:
    if not (line := result.shaft_line):
        return
    if line.method == "frequency":
        yield "Ice response in Q_peak", "The full response (CRS, KR)", "Times I/I_t (ClassNK)"
    if line.method == "estimate":
        yield (
            "Band that must be free of resonance",
            "n_b ± 0.2 n_n (CRS)",
            "0.8 n_b to 1.2 n_n (KR); ± 20 % of n_b (ClassNK)",
        )
    for kind in dict.fromkeys(part.kind for part in line.parts.values()):
        yield from _BY_KIND.get(kind, ())
