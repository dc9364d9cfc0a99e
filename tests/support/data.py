"""Where the data sets are, and what is known of them."""

import csv
import os
import statistics
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
IRIS = ROOT / "spec" / "examples" / "iris.csv"

# k and the lowest objective known, from long searches in NumPy. `lower_bound` proves each within 1%
# of the optimum, but for yeast (32%) and statlog (56%): see spec/guides/speed.md.
BEST_KNOWN = {
    "chicago": (8, 1346.760),
    "ecoli": (8, 114.67),
    "yeast": (10, 446.41),
    "statlog": (7, 289185.98),
    "s1": (15, 213810586),
    "unbalance": (8, 37569735),
    "a3": (50, 16607641),
}


def data_path(name):
    """Return a public data file's path, or skip the test."""
    folder = os.environ.get("REFKMEDIANS_DATA")
    if not folder:
        pytest.skip("where present: REFKMEDIANS_DATA does not name the public data sets' folder")
    return Path(folder) / name


def read_columns(path, columns):
    with open(path, newline="") as file:
        return [[float(cell) for cell in row[columns]] for row in list(csv.reader(file))[1:]]


@cache
def load(name):
    """Return a data set's rows. Chicago's are the z-scores of its four components."""
    if name == "iris":
        return read_columns(IRIS, slice(4))
    if name != "chicago":
        lines = data_path(f"{name}.txt").read_text().splitlines()
        return [[float(cell) for cell in line.split()] for line in lines]
    rows = read_columns(data_path("chicago_pcs.csv"), slice(2, 6))
    moments = [(statistics.mean(column), statistics.stdev(column)) for column in zip(*rows)]
    return [[(x - mean) / deviation for x, (mean, deviation) in zip(row, moments)] for row in rows]
