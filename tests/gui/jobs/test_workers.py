import operator
import os
import signal
import subprocess
import sys
import time
from types import SimpleNamespace

import pytest

from tests.support.user import until
from wassvar.base.errors import InputError
from wassvar.base.rationals import read_number
from wassvar_gui.jobs.pickles import decode, encode
from wassvar_gui.jobs.workers import JobError, Worker


@pytest.fixture
def worker(qapp):
    worker = Worker()
    yield worker
    worker.close()


def outcome(worker, function, *arguments):
    results = []
    worker.submit(function, *arguments, done=results.append, failed=results.append)
    return until(lambda: results)[0]


def is_alive(process_id):
    try:
        os.kill(process_id, 0)
    except OSError:
        return False
    return True


def test_a_job_runs_in_another_process_and_its_errors_come_back(worker):
    assert outcome(worker, os.getpid) == worker.process_id != os.getpid()
    refusal = outcome(worker, read_number, "1/0")
    assert isinstance(refusal, InputError) and "1/0" in str(refusal)
    crash = outcome(worker, operator.truediv, 1, 0)
    assert isinstance(crash, JobError) and "ZeroDivisionError" in str(crash)
    assert outcome(worker, print, "noise on standard output") is None
    assert not worker.busy


def test_a_new_job_replaces_one_that_would_never_end(worker):
    stale = []
    worker.submit(time.sleep, 1000, done=stale.append)
    worker.submit(abs, -1, done=stale.append)
    assert outcome(worker, abs, -2) == 2
    assert stale == []


def test_cancelling_ends_the_process(worker):
    worker.submit(time.sleep, 1000, done=pytest.fail)
    process_id = until(lambda: worker.process_id)
    worker.cancel()
    assert not worker.busy and not is_alive(process_id)


def test_a_process_that_dies_fails_its_job_and_is_replaced(worker):
    assert isinstance(outcome(worker, os._exit, 1), JobError)
    assert outcome(worker, abs, -3) == 3


def test_an_idle_process_retires_and_the_next_job_starts_another(qapp):
    worker = Worker(idle_ms=1)
    first = outcome(worker, os.getpid)
    until(lambda: worker.process_id is None)
    assert not is_alive(first)
    assert outcome(worker, abs, -4) == 4
    worker.close()


def test_the_shared_value_is_left_out_of_a_message_and_put_back():
    shared = SimpleNamespace(tables=bytes(100_000))
    message, refers = encode(("job", shared), shared)
    assert refers and len(message) < 200
    assert decode(message, shared)[1] is shared


def count_for_ever(progress):
    for number in range(10**9):
        progress(number)
        time.sleep(0.01)


def test_a_job_reports_progress_and_stops_when_replaced_without_losing_its_process(worker):
    counts = []
    worker.submit(count_for_ever, done=pytest.fail, progress=counts.append)
    until(lambda: len(counts) >= 3)
    first, heard = worker.process_id, len(counts)
    assert outcome(worker, os.getpid) == first
    assert counts == list(range(heard))


def test_a_large_job_and_a_large_result_cross_the_pipe(worker):
    assert outcome(worker, bytes.upper, b"a" * 5_000_000) == b"A" * 5_000_000


def test_a_process_that_died_while_idle_costs_the_next_job_nothing(worker):
    first = outcome(worker, os.getpid)
    os.kill(first, signal.SIGKILL)
    os.waitid(os.P_PID, first, os.WEXITED | os.WNOWAIT)
    assert outcome(worker, abs, -5) == 5


def test_a_worker_runs_neither_the_main_script_nor_modules_of_the_working_folder(tmp_path):
    (folder := tmp_path / "work").mkdir()
    (folder / "pickle.py").write_text("raise SystemExit('the wrong pickle')")
    (tmp_path / "script.py").write_text(
        "from PySide6.QtCore import QCoreApplication\n"
        "from wassvar_gui.jobs.workers import Worker\n"
        "print('script')\n"
        "application, worker = QCoreApplication(), Worker()\n"
        "worker.submit(abs, -7, done=application.exit, failed=lambda _: application.exit(1))\n"
        "raise SystemExit(application.exec())\n"
    )
    run = subprocess.run(
        [sys.executable, "../script.py"], cwd=folder, capture_output=True, text=True, timeout=100
    )
    assert (run.returncode, run.stdout, run.stderr) == (7, "script\n", "")
