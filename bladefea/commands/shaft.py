"""bladefea shaft"""

import argparse
import json
from contextlib import nullcontext
from pathlib import Path

from bladefea.commands import EXIT_STATUS, Subparsers, say, tell, warn


def add_parser(subparsers: Subparsers) -> None:
    about = "judge only the shaft line in ice"
    parser = subparsers.add_parser("shaft", help=about, description=about)
    parser.add_argument("case", metavar="CASE", type=Path, help="the case file, with a table [shaft_line]")
    parser.add_argument(
        "--json", action="store_true", help="print JSON, with the torques of every run and the calculation"
    )
    parser.add_argument("--out", metavar="DIR", type=Path, help="write shaft.json and the report shaft.html here")
    parser.add_argument("--csv", metavar="FILE", type=Path, help="write the load spectra of the gears and the thrust")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from bladefea import InputError, load_case, shaft_line
    from bladefea.outputs.line_files import REPORT, RESULT
    from bladefea.outputs.line_summary import line_summary
    from bladefea.outputs.lock import reserved

    case = load_case(args.case, progress=tell)
    if args.csv and args.csv.is_dir():
        raise InputError(f"--csv {args.csv} is a folder; allowed: the name of a file")
    with reserved(args.out, RESULT, (RESULT, REPORT), case._files) if args.out else nullcontext():
        result = shaft_line(case)
        warn(result.warnings)
        say(json.dumps(result.to_dict(), indent=1, allow_nan=False) if args.json else line_summary(result))
        if args.out:
            tell(f"Wrote {', '.join(path.name for path in result.write(args.out))} in {args.out}")
    if args.csv:
        from bladefea.outputs.spectra import write_spectra
        from bladefea.outputs.staging import staged

        with staged(args.csv.parent, args.csv.name, inputs=case._files) as folder:
            write_spectra(result.shaft_line, folder / args.csv.name)
    return EXIT_STATUS.get(result.verdict, 0)  # with no part to check it gives loads, as `bladefea loads` does
