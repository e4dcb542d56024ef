"""bladefea loads"""

import argparse
import json
from pathlib import Path

from bladefea.commands import Subparsers, say, tell, warn


def add_parser(subparsers: Subparsers) -> None:
    about = "calculate only the rule's loads, with no mesh"
    parser = subparsers.add_parser("loads", help=about, description=about)
    parser.add_argument("case", metavar="CASE", type=Path, help="the case file")
    parser.add_argument("--json", action="store_true", help="print JSON, with the calculation of each value")
    parser.add_argument("--csv", metavar="FILE", type=Path, help="write the ice torque excitation as time series")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from bladefea import InputError, load_case, rule_loads
    from bladefea.outputs.excitation import write_excitation
    from bladefea.outputs.staging import staged
    from bladefea.outputs.summary import loads_summary

    case = load_case(args.case, progress=tell)
    loads = rule_loads(case)
    warn(loads.warnings)
    if args.csv:
        if loads.excitation is None:
            raise InputError(
                "--csv has nothing to write, because the rule gives no excitation for this number of blades; allowed:"
                " with propeller.blades from 3 to 6"
            )
        if args.csv.is_dir():
            raise InputError(f"--csv {args.csv} is a folder; allowed: the name of a file")
        with staged(args.csv.parent, args.csv.name, inputs=case._files) as folder:
            write_excitation(loads.excitation, folder / args.csv.name)
    say(json.dumps(loads.to_dict(), indent=2, allow_nan=False) if args.json else loads_summary(loads))
    return 0
