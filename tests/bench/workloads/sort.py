"""externalMergeSort.exe sort beside GNU sort and DuckDB, each with 2 threads and 256 MiB."""

from functools import partial
from pathlib import Path

from duckdb_peer import duckdb
from harness import Bench, Contender, plain_copy

LIMITS = "--parallel 2 -S 256M -T ."
DIGEST = "cksum < out"


def ours(arguments: str, name: str = "externalMergeSort.exe", digest: str = DIGEST) -> Contender:
    return Contender(name, f"externalMergeSort.exe sort {arguments} > out", digest=digest)


def lines(kind: str, rows: int, flags: str, column_type: str, bench: Bench) -> None:
    file = bench.generated(kind, bench.scaled(rows))
    sql = (
        f"COPY (FROM read_csv('{file}', columns = {{line: '{column_type}'}}, header = false,"
        " delim = '\t', quote = '', auto_detect = false) ORDER BY line)"
        " TO 'out' (HEADER false, QUOTE '')"
    )
    arguments = f"{LIMITS} {flags} '{file}'"
    peers = [
        Contender("GNU sort", f"sort {arguments} > out", digest=DIGEST),
        duckdb(bench, sql, DIGEST),
    ]
    bench.race(kind, ours(arguments), peers, [plain_copy(file)])


def table(bench: Bench) -> None:
    file = bench.generated("table", bench.scaled(10_000_000))
    columns = (
        "{id: 'BIGINT', city: 'VARCHAR', amount: 'DECIMAL(9,2)', day: 'DATE', name: 'VARCHAR',"
        " note: 'VARCHAR'}"
    )
    sql = (
        f"COPY (FROM read_csv('{file}', columns = {columns}, header = true, auto_detect = false)"
        " ORDER BY city, amount DESC) TO 'out' (HEADER)"
    )
    # DuckDB's sort is not stable, so compare the keys in order, and the rows as a multiset.
    digest = "cut -d, -f2,3 out | sed 's/^\"Wash.*//' | cksum; sort out | cksum"
    arguments = f"{LIMITS} --by city,amount:num:desc '{file}'"
    bench.race(
        "table", ours(arguments, digest=digest), [duckdb(bench, sql, digest)], [plain_copy(file)]
    )


def input_orders(bench: Bench) -> None:
    """Input that is sorted, reversed or all equal, beside the same amount in random order."""
    for kind, rows, flags in (("ints", 50_000_000, "-n"), ("lines", 10_000_000, "")):
        rows = bench.scaled(rows)
        file = bench.generated(kind, rows)
        sort = f"externalMergeSort.exe sort {flags} '{file}'"
        commands = {
            "sorted": sort,
            "reversed": f"{sort} -r",
            "all-equal": f"head -n {rows} < <(yes -- \"$(head -n 1 '{file}')\")",
        }

        def timed(name: str, path: Path) -> Contender:
            return ours(f"{LIMITS} {flags} '{path}'", name, digest="")

        others = [timed(n, bench.input(f"{kind}-{rows}-{n}", c)) for n, c in commands.items()]
        bench.race(f"{kind} by order", timed("random", file), [], others)


def scale(bench: Bench) -> None:
    """Ten times the input, at a budget under which both sizes spill."""
    whole, tenth = (
        ours(f"--parallel 2 -S 32M -T . '{bench.generated('lines', rows)}'", f"{rows:,} lines", "")
        for rows in (bench.scaled(10_000_000), bench.scaled(1_000_000))
    )
    bench.race("sort in 32M", whole, [], [tenth])


WORKLOADS = {
    "ints": partial(lines, "ints", 50_000_000, "-n", "INTEGER"),
    "lines": partial(lines, "lines", 10_000_000, "", "VARCHAR"),
    "logs": partial(lines, "logs", 10_000_000, "", "VARCHAR"),
    "table": table,
    "sort-orders": input_orders,
    "sort-scale": scale,
}
