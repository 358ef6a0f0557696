#!/usr/bin/env python3
"""Solve a dispatch problem with OR-Tools CP-SAT, as a peer to measure against.

    cpsat.py PROBLEM SOLUTION --seconds 60 --threads 2

The model is exact, and is the one that the solver is built for: an optional interval
for each train's stay on a resource, and one no-overlap constraint a resource. Time is
in ticks finer than a second where trains could otherwise swap. It runs with CP-SAT's
default parameters, and gets no starting solution. The time limit covers reading and
modelling, as railmilp's does. The last line of output is a JSON object like that
of `railmilp solve --json`.
"""

import argparse
import gzip
import itertools
import json
import sys
import time
from collections import defaultdict
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model

Json = dict[str, Any]

EXIT_STATUS = {"optimal": 0, "feasible": 0, "infeasible": 3, "unknown": 4}


@dataclass
class Step:
    """The variables of one operation."""

    used: cp_model.IntVar
    start: cp_model.IntVar
    end: cp_model.IntVar


@dataclass
class Stay:
    """A time for which a train keeps a resource from the others."""

    train: int
    used: cp_model.IntVar
    start: cp_model.IntVar
    end: cp_model.LinearExprT


def horizon_of(problem: Json) -> int:
    """Return a time by which some optimal timetable has started every operation."""
    total = max((op.get("start_lb", 0) for ops in problem["trains"] for op in ops), default=0)
    total = max(total, 0)
    for ops in problem["trains"]:
        longest = [0] * len(ops)
        for i, op in enumerate(ops):
            step = op.get("min_duration", 0) + max(releases_of(op).values(), default=0)
            for j in op["successors"]:
                longest[j] = max(longest[j], longest[i] + step)
        total += longest[-1]
    for link in problem.get("connections", []):
        pairs = len(link["from"]["operations"]) * len(link["to"]["operations"])
        total += pairs * max(0, link.get("min", 0), -link.get("max", 0))
    return int(total)


def releases_of(op: Json) -> dict[str, int]:
    """Return the longest release time of each resource of an operation."""
    releases: dict[str, int] = {}
    for use in op.get("resources", []):
        name = use["resource"]
        releases[name] = max(releases.get(name, 0), use.get("release_time", 0))
    return releases


def reenters(ops: list[Json], holders: dict[int, int]) -> bool:
    """Report whether some route leaves the given operations and comes back to one."""
    left: set[int] = set()
    for i in range(min(holders), max(holders)):
        if i in holders:
            left.update(j for j in ops[i]["successors"] if j not in holders)
        elif i in left:
            left.update(ops[i]["successors"])
    return not left.isdisjoint(holders)


class Model:
    """The CP-SAT model of a problem.

    Trains may not swap places within one second. So where a release time is zero,
    time is counted in ticks, and whatever lasts no time lasts one tick. A second
    has more ticks than any chain of events can use up.
    """

    def __init__(self, problem: Json) -> None:
        self.trains: list[list[Json]] = problem["trains"]
        every = [op for ops in self.trains for op in ops]
        instant = any(0 in releases_of(op).values() for op in every)
        self.ticks = len(every) + 1 if instant else 1
        self.earliest = min((op.get("start_lb", 0) for op in every), default=0)
        self.horizon = horizon_of(problem)
        self.never = (self.horizon + 1) * self.ticks
        self.model = cp_model.CpModel()
        self.steps = [self.add_train(ops) for ops in self.trains]
        self.add_resources()
        for link in problem.get("connections", []):
            self.add_connection(link)
        self.model.minimize(sum(self.cost(term) for term in problem["objective"]))

    def span(self, seconds: int) -> int:
        """Return the ticks that a duration or a release time takes."""
        return max(seconds * self.ticks, 1 if self.ticks > 1 else 0)

    def add_train(self, ops: list[Json]) -> list[Step]:
        """Add a unit flow from entry to exit, with the running times along it."""
        steps = [self.add_step(op) for op in ops]
        arriving: dict[int, list[cp_model.IntVar]] = defaultdict(list)
        for op, step in zip(ops, steps, strict=True):
            leaving = []
            for j in op["successors"]:
                taken = step.used if len(op["successors"]) == 1 else self.model.new_bool_var("")
                self.model.add(steps[j].start == step.end).only_enforce_if(taken)
                arriving[j].append(taken)
                leaving.append(taken)
            if leaving:
                self.model.add(sum(leaving) == step.used)
                least = self.span(op.get("min_duration", 0))
                self.model.add(step.end >= step.start + least).only_enforce_if(step.used)
        self.model.add(steps[0].used == 1)
        for j, arcs in arriving.items():
            self.model.add(sum(arcs) == steps[j].used)
        return steps

    def add_step(self, op: Json) -> Step:
        """Add the variables of an operation, within its window."""
        first = op.get("start_lb", 0) * self.ticks
        last = (min(op.get("start_ub", self.horizon), self.horizon) + 1) * self.ticks - 1
        used = self.model.new_bool_var("")
        if last < first:
            self.model.add(used == 0)
        start = self.model.new_int_var(first, max(first, last), "")
        end = self.model.new_int_var(first if op["successors"] else self.never, self.never, "")
        return Step(used, start, end)

    def add_resources(self) -> None:
        """Keep trains apart on each resource.

        A train that may come back to a resource may overlap itself there, which no-overlap
        would forbid. Only its stays are ordered pair by pair.
        """
        single: dict[str, list[Stay]] = defaultdict(list)
        repeated: dict[str, list[Stay]] = defaultdict(list)
        for train, ops in enumerate(self.trains):
            holders: dict[str, dict[int, int]] = defaultdict(dict)
            for i, op in enumerate(ops):
                for name, release in releases_of(op).items():
                    holders[name][i] = release
            for name, releases in holders.items():
                stays = [self.stay(train, i, release) for i, release in releases.items()]
                if reenters(ops, releases):
                    repeated[name] += stays
                else:
                    single[name].append(self.cover(stays, self.span(max(releases.values()))))
        for stays in single.values():
            self.model.add_no_overlap([self.interval(stay) for stay in stays])
        for name, stays in repeated.items():
            for a, b in [*itertools.combinations(stays, 2), *itertools.product(stays, single[name])]:
                if a.train != b.train:
                    self.add_order(a, b)

    def stay(self, train: int, operation: int, release: int) -> Stay:
        """Return the stay of one operation."""
        step = self.steps[train][operation]
        return Stay(train, step.used, step.start, step.end + self.span(release))

    def cover(self, stays: list[Stay], release: int) -> Stay:
        """Return one stay that spans those of the given that are used."""
        if len(stays) == 1:
            return stays[0]
        used = self.model.new_bool_var("")
        start = self.model.new_int_var(self.earliest * self.ticks, self.never, "")
        end = self.model.new_int_var(self.earliest * self.ticks, self.never + release, "")
        self.model.add_max_equality(used, [stay.used for stay in stays])
        for stay in stays:
            self.model.add(start <= stay.start).only_enforce_if(stay.used)
            self.model.add(end >= stay.end).only_enforce_if(stay.used)
        return Stay(stays[0].train, used, start, end)

    def interval(self, stay: Stay) -> cp_model.IntervalVar:
        """Return a stay as an optional interval."""
        size = self.model.new_int_var(1, 2 * self.never - self.earliest * self.ticks, "")
        return self.model.new_optional_interval_var(stay.start, size, stay.end, stay.used, "")

    def add_order(self, a: Stay, b: Stay) -> None:
        """Make one of two stays end before the other starts."""
        first = self.model.new_bool_var("")
        self.model.add(a.end <= b.start).only_enforce_if([a.used, b.used, first])
        self.model.add(b.end <= a.start).only_enforce_if([a.used, b.used, ~first])

    def second(self, step: Step) -> cp_model.IntVar:
        """Return the second in which a step starts."""
        if self.ticks == 1:
            return step.start
        second = self.model.new_int_var(self.earliest, self.horizon, "")
        self.model.add_linear_constraint(step.start - self.ticks * second, 0, self.ticks - 1)
        return second

    def add_connection(self, link: Json) -> None:
        """Bound the time between each used pair of a connection's operations."""
        feeders, onward = (
            [self.steps[end["train"]][i] for i in end["operations"]] for end in (link["from"], link["to"])
        )
        for a, b in itertools.product(feeders, onward):
            gap = self.second(b) - self.second(a)
            self.model.add(gap >= link.get("min", 0)).only_enforce_if([a.used, b.used])
            if "max" in link:
                self.model.add(gap <= link["max"]).only_enforce_if([a.used, b.used])

    def cost(self, term: Json) -> cp_model.LinearExprT:
        """Return the cost of one term of the objective."""
        step = self.steps[term["train"]][term["operation"]]
        due = term.get("threshold", 0)
        cost: cp_model.LinearExprT = 0
        if term.get("coeff", 0):
            delay = self.model.new_int_var(0, max(0, self.horizon - due), "")
            self.model.add(step.start < (due + delay + 1) * self.ticks).only_enforce_if(step.used)
            cost += term["coeff"] * delay
        if term.get("increment", 0):
            late = self.model.new_bool_var("")
            self.model.add(step.start < due * self.ticks).only_enforce_if([step.used, ~late])
            cost += term["increment"] * late
        return cost

    def events(self, solver: cp_model.CpSolver) -> list[Json]:
        """Return the solver's events in the order they happen."""
        starts = sorted(
            (solver.value(step.start), train, i)
            for train, steps in enumerate(self.steps)
            for i, step in enumerate(steps)
            if solver.value(step.used)
        )
        return [{"time": tick // self.ticks, "train": train, "operation": i} for tick, train, i in starts]


class Trace(cp_model.CpSolverSolutionCallback):
    """Writes a line of CSV for each solution as it comes, since the runner times it by its own clock."""

    def __init__(self, began: float, path: Path | None) -> None:
        super().__init__()
        self.began = began
        self.path = path
        if path:
            path.write_text("seconds,objective,bound,source\n")

    def on_solution_callback(self) -> None:
        seconds = time.monotonic() - self.began
        if self.path:
            with self.path.open("a") as file:
                file.write(f"{seconds:.3f},{self.objective_value:.0f},{self.best_objective_bound:.0f},cp-sat\n")


def objective_of(problem: Json, events: list[Json]) -> int:
    """Return the cost of a timetable, which may be less than the model charged."""
    started = {(e["train"], e["operation"]): e["time"] for e in events}
    total = 0
    for term in problem["objective"]:
        start = started.get((term["train"], term["operation"]))
        if start is not None and (delay := start - term.get("threshold", 0)) >= 0:
            total += term.get("increment", 0) + term.get("coeff", 0) * delay
    return total


def parse_arguments() -> argparse.Namespace:
    """Read the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem", type=Path)
    parser.add_argument("solution", type=Path)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--trace", type=Path)
    parser.add_argument("--version", action="version", version="OR-Tools " + version("ortools"))
    return parser.parse_args()


def main() -> int:
    """Solve the problem, and return the exit status."""
    began = time.monotonic()
    args = parse_arguments()
    data = args.problem.read_bytes()
    problem = json.loads(gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data)
    model = Model(problem)

    solver, trace = cp_model.CpSolver(), Trace(began, args.trace)
    solver.parameters.max_time_in_seconds = max(0.0, args.seconds - (time.monotonic() - began))
    solver.parameters.num_workers = args.threads
    solver.parameters.random_seed = args.seed
    status = solver.status_name(solver.solve(model.model, trace)).lower()
    if status not in EXIT_STATUS:
        sys.exit(f"CP-SAT refuses the model: {model.model.validate()}")

    result: Json = {"status": status, "objective": None, "bound": None, "method": "cp-sat"}
    if status in ("optimal", "feasible"):
        events = model.events(solver)
        result.update(objective=objective_of(problem, events), bound=solver.best_objective_bound)
        args.solution.write_text(json.dumps({"objective_value": result["objective"], "events": events}))
    print(json.dumps({**result, "seconds": time.monotonic() - began}))
    return EXIT_STATUS[status]


if __name__ == "__main__":
    sys.exit(main())
