#!/usr/bin/env python3
"""extsort_test.py BUILD_FOLDER: tests the pages of the sort's prompt."""

import re

from page_case import PageCase, main

SORT = "externalMergeSort.exe --stats --mem-size 192 < data/extsort/two_way.txt"
SELECTION = (
    "echo 5 1 8 3 9 2 7 4 6 0 3 sort"
    " | externalMergeSort.exe --stats --buffers 3 --pass0 replacement"
)


class SortTest(PageCase):
    def test_every_step_is_drawn_whole_and_has_its_sentence(self) -> None:
        for command in (
            SORT,
            SELECTION,
            "echo sort 2 1 sort | externalMergeSort.exe --pass0 replacement --buffers 9",
            "echo sort 3 1 2 sort 0 sort | externalMergeSort.exe",
            "(seq 50 -1 1; echo sort) | externalMergeSort.exe --tuple-size 6 --pass0 runs",
            "echo 1 2 3 | externalMergeSort.exe",
            "externalMergeSort.exe $(cat tests/golden/extsort/silberschatz_words.args)"
            " < tests/golden/extsort/silberschatz_words.in",
        ):
            self.assert_draws_every_step(command)

    def test_the_sort_ends_as_it_prints(self) -> None:
        for command, count in ((SORT, 4), (SELECTION, 3)):
            run = self.show(command, step=9999)
            passes = [line for line in run.stdout.splitlines() if line.startswith("|")]
            self.assertEqual(len(passes), count)
            for number, pages in enumerate(passes):
                self.assertEqual(self.cells(f"disk {number + 1} "), re.findall(r"\d+", pages))
            self.assertEqual(self.cells("buffer") + self.cells("set"), [])
            self.assert_counts_the_io_of(run)
        self.assertEqual(self.select(".note.strong"), ["A0", "A1", "A2", "B0", "B1", "C0"])

    def test_it_shows_which_disk_pages_have_been_read(self) -> None:
        lines = self.show(SORT).stderr.splitlines()
        self.show(SORT, step=lines.index("Read page 2 [4 7] of run B1 into buffer page 1.") + 1)
        self.assertEqual(self.select('.spent[data-cell^="disk"] title'), ["2", "3", "4", "7"])
        ticked = [note for note in self.select(".note") if "✓" in note]
        self.assertEqual((len(ticked), ticked[-2:]), (7 + 7 + 2, ["0 ✓", "2 ✓"]))

    def test_a_merge_can_be_practised(self) -> None:
        answers = self.assert_can_be_practised(
            "echo 1 4 5 6 2 4 3 sort | externalMergeSort.exe --buffers 3"
        )
        # Pass 1 merges [1 4] with [5 6], and [2 4] with [3]; pass 2 merges 1 4 5 6 with 2 3 4.
        first, second = ["buffer 0"], ["buffer 1"]
        self.assertEqual(
            [right for _, right in answers],
            [first, first, first, second]
            + [first, second, second, ["disk 2 3"], first + second, ["disk 2 1"], second],
        )

    def test_replacement_selection_can_be_practised(self) -> None:
        answers = self.assert_can_be_practised(SELECTION)
        waiting = [text.split()[-3] for text, right in answers if right == ["set next run"]]
        self.assertEqual(waiting, ["3", "2", "0", "3"])

    def test_practise_hides_the_passes_to_come(self) -> None:
        self.show(SELECTION, step=2)
        self.browser.click("#practise")
        self.assertEqual(self.select(".label"), ["Input", "unsorted", "Pass 0"])
        self.assertEqual(self.select(".band, .note.strong"), [])

    def test_it_reads_on_a_phone(self) -> None:
        wide = "seq 1000000009 -1 1000000000 | cat - <(echo sort) | externalMergeSort.exe"
        for command in (SORT, SELECTION, f"{wide} --tuples-per-page 4 --pass0 replacement"):
            self.assert_reads_on_a_phone(command)


if __name__ == "__main__":
    main()
