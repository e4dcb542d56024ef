"""The thrust and torque that the blades pass to the shaft line. Lengths in m, forces in kN, n in rev/s."""

from bladefea.rules.working import formula

BOLLARD_PITCH = 0.7  # of a controllable blade's free-running pitch, where it is not known
DIESEL_SPEED = 0.85  # of a fixed-pitch propeller's nominal speed, in the bollard condition

# Each by whether the propeller is ducted.
CONTROLLABLE_THRUST = {False: 1.25, True: 1.1}  # bollard thrust over nominal thrust
DIESEL_THRUST = {False: 0.85, True: 0.75}
TORQUE_FACTORS = {False: (10.9, 14.7), True: (7.7, 10.4)}  # for the lighter classes, and for PC1 to PC5
ROUNDED_TORQUE = {False: 20.7, True: 14.6}  # FSICR's factors above the limit
EARLIER_TORQUE = {False: (1.81, 105, 202), True: (1.8, 74, 141)}  # D_limit/H_ice, and the factors below and above it
TORQUE_LIMIT = 1.8  # D_limit/H_ice
EARLIER_STRENGTH = (1.0, 1.15)  # S_qice, for the lighter classes, and for PC1 to PC5


@formula("T_f", "kN", "5.5.1", "Forward ice thrust")
def forward_thrust(F_f: float) -> float:
    return 1.1 * F_f


@formula("T_b", "kN", "5.5.1", "Backward ice thrust")
def backward_thrust(F_b: float) -> float:
    return 1.1 * F_b


@formula("T", "kN", "5.5.2", "Bollard thrust, from the nominal thrust")
def bollard_thrust(share: float, T_n: float) -> float:
    return share * T_n


@formula("T_r,b", "kN", "5.5.2", "Response thrust, backward")
def backward_response(T_b: float) -> float:
    return 1.5 * T_b


@formula("T_r,f", "kN", "5.5.2", "Response thrust, forward")
def forward_response(T: float, T_f: float) -> float:
    return T + 2.2 * T_f


@formula("T_r", "kN", "5.5.2", "Design thrust of the shaft line")
def design_thrust(T_rf: float, T_rb: float) -> float:
    return max(T_rf, T_rb)


@formula("D_limit", "m", "5.6.1/5.6.2", "Limit diameter for Q_max")
def torque_limit(k: float, H_ice: float) -> float:
    return k * H_ice


@formula("Q_max", "kNm", "5.6.1/5.6.2", "Ice torque, below the limit diameter")
def torque_small(k: float, d: float, D: float, P_07: float, n: float) -> float:
    return k * (1 - d / D) * (P_07 / D) ** 0.16 * (n * D) ** 0.17 * D**3


@formula("Q_max", "kNm", "5.6.1/5.6.2", "Ice torque, above the limit diameter")
def torque_large(k: float, d: float, D: float, P_07: float, n: float, H_ice: float) -> float:
    return 1.9 * k * (1 - d / D) * H_ice**1.1 * (P_07 / D) ** 0.16 * (n * D) ** 0.17 * D**1.9


@formula("Q_max", "kNm", "5.6.1/5.6.2", "Ice torque, above the limit diameter")
def rounded_torque_large(k: float, d: float, D: float, P_07: float, n: float, H_ice: float) -> float:
    return k * (1 - d / D) * H_ice**1.1 * (P_07 / D) ** 0.16 * (n * D) ** 0.17 * D**1.9


@formula("Q_max", "kNm", "5.6.1/5.6.2", "Ice torque, below the limit diameter")
def earlier_torque_small(k: float, S_qice: float, d: float, D: float, P_07: float, t_07: float, n: float) -> float:
    return k * S_qice * (1 - d / D) * (P_07 / D) ** 0.16 * (t_07 / D) ** 0.6 * (n * D) ** 0.17 * D**3


@formula("Q_max", "kNm", "5.6.1/5.6.2", "Ice torque, above the limit diameter")
def earlier_torque_large(
    k: float, S_qice: float, d: float, D: float, P_07: float, t_07: float, n: float, H_ice: float
) -> float:
    return k * S_qice * H_ice**1.1 * (1 - d / D) * (P_07 / D) ** 0.16 * (t_07 / D) ** 0.6 * (n * D) ** 0.17 * D**1.9


@formula("N_Q", "", "5.6.3.1", "Revolutions in a milling sequence")
def milling_revolutions(H_ice: float) -> float:
    return 2 * H_ice
