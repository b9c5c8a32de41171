"""externalMergeSort.exe sort beside GNU sort and the engines, with 2 threads and 256 MiB."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from engines import Job, engines, table
from harness import Bench, Contender, plain_copy
from tables import items_table

LIMITS = "--parallel 2 -S 256M -T ."
SAME_BYTES = "cksum < out"


def ours(arguments: str, name: str = "externalMergeSort.exe", digest: str = "") -> Contender:
    return Contender(name, f"externalMergeSort.exe sort {arguments} > out", digest=digest)


def race(bench: Bench, workload: str, flags: str, job: Job, digest: str) -> None:
    """GNU sort takes part unless the file is a table, which it cannot read."""
    file = Path(job.tables[0].path)
    arguments = f"{LIMITS} {flags} '{file}'"
    peers = engines(bench, job, digest)
    if not job.tables[0].header:
        peers.insert(0, Contender("GNU sort", f"sort {arguments} > out", digest=digest))
    bench.race(workload, ours(arguments, digest=digest), peers, [plain_copy(file)])


def lines(workload: str, kind: str, rows: int, flags: str, bench: Bench) -> None:
    column = "line:int" if flags == "-n" else "line"
    source = table(bench.generated(kind, bench.scaled(rows)), column, "\t", header=False)
    job = Job([source], order=[("line", False)], unique=flags == "-u")
    race(bench, workload, flags, job, SAME_BYTES)


def intervals(bench: Bench) -> None:
    file = bench.generated("intervals", bench.scaled(10_000_000))
    source = table(file, "chrom start:int stop:int name score:int strand", "\t", header=False)
    job = Job([source], order=[("chrom", False), ("start", False)])
    race(bench, "intervals", "-k1,1 -k2,2n", job, "bench_digest $'\\t' 1 2 < out")


def by_city(bench: Bench) -> None:
    file = bench.generated("table", bench.scaled(10_000_000))
    source = table(file, "id:int city amount:money day:date name note")
    job = Job([source], order=[("city", False), ("amount", True)])
    race(bench, "table", "--by city,amount:num:desc", job, "bench_digest , 2 3 < out")


def items(workload: str, bench: Bench) -> None:
    source = items_table(bench)
    if workload == "items-gzip":
        packed = bench.input(f"{Path(source.path).name}.csv.gz", f"gzip -c '{source.path}'")
        source = replace(source, path=str(packed))
    job = Job([source], order=[("shipped", False), ("price", False)])
    race(bench, workload, "--by shipped,price:num", job, "bench_digest , 10 6 < out")


def items_top(bench: Bench) -> None:
    source = items_table(bench)
    arguments = f"{LIMITS} --by price:num:desc '{source.path}'"
    # Which of the rows that tie for the last place are kept is up to each engine.
    digest = "cut -d, -f6 out | bench_digest , 1"
    contender = ours(f"{arguments} --limit 100", digest=digest)
    contender.older_command = f"externalMergeSort.exe sort {arguments} | head -n 101 > out"
    peers = engines(bench, Job([source], order=[("price", True)], limit=100), digest)
    bench.race("items-top", contender, peers, [plain_copy(Path(source.path))])


def floats(bench: Bench) -> None:
    source = table(bench.generated("floats", bench.scaled(10_000_000)), "name p:real", "\t", False)
    race(
        bench,
        "floats",
        "-k2,2g",
        Job([source], order=[("p", False)]),
        "bench_digest $'\\t' 2 < out",
    )


def ledger(bench: Bench) -> None:
    columns = "beleg:int datum:german_date partner zweck betrag:german_money konto:int"
    source = table(bench.generated("ledger", bench.scaled(8_000_000)), columns, ";")
    job = Job([source], order=[("datum", False), ("betrag", False)])
    flags = "--by datum:date,betrag:num --keep-format"
    race(bench, "ledger", flags, job, "bench_digest ';' 2 5 < out")


def gzip_out(bench: Bench) -> None:
    file = bench.generated("web-log", bench.scaled(3_000_000))
    job = Job([table(file, "line", "\t", header=False)], order=[("line", False)], output="out.gz")
    digest = "gzip -dc out.gz | cksum"
    contender = Contender(
        "externalMergeSort.exe",
        f"externalMergeSort.exe sort {LIMITS} '{file}' -o out.gz",
        digest=digest,
    )
    gnu = Contender("GNU sort + gzip", f"sort {LIMITS} '{file}' | gzip > out.gz", digest=digest)
    peers = [gnu, *engines(bench, job, digest)]
    for each in (contender, *peers):
        each.remark = 'echo "file of $(($(stat -c %s out.gz) / 1000)) kB"'
    bench.race("gzip-out", contender, peers, [plain_copy(file)])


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
            return ours(f"{LIMITS} {flags} '{path}'", name)

        others = [timed(n, bench.input(f"{kind}-{rows}-{n}", c)) for n, c in commands.items()]
        bench.race(f"{kind} by order", timed("random", file), [], others)


def scale(bench: Bench) -> None:
    """Ten times the input, at a budget under which both sizes spill."""
    whole, tenth = (
        ours(f"--parallel 2 -S 32M -T . '{bench.generated('lines', rows)}'", f"{rows:,} lines")
        for rows in (bench.scaled(10_000_000), bench.scaled(1_000_000))
    )
    bench.race("sort in 32M", whole, [], [tenth])


WORKLOADS = {
    "ints": partial(lines, "ints", "ints", 50_000_000, "-n"),
    "lines": partial(lines, "lines", "lines", 10_000_000, ""),
    "logs": partial(lines, "logs", "logs", 10_000_000, ""),
    "table": by_city,
    "words": partial(lines, "words", "words", 30_000_000, ""),
    "words-unique": partial(lines, "words-unique", "words", 30_000_000, "-u"),
    "intervals": intervals,
    "items": partial(items, "items"),
    "items-gzip": partial(items, "items-gzip"),
    "items-top": items_top,
    "floats": floats,
    "nearly-sorted": partial(lines, "nearly-sorted", "requests", 10_000_000, ""),
    "ledger": ledger,
    "gzip-out": gzip_out,
    "sort-orders": input_orders,
    "sort-scale": scale,
}
