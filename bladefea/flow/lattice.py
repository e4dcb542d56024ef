"""A thin lifting surface as a lattice of horseshoe vortices, with line sources for its thickness.

The method is that of Kerwin and Lee (SNAME Transactions 86, 1978), with the cosine spacing of Lan (Journal of
Aircraft 11, 1974), which meets the Kutta condition and is exact for a flat or parabolic section. The density is 1.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from bladefea._types import Array
from bladefea.flow.singularities import source_velocity, vortex_velocity

RIM = 0.1  # the share of the strips, at the last line, that counts as the tip's edge


@dataclass(frozen=True)
class Copy:
    """A copy of the surface: itself, another blade, or an image in a wall, whose vortices turn the other way."""

    place: Callable[[Array], Array]
    sign: float = 1.0


@dataclass(frozen=True, eq=False)
class LatticeFlow:
    """The solved flow, by strip and panel."""

    circulation: Array
    forces: Array  # of the pressure, along the lattice's `normals` at the vortices
    velocity: Array  # (..., 3): the mean of the two sides, at the control points


def stations(panels: int) -> Array:
    """x/c of the nodes: the leading edge, and then each panel's vortex and its control point."""
    return (1 - np.cos(np.linspace(0, np.pi, 2 * panels + 1))) / 2


def _unit(vectors: Array) -> Array:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


class Lattice:
    """`nodes` (strips + 1, stations, 3) lie on the mean surface, in lines that follow the stream.

    A strip's control points lie the share `across` (strips,) of the way from its first line to its second.
    `thickness` (strips, stations) is there too. With `walled`, the first line lies on a wall and sheds nothing.
    """

    def __init__(
        self, nodes: Array, across: Array, thickness: Array, copies: Sequence[Copy], walled: bool = False
    ) -> None:
        self.nodes, self._copies, self._walled = nodes, copies, walled
        self._spans = np.diff(nodes, axis=0)
        middle = nodes[:-1] + across[:, None, None] * self._spans
        self.control, self._points = middle[:, 2::2], middle[:, 2::2].reshape(-1, 3)
        self._chordwise = _unit(np.gradient(middle, stations(self.control.shape[1]), axis=1, edge_order=2))
        self.normals = _unit(np.cross(self._chordwise, self._spans))
        self._spanwise = np.cross(self.normals, self._chordwise)
        self._horseshoes = sum(copy.sign * self._on_surface(copy.place(nodes)) for copy in copies)
        self._growth = np.diff(thickness[:, ::2], axis=1)
        self._sources = sum(self._across(source_velocity, copy.place(nodes)) for copy in copies if copy.sign > 0)

    def _across(self, induced: Callable[[Array, Array], Array], nodes: Array) -> Array:
        """The velocities that the segments across the strips induce, as (3, points, strips, panels)."""
        return induced(nodes[:, 1::2].swapaxes(0, 1), self._points).swapaxes(2, 3)

    def _on_surface(self, nodes: Array) -> Array:
        """Each horseshoe's velocity, with its two legs as far as the trailing edge."""
        legs = np.cumsum(vortex_velocity(nodes[:, 1:], self._points)[..., ::-1], axis=-1)[..., ::-2]
        return self._across(vortex_velocity, nodes) + np.diff(legs, axis=2)

    def solve(self, onset: Callable[[Array], Array], wake: Array, beyond: Callable[[Array], Array]) -> LatticeFlow:
        """`onset` is the undisturbed velocity at points, and `wake` (strips + 1, nodes, 3) continues the lines.

        `beyond` gives the velocity (3, lines) that the rest of such a wake induces all over the surface.
        """
        trailing = np.zeros((3, len(self._points), len(wake)))
        for copy in self._copies:
            lines = copy.place(wake)
            shed = np.stack([vortex_velocity(line, self._points).sum(axis=-1) for line in lines], axis=-1)
            trailing += copy.sign * (shed + beyond(lines)[:, None])
        influence = self._horseshoes + np.diff(trailing, axis=2)[..., None]
        stream = onset(self.control)
        outflow = self._growth * np.linalg.norm(np.cross(stream, self._spans[:, 1::2]), axis=-1)
        displaced = np.tensordot(self._sources, outflow).T.reshape(stream.shape)

        normals = self.normals[:, 2::2]
        matrix = np.einsum("ipsk,pi->psk", influence, normals.reshape(-1, 3)).reshape(outflow.size, -1)
        through = ((stream + displaced) * normals).sum(axis=-1)
        circulation = np.linalg.solve(matrix, -through.ravel()).reshape(outflow.shape)
        velocity = stream + np.tensordot(influence, circulation).T.reshape(stream.shape)
        return LatticeFlow(circulation, self._forces(circulation, velocity), velocity + displaced)

    def _forces(self, circulation: Array, at_control: Array) -> Array:
        """The law of Kutta and Joukowski, on the bound vortices and on their legs, normal to the surface.

        The rest would be the suction on the nose, which the water cannot keep up on so thin an edge. The sources'
        velocity is left out, since its force on the vortices cancels that of the vortices on the sources.
        """
        along, across = ((at_control * way[:, 2::2]).sum(axis=-1) for way in (self._chordwise, self._spanwise))
        # The cross flow has no bound on the tip's edge, nor where the wake bends away. It is taken from just inside.
        rim = round(RIM * len(across))
        across[-rim:] = across[-rim - 1]
        across[:, -1] = across[:, -2]
        for speed in (along, across):
            speed[:, 1:] = (speed[:, 1:] + speed[:, :-1]) / 2  # at the vortices
        jump = np.cumsum(circulation, axis=1) - circulation / 2  # of the potential, amid each panel
        legs = -np.diff(jump, axis=0, prepend=jump[:1] * self._walled, append=0)
        legs[1:-1] /= 2  # shared by two strips
        trailing = legs[..., None] * np.diff(self.nodes[:, ::2], axis=1)
        vortices = circulation[..., None] * self._spans[:, 1::2] + trailing[:-1] + trailing[1:]
        bound, trailed = ((vortices * way[:, 1::2]).sum(axis=-1) for way in (self._spanwise, self._chordwise))
        return along * bound - across * trailed
