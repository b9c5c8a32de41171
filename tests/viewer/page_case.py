"""What the tests of the pages of --html share. Each takes the build folder as its argument."""

import os
import subprocess
import sys
import tempfile
import time
import unittest
from collections import Counter
from pathlib import Path
from typing import Any, Callable, NamedTuple

from browser import Browser

SOURCE = Path(__file__).resolve().parents[2]
PHONE = (360, 740)
UPRIGHT = (390, 664)
ON_ITS_SIDE = (844, 340)
PASS_MARK = 0.6

# Plays every step. Gives its sentence, and whether all that the run holds then is in the picture.
PLAY_ALL = """player.steps.map((step, index) => {
  player.show(index);
  const held = Array.from(stateAt(step).pages.values()).flat().length;
  const drawn = document.querySelectorAll("[data-cell]").length;
  return [document.getElementById("sentence").textContent, held === drawn];
})"""

# Gives every question of the quiz its right answer, through the controls under it.
ANSWER_ALL = """player.quiz.questions.map(({topic, kind, right}) => {
  byId("next-question").click();
  const text = byId("sentence").textContent;
  const controls = Array.from(document.querySelectorAll("#answers :is(button, input)"));
  const choices = controls.flatMap(control => control.dataset.choice || []);
  const isInView = element => {
    const {left, top, right, bottom} = element.getBoundingClientRect();
    return [top + 2, bottom - 2].every(y =>
      element.contains(document.elementFromPoint((left + right) / 2, y)));
  };
  const inView = [byId("words"), ...controls].every(isInView) && byId("stage").offsetHeight > 200;
  if (kind === "number") controls[0].value = right[0];
  else for (const choice of kind === "pages" ? right : [right[0]]) {
    controls[choices.indexOf(choice)].click();
  }
  if (kind === "number" || kind === "pages") controls.pop().click();
  return [byId("caption").className, topic, kind, text, choices, right, inView];
})"""

# All questions of the run, also those that the quiz leaves out.
ALL_QUESTIONS = """player.steps.flatMap(step => step.questions)
  .map(({topic, pose, right}) => [topic, pose.sentence, right])"""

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


class Asked(NamedTuple):
    topic: str
    kind: str
    text: str
    choices: list[str]
    right: list[str]
    in_view: bool


def best_habit(quiz: list[Asked]) -> int:
    """The best score of always taking the n-th choice from either end, or the choice of one name,
    together with always typing one number."""
    clicks: Counter[int | str] = Counter()
    for asked in quiz:
        if asked.kind != "number" and not (asked.kind == "pages" and len(asked.right) > 1):
            for answer in asked.right:
                place = asked.choices.index(answer)
                clicks.update([answer, place, place - len(asked.choices)])
    numbers = Counter(asked.right[0] for asked in quiz if asked.kind == "number")
    return max(clicks.values(), default=0) + max(numbers.values(), default=0)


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

    def questions(self, topic: str) -> list[tuple[str, list[str]]]:
        """Each question of the run on that topic, with its right answers."""
        questions = self.browser.evaluate(ALL_QUESTIONS)
        return [(text, right) for its_topic, text, right in questions if its_topic == topic]

    def answers(self, topic: str) -> list[str]:
        return ["+".join(right) for _, right in self.questions(topic)]

    def take_quiz(self) -> list[Asked]:
        """Answers every question rightly, from the first."""
        self.browser.evaluate("player.startQuizAfter(0)")
        rows = self.browser.evaluate(ANSWER_ALL)
        self.assertEqual({row[0] for row in rows}, {"right"})
        self.assertEqual(self.select("#score"), [f"{len(rows)} of {len(rows)} right, finished"])
        self.assert_sound()
        return [Asked(*row[1:]) for row in rows]

    def assert_can_be_practised(self, command: str) -> None:
        self.show(command)
        self.take_quiz()

    def assert_is_a_fair_quiz_on_a_phone(self, command: str) -> None:
        """No habit passes, and each question is in view with all its choices."""
        self.show(command, size=UPRIGHT)
        for size in (UPRIGHT, ON_ITS_SIDE):
            self.browser.resize(*size)
            quiz = self.take_quiz()
            self.assertEqual([asked.text for asked in quiz if not asked.in_view], [], size)
        self.assertLess(best_habit(quiz) / len(quiz), PASS_MARK, quiz)

    def assert_reads_on_a_phone(self, command: str) -> None:
        with self.subTest(command):
            self.show(command, size=PHONE)
            self.assertEqual(self.browser.evaluate(FIND_UNREADABLE), [])
            self.assert_sound()


def main() -> None:
    os.environ["PATH"] = f"{Path(sys.argv.pop(1)).resolve()}:{os.environ['PATH']}"
    unittest.main()
