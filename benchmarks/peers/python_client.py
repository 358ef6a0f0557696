"""Times the Python package beside the command, linopy and an MPS file, in turns and in one run.

    python_client.py [TRAINS [ROUNDS]]

The model is that of a generated dispatch problem; the default of 106 trains gives a million rows. linopy is handed the
finished arrays, so it does none of the work of finding the rows, and has no start.
"""

import contextlib
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable

import highspy
from writers import linopy_model

import railmilp
from railmilp._call import program


def command(*arguments: str) -> None:
    subprocess.run([program(), *arguments], check=True, capture_output=True)


def race(rounds: int, ways: dict[str, Callable[[], object]]) -> None:
    """Prints each way's median wall time, and its mean CPU time with that of its child processes."""
    wall: dict[str, list[float]] = {name: [] for name in ways}
    cpu = dict.fromkeys(ways, 0.0)
    for _ in range(rounds):
        for name, way in ways.items():
            began, used = time.perf_counter(), sum(os.times()[:4])
            made = way()
            wall[name].append(time.perf_counter() - began)
            cpu[name] += (sum(os.times()[:4]) - used) / rounds
            del made
    for name in ways:
        print(f"{name:58}{statistics.median(wall[name]):8.3f} s wall {cpu[name]:8.3f} s CPU", flush=True)


def calls() -> None:
    problem = railmilp.example("junction")
    problem.save("small.json")
    result = railmilp.solve(problem, threads=1, output="timetable.json")
    ways: dict[str, Callable[[], object]] = {
        "solve, the command": lambda: command("solve", "small.json", "--threads=1", "-o", "out.json"),
        "solve, the call": lambda: railmilp.solve(problem, threads=1),
        "check, the command": lambda: command("check", "small.json", "timetable.json"),
        "check, the call": lambda: railmilp.check(problem, result),
        "export, the command": lambda: command("export", "small.json", "--editable", "-o", "m.mps", "--start=m.sol"),
        "formulate, the call": lambda: railmilp.formulate(problem),
    }
    race(30, ways)


def large_model(trains: int, rounds: int) -> None:
    problem = railmilp.generate("dispatch", trains=trains, stations=20, seed=1)
    problem.save("large.json")
    model = railmilp.formulate(problem, start=False)
    print(model)
    c, r, matrix = model.columns, model.rows, model.matrix
    columns = [array.to_numpy() for array in (c.lower, c.upper, c.cost, c.type != "continuous")]
    rows = r.lower.to_numpy(), r.upper.to_numpy()

    def through_linopy(**options: bool) -> highspy.Highs:
        return linopy_model(columns, rows, (matrix.indptr, matrix.indices, matrix.data)).to_highspy(**options)

    def through_mps(start: bool) -> highspy.Highs:
        command("export", "large.json", "--editable", "-o", "m.mps", *["--start=m.sol"] * start)
        h = highspy.Highs()
        statuses = [h.readModel("m.mps"), *([h.readSolution("m.sol", 0)] if start else [])]
        assert highspy.HighsStatus.kError not in statuses and h.getNumRow() == len(r)
        return h

    assert through_linopy(set_names=False).getNumNz() >= matrix.nnz  # which also imports linopy, off the clock
    ways: dict[str, Callable[[], object]] = {
        "formulate and to_highs": lambda: railmilp.formulate(problem).to_highs(),
        "formulate and to_highs, start=False": lambda: railmilp.formulate(problem, start=False).to_highs(),
        "linopy and to_highspy": through_linopy,
        "linopy and to_highspy, set_names=False": lambda: through_linopy(set_names=False),
        "writing and reading MPS": lambda: through_mps(start=False),
        "writing and reading MPS and a start": lambda: through_mps(start=True),
    }
    race(rounds, ways)


def main(trains: int = 106, rounds: int = 2) -> None:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        calls()
        large_model(trains, rounds)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
