"""Has a solver read models with their hints, and writes what it then holds to seen.json.

read_hints.py SOLVER '[[MODEL, HINT...], ...]'
"""

import dataclasses
import json
import pathlib
import re
import sys


@dataclasses.dataclass
class Seen:
    objective: float = 0
    lazy: int = 0
    cuts: int = 0
    blocks: int = 0
    priorities: dict[str, int] = dataclasses.field(default_factory=dict)


def gurobi(model: str, hints: list[str]) -> Seen:
    import gurobipy

    solver = gurobipy.read(model)
    solver.setParam("Threads", 1)
    solver.setParam("MIPGap", 0)
    for hint in hints:
        solver.read(hint)
    solver.optimize()
    pools = [row.Lazy for row in solver.getConstrs()]
    priorities = {column.VarName: column.BranchPriority for column in solver.getVars() if column.BranchPriority}
    return Seen(solver.ObjVal, pools.count(1), pools.count(-1), 0, priorities)


def cplex(model: str, hints: list[str]) -> Seen:
    import cplex

    solver, seen = cplex.Cplex(model), Seen()
    solver.parameters.threads.set(1)
    solver.parameters.mip.tolerances.mipgap.set(0)
    for hint in hints:
        if hint.endswith(".ann"):
            solver.read_annotations(hint)
            # With this strategy, a partition that does not decompose the model is an error.
            solver.parameters.benders.strategy.set(solver.parameters.benders.strategy.values.user)
            seen.blocks = max(solver.long_annotations.get_values(0, solver.long_annotations.object_type.variable))
        else:
            solver.order.read(hint)
            seen.priorities = {solver.variables.get_names(column): value for column, value, _ in solver.order.get()}
    pools = solver.linear_constraints.advanced
    if pools.get_num_lazy_constraints() > 0:
        solver.parameters.mip.strategy.heuristiceffort.set(0)  # as the export advises
    solver.solve()
    seen.lazy, seen.cuts = pools.get_num_lazy_constraints(), pools.get_num_user_cuts()
    seen.objective = solver.solution.get_objective_value()
    return seen


def xpress(model: str, hints: list[str]) -> Seen:
    import xpress

    solver = xpress.problem()
    solver.setControl({"threads": 1, "miprelstop": 0, "miprelcutoff": 0})
    solver.readProb(model)
    for hint in hints:
        solver.readDirs(hint)
    solver.writeDirs("held.dir")
    held = [line.split() for line in pathlib.Path("held.dir").read_text().splitlines() if line.strip()]
    kinds = [fields[0] for fields in held]
    priorities = {fields[1]: int(fields[2]) for fields in held if fields[0] == "PR" and fields[2] != "500"}
    solver.optimize()
    return Seen(solver.attributes.objval, kinds.count("DR"), kinds.count("MC"), 0, priorities)


def scip(model: str, hints: list[str]) -> Seen:
    import pyscipopt

    solver = pyscipopt.Model()
    pathlib.Path("scip.log").unlink(missing_ok=True)
    solver.setLogfile("scip.log")
    solver.readProblem(model)
    for hint in hints:
        solver.readProblem(hint)
    rows = [(row.isInitial(), row.isChecked()) for row in solver.getConss()]
    solver.optimize()
    solver.setLogfile(None)
    blocks = re.search(r"Decomposition with (\d+) blocks", pathlib.Path("scip.log").read_text())
    lazy, cuts = rows.count((False, True)), rows.count((False, False))
    return Seen(solver.getObjVal(), lazy, cuts, int(blocks[1]) if blocks else 0)


def main() -> None:
    read = {"gurobi": gurobi, "cplex": cplex, "xpress": xpress, "scip": scip}[sys.argv[1]]
    seen = [dataclasses.asdict(read(model, hints)) for model, *hints in json.loads(sys.argv[2])]
    pathlib.Path("seen.json").write_text(json.dumps(seen))


if __name__ == "__main__":
    main()
