"""Solves model files through a solver's Python package.

    solve_files.py SOLVER [MODEL START FOLDER]...

The solver itself reads MODEL and START, which may be empty, and writes its
solution files, answer*, and any MIP start, start.mst, into FOLDER.
All that it prints goes to FOLDER/log.
"""

import ctypes
import os
import re
import sys


def highspy(model: str, start: str) -> None:
    import highspy

    solver = highspy.Highs()
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("mip_rel_gap", 0)
    solver.readModel(model)
    if start:
        solver.readSolution(start, 0)
    solver.run()
    for style in range(5):
        solver.writeSolution(f"answer-{style}", style)


def scip(model: str, start: str) -> None:
    import pyscipopt

    solver = pyscipopt.Model()
    solver.readProblem(model)
    if start:
        solver.readProblem(start)
    solver.optimize()
    if solver.getStatus() == "optimal":
        solver.writeBestSol("answer.sol")


def gurobi(model: str, start: str) -> None:
    import gurobipy

    solver = gurobipy.read(model)
    solver.setParam("Threads", 1)
    solver.setParam("MIPGap", 0)
    if start:
        solver.read(start)
    solver.optimize()
    solver.write("answer.json")
    if solver.Status == gurobipy.GRB.OPTIMAL:
        solver.write("answer.sol")
        if solver.IsMIP:
            solver.write("start.mst")


def cplex(model: str, start: str) -> None:
    import cplex

    solver = cplex.Cplex(model)
    solver.parameters.threads.set(1)
    solver.parameters.mip.tolerances.mipgap.set(0)
    if start:
        solver.MIP_starts.read(start)
    solver.solve()
    print(solver.solution.get_status_string())
    if "optimal" in solver.solution.get_status_string().replace(",", " ").split():
        solver.solution.write("answer.sol")
        if solver.MIP_starts.get_num() > 0:
            solver.MIP_starts.write("start.mst")


def xpress(model: str, start: str) -> None:
    import xpress

    solver = xpress.problem()
    solver.setControl({"threads": 1, "miprelstop": 0, "miprelcutoff": 0})
    solver.readProb(model)
    if start:
        solver.readSlxSol(start)
    solver.optimize()
    if solver.attributes.solstatus == xpress.SolStatus.OPTIMAL:
        solver.writeSlxSol("answer.slx")


def main() -> None:
    solve = {"highspy": highspy, "scip": scip, "gurobi": gurobi, "cplex": cplex, "xpress": xpress}[sys.argv[1]]
    for at in range(2, len(sys.argv), 3):
        model, start, folder = sys.argv[at : at + 3]
        os.chdir(folder)
        with open("log", "w") as log:
            os.dup2(log.fileno(), sys.stdout.fileno())
        try:
            solve(model, start)
        except Exception as error:
            if not re.search("size-limited|size limits|too many rows and columns", str(error)):
                raise RuntimeError(model) from error
            print("The model is too large for this edition.")
        sys.stdout.flush()
        ctypes.CDLL(None).fflush(None)


if __name__ == "__main__":
    main()
