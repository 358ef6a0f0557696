"""A problem's mixed-integer program: to look at, to hand to a solver, and to decode."""

from __future__ import annotations

import functools
import json
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _solvers
from ._arrays import FIELDS, Arrays
from ._call import Call, File
from ._objects import Problem, ProblemLike, Result, as_problem, easing, result_of
from ._variables import Variables

if TYPE_CHECKING:
    import pandas as pd
    from scipy.sparse import csr_array


def formulate(problem: ProblemLike, *, editable: bool = True, start: bool = True, **options: Any) -> Model:
    """Builds a problem's model. The other keywords are the flags of railmilp dump model, such as cuts="none".

    Any row or objective may be added to an editable model. With start=False, no first timetable is searched for.
    """
    problem, eased = as_problem(problem), easing(options)
    with Call("dump model") as call:
        output = call.run(problem, flags=call.flags({"editable": editable, "start": start, **options}))
        return Model(problem, Arrays(output), eased)


class Model:
    """Minimise or maximise cost·x + offset, with rows.lower ≤ matrix·x ≤ rows.upper and x within the columns' bounds.

    Its tables are for reading. To change the model, hand it to a solver and edit it there.
    """

    def __init__(self, problem: Problem, arrays: Arrays, eased: dict[str, Any]) -> None:
        self._arrays, self._easing = arrays, eased
        self.problem: Problem = problem
        self.maximise: bool = arrays.about["maximise"]
        self.offset: float = float(arrays.about["offset"])
        self.exact: bool = arrays.about["exact"]
        """Whether the model's optimum is the problem's."""
        self.editable: bool = arrays.about["editable"]
        self.notes: list[str] = arrays.about["notes"]
        """How the model was restricted or strengthened, and what its windows are."""
        self.start: NDArray[np.float64] | None = arrays["column_start"] if len(arrays["column_start"]) else None
        """The columns' values in a first timetable, if one was found."""

    def _labels(self, part: str) -> dict[str, Any]:
        import pandas as pd

        words, labels = np.array(self._arrays.words[part], dtype=object), {}
        for field in FIELDS:
            codes, used = pd.factorize(self._arrays.filled(f"{part}_{field}"))
            labels[field] = pd.Series(words[used]).take(codes).array
        return labels

    @functools.cached_property
    def columns(self) -> pd.DataFrame:
        """A row for each column: its name, what it stands for, its bounds, cost and type, and its hints."""
        import pandas as pd

        a = self._arrays
        numbers = {key: a[f"column_{key}"] for key in ("lower", "upper", "cost")}
        types = np.array(["continuous", "integer", "binary"], dtype=object)[a.types]
        hints = {"start": np.nan if self.start is None else self.start, "priority": a["column_priority"].astype(int)}
        return pd.DataFrame({"name": a.names, **self._labels("column"), **numbers, "type": types, **hints})

    @functools.cached_property
    def rows(self) -> pd.DataFrame:
        """A row for each row: what it stands for, its bounds, and its pool, which is "", "user" or "lazy".

        A row with an indicator holds only while that column has the indicator_value.
        """
        import pandas as pd

        a = self._arrays
        pools = np.array(["", "user", "lazy"], dtype=object)[a.filled("row_pool")]
        rows = pd.DataFrame({**self._labels("row"), "lower": a["row_lower"], "upper": a["row_upper"], "pool": pools})
        if a.indicators():
            indicators = pd.DataFrame(a.indicators(), columns=["row", "indicator", "indicator_value"])
            rows = rows.join(indicators.set_index("row").astype("Int64"))
        return rows

    @functools.cached_property
    def matrix(self) -> csr_array:
        """The coefficients, by row and column."""
        return self._arrays.matrix()

    @functools.cached_property
    def variables(self) -> Variables[int]:
        """The columns' indices, for a solver that is given the matrix."""
        return Variables(self._arrays, int, lambda index, costs, offset: (index, costs, offset))

    def to_highs(self, *, names: bool = False) -> tuple[Any, Variables[Any]]:
        """Returns a highspy.Highs with the model and its start, and its variables. Naming the columns takes longer."""
        return _solvers.to_highs(self._arrays, names)

    def to_gurobi(self, *, env: Any = None) -> tuple[Any, Variables[Any]]:
        """Returns a gurobipy.Model with the model, its start and its hints, and its variables."""
        return _solvers.to_gurobi(self._arrays, env)

    def to_scip(self) -> tuple[Any, Variables[Any]]:
        """Returns a pyscipopt.Model with the model, its start and its hints, and its variables."""
        return _solvers.to_scip(self._arrays)

    def to_cplex(self) -> tuple[Any, Variables[int]]:
        """Returns a cplex.Cplex with the model, its start and its hints, and its variables, which are indices."""
        return _solvers.to_cplex(self._arrays)

    def decode(self, answer: Any, *, times: Literal["solver", "earliest"] | None = None) -> Result:
        """Returns the checked timetable of a solver that has run, or of a vector with a value for each column.

        Its objective is the problem's own. Its status is feasible, whatever the solver has proved of its own model.
        """
        columns, held = self._arrays.columns, _solvers.values_of(answer)
        try:
            values = np.asarray(answer if held is None else held[:columns], dtype=float)
        except (TypeError, ValueError):
            raise TypeError(f"decode takes a solver or a vector of numbers, not this {type(answer).__name__}") from None
        if values.shape != (columns,):
            given = f"{len(values)} values" if values.ndim == 1 else f"an array of shape {values.shape}"
            raise ValueError(f"the model has {columns} columns, but the answer is {given}")
        if len(bad := np.flatnonzero(~np.isfinite(values))):
            raise ValueError(f"the value of {self._arrays.names[bad[0]]} is {values[bad[0]]}")
        listing = "".join(
            f"{name} {value!r}\n" for name, value in zip(self._arrays.names, values.tolist(), strict=True)
        )
        with Call("decode") as call:
            solution = call.folder / "solution.json"
            files = File("the model", self._arrays["head"].tobytes()), File("the answer", listing.encode())
            output = call.run(
                self.problem, *files, flags=call.flags({"output": solution, "times": times, "json": True})
            )
            return result_of(self.problem, json.loads(output.read_bytes()), solution, self._easing)

    def __repr__(self) -> str:
        a = self._arrays
        size = f"{a.rows} rows, {a.columns} columns ({np.count_nonzero(a.types)} integer), {len(a['index'])} nonzeros"
        return f"<railmilp.Model: {size}{', editable' * self.editable}>"
