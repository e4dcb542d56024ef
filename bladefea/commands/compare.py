"""bladefea compare"""

import argparse
import json
from pathlib import Path

from bladefea.commands import Subparsers, say


def add_parser(subparsers: Subparsers) -> None:
    about = "list what differs between two stored results: inputs, shape, margins and clauses"
    epilog = "The exit status is 0 whatever the verdicts are. Nothing is solved or written."
    parser = subparsers.add_parser("compare", help=about, description=about, epilog=epilog)
    parser.add_argument("first", metavar="DIR", type=Path, help="the earlier result's folder, or its result.json")
    parser.add_argument("second", metavar="DIR", type=Path, help="the later result's folder, or its result.json")
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from bladefea import compare
    from bladefea.outputs.compare_summary import compare_summary

    found = compare(args.first, args.second)
    say(json.dumps(found.to_dict(), indent=1, allow_nan=False) if args.json else compare_summary(found))
    return 0
