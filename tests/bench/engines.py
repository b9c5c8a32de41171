"""DuckDB, ClickHouse and Polars as peers. Each is installed from npm on first use."""

import json
import shlex
import subprocess
from dataclasses import asdict, dataclass, field
from pathlib import Path

from harness import Bench, Contender

PACKAGES = {
    "DuckDB": ["@duckdb/node-api@1.5.6-r.1"],
    "ClickHouse": ["chdb@3.4.0"],
    "Polars": ["nodejs-polars@0.25.2", "nodejs-polars-linux-x64-gnu@0.25.2"],
}


# For each type of column: its type in SQL, and the key that it is ordered or joined by.
DUCKDB = {
    "int": ("INTEGER", "{}"),
    "money": ("DECIMAL(9,2)", "{}"),
    "real": ("DOUBLE", "{}"),
    "date": ("DATE", "{}"),
    "text": ("VARCHAR", "{}"),
    "caseless": ("VARCHAR", "lower(trim({}))"),
    "german_date": ("VARCHAR", "strptime({}, '%d.%m.%Y')::DATE"),
    "german_money": ("VARCHAR", "replace({}, ',', '.')::DECIMAL(9,2)"),
}
CLICKHOUSE = {
    "int": ("Int32", "{}"),
    "money": ("Decimal(9,2)", "{}"),
    "real": ("Float64", "{}"),
    "date": ("Date", "{}"),
    "text": ("String", "{}"),
    "caseless": ("String", "lowerUTF8(trimBoth({}))"),
    "german_date": ("String", "toDate(parseDateTime({}, '%d.%m.%Y'))"),
    "german_money": ("String", "toDecimal32(replaceOne({}, ',', '.'), 2)"),
}


@dataclass
class Table:
    path: str
    # Names and types.
    columns: list[tuple[str, str]]
    separator: str = ","
    header: bool = True


def table(path: Path, columns: str, separator: str = ",", header: bool = True) -> Table:
    """`columns` is like "id:int name", where a column without a type is text."""
    typed = (column.partition(":") for column in columns.split())
    return Table(str(path), [(name, kind or "text") for name, _, kind in typed], separator, header)


@dataclass
class Job:
    """A sort of one table, or a join of two."""

    tables: list[Table]
    on: str = ""
    how: str = "inner"
    # Names, and whether each descends.
    order: list[tuple[str, bool]] = field(default_factory=list)
    unique: bool = False
    limit: int = 0
    output: str = "out"

    def select(self, sources: list[str], types: dict[str, tuple[str, str]]) -> str:
        def key(side: str, name: str) -> str:
            return types[dict(self.tables[0].columns)[name]][1].format(f"{side}.{name}")

        # By name, since the engines differ in where * puts the key of a join.
        names = [f"l.{name} AS {name}" for name, _ in self.tables[0].columns]
        names += [name for t in self.tables[1:] for name, _ in t.columns if name != self.on]
        sql = f"SELECT {'DISTINCT ' if self.unique else ''}{', '.join(names)} FROM {sources[0]} l"
        if self.on:
            sql += f" {self.how} JOIN {sources[1]} r ON {key('l', self.on)} = {key('r', self.on)}"
        if self.order:
            sql += " ORDER BY " + ", ".join(
                f"{key('l', name)}{' DESC' if down else ''}" for name, down in self.order
            )
        return f"{sql} LIMIT {self.limit}" if self.limit else sql


def for_duckdb(job: Job, mebibytes: int) -> str:
    first = job.tables[0]
    quote = "" if first.separator == "\t" else '"'

    def read(t: Table) -> str:
        columns = ", ".join(f"'{name}': '{DUCKDB[kind][0]}'" for name, kind in t.columns)
        return (
            f"read_csv('{t.path}', columns = {{{columns}}}, header = {t.header},"
            f" delim = '{t.separator}', quote = '{quote}', escape = '{quote}',"
            " auto_detect = false)"
        )

    return (
        f"SET threads = 2; SET memory_limit = '{mebibytes}MiB'; SET temp_directory = 'spill';"
        f" SET preserve_insertion_order = {not job.on};"
        f" COPY ({job.select([read(t) for t in job.tables], DUCKDB)})"
        f" TO '{job.output}'"
        f" (HEADER {first.header}, DELIMITER '{first.separator}', QUOTE '{quote}')"
    )


def for_clickhouse(job: Job, mebibytes: int) -> str:
    def form(t: Table) -> str:
        return ("TSV" if t.separator == "\t" else "CSV") + ("WithNames" if t.header else "")

    def read(t: Table) -> str:
        columns = ", ".join(f"{name} {CLICKHOUSE[kind][0]}" for name, kind in t.columns)
        return f"file('{t.path}', {form(t)}, '{columns}')"

    first = job.tables[0]
    return (
        f"INSERT INTO FUNCTION file('{job.output}', {form(first)})"
        f" {job.select([read(t) for t in job.tables], CLICKHOUSE)} SETTINGS max_threads = 2,"
        f" format_csv_delimiter = '{first.separator}', input_format_csv_trim_whitespaces = 0,"
        f" max_bytes_before_external_sort = {mebibytes << 20},"
        " max_bytes_ratio_before_external_sort = 0"
    )


def engine(bench: Bench, name: str, text: str, digest: str) -> Contender:
    folder = bench.build / "bench" / "engines"
    packages = PACKAGES[name]
    missing = ""
    if bench.peers and not (folder / "node_modules" / packages[0].rpartition("@")[0]).exists():
        try:
            bench.shell(f"npm install --silent --prefix '{folder}' {' '.join(packages)}")
        except subprocess.CalledProcessError:
            missing = f"npm could not install {packages[0]}"
    script = Path(__file__).with_name("engines.mjs")
    start = f"POLARS_MAX_THREADS=2 node '{script}' '{folder}' {name.lower()}"
    command = f"{start} {shlex.quote(text)}"
    return Contender(name, command, digest=digest, missing=missing, start_command=start)


def engines(bench: Bench, job: Job, digest: str, mebibytes: int = 256) -> list[Contender]:
    """All have 2 threads. Only DuckDB keeps to `mebibytes`: ClickHouse takes it as the point where
    a sort spills, and Polars has no such setting. Polars cannot write gzip."""
    peers = [
        engine(bench, "DuckDB", for_duckdb(job, mebibytes), digest),
        engine(bench, "ClickHouse", for_clickhouse(job, mebibytes), digest),
    ]
    if not job.output.endswith(".gz"):
        peers.append(engine(bench, "Polars", json.dumps(asdict(job)), digest))
    return peers
