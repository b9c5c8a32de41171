#!/usr/bin/env python3
"""extsort_test.py BUILD_FOLDER: tests the pages of the sort's prompt."""

import re

from page_case import PageCase, main

SORT = "externalMergeSort.exe --stats --mem-size 192 < data/extsort/two_way.txt"


class SortTest(PageCase):
    def test_every_step_is_drawn_whole_and_has_its_sentence(self) -> None:
        for command in (
            SORT,
            "echo sort 3 1 2 sort 0 sort | externalMergeSort.exe",
            "(seq 50 -1 1; echo sort) | externalMergeSort.exe --tuple-size 6 --pass0 runs",
            "echo 1 2 3 | externalMergeSort.exe",
        ):
            self.assert_draws_every_step(command)

    def test_the_sort_ends_as_it_prints(self) -> None:
        run = self.show(SORT, step=9999)
        passes = [line for line in run.stdout.splitlines() if line.startswith("|")]
        self.assertEqual(len(passes), 4)
        for number, pages in enumerate(passes):
            self.assertEqual(self.cells(f"disk {number + 1} "), re.findall(r"\d+", pages))
        self.assertEqual(self.cells("buffer"), [])
        self.assert_counts_the_io_of(run)


if __name__ == "__main__":
    main()
