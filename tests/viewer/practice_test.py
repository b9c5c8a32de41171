#!/usr/bin/env python3
"""practice_test.py BUILD_FOLDER: tests the Practise switch, with a real mouse and keyboard."""

from pathlib import Path

from page_case import ON_ITS_SIDE, PageCase, main

RUN = "echo 6 13 7 | linhash.exe --scheme static"
RULE = "h = hash mod 4."
SORT = "echo 4 3 2 1 sort | externalMergeSort.exe"


class PracticeTest(PageCase):
    def words(self) -> str:
        return str(self.select("#words")[0].strip())

    def click_bucket(self, number: int) -> None:
        self.browser.click(f'[data-page="bucket {number}"]')

    def test_what_is_to_come_is_hidden(self) -> None:
        self.show(RUN)
        self.browser.click("#practise")
        for key in ("ArrowRight", "PageDown", "End", " "):
            self.browser.evaluate("document.activeElement.blur()")
            self.browser.press(key)
        self.assertEqual(self.select("#slider, #position", "e.offsetWidth"), [0, 0])
        self.browser.evaluate(
            "new Promise(done => {addEventListener('hashchange', done); location.hash = '#4';})"
            ".then(() => 0)"
        )
        self.assertEqual((self.step(), self.words()), (2, f"Which bucket is 6 sent to? {RULE}"))
        self.assertEqual((self.cells("pending"), self.cells("bucket")), (["6"], []))
        self.assertEqual(self.counts(), {"buckets": "4", "keys": "0"})
        self.assertEqual(self.select(".hot, .marked"), [])
        self.assertEqual(self.select("tspan.accent"), [""])
        self.browser.click("#practise")
        self.assertEqual((self.cells("bucket"), self.select(".choice")), (["6"], []))

    def test_each_answer_is_marked_explained_and_scored_once(self) -> None:
        self.show(RUN)
        self.browser.click("#practise")
        self.click_bucket(2)
        self.assertRegex(self.words(), r"^Right\. Insert 6: h = 6 mod 4 = 2")
        self.assertEqual(self.select("#score"), ["1 of 1 right, 3 to go"])
        self.browser.click("#forward")
        self.browser.click('[data-choice="Yes"]')
        self.assertRegex(self.words(), r"^Wrong\. The answer is: No\. .* goes to bucket 2\.$")
        self.browser.click("#back")
        self.assertEqual((self.words()[:6], self.select(".choice, form")), ("Right.", []))
        self.browser.click("#next-question")
        self.browser.click('[data-choice="bucket 3"]')
        self.assertRegex(self.words(), r"^Wrong\. Insert 13: h = 13 mod 4 = 1\.")
        self.assertEqual((len(self.select(".is-right")), len(self.select(".is-wrong"))), (1, 1))
        self.assertEqual(self.select("#score"), ["1 of 3 right, 1 to go"])

    def test_it_ends_with_the_score_and_the_missed_questions(self) -> None:
        self.show(RUN)
        self.browser.click("#practise")
        for _ in range(4):
            self.browser.click("#answers button:nth-child(2)")
            self.browser.click("#next-question")
        self.assertEqual(self.words(), "Your score is 2 of 4.")
        missed = [f"Which bucket is {key} sent to? {RULE}" for key in (6, 7)]
        self.assertEqual(self.select("#summary li"), missed)
        self.browser.click("#retry")
        for question, bucket in zip(missed, (2, 3)):
            self.assertEqual(self.words(), question)
            self.click_bucket(bucket)
            self.browser.click("#next-question")
        self.assertEqual((self.words(), self.select("#retry")), ("Your score is 2 of 2.", []))
        self.browser.click("#restart")
        self.assertEqual(self.select("#score"), ["0 of 0 right, 4 to go"])

    def test_the_keyboard_is_enough_and_never_loses_its_focus(self) -> None:
        self.show(SORT, step=9999)
        self.browser.press("p")
        # The runs after pass 1; the page with the least value; the I/Os.
        for keys in (["1"], ["ArrowDown"] * 4 + ["ArrowUp"] * 2, ["8"]):
            for key in (*keys, "Enter"):
                self.assertEqual(self.select("#answers :focus", "1"), [1])
                self.browser.press(key)
            self.assertEqual(self.select("#verdict"), ["Right."])
            self.assertEqual(self.select(":focus", "e.id"), ["next-question"])
            self.browser.press("Enter")
        self.assertEqual(self.select("#score"), ["3 of 3 right, finished"])
        self.assertEqual(self.select(":focus", "e.id"), ["summary"])

    def test_a_typed_number_outlasts_a_turn_of_the_phone(self) -> None:
        self.show(SORT)
        self.browser.press("p")
        self.browser.press("Enter")  # An empty field is no answer.
        self.browser.press("7")
        self.browser.resize(*ON_ITS_SIDE)
        self.browser.evaluate("new Promise(requestAnimationFrame)")
        self.assertEqual(self.select(":focus", "e.value"), ["7"])
        self.browser.press("Enter")
        self.assertRegex(self.words(), r"^Wrong\. The answer is: 1\. Pass 1 merges")

    def test_play_stops_at_a_question(self) -> None:
        self.show(SORT)
        self.browser.press("p")
        self.browser.evaluate("player.form.answer(['1']); byId('speed').selectedIndex = 3")
        self.browser.click("#play")
        self.wait_until(lambda: bool(self.select("#play") == ["Play"]))
        self.assertEqual(self.words(), "Which buffer page gives the next value to the output page?")

    def test_keys_that_share_a_bucket_are_not_all_asked(self) -> None:
        self.show("echo 0 4 8 12 16 1 | linhash.exe --scheme static")
        asked = [question.right for question in self.take_quiz() if question.topic == "bucket"]
        self.assertEqual(asked, [["bucket 0"], ["bucket 1"]])

    def test_a_page_can_open_at_its_first_question(self) -> None:
        self.show(RUN)
        page = Path(self.browser.evaluate("decodeURI(location.pathname)"))
        watched = page.read_bytes()
        page.write_bytes(
            watched.replace(b'<body data-mode="watch">', b'<body data-mode="practice">')
        )
        self.browser.open(page.as_uri())
        self.assertEqual(self.words(), f"Which bucket is 6 sent to? {RULE}")
        self.assertEqual(self.select("#practise", "e.ariaChecked"), ["true"])

    def test_a_run_without_questions_says_so(self) -> None:
        for command in ("echo print | linhash.exe", "GHJ /dev/null /dev/null"):
            self.show(command)
            self.browser.click("#practise")
            self.assertRegex(self.words(), "^This run has no questions")


if __name__ == "__main__":
    main()
