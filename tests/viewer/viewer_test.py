#!/usr/bin/env python3
"""viewer_test.py BUILD_FOLDER: tests the pages of --html in headless Chromium."""

import os
import re
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path
from typing import Any, Callable
from xml.etree import ElementTree

from browser import Browser

SOURCE = Path(__file__).resolve().parents[2]
LINHASH = "linhash.exe --bucket-size 4 < data/linhash/textbook.txt"
SORT = "externalMergeSort.exe --stats --mem-size 192 < data/extsort/two_way.txt"
JOIN = "GHJ --stats data/ghj/sailors.txt data/ghj/reserves.txt --records-per-page 4 --mem-pages 5"
# This one partitions again, parks its output and falls back to nested loops.
HARD_JOIN = (
    "GHJ --stats <(seq 12; seq -f '0 %g' 5) <(seq 14; seq -f '0 %g' 5)"
    " --records-per-page 4 --mem-pages 3"
)

# Plays every step. Gives its sentence, and whether all that the run holds then is in the picture.
PLAY_ALL = """player.steps.map((step, index) => {
  player.show(index);
  const held = Array.from(stateAt(step).pages.values()).flat().length;
  const drawn = document.querySelectorAll("[data-cell]").length;
  return [document.getElementById("sentence").textContent, held === drawn];
})"""


class ViewerTest(unittest.TestCase):
    browser: Browser
    folder: Path

    @classmethod
    def setUpClass(cls) -> None:
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        cls.browser = Browser(cls.folder)
        cls.addClassCleanup(cls.browser.close)

    def show(self, command: str, step: int = 1) -> "subprocess.CompletedProcess[str]":
        """Runs a command with --explain and --html, and opens its page."""
        page = Path(tempfile.mkdtemp(dir=self.folder)) / "page.html"
        script = f"{command} --explain --html '{page}'"
        run = subprocess.run(
            ["bash", "-c", script], cwd=SOURCE, capture_output=True, encoding="utf-8", check=True
        )
        self.browser.resize(1366, 680)
        self.browser.open(f"{page.as_uri()}#{step}")
        return run

    def tearDown(self) -> None:
        self.assert_sound()

    def assert_sound(self) -> None:
        self.assertEqual(self.browser.heard("Runtime.exceptionThrown"), [])
        self.assertEqual(self.browser.heard("Log.entryAdded"), [])
        self.assertEqual(len(self.browser.heard("Network.requestWillBeSent")), 1)

    def select(self, selector: str, expression: str = "e.textContent") -> Any:
        return self.browser.evaluate(
            f"Array.from(document.querySelectorAll(`{selector}`), e => {expression})"
        )

    def cells(self, page_prefix: str) -> Any:
        return self.select(f'[data-cell^="{page_prefix}"] title')

    def counts(self) -> dict[str, str]:
        return dict(zip(self.select("#counts dt"), self.select("#counts dd")))

    def step(self) -> int:
        return int(self.select("#position")[0].split()[0])

    def wait_until(self, condition: Callable[[], bool]) -> None:
        deadline = time.monotonic() + 30
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.05)

    def assert_counts_the_io_of(self, run: "subprocess.CompletedProcess[str]") -> None:
        counts = self.counts()
        stats = f"reads: {counts['page reads']}\nwrites: {counts['page writes']}\n"
        self.assertTrue(run.stderr.endswith(stats), stats)

    def saved_svg(self, name: str) -> ElementTree.Element:
        self.browser.click("#save")
        self.wait_until((self.folder / name).exists)
        return ElementTree.parse(self.folder / name).getroot()

    def test_every_step_is_drawn_whole_and_has_its_sentence(self) -> None:
        for command in (
            LINHASH,
            SORT,
            JOIN,
            HARD_JOIN,
            "echo 1 2 3 2 | linhash.exe --buckets 1 --bucket-size 1",
            "echo 7 | linhash.exe --bucket-size 1000000000",
            "echo sort 3 1 2 sort 0 sort | externalMergeSort.exe",
            "(seq 50 -1 1; echo sort) | externalMergeSort.exe --tuple-size 6 --pass0 runs",
            "echo 1 2 3 | externalMergeSort.exe",
            "GHJ /dev/null /dev/null",
            "GHJ data/ghj/left_rel.txt data/ghj/right_rel.txt",
        ):
            with self.subTest(command):
                lines = self.show(command.replace(" --stats", "")).stderr.splitlines()
                self.assertEqual(self.browser.evaluate(PLAY_ALL), [[line, True] for line in lines])
                self.assert_sound()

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

    def test_the_sort_ends_as_it_prints(self) -> None:
        run = self.show(SORT, step=9999)
        passes = [line for line in run.stdout.splitlines() if line.startswith("|")]
        self.assertEqual(len(passes), 4)
        for number, pages in enumerate(passes):
            self.assertEqual(self.cells(f"disk {number + 1} "), re.findall(r"\d+", pages))
        self.assertEqual(self.cells("buffer"), [])
        self.assert_counts_the_io_of(run)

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

    def test_buttons_keys_and_slider(self) -> None:
        self.show(SORT)
        last = int(self.select("#position")[0].split()[-1])
        for key, step in (("ArrowLeft", 1), ("ArrowRight", 2), ("PageDown", 3), ("End", last)):
            self.browser.press(key)
            self.assertEqual(self.step(), step)
        self.browser.press("ArrowLeft", shift=True)
        self.assertTrue(self.select("#sentence")[0].startswith("Pass 3 merges"))
        self.browser.press("Home")
        for button, step in (("#forward", 2), ("#forward", 3), ("#back", 2)):
            self.browser.click(button)
            self.assertEqual(self.step(), step)
        self.browser.click("#slider")
        middle = self.step()
        self.assertAlmostEqual(middle, last / 2, delta=2)
        self.browser.press("ArrowRight")
        self.assertEqual(self.step(), middle + 1)
        self.assertEqual(self.browser.evaluate("location.hash"), f"#{middle + 1}")

    def test_play_pauses_and_stops_at_the_end(self) -> None:
        steps = len(self.show("echo 1 2 3 4 5 | linhash.exe").stderr.splitlines())
        self.browser.press(" ")
        self.assertEqual(self.select("#play"), ["Pause"])
        self.browser.press(" ")
        self.browser.evaluate("document.getElementById('speed').selectedIndex = 3")
        paused_at = self.step()
        time.sleep(1.6)
        self.assertEqual(self.step(), paused_at)
        self.browser.click("#play")
        self.wait_until(lambda: bool(self.select("#play") == ["Play"]))
        self.assertEqual(self.step(), steps)

    def test_a_saved_step_stands_alone(self) -> None:
        self.show(JOIN, step=20)
        svg = self.saved_svg("ghj-step-20.svg")
        texts = " ".join(text.text or "" for text in svg.findall(".//{*}text"))
        self.assertIn(self.select("#sentence")[0], texts)
        self.assertIn(f"page reads: {self.counts()['page reads']}", texts)
        titles = [title.text for title in svg.findall(".//{*}title")]
        self.assertEqual(titles, self.select("[data-cell] title"))
        self.assertIn(".frame", svg.findtext("{*}style", ""))

    def test_users_text_stays_text(self) -> None:
        keys = ["</script><script>a()</script>", "<!--<script>", "<img/src=x>", "\"\\&amp;'", "é東"]
        (self.folder / "keys").write_text("\n".join([*keys, "\x01\uffff"]), encoding="utf-8")
        self.show(f"linhash.exe --string-keys --bucket-size 9 < '{self.folder}/keys'", step=7)
        self.assertCountEqual(self.cells("bucket"), [*keys, "\\x01\uffff"])
        self.assertEqual((len(self.select("script")), self.select("img")), (2, []))
        titles = [
            title.text for title in self.saved_svg("linhash-step-7.svg").findall(".//{*}title")
        ]
        self.assertLessEqual(set(keys), set(titles))

    def test_it_fills_a_laptop_or_a_projector_without_scrolling(self) -> None:
        for command in (LINHASH, SORT, JOIN):
            self.show(command, step=17)
            for size in ((1024, 768), (1280, 600), (1920, 1080), (3840, 2160)):
                with self.subTest(command, size=size):
                    self.browser.resize(*size)
                    self.browser.evaluate("new Promise(requestAnimationFrame)")
                    overflows = "e.scrollWidth > e.clientWidth || e.scrollHeight > e.clientHeight"
                    self.assertEqual(self.select("html, #stage, #sentence", overflows), [False] * 3)
                    share = "Math.max(e.clientWidth / e.parentNode.clientWidth,"
                    share += " e.clientHeight / e.parentNode.clientHeight)"
                    self.assertGreater(self.select("#stage svg", share)[0], 0.9)


if __name__ == "__main__":
    os.environ["PATH"] = f"{Path(sys.argv.pop(1)).resolve()}:{os.environ['PATH']}"
    unittest.main()
