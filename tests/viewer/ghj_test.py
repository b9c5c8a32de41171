#!/usr/bin/env python3
"""ghj_test.py BUILD_FOLDER: tests the pages of GHJ."""

import re

from page_case import PageCase, main

JOIN = "GHJ --stats data/ghj/sailors.txt data/ghj/reserves.txt --records-per-page 4 --mem-pages 5"
# This one partitions again, parks its output and falls back to nested loops.
HARD_JOIN = (
    "GHJ --stats <(seq 12; seq -f '0 %g' 5) <(seq 14; seq -f '0 %g' 5)"
    " --records-per-page 4 --mem-pages 3"
)


class JoinTest(PageCase):
    def test_every_step_is_drawn_whole_and_has_its_sentence(self) -> None:
        for command in (
            JOIN,
            HARD_JOIN,
            "GHJ /dev/null /dev/null",
            "GHJ data/ghj/left_rel.txt data/ghj/right_rel.txt",
        ):
            self.assert_draws_every_step(command)

    def test_the_join_ends_as_it_prints(self) -> None:
        for command in (JOIN, HARD_JOIN):
            run = self.show(command, step=9999)
            pages = run.stdout.split("with disk id = ")[1:]
            self.assertGreater(len(pages), 2)
            for page in pages:
                records = re.findall(r"key=(.*) and data=(.*)", page)
                expected = [" ".join(record).strip() for record in records]
                self.assertEqual(self.cells(f"page {page.split()[0]}#"), expected)
            self.assert_counts_the_io_of(run)


if __name__ == "__main__":
    main()
