"""A model as railmilp dump model writes it."""

from __future__ import annotations

import functools
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._call import Error

if TYPE_CHECKING:
    from scipy.sparse import csr_array

VERSION = 1
FIELDS = ("family", "train", "other_train", "place", "track", "direction", "event")
USER_CUT, LAZY = 1, 2


class Arrays:
    """The arrays by name. None can be changed, so that each solver is given the same model."""

    def __init__(self, path: Path) -> None:
        self.all: dict[str, NDArray[Any]] = {}
        with path.open("rb") as file:
            while line := file.readline():
                name, kind, count = line.decode().split()
                self.all[name] = np.frombuffer(file.read(int(count) * int(kind[1:])), f"<{kind}", int(count))
        self.about: dict[str, Any] = json.loads(self["about"].tobytes())
        if self.about["version"] != VERSION:
            raise Error(f"the program writes arrays of version {self.about['version']}; this package reads {VERSION}")
        self.words: dict[str, list[str]] = {p: json.loads(self[f"{p}_words"].tobytes()) for p in ("column", "row")}
        self.columns, self.rows = len(self["column_lower"]), len(self["row_lower"])
        self.row_start = np.insert(self["row_end"], 0, 0)

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.all[name]

    def filled(self, name: str) -> NDArray[Any]:
        """Returns an array of the columns or the rows that is empty where it would hold only zeros."""
        size = self.columns if name.startswith("column_") else self.rows
        return self[name] if len(self[name]) == size else np.zeros(size, self[name].dtype)

    @functools.cached_property
    def names(self) -> list[str]:
        return self["column_names"].tobytes().decode().splitlines()

    @functools.cached_property
    def types(self) -> NDArray[Any]:
        """For each column, 0 if it is continuous, 1 if it is integer and 2 if it is binary."""
        types: NDArray[Any] = self["column_integer"] << ((self["column_lower"] == 0) & (self["column_upper"] == 1))
        return types

    def matrix(self) -> csr_array:
        from scipy.sparse import csr_array

        return csr_array((self["value"], self["index"], self.row_start), (self.rows, self.columns), copy=True)

    def terms(self, row: int) -> tuple[list[int], list[float]]:
        span = slice(self.row_start[row], self.row_start[row + 1])
        return self["index"][span].tolist(), self["value"][span].tolist()

    def indicators(self) -> list[list[int]]:
        """Returns each indicator's row, its binary column, and the value at which the row holds."""
        return list(self["indicators"].reshape(-1, 3).tolist())

    def sides(self) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
        """Returns the rows as comparisons: each one's row, its sense (<, = or >) and its right-hand side.

        The upper sides of rows with two come last.
        """
        lower, upper = self["row_lower"], self["row_upper"]
        has_lower, ranged = np.isfinite(lower), np.flatnonzero(np.isfinite(upper - lower) & (lower != upper))
        senses = np.where(lower == upper, "=", np.where(has_lower, ">", "<"))
        return (
            np.append(np.arange(self.rows), ranged),
            np.append(senses, np.full(len(ranged), "<")),
            np.append(np.where(has_lower, lower, upper), upper[ranged]),
        )
