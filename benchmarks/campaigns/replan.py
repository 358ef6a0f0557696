"""Re-plan DISPLIB problems with one train ten minutes late at the median time.

    python3 replan.py DATA/displib/{nor[1-4],smi,swi}*.json.gz

For each problem it makes an optimal plan, takes the median time of its events as now,
and delays a random train that is under way then. It times that re-planning, and checks
it against plain solves of problems that it edits itself: one with the past and the delay
written in, and one that also keeps every train on its route.
"""

import argparse
import copy
import gzip
import json
import random
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

Json = dict[str, Any]
DELAY = 600


def solve(args: argparse.Namespace, problem: Path, *flags: str) -> Json:
    """Return the summary of a solve, with the CPU time that it took."""
    command = [args.railmilp, "solve", str(problem), "--json", "-q", "--threads", args.threads, *flags]
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if not run.stdout:
        sys.exit(f"{problem}: {run.stderr}")
    summary: Json = json.loads(run.stdout)
    summary["cpu"] = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return summary


def routes_of(solution: Json) -> dict[int, list[Json]]:
    routes: dict[int, list[Json]] = {}
    for event in solution["events"]:
        routes.setdefault(event["train"], []).append(event)
    return routes


def edited(problem: Json, plan: Json, now: int, late: int, keep_routes: bool) -> Json:
    """Return the problem with the past and the delay as time windows."""
    problem = copy.deepcopy(problem)
    for train, route in routes_of(plan).items():
        operations = problem["trains"][train]
        past = [event for event in route if event["time"] < now]
        earliest = route[len(past)]["time"] + DELAY if train == late else now
        kept = {event["operation"] for event in (route if keep_routes else past)}
        last_kept = max(kept, default=-1)
        for index, operation in enumerate(operations):
            operation["start_lb"] = max(operation.get("start_lb", 0), earliest)
            if index < last_kept and index not in kept:
                operation["start_ub"] = operation["start_lb"] - 1
        for event in past:
            operations[event["operation"]].update(start_lb=event["time"], start_ub=event["time"])
    return problem


def measure(args: argparse.Namespace, path: Path, folder: Path) -> tuple[Json, list[str]]:
    """Return the summary of one re-planning, and what is wrong with it."""
    old, new, other = folder / "old.json", folder / "new.json", folder / "edited.json"
    first = solve(args, path, "-o", str(old))
    problem = json.loads(gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes())
    plan = json.loads(old.read_text())
    now = statistics.median_low(event["time"] for event in plan["events"])
    flags = ["--plan", str(old), "--now", str(now), "-o", str(new)]
    faults = [] if first["status"] == "optimal" else ["the plan is not proven"]
    solve(args, path, *flags)
    if json.loads(new.read_text()) != plan:
        faults.append("the plan changes with no delay")

    routes = {train: route for train, route in routes_of(plan).items() if route[-1]["time"] >= now}
    running = [train for train, route in routes.items() if len(route) > 1 and route[1]["time"] < now]
    late = random.Random(args.seed).choice(sorted(running or routes))
    result = solve(args, path, *flags, "--delay", f"{late}={DELAY}")
    optima = []
    for keep_routes in (False, True):
        other.write_text(json.dumps(edited(problem, plan, now, late, keep_routes)))
        optima.append(solve(args, other))
    if optima[0]["status"] not in ("optimal", "infeasible") or optima[1]["status"] not in ("optimal", "infeasible"):
        faults.append("an edited problem is not proven")
    if result["objective"] != optima[0]["objective"]:
        faults.append(f"the edited problem has the optimum {optima[0]['objective']}")
    if result["objective"] is None:
        return result, faults
    found = json.loads(new.read_text())
    if [e for e in found["events"] if e["time"] < now] != [e for e in plan["events"] if e["time"] < now]:
        faults.append("the past has changed")
    before, after = routes_of(plan), routes_of(found)
    rerouted = sum([e["operation"] for e in before[t]] != [e["operation"] for e in after[t]] for t in before)
    if rerouted > 0 and optima[1]["objective"] == result["objective"]:
        faults.append("the old routes are as good")
    if args.judge:
        verdict = subprocess.run([sys.executable, args.judge, path, new], capture_output=True, text=True, check=False)
        if verdict.stdout.strip() != str(result["objective"]):
            faults.append("the judge says " + verdict.stdout.strip())
    result.update(rerouted=rerouted, moved=sum(before[t] != after[t] for t in before))
    return result, faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("problems", nargs="+", type=Path)
    parser.add_argument("--railmilp", default="railmilp", help="the program to run")
    parser.add_argument("--threads", default="2")
    parser.add_argument("--seed", type=int, default=1, help="picks the train")
    parser.add_argument("--judge", help="a Python script that prints the objective of PROBLEM SOLUTION")
    args = parser.parse_args()
    print("| Problem | Status | Objective | Rerouted | Moved | Seconds | CPU | Faults |")
    print("|---|---|--:|--:|--:|--:|--:|---|")
    results, faulty = [], 0
    for path in args.problems:
        with tempfile.TemporaryDirectory() as folder:
            r, faults = measure(args, path, Path(folder))
        results.append(r)
        faulty += bool(faults)
        cells = [path.name.split(".")[0], r["status"], r["objective"], r.get("rerouted", ""), r.get("moved", "")]
        cells += [f"{r['seconds']:.2f}", f"{r['cpu']:.2f}", "; ".join(faults)]
        print("|", " | ".join(map(str, cells)), "|", flush=True)
    proven = sum(r["status"] in ("optimal", "infeasible") for r in results)
    seconds, cpu = (statistics.median(r[key] for r in results) for key in ("seconds", "cpu"))
    print(f"\n{proven} of {len(results)} proven, {faulty} with faults; median {seconds:.2f} s, CPU {cpu:.2f} s")
    return 1 if faulty else 0


if __name__ == "__main__":
    sys.exit(main())
