"""The line's equations of motion, x' = A x + B u, with their exact step and their steady vibration.

The state x is the torques of the springs, elastic plus damping, and of the meshes; the inertia-weighted speed and
angle; the springs' rates of twist; each engine's speed after the lag; and the linear part of each torque that follows
a curve. The inputs u are the torques on the propeller and on each engine, what each curve adds to its linear part, and
the torques that the generators take.

The torque of a mesh or of a curve is a sum of states and inputs. It is made a state too, which follows that sum after
a lag that is too short to matter.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import expm

from bladefea._types import Array
from bladefea.torsion.plant import Plant

SPEED, ANGLE = -2, -1  # their places among the watched states, which come first
GAUGE_LAG = 1e-6  # s


def watched(plant: Plant) -> int:
    """How many states a run reports: the torques, the speed and the angle."""
    return plant.line.gauges + 2


@dataclass(frozen=True, eq=False)
class Motion:
    """The matrices A and B, and the rows that give the motion of the driven masses from the state."""

    A: Array
    B: Array
    angles: Array
    speeds: Array
    lagged: Array  # the engines alone
    twists: Array  # of the springs with a curve
    slopes: Array  # the stiffness of their linear parts

    def step(self, time: float) -> tuple[Array, Array, Array, Array]:
        """Φ and the three Γ of x(t + h) = Φ x(t) + Γ₋ u(t − h) + Γ₀ u(t) + Γ₊ u(t + h).

        It is exact for inputs that follow the parabola through those three, however stiff the line.
        """
        states, inputs = self.B.shape
        whole = np.eye(states + 3 * inputs, k=inputs)
        whole[:states] = np.hstack([self.A * time, self.B * time, np.zeros((states, 2 * inputs))])
        free, held, slope, bend = np.hsplit(expm(whole)[:states], states + inputs * np.arange(3))
        return free, bend - slope / 2, held - 2 * bend, bend + slope / 2

    def steady(self, frequencies: Array, torques: Array) -> Array:
        """(states, frequencies): the complex amplitudes under these input torques, at each circular frequency."""
        forced = self.B[:, : len(torques)] @ torques
        matrices = 1j * frequencies[:, None, None] * np.eye(len(self.A)) - self.A
        return np.asarray(np.linalg.solve(matrices, forced)).T


def motion(plant: Plant, speed: float, *, water_as_damper: bool) -> Motion:
    """The equations for a run that starts at `speed`, which sets the damping and the slope of each curve."""
    line, loaded, curved = plant.line, [0, *plant.drive.engines], list(plant.line.curves)
    count, inertias, stiffness = len(line.springs), np.array(line.inertias), _stiffnesses(plant, speed)[:, None]
    damping = np.array([[s.damping] for s in line.springs])
    damping = damping + np.array([[s.loss_factor] for s in line.springs]) * stiffness / (plant.blades * speed)
    sizes = np.cumsum([line.gauges, 1, 1, count, len(plant.drive.engines), len(curved)])
    gauges, mean_speed, mean_angle, rates, lagged, linear = np.vsplit(np.eye(sizes[-1]), sizes[:-1])
    torques = gauges[:count].copy()
    torques[curved] = linear
    swinging, twists = line.swings @ rates, (torques - damping * rates) / stiffness
    speeds, angles = mean_speed + swinging, mean_angle + line.swings @ twists

    # What a torque on each mass adds to the state's rate of change.
    accelerations = line.twists / inertias
    pushed = (torques.T * damping.T + rates.T) @ accelerations + mean_speed.T / inertias.sum()
    A = torques.T @ (stiffness * rates) - pushed @ line.twists.T @ torques + mean_angle.T @ mean_speed
    A += lagged.T @ (speeds[loaded[1:]] - lagged) / plant.drive.lag
    water, absolute = 2 * plant.water_torque(speed) / speed, np.array(line.dampings or np.zeros_like(inertias), float)
    # Where the water is a load, the dampers must not brake the line's steady turning.
    absolute[0], damped = (
        max(absolute[0], water) - water * (not water_as_damper),
        speeds if water_as_damper else swinging,
    )
    A -= pushed * absolute @ damped
    braked = [mass for mass, _ in plant.generators]
    B = np.hstack([pushed[:, loaded], -pushed @ line.twists[curved].T, -pushed[:, braked]])

    # The sums that the gauges follow, as rows over the state and the inputs.
    whole, size = np.hstack([A, B]), len(A)
    on_engines, added, taken = np.vsplit(np.eye(whole.shape[1])[size + 1 :], np.cumsum([len(loaded) - 1, len(curved)]))
    springs = torques @ np.eye(*whole.shape)
    springs[curved] += added
    sums = {i: springs[i] for i in curved}
    for i, mesh in enumerate(line.meshes, count):
        driving = np.vstack([springs[list(mesh.springs)], on_engines[list(mesh.engines)], -taken[plant.running(mesh)]])
        sums[i] = driving.sum(axis=0) - mesh.inertia * speeds[mesh.mass] @ whole
        sums[i][:size] -= mesh.damping * damped[mesh.mass]
    for i, row in sums.items():
        A[i], B[i] = (row[:size] - gauges[i]) / GAUGE_LAG, row[size:] / GAUGE_LAG
    return Motion(A, B, angles[loaded], speeds[loaded], lagged, twists[curved], stiffness[curved, 0])


def _stiffnesses(plant: Plant, speed: float) -> Array:
    found = plant.line.stiffnesses.astype(float)
    for i, curve in plant.line.curves.items():
        found[i] = curve.slope(balance(plant, speed)[i])
    return found


def propeller_response(plant: Plant, speed: float, orders: Array) -> Array:
    """(gauges, orders): the size of each steady torque, per unit of torque on the propeller."""
    states = motion(plant, speed, water_as_damper=True).steady(orders * speed, np.ones(1))
    return np.abs(states[: plant.line.gauges])


def engine_response(plant: Plant, speed: float) -> Array:
    """(states, harmonics): the complex steady state per unit of each harmonic, which the engines share."""
    return motion(plant, speed, water_as_damper=True).steady(plant.drive.orders * speed, plant.drive.shares)


def engine_vibration(plant: Plant, speed: float) -> Array:
    """The sum of the sizes of the harmonics' steady torques at each gauge."""
    if not plant.drive.harmonics:
        return np.zeros(plant.line.gauges)
    amplitudes = [harmonic.amplitude for harmonic in plant.drive.harmonics]
    return np.abs(engine_response(plant, speed)[: plant.line.gauges]) @ amplitudes


def balance(plant: Plant, speed: float) -> Array:
    """The watched states of a line that runs steadily."""
    return np.append(plant.steady_torques(plant.drive.torque(speed)), [speed, 0])
