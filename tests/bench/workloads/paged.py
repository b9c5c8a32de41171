"""The paged joins, with every key of R in S, beside a join in memory and beside bare I/O."""

import math
from functools import partial

from harness import Bench, Contender, plain_copy

FRAMES = 1000


def paged(algorithm: str, full_pages: int, bench: Bench) -> None:
    pages = bench.scaled(full_pages)
    frames = max(FRAMES, 2 + math.ceil(math.sqrt(2 * pages)))
    sizes = f"--r-pages {pages} --s-pages {pages}"
    file = bench.input(f"paged-{pages}", f"GHJ paged gen - {sizes} --match 1")
    tables = f"'{file}' {pages} {pages}"
    # No join changes the tables, so emptying the result's pages makes the file as good as new.
    prepare = f"dd if=/dev/zero of='{file}' bs=1M seek={2 * pages * 4096} count={pages * 4096}"
    prepare += " iflag=count_bytes oflag=seek_bytes conv=notrunc status=none"
    digest = f"bench_paged digest {tables} $(sed -n 's/^tuples: //p' out)"
    join = f"GHJ paged join '{file}' {sizes} --frames {frames} --algorithm {algorithm}"
    if not bench.make("bench_paged"):
        raise RuntimeError("cannot build bench_paged")

    bench.shell(prepare)
    cost = dict(line.split(": ") for line in bench.shell(join).splitlines())
    reads, writes = int(cost["reads"]), int(cost["writes"])
    remark = f"echo {reads:,} reads, {writes:,} writes"
    bench.race(
        f"paged {algorithm}, 2 x {pages:,} pages",
        Contender(f"GHJ paged {algorithm}", f"{join} > out", prepare, digest, remark),
        [Contender("std::sort in memory", f"bench_paged sort {tables} > out", prepare, digest)],
        [
            Contender("floor", f"bench_paged floor {tables} {reads} {writes}", prepare),
            plain_copy(file, options=f"count={2 * pages * 4096} iflag=count_bytes"),
        ],
    )


WORKLOADS = {
    "paged-hj": partial(paged, "hj", 100_000),
    "paged-smj": partial(paged, "smj", 100_000),
    "paged-bnlj": partial(paged, "bnlj", 10_000),
}
