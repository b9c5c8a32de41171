#!/usr/bin/env python3
"""Runs the benchmarks beside their peers, and prints a Markdown table.

Each module in workloads/ has WORKLOADS, a dictionary from a name to a function of a Bench.
"""

import argparse
import importlib
import statistics
import sys
from pathlib import Path
from typing import Callable

from harness import Bench, Lead, Options

QUICK = ["words", "words-unique", "items-top", "items-lookup", "index-load"]


def all_workloads() -> dict[str, Callable[[Bench], None]]:
    workloads = {}
    for file in sorted(Path(__file__).with_name("workloads").glob("[a-z]*.py")):
        workloads.update(importlib.import_module(f"workloads.{file.stem}").WORKLOADS)
    return workloads


def print_leads(leads: list[Lead]) -> None:
    def cells(ratios: list[float | None]) -> str:
        return " | ".join(f"{ratio:.2f}" if ratio else "" for ratio in ratios)

    def mean(ratios: list[float | None]) -> float | None:
        return statistics.geometric_mean(filter(None, ratios)) if any(ratios) else None

    print("\n| Workload | Fastest peer | Times faster than it | than the other build |")
    print("|---|---|--:|--:|")
    for lead in leads:
        if lead.over_peer or lead.over_other_build:
            ratios = cells([lead.over_peer, lead.over_other_build])
            print(f"| {lead.workload} | {lead.peer} | {ratios} |")
    means = [mean([x.over_peer for x in leads]), mean([x.over_other_build for x in leads])]
    print(f"| geometric mean | | {cells(means)} |")


def main() -> None:
    workloads = all_workloads()
    parser = argparse.ArgumentParser(description="Run the benchmarks beside their peers.")
    parser.add_argument("names", nargs="*", help=f"default: all of {', '.join(workloads)}")
    parser.add_argument("--build", type=Path, default=Path("build"), help="the build folder")
    parser.add_argument("--quick", action="store_true", help=f"3 rounds of {', '.join(QUICK)}")
    parser.add_argument("--rounds", type=int, help="timed runs of each contender (default: 5)")
    parser.add_argument("--scale", type=float, default=1, help="multiplies every input's size")
    parser.add_argument("--no-peers", action="store_true", help="time only our programs")
    parser.add_argument("--warm", action="store_true", help="touch free memory before each run")
    parser.add_argument("--against", type=Path, help="also race the programs of this build folder")
    options = parser.parse_args()
    for name in options.names:
        if name not in workloads:
            parser.error(f"unknown workload {name}")

    bench = Bench(
        Options(
            build=options.build.resolve(),
            rounds=options.rounds or (3 if options.quick else 5),
            scale=options.scale,
            peers=not options.no_peers,
            warm=options.warm,
            against=options.against and options.against.resolve(),
        )
    )
    for tool in ("bench_generate", "bench_digest"):
        if not bench.make(tool):
            sys.exit(f"cannot build {tool}")
    print(
        "| Workload | Program | Seconds | Range | Runs | User | System | Time / ours | Time / copy"
        " | Peak MiB | Remark |\n|---|---|--:|--:|--:|--:|--:|--:|--:|--:|---|",
        flush=True,
    )
    for name in options.names or (QUICK if options.quick else workloads):
        workloads[name](bench)
    print_leads(bench.leads)
    for reason in sorted(bench.skipped):
        print(f"\nSkipped {reason}")


if __name__ == "__main__":
    main()
