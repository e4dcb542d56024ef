"""bladefea init"""

import argparse
import os
from importlib.resources import files
from pathlib import Path

from bladefea import InputError
from bladefea.commands import Subparsers, say
from bladefea.outputs.staging import staged

NAMES = ("case.toml", "sections.csv")


def add_parser(subparsers: Subparsers) -> None:
    about = "write an example case and its table of sections, to start from"
    parser = subparsers.add_parser("init", help=about, description=about)
    parser.add_argument("folder", metavar="DIR", type=Path, help="where to write them; nothing is overwritten")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    if taken := [str(args.folder / name) for name in NAMES if os.path.lexists(args.folder / name)]:
        raise InputError(f"{' and '.join(taken)} would be overwritten, so nothing was written; choose another folder")
    with staged(args.folder, NAMES[0], ledger=False) as folder:
        for name in NAMES:
            (folder / name).write_bytes((files("bladefea") / "templates" / name).read_bytes())
    say(f"Wrote {' and '.join(NAMES)} in {args.folder}. Next:")
    say(f"    bladefea assess {args.folder / NAMES[0]} --out {args.folder / 'out'}")
    return 0
