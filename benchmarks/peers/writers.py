"""Times another tool's writer: writers.py highspy|linopy SOURCE.mps TARGET.mps|lp

It loads the model into the tool, and prints the seconds that writing it takes, as a campaign reads them.
With --version in place of the files, it prints the tool's version.
HiGHS writes the model's names. linopy writes its own short ones, such as x17.
"""

import importlib.metadata
import json
import sys
import time
from collections.abc import Callable, Sequence
from typing import Any

import highspy
import numpy as np


def linopy_model(columns: Sequence[Any], rows: Sequence[Any], matrix: Sequence[Any]) -> Any:
    """Builds a model from the arrays (lower, upper, cost, integer), (lower, upper) and (start, index, value)."""
    import linopy
    import pandas as pd
    import xarray as xr

    lower, upper, cost, integer = map(np.asarray, columns)
    model = linopy.Model()
    labels = np.empty(len(lower), dtype=int)
    for name, members in (("real", ~integer), ("whole", integer)):
        index = pd.RangeIndex(members.sum(), name=f"{name}_index")
        bounds = pd.Series(lower[members], index), pd.Series(upper[members], index)
        labels[members] = model.add_variables(*bounds, name=name, integer=name == "whole").labels.values

    def expression(dims: tuple[str, ...], coefficients: object, columns: object) -> linopy.LinearExpression:
        data = xr.Dataset({"coeffs": (dims, coefficients), "vars": (dims, columns)})
        return linopy.LinearExpression(data, model)

    model.add_objective(expression(("_term",), cost[cost != 0], labels[cost != 0]))

    # One block for each length and sense of row, so that none is padded.
    start, variables, values = np.asarray(matrix[0]), labels[matrix[1]], np.asarray(matrix[2])
    length, low, high = np.diff(start), np.asarray(rows[0]), np.asarray(rows[1])
    senses = (("=", low, low == high), (">=", low, low < high), ("<=", high, low < high))
    for terms in np.unique(length[length > 0]):
        for sense, bound, applies in senses:
            block = np.flatnonzero(applies & np.isfinite(bound) & (length == terms))
            if block.size > 0:
                at, dim = start[block, None] + np.arange(terms), f"block{len(model.constraints)}"
                left = expression((dim, "_term"), values[at], variables[at])
                model.add_constraints(left, sense, xr.DataArray(bound[block], dims=dim))
    return model


def linopy_writer(highs: highspy.Highs) -> Callable[[str], object]:
    highs.ensureRowwise()
    lp = highs.getLp()
    integer, matrix = [kind == highspy.HighsVarType.kInteger for kind in lp.integrality_], lp.a_matrix_
    columns = lp.col_lower_, lp.col_upper_, lp.col_cost_, integer
    model = linopy_model(columns, (lp.row_lower_, lp.row_upper_), (matrix.start_, matrix.index_, matrix.value_))
    return lambda path: model.to_file(path, progress=False)


def time_writing(peer: str, source: str, target: str) -> float:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    if highs.readModel(source) == highspy.HighsStatus.kError:
        sys.exit(f"cannot read {source}")
    write = linopy_writer(highs) if peer == "linopy" else highs.writeModel
    begin = time.perf_counter()
    if write(target) == highspy.HighsStatus.kError:
        sys.exit(f"cannot write {target}")
    return time.perf_counter() - begin


def main() -> None:
    match sys.argv[1:]:
        case ["highspy" | "linopy" as peer, "--version"]:
            print(peer, importlib.metadata.version(peer))
        case ["highspy" | "linopy" as peer, source, target]:
            print(json.dumps({"write_seconds": time_writing(peer, source, target)}))
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main()
