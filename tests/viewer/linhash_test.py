#!/usr/bin/env python3
"""linhash_test.py BUILD_FOLDER: tests the pages of the hashing prompt."""

import re

from page_case import PageCase, main

LINHASH = "linhash.exe --bucket-size 4 < data/linhash/textbook.txt"


class HashingTest(PageCase):
    def test_every_step_is_drawn_whole_and_has_its_sentence(self) -> None:
        for command in (
            LINHASH,
            "echo 1 2 3 2 | linhash.exe --buckets 1 --bucket-size 1",
            "echo 7 | linhash.exe --bucket-size 1000000000",
        ):
            self.assert_draws_every_step(command)

    def test_linear_hashing_ends_as_it_prints(self) -> None:
        last_print = self.show(LINHASH, step=9999).stdout.split("Level: ")[-1]
        chains = [line.split("|", 1)[1] for line in last_print.splitlines() if "|" in line]
        self.assertEqual(len(chains), 8)
        for bucket, chain in enumerate(chains):
            self.assertEqual(self.cells(f"bucket {bucket}#"), re.findall(r"\d+", chain))
        self.assertEqual(self.select(".bits.strong"), [f"{bucket:03b}" for bucket in range(8)])
        self.assertEqual(len(self.select(".overflow")), last_print.count("||"))
        self.assertEqual(self.select("g:has(> .hot) > title"), self.cells("bucket 7#"))
        self.assertEqual((self.counts()["level"], self.counts()["next"]), ("1", "0"))

    def test_linear_hashing_counts_its_pages(self) -> None:
        # Four inserts read 1 + 1 + 1 + 2 pages and write 1 + 1 + 2 + 0. The split reads one page,
        # and writes two.
        self.show("echo 1 13 17 17 | linhash.exe", step=9999)
        self.assertEqual((self.counts()["page reads"], self.counts()["page writes"]), ("6", "6"))


if __name__ == "__main__":
    main()
