"""Times another tool's writer: writers.py highspy|linopy SOURCE.mps TARGET.mps|lp

It loads the model into the tool, and prints the seconds that writing it takes, as a campaign reads them.
With --version in place of the files, it prints the tool's version.
HiGHS writes the model's names. linopy writes its own short ones, such as x17.
"""

import importlib.metadata
import json
import sys
import time
from collections.abc import Callable

import highspy
import numpy as np


def linopy_writer(highs: highspy.Highs) -> Callable[[str], object]:
    import linopy
    import pandas as pd
    import xarray as xr

    highs.ensureRowwise()
    lp = highs.getLp()
    lower, upper = np.array(lp.col_lower_), np.array(lp.col_upper_)
    integer = np.array([kind == highspy.HighsVarType.kInteger for kind in lp.integrality_])
    model = linopy.Model()
    labels = np.empty(lp.num_col_, dtype=int)
    for name, members in (("real", ~integer), ("whole", integer)):
        index = pd.RangeIndex(members.sum(), name=f"{name}_index")
        bounds = pd.Series(lower[members], index), pd.Series(upper[members], index)
        labels[members] = model.add_variables(*bounds, name=name, integer=name == "whole").labels.values

    def expression(dims: tuple[str, ...], coefficients: object, columns: object) -> linopy.LinearExpression:
        data = xr.Dataset({"coeffs": (dims, coefficients), "vars": (dims, columns)})
        return linopy.LinearExpression(data, model)

    cost = np.array(lp.col_cost_)
    model.add_objective(expression(("_term",), cost[cost != 0], labels[cost != 0]))

    # One block for each length and sense of row, so that none is padded.
    matrix = lp.a_matrix_
    start, columns, values = np.array(matrix.start_), labels[matrix.index_], np.array(matrix.value_)
    length, low, high = np.diff(start), np.array(lp.row_lower_), np.array(lp.row_upper_)
    senses = (("=", low, low == high), (">=", low, low < high), ("<=", high, low < high))
    for terms in np.unique(length[length > 0]):
        for sense, bound, applies in senses:
            rows = np.flatnonzero(applies & np.isfinite(bound) & (length == terms))
            if rows.size > 0:
                at, dim = start[rows, None] + np.arange(terms), f"block{len(model.constraints)}"
                left = expression((dim, "_term"), values[at], columns[at])
                model.add_constraints(left, sense, xr.DataArray(bound[rows], dims=dim))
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
