"""The fields in VTK's terms: as a file through meshio, and as a PyVista grid."""

import random
import threading
from functools import cache
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from bladefea.errors import InputError
from bladefea.outputs.terminal import one_line
from bladefea.results.result import Fields

UNITS = "units: lengths in m, stresses and pressures in MPa; a utilisation of 1 is the limit"


@cache
def _meshio() -> Any:
    """Import meshio. Its import changes the state of `random`, which is restored if no other thread is running."""
    state = random.getstate()
    import meshio

    if threading.active_count() == 1:
        random.setstate(state)
    return meshio


def write_vtu(fields: Fields, path: Path, name: str) -> None:
    """Write a .vtu file that opens on its first field.

    The case's `name` and the units are stored as the names of two arrays of field data, because meshio cannot read a
    file with arrays of text.
    """
    meshio = _meshio()
    mesh = meshio.Mesh(fields.points, [("tetra10", fields.cells)], point_data=dict(fields.data))
    meshio.vtu.write(path, mesh, compression=None)  # compressing takes ten times as long, to save a fifth
    tree = ElementTree.parse(path)
    next(tree.iter("PointData")).set("Scalars", next(iter(fields.data)))
    next(tree.iter("UnstructuredGrid")).insert(0, labels := ElementTree.Element("FieldData"))
    for label in (f"case: {one_line(name)}", UNITS):
        ElementTree.SubElement(
            labels, "DataArray", type="Int32", Name=label, NumberOfTuples="1", format="ascii"
        ).text = "1"
    tree.write(path, encoding="utf-8", xml_declaration=True)


def read_vtu(path: Path) -> Fields:
    meshio = _meshio()
    try:
        mesh = meshio.vtu.read(path)
        return Fields(mesh.points, mesh.cells_dict["tetra10"], mesh.point_data)
    except Exception as error:  # meshio passes on whatever its parsers raise
        raise InputError(f"{path} cannot be read as a blade's fields: {error!r}") from error


def to_grid(fields: Fields) -> Any:
    import pyvista

    grid = pyvista.UnstructuredGrid({pyvista.CellType.QUADRATIC_TETRA: np.array(fields.cells)}, np.array(fields.points))
    for name, values in fields.data.items():
        grid.point_data[name] = np.array(values)
    grid.set_active_scalars(next(iter(fields.data)))
    return grid


def plot(fields: Fields, name: str, options: dict[str, Any]) -> Any:
    if name not in fields.data:
        raise InputError(f"{name!r} is not a field of this result; allowed: {', '.join(fields.data)}")
    values = fields.data[name][fields.data["judged"] > 0]
    sizes = values if values.ndim == 1 else np.linalg.norm(values, axis=1)
    # The stress at the clamp is singular, and would take the whole colour scale.
    usual = {"scalars": name, "clim": (sizes.min(), sizes.max()), "cpos": "yz", "ambient": 0.2}
    return to_grid(fields).plot(**usual | {"scalar_bar_args": {"vertical": True}} | options)
