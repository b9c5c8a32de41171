"""Times shell commands against each other, and checks that they agree."""

import os
import shutil
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass, field, replace
from pathlib import Path

PLAIN_COPY = "plain copy"


@dataclass
class Contender:
    """A bash command, run in an empty folder with the build folder on its PATH."""

    name: str
    command: str
    # Untimed, before each run.
    prepare: str = ""
    # Untimed, after the first run. Contenders that have one must print the same.
    digest: str = ""
    # Untimed, after the first run: a remark for the table, such as a file's size.
    remark: str = ""
    # Why it cannot run here, if it cannot.
    missing: str = ""


@dataclass
class Result:
    contender: Contender
    seconds: list[float] = field(default_factory=list)
    peak_kib: int = 0
    digest: str = ""
    remark: str = ""

    @property
    def median(self) -> float:
        return statistics.median(self.seconds)


class Bench:
    def __init__(
        self, build: Path, rounds: int, scale: float, peers: bool, against: Path | None
    ) -> None:
        self.against = against
        self.build = build
        self.rounds = rounds
        self.scale = scale
        self.peers = peers
        self.data = build / "bench" / "data"
        self.scratch = build / "bench" / "scratch"
        self.skipped: set[str] = set()
        self.data.mkdir(parents=True, exist_ok=True)
        self.scratch.mkdir(exist_ok=True)
        path = f"{build}:{build}/tests/bench:{os.environ['PATH']}"
        self.environment = {**os.environ, "PATH": path, "LC_ALL": "C"}

    def scaled(self, count: int) -> int:
        return max(1, round(count * self.scale))

    def shell(self, command: str) -> str:
        """Runs a command in the scratch folder, and returns what it prints."""
        return subprocess.run(
            ["bash", "-e", "-o", "pipefail", "-c", command],
            cwd=self.scratch,
            env=self.environment,
            stdout=subprocess.PIPE,
            text=True,
            check=True,
        ).stdout.strip()

    def make(self, target: str) -> bool:
        """Builds a CMake target of this folder. False if it is not available."""
        command = ["cmake", "--build", str(self.build), "--target", target]
        return subprocess.run(command, capture_output=True).returncode == 0

    def input(self, name: str, command: str) -> Path:
        """A file that holds what `command` prints. It is made once and kept."""
        path = self.data / name
        if not path.exists():
            self.shell(f"({command}) > '{path}.part'; mv '{path}.part' '{path}'; sync")
        return path

    def generated(self, kind: str, rows: int) -> Path:
        return self.input(f"{kind}-{rows}", f"bench_generate {kind} {rows}")

    def race(
        self, workload: str, ours: Contender, peers: list[Contender], baselines: list[Contender]
    ) -> None:
        """Prints a row for each contender. Baselines are cheap, and run even without peers."""
        everyone = [ours, *(peers if self.peers else []), *baselines]
        if self.against:
            path = f"PATH='{self.against}':$PATH\n"
            command, prepare = path + ours.command, path + ours.prepare
            everyone.insert(1, replace(ours, name="other build", command=command, prepare=prepare))
        self.skipped.update(f"{c.name}: {c.missing}" for c in everyone if c.missing)
        results = [Result(c) for c in everyone if not c.missing]
        self._run(Result(ours))  # Warms the page cache.
        for _ in range(self.rounds):
            for result in list(results):
                try:
                    self._run(result)
                except subprocess.CalledProcessError:
                    if result.contender not in peers:
                        raise
                    results.remove(result)
                    self.skipped.add(f"{result.contender.name}: it failed on {workload}")
        self._empty_scratch()
        digests = {r.contender.name: r.digest for r in results if r.contender.digest}
        if len(set(digests.values())) > 1:
            sys.exit(f"{workload}: the results differ: {digests}")
        copies = [r.median for r in results if r.contender.name == PLAIN_COPY]
        for result in results:
            to_copy = f"{result.median / copies[0]:.1f}" if copies else ""
            print(
                f"| {workload if result is results[0] else ''} | {result.contender.name}"
                f" | {result.median:.2f} | {result.median / results[0].median:.2f} | {to_copy}"
                f" | {result.peak_kib / 1024:.0f} | {result.remark} |",
                flush=True,
            )

    def _empty_scratch(self) -> None:
        shutil.rmtree(self.scratch)
        self.scratch.mkdir()

    def _warm_memory(self) -> None:
        """A virtual machine hands idle memory back to its host, and the next write to it costs
        several times more. So every contender starts with memory that has just been used."""
        self.shell(
            f"dd if=/dev/zero of=.warm bs=1M count={self.scaled(3072)} status=none; rm .warm"
        )

    def _run(self, result: Result) -> None:
        contender = result.contender
        self._empty_scratch()
        self.shell(contender.prepare)
        self._warm_memory()
        (self.scratch / ".command").write_text(contender.command)
        start = time.perf_counter()
        # GNU time is a small parent: a child's peak starts at that of the process that forked it.
        self.shell("command time -f %M -o .peak bash -e -o pipefail .command")
        result.seconds.append(time.perf_counter() - start)
        result.peak_kib = max(result.peak_kib, int((self.scratch / ".peak").read_text()))
        if len(result.seconds) == 1:
            result.digest = self.shell(contender.digest)
            result.remark = self.shell(contender.remark)


def plain_copy(*files: Path, options: str = "") -> Contender:
    """Reads and writes the same bytes, with no work in between. `options` go to dd."""
    copies = (f"dd if='{f}' of=copy{i} bs=1M status=none {options}" for i, f in enumerate(files))
    return Contender(PLAIN_COPY, "; ".join(copies))
