"""DuckDB as a peer. It is installed from npm into the build folder on first use."""

import shlex
import subprocess
from pathlib import Path

from harness import Bench, Contender


def duckdb(bench: Bench, sql: str, digest: str, memory: str = "256MiB") -> Contender:
    folder = bench.build / "bench" / "duckdb"
    missing = ""
    if bench.peers and not (folder / "node_modules" / "@duckdb" / "node-api").exists():
        try:
            bench.shell(f"npm install --silent --prefix '{folder}' @duckdb/node-api@1.5.6-r.1")
        except subprocess.CalledProcessError:
            missing = "npm could not install @duckdb/node-api"
    settings = f"SET threads = 2; SET memory_limit = '{memory}'; SET temp_directory = 'spill';"
    script = Path(__file__).with_name("duckdb.mjs")
    command = f"node '{script}' '{folder}' {shlex.quote(settings + sql)}"
    return Contender("DuckDB", command, digest=digest, missing=missing)
