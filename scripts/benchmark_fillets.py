"""The whole `assess` command on filleted blades, side by side with an earlier commit. Run it on an idle machine.

python -m scripts.benchmark_fillets RESULTS.jsonl               two examples with fillets, two without, 30 random blades
python -m scripts.benchmark_fillets RESULTS.jsonl --calculix    the first two against CalculiX on a uniform mesh
python -m scripts.benchmark_fillets RESULTS.jsonl --size        `size` against `assess`, on those and five random blades

Each blade's result is added to the file as it comes, and a blade that is there already is not run again.
"""

import argparse
import compileall
import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

import bladefea
from bladefea.assessment.job import prepare
from bladefea.assessment.pipeline import analyse
from bladefea.assessment.stresses import design_stresses, quantities
from bladefea.fe.adaptive.plans import first_plan, layout_of
from bladefea.fe.adaptive.solve import solve
from bladefea.fe.linear.loads import Pressure
from bladefea.fe.mesh.mesher import build
from bladefea.fe.mesh.plane import blade_size
from bladefea.inputs.case_file import case_toml
from bladefea.outputs.deck import write_deck
from bladefea.outputs.geometry_files import write_offsets
from scripts import calculix
from scripts.benchmark import ROOT, median, run
from scripts.random_blades import random_case

FILLETED, BARE = ("baltic-ferry", "cp-icebreaker"), ("open-cp", "ducted-fp")
PATIENCE = 1200  # seconds


def case_files(folder: Path, seeds: range) -> Iterator[Path]:
    """The examples are the earlier commit's, which both versions read."""
    yield from (folder / "cases" / f"{name}.toml" for name in FILLETED + BARE)
    for seed in seeds:
        case, file = random_case(seed, filleted=True), folder / f"{seed}.toml"
        write_offsets(case.geometry.sections, file.with_suffix(".csv"))
        file.write_text(case_toml(case, f"{seed}.csv"), encoding="utf-8")
        yield file


def assess(file: Path, code: Path, repeats: int = 1) -> dict:
    with tempfile.TemporaryDirectory() as name:
        command = [sys.executable, "-m", "bladefea", "assess", str(file), "--out", "out"]
        done = median([run(command, Path(name), PATIENCE, code, (0, 1, 3)) for _ in range(repeats)])
        if not (stored := Path(name, "out/result.json")).exists():
            return {"seconds": done.seconds, "gigabytes": done.gigabytes, "converged": False}
        result = json.loads(stored.read_text(encoding="utf-8"))
    return {
        "seconds": done.seconds,
        "gigabytes": done.gigabytes,
        "converged": result["mesh"]["converged"],
        "dofs": result["mesh"]["dofs"],
        "peaks": {name: (load["max_von_mises"], load["error"]) for name, load in result["load_cases"].items()},
    }


def apart(row: dict) -> list[tuple[float, float]]:
    """For each load case that both solved: the peaks' difference, and the sum of the two error bars."""
    now, before = (row[way].get("peaks", {}) for way in ("now", "before"))
    return [(now[name][0] / peak - 1, now[name][1] + error) for name, (peak, error) in before.items() if name in now]


def summary(rows: list[dict]) -> None:
    for row in rows:
        now, before = row["now"], row["before"]
        off, bars = max(apart(row), key=lambda pair: abs(pair[0]) / pair[1], default=(np.nan, np.nan))
        print(
            f"{row['name']:14} {before['seconds']:6.1f} s {before['gigabytes']:.2f} GB → {now['seconds']:5.1f} s"
            f" {now['gigabytes']:.2f} GB  {before['seconds'] / now['seconds']:4.1f}×  peak {off:+.2%} of {bars:.2%}",
            *(f"({way} did not converge)" for way in ("before", "now") if not row[way]["converged"]),
        )
    if random := [row for row in rows if row["name"].isdigit()]:
        for key in ("seconds", "gigabytes"):
            now, before = (np.array([row[way][key] for row in random]) for way in ("now", "before"))
            for name, values in (("before", before), ("now", now), ("ratio", before / now)):
                print(
                    f"{key}, {name}: least {values.min():.2f}, median {np.median(values):.2f}, most {values.max():.2f}"
                )
        off, bars = np.array([pair for row in random for pair in apart(row)]).T
        print(f"{(abs(off) <= bars).sum()} of {len(off)} peaks agree within the two bars")


def uniform_deck(file: Path, deck: Path) -> int:
    """Of the coarsest mesh with one element size whose watched peaks are all within 1 % of a finely converged run's.

    Its elements are still stretched along the fillet, which favours CalculiX.
    """
    job = prepare(replace(bladefea.load_case(file), mesh=bladefea.Mesh(tolerance=0.005)))
    truth, size = analyse(job).steps[-1].peaks, blade_size(job.model.blade) / 13
    while True:
        plan = first_plan(job.model, size)
        plan = replace(plan, sizes=replace(plan.sizes, size=np.full_like(plan.sizes.size, size)))
        solution = solve(job.model, build(job.model.blade, layout_of(job.model), plan))
        found = quantities(job, design_stresses(job, solution))
        if all(
            abs((one.stress * one.weight).max() / truth[name].utilisation - 1) <= 0.01 for name, one in found.items()
        ):
            break
        size *= 0.87
    loads = [name for name, load in job.model.loads if isinstance(load, Pressure)]
    write_deck(deck, "benchmark", solution, dict.fromkeys(loads, 1.0))
    return solution.mesh.dofs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("results", type=Path)
    parser.add_argument("--against", default="d298879", help="the earlier commit")
    parser.add_argument("--seeds", type=int, nargs=2, default=(3000, 30), metavar=("FIRST", "COUNT"))
    parser.add_argument("--calculix", action="store_true")
    parser.add_argument("--size", action="store_true")
    args = parser.parse_args()
    rows = [json.loads(line) for line in args.results.read_text().splitlines()] if args.results.exists() else []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run(["git", "archive", "-o", folder / "before.tar", args.against], cwd=ROOT, check=True)
        shutil.unpack_archive(folder / "before.tar", folder)
        for code in (folder, ROOT):  # as an installation does; else PYTHONDONTWRITEBYTECODE would slow every run
            compileall.compile_dir(code / "bladefea", quiet=1)
        if args.size:  # not from the folder itself, where the earlier commit's package would be found
            for file in case_files(folder, range(args.seeds[0], args.seeds[0] + 5)):
                if file.stem not in BARE:
                    command = [sys.executable, "-m", "bladefea", "size", str(file), "--out", f"sized-{file.stem}"]
                    sized, one = run(command, folder / "cases", PATIENCE, good=(0, 1, 3)), assess(file, ROOT)["seconds"]
                    verdict = sized.output.partition("Verdict: ")[2].split()[:1]
                    print(f"{file.stem}: {sized}, {sized.seconds / one:.1f} assessments,", *verdict, flush=True)
            return
        if args.calculix:
            files = list(case_files(folder, range(0)))[: len(FILLETED)]
            for file, ours in [(file, assess(file, ROOT, 3)) for file in files]:
                dofs = uniform_deck(file, folder / "blade.inp")
                seconds = run(calculix.command(folder / "blade.inp"), folder, PATIENCE).seconds
                print(f"{file.stem}: CalculiX on {dofs:,} unknowns {seconds:.0f} s: {seconds / ours['seconds']:.1f}×")
            return
        for file in case_files(folder, range(args.seeds[0], sum(args.seeds))):
            if file.stem not in {row["name"] for row in rows}:
                repeats = 1 if file.stem.isdigit() else 3
                rows.append(
                    {"name": file.stem, "before": assess(file, folder, repeats), "now": assess(file, ROOT, repeats)}
                )
                with args.results.open("a") as lines:
                    print(json.dumps(rows[-1]), file=lines)
    summary(rows)


if __name__ == "__main__":
    main()
