#!/usr/bin/env python3
"""Runs the benchmarks beside their peers, and prints a Markdown table.

Each module in workloads/ has WORKLOADS, a dictionary from a name to a function of a Bench.
"""

import argparse
import importlib
import sys
from pathlib import Path
from typing import Callable

from harness import Bench


def all_workloads() -> dict[str, Callable[[Bench], None]]:
    workloads = {}
    for file in sorted(Path(__file__).with_name("workloads").glob("[a-z]*.py")):
        workloads.update(importlib.import_module(f"workloads.{file.stem}").WORKLOADS)
    return workloads


def main() -> None:
    workloads = all_workloads()
    parser = argparse.ArgumentParser(description="Run the benchmarks beside their peers.")
    parser.add_argument("names", nargs="*", help=f"default: all of {', '.join(workloads)}")
    parser.add_argument("--build", type=Path, default=Path("build"), help="the build folder")
    parser.add_argument("--rounds", type=int, default=3, help="timed runs of each contender")
    parser.add_argument("--scale", type=float, default=1, help="multiplies every input's size")
    parser.add_argument("--no-peers", action="store_true", help="time only our programs")
    parser.add_argument("--against", type=Path, help="also race the programs of this build folder")
    options = parser.parse_args()
    for name in options.names:
        if name not in workloads:
            parser.error(f"unknown workload {name}")

    build, against = options.build.resolve(), options.against and options.against.resolve()
    bench = Bench(build, options.rounds, options.scale, not options.no_peers, against)
    if not bench.make("bench_generate"):
        sys.exit("cannot build bench_generate")
    print("| Workload | Program | Seconds | Time / ours | Time / copy | Peak MiB | Remark |")
    print("|---|---|--:|--:|--:|--:|---|", flush=True)
    for name in options.names or workloads:
        workloads[name](bench)
    for reason in sorted(bench.skipped):
        print(f"\nSkipped {reason}")


if __name__ == "__main__":
    main()
