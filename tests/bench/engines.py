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


@dataclass
class Table:
    path: str
    # Names and types: int, money, date or text.
    columns: list[tuple[str, str]]
    separator: str = ","
    header: bool = True


def table(path: Path, columns: str, separator: str = ",", header: bool = True) -> Table:
    """`columns` is like "id:int name", where a column without a type is text."""
    typed = (column.partition(":") for column in columns.split())
    return Table(str(path), [(name, kind or "text") for name, _, kind in typed], separator, header)


@dataclass
class Job:
    """A sort of one table, or a join of two, into the file `out`."""

    tables: list[Table]
    on: str = ""
    # Names, and whether each descends.
    order: list[tuple[str, bool]] = field(default_factory=list)
    unique: bool = False
    limit: int = 0

    def select(self, sources: list[str]) -> str:
        # By name, since the engines differ in where * puts the key of a join.
        names = dict.fromkeys(name for t in self.tables for name, _ in t.columns)
        sql = f"SELECT {'DISTINCT ' if self.unique else ''}{', '.join(names)} FROM {sources[0]} l"
        if self.on:
            sql += f" JOIN {sources[1]} r USING ({self.on})"
        if self.order:
            sql += " ORDER BY " + ", ".join(
                f"{n}{' DESC' if down else ''}" for n, down in self.order
            )
        return f"{sql} LIMIT {self.limit}" if self.limit else sql


def for_duckdb(job: Job, mebibytes: int) -> str:
    types = {"int": "INTEGER", "money": "DECIMAL(9,2)", "date": "DATE", "text": "VARCHAR"}

    def read(t: Table) -> str:
        columns = ", ".join(f"'{name}': '{types[kind]}'" for name, kind in t.columns)
        return (
            f"read_csv('{t.path}', columns = {{{columns}}}, header = {t.header},"
            f" delim = '{t.separator}', auto_detect = false)"
        )

    first = job.tables[0]
    return (
        f"SET threads = 2; SET memory_limit = '{mebibytes}MiB'; SET temp_directory = 'spill';"
        f" SET preserve_insertion_order = {not job.on};"
        f" COPY ({job.select([read(t) for t in job.tables])})"
        f" TO 'out' (HEADER {first.header}, DELIMITER '{first.separator}')"
    )


def for_clickhouse(job: Job, mebibytes: int) -> str:
    types = {"int": "Int32", "money": "Decimal(9,2)", "date": "Date", "text": "String"}

    def form(t: Table) -> str:
        return ("CSV" if t.separator == "," else "TSV") + ("WithNames" if t.header else "")

    def read(t: Table) -> str:
        columns = ", ".join(f"{name} {types[kind]}" for name, kind in t.columns)
        return f"file('{t.path}', {form(t)}, '{columns}')"

    return (
        f"INSERT INTO FUNCTION file('out', {form(job.tables[0])})"
        f" {job.select([read(t) for t in job.tables])} SETTINGS max_threads = 2,"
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
    command = f"POLARS_MAX_THREADS=2 node '{script}' '{folder}' {name.lower()} {shlex.quote(text)}"
    return Contender(name, command, digest=digest, missing=missing)


def engines(bench: Bench, job: Job, digest: str, mebibytes: int = 256) -> list[Contender]:
    """All have 2 threads. Only DuckDB keeps to `mebibytes`: ClickHouse takes it as the point where
    a sort spills, and Polars has no such setting."""
    return [
        engine(bench, "DuckDB", for_duckdb(job, mebibytes), digest),
        engine(bench, "ClickHouse", for_clickhouse(job, mebibytes), digest),
        engine(bench, "Polars", json.dumps(asdict(job)), digest),
    ]
