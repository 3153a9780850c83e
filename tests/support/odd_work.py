"""Work for the task runner, importable by its child processes."""

import ctypes
import os
import subprocess
import time
from pathlib import Path


def work(task, budget, shared):
    if task["does"] == "crash":
        os._exit(9)
    if task["does"] == "raise":
        raise RuntimeError("boom")
    if task["does"] == "hang":
        time.sleep(1000)
    with Path(task["log"]).open("a") as log:
        log.write(f"{task['does']}\n")
    print("noise on stdout")
    return {"echo": task["does"], "shared": shared}, ""


def slowly(value, seconds):
    time.sleep(seconds)
    return value


def start_and_hang(path):
    """One child stays in our process group and one leaves it. `PyDLL` keeps the lock."""
    started = [subprocess.Popen(["sleep", "200"], start_new_session=own) for own in (False, True)]
    Path(path).write_text(f"{os.getpid()} {started[0].pid} {started[1].pid}\n")
    ctypes.PyDLL(None).sleep(200)
