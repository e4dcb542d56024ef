"""bladefea geometry"""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from bladefea.commands import Subparsers, say, tell, warn
from bladefea.errors import AnalysisError, InputError

if TYPE_CHECKING:
    from bladefea.inputs.resolve import Resolved

IST, STL, STEP, TABLE = "blade.ist", "blade.stl", "blade.step", "blade.csv"
PICTURE, DEVIATION, OFFSETS, ON_HUB = "geometry.png", "deviation.png", "offsets.csv", "blade-on-hub.step"


def add_parser(subparsers: Subparsers) -> None:
    about = "show how the blade was read, without a stress analysis"
    parser = subparsers.add_parser("geometry", help=about, description=about)
    parser.add_argument("case", metavar="CASE", type=Path, help="the case file")
    files = f"{PICTURE}, {OFFSETS}, {TABLE}, {IST}, {STEP} and {STL} there, with a fillet {ON_HUB},"
    files += f" and for a CAD file {DEVIATION}"
    parser.add_argument("--out", metavar="DIR", type=Path, help=f"write {files}")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from bladefea.inputs.cad_case import findings_of
    from bladefea.inputs.case_file import load_case
    from bladefea.inputs.resolve import resolve
    from bladefea.outputs.cad_fit import fit_summary
    from bladefea.outputs.geometry_summary import geometry_summary

    given = load_case(args.case, progress=tell)
    resolved, cad = resolve(given), findings_of(given)
    warn((*resolved.warnings, *resolved.doubts))
    parts = [geometry_summary(resolved), *([fit_summary(cad)] if cad else [])]
    if args.out:
        _write(resolved, args.out, given._files)
        parts += _reading_back(resolved)
    say("\n\n".join(parts))
    return 0


def _write(resolved: "Resolved", out: Path, inputs: frozenset[str]) -> None:
    from bladefea.cad.export import step_file
    from bladefea.inputs.cad_case import findings_of
    from bladefea.outputs.cad_fit import fit_figure
    from bladefea.outputs.figures import save_figure
    from bladefea.outputs.geometry_figure import geometry_figure
    from bladefea.outputs.geometry_files import is_foreign_ist, write_drawn_offsets, write_ist, write_offsets, write_stl
    from bladefea.outputs.staging import staged

    case, blade = resolved.case, resolved.blade
    if is_foreign_ist(out / IST):
        raise InputError(f"{out / IST} was not written by bladefea, and is kept; allowed: another --out")
    with staged(out, IST, inputs=inputs) as folder:
        save_figure(lambda: geometry_figure(resolved), folder, PICTURE)
        if cad := findings_of(case):
            save_figure(lambda: fit_figure(cad, blade.approved), folder, DEVIATION)
        write_stl(blade, folder / STL)
        write_drawn_offsets(blade, folder / OFFSETS)
        write_offsets(blade.approved.sections, folder / TABLE)
        write_ist(blade.approved, case.propeller.blades, case.name, folder / IST)
        for name in (STEP, ON_HUB) if blade.fillet else (STEP,):
            try:
                (folder / name).write_bytes(step_file(blade, on_hub=name == ON_HUB))
            except AnalysisError as error:
                warn([f"{name} is left out: {error}"])


def _reading_back(resolved: "Resolved") -> list[str]:
    """Name the keys needed to read the written tables back. An unmarked fillet, for example, would not be judged."""
    fillet, keys = resolved.blade.fillet, []
    if fillet and fillet.end:
        keys.append(f"fillet.end = {fillet.end:g}")
    if resolved.hand == "left":
        keys.append('propeller.hand = "left"')
    if resolved.case.geometry.thickness_factor is not None:
        keys.append("no geometry.thickness_factor")
    keys += [f"the table [{name}]" for name in ("anti_singing", "repair") if getattr(resolved.case, name)]
    return [f"To read {TABLE} or {IST} back, a case needs {' and '.join(keys)}."] if keys else []
