#!/usr/bin/env python3
"""practice_test.py BUILD_FOLDER: tests the Practise switch, with a real mouse and keyboard."""

from page_case import PageCase, main

RUN = "echo 6 13 7 | linhash.exe"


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
        self.browser.click("#slider", across=0.98)
        self.browser.evaluate(
            "new Promise(done => {addEventListener('hashchange', done); location.hash = '#4';})"
            ".then(() => 0)"
        )
        self.assertEqual((self.step(), self.words()), (2, "Which bucket is 6 sent to?"))
        self.assertEqual((self.cells("pending"), self.cells("bucket")), (["6"], []))
        self.assertEqual((self.counts()["keys"], self.select(".hot, .marked")), ("0", []))
        self.assertEqual(self.select("tspan.accent"), [""])
        self.browser.click("#practise")
        self.assertEqual((self.cells("bucket"), self.select(".choice")), (["6"], []))

    def test_each_click_is_marked_explained_and_scored_once(self) -> None:
        self.show(RUN)
        self.browser.click("#practise")
        self.click_bucket(2)
        self.assertRegex(self.words(), r"^Right\. Insert 6: h0 = 6 mod 4 = 2")
        self.assertEqual(self.select("#score"), ["1 of 1 right, 2 to go"])
        self.browser.click("#forward")
        self.click_bucket(3)
        self.assertRegex(self.words(), r"^Wrong\. Insert 13: .* goes to bucket 1\.$")
        self.assertEqual((len(self.select(".is-right")), len(self.select(".is-wrong"))), (1, 1))
        self.browser.click("#back")
        self.assertEqual((self.words()[:6], self.select(".choice")), ("Right.", []))
        self.browser.click("#next-question")
        self.click_bucket(3)
        self.assertEqual(self.select("#score"), ["2 of 3 right, finished"])

    def test_the_keyboard_is_enough(self) -> None:
        self.show(RUN, step=9999)
        self.browser.press("p")
        for keys in (["ArrowDown"] * 3, ["ArrowUp"] * 3, ["ArrowDown"] * 5 + ["ArrowUp"]):
            for key in keys:
                self.browser.press(key)
            self.assertEqual(self.select(":focus-visible", "e.getAttribute('role')"), ["button"])
            self.browser.press("Enter")
            self.browser.press("End")
        self.assertEqual(self.select("#score"), ["3 of 3 right, finished"])

    def test_play_stops_at_a_question(self) -> None:
        self.show("echo 4 1 5 9 3 | linhash.exe", step=6)
        self.browser.press("p")
        self.click_bucket(4)
        self.browser.evaluate("document.getElementById('speed').selectedIndex = 3")
        self.browser.click("#play")
        self.wait_until(lambda: bool(self.select("#play") == ["Play"]))
        self.assertEqual(self.words(), "Which bucket is 3 sent to?")

    def test_a_question_may_need_several_pages(self) -> None:
        self.show(RUN)
        question = "{right: ['bucket 0', 'bucket 2'], needed: 2, why: 'Both are even.'}"
        self.browser.evaluate(f"void Object.assign(player.steps[1].question, {question})")
        self.browser.click("#practise")
        self.click_bucket(0)
        self.assertEqual(self.words(), "Right so far. Which bucket is 6 sent to?")
        self.assertEqual(self.select(":focus", "e.dataset.page"), ["bucket 1"])
        self.click_bucket(2)
        self.assertRegex(self.words(), r"^Right\. Both are even\. Insert 6")

    def test_a_run_without_questions_has_no_switch(self) -> None:
        self.show("echo print | linhash.exe")
        self.assertEqual(self.select("#practise", "e.offsetWidth"), [0])


if __name__ == "__main__":
    main()
