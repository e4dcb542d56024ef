"""Verdicts with the allowance at a knife edge's ends, against those of a version that solved the cone there.

    python -m scripts.check_knife_ends RESULTS.jsonl --seeds FIRST COUNT --against CHECKOUT --python ITS_PYTHON

Of the random blades, only those with a knife edge are run. They have no fillet, since its model differs too.
Most of them fail by far. So each is also judged with a strength that puts its utilisation between 0.6 and 1.2.
"""

import argparse
import json
import sys
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

from scripts.benchmark import ROOT
from scripts.benchmark_blades import case_file, stored_result
from scripts.random_blades import random_case

UTILISATION = 0.6, 1.2


def outcome(file: Path, code: Path, python: str) -> dict | None:
    """The verdict, and the utilisation and error of each check that a knife edge can govern."""
    if not (result := stored_result(file, code, python, "--no-report")[0]):
        return None
    checks = [result["checks"][name] for name in ("static", "fatigue")]
    peaks = [(one["required"] / one["safety_factor"], one["error"]) for one in checks if one["status"] != "waived"]
    return {"verdict": result["verdict"], "peaks": peaks}


def verdict(peaks: list[tuple[float, float]], scale: float) -> str:
    low, high = (scale * max(used * (1 + way * error) for used, error in peaks) for way in (-1, 1))
    return "fail" if low > 1 else "pass" if high <= 1 else "inconclusive"


def summary(rows: list[dict]) -> None:
    both = [row for row in rows if row["now"] and row["before"]]
    print(f"{len(rows)} blades have a knife edge, and both versions assessed {len(both)}.")
    drawn, scaled, reach = Counter(), Counter(), []
    for row in both:
        before, now = row["before"], row["now"]
        greatest = max(used for used, _ in before["peaks"])
        scale = np.random.default_rng([row["seed"], 3]).uniform(*UTILISATION) / greatest
        drawn[f"{before['verdict']} to {now['verdict']}"] += 1
        scaled[f"{verdict(before['peaks'], scale)} to {verdict(now['peaks'], scale)}"] += 1
        reach.append(max(used * (1 + error) for used, error in now["peaks"]) / greatest - 1)
    print(f"As drawn: {dict(drawn)}\nNear the limit: {dict(scaled)}")
    print(f"The top of the error bar lies from {min(reach):+.1%} to {max(reach):+.1%} off the other version's peak.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("results", type=Path)
    parser.add_argument("--seeds", type=int, nargs=2, required=True, metavar=("FIRST", "COUNT"))
    parser.add_argument("--against", type=Path, required=True, help="a checkout of the other version")
    parser.add_argument("--python", default=sys.executable, help="the interpreter that has its libraries")
    args = parser.parse_args()
    rows = [json.loads(line) for line in args.results.read_text().splitlines()] if args.results.exists() else []
    ways = {"now": (ROOT, sys.executable), "before": (args.against.resolve(), args.python)}
    with tempfile.TemporaryDirectory() as folder:
        for seed in sorted(set(range(args.seeds[0], sum(args.seeds))) - {row["seed"] for row in rows}):
            if "sharp" in (case := random_case(seed)).name:
                file = case_file(replace(case, fillet=None), Path(folder, f"{seed}.toml"))
                rows.append({"seed": seed} | {way: outcome(file, *how) for way, how in ways.items()})
                with args.results.open("a") as lines:
                    print(json.dumps(rows[-1]), file=lines)
    summary(rows)


if __name__ == "__main__":
    main()
