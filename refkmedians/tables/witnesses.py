"""Where in the table a violation's witness is. The checker counts points and columns from 0."""

from dataclasses import replace

from ..oracle.verdict import Verdict
from .dataset import Dataset


def find_rows(dataset: Dataset, points: set[int]) -> dict[int, str]:
    """Read the table again, as far as the last of some points, and name their rows."""
    rows: dict[int, str] = {}
    start = 0
    for batch in dataset.batches() if points else ():
        for point in points:
            if start <= point < start + len(batch.places):
                rows[point] = dataset.table.place(batch.places[point - start])
        start += len(batch.places)
        if len(rows) == len(points):
            break
    return rows


def locate(verdict: Verdict, dataset: Dataset) -> tuple[list[str | None], list[str]]:
    """Return each violation's place in the table, and the same as lines to print."""
    witnesses = [violation.witness for violation in verdict.violations]
    rows = find_rows(replace(dataset), {w["point"] for w in witnesses if "point" in w})
    places: list[str | None] = []
    legend = {}
    for witness in witnesses:
        if "point" in witness:
            places.append(rows[witness["point"]])
            legend[f"point {witness['point']}"] = places[-1]
        elif "column" in witness:
            places.append(dataset.features[witness["column"]].place)
            legend[f"column {witness['column']}"] = places[-1]
        else:
            places.append(None)
    lines = [f"  {counted} is {place}" for counted, place in legend.items()]
    return places, [f"in {dataset.table.source.name}:", *lines] if lines else []
