"""`sweep` on local processes. The expected values are those of `assess` on each design alone."""

import codecs
import csv
import json
import multiprocessing
import subprocess
import sys
from concurrent.futures import Future, wait
from dataclasses import replace

import numpy as np
import psutil
import pytest

import bladefea
from bladefea.cli import main
from bladefea.design import journal
from bladefea.design import sweep as sweeping
from bladefea.design.batch import assess_batch
from bladefea.outputs.sweep_files import write_sweep
from tests.design import samples
from tests.design.samples import coarse, coarse_file


@pytest.fixture
def here(monkeypatch):
    """Tasks run in this process, where their solves can be counted."""

    def submit(self, task):
        future = Future()
        future.set_result(task())
        return future

    monkeypatch.setattr(sweeping.Processes, "submit", submit)


def table(folder):
    with (folder / "sweep.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.slow
def test_designs_share_a_solve_only_if_blade_and_elastic_constants_are_equal(here, solves):
    strengths = "material.yield_strength", "tensile_strength"
    vary = {"class": ["PC1", "PC7"], strengths: [(245, 590), (300, 650)], "poisson_ratio": np.array([0.3, 0.33])}
    rows = bladefea.sweep(coarse(), vary).rows
    assert len(rows) == 8
    assert len(solves) == 2
    for row in (rows[1], rows[6]):
        alone = bladefea.assess(coarse(row.values))
        assert row.status == alone.verdict
        assert row.outcome.margins["static"] == pytest.approx(alone.checks["static"].margin, rel=1e-6)


@pytest.mark.slow
def test_the_command_gives_a_row_to_each_bad_design_and_goes_on(tmp_path, capsys):
    files = [str(coarse_file(tmp_path)), str(tmp_path / "absent.toml")]
    vary = ["--vary", "class=PC1,PC9", "--vary", "rpm=140:150:10"]
    assert main(["sweep", *files, *vary, "--out", str(tmp_path / "out")]) == 2
    rows = table(tmp_path / "out")
    assert [row["status"] for row in rows] == ["fail"] * 2 + ["bad input"] * 6
    assert [row["propeller.rpm"] for row in rows[:2]] == ["140", "150"]
    assert "PC9" in rows[2]["error"]
    assert "absent.toml" in rows[4]["error"]
    stored = json.loads((tmp_path / "out" / "sweep.json").read_text())["rows"]
    assert stored[0]["outcome"]["margins"]["static"] == float(rows[0]["static_margin"]) < 0
    assert (tmp_path / "out" / "sweep.png").read_bytes().startswith(b"\x89PNG")
    assert "8/8" in capsys.readouterr().err


@pytest.mark.parametrize(("classes", "status"), [("PC6,PC7", 0), ("PC1,PC7", 1)])
def test_the_exit_status_is_the_highest_of_the_designs(here, tmp_path, classes, status):
    assert main(["sweep", str(coarse_file(tmp_path)), "--vary", f"class={classes}", "--out", str(tmp_path)]) == status


def test_a_crash_is_a_row_and_status_3(here, tmp_path, monkeypatch):
    monkeypatch.setattr("bladefea.design.sharing.judge", lambda *_, **more: 1 / 0)
    assert main(["sweep", str(coarse_file(tmp_path, "PC1")), "--out", str(tmp_path)]) == 3
    assert table(tmp_path)[0]["error"].startswith("ZeroDivisionError")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--vary", "rmp=1,2"], "not a known key"),
        (["--vary", "method=miner"], "several tables"),
        (["--vary", "rpm"], "lacks a value"),
        (["--vary", "rpm=100:50:10"], "range"),
        (["--vary", "rpm=100:150:0"], "range"),
        (["--vary", "rpm=100", "--vary", "rpm=110"], "twice"),
        (["--vary", "rpm=100", "--vary", "propeller.rpm=110"], "twice"),
        (["--vary", "grade/rpm=CU3"], "2 values"),
        (["--vary", "rpm=1:999:1", "--vary", "immersion=1:999:1"], "998,001 designs"),
        (["--workers", "0"], "workers"),
        (["--scheduler", ""], "not an address"),
    ],
)
def test_a_bad_grid_is_refused_and_writes_nothing(tmp_path, capsys, options, message):
    assert main(["sweep", str(samples.CASES / "open-cp.toml"), *options, "--out", str(tmp_path / "out")]) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


@pytest.mark.slow
def test_a_stopped_sweep_resumes(here, solves, tmp_path):
    def stop(done, total):
        if done:
            raise KeyboardInterrupt

    vary = {"thickness_factor": [1.0, 1.1, 1.2]}
    with pytest.raises(KeyboardInterrupt):
        bladefea.sweep(coarse(), vary, out=tmp_path, workers=1, progress=stop)
    with (tmp_path / journal.JOURNAL).open("a") as file:
        file.write('\n["a line that was cut sh')
    resumed = bladefea.sweep(coarse(), vary, out=tmp_path)
    assert (resumed.reused, len(solves)) == (1, 3)
    again = bladefea.sweep(coarse(), vary, out=tmp_path)
    assert (again.reused, len(solves), again.rows) == (3, 3, resumed.rows)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("case.toml", "= 245", "= 246"),
        ("open-cp.csv", "0.060000", "0.060001"),
        ("open-cp-form.csv", "0.072132", "0.072133"),
        ("__version__", "", "9.9"),
        ("_source_digest", "", lambda: "edited"),
    ],
)
def test_no_outcome_is_reused_after_a_change(here, tmp_path, monkeypatch, name, old, new):
    monkeypatch.setattr("bladefea.outputs.sweep_files.save_figure", lambda *_: None)
    case = coarse_file(tmp_path)
    assert [bladefea.sweep(case, out=tmp_path).reused for _ in range(2)] == [0, 1]
    if old:
        (tmp_path / name).write_text((tmp_path / name).read_text().replace(old, new))
    else:
        monkeypatch.setattr(journal, name, new)
    assert bladefea.sweep(case, out=tmp_path).reused == 0


@pytest.mark.slow
def test_a_design_that_kills_its_worker_loses_no_other(monkeypatch):
    monkeypatch.setattr(sweeping, "assess_batch", samples.die_at_160_rpm)
    rows = bladefea.sweep(coarse(), {"rpm": [150, 160, 170]}, workers=1).rows
    assert [row.status for row in rows] == [samples.UNPROVED, "error", samples.UNPROVED]
    assert "SIGKILL" in rows[1].error
    assert not [child for child in psutil.Process().children() if "popen_loky" in " ".join(child.cmdline())]


class SharedWorker:
    """A cluster at its worst: one worker holds every task, and Dask blames them all when it dies."""

    def __init__(self):
        self.held = {}

    def capacity(self):
        return 4

    def submit(self, task):
        self.held[future := Future()] = task
        return future

    def wait(self, futures, return_when):
        held, self.held = self.held, {}
        dies = any(case.propeller.rpm in (160, 180) for task in held.values() for case in task.args[0])
        for future, task in held.items():
            if dies:
                future.set_exception(RuntimeError("the worker died"))
            else:
                future.set_result(task())
        return wait(futures, return_when=return_when)

    def close(self):
        pass


@pytest.mark.slow
def test_a_design_is_not_blamed_for_another_on_its_worker(monkeypatch):
    worker = SharedWorker()
    monkeypatch.setattr(sweeping, "Cluster", lambda address: worker)
    monkeypatch.setattr(sweeping, "wait", worker.wait)
    rows = bladefea.sweep(coarse(), {"rpm": [150, 160, 170, 180]}, scheduler="a stand-in").rows
    assert [row.status for row in rows] == ["pass", "error", "pass", "error"]
    assert "the worker died" in rows[1].error


@pytest.mark.slow
def test_a_worker_has_one_thread_and_prints_nothing(monkeypatch, capfd):
    monkeypatch.setattr(sweeping, "assess_batch", samples.name_the_threads)
    for name in ("OMP_NUM_THREADS", "MKL_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        monkeypatch.setenv(name, "4")
    assert bladefea.sweep(coarse()).rows[0].error == "{1}"
    assert capfd.readouterr() == ("", "")


@pytest.mark.slow
def test_a_script_needs_no_main_guard(tmp_path):
    coarse_file(tmp_path)
    (tmp_path / "script.py").write_text("import bladefea\nprint(bladefea.sweep('case.toml').rows[0].status)\n")
    run = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert (run.stdout, run.stderr) == (f"{samples.UNPROVED}\n", "")


def test_a_worker_of_another_version_gives_no_verdict():
    [answer] = assess_batch([coarse()], "0.0.0")
    assert (answer.status, bladefea.__version__ in answer.message) == ("error", True)


def test_a_grade_without_its_strengths_is_warned_of(here):
    assert "strengths" in bladefea.sweep(coarse(), {"grade": ["CU4"]}).warnings[0]


def test_text_stays_text(here, tmp_path):
    names = ["=1+1", " \t@SUM(A1)", r"-$\nosuchsymbol$ 氷", "two\r=lines"]
    cases = [coarse({"name": name}) for name in names]
    bladefea.sweep(cases, {"rpm": ["+cmd", float("nan")]}, out=tmp_path)
    rows = table(tmp_path)
    assert [row["case"] for row in rows[::2]] == ["'=1+1", "'@SUM(A1)", r"'-$\nosuchsymbol$ 氷", "two =lines"]
    assert rows[0]["propeller.rpm"] == "'+cmd"
    assert [row["case"] for row in json.loads((tmp_path / "sweep.json").read_text())["rows"][::2]] == names


def test_a_name_stays_text_in_a_heading_and_in_the_legend(here, tmp_path):
    found, name = bladefea.sweep(coarse()), r"=1+1 $\nosuchsymbol$ ä"
    outcome = replace(found.rows[0].outcome, margins={name: 0.5}, governing=name)
    write_sweep(replace(found, rows=(replace(found.rows[0], outcome=outcome),)), tmp_path, ())
    [row] = table(tmp_path)
    assert (row[f"'{name}_margin"], row["governing"]) == ("0.5", f"'{name}")
    assert (tmp_path / "sweep.csv").read_bytes().startswith(codecs.BOM_UTF8) and (tmp_path / "sweep.png").exists()


@pytest.mark.slow
def test_a_worker_of_the_callers_own_pool_can_sweep():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.apply(bladefea.sweep, (coarse(),)).rows[0].outcome
