"""Text files that announce a format of their own: where their table is, or why there is none."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from ..analysis.formatting import brief
from ..base.inputs import InputError
from .table import Layout

# A format's first line, its name, and the line after which its one table follows.
PREAMBLES = [
    (r"@relation\s", "ARFF", r"@data\b"),
    (r"NAME ?:", "TSPLIB", r"NODE_COORD_SECTION"),
    (r"# \.PCD ", "PCD", r"DATA ascii"),
]
NOT_TABLES = {
    r'\{\s*"|\[\s*\{|\[\s*\[[^\]]*\]\s*,\s*\[|[\[{]\s*(\n|$)': "JSON",
    r"%%MatrixMarket": "a Matrix Market file",
    r"ply\nformat ": "a PLY mesh",
    r"(?-i:C?N?OFF)\s+\d+ +\d+": "an OFF mesh",
    r"# vtk DataFile": "a VTK file",
    r"ncols\s+\d+\nnrows\s": "an Esri grid",
    r"##fileformat=VCF": "a VCF file",
    r"<\?xml": "XML",
    r"<!DOCTYPE html|<html|<table": "HTML",
    r"\{\\rtf": "RTF",
    r"version https://git-lfs": "a Git LFS pointer to a file that was not fetched",
}
# A class, then index:value. Cells such as 10:30 alone are taken for times.
SPARSE_ROW = re.compile(r"[+-]?\d[\d.,]*(?:\s+qid:\d+)?((?:\s+\d+:[-+.\deE]+){1,9})(?!\S)")
TIMES = re.compile(r"(?!\s+1:\S+\s+2:)(?:\s+\d\d?:[0-5]\d(?:\.\d+)?)+")


def announced_layout(name: str, lines: Iterator[str], layout: Layout) -> tuple[str, Layout]:
    """Return the format that the first line announces, or "", and where its table begins.

    Blank lines and comments that begin with % may come before that line.
    """
    numbered = enumerate(map(str.strip, lines), 1)
    filled = (line for line in numbered if not re.match(r"%(?!%Matrix)|$", line[1]))
    head = list(islice(filled, 2))
    first = head[0][1] if head else ""
    for pattern, kind in NOT_TABLES.items():
        if re.match(pattern, "\n".join(text for _, text in head), re.I):
            raise InputError(f"{name}: looks like {kind}, not a table; save the rows as CSV")
    if (pairs := SPARSE_ROW.match(first)) and not TIMES.fullmatch(pairs[1]):
        raise InputError(
            f"{name}: looks like a LIBSVM file, with index:value cells such as "
            f"{brief(pairs[1].split()[0])!r}; save the rows as CSV"
        )
    if re.match(r'"?TOA5\b', first):  # a logger's: the station, names, units and statistics
        return "TOA5", layout._replace(header_line=2, first_line=5)
    for pattern, kind, last in PREAMBLES:
        if re.match(pattern, first, re.I):
            head += islice(filled, 20)
            if kind == "TSPLIB" and not any(text.startswith("EDGE_WEIGHT_") for _, text in head):
                break  # any table may have a "Name:" above it
            for number, text in chain(head, filled):
                if re.match(last, text, re.I):
                    return kind, layout._replace(skip=number, header=False)
            raise InputError(f"{name}: looks like {kind} with no rows of points; save them as CSV")
    return "", layout
