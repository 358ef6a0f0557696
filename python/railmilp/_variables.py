"""Finding a model's variables by what they stand for."""

from __future__ import annotations

import difflib
from collections.abc import Callable, Iterable
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._arrays import FIELDS, Arrays

V = TypeVar("V")


def unknown(what: str, word: str, known: Iterable[str]) -> KeyError:
    folded = {name.casefold(): name for name in known if name}
    nearest = difflib.get_close_matches(word.casefold(), folded, n=1, cutoff=0)
    return KeyError(f"{what} {word!r}" + (f"; did you mean {folded[nearest[0]]!r}?" if nearest else ", nor any other"))


class Variables(Generic[V]):
    """A solver's variables, found by the fields of Model.columns in the problem's own spelling."""

    def __init__(
        self, arrays: Arrays, variable: Callable[[int], V], total: Callable[[list[V], list[float], float], Any]
    ) -> None:
        self._arrays, self._variable, self._total = arrays, variable, total
        self._codes = {word: code for code, word in enumerate(arrays.words["column"])}
        self._found: dict[tuple[tuple[str, str], ...], NDArray[Any]] = {(): np.arange(arrays.columns)}
        self._by_name: dict[str, int] = {}

    def time(self, train: str | int | None = None, place: str | int | None = None, **fields: str | int) -> V:
        """Returns the time of a train at a place, in seconds. In a pesp problem, time(event=7) is that of an event."""
        return self.get("time", train, place, **fields)

    def get(
        self, family: str, train: str | int | None = None, place: str | int | None = None, **fields: str | int
    ) -> V:
        """Returns the one variable that fits, such as get("take", "IC501", "Birch", track=2).

        Where several fit, as if a train comes to a place twice, visit=2 takes the second.
        """
        return self._variable(self._one({"family": family, "train": train, "place": place, **fields}))

    def select(self, family: str | None = None, **fields: str | int) -> list[V]:
        """Returns all variables that fit, such as select("late", train="IC501"), in the model's order."""
        return [self._variable(c) for c in self._all({"family": family, **fields}).tolist()]

    def present(self, train: str | int, place: str | int, **fields: str | int) -> V | int:
        """Returns the binary that says whether a train comes to a place, or 1 if it always does.

        A time means nothing while its train is cancelled or on another route.
        """
        binary = self._arrays["column_present"][self._one({"family": "time", "train": train, "place": place, **fields})]
        return 1 if binary < 0 else self._variable(int(binary))

    @property
    def objective(self) -> Any:
        """The model's own objective, as an expression of the solver's."""
        cost = self._arrays["column_cost"]
        priced = np.flatnonzero(cost)
        return self._total(
            list(map(self._variable, priced.tolist())), cost[priced].tolist(), self._arrays.about["offset"]
        )

    def __getitem__(self, column: int | str) -> V:
        """Returns a variable by its index or its name in Model.columns."""
        if not isinstance(column, str):
            return self._variable(range(len(self))[column])
        self._by_name = self._by_name or {name: c for c, name in enumerate(self._arrays.names)}
        if column not in self._by_name:
            raise unknown("there is no column", column, self._by_name)
        return self._variable(self._by_name[column])

    def __len__(self) -> int:
        return self._arrays.columns

    def _all(self, fields: dict[str, str | int | None]) -> NDArray[Any]:
        """Narrows the columns down by one field after another, and remembers each step."""
        path: tuple[tuple[str, str], ...] = ()
        for field, value in fields.items():
            if field not in FIELDS:
                raise TypeError(f"columns have no field {field!r}; choose from {', '.join(FIELDS)}")
            if value is None:
                continue
            narrower = (*path, (field, str(value)))
            if narrower not in self._found:
                codes = self._arrays.filled(f"column_{field}")[self._found[path]]
                if not (fits := codes == self._codes.get(str(value), -1)).any():
                    among = "among the columns of " + ", ".join(f"{f} {v!r}" for f, v in path) + " " if path else ""
                    known = (self._arrays.words["column"][code] for code in np.unique(codes))
                    raise unknown(f"{among}there is no {field}", str(value), known)
                self._found[narrower] = self._found[path][fits]
            path = narrower
        return self._found[path]

    def _one(self, fields: dict[str, str | int | None]) -> int:
        visit = fields.pop("visit", None)
        found = self._all(fields)
        if visit is None and len(found) == 1 or visit is not None and 1 <= int(visit) <= len(found):
            return int(found[int(visit or 1) - 1])
        words, choices = self._arrays.words["column"], []
        for field in FIELDS:
            if len(codes := np.unique(self._arrays.filled(f"column_{field}")[found])) > 1:
                choices.append(f"{field} (such as {words[codes[-1]]!r})")
        names = ", ".join(self._arrays.names[c] for c in found[:4]) + ", ..." * (len(found) > 4)
        raise KeyError(
            f"{len(found)} columns fit: {names}; add " + " or ".join([*choices, f"visit (1 to {len(found)})"])
        )
