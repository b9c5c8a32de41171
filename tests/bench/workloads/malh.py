"""`linhash.exe malh`: a million tuples beside SQLite, ten times as many, and in little memory."""

from pathlib import Path

from harness import Bench, Contender, plain_copy

CREATE = "linhash.exe malh create R 3 4 0,0:0,1:0,2:1,0:1,1:2,0 > /dev/null"
SELECT_ALL = "linhash.exe malh select R '?,?,?'"


def tuples(bench: Bench, count: int) -> Path:
    return bench.input(f"tuples-{count}", f"linhash.exe malh gendata {count} 3")


def load(bench: Bench, count: int, options: str = "") -> str:
    return f"{CREATE}; linhash.exe malh insert -q {options} R < '{tuples(bench, count)}'"


def insert(bench: Bench) -> None:
    count = bench.scaled(1_000_000)
    indexes = "".join(f"create index by_{column} on r({column});" for column in "abc")
    sqlite = Contender(
        "SQLite, an index on each column",
        f"sqlite3 r.db 'create table r(a text, b text, c text); {indexes}' '.mode csv'"
        f" \".import '{tuples(bench, count)}' r\"",
        digest="sqlite3 -separator , r.db 'select * from r' | sort | cksum",
        missing="" if bench.shell("command -v sqlite3 || true") else "needs sqlite3",
    )
    ours = Contender("linhash.exe malh", load(bench, count), digest=f"{SELECT_ALL} | sort | cksum")
    bench.race(
        "malh insert", ours, [sqlite], [plain_copy(tuples(bench, count), options="conv=fsync")]
    )


def scaling(bench: Bench) -> None:
    few, many = (
        Contender(f"{count:,} tuples", load(bench, count))
        for count in (bench.scaled(1_000_000), bench.scaled(10_000_000))
    )
    bench.race("malh scaling", few, [], [many])


def memory(bench: Bench) -> None:
    count = bench.scaled(1_000_000)
    files = "cat R.info R.data R.ovflow | cksum"
    loaded = load(bench, count)
    bench.race(
        "malh in 4 MiB",
        Contender("insert", load(bench, count, "--cache 4M"), digest=files),
        [],
        [
            Contender("insert, default cache", loaded, digest=files),
            Contender("select of all", f"{SELECT_ALL} --cache 4M > out", loaded),
            Contender("dump", "linhash.exe malh dump R --cache 4M > out", loaded),
        ],
    )


WORKLOADS = {"malh": insert, "malh-scaling": scaling, "malh-memory": memory}
