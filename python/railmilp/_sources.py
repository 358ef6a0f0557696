"""The ways to get a problem."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ._call import Call, File, ask, csv_file, is_frame, warn
from ._objects import PathLike, Problem, ProblemLike, as_problem

if TYPE_CHECKING:
    import pandas as pd


def read(source: ProblemLike | pd.DataFrame, *tables: pd.DataFrame | PathLike, **options: Any) -> Problem:
    """Reads and validates a problem: a file, a TimPassLib folder, a dict, or DataFrames as for import_table.

    The DataFrames may also come in one list, or in a dict by name, as pandas reads a workbook.
    """
    if isinstance(source, Mapping) and source and all(map(is_frame, source.values())):
        named = [csv_file(f"{name}.csv".replace("/", "_").replace("\\", "_"), t) for name, t in source.items()]
        return imported("table", [*named, *tables], options)
    if is_frame(source) or isinstance(source, list | tuple):
        return import_table(*(source if isinstance(source, list | tuple) else [source]), *tables, **options)
    if tables or options:
        raise TypeError("only DataFrames take more tables and options; for CSV and xlsx files, use import_table")
    problem = as_problem(source)
    _ = problem._json  # which only a valid problem has
    return problem


def example(name: str) -> Problem:
    """Returns a bundled problem, such as junction, single-track, valley, corridor or lakeside."""
    if not name:
        raise ValueError("name the example; the command railmilp example lists them")
    return Problem(File(f"{name}.json", ask("example", [name], {})))


def generate(generator: str, /, *problems: ProblemLike, **options: Any) -> Problem:
    """Makes a seeded problem, such as generate("dispatch", trains=20, seed=1)."""
    output = options.pop("output", None)
    problem = Problem(File("generated.json", ask(f"generate {generator}", map(as_problem, problems), options)))
    if output is not None:
        problem.save(output)
    return problem


def import_table(*tables: pd.DataFrame | PathLike, **options: Any) -> Problem:
    """Makes a problem from a timetable, infrastructure, demand and rules, in DataFrames, CSV files or workbooks."""
    return imported("table", tables, options)


def import_gtfs(feed: PathLike, **options: Any) -> Problem:
    """Makes a problem from one day of a GTFS feed, such as import_gtfs("feed.zip", date="2024-05-06")."""
    return imported("gtfs", [feed], options)


def import_netzgrafik(file: PathLike, **options: Any) -> Problem:
    """Makes a periodic problem from a file of the Netzgrafik-Editor."""
    return imported("netzgrafik", [file], options)


def import_sbb(scenario: PathLike) -> Problem:
    """Makes a dispatch problem from one of SBB's challenge."""
    return imported("sbb", [scenario], {})


def imported(source: str, inputs: Sequence[Any], options: Mapping[str, Any]) -> Problem:
    if source == "table" and all(is_frame(table) or isinstance(table, File) for table in inputs):
        options = {"decimal": "point", **options}
    if isinstance(options.get("into"), Mapping):
        options = {**options, "into": as_problem(options["into"])}
    with Call(f"import {source}") as call:
        made = call.folder / "imported.json"
        output = call.run(*inputs, flags=[f"--output={made}", "--json", *call.flags(options)])
        problem = Problem(File(made.name, made.read_bytes()), json.loads(call.plain(output.read_text("utf-8"))))
    if lists := [f"report[{key!r}]" for key in ("changes", "left_out") if problem.report.get(key)]:
        warn(f"the problem differs from its source; see its {' and '.join(lists)}")
    return problem
