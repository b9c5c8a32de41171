"""Checks that the includes of the files given run downward, and names those that do not."""

import re
import sys
from pathlib import Path

# Each part's folders, from the top down. "" has the course classes. All may include common/.
LAYERS = {
    "linhash": "commands explain malh index/batch index index/schemes index/format",
    "extsort": "commands explain files files/formats files/integers files/keys files/runs",
    "ghj": "commands explain tables paged",
}
# Only these know of options.
USERS_OF_CLI = re.compile(r"\w+/(main\.cpp|commands/)|common/(cli|trace)/")


def depth(path: str) -> int:
    """The layer of a part's file. Raises ValueError if its folder is not listed."""
    part, *folders, name = path.split("/")
    return -1 if name == "main.cpp" else [*LAYERS[part].split(), ""].index("/".join(folders))


def fault(path: str, included: str) -> str:
    part, other = path.split("/")[0], included.split("/")[0]
    if included.startswith("common/cli/") and not USERS_OF_CLI.match(path):
        return "only commands know of options"
    if other == "common" or included.endswith(".inc"):
        return ""
    if other != part:
        return "it is outside the part and common/"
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
