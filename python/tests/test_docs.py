"""The notebooks and the manual's code run as they stand."""

import os
import re
from pathlib import Path

import nbclient
import nbformat
import pandas as pd
import pytest
from conftest import ROOT


def run_notebook(name: str, program: str, monkeypatch: pytest.MonkeyPatch) -> list[str]:
    """Returns the kinds of output that it shows."""
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "python"))
    monkeypatch.setenv("PATH", os.path.dirname(program), prepend=os.pathsep)
    monkeypatch.setenv("IPYTHONDIR", os.path.abspath("ipython"))
    notebook = nbformat.read(ROOT / "python/notebooks" / name, as_version=4)
    nbclient.execute(notebook, timeout=300)
    return [kind for cell in notebook.cells for output in cell.get("outputs", []) for kind in output.get("data", [])]


def test_the_notebook_of_an_own_rule(program: str, monkeypatch: pytest.MonkeyPatch) -> None:
    assert run_notebook("own-rule.ipynb", program, monkeypatch).count("image/svg+xml") == 3


def test_the_notebook_of_a_benders_heuristic(program: str, monkeypatch: pytest.MonkeyPatch) -> None:
    run_notebook("benders.ipynb", program, monkeypatch)
    runs = pd.read_csv("results/report/runs.csv")
    assert runs.query("entry == 'benders'").status.tolist() == ["feasible", "feasible"]


def test_the_manual() -> None:
    blocks = re.findall(r"(?ms)^```python\n(.*?)^```", (ROOT / "docs/python.md").read_text())
    exec("\n".join(blocks), {})
    assert Path("timetable.json").exists()
