"""GHJ join beside GNU sort + join and DuckDB, each with 2 threads and the same memory."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from duckdb_peer import duckdb
from harness import Bench, Contender, plain_copy

# The rows come in any order. Ours sorts them fastest, and the sort workloads check it.
DIGEST = "grep -v '^key,' out | externalMergeSort.exe sort -T . | cksum"


def inputs(bench: Bench, right_kind: str, left_rows: int) -> tuple[Path, Path]:
    rows = bench.scaled(left_rows)
    return bench.generated("join-left", rows), bench.generated(right_kind, 2 * rows)


def ours(files: tuple[Path, Path], mebibytes: int, name: str, digest: str) -> Contender:
    limits = f"--parallel 2 -S {mebibytes}M -T ."
    command = f"GHJ join '{files[0]}' '{files[1]}' --on key {limits} > out"
    return Contender(name, command, digest=digest)


def join(workload: str, right_kind: str, mebibytes: int, bench: Bench) -> None:
    left, right = files = inputs(bench, right_kind, 10_000_000)

    def read(file: Path, value: str) -> str:
        columns = f"{{key: 'VARCHAR', {value}: 'VARCHAR'}}"
        return f"read_csv('{file}', columns = {columns}, header = true, auto_detect = false)"

    sql = (
        f"SET preserve_insertion_order = false; COPY (FROM {read(left, 'left_value')} l"
        f" JOIN {read(right, 'right_value')} r USING (key)) TO 'out' (HEADER)"
    )
    peers = [duckdb(bench, sql, DIGEST, f"{mebibytes}MiB")]
    if mebibytes == 256:
        # The keys have one width, so sorting whole lines, which is fastest, orders them.
        sort = "sort --parallel 2 -S 256M -T ."
        command = f"{sort} '{left}' > l; {sort} '{right}' > r; join -t, l r > out"
        peers.insert(0, Contender("GNU sort + join", command, digest=DIGEST))
    if mebibytes == 256 and right_kind == "join-skew":
        # DuckDB can run out of memory here, so it also gets a try with twice as much.
        peers.append(replace(duckdb(bench, sql, DIGEST, "512MiB"), name="DuckDB in 512 MiB"))
    bench.race(workload, ours(files, mebibytes, "GHJ", DIGEST), peers, [plain_copy(*files)])


def scale(bench: Bench) -> None:
    """Ten times the input, at a budget under which both sizes spill."""
    whole, tenth = (
        ours(inputs(bench, "join-right", rows), 32, f"{3 * bench.scaled(rows):,} rows", "")
        for rows in (10_000_000, 1_000_000)
    )
    bench.race("join in 32M", whole, [], [tenth])


WORKLOADS = {
    "join": partial(join, "join", "join-right", 256),
    "join-skew": partial(join, "join-skew", "join-skew", 256),
    "join-4G": partial(join, "join in 4G", "join-right", 4096),
    "join-skew-4G": partial(join, "join-skew in 4G", "join-skew", 4096),
    "join-scale": scale,
}
