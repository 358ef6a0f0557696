"""Puts the railmilp program into the wheel. Hatchling runs this file; pyproject.toml says so.

By default it builds the program for this machine. scripts/release instead sets RAILMILP_WHEEL_FOLDER to a folder with
a program that it has built, RAILMILP_WHEEL_PLATFORM to that program's OS/ARCH, and RAILMILP_WHEEL_VERSION.
"""

import os
import re
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The program loads solvers' libraries through the C library, and Go needs macOS 12.
TAGS = {
    "linux/amd64": "manylinux_2_17_x86_64",
    "linux/arm64": "manylinux_2_17_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}
NO_GO = (
    "railmilp is written in Go, and there is no go on the PATH to build it with. "
    "Install Go (https://go.dev/dl), or install a release's wheel, which needs none."
)


def described() -> str:
    """Returns the program's version: the release's, or what git says of the checkout."""
    root = Path(__file__).parent.parent
    if version := os.environ.get("RAILMILP_WHEEL_VERSION"):
        return version
    if not (root / ".git").exists() or not shutil.which("git"):
        return "devel"
    git = subprocess.run(["git", "describe", "--tags", "--always", "--dirty"], cwd=root, capture_output=True, text=True)
    return git.stdout.strip() or "devel"


def python_version() -> str:
    """Returns the version as Python writes it: v1.2.0-3-gabc is 1.2.0+3.gabc."""
    version = described()
    release = re.match(r"v?(\d+(?:\.\d+)+(?:-(?:alpha|beta|rc)\.?\d+)?)", version)
    local = ".".join(re.findall(r"[A-Za-z0-9]+", version[release.end() if release else 0 :]))
    return (release[1] if release else "0.0.0") + (f"+{local}" if local else "")


class ProgramHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        if built := os.environ.get("RAILMILP_WHEEL_FOLDER"):
            folder, tag = Path(built), TAGS[os.environ["RAILMILP_WHEEL_PLATFORM"]]
            build_data["extra_metadata"][str(folder / "THIRD_PARTY_LICENSES")] = "THIRD_PARTY_LICENSES"
        else:
            folder, tag = Path(self.scratch.name), re.sub(r"[-.]", "_", sysconfig.get_platform())
            self.build(folder)
        program = next(path for path in (folder / "railmilp", folder / "railmilp.exe") if path.is_file())
        build_data["shared_scripts"][str(program)] = program.name
        build_data.update(tag=f"py3-none-{tag}", pure_python=False)

    def build(self, folder: Path) -> None:
        if not (go := shutil.which("go")):
            raise SystemExit(NO_GO)
        linking = f"-s -w -X github.com/railmilp/railmilp.version={described()}"
        command = [go, "build", "-trimpath", "-ldflags", linking, "-o", f"{folder}{os.sep}", "./cmd/railmilp"]
        if subprocess.run(command, cwd=self.root, env={**os.environ, "CGO_ENABLED": "0"}).returncode != 0:
            raise SystemExit("Go could not build railmilp; its message is above.")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
