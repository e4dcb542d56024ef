import math

import pytest

from bladefea.rules import blade_loads, fatigue
from bladefea.rules.sets import RULE_SETS, rule_set
from bladefea.rules.working import Sheet, Step
from tests.rules.test_formulas import WORKED


def test_a_step_shows_clause_formula_numbers_and_result():
    sheet = Sheet(RULE_SETS["classnk"])
    assert sheet.work(blade_loads.forward_small, 0.5, 4, 4.0) == 500
    assert sheet.steps == [
        Step(
            "F_f",
            "Forward force, below the limit diameter",
            "ClassNK 4.4.4",
            "250 · (EAR / Z) · D^2",
            "250 · (0.5 / 4) · 4^2",
            500,
            "kN",
        )
    ]


def test_symbols_are_the_rules_own():
    sheet = Sheet(RULE_SETS["iacs"])
    sheet.work(fatigue.fatigue_strength, 0.85, 0.8, 0.75, 0.75, 120)
    sheet.work(fatigue.rho_one_slope, 8, 1, 2e7)
    assert [step.formula for step in sheet.steps] == [
        "γ_ε1 · γ_ε2 · γ_v · γ_m · σ_exp",
        "(Γ(1 + m / k) · N_ice / 1e8)^(1 / m) · ln(N_ice)^(-1 / k)",
    ]


@pytest.mark.parametrize(("function", "numbers", "expected"), WORKED)
def test_the_printed_numbers_give_the_printed_result(function, numbers, expected):
    """They are shown to five figures."""
    sheet = Sheet(RULE_SETS["iacs"])
    sheet.work(function, *numbers)
    text = sheet.steps[0].numbers.translate(str.maketrans({"·": "*", "−": "-", "^": "**"}))
    names = {"ln": math.log, "log10": math.log10, "sqrt": math.sqrt, "cbrt": math.cbrt, "Γ": math.gamma, "π": math.pi}
    assert eval(text, names) == pytest.approx(expected, rel=2e-4)


@pytest.mark.parametrize(
    ("name", "ice_class", "clause", "citation"),
    [
        ("iacs", "PC5", "6.3.3.3 table", "UR I3 6.3.3.3"),
        ("corr1", "PC5", "5.4.2", "Corr.1 (ClassNK 4.2.9)"),
        ("corr1", "PC5", "6.4.2", "UR I3 6.4.2"),
        ("fsicr", "IA", "6.3.3.2", "FSICR 6.6.2.3"),
        ("fsicr", "IA", "6.3.3.3 factors", "FSICR 6.6.2.4"),
        ("fsicr", "IA", "6.3.3.3 table", "UR I3 6.3.3.3"),
        ("dnv", "PC5", "5.3.1", "UR I3 5.3.1"),
        ("dnv", "IA", "5.3.1", "FSICR 6.5.1.1"),
        ("dnv", "IA", "6.3.2", "DNVGL-CG-0041 Sec.2 [3]"),
    ],
)
def test_a_rule_set_cites_its_own_clause_or_else_the_one_it_borrows(name, ice_class, clause, citation):
    assert rule_set(name, ice_class).cite(clause) == citation
