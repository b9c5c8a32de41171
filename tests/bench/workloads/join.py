"""GHJ join beside GNU sort + join and the engines, with 2 threads and 256 MiB."""

from functools import partial
from pathlib import Path

from engines import Job, engines, table
from harness import Bench, Contender, plain_copy
from tables import ITEMS, items_table

# GNU join leaves the header among the rows, where it counts just the same.
DIGEST = "bench_digest , < out"


def ours(job: Job, flags: str, name: str = "GHJ", digest: str = DIGEST) -> Contender:
    left, right = (t.path for t in job.tables)
    command = f"GHJ join '{left}' '{right}' --on {job.on} --how {job.how} --parallel 2 -T . {flags}"
    return Contender(name, f"{command} > out", digest=digest)


def race(
    bench: Bench, workload: str, job: Job, mebibytes: int, others: list[Contender], flags: str = ""
) -> None:
    peers = others + engines(bench, job, DIGEST, mebibytes)
    copy = plain_copy(*(Path(t.path) for t in job.tables))
    bench.race(workload, ours(job, f"-S {mebibytes}M {flags}"), peers, [copy])


def keyed_rows(bench: Bench, right_kind: str, left_rows: int) -> Job:
    rows = bench.scaled(left_rows)
    left = table(bench.generated("join-left", rows), "key left_value")
    return Job([left, table(bench.generated(right_kind, 2 * rows), "key right_value")], on="key")


def join(workload: str, right_kind: str, mebibytes: int, bench: Bench) -> None:
    job = keyed_rows(bench, right_kind, 10_000_000)
    left, right = (t.path for t in job.tables)
    # The keys have one width, so sorting whole lines, which is fastest, orders them.
    sort = f"sort --parallel 2 -S {mebibytes}M -T ."
    command = f"{sort} '{left}' > l; {sort} '{right}' > r; join -t, l r > out"
    race(bench, workload, job, mebibytes, [Contender("GNU sort + join", command, digest=DIGEST)])


def items_orders(bench: Bench) -> None:
    orders = table(
        bench.generated("orders", bench.scaled(ITEMS) // 4),
        "order_id:int customer_id:int status total:money ordered:date clerk",
    )
    race(bench, "items-orders", Job([items_table(bench), orders], on="order_id"), 256, [])


def items_lookup(bench: Bench) -> None:
    suppliers = table(bench.generated("suppliers", 10_000), "supplier_id:int supplier country")
    race(bench, "items-lookup", Job([items_table(bench), suppliers], on="supplier_id"), 256, [])


def ordered_join(bench: Bench) -> None:
    """The peers give their rows in any order."""
    rows = bench.scaled(2_000_000)
    tickets = table(bench.generated("tickets", rows), "ticket:int customer opened subject body")
    customers = table(bench.generated("customers", rows), "customer name since")
    job = Job([tickets, customers], on="customer", how="left")
    race(bench, "ordered-join", job, 256, [], "--keep-order")


def caseless_join(bench: Bench) -> None:
    tables = [
        table(bench.generated(f"{kind}s", bench.scaled(4_000_000)), f"address:caseless {kind}")
        for kind in ("member", "donor")
    ]
    race(bench, "caseless-join", Job(tables, on="address"), 256, [], "-i --trim")


def scale(bench: Bench) -> None:
    """Ten times the input, at a budget under which both sizes spill."""
    whole, tenth = (
        ours(
            keyed_rows(bench, "join-right", rows), "-S 32M", f"{3 * bench.scaled(rows):,} rows", ""
        )
        for rows in (10_000_000, 1_000_000)
    )
    bench.race("join in 32M", whole, [], [tenth])


WORKLOADS = {
    "join": partial(join, "join", "join-right", 256),
    "join-skew": partial(join, "join-skew", "join-skew", 256),
    "items-orders": items_orders,
    "items-lookup": items_lookup,
    "ordered-join": ordered_join,
    "caseless-join": caseless_join,
    "join-4G": partial(join, "join in 4G", "join-right", 4096),
    "join-skew-4G": partial(join, "join-skew in 4G", "join-skew", 4096),
    "join-scale": scale,
}
