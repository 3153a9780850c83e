"""Work for the task runner, importable by its child processes."""

import os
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
