"""Checks that the includes of the files given run downward, and names those that do not."""

import re
import sys
from pathlib import Path

# The folders of common/ and of each part, from the top down. "." is the top-level folder itself,
# which in a part has the course classes. All parts may include common/.
LAYERS = {
    "common": "exercise cost trace cli cells table table/detect table/parse storage text"
    " compression io keys system . bytes",
    "linhash": "commands exercise explain malh index/batch index index/schemes index/format"
    " batching .",
    "extsort": "commands exercise explain files files/formats files/integers files/keys"
    " files/runs .",
    "ghj": "commands exercise explain tables tables/hash tables/keys tables/result paged .",
}
# Only these know of options.
USERS_OF_CLI = re.compile(r"\w+/(main\.cpp|commands/)|common/(cli|exercise|trace)/")


def depth(path: str) -> int:
    """The layer of a file. Raises ValueError if its folder is not listed."""
    part, *folders, name = path.split("/")
    return -1 if name == "main.cpp" else LAYERS[part].split().index("/".join(folders) or ".")


def fault(path: str, included: str) -> str:
    part, other = path.split("/")[0], included.split("/")[0]
    if included.startswith("common/cli/") and not USERS_OF_CLI.match(path):
        return "only commands know of options"
    if included.endswith(".inc"):
        return ""
    if other != part:
        return "" if other == "common" else "it is outside the part and common/"
    try:
        return "it lies in a higher layer" if depth(included) < depth(path) else ""
    except ValueError:
        return f"a folder is missing from {Path(__file__).name}"


def main() -> int:
    faults = [
        f"{path} includes {included}: {reason}"
        for path in sys.argv[1:]
        for included in re.findall(r'^#include "(.*)"', Path(path).read_text(), re.MULTILINE)
        if (reason := fault(path, included))
    ]
    for line in faults:
        print(line, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
