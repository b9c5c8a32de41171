"""`linhash.exe index` beside Tkrzw, LMDB and Berkeley DB: load 5M pairs, then get every key."""

from dataclasses import dataclass
from pathlib import Path

from harness import Bench, Contender, plain_copy

PAIRS = 5_000_000
PEERS = [
    ("Tkrzw", "peer_tkrzw", "libtkrzw-dev"),
    ("LMDB", "peer_lmdb", "liblmdb-dev"),
    ("Berkeley DB", "peer_berkeley", "libdb5.3-dev"),
]


@dataclass
class Store:
    """Commands that fill the file `store`, and that print the pair of every key."""

    name: str
    load: str
    get: str
    missing: str = ""


def pairs_file(bench: Bench) -> Path:
    return bench.generated("pairs", bench.scaled(PAIRS))


def stores(bench: Bench) -> list[Store]:
    """Ours, then the peers."""
    count = bench.scaled(PAIRS)
    pairs, keys = pairs_file(bench), bench.generated("pair-keys", count)
    ours = Store(
        "linhash.exe index",
        f"linhash.exe index create store; linhash.exe index insert --replace store < '{pairs}'",
        f"linhash.exe index get store < '{keys}'",
    )
    return [ours] + [
        Store(
            name,
            f"{program} load store {count} < '{pairs}'",
            f"{program} get store {count} < '{keys}'",
            "" if bench.make(program) else f"needs {package}",
        )
        for name, program, package in (PEERS if bench.peers else [])
    ]


def load(bench: Bench) -> None:
    size = 'echo "file of $(du -m store | cut -f1) MiB"'
    ours, *peers = (
        Contender(s.name, s.load, digest=f"{s.get} | cksum", remark=size, missing=s.missing)
        for s in stores(bench)
    )
    bench.race("index load", ours, peers, [plain_copy(pairs_file(bench), options="conv=fsync")])


def get(bench: Bench) -> None:
    ours, *peers = (
        Contender(s.name, f"{s.get} > out", s.load, digest="cksum < out", missing=s.missing)
        for s in stores(bench)
    )
    bench.race("index get", ours, peers, [plain_copy(pairs_file(bench))])


WORKLOADS = {"index-load": load, "index-get": get}
