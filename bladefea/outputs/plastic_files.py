"""The files of a plastic analysis: for each direction a series that plays in ParaView, and on request a deck."""

from pathlib import Path
from xml.etree import ElementTree

from bladefea.fe.plastic.push import Push
from bladefea.outputs.plastic_deck import write_plastic_deck
from bladefea.outputs.vtk import write_vtu
from bladefea.results.collapse import Collapse
from bladefea.results.result import Fields


def write_plastic_files(folder: Path, title: str, collapse: Collapse, inp: bool) -> None:
    """Write the files of each direction. A stored result has no steps, and gives no files."""
    for direction, curve in collapse.curves.items():
        if curve._push:
            write_series(folder / f"collapse-{direction}.pvd", title, curve._push)
            if inp:
                write_plastic_deck(folder / f"collapse-{direction}.inp", title, curve._push)


def write_series(path: Path, title: str, push: Push) -> None:
    """Write the .pvd file `path`, and beside it a .vtu of the bent blade for each step. The step is the time."""
    mesh = push.rig.mesh
    root = ElementTree.Element("VTKFile", type="Collection", version="0.1")
    root.append(ElementTree.Comment("Written by bladefea"))
    collection = ElementTree.SubElement(root, "Collection")
    for number, step in enumerate(push.steps):
        file = path.with_name(f"{path.stem}-{number:03}.vtu")
        data = {"plastic_strain": step.plastic_strain, "von_mises": step.von_mises, "displacement": step.displacement}
        single = {name: values.astype("float32") for name, values in data.items()}
        write_vtu(Fields(mesh.points + step.displacement, mesh.cells, single), file, title)
        ElementTree.SubElement(collection, "DataSet", timestep=str(number), file=file.name)
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)
