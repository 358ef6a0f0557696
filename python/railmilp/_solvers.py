"""Handing a model to each solver's own package, and taking the values back."""

from __future__ import annotations

import functools
import importlib
import inspect
from typing import Any

import numpy as np

from ._arrays import LAZY, USER_CUT, Arrays
from ._variables import Variables


def package(name: str, extra: str) -> Any:
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(f'{error}; install it with pip install "railmilp[{extra}]"', name=name) from None


def nonzero(values: Any) -> list[tuple[int, int]]:
    at = np.flatnonzero(values)
    return list(zip(at.tolist(), values[at].tolist(), strict=True))


@functools.cache
def started_highs() -> Any:
    """Returns a kind of Highs that keeps its start, which HiGHS itself forgets when the model is edited."""

    class Highs(package("highspy", "highs").Highs):  # type: ignore[misc]
        pending_start: Any = None

        def load_start(self, last_time: bool) -> None:
            start = self.pending_start
            if start is not None and len(start) <= self.getNumCol() and not self.getSolution().value_valid:
                self.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
            if last_time:
                self.pending_start = None

        def run(self) -> Any:
            self.load_start(last_time=True)
            return super().run()

        def solve(self) -> Any:
            self.load_start(last_time=True)
            return super().solve()

        def startSolve(self) -> Any:
            self.load_start(last_time=True)
            return super().startSolve()

    return Highs


def to_highs(a: Arrays, names: bool) -> tuple[Any, Variables[Any]]:
    highspy = package("highspy", "highs")
    if a.indicators():
        raise ValueError("HiGHS takes no indicator rows; formulate with another big_m")
    h = started_highs()()
    sense = highspy.ObjSense.kMaximize if a.about["maximise"] else highspy.ObjSense.kMinimize
    status = h.passModel(
        *(a.columns, a.rows, len(a["index"]), int(highspy.MatrixFormat.kRowwise), int(sense), a.about["offset"]),
        *(a["column_cost"], a["column_lower"], a["column_upper"], a["row_lower"], a["row_upper"]),
        *(a.row_start, a["index"], a["value"], a["column_integer"].astype(np.int32)),
    )
    if status == highspy.HighsStatus.kError:
        raise ValueError("HiGHS has refused the model; its log says why")
    for c, name in enumerate(a.names if names else []):
        h.passColName(c, name)
    h.setOptionValue("mip_rel_gap", 0.0)
    if len(a["column_start"]):
        h.pending_start = a["column_start"]
        h.load_start(last_time=False)

    def total(variables: list[Any], costs: list[float], constant: float) -> Any:
        return h.qsum((cost * v for v, cost in zip(variables, costs, strict=True)), constant)

    return h, Variables(a, lambda c: highspy.highs.highs_var(c, h), total)


def to_gurobi(a: Arrays, env: Any) -> tuple[Any, Variables[Any]]:
    gurobipy = package("gurobipy", "gurobi")
    m = gurobipy.Model("railmilp", env=env)
    types = np.array(["C", "I", "B"])[a.types]
    x = m.addMVar(a.columns, a["column_lower"], a["column_upper"], a["column_cost"], types, a.names)
    m.ObjCon, m.ModelSense = a.about["offset"], -1 if a.about["maximise"] else 1
    rows, senses, sides = a.sides()
    plain, columns = ~np.isin(rows, a["indicators"][::3]), x.tolist()
    added = m.addMConstr(a.matrix()[rows[plain]], x, senses[plain], sides[plain])
    if a["row_pool"].any():
        added.Lazy = np.select([a["row_pool"] == LAZY, a["row_pool"] == USER_CUT], [1, -1])[rows[plain]]
    for row, binary, value in a.indicators():
        index, coefficients = a.terms(row)
        left = gurobipy.LinExpr(coefficients, [columns[c] for c in index])
        m.addGenConstrIndicator(columns[binary], bool(value), left, str(senses[row]), sides[row])
    x.BranchPriority = a["column_priority"].astype(np.int32)
    if len(a["column_start"]):
        x.Start = a["column_start"]
    m.Params.MIPGap = 0
    m.update()
    return m, Variables(a, columns.__getitem__, lambda vs, costs, constant: gurobipy.LinExpr(costs, vs) + constant)


def to_scip(a: Arrays) -> tuple[Any, Variables[Any]]:
    pyscipopt = package("pyscipopt", "scip")
    m = pyscipopt.Model("railmilp")

    def total(variables: list[Any], costs: list[float], constant: float) -> Any:
        return pyscipopt.quicksum(cost * v for v, cost in zip(variables, costs, strict=True)) + constant

    def bounds(name: str) -> list[float | None]:
        return list(np.where(np.isfinite(a[name]), a[name], np.array(None)).tolist())

    types = ["CIB"[kind] for kind in a.types.tolist()]
    x = list(map(m.addVar, a.names, types, bounds("column_lower"), bounds("column_upper"), a["column_cost"].tolist()))
    m.addObjoffset(a.about["offset"])
    if a.about["maximise"]:
        m.setMaximize()
    start = a["column_start"]
    starts, indicators = list(zip(x, start.tolist(), strict=False)), {row: rest for row, *rest in a.indicators()}
    for row, (lower, upper, pool) in enumerate(
        zip(bounds("row_lower"), bounds("row_upper"), a.filled("row_pool"), strict=True)
    ):
        index, coefficients = a.terms(row)
        left = total([x[c] for c in index], coefficients, 0)
        if row not in indicators and (lower, upper) != (None, None):
            needed, held_back = bool(pool != USER_CUT), bool(pool)
            constraint = pyscipopt.ExprCons(left, lower, upper)
            m.addCons(constraint, initial=not held_back, enforce=needed, check=needed, removable=held_back)
        for sign, side in ((-1, lower), (1, upper)) if row in indicators else ():
            if side is not None:  # SCIP takes one side at a time, and gives each a slack column
                binary, value = indicators[row]
                slack = m.getSlackVarIndicator(m.addConsIndicator(sign * left <= sign * side, x[binary], bool(value)))
                starts += [(slack, max(0, sign * (start[index] @ coefficients - side)))] if len(start) else []
    for c, priority in nonzero(a["column_priority"]):
        m.chgVarBranchPriority(x[c], priority)
    if starts:
        solution = m.createSol()
        for variable, value in starts:
            m.setSolVal(solution, variable, value)
        m.addSol(solution)
    return m, Variables(a, x.__getitem__, total)


def to_cplex(a: Arrays) -> tuple[Any, Variables[int]]:
    cplex = package("cplex", "cplex")
    m = cplex.Cplex()
    lower, upper = (a[name].clip(-cplex.infinity, cplex.infinity).tolist() for name in ("column_lower", "column_upper"))
    types = "".join("CIB"[kind] for kind in a.types.tolist()) if a.types.any() else ""
    m.variables.add(a["column_cost"].tolist(), lower, upper, types, a.names)
    m.objective.set_offset(a.about["offset"])
    m.objective.set_sense(m.objective.sense.maximize if a.about["maximise"] else m.objective.sense.minimize)
    rows, senses, sides = a.sides()
    letters, sides = "".join(senses).translate(str.maketrans("<=>", "LEG")), sides.clip(-cplex.infinity, cplex.infinity)
    pools, advanced = a.filled("row_pool")[rows], m.linear_constraints.advanced
    for pool, add in (
        (0, m.linear_constraints.add),
        (LAZY, advanced.add_lazy_constraints),
        (USER_CUT, advanced.add_user_cuts),
    ):
        if chosen := np.flatnonzero((pools == pool) & ~np.isin(rows, a["indicators"][::3])).tolist():
            add([list(a.terms(rows[i])) for i in chosen], "".join(letters[i] for i in chosen), sides[chosen].tolist())
    for row, binary, value in a.indicators():
        m.indicator_constraints.add(list(a.terms(row)), letters[row], float(sides[row]), binary, 1 - value)
    if LAZY in pools:  # the heuristics of version 22.2 can return a solution that breaks lazy constraints
        m.parameters.mip.strategy.heuristiceffort.set(0)
    if priorities := nonzero(a["column_priority"]):
        m.order.set([(c, priority, m.order.branch_direction.default) for c, priority in priorities])
    if len(a["column_start"]) and types:
        m.MIP_starts.add([list(range(a.columns)), a["column_start"].tolist()], m.MIP_starts.effort_level.auto)
    m.parameters.mip.tolerances.mipgap.set(0)
    return m, Variables(a, int, lambda index, costs, _: cplex.SparsePair(index, costs))


def values_of(solver: Any) -> list[float] | None:
    """Returns the values of a solver's columns in the order that they were added, or None if it is no solver."""
    packages = {kind.__module__.partition(".")[0] for kind in type(solver).__mro__}
    if "highspy" in packages and hasattr(solver, "getInfo"):
        name, status = "HiGHS", solver.modelStatusToString(solver.getModelStatus())
        if solver.getInfo().valid and solver.getInfo().primal_solution_status == 2:  # feasible
            return list(solver.getSolution().col_value)
    elif "gurobipy" in packages and hasattr(solver, "getVars"):
        codes = dict(inspect.getmembers(package("gurobipy", "gurobi").GRB.Status))
        name, status = "Gurobi", next((k for k, code in codes.items() if code == solver.Status), solver.Status)
        if solver.SolCount > 0:
            return list(solver.getAttr("X", solver.getVars()))
    elif "pyscipopt" in packages and hasattr(solver, "getVars"):
        name, status = "SCIP", solver.getStatus()
        if solver.getStageName() != "PROBLEM" and solver.getNSols() > 0:
            best = solver.getBestSol()
            return [solver.getSolVal(best, v) for v in sorted(solver.getVars(), key=lambda v: v.getIndex())]
    elif "cplex" in packages and hasattr(solver, "solution"):
        solved = solver.solution.get_status() != 0
        name, status = "CPLEX", solver.solution.get_status_string() if solved else "not solved"
        if (
            solved
            and solver.solution.get_solution_type() != solver.solution.type.none
            and solver.solution.is_primal_feasible()
        ):
            return list(solver.solution.get_values())
    else:
        return None
    raise ValueError(f"{name} has no solution to decode: its status is {status!r}. Has it run since the last edit?")
