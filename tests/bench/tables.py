"""The table that is both sorted and joined."""

from engines import Table, table
from harness import Bench

ITEMS = 8_000_000


def items_table(bench: Bench) -> Table:
    return table(
        bench.generated("items", bench.scaled(ITEMS)),
        "order_id:int part_id:int supplier_id:int line:int quantity:int price:money"
        " discount:money tax:money flag shipped:date mode remark",
    )
