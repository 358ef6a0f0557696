from pathlib import Path
from typing import Any

import numpy as np
import pytest
import scipy.optimize

import railmilp

SOLVERS = ["highs", "gurobi", "scip", "cplex"]
APART = "Subject To\n apart: time(IC502,Cedar_Dale) - time(IC501,Cedar_Dale) >= 1500\nEnd\n"


def load(model: railmilp.Model, name: str) -> tuple[Any, railmilp.Variables[Any]]:
    solver, x = getattr(model, f"to_{name}")()
    if name == "gurobi":
        solver.Params.Threads = 1
    if name == "cplex":
        solver.parameters.threads.set(1)
    return solver, x


def at_least(name: str, solver: Any, later: Any, earlier: Any, gap: float) -> None:
    if name == "cplex":
        solver.linear_constraints.add([[[later, earlier], [1, -1]]], "G", [gap])
    else:
        (solver.addCons if name == "scip" else solver.addConstr)(later - earlier >= gap)


def run(name: str, solver: Any) -> float:
    """Solves, and returns the solver's own objective, or NaN."""
    getattr(solver, {"highs": "run", "cplex": "solve"}.get(name, "optimize"))()
    if name == "cplex":
        return solver.solution.get_objective_value() if solver.solution.is_primal_feasible() else np.nan
    if name == "scip":
        return float(solver.getPrimalbound())
    return float(solver.getObjectiveValue() if name == "highs" else solver.ObjVal if solver.SolCount else np.nan)


@pytest.mark.parametrize("name", SOLVERS)
@pytest.mark.parametrize("hints", [{}, {"lazy": True, "cuts_as": "user"}], ids=["plain", "pools"])
def test_an_added_rule_holds_at_the_optimum_of_add(name: str, hints: dict[str, Any]) -> None:
    problem = railmilp.example("single-track")
    model = railmilp.formulate(problem, **hints)
    solver, x = load(model, name)
    at_least(name, solver, x.time("IC502", "Cedar_Dale"), x.time("IC501", "Cedar_Dale"), 1500)
    objective = run(name, solver)
    result, expected = model.decode(solver), railmilp.solve(problem, add=APART, threads=1, quiet=True)
    there = result.timetable.query("name == 'Cedar_Dale'").set_index("train").start_seconds
    assert there["IC502"] - there["IC501"] >= 1500
    assert expected.status == "optimal" and result.objective == expected.objective == round(objective) > 3330


def small_corridor() -> railmilp.Problem:
    content = railmilp.example("corridor").to_dict()
    content["trains"] = [train | {"max_shift": 120, "max_stretch": 120} for train in content["trains"]]
    return railmilp.read(content)


def small_periodic() -> railmilp.Problem:
    content = railmilp.example("lakeside").to_dict()
    return railmilp.read({key: value for key, value in content.items() if key != "demand"})


@pytest.mark.parametrize("name", SOLVERS)
@pytest.mark.parametrize("kind", ["revision", "corridor", "periodic", "pesp"])
def test_every_kind_has_the_optimum_of_solve_in_every_solver(kind: str, name: str, network: Path) -> None:
    problem = {
        "revision": lambda: railmilp.example("valley"),
        "corridor": small_corridor,
        "periodic": small_periodic,
        "pesp": lambda: railmilp.read(network),
    }[kind]()
    model, expected = railmilp.formulate(problem), railmilp.solve(problem, threads=1, quiet=True)
    solver, _ = load(model, name)
    assert expected.status == "optimal"
    assert run(name, solver) == pytest.approx(expected.objective)
    assert model.decode(solver).objective == expected.objective


@pytest.mark.parametrize("name", SOLVERS)
def test_the_start_survives_an_edit(name: str) -> None:
    """With no time to search, a solver can only return the start."""
    problem = railmilp.example("single-track")
    late = railmilp.solve(problem, add=APART, threads=1, quiet=True)
    model = railmilp.formulate(problem, start_from=late)
    solver, x = load(model, name)
    at_least(name, solver, x.time("IC502", "Cedar_Dale"), x.time("IC501", "Cedar_Dale"), 1400)
    {
        "highs": lambda: solver.setOptionValue("time_limit", 0.0),
        "gurobi": lambda: solver.setParam("SolutionLimit", 1),
        "scip": lambda: solver.setParam("limits/solutions", 1),
        "cplex": lambda: solver.parameters.mip.limits.solutions.set(1),
    }[name]()
    run(name, solver)
    assert model.decode(solver).objective == late.objective


def test_hints_are_loaded() -> None:
    model = railmilp.formulate(railmilp.example("valley"), lazy=True, cuts_as="user")
    lazy, cuts, priorities = (
        (model.rows.pool == "lazy").sum(),
        (model.rows.pool == "user").sum(),
        model.columns.priority,
    )
    assert lazy > 0 and cuts > 0 and priorities.nunique() > 2
    gurobi, _ = model.to_gurobi()
    pools = gurobi.getAttr("Lazy", gurobi.getConstrs())
    assert (pools.count(1), pools.count(-1)) == (lazy, cuts)
    assert gurobi.getAttr("BranchPriority", gurobi.getVars()) == priorities.tolist()
    cplex, _ = model.to_cplex()
    advanced = cplex.linear_constraints.advanced
    assert (advanced.get_num_lazy_constraints(), advanced.get_num_user_cuts()) == (lazy, cuts)
    assert {c: priority for c, priority, _ in cplex.order.get()} == priorities[priorities > 0].to_dict()
    scip, _ = model.to_scip()
    pools = [(row.isInitial(), row.isChecked()) for row in scip.getConss()]
    assert (pools.count((False, True)), pools.count((False, False))) == (lazy, cuts)


@pytest.mark.parametrize("name", SOLVERS)
def test_indicators(name: str) -> None:
    model = railmilp.formulate(railmilp.example("junction"), big_m="indicator")
    assert model.rows.indicator.notna().any()
    if name == "highs":
        with pytest.raises(ValueError, match="no indicator"):
            model.to_highs()
        return
    solver, _ = load(model, name)
    assert round(run(name, solver)) == model.decode(solver).objective == 960


@pytest.mark.parametrize("name", SOLVERS)
def test_a_range_keeps_both_sides(name: str) -> None:
    problem = railmilp.example("junction")
    rows = "2000 <= time(S3,Dale) - time(S3,ready) <= 2500\n time(S3,ready) <= 200\nMaximize time(S3,Dale)"
    model = railmilp.formulate(problem, add=rows)
    solver, _ = load(model, name)
    assert ((model.rows.lower == 2000) & (model.rows.upper == 2500)).any()
    assert run(name, solver) == pytest.approx(2700)
    assert model.decode(solver).timetable.query("train == 'S3'").start_seconds.max() == 2700


@pytest.mark.parametrize("name", SOLVERS)
def test_a_solver_without_a_solution_is_refused(name: str) -> None:
    model = railmilp.formulate(railmilp.example("junction"))
    solver, x = load(model, name)
    with pytest.raises(ValueError, match="has no solution to decode"):
        model.decode(solver)
    at_least(name, solver, x.time("IC501", "ready"), x.time("IC501", "Cedar"), 1)
    run(name, solver)
    with pytest.raises(ValueError, match="(?i)has no solution to decode.*inf"):
        model.decode(solver)


@pytest.mark.parametrize("name", ["highs", "gurobi", "scip"])
def test_own_columns_and_objective(name: str) -> None:
    model = railmilp.formulate(railmilp.example("valley"))
    solver, x = load(model, name)
    extra = solver.addVariable(lb=7) if name == "highs" else solver.addVar(lb=7, vtype="I")
    solver.setObjective(2 * x.objective + extra)
    assert run(name, solver) == pytest.approx(2 * 5580 + 7)
    assert model.decode(solver).objective == 5580


def test_the_tables_and_the_matrix_are_the_model() -> None:
    model = railmilp.formulate(railmilp.example("junction"))
    columns, rows = model.columns, model.rows
    answer = scipy.optimize.milp(
        columns.cost,
        integrality=columns.type != "continuous",
        bounds=(columns.lower, columns.upper),
        constraints=(model.matrix, rows.lower, rows.upper),
    )
    assert round(answer.fun + model.offset) == model.decode(answer.x).objective == 960
    assert model.decode(model.start).status == "feasible"
    taken = columns.loc[model.variables.get("take", "IC501", "Birch", track=2)]
    assert (taken["name"], taken.type, taken.track) == ("take(IC501,Birch.2)", "binary", "2")
    row = rows.query("family == 'run' and train == 'RE12'").index[0]
    assert set(columns.train[model.matrix[[row]].indices]) == {"RE12"}
    assert {"train", "other_train", "place"} <= set(rows.query("family == 'clear'").replace("", None).dropna(axis=1))


def test_decode_keeps_the_times_and_refuses_bad_vectors() -> None:
    model = railmilp.formulate(railmilp.example("junction"))
    assert model.start is not None
    values, last = model.start.copy(), model.variables.time("IC501", "Cedar")
    h, x = model.to_highs()
    h.addConstr(x.time("Freight77", "Dale") >= 9000)
    h.changeColsCost(len(x), np.arange(len(x)), np.zeros(len(x)))
    h.run()
    assert model.decode(h).timetable.start_seconds.max() >= 9000
    assert model.decode(h, times="earliest").timetable.start_seconds.max() < 9000
    for wrong in values[1:], [*values, 0], [], values.reshape(-1, 1):
        with pytest.raises(ValueError, match=f"the model has {len(values)} columns"):
            model.decode(wrong)
    with pytest.raises(TypeError, match="a solver or a vector"):
        model.decode("answer.sol")
    values[last] = np.nan
    with pytest.raises(ValueError, match=r"time\(IC501,Cedar\) is nan"):
        model.decode(values)
    values[last] = 0
    with pytest.raises(railmilp.Error, match="no timetable.*IC501"):
        model.decode(values)


def test_variables_are_found_in_the_spelling_of_the_problem(network: Path) -> None:
    content = railmilp.example("junction").to_dict()
    content["train_names"] = ["IC 5,(01)", "IC_5_(01)", "Zürich", "京沪"]
    model = railmilp.formulate(content)
    x = model.variables
    assert [model.columns.lower[x.time(train, "ready")] for train in content["train_names"]] == [120, 0, 180, 0]
    assert x[model.columns.name[7]] == x[7] == 7
    assert (
        x.select("time", train="Zürich") == model.columns.query("family == 'time' and train == 'Zürich'").index.tolist()
    )
    with pytest.raises(KeyError, match="no train 'Zurich'; did you mean 'Zürich'"):
        x.time("Zurich", "ready")
    with pytest.raises(KeyError, match="no place 'birsh'; did you mean 'Birch'"):
        x.time("Zürich", "birsh")
    with pytest.raises(KeyError, match=r"2 columns fit.*visit \(1 to 2\)"):
        x.time("Zürich", "Birch_Dale")
    assert x.time("Zürich", "Birch_Dale", visit=1) < x.time("Zürich", "Birch") < x.time("Zürich", "Birch_Dale", visit=2)

    model = railmilp.formulate(small_periodic(), start=False)
    with pytest.raises(KeyError, match="add direction"):
        model.variables.time("IC1", "Market")
    assert model.columns.name[model.variables.time("IC1", "Market", direction="back")] == "time(IC1,back,Market)"
    assert model.variables.present("IC1", "Market", direction="out") == 1

    model = railmilp.formulate(network)
    h, x = model.to_highs()
    h.addConstr(x.time(event=3) == 17)
    h.run()
    assert model.decode(h).timetable.set_index("event").time[3] == 17

    x = railmilp.formulate(small_corridor()).variables
    assert x.present("Freight 51", "Fidenza") == x.get("runs", "Freight 51")
