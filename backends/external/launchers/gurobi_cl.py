"""Stands in for `gurobi_cl [NAME=VALUE]... MODEL`, through the package gurobipy.

The log is the library's own, as it is under gurobi_cl.
"""

import sys

import gurobipy


def set_parameter(model: gurobipy.Model, name: str, value: str) -> None:
    info = model.getParamInfo(name)
    if info is None:
        sys.exit(f"Unknown parameter '{name}'")
    try:
        model.setParam(name, info[1](value))
    except ValueError:
        sys.exit(f"Unable to set parameter {name} to value {value}")


def solve(settings: list[str], path: str) -> None:
    model = gurobipy.read(path)
    for setting in settings:
        name, _, value = setting.partition("=")
        if name == "InputFile":
            model.read(value)
        else:
            set_parameter(model, name, value)
    model.optimize()


def main() -> None:
    *settings, last = sys.argv[1:]
    if last == "--version":
        print("Gurobi Optimizer version", ".".join(map(str, gurobipy.gurobi.version())))
        return
    try:
        solve(settings, last)
    except gurobipy.GurobiError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
