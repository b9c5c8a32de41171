#!/usr/bin/env python3
"""linhash_test.py BUILD_FOLDER: tests the pages of the hashing prompt."""

import re

from page_case import PageCase, main

LINHASH = "linhash.exe --bucket-size 4 < data/linhash/textbook.txt"
EXTENDIBLE = "linhash.exe --scheme extendible --buckets 1"
RUNS = (
    LINHASH,
    "echo 1 2 3 2 delete 3 delete 2 search 1 | linhash.exe --buckets 1 --bucket-size 1",
    "echo 7 | linhash.exe --bucket-size 1000000000",
    "seq -8 3 30 | linhash.exe --buckets 3 --split load:0.6",
    "(seq 0 3 40; echo delete 3 search 4) | linhash.exe --scheme static --buckets 3",
    f"echo 1 2 9 11 13 27 delete 2 delete 1 delete 9 delete 13 | {EXTENDIBLE}",
    f"echo 32 64 128 512 delete 128 delete 512 | {EXTENDIBLE}",
    f"echo Perryridge=1111 Downtown=1010 Mianus=1100 A=1111 B=1111 | {EXTENDIBLE} --bits high",
    f"echo one two three four five | {EXTENDIBLE} --string-keys",
    "echo 0101 0001 0111 | linhash.exe --binary-keys --split load:0.85"
    " --start tests/golden/linhash/garcia_molina_linear.start",
    "echo 1010 0000 0111 delete 1100 | linhash.exe --binary-keys --bits high"
    " --start tests/golden/linhash/garcia_molina_extendible.start",
)


class HashingTest(PageCase):
    def test_every_step_is_drawn_whole_and_has_its_sentence(self) -> None:
        for command in RUNS:
            self.assert_draws_every_step(command)

    def test_every_scheme_reads_on_a_phone(self) -> None:
        for command in RUNS:
            self.assert_reads_on_a_phone(command)

    def test_every_scheme_can_be_practised(self) -> None:
        for command in RUNS:
            with self.subTest(command):
                self.assert_can_be_practised(command)

    def test_linear_hashing_asks_for_buckets_splits_next_and_the_level(self) -> None:
        self.assert_is_a_fair_quiz_on_a_phone(LINHASH)
        self.show("echo 4 1 5 7 search 12 search 7 3 | linhash.exe --buckets 2")
        buckets = self.answers("bucket")
        self.assertEqual([name[-1] for name in buckets], list("011100111313"))
        self.assertEqual(
            self.questions("bucket")[5][0],
            "Which bucket is 12 looked for in? h0 = hash mod 2, h1 = hash mod 4, and next = 1.",
        )
        self.assertEqual(self.answers("split"), ["No", "No", "No", "Yes", "Yes"])
        self.assertEqual(self.answers("victim"), ["bucket 0", "bucket 1"])
        self.assertEqual((self.answers("next"), self.answers("level")), (["1", "0"], ["0", "1"]))
        self.assertEqual(self.answers("search"), ["1", "2"])

    def test_no_arrow_points_at_the_bucket_that_is_asked_for(self) -> None:
        self.show("echo 1 5 9 | linhash.exe", step=4)
        self.browser.press("p")
        self.assertEqual(self.select("#sentence"), ["The overflow splits a bucket. Which?"])
        self.assertEqual(self.select(".arrowhead"), [])
        self.browser.click('[data-page="bucket 0"]')
        self.assertEqual(len(self.select(".arrowhead")), 1)

    def test_extendible_hashing_asks_for_splits_doublings_and_depths(self) -> None:
        self.assert_is_a_fair_quiz_on_a_phone(f"echo 1 3 2 5 4 6 | {EXTENDIBLE}")
        self.assertEqual(self.answers("split").count("Yes"), 3)
        self.assertEqual(self.answers("doubles"), ["Yes", "Yes", "No"])
        self.assertEqual(self.answers("local depth"), ["1", "2", "2"])
        self.assertEqual(self.answers("global depth"), ["1", "2", "2"])

    def test_static_hashing_asks_for_overflow_pages(self) -> None:
        static = "linhash.exe --scheme static --buckets"
        self.assert_is_a_fair_quiz_on_a_phone(f"echo 3 7 12 9 15 5 18 search 18 | {static} 3")
        self.assertEqual(self.answers("overflow"), "No No No Yes No No Yes".split())
        self.assertEqual(self.answers("search"), ["3"])

    def test_the_hash_of_a_word_is_given_in_a_few_digits(self) -> None:
        words = "echo one two three four five six | linhash.exe --string-keys --scheme static"
        for buckets, pattern, base in ((3, r"mod 12 is (\d+)", 10), (4, r"bits ([01]+)", 2)):
            self.show(f"{words} --buckets {buckets}")
            questions = self.questions("bucket")
            self.assertEqual(len(questions), 6)
            for text, right in questions:
                given = int(re.findall(pattern, text)[0], base)
                self.assertEqual(right, [f"bucket {given % buckets}"])

    def test_a_split_bucket_says_so_and_has_an_outline(self) -> None:
        self.show("echo 1 5 9 | linhash.exe", step=9999)
        self.assertEqual(self.select(".kind"), ["split · h1", *["unsplit · h0"] * 3, "new · h1"])
        outline = "[getComputedStyle(e).stroke, getComputedStyle(e).strokeDasharray]"
        split, unsplit, new = (
            [value != "none" for value in self.select(kind, outline)[0]]
            for kind in (".halved", ".band", ".image")
        )
        self.assertEqual((split, unsplit, new), ([True, False], [False, False], [True, True]))

    def test_extendible_hashing_ends_as_it_prints(self) -> None:
        keys = "1 2 9 11 13 27 4 6 delete 11 delete 27 delete 4"
        for end, name in (("low", "*{}"), ("high", "{}*")):
            run = self.show(f"echo {keys} print | {EXTENDIBLE} --hash-bits 4 --bits {end}", 9999)
            buckets = re.findall(r"    (\d+) depth (\d) (.*)", run.stdout)
            self.assertGreater(len(buckets), 2)
            bits = [
                s[: int(d)] if end == "high" else s[::-1][: int(d)][::-1] for s, d, _ in buckets
            ]
            self.assertEqual(self.select(".bits.strong"), [name.format(b) for b in bits])
            self.assertEqual(self.select(".kind"), [f"local depth {d}" for _, d, _ in buckets])
            held = re.findall(r"\d+", " ".join(chain for _, _, chain in buckets))
            self.assertEqual(self.cells("bucket"), held)
            self.assertEqual(self.select(".bits.middle"), re.findall(r"    (\d+)", run.stdout))

    def test_a_delete_closes_the_chain_up_and_counts_its_pages(self) -> None:
        # Five inserts read 1 + 1 + 1 + 2 + 2 pages and write 1 + 1 + 2 + 1 + 2. The search reads
        # two. The delete reads three, and writes the two that remain.
        static = "linhash.exe --scheme static --buckets 1"
        self.show(f"echo 1 2 3 4 5 search 3 delete 2 | {static}", step=9999)
        self.assertEqual((self.cells("bucket"), len(self.select(".overflow"))), (list("1345"), 1))
        self.assertEqual((self.counts()["page reads"], self.counts()["page writes"]), ("12", "9"))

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


if __name__ == "__main__":
    main()
