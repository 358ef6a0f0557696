"""Problems, results and pictures. Each holds its content, so no file need outlive a call."""

from __future__ import annotations

import dataclasses
import functools
import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from ._call import Error, File, ask, json_file

if TYPE_CHECKING:
    import pandas as pd

PathLike: TypeAlias = str | os.PathLike[str]
ProblemLike: TypeAlias = "Problem | PathLike | Mapping[str, Any]"
SolutionLike: TypeAlias = "Result | PathLike | Mapping[str, Any]"


class Picture:
    """A drawing from plot. A notebook shows it."""

    def __init__(self, inputs: list[File], options: Mapping[str, Any]) -> None:
        self._inputs, self._options = inputs, {k: v for k, v in options.items() if k != "output"}
        if options.get("output"):
            self.save(options["output"])
        self.svg: str = ask("plot", inputs, {**self._options, "output": "-", "format": "svg"}).decode()

    def save(self, path: PathLike) -> None:
        """Writes the picture in the format of the name's ending: .svg, .png, .pdf or .html."""
        ask("plot", self._inputs, {**self._options, "output": path})

    def _repr_svg_(self) -> str:
        return self.svg


def drawing(*inputs: File) -> str | None:
    """Returns a picture for a notebook, or None, for text instead, where there is nothing to draw."""
    try:
        return Picture(list(inputs), {}).svg
    except Error:
        return None


class Problem:
    """A problem of any kind. Get one from read, example, generate or an importer."""

    def __init__(self, file: File, report: dict[str, Any] | None = None) -> None:
        self._content = file
        self.report: dict[str, Any] = report or {}
        """What an importer has assumed, changed and left out."""

    @functools.cached_property
    def _json(self) -> bytes:
        return ask("dump problem", [self], {})

    @functools.cached_property
    def kind(self) -> str:
        """One of dispatch, revision, corridor, periodic and pesp."""
        return str(self.to_dict().get("kind", "dispatch"))

    def to_dict(self) -> dict[str, Any]:
        """Returns a copy of the content, to change and give to read."""
        return dict(json.loads(self._json))

    def save(self, path: PathLike) -> None:
        """Writes the problem in JSON, gzipped if the name ends in .gz."""
        ask("dump problem", [self], {"output": path})

    def _file(self) -> File:
        return self._content

    def _repr_svg_(self) -> str | None:
        return drawing(self._content)

    def __repr__(self) -> str:
        return f"<railmilp.Problem {self._content.name}: {self.kind}>"


def as_problem(source: ProblemLike) -> Problem:
    """Takes hold of a problem. The command that reads it next will validate it."""
    if isinstance(source, Problem):
        return source
    if isinstance(source, Mapping):
        return Problem(json_file("problem.json", source))
    if not isinstance(source, str | os.PathLike):
        raise TypeError(f"a problem is a railmilp.Problem, a path or a dict, not a {type(source).__name__}")
    if (path := Path(source)).is_file():
        return Problem(File(path.name, path.read_bytes()))
    return Problem(File(f"{path.name}.json", ask("dump problem", [source], {})))


def as_solution(source: SolutionLike) -> File:
    if isinstance(source, Result):
        return source._file()
    if isinstance(source, Mapping):
        return json_file("solution.json", source)
    if not isinstance(source, str | os.PathLike):
        raise TypeError(f"a solution is a railmilp.Result, a path or a dict, not a {type(source).__name__}")
    try:
        return File(Path(source).name, Path(source).read_bytes())
    except OSError as error:
        raise Error(f"cannot read {source}: {error.strerror}") from None


def easing(options: Mapping[str, Any]) -> dict[str, Any]:
    """Returns the options without which a timetable would not pass check, since a delay overrides rules."""
    if not options.get("delay"):
        return {}
    plan = options.get("plan")
    return {"delay": options["delay"], "now": options.get("now"), "plan": None if plan is None else as_solution(plan)}


@dataclasses.dataclass(frozen=True, eq=False)
class Result:
    """The outcome of solve or decode. Its timetable, if it has one, has passed the check."""

    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    objective: float | None
    bound: float | None
    gap: float | None
    reasons: list[str]
    """Why there is no timetable."""
    problem: Problem = dataclasses.field(repr=False)
    details: dict[str, Any] = dataclasses.field(repr=False)
    """All that the command prints with --json, such as seconds, method, stats and model_objective."""
    _solution: bytes | None = dataclasses.field(repr=False)
    _easing: dict[str, Any] = dataclasses.field(repr=False)

    @functools.cached_property
    def timetable(self) -> pd.DataFrame:
        """The table that save writes as CSV. Clock times are Timedeltas after the first midnight."""
        import pandas as pd

        types = {"text": object, "integer": "Int64", "number": "float64", "time": "float64"}
        table = {}
        for column in json.loads(ask("dump timetable", [self.problem, self], self._easing)):
            values = pd.Series(column["values"], dtype=types[column["type"]]).infer_objects()
            table[column["name"]] = pd.to_timedelta(values, unit="s") if column["type"] == "time" else values
        return pd.DataFrame(table)

    def to_dict(self) -> dict[str, Any]:
        """Returns a copy of the solution, as its JSON file has it."""
        return dict(json.loads(self._file().data))

    def save(self, path: PathLike) -> None:
        """Writes the timetable in the format of the name's ending: .json, .json.gz, .csv or .xlsx."""
        ask("check", [self.problem, self], {**self._easing, "output": path})

    def _file(self) -> File:
        if self._solution is None:
            raise Error("; ".join([f"there is no timetable: the status is {self.status}", *self.reasons]))
        return File("solution.json", self._solution)

    def _repr_svg_(self) -> str | None:
        return None if self._solution is None else drawing(self.problem._file(), self._file())


def result_of(problem: Problem, details: dict[str, Any], solution: Path, eased: dict[str, Any]) -> Result:
    objective, bound, gap = (
        None if details.get(k) is None else float(details[k]) for k in ("objective", "bound", "gap")
    )
    status, reasons = details.get("status", "feasible"), details.get("reasons", [])
    found = None if objective is None else solution.read_bytes()
    return Result(status, objective, bound, gap, reasons, problem, details, found, eased)
