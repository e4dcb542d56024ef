"""bladefea assess"""

import argparse
import json
from contextlib import nullcontext
from pathlib import Path

from bladefea.commands import EXIT_STATUS, Subparsers, say, tell, warn


def add_parser(subparsers: Subparsers) -> None:
    about = "judge a blade against its ice class"
    parser = subparsers.add_parser("assess", help=about, description=about)
    parser.add_argument("case", metavar="CASE", type=Path, help="the case file")
    parser.add_argument("--out", metavar="DIR", type=Path, help="write the result, its fields and the report here")
    parser.add_argument("--json", action="store_true", help="print result.json instead of the summary")
    parser.add_argument("--no-report", action="store_true", help="leave out report.html")
    parser.add_argument("--inp", action="store_true", help="also write blade.inp, a deck for CalculiX and Abaqus")
    parser.add_argument("--edges", action="store_true", help="add advice on the thickness of edges and local ice")
    parser.add_argument("--plastic", action="store_true", help="add the blade failure load by plastic collapse")
    parser.add_argument(
        "--spindle-sweep", action="store_true", help="like --plastic, and also find the greatest spindle torque"
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from bladefea import InputError, assess, load_case
    from bladefea.outputs.folder import result_folder
    from bladefea.outputs.summary import summary

    if args.inp and not args.out:
        raise InputError("--inp needs --out DIR")
    case = load_case(args.case, progress=tell)
    with result_folder(args.out, not args.no_report, args.inp, case._files) if args.out else nullcontext():
        result = assess(case, edges=args.edges, plastic=args.plastic, spindle_sweep=args.spindle_sweep, progress=tell)
        warn(result.warnings)
        # First, so that a file which cannot be written does not cost the verdict.
        say(json.dumps(result.to_dict(), indent=1, allow_nan=False) if args.json else summary(result))
        if args.out:
            written = result.write(args.out, report=not args.no_report, inp=args.inp)
            names = (path.name for path in written if not path.match("collapse-*.vtu"))  # their .pvd stands for them
            tell(f"Wrote {', '.join(names)} in {args.out}")
    return EXIT_STATUS[result.verdict]
