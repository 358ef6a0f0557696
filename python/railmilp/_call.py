"""One run of the command: its arguments, its temporary files, its progress and its errors."""

from __future__ import annotations

import contextlib
import csv
import datetime
import functools
import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
import warnings
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple, Self

PACKAGE = Path(__file__).parent
PROGRESS = re.compile(r" *[\d.]+ s  objective ")


class Error(Exception):
    """The command has failed. The text is its message."""


class File(NamedTuple):
    """The content of a file that the command is to read, and what its messages call it."""

    name: str
    data: bytes


@functools.cache
def installed_program() -> str:
    """Finds the program that came with this package, wherever pip has put it."""
    folders = [
        str((PACKAGE.parent / row[0]).parent)
        for record in PACKAGE.parent.glob("railmilp-*.dist-info/RECORD")
        for row in csv.reader(record.read_text(encoding="utf-8").splitlines())
        if row and Path(row[0]).name in ("railmilp", "railmilp.exe")
    ]
    folders += [str(PACKAGE.parent / "bin"), sysconfig.get_path("scripts"), *os.get_exec_path()]
    if program := shutil.which("railmilp", path=os.pathsep.join(folders)):
        return os.path.abspath(program)
    raise Error("the railmilp program is missing; install the package again, or name it in RAILMILP_BINARY")


def program() -> str:
    return os.environ.get("RAILMILP_BINARY") or installed_program()


@functools.cache
def repeatable_flags(_program: str) -> dict[str, dict[str, bool]]:
    with Call("dump flags") as call:
        flags: dict[str, dict[str, bool]] = json.loads(call.run().read_bytes())
    return flags


def json_file(name: str, content: Mapping[str, Any]) -> File:
    def plain(value: Any) -> Any:
        if hasattr(value, "tolist"):  # NumPy's numbers and arrays
            return value.tolist()
        raise TypeError(f"{value!r} has no form in JSON")

    return File(name, json.dumps(dict(content), default=plain).encode())


def is_frame(value: object) -> bool:
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].DataFrame)


def csv_file(name: str, frame: Any) -> File:
    """Writes a DataFrame as the importers read it. An index counts as a column unless it merely numbers the rows."""

    def cell(value: object) -> object:
        if not isinstance(value, datetime.timedelta):
            return value
        minutes, seconds = divmod(abs(value.total_seconds()), 60)
        return f"{'-' * (value.days < 0)}{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:02g}"

    labelled = frame.index.name is not None or frame.index.dtype.kind != "i"
    return File(name, frame.astype(object).map(cell).to_csv(index=labelled).encode())


def warn(message: str) -> None:
    """Warns from the line of the user's own code."""
    level, frame = 1, sys._getframe()
    while frame.f_back and Path(frame.f_code.co_filename).parent == PACKAGE:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)


class Call:
    """A run of the command, with a folder that lasts as long as the with block."""

    def __init__(self, command: str) -> None:
        self.command = command
        self.interrupted = False

    def __enter__(self) -> Self:
        self.folder = Path(tempfile.mkdtemp(prefix="railmilp-call-"))
        return self

    def __exit__(self, *_: object) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)

    def text(self, name: str, value: Any) -> str:
        """Returns a value as an argument. One that stands for a file's content is put in the folder."""
        if hasattr(value, "_file"):
            value = value._file()
        elif is_frame(value):
            value = csv_file(f"{name}.csv", value)
        elif isinstance(value, Mapping):
            value = json_file(f"{name}.json", value)
        elif name == "add" and isinstance(value, str) and "\n" in value:
            value = File("add.lp", value.encode())
        if isinstance(value, File):
            path = Path(tempfile.mkdtemp(prefix="in-", dir=self.folder), value.name)
            path.write_bytes(value.data)
            return str(path)
        if isinstance(value, datetime.timedelta):
            return f"{value.total_seconds():f}s"
        if isinstance(value, float):
            return str(int(value)) if value.is_integer() else str(value)
        if isinstance(value, datetime.datetime) and value.time() == datetime.time():
            return str(value.date())
        return str(value).lower() if isinstance(value, bool) else str(value)

    def plain(self, text: str) -> str:
        """Takes the folder out of the names of files in the command's words."""
        return re.sub(re.escape(f"{self.folder}{os.sep}") + r"(in-\w+.)?", "", text)

    def flags(self, options: Mapping[str, Any]) -> Iterator[str]:
        for keyword, value in options.items():
            flag = keyword.rstrip("_").replace("_", "-")
            if isinstance(value, Mapping) and not {"objective_value", "events"} & value.keys():  # a solution
                texts = [f"{key}={self.text(flag, item)}" for key, item in value.items()]
            elif isinstance(value, Iterable) and not (isinstance(value, str | Mapping | File) or is_frame(value)):
                texts = [self.text(flag, item) for item in value]
                if not repeatable_flags(program()).get(self.command, {}).get(flag):
                    texts = [",".join(texts)]
            else:
                texts = [] if value is None else [self.text(flag, value)]
            yield from (f"--{flag}={text}" for text in texts)

    def run(self, *inputs: Any, flags: Iterable[str] = (), answers: tuple[int, ...] = ()) -> Path:
        """Runs the command, and returns the file of its output. The exit statuses in answers are no failures."""
        paths = [self.text(f"table{i + 1}" if is_frame(value) else "input", value) for i, value in enumerate(inputs)]
        arguments = [program(), *self.command.split(), *flags, "--", *("./-" if p == "-" else p for p in paths)]
        output, environment = self.folder / "stdout", {**os.environ, "RAILMILP_CALLER_FOLDER": str(self.folder)}
        with output.open("wb") as stdout:
            try:
                process = subprocess.Popen(
                    arguments, stdin=subprocess.PIPE, stdout=stdout, stderr=subprocess.PIPE, env=environment
                )
            except OSError as error:
                raise Error(f"cannot run {arguments[0]}: {error.strerror}") from None
        with process:
            try:
                message = self.follow(process)
            finally:
                process.kill()
                process.wait()
        if self.interrupted and self.command in ("solve", "compare") and output.stat().st_size > 0:
            return output
        if self.interrupted:
            raise KeyboardInterrupt
        if message or process.returncode not in (0, *answers):
            raise Error(message or f"railmilp {self.command} ended with status {process.returncode}")
        return output

    def follow(self, process: subprocess.Popen[bytes]) -> str:
        """Passes on progress and warnings until the command ends, and returns its error message."""
        assert process.stdin and process.stderr
        message, started = "", time.monotonic()
        while True:
            try:
                for raw in process.stderr:
                    line = self.plain(raw.decode(errors="replace"))
                    if message or line.startswith(("railmilp: ", "panic: ", "fatal error: ")):
                        message += line
                    elif line.startswith("warning: "):
                        warn(line.removeprefix("warning: ").rstrip())
                    elif time.monotonic() - started > 1 or not PROGRESS.match(line):
                        print(line, end="", file=sys.stderr, flush=True)
                process.wait()
                return message.removeprefix("railmilp: ").strip()
            except KeyboardInterrupt:
                if self.interrupted:
                    raise
                self.interrupted = True
                with contextlib.suppress(OSError):  # it has ended already
                    os.write(process.stdin.fileno(), b"\n")


def ask(command: str, inputs: Iterable[Any], options: Mapping[str, Any], answers: tuple[int, ...] = ()) -> bytes:
    """Runs a command that writes no file for us, and returns its output."""
    with Call(command) as call:
        return call.run(*inputs, flags=call.flags(options), answers=answers).read_bytes()
