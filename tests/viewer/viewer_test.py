#!/usr/bin/env python3
"""viewer_test.py BUILD_FOLDER: tests what all pages of --html share."""

import time
from xml.etree import ElementTree

from page_case import PageCase, main

LINHASH = "linhash.exe --bucket-size 4 < data/linhash/textbook.txt"
SORT = "externalMergeSort.exe --stats --mem-size 192 < data/extsort/two_way.txt"
JOIN = "GHJ --stats data/ghj/sailors.txt data/ghj/reserves.txt --records-per-page 4 --mem-pages 5"


class ViewerTest(PageCase):
    def saved_svg(self, name: str, button: str = "#save") -> ElementTree.Element:
        self.browser.click(button)
        self.wait_until((self.folder / name).exists)
        return ElementTree.parse(self.folder / name).getroot()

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

    def test_a_bare_figure_has_the_picture_alone_and_is_light_in_dark_mode(self) -> None:
        self.browser.prefer("dark")
        self.addCleanup(self.browser.prefer, "light")
        self.show(LINHASH, step=20)
        colours = "[getComputedStyle(e).backgroundColor, getComputedStyle(e).fill]"
        self.assertEqual(self.select("body", colours)[0][0], "rgb(18, 22, 31)")
        self.assertEqual(self.select(".value", colours)[0][1], "rgb(230, 235, 244)")
        svg = self.saved_svg("linhash-step-20-bare.svg", "#save-bare")
        texts = " ".join(text.text or "" for text in svg.findall(".//{*}text"))
        for words in ("Linear hashing", "not yet split", "page reads", self.select("#sentence")[0]):
            self.assertIn(words, self.select("body")[0])
            self.assertNotIn(words, texts)
        titles = [title.text for title in svg.findall(".//{*}title")]
        self.assertEqual(titles, self.select("[data-cell] title"))
        self.assertIn(".paper { fill: #fff; }", svg.findtext("{*}style", ""))

    def test_a_screen_reader_gets_the_contents_of_the_pages(self) -> None:
        for command, line in (
            ("echo 1 13 17 | linhash.exe", "bucket 1 (unsplit · h0): 1, 13"),
            (SORT, "page 6 (run D0): 9"),
            (JOIN, "page 1: 44 guppy, 58 rusty"),
        ):
            self.show(command, step=9999)
            nodes = self.browser.call("Accessibility.getFullAXTree")["nodes"]
            self.assertIn(line, [node.get("name", {}).get("value") for node in nodes])

    def test_a_button_keeps_the_focus_at_the_last_step(self) -> None:
        self.show("echo 1 | linhash.exe")
        self.browser.click("#forward")
        self.browser.evaluate("new Promise(requestAnimationFrame)")
        self.assertEqual(self.select(":focus", "[e.id, e.ariaDisabled]"), [["forward", "true"]])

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
                    self.assertEqual(self.select("html, #stage, #words", overflows), [False] * 3)
                    share = "Math.max(e.clientWidth / e.parentNode.clientWidth,"
                    share += " e.clientHeight / e.parentNode.clientHeight)"
                    self.assertGreater(self.select("#stage svg", share)[0], 0.9)


if __name__ == "__main__":
    main()
