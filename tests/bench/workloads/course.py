"""The course programs on a million items, each beside itself on a tenth of that."""

from typing import Callable

from harness import Bench, Contender


def course(bench: Bench) -> None:
    def race(workload: str, kind: str, command: Callable[[str], str]) -> None:
        whole, tenth = (
            Contender(f"{rows:,} items", command(f"'{bench.generated(kind, rows)}'") + " > out")
            for rows in (bench.scaled(1_000_000), bench.scaled(100_000))
        )
        bench.race(workload, whole, [], [tenth])

    race("course linhash", "ints", lambda keys: f"(cat {keys}; echo print) | linhash.exe")
    race("course sort", "ints", lambda ints: f"(cat {ints}; echo sort) | externalMergeSort.exe")
    race("course GHJ", "relation", lambda relation: f"GHJ {relation} {relation}")


WORKLOADS = {"course": course}
