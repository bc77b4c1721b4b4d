import multiprocessing
import os
import time
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import pytest
from cli import stand_ins
from cli.stand_ins import write

from rfaudit import SettingsError, _audit, _batch, audit_many
from rfaudit._batch import schedule


@pytest.fixture(autouse=True)
def _stand_in_stages(monkeypatch):
    monkeypatch.setattr(_batch, "audit", stand_ins.audit)


def scripts(*contents):
    paths = [write(f"{number:03}.txt") for number in range(len(contents))]
    for path, content in zip(paths, contents, strict=True):
        if content:
            Path(path).write_text(content)
    return paths


class Immediate(Executor):
    def __init__(self):
        self.started = []

    def submit(self, task, path):
        self.started.append(path)
        future = Future()
        future.set_result(task(path))
        return future


@pytest.mark.parametrize("method", sorted({"spawn", multiprocessing.get_start_method()}))
def test_a_crash_costs_only_its_own_file(monkeypatch, method):
    monkeypatch.setattr(multiprocessing, "Process", multiprocessing.get_context(method).Process)
    paths = scripts(None, "crash", None)
    reports = list(audit_many(paths, jobs=1))
    assert [report.path for report in reports] == paths
    assert [report.status for report in reports] == ["audited", "unreadable", "audited"]
    assert "crashed (exit code 7)" in reports[1].problem
    assert multiprocessing.active_children() == []


def test_a_hang_is_cut_off_while_the_others_finish(monkeypatch):
    paths = scripts("hang", None, None)
    finished = []
    # The clock jumps past the limit only once the others are done, however slow the machine.
    monkeypatch.setattr("rfaudit._batch.pool.monotonic", lambda: 1000.0 * (len(finished) >= 2))
    reports = list(
        _batch.run_batch(_batch.expand(paths), stand_ins.audit, jobs=2, on_finish=lambda: finished.append(1))
    )
    assert [report.status for report in reports] == ["unreadable", "audited", "audited"]
    assert "within 120 s" in reports[0].problem
    assert multiprocessing.active_children() == []


def test_a_timeout_applies_to_a_single_file_too():
    (report,) = audit_many(scripts("hang"), timeout=0.05)
    assert "did not finish" in report.problem


def test_one_file_needs_no_worker():
    (report,) = audit_many(scripts("show process")[0])
    assert report.remarks == [str(os.getpid())]


def test_jobs_is_the_number_of_workers():
    processes = {report.remarks[0] for report in audit_many(scripts(*["show process"] * 6), jobs=2)}
    assert len(processes - {str(os.getpid())}) == 2


@pytest.mark.parametrize("executor", [None, Immediate()])
def test_broken_rules_stop_the_batch(executor):
    with pytest.raises(SettingsError, match=r"limits\.toml"):
        list(audit_many(scripts(None, "broken rules"), executor=executor))
    assert multiprocessing.active_children() == []


def test_leaving_early_stops_the_workers():
    reports = audit_many(scripts(None, "hang"), jobs=2)
    assert next(reports).status == "audited"
    reports.close()
    assert multiprocessing.active_children() == []


def test_work_in_flight_is_bounded_and_order_is_kept():
    paths, executor = scripts(*[None] * 100), Immediate()
    Path(paths[-1]).write_text(Path(paths[-1]).read_text() + " " * 100)
    given = []
    for report in audit_many(paths, executor=executor, jobs=1):
        assert len(executor.started) - len(given) <= schedule._FILES_AHEAD_PER_JOB
        given.append(report.path)
    assert given == paths
    assert executor.started.index(paths[-1]) == len(paths) - schedule._LAST_FILES_PER_JOB


def test_a_broken_executor_gives_unreadable_reports():
    paths = scripts(*["crash"] * 40)
    with ProcessPoolExecutor(1) as executor:
        reports = list(audit_many(paths, executor=executor, jobs=1))
    assert [report.path for report in reports] == paths
    assert all("BrokenProcessPool" in report.problem for report in reports)


def test_threads_never_read_at_the_same_time(monkeypatch):
    reading, overlaps = [], []

    def read_document(data, password):
        reading.append(data)
        time.sleep(0.005)
        overlaps.append(len(reading))
        return reading.pop()

    monkeypatch.setattr(_batch, "audit", _audit.audit)
    for name, stage in (stand_ins.STAGES | {"read_document": read_document}).items():
        monkeypatch.setattr(_audit, name, stage)
    with ThreadPoolExecutor(4) as executor:
        statuses = [report.status for report in audit_many(scripts(*[None] * 8), executor=executor)]
    assert statuses == ["audited"] * 8
    assert overlaps == [1] * 8


@pytest.mark.parametrize("options", [{"jobs": 0}, {"timeout": 0}, {"timeout": 5, "executor": Immediate()}])
def test_wrong_options_are_refused_at_the_call(options):
    with pytest.raises(SettingsError):
        audit_many([], **options)
