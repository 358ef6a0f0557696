import dataclasses
import inspect
import os
from collections.abc import Iterator
from typing import Any

from conftest import ROOT

import railmilp


def described(name: str, member: Any) -> Iterator[str]:
    """Yields a line for a name, and one for each parameter, so that a parameter can be added but not changed."""
    yield name
    for i, p in enumerate(inspect.signature(member).parameters.values() if inspect.isfunction(member) else []):
        position = f" at {i}" if p.kind <= p.POSITIONAL_OR_KEYWORD else ""
        if p.name != "self":
            yield f"{name}({p.replace(annotation=p.empty)}){position}"


def offered() -> Iterator[str]:
    model = railmilp.formulate(railmilp.example("junction"))
    instances = {type(value): value for value in (model, model.problem, railmilp.plot(model.problem))}
    for name in railmilp.__all__:
        yield from described(f"railmilp.{name}", value := getattr(railmilp, name))
        if isinstance(value, type):
            fields = [field.name for field in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
            for member in {*vars(value), *fields, *getattr(instances.get(value), "__dict__", {})}:
                if not member.startswith("_"):
                    yield from described(f"railmilp.{name}.{member}", vars(value).get(member))
    yield from (f"railmilp.Model.columns[{name!r}]" for name in model.columns)
    yield from (f"railmilp.Model.rows[{name!r}]" for name in model.rows)


def test_the_released_names_are_kept() -> None:
    path, now = ROOT / "testdata/released/python.txt", set(offered())
    promised = set(path.read_text().splitlines())
    assert not promised - now, "these were released, and are gone or changed"
    if os.environ.get("RAILMILP_RELEASE"):
        path.write_text("".join(f"{line}\n" for line in sorted(now)))
    else:
        assert not now - promised, "these are new; hide them, or set RAILMILP_RELEASE=1 to keep them for good"


def test_nothing_else_is_public() -> None:
    assert sorted(name for name in vars(railmilp) if not name.startswith("_")) == railmilp.__all__
