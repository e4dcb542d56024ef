"""A copy of the process does the work where it can, and nothing is lost where it cannot."""

import os
import sys
from functools import partial

import psutil
import pytest

import bladefea
from bladefea.cli import main
from bladefea.outputs import report
from bladefea.outputs.notices import Notice, notify
from bladefea.outputs.second_core import allowed, begun, results_of
from tests.hosting.test_files import case_reading

pytestmark = pytest.mark.skipif(sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="no second core")


def noticed():
    notify("a figure is missing")
    return os.getpid()


def ended_unless_in(pid):
    return pid if os.getpid() == pid else os._exit(1)


def test_copies_do_the_work_only_where_allowed_and_none_is_left():
    children = psutil.Process().children()
    assert [begun(os.getpid)(), *results_of([os.getpid] * 2)] == [os.getpid()] * 3
    with allowed(lambda: None):
        pids = begun(partial(results_of, [os.getpid] * 3))()
    assert pids[0] == pids[2] and len({*pids, os.getpid()}) == 3
    with allowed(lambda: None):
        assert psutil.Process().children() != children
    assert psutil.Process().children() == children


@pytest.mark.parametrize(
    ("prepare", "task"),
    [
        (lambda: 1 / 0, os.getpid),
        (lambda: None, lambda: os.getpid()),  # cannot be pickled
        (lambda: None, None),
    ],
)
def test_the_process_does_what_a_copy_does_not_deliver(prepare, task):
    ending = partial(ended_unless_in, os.getpid())
    with allowed(prepare):
        assert begun(task or ending)() == os.getpid()
        assert results_of([ending] * 2) == [os.getpid()] * 2


def test_a_notice_is_not_lost_in_a_copy():
    with allowed(lambda: None), pytest.warns(Notice, match="missing"):
        assert begun(noticed)() == os.getpid()


@pytest.mark.slow
def test_the_command_has_its_report_made_by_the_copy_and_it_is_the_same(tmp_path, monkeypatch):
    here, write = [], report.write_report
    monkeypatch.setattr(report, "write_report", lambda *args: here.append(1) or write(*args))
    assert main(["assess", str(case_reading(tmp_path / "table.csv")), "--out", str(tmp_path / "out")]) == 0
    assert not here
    bladefea.load_result(tmp_path / "out").write(tmp_path / "again")
    assert here and (tmp_path / "out/report.html").read_bytes() == (tmp_path / "again/report.html").read_bytes()
