"""Interrupts, and a caller that is killed."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

from conftest import ROOT

LONG_SOLVE = """
import railmilp, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
problem = railmilp.generate("dispatch", trains=30, stations=12, seed=1)
result = railmilp.solve(problem, time_limit=600, threads=1)
print(result.status, bool(railmilp.check(problem, result)))
"""


def solving() -> subprocess.Popen[str]:
    """Starts a long solve in a process group of its own, and waits until its progress shows a timetable."""
    environment = {**os.environ, "PYTHONPATH": str(ROOT / "python")}
    pipe = subprocess.PIPE
    caller = subprocess.Popen(
        [sys.executable, "-c", LONG_SOLVE], env=environment, stdout=pipe, stderr=pipe, text=True, process_group=0
    )
    assert caller.stderr and any("objective" in line and "objective -" not in line for line in caller.stderr)
    return caller


def test_an_interrupt_returns_the_best_so_far() -> None:
    for send in os.kill, os.killpg:  # as some editors do, and as terminals and notebooks do
        with solving() as caller:
            send(caller.pid, signal.SIGINT)
            assert caller.communicate(timeout=60)[0] == "feasible True\n"


def test_the_command_clears_up_after_a_caller_that_is_killed(scratch: Path) -> None:
    with solving() as caller:
        assert list(scratch.iterdir())
        caller.kill()
    deadline = time.monotonic() + 60
    while list(scratch.iterdir()) and time.monotonic() < deadline:  # removing the folder is the command's last act
        time.sleep(0.05)
    assert not list(scratch.iterdir())
