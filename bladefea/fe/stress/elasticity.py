"""The linear analysis of any mesh: displacements, reactions, and the estimated error of each displacement."""

import time
from collections.abc import Iterable

import numpy as np

from bladefea._types import Array
from bladefea.errors import AnalysisError
from bladefea.fe.element import mapped
from bladefea.fe.linear.factor import Factor
from bladefea.fe.linear.stiffness import Elastic, stiffness
from bladefea.fe.mesh.plain import Mesh
from bladefea.fe.stress.recovery import Recovery


class Elasticity:
    """One factorisation, which serves every load. Forces (MN) and displacements (m) are (loads, nodes, 3)."""

    def __init__(self, mesh: Mesh, material: Elastic) -> None:
        self.started = time.perf_counter()
        self._fixed, self.elements = mesh.fixed, mapped(mesh.points, mesh.cells)
        self.recovery, self._matrix = Recovery(self.elements, material), stiffness(self.elements, material)
        self.assembled = time.perf_counter()
        try:
            self._factor = Factor(self._matrix, mesh.fixed)
        except ArithmeticError as error:
            raise AnalysisError(
                "the stiffness matrix is not positive definite: the blade is too thin somewhere"
            ) from error

    def displacements(self, forces: Array) -> Array:
        return self._factor.solve(forces)

    def reactions(self, displacements: Array, forces: Array) -> Array:
        """K u − f at the supports."""
        return (self._matrix.times(displacements) - forces) * self._fixed

    def corrections(self, displacements: Iterable[Array]) -> Array:
        """The dual-weighted estimate of each displacement's error; see `Recovery.error_load`."""
        return self._factor.solve(np.array([self.recovery.error_load(self.recovery(one)) for one in displacements]))
