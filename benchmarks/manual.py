"""Prints the benchmarks' results, and puts them in the manual."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from harness import ROOT
from matplotlib.figure import Figure

PAGE = ROOT / "docs/verification/performance.md"


def table_row(cells: Sequence[object]) -> str:
    texts = (f"{float(f'{cell:.3g}'):g}" if isinstance(cell, float) else cell for cell in cells)
    return "| " + " | ".join(map(str, texts)) + " |"


def rewrite(pattern: str, text: str) -> None:
    page, count = re.subn(pattern, lambda _: text, PAGE.read_text(), flags=re.MULTILINE)
    if count != 1:
        raise LookupError(f"{PAGE} has {count} places for {pattern}")
    PAGE.write_text(page)


def write_table(name: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """It replaces the table under the comment with that name."""
    lines = [table_row(header), "|---" * len(header) + "|", *map(table_row, rows)]
    print("", *lines, sep="\n", flush=True)
    mark = f"<!-- {name} -->\n"
    rewrite(rf"^{mark}(\|.*\n)*", mark + "\n".join(lines) + "\n")


def write_machine() -> None:
    info = Path("/proc/cpuinfo").read_text()
    model = re.findall(r"model name\s*: (.*)", info)
    vectors = "AVX-512" if "avx512f" in info else "AVX2" if "avx2" in info else "neither AVX"
    write_table("machine", ["processor", "cores", "vectors"], [[*model[:1], len(model), vectors]])


def write_plot(name: str, figure: Figure) -> None:
    figure.savefig(ROOT / f"docs/images/{name}.png", dpi=90)
