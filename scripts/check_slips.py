"""How many mistyped cells draw a warning, by their size, and how many sound tables do. Nothing is solved.

python -m scripts.check_slips [FIRST_SEED COUNT]
"""

import sys
from collections import defaultdict

import numpy as np

import bladefea
from bladefea.inputs.geometry.mistyped import mend
from bladefea.inputs.resolve import resolve
from scripts.drawn_blades import drawing
from scripts.random_blades import random_case

SHARES = (0.03, 0.05, 0.1, 0.2, 0.5)
# Each column's place in the table, and its slips: shares of the value, or else degrees, rake/D and f/c.
SLIPS = {
    "chord": (1, SHARES),
    "pitch": (2, SHARES),
    "thickness": (5, SHARES),
    "skew": (3, (1, 2, 3, 5, 10)),
    "rake": (4, (0.003, 0.005, 0.01, 0.02, 0.05)),
    "camber": (6, (0.003, 0.005, 0.01, 0.02, 0.05)),
}


def is_caught(case: bladefea.Case, row: int) -> bool:
    """Whether that row is named, and no other."""
    sections = case.geometry.sections
    slips = mend(sections.rows, sections.source.columns, sections.source.labels, 0).typos
    return bool(slips) and all(f"line {row + 2} " in slip for slip in slips)


def main(first: int = 0, count: int = 100) -> None:
    caught: dict[tuple[str, float], list[bool]] = defaultdict(list)
    doubted = 0
    for seed in range(first, first + count):
        drawn, rng = drawing(seed), np.random.default_rng([seed, 2])
        for case in (random_case(seed), drawn.case(drawn.table), drawn.case(drawn.rounded)):
            warnings = (found := resolve(case)).warnings + found.doubts
            doubted += bool(warnings)
            print(*(f"Sound blade {seed}: {warning}\n" for warning in warnings), sep="", end="")
        in_mm = "t [mm]" in drawn.decimals
        for name, (column, sizes) in SLIPS.items():
            for size in sizes:
                table = drawn.rounded
                row = int(rng.integers(np.searchsorted(table[:, 0], 0.95)))
                length = 1000 * drawn.base.propeller.diameter
                unit = {"skew": 1, "rake": length**in_mm, "camber": table[row, 1] ** in_mm}.get(
                    name, table[row, column]
                )
                value = table[row, column] + rng.choice([-1, 1]) * size * unit
                table[row, column] = round(value, list(drawn.decimals.values())[column])
                caught[name, size].append(is_caught(drawn.case(table), row))
    print(f"{doubted} of {3 * count} sound tables drew a warning.")
    for name, (_, sizes) in SLIPS.items():
        print(f"{name:10}", *(f"{size:g}: {np.mean(caught[name, size]):4.0%}  " for size in sizes))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
