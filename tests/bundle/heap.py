"""The heap that a bundle needs on 32-bit MicroPython. `python -m tests.bundle.heap` prints it."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from tests.bundle.calls import bundle_text
from tests.bundle.interpreters import ScriptError, find
from tests.support.data import ROOT

AIM_KB = 128
SENSOR = ROOT / "spec" / "examples" / "sensor.py"
TASKS = {
    "predict": "import kmedians; print(kmedians.predict([(9, 1, 2)], [(0, 0, 0), (8, 0, 0)]))",
    "sensor": "import sensor; print(sensor.learn())",
    # The caller keeps the rows too, and the default search has longer to fragment the heap.
    "default fit": "import kmedians, sensor; rows = list(sensor.readings(500))\n"
    "print(kmedians.fit(rows, 4).centers)",
}


def install(folder, integers, packing, only=()):
    """Put the sensor example and a bundle, as "source", "bare" source or "mpy", in a folder."""
    shutil.copy(SENSOR, folder)
    source = folder / "kmedians.py"
    source.write_text(bundle_text(integers=integers, docstrings=packing != "bare", only=only))
    if packing == "mpy":
        pytest.importorskip("mpy_cross")
        subprocess.run([sys.executable, "-m", "mpy_cross", source.name], cwd=folder, check=True)
        source.unlink()


def run_task(folder, task, interpreter, **limits):
    (folder / "task.py").write_text(TASKS[task])
    return find(interpreter)(folder / "task.py", **limits)


def least_heap(folder, task, start_kb, step_kb):
    """Shrink the heap until the task fails. Bisection would not do: fragmentation is erratic."""
    for heap_kb in range(start_kb, 0, -step_kb):
        try:
            run_task(folder, task, "single", heap_kb=heap_kb)
        except ScriptError as error:
            if "MemoryError" not in str(error):
                raise
            break
    return f"{heap_kb + step_kb} KB" if heap_kb < start_kb else f"over {start_kb} KB"


def print_table(only, tasks, start_kb, step_kb):
    for integers in (False, True):
        for packing in ("source", "bare", "mpy"):
            with tempfile.TemporaryDirectory() as name:
                folder = Path(name)
                install(folder, integers, packing, only)
                size = next(folder.glob("kmedians.*")).stat().st_size
                heaps = {task: least_heap(folder, task, start_kb, step_kb) for task in tasks}
            form = "integers" if integers else "floats"
            print(*only, form, packing, f"{size} bytes", heaps, flush=True)


if __name__ == "__main__":
    print_table(("predict",), ["predict"], 48, 1)
    print_table((), TASKS, AIM_KB, 4)
