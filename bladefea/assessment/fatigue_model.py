"""The fatigue strength, spectrum and method of a case. They are known before any stress is."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal

from bladefea._types import Array
from bladefea.assessment.basis import Basis
from bladefea.inputs.case import Case
from bladefea.rules import fatigue, miner
from bladefea.rules.materials import GRADES, SIZE_EXPONENT
from bladefea.rules.sets import FatigueRules
from bladefea.rules.working import Sheet

Method = Literal["regression", "one slope", "miner"]


def _call(function: Callable[..., Any], *numbers: Any) -> Any:
    return function(*numbers)


@dataclass(frozen=True, kw_only=True)
class FatigueModel:
    method: Method
    spectrum: miner.Spectrum
    slopes: tuple[float, float]
    rho: float | None  # the same at every point, but for the regression
    regression: tuple[float, ...]
    sigma_exp: float
    sigma_u: float
    size_exponent: float
    scatter: float
    size: float | None  # None: by the thickness
    variable: float
    mean: float | None  # None: by the bollard condition's stress
    waived: bool

    def evaluate(self, amplitude: Any, thickness: Any, mean: Any, work: Callable[..., Any] = _call) -> tuple[Any, Any]:
        """σ_fl and ρ at arrays of points. With a sheet's `work`, it takes one point and records the steps."""
        size = self.size or work(fatigue.size_factor, self.size_exponent, thickness)
        mean_factor = self.mean or work(fatigue.mean_factor, mean, self.sigma_u)
        strength = work(fatigue.fatigue_strength, self.scatter, size, self.variable, mean_factor, self.sigma_exp)
        rho = self.rho or work(fatigue.rho_regression, amplitude, strength, self.spectrum.cycles, *self.regression)
        return strength, rho

    def damage(self, amplitude: Array, sigma_fl: Array | float) -> Array:
        """Miner's sum on the design curve. That curve includes the safety factor, so the limit is 1."""
        return miner.damage(amplitude * fatigue.REQUIRED / sigma_fl, self.spectrum, self.slopes)


def fatigue_model(basis: Basis, rules: FatigueRules, cycles: float, sheet: Sheet) -> FatigueModel:
    case, sigma_ref2 = basis.case, basis.sigma_ref2
    stated, ducted = case.fatigue, case.propeller.ducted
    shape = sheet.take("k", "", "5.3.8", "Shape of the load spectrum", fatigue.SHAPE[ducted])
    sheet.take("S_required", "", "6.3.3.3 factors", "Required fatigue safety factor", fatigue.REQUIRED)
    spectrum = miner.Spectrum(cycles, shape, stated.blocks)
    slopes = (stated.slope, stated.slope) if stated.slope else miner.TWO_SLOPES
    sigma_exp = _mean_strength(case, rules, sheet)
    may_waive = rules.waiver and not stated.slope
    waived = may_waive and sigma_exp >= sheet.work(fatigue.waiver_strength, sigma_ref2, cycles, *fatigue.WAIVER[ducted])
    method, rho = _method(case, rules, cycles, sheet), None
    if method == "miner":
        how = f"in {stated.blocks} blocks" if stated.blocks else "in closed form"
        title = f"Ratio of equivalent stress to amplitude, by Miner's sum {how}"
        rho = sheet.take("ρ", "", "6.3.3.2", title, miner.rho(spectrum, slopes))
    elif method == "one slope":
        rho = sheet.work(fatigue.rho_one_slope, slopes[0], spectrum.shape, cycles)
    named = any(condition.is_bollard for condition in case.conditions or ())
    mean_is_known = named or (case.bollard.thrust is not None and case.bollard.torque is not None)
    rules = _split(case, rules, sheet)
    _note_defaults(case, rules, mean_is_known, sheet)
    return FatigueModel(
        method=method,
        spectrum=spectrum,
        slopes=slopes,
        rho=rho,
        regression=fatigue.REGRESSION[ducted],
        sigma_exp=sigma_exp,
        sigma_u=case.material.tensile_strength,
        size_exponent=SIZE_EXPONENT[basis.family],
        scatter=stated.gamma_scatter or rules.scatter,
        size=stated.gamma_size or (None if rules.size_effect else 1.0),
        variable=stated.gamma_variable or fatigue.VARIABLE_AMPLITUDE,
        mean=stated.gamma_mean or (None if mean_is_known else fatigue.MEAN_STRESS),
        waived=waived,
    )


def _split(case: Case, rules: FatigueRules, sheet: Sheet) -> FatigueRules:
    """Use UR I3's factors if γε1 or γε2 is stated and the rule set has a default only for their product."""
    scatter, size = case.fatigue.gamma_scatter, case.fatigue.gamma_size
    if rules.size_effect or not (scatter or size):
        return rules
    if not (scatter and size):
        missing = "gamma_size" if scatter else "gamma_scatter"
        sheet.warn(
            "fatigue.mixed_factors",
            f"This rule set has a default only for the product of fatigue.gamma_scatter and fatigue.gamma_size, so"
            f" {missing} is taken from UR I3. State both, or neither.",
            "fatigue.gamma_scatter",
            "fatigue.gamma_size",
        )
    return replace(rules, scatter=FatigueRules().scatter, size_effect=True)


def _mean_strength(case: Case, rules: FatigueRules, sheet: Sheet) -> float:
    title, name = "Mean fatigue strength at 1e8 cycles", case.material.grade
    if case.fatigue.strength:
        return sheet.take("σ_exp", "MPa", "6.3.3.3", f"{title}, as tested", case.fatigue.strength)
    grade = GRADES[name]
    if rules.table_at_1e7:
        return sheet.work(fatigue.strength_at_knee, grade.strength_1e7)
    loss = 0 if case.material.galvanic_protection else grade.unprotected_loss
    if loss and case.material.galvanic_protection is None:
        sheet.assume(
            "default",
            "material.galvanic_protection is not stated and is taken as false.",
            "material.galvanic_protection",
        )
    title += f", {name}" + (" without galvanic protection" if loss else "")
    return sheet.take("σ_exp", "MPa", "6.3.3.3 table", title, grade.strength_1e8 - loss)


def _method(case: Case, rules: FatigueRules, cycles: float, sheet: Sheet) -> Method:
    stated, (least, most) = case.fatigue, fatigue.REGRESSION_RANGE
    if stated.method == "miner" or stated.blocks:
        return "miner"
    if not rules.regression:
        why = "this rule set has no formula for ρ"
    elif stated.slope and (least <= cycles <= most or not rules.one_slope_bounded):
        return "one slope"
    elif least <= cycles <= most:
        return "regression"
    else:
        fit = "one-slope formula" if stated.slope else "regression"
        why = f"N_ice = {cycles:.3g} is outside the {fit}'s range of {least:g} to {most:g}"
    remark = sheet.warn if stated.method == "regression" else sheet.assume
    remark("fatigue.miner", f"Fatigue is by Miner's sum in closed form, since {why}.", "fatigue.method")
    return "miner"


def _note_defaults(case: Case, rules: FatigueRules, mean_is_known: bool, sheet: Sheet) -> None:
    stated = case.fatigue
    defaults = {
        f"gamma_scatter = {rules.scatter}": stated.gamma_scatter,
        "gamma_size "
        + ("by the section's thickness" if rules.size_effect else "= 1, because gamma_scatter includes it"): (
            stated.gamma_size
        ),
        f"gamma_variable = {fatigue.VARIABLE_AMPLITUDE}": stated.gamma_variable,
        "gamma_mean " + ("by the bollard condition" if mean_is_known else f"= {fatigue.MEAN_STRESS}"): (
            stated.gamma_mean
        ),
        "a two-slope S-N curve": stated.slope,
    }
    if taken := [text for text, value in defaults.items() if value is None]:
        sheet.assume("fatigue.defaults", f"Fatigue uses the rule's defaults: {'; '.join(taken)}.", "fatigue")
    if case.bollard.torque and not mean_is_known and not case.shaft_line:
        sheet.warn(
            "unused", "bollard.torque is not used: the mean stress needs bollard.thrust as well.", "bollard.torque"
        )
    if mean_is_known and stated.gamma_mean:
        sheet.warn(
            "unused",
            "fatigue.gamma_mean is stated, so the bollard condition's mean stress is not used.",
            "fatigue.gamma_mean",
        )
