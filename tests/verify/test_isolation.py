"""A reply belongs to its question, and no process is left behind."""

import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import odd_work
import pytest
from processes import alive, wait_for
from small_codes import ROOT

from affixcodes.verify import certify
from affixcodes.verify.tasks import isolation
from affixcodes.verify.tasks.isolation import Worker, WorkerError, WorkerTimeoutError

# The code has distance 3.
FORKING = """
from multiprocessing import get_context
from affixcodes.verify import certify

def ask(t):
    return str(certify("mirror:n=12,t=1", t, engine="z3", timeout=60).verdict)

before = ask(3)
with get_context("fork").Pool(2) as pool:
    print(before, *pool.map(ask, [1, 3, 1]), ask(3), ask(1))
"""


def python(source, **options):
    settings = os.environ | {"PYTHONPATH": str(ROOT / "tests/support")}
    command = [sys.executable, "-c", source]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=settings, **options)


def test_a_forked_process_and_its_parent_each_get_their_own_answers():
    printed = python(FORKING).communicate(timeout=200)[0]
    assert printed.split() == ["refuted", "certified"] * 3


def test_a_late_reply_is_never_taken_for_the_next(request):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    worker = Worker()
    worker.call(abs, -1, timeout=60)
    with pytest.raises(WorkerTimeoutError):
        worker.call(odd_work.slowly, "late", 0.3, timeout=0.05)
    assert worker.call(odd_work.slowly, "second", 0, timeout=60) == "second"
    threading.Timer(0.1, signal.pthread_kill, (threading.get_ident(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        worker.call(odd_work.slowly, "interrupted", 5, timeout=60)
    assert worker.call(odd_work.slowly, "third", 0, timeout=60) == "third"


def test_a_reply_to_a_stray_request_is_refused():
    worker = Worker()
    worker.call(abs, -1, timeout=60)
    isolation._send(worker._child._requests, bytes(16), b"")
    with pytest.raises(WorkerError, match="another question"):
        worker.call(abs, -2, timeout=60)
    assert worker.call(abs, -3, timeout=60) == 3


def test_an_exception_in_a_progress_callback_spoils_no_later_verdict():
    for failing_call in (1, 2):
        calls = []

        def progress(*step, calls=calls, failing_call=failing_call):
            calls.append(step)
            if len(calls) == failing_call:
                raise ZeroDivisionError

        with pytest.raises(ZeroDivisionError):
            certify("mirror:n=12,t=1", 3, engine="z3", progress=progress)
        assert certify("mirror:n=12,t=1", 1, engine="z3").verdict == "certified"
        assert certify("mirror:n=12,t=1", 3, engine="z3").verdict == "refuted"


def test_a_worker_that_died_while_idle_is_replaced():
    worker = Worker()
    os.kill(worker.call(os.getpid, timeout=60), signal.SIGKILL)
    wait_for(lambda: not worker._child.usable)
    assert worker.call(abs, -3, timeout=60) == 3


def test_a_path_object_in_sys_path_does_no_harm(monkeypatch):
    monkeypatch.setattr(sys, "path", [*sys.path, Path.cwd(), None])
    assert Worker().call(abs, -3, timeout=60) == 3


def test_a_finished_thread_leaves_no_process():
    pids = []
    thread = threading.Thread(
        target=lambda: pids.append(isolation.thread_worker().call(os.getpid, timeout=60))
    )
    thread.start()
    thread.join()
    wait_for(lambda: not alive(pids[0]))


@pytest.mark.parametrize("ending", ["time-out", signal.SIGTERM, signal.SIGKILL])
def test_work_that_holds_the_interpreter_lock_ends_with_all_that_it_started(ending):
    source = f"""
import odd_work, os, time
from affixcodes.verify.tasks.isolation import Worker
worker = Worker()
worker.call(odd_work.slowly, 0, 0, timeout=60)
if os.fork() == 0:  # a fork that outlives its parent must not keep the work alive
    open("fork", "w").write(str(os.getpid()))
    time.sleep(100)
    os._exit(0)
worker.call(odd_work.start_and_hang, "pids", timeout={2 if ending == "time-out" else 100})
"""
    parent = python(source, stderr=subprocess.DEVNULL)
    wait_for(lambda: Path("pids").exists() and Path("pids").read_text().endswith("\n"))
    pids = list(map(int, Path("pids").read_text().split()))
    if ending != "time-out":
        time.sleep(0.1)
        assert list(map(alive, pids)) == [True] * 3
        parent.send_signal(ending)
    parent.wait()
    wait_for(lambda: not any(map(alive, pids)), seconds=20)
    os.kill(int(Path("fork").read_text()), signal.SIGKILL)
