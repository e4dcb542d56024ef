"""The model: a free tree of masses and springs, with its drive and its loads."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bladefea._types import Array


@dataclass(frozen=True)
class Curve:
    """A spring's torque against its twist. It rises from zero, is odd, and keeps its last slope."""

    twists: tuple[float, ...]
    torques: tuple[float, ...]

    @cached_property
    def slopes(self) -> Array:
        return np.diff(self.torques, prepend=0) / np.diff(self.twists, prepend=0)

    def torque(self, twist: Array) -> Array:
        return _odd(twist, self.twists, self.torques, self.slopes[-1])

    def twist(self, torque: float) -> float:
        return float(_odd(np.asarray(torque), self.torques, self.twists, 1 / self.slopes[-1]))

    def slope(self, torque: float) -> float:
        return float(self.slopes[np.searchsorted(self.torques[:-1], abs(torque))])


def _odd(x: Array, xs: tuple[float, ...], ys: tuple[float, ...], last_slope: float) -> Array:
    size = np.abs(x)
    return np.copysign(np.interp(size, (0, *xs), (0, *ys)) + last_slope * np.maximum(size - xs[-1], 0), x)


@dataclass(frozen=True)
class Spring:
    """A spring. Its torque is positive when the far mass drives the near one, which lies towards the propeller."""

    near: int
    far: int
    stiffness: float
    damping: float = 0.0  # viscous
    loss_factor: float = 0.0  # 1/M: a further damping of stiffness/(M ω), at the frequency ω of the blades
    curve: Curve | None = None  # where it is not linear; the stiffness then gives the modes alone


@dataclass(frozen=True)
class Mesh:
    """A gear mesh, which divides one mass in two. Its torque is positive when the far side drives.

    The other fields say what lies on the far side: part of the mass itself, and springs, engines and generators.
    """

    mass: int
    inertia: float
    damping: float = 0.0
    springs: tuple[int, ...] = ()
    engines: tuple[int, ...] = ()
    generators: tuple[int, ...] = ()


@dataclass(frozen=True)
class Line:
    """The masses and springs. Mass 0 is the propeller, and masses that are geared together count as one."""

    inertias: tuple[float, ...]
    springs: tuple[Spring, ...]
    dampings: tuple[float, ...] = ()  # absolute, at each mass. The propeller's includes the water's.
    meshes: tuple[Mesh, ...] = ()

    @property
    def gauges(self) -> int:
        """How many torques are followed: those of the springs, and then those of the meshes."""
        return len(self.springs) + len(self.meshes)

    @cached_property
    def curves(self) -> dict[int, Curve]:
        return {i: spring.curve for i, spring in enumerate(self.springs) if spring.curve}

    def carried(self, on_masses: Array, on_meshes: list[float]) -> Array:
        """The sum of a quantity beyond each gauge, from its value on each mass and on each mesh's far side."""
        springs = self.beyond @ on_masses
        meshes = [own + springs[list(mesh.springs)].sum() for mesh, own in zip(self.meshes, on_meshes, strict=True)]
        return np.append(springs, meshes)

    @cached_property
    def twists(self) -> Array:
        """(springs, masses): the springs' twists from the masses' angles."""
        unit = np.eye(len(self.inertias))
        return np.array([unit[spring.far] - unit[spring.near] for spring in self.springs])

    @cached_property
    def beyond(self) -> Array:
        """(springs, masses): 1 where the mass lies on the spring's far side, else 0."""
        return np.pad(np.linalg.inv(self.twists[:, 1:]).T.round(), ((0, 0), (1, 0)))

    @cached_property
    def inertia_shares(self) -> Array:
        """The fraction of the total inertia that lies beyond each gauge."""
        return self.carried(np.array(self.inertias), [mesh.inertia for mesh in self.meshes]) / sum(self.inertias)

    @cached_property
    def stiffnesses(self) -> Array:
        return np.array([spring.stiffness for spring in self.springs])

    @cached_property
    def swings(self) -> Array:
        """(masses, springs): the masses' angles about their inertia-weighted mean, from the springs' twists."""
        return self.beyond.T - self.inertia_shares[: len(self.springs)]

    def modes(self) -> tuple[Array, Array]:
        """The undamped natural frequencies in Hz, rising and without the zero, and a row of angles for each.

        They are the singular values of √k · twists / √J. The eigenvalues of its square would lose the lowest modes of
        a line that has one very stiff spring.
        """
        from scipy.linalg import svd

        roots = np.sqrt(self.inertias)
        _, circular, vectors = svd(np.sqrt(self.stiffnesses)[:, None] * self.twists / roots, full_matrices=False)
        shapes = vectors[::-1] / roots
        greatest = np.take_along_axis(shapes, np.abs(shapes).argmax(axis=1)[:, None], axis=1)
        return circular[::-1] / (2 * np.pi), shapes / greatest


@dataclass(frozen=True)
class Harmonic:
    """A torque of amplitude · sin(order · angle + phase), for all engines together."""

    order: float
    amplitude: float
    phase: float


@dataclass(frozen=True)
class Drive:
    """Engines that share one torque curve, which is linear between its points and constant outside them."""

    engines: tuple[int, ...]
    speeds: tuple[float, ...]
    torques: tuple[float, ...]
    lag: float  # s, of the speed at which the curve is read
    harmonics: tuple[Harmonic, ...] = ()
    powers: tuple[float, ...] = ()  # the engines' shares are as these, or else equal

    def torque(self, speed: float) -> float:
        return float(np.interp(speed, self.speeds, self.torques))

    def greatest_torque(self, up_to: float) -> float:
        return max(self.torque(min(speed, up_to)) for speed in self.speeds)

    @cached_property
    def orders(self) -> Array:
        return np.array([harmonic.order for harmonic in self.harmonics])

    @cached_property
    def shares(self) -> Array:
        """The fractions of the drive's torque that act on the propeller and on each engine."""
        powers = np.array(self.powers or [1.0] * len(self.engines))
        return np.append(0.0, powers / powers.sum())

    def phasors(self, angles: Array) -> Array:
        """(harmonics, angles): complex torques, whose imaginary parts are the harmonics at these angles."""
        at_zero = np.array([harmonic.amplitude * np.exp(1j * harmonic.phase) for harmonic in self.harmonics])
        return at_zero[:, None] * np.exp(1j * np.outer(self.orders, angles))


@dataclass(frozen=True)
class Plant:
    line: Line
    drive: Drive
    blades: int
    water: float  # the propeller's torque over the square of its speed, if the drive can give that much
    generators: tuple[tuple[int, float], ...] = ()  # the mass of each, and the steady torque that it takes

    def generating(self, driven: float) -> Array:
        """The torque of each generator. Together they take no more than the drive gives."""
        torques = np.array([torque for _, torque in self.generators])
        return torques * min(1, driven / torques.sum()) if torques.any() else torques

    def propelling(self, speed: float) -> float:
        """The part of the drive's torque that reaches the propeller."""
        driven = self.drive.torque(speed)
        return driven - float(self.generating(driven).sum()) if self.generators else driven

    def water_torque(self, speed: float) -> float:
        """The water's torque at the start of a run. The rest of the propelling torque is a steady load."""
        return min(self.propelling(speed), self.water * speed**2)

    def running(self, mesh: Mesh) -> list[int]:
        """The generators on a mesh's far side, unless all are idle."""
        return list(mesh.generators) if self.generators else []

    def steady_torques(self, driven: float) -> Array:
        """The steady torque at each gauge, while the drive gives this torque."""
        driving, taken = driven * self.drive.shares[1:], self.generating(driven)
        masses = [*self.drive.engines, *(mass for mass, _ in self.generators)]
        on_masses = np.bincount(masses, np.append(driving, -taken), len(self.line.inertias)).astype(float)
        own = [driving[list(one.engines)].sum() - taken[self.running(one)].sum() for one in self.line.meshes]
        return self.line.carried(on_masses, own)


@dataclass(frozen=True, eq=False)
class Load:
    """Torques that brake the propeller, a row per case, at equal steps of its angle. They begin and end at zero."""

    torques: Array
    end: float  # the angle of the last column, at which a run ends

    @property
    def angles(self) -> Array:
        return np.linspace(0, self.end, self.torques.shape[1])

    def at(self, angles: Array) -> Array:
        own = self.angles
        return np.array([np.interp(angles, own, row) for row in self.torques])
