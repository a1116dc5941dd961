"""Run the benchmarks, each in a process of its own. Exit status 1 if one misses its target."""

import argparse
import os
import platform
import subprocess
import sys
from pathlib import Path

BENCHMARKS = (
    "result",
    "cold_start",
    "r_peaks",
    "long_recording",
    "jobs",
    "server",
    "live_view",
    "review_view",
    "archive",
)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(BENCHMARKS)}")
    parser.add_argument(
        "--cpu", action="store_true", help="count processor time, for a machine that is busy"
    )
    args = parser.parse_args()
    if unknown := set(args.names) - set(BENCHMARKS):
        parser.error(f"there is no benchmark {', '.join(unknown)}")
    environment = os.environ | {"BENCHMARK_CLOCK": "cpu" if args.cpu else "wall"}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package is compiled
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    missed = []
    for name in args.names or BENCHMARKS:
        print(f"\n{name}", flush=True)
        command = [sys.executable, "-m", f"benchmarks.{name}"]
        if subprocess.run(command, env=environment, cwd=Path(__file__).parents[1]).returncode:
            missed.append(name)
    print(f"\nMissed or failed: {', '.join(missed)}" if missed else "\nEvery target is met.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
