"""The whole `assess` command, report included, on seeded random blades with real features. Run it on an idle machine.

python -m scripts.benchmark_blades RESULTS.jsonl --seeds FIRST COUNT [--against CHECKOUT --python ITS_PYTHON]
python -m scripts.benchmark_blades RESULTS.jsonl --cases FILE ...

Each blade's result is added to the file as it comes, and a blade that is there already is not run again.
"""

import argparse
import compileall
import json
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from bladefea import Case
from bladefea.inputs.case_file import case_toml
from bladefea.outputs.geometry_files import write_offsets
from scripts.benchmark import ROOT, Run, run
from scripts.featured_blades import featured_case

PATIENCE = 1200  # seconds


def case_file(case: Case, file: Path) -> Path:
    write_offsets(case.geometry.sections, table := file.with_suffix(".csv"))
    file.write_text(case_toml(case, table.name), encoding="utf-8")
    return file


def case_files(folder: Path, seeds: range) -> Iterator[tuple[str, Path]]:
    for seed in seeds:
        case = featured_case(seed)[0]
        yield case.name, case_file(case, folder / f"{seed}.toml")


def stored_result(file: Path, code: Path, python: str, *flags: str) -> tuple[dict | None, Run]:
    """What `assess` of that version wrote, if anything, and what it cost."""
    with tempfile.TemporaryDirectory() as name:
        command = [python, "-m", "bladefea", "assess", str(file), "--out", "out", *flags]
        done, stored = run(command, Path(name), PATIENCE, code, (0, 1, 3)), Path(name, "out/result.json")
        return json.loads(stored.read_text(encoding="utf-8")) if stored.exists() else None, done


def assess(file: Path, code: Path, python: str) -> dict | None:
    """None if it gave no result."""
    result, done = stored_result(file, code, python)
    if result is None:
        return None
    return {
        "seconds": round(done.seconds, 1),
        "gigabytes": round(done.gigabytes, 2),
        "converged": result["mesh"]["converged"],
        "dofs": result["mesh"]["dofs"],
        "static": [result["checks"]["static"][key] for key in ("status", "value", "error")],
    }


def summary(rows: list[dict]) -> None:
    """Of the random blades that each version assessed."""
    rows = [row for row in rows if row["name"].startswith("Blade ") and all(row.values())]
    for way in ("now", "before"):
        for key in ("seconds", "gigabytes"):
            if values := [row[way][key] for row in rows if way in row]:
                print(f"{way}, {len(values)} blades, {key}: median {np.median(values):.2f}, most {max(values):.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("results", type=Path)
    parser.add_argument("--seeds", type=int, nargs=2, default=(0, 0), metavar=("FIRST", "COUNT"))
    parser.add_argument("--cases", type=Path, nargs="+", default=[])
    parser.add_argument("--against", type=Path, help="a checkout of another version")
    parser.add_argument("--python", default=sys.executable, help="the interpreter that has its libraries")
    args = parser.parse_args()
    rows = [json.loads(line) for line in args.results.read_text().splitlines()] if args.results.exists() else []
    ways = {"now": (ROOT, sys.executable)} | ({"before": (args.against.resolve(), args.python)} if args.against else {})
    compileall.compile_dir(ROOT / "bladefea", quiet=1)  # as an installation does
    with tempfile.TemporaryDirectory() as folder:
        given = [(str(file), file.resolve()) for file in args.cases]
        for name, file in [*given, *case_files(Path(folder), range(args.seeds[0], sum(args.seeds)))]:
            if name not in {row["name"] for row in rows}:
                rows.append({"name": name} | {way: assess(file, *how) for way, how in ways.items()})
                print(rows[-1], flush=True)
                with args.results.open("a") as lines:
                    print(json.dumps(rows[-1]), file=lines)
    summary(rows)


if __name__ == "__main__":
    main()
