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
OTHER_BUILD = "other build"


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
    # The same job for a build that lacks an option of `command`.
    older_command: str = ""
    # What only starts its runtime. That time is taken off the time of `command`.
    start_command: str = ""


@dataclass
class Options:
    build: Path
    rounds: int
    scale: float
    peers: bool
    warm: bool
    against: Path | None


@dataclass
class Result:
    contender: Contender
    seconds: list[float] = field(default_factory=list)
    user_seconds: list[float] = field(default_factory=list)
    system_seconds: list[float] = field(default_factory=list)
    peak_kib: int = 0
    digest: str = ""
    remark: str = ""

    @property
    def median(self) -> float:
        return statistics.median(self.seconds)


@dataclass
class Lead:
    """How many times faster ours was than the fastest peer, and than the other build."""

    workload: str
    peer: str
    over_peer: float | None
    over_other_build: float | None


def lead_of(workload: str, results: list[Result], peers: list[Result], absent: list[str]) -> Lead:
    ours = results[0].median
    other = [r.median / ours for r in results if r.contender.name == OTHER_BUILD]
    fastest = min(peers, key=lambda r: r.median, default=None)
    without = f" (without {', '.join(absent)})" if absent else ""
    return Lead(
        workload,
        (fastest.contender.name if fastest else "") + without,
        fastest.median / ours if fastest else None,
        other[0] if other else None,
    )


class Bench:
    def __init__(self, options: Options) -> None:
        self.options = options
        self.build = build = options.build
        self.peers = options.peers
        self.leads: list[Lead] = []
        self.data = build / "bench" / "data"
        self.scratch = build / "bench" / "scratch"
        self.skipped: set[str] = set()
        self.start_seconds = {"": 0.0}
        self.data.mkdir(parents=True, exist_ok=True)
        self.scratch.mkdir(exist_ok=True)
        path = f"{build}:{build}/tests/bench:{os.environ['PATH']}"
        self.environment = {**os.environ, "PATH": path, "LC_ALL": "C"}

    def scaled(self, count: int) -> int:
        return max(1, round(count * self.options.scale))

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
        if self.options.against:
            path = f"PATH='{self.options.against}':$PATH\n"
            command, prepare = path + (ours.older_command or ours.command), path + ours.prepare
            everyone.insert(1, replace(ours, name=OTHER_BUILD, command=command, prepare=prepare))
        self.skipped.update(f"{c.name}: {c.missing}" for c in everyone if c.missing)
        results = [Result(c) for c in everyone if not c.missing]
        self._run(Result(replace(ours, digest="")))  # Reads the input into the page cache.
        for result in list(results):
            try:
                self._run(result)
            except subprocess.CalledProcessError:
                if result.contender not in peers:
                    raise
                results.remove(result)
                self.skipped.add(f"{result.contender.name}: it failed on {workload}")
        digests = {r.contender.name: r.digest for r in results if r.contender.digest}
        if len(set(digests.values())) > 1:
            sys.exit(f"{workload}: the results differ: {digests}")

        rivals = [r for r in results if r.contender in peers]
        for turn in range(1, self.options.rounds):
            # A peer is not run again if it would lose even with no time in the kernel.
            best = min((r.median for r in rivals), default=0)
            # A run inherits the memory that the one before it freed, so the order goes both ways.
            for result in reversed(results) if turn % 2 else results:
                if result not in rivals or min(result.seconds) - max(result.system_seconds) <= best:
                    self._run(result)
        self._empty_scratch()
        self._print_rows(workload, results)
        absent = [peer.name for peer in peers if peer not in (r.contender for r in rivals)]
        self.leads.append(lead_of(workload, results, rivals, absent if self.peers else []))

    def _print_rows(self, workload: str, results: list[Result]) -> None:
        ours = results[0].median
        medians = {r.contender.name: r.median for r in results}
        for result in results:
            cells = [
                workload if result is results[0] else "",
                result.contender.name,
                f"{result.median:.2f}",
                f"{min(result.seconds):.2f}-{max(result.seconds):.2f}",
                str(len(result.seconds)),
                f"{statistics.median(result.user_seconds):.2f}",
                f"{statistics.median(result.system_seconds):.2f}",
                f"{result.median / ours:.2f}",
                f"{result.median / medians[PLAIN_COPY]:.1f}" if PLAIN_COPY in medians else "",
                f"{result.peak_kib / 1024:.0f}",
                result.remark,
            ]
            print(f"| {' | '.join(cells)} |", flush=True)

    def _empty_scratch(self) -> None:
        shutil.rmtree(self.scratch)
        self.scratch.mkdir()

    def _warm_memory(self) -> None:
        """A virtual machine hands idle memory back to its host, and the next write to it costs
        several times more. This takes that cost out of the figures."""
        self.shell(
            f"dd if=/dev/zero of=.warm bs=1M count={self.scaled(3072)} status=none; rm .warm"
        )

    def _seconds_of(self, command: str) -> float:
        start = time.perf_counter()
        self.shell(command)
        return time.perf_counter() - start

    def _seconds_to_start(self, command: str) -> float:
        if command not in self.start_seconds:
            times = [self._seconds_of(command) for _ in range(5)]
            self.start_seconds[command] = statistics.median(times)
        return self.start_seconds[command]

    def _run(self, result: Result) -> None:
        contender = result.contender
        start_seconds = self._seconds_to_start(contender.start_command)
        self._empty_scratch()
        self.shell(contender.prepare)
        if self.options.warm:
            self._warm_memory()
        (self.scratch / ".command").write_text(contender.command)
        # GNU time is a small parent: a child's peak starts at that of the process that forked it.
        timed = "command time -f '%U %S %M' -o .usage bash -e -o pipefail .command"
        result.seconds.append(max(self._seconds_of(timed) - start_seconds, 0.001))
        user, system, peak_kib = (self.scratch / ".usage").read_text().split()
        result.user_seconds.append(float(user))
        result.system_seconds.append(float(system))
        result.peak_kib = max(result.peak_kib, int(peak_kib))
        if len(result.seconds) == 1:
            result.digest = self.shell(contender.digest)
            result.remark = self.shell(contender.remark)


def plain_copy(*files: Path, options: str = "") -> Contender:
    """Reads and writes the same bytes, with no work in between. `options` go to dd."""
    copies = (f"dd if='{f}' of=copy{i} bs=1M status=none {options}" for i, f in enumerate(files))
    return Contender(PLAIN_COPY, "; ".join(copies))
