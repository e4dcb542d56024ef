"""bladefea verify"""

import argparse
import json
from pathlib import Path

from bladefea.commands import Subparsers, say, tell, warn


def add_parser(subparsers: Subparsers) -> None:
    about = "repeat a stored result from the input that it holds, and list what differs"
    epilog = (
        "The exit status is 0 if the result stands, whatever its verdict, and 1 if it does not. A result of this"
        " version stands only if nothing differs. Nothing is written."
    )
    parser = subparsers.add_parser("verify", help=about, description=about, epilog=epilog)
    parser.add_argument("folder", metavar="DIR", type=Path, help="the result's folder, or its result.json")
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from bladefea.assessment.repeat.verify import verify
    from bladefea.outputs.folder import read_record
    from bladefea.outputs.verify_summary import verify_summary
    from bladefea.results.plain import to_plain

    found = verify(read_record(args.folder), tell)
    warn(found.warnings)
    say(json.dumps(to_plain(found), indent=2, allow_nan=False) if args.json else verify_summary(found))
    return 0 if found.stands else 1
