"""bladefea sweep"""

import argparse
import math
import re
import sys
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from typing import Any

from bladefea import InputError
from bladefea.commands import EXIT_STATUS, Subparsers, say, tell, warn

STATUS = EXIT_STATUS | {"bad input": 2, "error": 3}
MOST_STEPS = 10_000
_RANGE = re.compile(":".join([r"(-?\d*\.?\d+)"] * 3))


def add_parser(subparsers: Subparsers) -> None:
    about = "assess many cases, or one case with a grid of values for its keys"
    epilog = "The exit status is the highest of all the designs. Run the same command again to resume."
    parser = subparsers.add_parser("sweep", help=about, description=about, epilog=epilog)
    parser.add_argument("cases", metavar="CASE", type=Path, nargs="+", help="the case files")
    parser.add_argument(
        "--vary",
        metavar="KEY=VALUES",
        action="append",
        default=[],
        help="as in class=PC3,PC5 or rpm=120:180:20 (from, to, step); keys that change together are joined by /, as in"
        " grade/yield_strength=CU3/245,CU4/275; give it once for each axis of the grid",
    )
    parser.add_argument("--out", metavar="DIR", type=Path, required=True, help="write the table and the plot here")
    parser.add_argument("--workers", metavar="N", type=int, help="local processes; one for each core by default")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from tqdm import tqdm

    from bladefea import sweep
    from bladefea.outputs.design_summary import sweep_summary

    vary = dict(map(_axis, args.vary))
    if len(vary) < len(args.vary):
        raise InputError("--vary names a key twice; allowed: once")
    bar = None

    def show(done: int, total: int) -> None:
        nonlocal bar
        with suppress(OSError):
            bar = bar or tqdm(total=total, initial=done, unit="design", file=sys.stderr)
            bar.update(done - bar.n)

    try:
        found = sweep(args.cases, vary, out=args.out, workers=args.workers, scheduler=args.scheduler, progress=show)
    finally:
        if bar:
            with suppress(OSError):
                bar.close()
    warn(found.warnings)
    if warned := sum(bool(row.outcome and row.outcome.warnings) for row in found.rows):
        warn([f"{warned} of the designs have warnings; sweep.csv lists them."])
    tell(f"Wrote sweep.csv, sweep.json{', sweep.png' * (args.out / 'sweep.png').exists()} in {args.out}")
    say(sweep_summary(found))
    return max(STATUS[row.status] for row in found.rows)


def _axis(text: str) -> tuple[str | tuple[str, ...], list[Any]]:
    keys, _, values = (part.strip() for part in text.partition("="))
    items = [item.strip() for item in values.split(",")]
    if not all(items):
        raise InputError(f"--vary {text!r} lacks a value; allowed: KEY=VALUE,VALUE,... or KEY=FROM:TO:STEP")
    if "/" in keys:
        return tuple(keys.split("/")), [tuple(map(_value, item.split("/"))) for item in items]
    return keys, [_value(word) for item in items for word in _steps(item)]


def _steps(item: str) -> list[str]:
    """Expand FROM:TO:STEP, in decimal arithmetic so that 0.1 stays 0.1. Any other item is one value."""
    if not (found := _RANGE.fullmatch(item)):
        return [item]
    start, stop, step = map(Decimal, found.groups())
    if not (step and 0 <= (stop - start) / step < MOST_STEPS):
        raise InputError(f"--vary has the range {item}; allowed: FROM:TO:STEP, with up to {MOST_STEPS:,} steps")
    return [str(start + i * step) for i in range(int((stop - start) / step) + 1)]


def _value(word: str) -> Any:
    """Convert a word to a number if it is one. The key reads any other word itself."""
    for kind in (int, float):
        with suppress(ValueError, OverflowError):
            if math.isfinite(number := kind(word)):
                return number
    return word
