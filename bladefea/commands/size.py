"""bladefea size"""

import argparse
from pathlib import Path

from bladefea.commands import EXIT_STATUS, Subparsers, say, tell, warn

LIMITS = {
    "margin": ("FRACTION", "least margin of every check on the blade, such as 0.05; 0.02 by default"),
    "min_edge": ("M", "least thickness of both edges; by default, the thinnest edge of the given blade"),
    "min_tip": ("M", "least thickness of the tip; by default, that of the given blade"),
    "max_thickness": ("M", "greatest thickness of any section; by default, half the root's chord"),
}


def add_parser(subparsers: Subparsers) -> None:
    about = "find the lightest radial thickness that passes"
    parser = subparsers.add_parser("size", help=about, description=about)
    parser.add_argument("case", metavar="CASE", type=Path, help="the case file")
    parser.add_argument("--out", metavar="DIR", type=Path, required=True, help="write the sized case here")
    for name, (metavar, meaning) in LIMITS.items():
        parser.add_argument(f"--{name.replace('_', '-')}", metavar=metavar, type=float, help=meaning)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from bladefea import load_case, size
    from bladefea.outputs.design_summary import size_summary
    from bladefea.outputs.size_files import sizing_folder

    case = load_case(args.case, progress=tell)
    with sizing_folder(args.out, case, case._files):
        sizing = size(case, **{name: getattr(args, name) for name in LIMITS}, progress=tell)
        warn(sizing.after.warnings)
        say(size_summary(sizing))
        if sizing.passed:
            tell(f"Wrote {', '.join(path.name for path in sizing.write(args.out))} in {args.out}")
        else:
            tell(f"No blade passes, so nothing was written in {args.out}")
    return EXIT_STATUS[sizing.verdict]
