"""Shapes of input that invite quadratic work, each beside itself at a tenth of the size."""

from typing import Callable

from harness import Bench, Contender


def growth(bench: Bench) -> None:
    def race(workload: str, size: int, unit: str, prepare: Callable[[int], str], run: str) -> None:
        whole, tenth = (
            Contender(f"{count:,} {unit}", f"{run} > out", prepare(count))
            for count in (bench.scaled(size), bench.scaled(size // 10))
        )
        bench.race(workload, whole, [], [tenth])

    race(
        "join, unnamed columns",
        90_000,
        "columns",
        lambda count: f"c=$(printf '%{count}s' | tr ' ' ,);"
        ' { echo "id$c"; for i in $(seq 300); do echo "$i$c"; done; } > t',
        "GHJ join t t --on id",
    )
    race(
        "sort, long footer",
        6_000,
        "footer rows",
        lambda count: f"echo {count} > n;"
        f' {{ echo k,v; seq {2 * count} | sed "s/$/,$(printf %05000d 0)/"; }} > t',
        "externalMergeSort.exe sort --by k:num t -S 1M --footer-rows $(cat n)",
    )
    race(
        "join -i, combining marks",
        2_000_000,
        "marks",
        # Marks of two classes take turns, so that normalising has to reorder them.
        lambda count: "{ printf 'k\\na'; seq " + str(count // 2) + " |"
        " sed \"s/.*/$(printf '\\314\\201\\314\\226')/\" | tr -d '\\n'; echo; } > t",
        "GHJ join t t --on k -i",
    )
    race(
        "index remove, one key",
        3_000_000,
        "values",
        lambda count: f"seq {count} | sed 's/^/hot\\t/' > pairs;"
        " linhash.exe index create f; linhash.exe index insert f < pairs",
        "linhash.exe index remove f < pairs",
    )
    race(
        "course linhash, one chain",
        65_536,
        "keys",
        lambda count: f"seq -2147483648 65536 2147483647 | sed -n 1,{count}p > keys",
        "linhash.exe < keys",
    )
    race(
        "course GHJ, one hash page",
        500_000,
        "records",
        lambda count: f"seq {count} | sed 's/$/ x/' > r",
        "GHJ r r --mem-pages 3 --records-per-page 1000000",
    )


WORKLOADS = {"growth": growth}
