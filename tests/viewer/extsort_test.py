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
        self.assert_can_be_practised("echo 1 4 5 6 2 4 3 sort | externalMergeSort.exe --buffers 3")
        # Pass 1 merges [1 4] with [5 6], and [2 4] with [3]; pass 2 merges 1 4 5 6 with 2 3 4.
        # The tie of 4 with 4 is not asked.
        self.assertEqual([page[-1] for page in self.answers("least")], list("00010111"))
        self.assertEqual(self.answers("next page"), ["disk 2 3", "disk 2 1"])

    def test_it_asks_for_runs_passes_and_ios(self) -> None:
        self.assert_is_a_fair_quiz_on_a_phone(SORT)
        self.assertEqual(self.answers("runs"), ["4", "2", "1"])
        self.assertEqual(self.answers("last run"), ["1", "3"])
        self.assertEqual((self.answers("passes"), self.answers("I/Os")), (["4"], ["56"]))

    def test_it_asks_about_words_and_a_fan_in(self) -> None:
        sort = "externalMergeSort.exe --words --buffers 3 --fan-in 3 --tuples-per-page 1"
        self.assert_can_be_practised(f"echo pear fig Lime yam sort | {sort}")
        self.assertEqual((self.answers("runs"), self.answers("passes")), (["2", "1"], ["3"]))
        self.assertEqual(self.answers("least")[:2], ["buffer 2", "buffer 1"])

    def test_sorted_input_does_not_reward_the_first_box(self) -> None:
        self.assert_is_a_fair_quiz_on_a_phone("(seq 12; echo sort) | externalMergeSort.exe")

    def test_replacement_selection_can_be_practised(self) -> None:
        self.assert_is_a_fair_quiz_on_a_phone(SELECTION)
        asked = self.questions("set")
        waiting = [text.split()[-3] for text, right in asked if right == ["set next run"]]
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
