#!/usr/bin/env python3
"""ghj_test.py BUILD_FOLDER: tests the pages of GHJ."""

import re

from page_case import PageCase, main

JOIN = "GHJ --stats data/ghj/sailors.txt data/ghj/reserves.txt --records-per-page 4 --mem-pages 5"
# This one partitions again, saves its output and falls back to nested loops.
HARD_JOIN = (
    "GHJ --stats <(seq 12; seq -f '0 %g' 5) <(seq 14; seq -f '0 %g' 5)"
    " --records-per-page 4 --mem-pages 3"
)
# Here a record finds its hash page full, and takes another's room.
CROWDED = f"{JOIN} --hash mod --records-per-page 2 --mem-pages 4"
LOOPS = f"{CROWDED} --algorithm bnlj"
MERGE = f"{CROWDED} --algorithm smj"
# This one merges before it joins, and reads the pages of a repeated key again.
HARD_MERGE = f"{HARD_JOIN} --algorithm smj"
ALL = (JOIN, HARD_JOIN, CROWDED, LOOPS, MERGE, HARD_MERGE)


class JoinTest(PageCase):
    def test_every_step_is_drawn_whole_and_has_its_sentence(self) -> None:
        for command in (
            *ALL,
            "GHJ /dev/null data/ghj/right_rel.txt --algorithm smj",
            "GHJ /dev/null data/ghj/right_rel.txt --algorithm bnlj",
            "GHJ /dev/null /dev/null",
            "GHJ data/ghj/left_rel.txt data/ghj/right_rel.txt",
        ):
            self.assert_draws_every_step(command)

    def test_the_join_ends_as_it_prints(self) -> None:
        for command in ALL:
            run = self.show(command, step=9999)
            pages = run.stdout.split("with disk id = ")[1:]
            self.assertGreater(len(pages), 2)
            for page in pages:
                records = re.findall(r"key=(.*) and data=(.*)", page)
                expected = [" ".join(record).strip() for record in records]
                self.assertEqual(self.cells(f"page {page.split()[0]}#"), expected)
            self.assert_counts_the_io_of(run)

    def test_a_hash_join_can_be_practised(self) -> None:
        answers = self.assert_can_be_practised(f"{JOIN} --hash mod")
        self.assertEqual(len(answers), 2 * 12)
        for text, right in answers:
            modulus = 4 if "h1" in text else 3
            self.assertEqual(right, [f"memory {int(text[1:3]) % modulus}"])
        moved = [right for text, right in self.assert_can_be_practised(CROWDED) if "full" in text]
        self.assertEqual(moved, [["memory 0"]])

    def test_nested_loops_can_be_practised(self) -> None:
        answers = self.assert_can_be_practised(LOOPS)
        reads = [right[0] for text, right in answers if "disk page" in text]
        self.assertEqual(reads, [f"page {page}" for page in (0, 1, 3, 4, 5, 2, 3, 4, 5)])
        matches = [right[0] for text, right in answers if "match" in text]
        self.assertEqual(matches, [f"memory {page}" for page in (0, 0, 1, 1, 1, 0)])

    def test_a_sort_merge_join_can_be_practised(self) -> None:
        left, both = ["memory 0"], ["memory 0", "memory 1"]
        answers = self.assert_can_be_practised(MERGE)
        self.assertEqual([right for _, right in answers], [left, both, both, left, left, both])
        self.assert_can_be_practised(HARD_MERGE)

    def test_practise_hides_the_partitions_to_come(self) -> None:
        self.show(JOIN)
        self.assertEqual(len(self.select(".band")), 2)
        self.browser.click("#practise")
        self.assertEqual(self.select(".band"), [])

    def test_it_reads_on_a_phone(self) -> None:
        for command in (JOIN, CROWDED, LOOPS, MERGE, "GHJ data/ghj/{left,right}_rel.txt"):
            self.assert_reads_on_a_phone(command)


if __name__ == "__main__":
    main()
