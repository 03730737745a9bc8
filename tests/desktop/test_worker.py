import threading
import time

import pytest

from core.errors import InputError
from core.monitor import Progress
from reconfig_desktop.model.worker import Worker


@pytest.fixture
def worker(qapp):
    made = Worker()
    yield made
    assert made.close(patience_s=30)


def until_cancelled(monitor):
    while not monitor.cancelled:
        monitor.report(Progress(cost=1.0))
        time.sleep(0.002)
    monitor.report(Progress(cost=0.0))
    return "best so far"


def test_progress_streams_and_a_cancelled_job_keeps_its_best(worker, qtbot):
    seen, done = [], []
    worker.submit("a", until_cancelled, done.append, lambda _: seen.append(threading.get_ident()))
    qtbot.waitUntil(lambda: bool(seen))
    worker.cancel("a")
    qtbot.waitUntil(lambda: done == ["best so far"])
    assert set(seen) == {threading.get_ident()}


def test_nothing_arrives_from_a_superseded_job(worker, qtbot):
    old, new = [], []
    worker.submit("a", until_cancelled, old.append, old.append)
    qtbot.waitUntil(lambda: bool(old))
    old.clear()
    worker.submit("a", lambda _: threading.get_ident(), new.append)
    qtbot.waitUntil(lambda: not worker.busy())
    assert not old and new != [threading.get_ident()] and len(new) == 1


def test_bad_input_is_reported_and_a_defect_is_raised(worker, qtbot):
    def refuse(monitor):
        raise InputError("No.")

    with qtbot.waitSignal(worker.failed) as blocker:
        worker.submit("a", refuse, print)
    assert str(blocker.args[0]) == "No."
    with qtbot.captureExceptions() as raised:
        worker.submit("a", lambda _: 1 / 0, print)
        qtbot.waitUntil(lambda: not worker.busy())
    assert [kind for kind, *_ in raised] == [ZeroDivisionError]


def test_jobs_do_not_wait_for_a_warm_up_and_closing_does_not_hang(worker, qtbot):
    compiling, compiled, done = threading.Event(), threading.Event(), []
    worker.warm(lambda: (compiling.set(), compiled.wait(30)))
    assert compiling.wait(30)
    worker.submit("a", lambda _: 1, done.append)
    qtbot.waitUntil(lambda: done == [1])
    assert not worker.close(patience_s=0.01)
    compiled.set()
