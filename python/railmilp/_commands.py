"""The commands that work on a problem and its timetables."""

from __future__ import annotations

import dataclasses
import json
from typing import TYPE_CHECKING, Any

from ._call import Call, ask
from ._objects import Picture, ProblemLike, Result, SolutionLike, as_problem, as_solution, easing, result_of

if TYPE_CHECKING:
    import pandas as pd

INVALID, INFEASIBLE, NO_SOLUTION = 1, 3, 4  # exit statuses


def frame(records: list[dict[str, Any]] | None, first: str) -> pd.DataFrame:
    """Returns a table that has the first columns even if no record does."""
    import pandas as pd

    keys = [*first.split(), *(key for record in records or [] for key in record)]
    return pd.DataFrame(records or [], columns=list(dict.fromkeys(keys)))


def solve(problem: ProblemLike, **options: Any) -> Result:
    """Finds a timetable. The keywords are the flags of railmilp solve, such as time_limit=10 or method="milp".

    Progress goes to standard error, unless quiet=True. An interrupt returns the best timetable so far.
    """
    problem, eased = as_problem(problem), easing(options)
    with Call("solve") as call:
        solution = call.folder / "solution.json"
        flags = [f"--output={solution}", *call.flags(options), "--json"]
        output = call.run(problem, flags=flags, answers=(INFEASIBLE, NO_SOLUTION))
        return result_of(problem, json.loads(output.read_bytes()), solution, eased)


@dataclasses.dataclass(frozen=True)
class Verdict:
    """What check has found. It is true if valid."""

    valid: bool
    objective: float | None
    details: dict[str, Any] = dataclasses.field(repr=False)
    """All that the command prints with --json."""

    @property
    def violations(self) -> pd.DataFrame:
        """The rules that the timetable breaks or, if none was given, the conflicts in the problem's own."""
        return frame(self.details["violations"], "rule message place time trains seconds_missing")

    def __bool__(self) -> bool:
        return self.valid


def check(problem: ProblemLike, solution: SolutionLike | None = None, **options: Any) -> Verdict:
    """Judges a timetable by the problem's rules. Without one, it lists the conflicts in the problem as it stands."""
    inputs = [as_problem(problem), *([] if solution is None else [as_solution(solution)])]
    eased = solution._easing if isinstance(solution, Result) else {}
    details = json.loads(ask("check", inputs, {**eased, **options, "json": True}, answers=(INVALID,)))
    return Verdict(details["valid"], details["objective"], details)


@dataclasses.dataclass(frozen=True)
class Difference:
    """What changed from timetable a to timetable b."""

    objective_a: float
    objective_b: float
    details: dict[str, Any] = dataclasses.field(repr=False)
    """All that the command prints with --json."""

    @property
    def changes(self) -> pd.DataFrame:
        """A row for each train that has changed."""
        return frame(self.details["changes"], "train change place time shift_seconds end_shift_seconds")

    def _repr_html_(self) -> str:
        return f"<p>The objective goes from {self.objective_a} to {self.objective_b}.</p>{self.changes._repr_html_()}"


def diff(problem: ProblemLike, a: SolutionLike, b: SolutionLike, **options: Any) -> Difference:
    """Lists what changed between two timetables, and what it cost."""
    details = json.loads(ask("diff", [as_problem(problem), as_solution(a), as_solution(b)], {**options, "json": True}))
    return Difference(details["objective_a"], details["objective_b"], details)


def compare(problem: ProblemLike, **options: Any) -> pd.DataFrame:
    """Shows what each step from the textbook model to the strongest buys, a row for each."""
    return frame(json.loads(ask("compare", [as_problem(problem)], {**options, "json": True})), "name")


def plot(problem: ProblemLike | Result, solution: SolutionLike | None = None, **options: Any) -> Picture:
    """Draws a problem with its conflicts, a problem and a timetable, or a result."""
    if isinstance(problem, Result):
        return plot(problem.problem, problem if solution is None else solution, **options)
    if options.get("against") is not None:
        options["against"] = as_solution(options["against"])
    return Picture([as_problem(problem)._file(), *([] if solution is None else [as_solution(solution)])], options)
