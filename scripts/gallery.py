"""Runs the examples, and writes docs/cookbooks/gallery.md with a picture of each.

Usage: /usr/bin/python3 scripts/gallery.py [NAME]... [--print]
"""

import argparse
import itertools
import re
from pathlib import Path

import matplotlib.pyplot as plt
import pictures
from key_reference import as_markdown
from runs import ROOT, output_of

OPENING = """# Gallery

Every example in `parameter_files/`, with the comment that it opens with. To start from one:

```sh
build/hjsolve examples obstacles --output my-case    # copies it, with its mesh
build/hjsolve run my-case/obstacles.prm
```

A picture shows the last frame. A white line is the level $u = 0$, a red one is a trajectory from
its dot, and grey is never reached. The sources are in the [bibliography](../bibliography.md).
`scripts/gallery.py` runs the examples and writes this page."""

SECTIONS = {
    "fronts": "Fronts",
    "steady": "Distances and travel times",
    "reach": "Control, reachability and games",
    "second-order": "Curvature and noise",
    "transport": "Transport",
    "conservation-laws": "Conservation laws",
    "dg": "DG P1",
    "nonstandard": "The nonstandard scheme",
    "central-upwind": "Central-upwind schemes",
    "anti-dissipative": "Anti-dissipative schemes",
}
# The folders in whose examples the level u = 0 bounds a set.
WITH_FRONTS = ("fronts", "reach", "second-order")


def examples() -> list[Path]:
    """By section; the user's own kinds of problem before the papers', and numbers by value."""

    def place(file: Path) -> tuple[int, bool, str]:
        name = re.sub(r"\d+", lambda digits: digits[0].zfill(3), file.stem)
        return list(SECTIONS).index(file.parent.name), name.startswith("example-"), name

    return sorted((ROOT / "parameter_files").glob("*/*.prm"), key=place)


def row(file: Path) -> str:
    lines = itertools.takewhile(lambda line: line.startswith("#"), file.read_text().splitlines())
    comment = " ".join(line[1:].strip() or "\n" for line in lines)
    parts = [as_markdown(part).replace("|", "&#124;") for part in comment.split("\n")]
    text = "<br><br>".join([f"**`{file.stem}`**", *parts])
    return f"| ![The last frame of {file.stem}](../images/gallery/{file.stem}.png) | {text} |"


def page() -> str:
    paragraphs = [OPENING]
    for folder, files in itertools.groupby(examples(), lambda file: file.parent.name):
        rows = [f"| result | `parameter_files/{folder}/` |", "|---|---|", *map(row, files)]
        paragraphs += [f"## {SECTIONS[folder]}", "\n".join(rows)]
    return "\n\n".join(paragraphs)


def draw(file: Path) -> None:
    figure = plt.figure(figsize=(4.4, 3.3), layout="compressed")
    with output_of(file, {}) as folder:
        pictures.draw(figure, folder, front=file.parent.name in WITH_FRONTS)
    pictures.save(figure, ROOT / f"docs/images/gallery/{file.stem}.png")
    plt.close(figure)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="NAME", help="draw only these examples")
    parser.add_argument("--print", action="store_true", help="print the page, and change no file")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - {file.stem for file in examples()}:
        parser.error(f"there is no example {', '.join(sorted(unknown))}")
    if arguments.print:
        print(page())
        return
    plt.rcParams["font.size"] = 11
    for file in examples():
        if file.stem in arguments.names or not arguments.names:
            print(file.stem, flush=True)
            draw(file)
    (ROOT / "docs/cookbooks/gallery.md").write_text(page() + "\n")


if __name__ == "__main__":
    main()
