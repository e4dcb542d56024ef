"""The ice loads on a blade. Lengths in m, forces in kN, n in rev/s."""

from dataclasses import dataclass

from bladefea._types import Side
from bladefea.rules.working import formula

LOCATION_FACTOR = {"centre": 1.0, "wing": 2.0, "pulling": 3.0}  # k1


@dataclass(frozen=True)
class Loading:
    """A load case: a fraction of one force, on one side of the blade from `inner` (r/R) to the tip."""

    force: str  # "F_b", "F_f" or "max(F_b, F_f)"
    share: float
    side: Side
    inner: float
    x_from: float
    x_to: float


OPEN_CASES = {  # 5.3.3
    "1": Loading("F_b", 1.0, "back", 0.6, 0.0, 0.2),
    "2": Loading("F_b", 0.5, "back", 0.9, 0.0, 1.0),
    "3": Loading("F_f", 1.0, "face", 0.6, 0.0, 0.2),
    "4": Loading("F_f", 0.5, "face", 0.9, 0.0, 1.0),
    "5": Loading("max(F_b, F_f)", 0.6, "face", 0.6, 0.8, 1.0),
}
DUCTED_CASES = {"1": OPEN_CASES["1"], "3": Loading("F_f", 1.0, "face", 0.6, 0.0, 0.5), "5": OPEN_CASES["5"]}  # 5.3.6
PAIRS = (("1", "3"), ("2", "4"))  # backward with forward, for fatigue and Q_samax


@formula("n", "1/s", "5.3.1/5.3.4", "Speed for F_b, controllable pitch")
def nominal_speed(rpm: float) -> float:
    return rpm / 60


@formula("n", "1/s", "5.3.1/5.3.4", "Speed for F_b, fixed pitch")
def fixed_pitch_speed(rpm: float) -> float:
    return 0.85 * rpm / 60


@formula("D_limit", "m", "5.3.1", "Limit diameter for F_b")
def backward_open_limit(H_ice: float) -> float:
    return 0.85 * H_ice**1.4


@formula("F_b", "kN", "5.3.1", "Backward force, open propeller below the limit diameter")
def backward_open_small(S_ice: float, n: float, D: float, EAR: float, Z: int) -> float:
    return 27 * S_ice * (n * D) ** 0.7 * (EAR / Z) ** 0.3 * D**2


@formula("F_b", "kN", "5.3.1", "Backward force, open propeller above the limit diameter")
def backward_open_large(S_ice: float, n: float, D: float, EAR: float, Z: int, H_ice: float) -> float:
    return 23 * S_ice * (n * D) ** 0.7 * (EAR / Z) ** 0.3 * H_ice**1.4 * D


@formula("D_limit", "m", "5.3.4", "Limit diameter for F_b")
def backward_ducted_limit(H_ice: float) -> float:
    return 4 * H_ice


@formula("F_b", "kN", "5.3.4", "Backward force, ducted propeller below the limit diameter")
def backward_ducted_small(S_ice: float, n: float, D: float, EAR: float, Z: int) -> float:
    return 9.5 * S_ice * (n * D) ** 0.7 * (EAR / Z) ** 0.3 * D**2


@formula("F_b", "kN", "5.3.4", "Backward force, ducted propeller above the limit diameter")
def backward_ducted_large(S_ice: float, n: float, D: float, EAR: float, Z: int, H_ice: float) -> float:
    return 66 * S_ice * (n * D) ** 0.7 * (EAR / Z) ** 0.3 * H_ice**1.4 * D**0.6


BACKWARD = {  # by whether the propeller is ducted
    False: (backward_open_limit, backward_open_small, backward_open_large),
    True: (backward_ducted_limit, backward_ducted_small, backward_ducted_large),
}


@formula("F_b", "kN", "5.3.1/5.3.4 icebreaker", "Backward force on an icebreaker's blade")
def backward_icebreaker(F_b: float) -> float:
    return 1.1 * F_b


@formula("D_limit", "m", "5.3.2/5.3.5", "Limit diameter for F_f")
def forward_limit(H_ice: float, d: float, D: float) -> float:
    return 2 * H_ice / (1 - d / D)


@formula("F_f", "kN", "5.3.2/5.3.5", "Forward force, below the limit diameter")
def forward_small(EAR: float, Z: int, D: float) -> float:
    return 250 * (EAR / Z) * D**2


@formula("F_f", "kN", "5.3.2/5.3.5", "Forward force, above the limit diameter")
def forward_large(EAR: float, Z: int, D: float, H_ice: float, d: float) -> float:
    return 500 * H_ice * (EAR / Z) * D / (1 - d / D)


@formula("Q_smax", "kNm", "5.3.7", "Greatest spindle torque, from the load cases or the rule's minimum")
def spindle_torque(Q_cases: float, F_b: float, F_f: float, c_07: float) -> float:
    return max(Q_cases, 0.25 * max(F_b, F_f) * c_07)


@formula("Q_samax", "kNm", "6.4.3", "Greatest amplitude of the spindle torque")
def spindle_amplitude(Q_sb: float, Q_sf: float) -> float:
    return (Q_sb + Q_sf) / 2


@formula("f", "", "5.3.9", "Immersion function")
def immersion_function(h_0: float, H_ice: float, D: float) -> float:
    return (h_0 - H_ice) / (D / 2) - 1


@formula("k_2", "", "5.3.9", "Immersion factor")
def immersion_factor(f: float) -> float:
    """The rule's four straight lines meet at f = 0, 1 and 2.5, and each is the greatest where it applies."""
    return max(0.8 - f, 0.8 - 0.4 * f, 0.6 - 0.2 * f, 0.1)


@formula("N_ice", "", "5.3.9", "Ice impacts on a blade in the ship's life")
def cycles(k_1: float, k_2: float, N_class: float, n: float) -> float:
    return k_1 * k_2 * N_class * n


@formula("N_ice", "", "5.3.9", "Ice impacts on an azimuthing unit's blade")
def cycles_azimuthing(k_3: float, N_ice: float) -> float:
    return k_3 * N_ice


@formula("N_ice", "", "5.3.9 icebreaker", "Ice impacts on an icebreaker's blade")
def cycles_icebreaker(N_ice: float) -> float:
    return 3 * N_ice
