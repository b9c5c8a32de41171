"""What the tests of the pages of --html share. Each takes the build folder as its argument."""

import os
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path
from typing import Any, Callable

from browser import Browser

SOURCE = Path(__file__).resolve().parents[2]
PHONE = (360, 740)

# Plays every step. Gives its sentence, and whether all that the run holds then is in the picture.
PLAY_ALL = """player.steps.map((step, index) => {
  player.show(index);
  const held = Array.from(stateAt(step).pages.values()).flat().length;
  const drawn = document.querySelectorAll("[data-cell]").length;
  return [document.getElementById("sentence").textContent, held === drawn];
})"""

# Answers every question with its right pages. Gives its text, those pages and the verdict.
ANSWER_ALL = """player.steps.filter(step => step.question).map(({question}) => {
  document.getElementById("next-question").click();
  const text = document.getElementById("sentence").textContent;
  for (const page of question.right.slice(0, question.needed)) {
    const choice = document.querySelector(`.choice[data-page="${page}"]`);
    if (!choice) throw new Error(`${page} cannot be chosen for: ${text}`);
    choice.dispatchEvent(new MouseEvent("click"));
  }
  return [text, question.right, document.getElementById("caption").className];
})"""

# Plays every step, and names whatever a reader would miss a part of, or could not read.
FIND_UNREADABLE = """player.steps.flatMap((step, index) => {
  player.show(index);
  const [html, stage, svg, words] = document.querySelectorAll("html, #stage, #stage svg, #words");
  return Object.entries({
    page: html.scrollWidth > html.clientWidth || html.scrollHeight > html.clientHeight,
    picture: stage.scrollWidth > stage.clientWidth || stage.offsetHeight < 200,
    text: svg.clientWidth < 0.84 * svg.viewBox.baseVal.width,
    sentence: words.scrollHeight > words.clientHeight,
  }).filter(([, fault]) => fault).map(([name]) => `${name} at step ${index + 1}`);
})"""


class PageCase(unittest.TestCase):
    browser: Browser
    folder: Path

    @classmethod
    def setUpClass(cls) -> None:
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        cls.browser = Browser(cls.folder)
        cls.addClassCleanup(cls.browser.close)

    def show(
        self, command: str, step: int = 1, size: tuple[int, int] = (1366, 680)
    ) -> "subprocess.CompletedProcess[str]":
        """Runs a command with --explain and --html, and opens its page."""
        page = Path(tempfile.mkdtemp(dir=self.folder)) / "page.html"
        script = f"{command} --explain --html '{page}'"
        run = subprocess.run(
            ["bash", "-c", script], cwd=SOURCE, capture_output=True, encoding="utf-8", check=True
        )
        self.browser.resize(*size)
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

    def assert_draws_every_step(self, command: str) -> None:
        with self.subTest(command):
            lines = self.show(command.replace(" --stats", "")).stderr.splitlines()
            self.assertEqual(self.browser.evaluate(PLAY_ALL), [[line, True] for line in lines])
            self.assert_sound()

    def assert_can_be_practised(self, command: str) -> list[tuple[str, list[str]]]:
        """Returns each question, with its right pages."""
        self.show(command)
        self.browser.click("#practise")
        answers = self.browser.evaluate(ANSWER_ALL)
        self.assertEqual({verdict for _, _, verdict in answers}, {"right"})
        count = len(answers)
        self.assertEqual(self.select("#score"), [f"{count} of {count} right, finished"])
        self.assert_sound()
        return [(text, right) for text, right, _ in answers]

    def assert_reads_on_a_phone(self, command: str) -> None:
        with self.subTest(command):
            self.show(command, size=PHONE)
            self.assertEqual(self.browser.evaluate(FIND_UNREADABLE), [])
            self.assert_sound()


def main() -> None:
    os.environ["PATH"] = f"{Path(sys.argv.pop(1)).resolve()}:{os.environ['PATH']}"
    unittest.main()
