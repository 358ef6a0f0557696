"""Times whole export commands of two builds of railmilp, in turns.

    export_speed.py OLD NEW PROBLEM...

OLD writes long names, as every release can, and NEW writes short ones. Both write MPS with --big-m bounds --cuts none,
to a new file in the current folder, and wait for the disk.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROUNDS = 5


def export(program: str, problem: str, *flags: str) -> tuple[float, float, float]:
    """Returns the wall seconds, the CPU seconds and the peak MiB of one command."""
    with tempfile.TemporaryDirectory(dir=".") as folder:
        arguments = [program, "export", problem, "-o", f"{folder}/m.mps", "--big-m=bounds", "--cuts=none", *flags]
        began = time.perf_counter()
        with subprocess.Popen(arguments, stdout=subprocess.DEVNULL) as process:
            _, status, used = os.wait4(process.pid, 0)
        if status != 0:
            sys.exit(f"{' '.join(arguments)} failed")
        kib = used.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
        return time.perf_counter() - began, used.ru_utime + used.ru_stime, kib / 1024


def main(old: str, new: str, *problems: str) -> None:
    for problem in problems:
        runs = [(export(old, problem), export(new, problem, "--names=short")) for _ in range(ROUNDS)]
        print(f"{Path(problem).name}, medians of {ROUNDS}")
        walls = []
        for name, own in zip(("old", "new"), zip(*runs, strict=True), strict=True):
            wall, cpu, peak = map(statistics.median, zip(*own, strict=True))
            walls.append(wall)
            print(f"  {name} {wall:7.2f} s wall {cpu:7.2f} s CPU {peak:7.0f} MiB")
        print(f"  {walls[0] / walls[1]:.1f} times as fast", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
