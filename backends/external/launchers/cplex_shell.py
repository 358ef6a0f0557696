"""Stands in for `cplex -c COMMAND...`, through the package cplex.

It knows set, read, optimize, write and quit, and reports a solve in the lines
that the interactive optimizer uses.
"""

import functools
import sys

import cplex


def optimize(problem: cplex.Cplex) -> None:
    problem.solve()
    solution = problem.solution
    is_mip = problem.get_problem_type() != problem.problem_type.LP
    print("MIP -" if is_mip else "LP -", solution.get_status_string())
    if is_mip:
        print(f"Current MIP best bound = {solution.MIP.get_best_objective():.10e}")
        print("Nodes =", solution.progress.get_num_nodes_processed())


def set_parameter(problem: cplex.Cplex, path: list[str], value: str) -> None:
    try:
        parameter = functools.reduce(getattr, path, problem.parameters)
        kind = parameter.type()
    except AttributeError:
        sys.exit(f"Parameter {'.'.join(path)} does not exist.")
    try:
        parameter.set(kind(value))
    except (ValueError, cplex.exceptions.CplexError) as error:
        sys.exit(f"Value {value} is invalid: {error}")


def obey(problem: cplex.Cplex, command: str) -> None:
    verb, *words = command.split()
    if verb == "set":
        *path, value = words
        set_parameter(problem, path, value)
    elif verb == "read" and words[0].endswith(".mst"):
        problem.MIP_starts.read(words[0])
    elif verb == "read":
        problem.read(words[0])
    elif verb == "optimize":
        optimize(problem)
    elif verb == "write" and problem.solution.is_primal_feasible():
        problem.solution.write(words[0])


def main() -> None:
    problem = cplex.Cplex()
    print("Standing in for the CPLEX Interactive Optimizer", problem.get_version())
    try:
        for command in sys.argv[2:]:
            obey(problem, command)
    except cplex.exceptions.CplexError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
