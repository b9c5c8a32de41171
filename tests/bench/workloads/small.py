"""Small inputs, many times over, as scripts give them: beside GNU sort, with no options."""

from harness import Bench, Contender


def repeated(name: str, command: str, times: int, digest: str = "cksum < out") -> Contender:
    return Contender(name, f"for _ in $(seq {times}); do {command} > out; done", digest=digest)


def race(bench: Bench, workload: str, lines: int, times: int, others: list[Contender]) -> None:
    file = bench.generated("paths", lines)
    ours = repeated("externalMergeSort.exe", f"externalMergeSort.exe sort '{file}'", times)
    bench.race(workload, ours, [repeated("GNU sort", f"sort '{file}'", times)], others)


def tiny(bench: Bench) -> None:
    keys, rows = bench.generated("ints", 3), bench.generated("suppliers", 3)
    others = [
        repeated("linhash.exe", f"linhash.exe < '{keys}'", 300, ""),
        repeated("GHJ", f"GHJ join '{rows}' '{rows}' --on supplier_id", 300, ""),
    ]
    race(bench, "tiny", 3, 300, others)


def small(bench: Bench) -> None:
    for lines in (10_000, 30_000, 100_000, 1_000_000):
        race(bench, f"small, {lines:,} lines", lines, 3_000_000 // lines, [])


WORKLOADS = {"tiny": tiny, "small": small}
