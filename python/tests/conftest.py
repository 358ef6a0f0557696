"""Tests run against the real program and the real solvers, each in an empty folder."""

import os
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="session", autouse=True)
def program(tmp_path_factory: pytest.TempPathFactory) -> str:
    """Builds the program, unless RAILMILP_BINARY names one."""
    if "RAILMILP_BINARY" not in os.environ:
        built = tmp_path_factory.mktemp("bin") / "railmilp"
        subprocess.run(["go", "build", "-o", built, "./cmd/railmilp"], cwd=ROOT, check=True)
        os.environ["RAILMILP_BINARY"] = str(built)
    return os.environ["RAILMILP_BINARY"]


@pytest.fixture(autouse=True)
def scratch(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Iterator[Path]:
    """The folder of temporary files. Every test fails if it leaves a file there, or a child process."""
    (folder := tmp_path / "scratch").mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.setenv("TMPDIR", str(folder))
    yield folder
    assert list(folder.iterdir()) == []
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)


@pytest.fixture
def network() -> Path:
    """A PESPlib file whose only cycle must take 60 minutes, which costs 45 minutes of slack at weight 1."""
    Path("ring.txt").write_text("1; 1; 2; 5; 20; 3\n2; 2; 3; 5; 20; 2\n3; 3; 1; 5; 59; 1\n")
    return Path("ring.txt")
