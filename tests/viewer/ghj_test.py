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

    def test_a_hash_join_can_be_worked_from_its_questions(self) -> None:
        for command in (JOIN, f"{JOIN} --hash mod"):
            self.assert_is_a_fair_quiz_on_a_phone(command)
            questions = self.questions("bucket") + self.questions("hash page")
            self.assertEqual(len(questions), 2 * 12)
            for text, right in questions:
                [(value, modulus)] = re.findall(r"h\d = (\d+), .* mod (\d+)\.$", text)
                self.assertEqual(right, [f"memory {int(value) % int(modulus)}"])
        # It reads 4 pages, and writes and reads 6 of partitions.
        self.assertEqual(self.answers("I/Os"), ["16"])
        self.assert_can_be_practised(CROWDED)
        moved = [right for text, right in self.questions("hash page") if "full" in text]
        self.assertEqual(moved, [["memory 0"]])

    def test_a_phone_has_room_for_the_default_memory(self) -> None:
        self.assert_is_a_fair_quiz_on_a_phone("GHJ <(seq 3) <(seq 2 6)")
        self.assertEqual(self.answers("build side"), ["left"])

    def test_nested_loops_can_be_practised(self) -> None:
        self.assert_is_a_fair_quiz_on_a_phone(LOOPS)
        self.assertEqual(self.answers("reads"), ["9", "9"])
        self.assertEqual(self.answers("next page"), [f"page {page}" for page in "013452345"])
        self.assertEqual(self.answers("matches"), list("111110000001"))

    def test_a_sort_merge_join_can_be_practised(self) -> None:
        self.assert_is_a_fair_quiz_on_a_phone(MERGE)
        skip, pair = "Skip the left record", "Pair them"
        self.assertEqual(self.answers("move"), [skip, pair, pair, skip, skip, pair])
        self.assertEqual((self.answers("pairs"), self.answers("I/Os")), (["2", "3", "1"], ["18"]))
        self.assert_can_be_practised(HARD_MERGE)
        # The relations have 5 pages each, and memory has 3.
        self.assertEqual(self.answers("runs"), ["2", "1", "2", "1"])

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
