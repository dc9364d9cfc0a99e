"""From a table to labels on a device, by the steps of the embedding guide."""

import ast
import subprocess
import sys

import pytest

from tests.bundle.calls import bundle_text
from tests.bundle.heap import install
from tests.bundle.interpreters import among, find
from tests.cli.running import QUICK, cli, save
from tests.support.data import IRIS, ROOT, load

TO_DEVICE = [sys.executable, ROOT / "spec" / "examples" / "to_device.py"]


def export(folder, *counts):
    """Fit iris, write model.py, and return the PC's labels."""
    outcome = cli("fit", IRIS, "-k", 3, "--scale", "z", "--json", *QUICK)
    command = [*TO_DEVICE, save(folder, outcome.out, "result.json")]
    flags = ["--counts", *map(str, counts)] if counts else []
    save(folder, subprocess.check_output([*command, *flags]), "model.py")
    return outcome.json["labels"]


def device_labels(interpreter, folder, readings):
    script = f"import model\nprint([model.label(reading) for reading in {readings}])"
    return ast.literal_eval(find(interpreter)(save(folder, script, "main.py")))


@pytest.mark.parametrize("interpreter", among("this", "double", "single", "30bit", "cortex-single"))
def test_a_device_with_floats_labels_iris_as_the_pc_did(interpreter, tmp_path):
    labels = export(tmp_path)
    save(tmp_path, bundle_text(only=("predict",)), "kmedians.py")
    assert device_labels(interpreter, tmp_path, load("iris")) == labels


@pytest.mark.parametrize("interpreter", among("this", "nofloat", "cortex-least"))
def test_a_device_with_integers_labels_iris_as_the_pc_did(interpreter, tmp_path):
    counts = (10, 100, 1000, 10)  # each column in a unit of its own
    labels = export(tmp_path, *counts)
    install(tmp_path, True, "source" if interpreter == "this" else "mpy", only=("predict",))
    readings = [[round(x * count) for x, count in zip(row, counts)] for row in load("iris")]
    assert device_labels(interpreter, tmp_path, readings) == labels


def test_counts_must_match_the_columns(tmp_path):
    result = save(tmp_path, {"centers": [[0, 0]]}, "result.json")
    done = subprocess.run([*TO_DEVICE, result, "--counts", "10"], capture_output=True, text=True)
    assert done.returncode == 2 and "give 2 positive numbers" in done.stderr and not done.stdout
