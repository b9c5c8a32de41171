#!/usr/bin/env python3
"""malh_test.py BUILD_FOLDER: tests the pages of `linhash.exe malh` in headless Chromium."""

import re
import subprocess
import tempfile

from page_case import PHONE, PageCase, main

MALH = "linhash.exe malh"
INSERT = f"{MALH} gendata 40 3 900 | {MALH} insert -q R"
SELECT = f"{MALH} select R '?,caravan,?'"
# Tuples so long that each bucket has a chain.
WIDE = f"seq -f %g,k,$(printf %0150d 0) 36 | {MALH} insert -q R"


class MalhTest(PageCase):
    def after(self, create: str = "3 4 0,0:1,0:2,0:0,1", tuples: int = 100) -> str:
        """Makes the relation R in a new folder, and returns the start of a command there."""
        self.relation = tempfile.mkdtemp(dir=self.folder)
        attributes = create.split()[0]
        self.output(f"{MALH} create R {create}")
        self.output(f"{MALH} gendata {tuples} {attributes} | {MALH} insert -q R")
        return f"cd '{self.relation}'; "

    def output(self, command: str) -> str:
        return subprocess.check_output(["bash", "-c", command], cwd=self.relation, text=True)

    def test_every_step_is_drawn_whole_and_reads_on_a_phone(self) -> None:
        for create, tuples, command in (
            ("3 4 0,0:1,0:2,0:0,1", 33, f"echo 1,a,b | {MALH} insert R"),
            ("3 4 0,0:1,0:2,0:0,1", 100, SELECT),
            ("3 1 1,0", 0, WIDE),
            ("10 64 ''", 0, f"{MALH} gendata 11 10 | {MALH} insert -q R"),
            ("1 1 ''", 0, f"{MALH} insert R < /dev/null"),
            ("2 256 1,0:1,1:1,2:1,3:1,4:1,5:1,6", 99, f"{MALH} query 2 from R where '1%,otter'"),
        ):
            self.assert_draws_every_step(self.after(create, tuples) + command)
            self.assert_reads_on_a_phone(self.after(create, tuples) + command)

    def test_the_choice_vector_makes_the_handouts_hash(self) -> None:
        start = self.after("3 4 0,0:0,1:0,2:1,0:1,1:2,0", 0)
        self.show(f"{start} echo 100,abc,xyz | {MALH} insert R", step=2)
        self.assertEqual(self.cells("values"), ["100", "abc", "xyz"])
        bits = "".join(self.select(".bits.middle"))
        self.assertEqual(int(bits, 2), 0x1C28A7EC_DAF765A6_41650049)
        self.assertEqual("".join(reversed(self.select(".combined"))), "10110100")
        self.assertEqual(self.select(".bits.middle.strong"), ["1", "0", "0"])

    def test_an_insert_ends_as_stats_prints(self) -> None:
        self.show(self.after(tuples=134) + WIDE, step=9999)
        stats = self.output(f"{MALH} stats R")
        chains = re.findall(r"^\[.*", stats, re.MULTILINE)
        self.assertEqual((len(chains), "ov" in "".join(chains)), (9, True))
        for bucket, chain in enumerate(chains):
            pages = re.findall(r"\((\w+),(\d+),(\d+),", chain)
            drawn = [re.findall(r"\w*\d+", page) for page in self.cells(f"bucket {bucket}#")]
            self.assertEqual(drawn, [[id, n, str(1012 - int(free))] for id, n, free in pages])
        self.assertEqual(self.counts(), {"tuples": "170", "d": "3", "sp": "1", "buckets": "9"})
        labels = ["0000", *(f"{bucket:03b}" for bucket in range(1, 8)), "1000"]
        self.assertEqual(self.select(".bits.end"), labels)
        self.assertEqual(self.select(".note.end"), ["split", "new"])

    def test_a_query_rules_buckets_out_and_counts_as_it_prints(self) -> None:
        run = self.show(self.after() + SELECT + " --stats", step=9999)
        # The hash of caravan ends in 1, which is bit 1 of the buckets that are left.
        self.assertEqual(self.select(".bits.end.strong"), ["10", "11"])
        self.assertEqual(self.select(".mismatch"), ["0"] * 4)
        self.assertEqual(self.cells("results"), run.stdout.splitlines())
        self.assertEqual(int(self.counts()["matches"]), len(run.stdout.splitlines()))
        self.assertTrue(run.stderr.endswith(f"pages_read: {self.counts()['page reads']}\n"))

    def test_practice_asks_for_each_tuples_bucket_and_about_each_split(self) -> None:
        self.after()
        printed = re.findall(r"(.*) -> (\d+)", self.output(INSERT + " -v"))
        self.assert_is_a_fair_quiz_on_a_phone(self.after() + INSERT)
        asked = self.questions("bucket")
        inserts = [(text.split("'")[1], right) for text, right in asked if "splitting" not in text]
        self.assertEqual(inserts, [(row, [f"bucket {bucket}"]) for row, bucket in printed])
        self.assertEqual(len(asked) - len(inserts), 6)
        self.assertEqual(self.answers("period"), ["2"])
        self.assertEqual(self.answers("victim"), ["bucket 2", "bucket 3"])
        self.assertEqual((self.answers("sp"), self.answers("d")), (["3", "0"], ["2", "3"]))

    def test_a_bucket_is_asked_for_before_the_hash_is_told(self) -> None:
        self.show(self.after() + INSERT)
        self.browser.press("p")
        self.browser.evaluate("player.form.answer(['2'])")
        self.browser.press("End")
        self.assertEqual(self.select(".combined, .taken"), [])
        self.assertNotIn("ends in", self.select("body", "e.innerText")[0])
        # The picture has the hashes of the values, and the choice vector takes bit 0 of each.
        bits = self.select(".bits.middle")
        self.browser.click(f'[data-page="bucket {int(bits[63] + bits[31], 2)}"]')
        self.assertEqual(self.select("#verdict"), ["Right."])

    def test_practice_asks_for_the_buckets_and_pages_of_a_query(self) -> None:
        self.assert_is_a_fair_quiz_on_a_phone(self.after() + SELECT)
        self.assertEqual(self.answers("buckets"), ["bucket 2+bucket 3"])
        # Among so many buckets it asks only how many.
        self.assert_can_be_practised(
            self.after("2 64 1,0:0,0:0,1:0,2:0,3:0,4", 0) + f"{MALH} select R '?,abc'"
        )
        self.assertEqual(self.answers("buckets"), ["32"])
        start = self.after("3 2 ''", 0)
        self.output(WIDE)
        run = self.show(f"{start} {MALH} select R '?,k,?' --stats")
        self.assertTrue(run.stderr.endswith(f"pages_read: {self.answers('reads')[0]}\n"))

    def test_a_question_hides_its_answer_and_is_graded_when_checked(self) -> None:
        self.show(self.after() + SELECT)
        self.browser.click("#practise")
        self.assertEqual(self.select(".mismatch, .spent, .combined, .taken, .ruled-out"), [])
        for bucket in (2, 3, 4, 5, 5):
            self.browser.click(f'[data-page="bucket {bucket}"]')
        picked = self.select('[aria-pressed="true"]')
        self.assertEqual(picked, ["bucket 2", "bucket 3", "bucket 4"])
        self.browser.click("#answers .primary")
        self.assertEqual(self.select("#verdict"), ["Wrong."])
        self.assertIn("leaves 2 of 6 buckets: 2 3.", self.select("#sentence")[0])
        self.assertEqual((len(self.select(".is-right")), len(self.select(".is-wrong"))), (2, 1))

    def test_a_phone_scrolls_between_the_hash_and_the_bucket(self) -> None:
        self.show(self.after("3 64 ''", 0) + INSERT, size=PHONE)
        in_view = """(({top, bottom}, stage) => top >= stage.top - 2 && bottom <= stage.bottom + 2)(
            e.getBoundingClientRect(), e.closest("main").getBoundingClientRect())"""
        for _ in range(6):
            self.browser.press("ArrowRight")
            self.assertEqual(self.select(".outline", in_view), [True])

    def test_users_text_stays_text(self) -> None:
        start = self.after("2 1 ''", 0)
        self.show(f"{start} printf '</script><img src=x>,é\\001' | {MALH} insert R", step=2)
        self.assertEqual(self.cells("values"), ["</script><img src=x>", "é\\x01"])
        self.assertEqual(self.select("img"), [])


if __name__ == "__main__":
    main()
