"""The sensor example, the heap and the stack."""

import ast
import sys

import pytest

from tests.bundle.calls import bundle_text
from tests.bundle.heap import AIM_KB, install, run_task
from tests.bundle.interpreters import ScriptError, among, find

POSES = sorted([[0, 0, 1024], [0, 0, -1024], [1024, 0, 0], [0, 1024, 0]])


def pose_of(center):
    """Return the simulated pose that is within 10 counts. The noise reaches 40, a knock 2047."""
    [pose] = [pose for pose in POSES if all(abs(x - y) <= 10 for x, y in zip(pose, center))]
    return pose


@pytest.mark.parametrize("interpreter", among("wasm", "nofloat", "30bit", "cortex-single"))
def test_the_sensor_example_finds_the_poses(interpreter, tmp_path):
    install(tmp_path, True, "source")
    *lines, last = find(interpreter)(tmp_path / "sensor.py").splitlines()
    poses = [pose_of(ast.literal_eval(line.removeprefix("center "))) for line in lines]
    assert sorted(poses) == POSES
    assert last == f"a new reading is in pose {poses.index([0, 0, 1024])}"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("build", "packing", "task"),
    [
        ("nofloat", "source", "default fit"),
        ("nofloat", "mpy", "sensor"),
        ("single", "mpy", "default fit"),
        ("double", "source", "sensor"),
        ("cortex-single", "source", "sensor"),
    ],
)
def test_500_points_fit_in_128_kb_with_the_module(build, packing, task, tmp_path):
    install(tmp_path, build == "nofloat", packing)
    centers = ast.literal_eval(run_task(tmp_path, task, build, heap_kb=AIM_KB))
    assert sorted(map(pose_of, centers)) == POSES


@pytest.mark.slow
@pytest.mark.parametrize(
    ("packing", "task", "heap_kb"),
    [("source", "predict", 80), ("source", "sensor", 92), ("mpy", "sensor", 72)],
)
def test_the_integer_form_needs_no_more_heap_than_at_its_release(packing, task, heap_kb, tmp_path):
    install(tmp_path, True, packing)
    answer = ast.literal_eval(run_task(tmp_path, task, "single", heap_kb=heap_kb))
    assert answer == [1] if task == "predict" else sorted(map(pose_of, answer)) == POSES


@pytest.mark.slow
def test_predict_needs_a_heap_far_too_small_for_a_fit(tmp_path):
    install(tmp_path, True, "mpy")
    assert run_task(tmp_path, "predict", "nofloat", heap_kb=32) == "[1]\n"
    with pytest.raises(ScriptError, match="MemoryError"):
        run_task(tmp_path, "sensor", "nofloat", heap_kb=32)


@pytest.mark.slow
@pytest.mark.parametrize(("packing", "heap_kb"), [("source", 32), ("bare", 32), ("mpy", 12)])
@pytest.mark.parametrize("build", ["single", "30bit", "nofloat", "cortex-single"])
def test_predict_alone_needs_32_kb_from_source_and_12_compiled(build, packing, heap_kb, tmp_path):
    install(tmp_path, build == "nofloat", packing, only=("predict",))
    assert run_task(tmp_path, "predict", build, heap_kb=heap_kb) == "[1]\n"


@pytest.mark.slow
def test_compiled_predict_on_a_cortex_without_floats_large_integers_or_f_strings(tmp_path):
    for name, packing, only, error in [
        ("source", "source", ("predict",), "SyntaxError"),
        ("whole", "mpy", (), "long int not supported"),
    ]:
        (tmp_path / name).mkdir()
        install(tmp_path / name, True, packing, only)
        with pytest.raises(ScriptError, match=error):
            run_task(tmp_path / name, "predict", "cortex-least")
    install(tmp_path, True, "mpy", only=("predict",))
    assert run_task(tmp_path, "predict", "cortex-least", heap_kb=12) == "[1]\n"


# The Unix port's stack of Python frames has 4,096 bytes. This uses up all but `room` of them.
WITH_LITTLE_STACK = """
import kmedians, micropython, sensor
def descend(room):
    if micropython.pystack_use() < 4096 - room:
        return descend(room)
    return kmedians.fit(sensor.readings(500), 4, n_init=1, swaps=2, method={method!r}).converged
print(descend({room}))
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "size"), [("sort", 1536), ("quickselect", 1536), ("median-of-medians", 2048)]
)
def test_a_fit_has_room_on_circuitpythons_stack_of_frames(method, size, tmp_path):
    # That stack has 1,536 bytes on a SAMD21, and 2,048 on other chips.
    def run(room):
        (tmp_path / "task.py").write_text(WITH_LITTLE_STACK.format(method=method, room=room))
        return find("30bit")(tmp_path / "task.py")

    install(tmp_path, False, "source")
    assert run(size) == "True\n"
    with pytest.raises(ScriptError, match="pystack exhausted"):
        run(256)


def deepest(function, *arguments, **options):
    """Return the most Python frames that a call has open at once."""
    depth = most = 0

    def count(frame, event, argument):
        nonlocal depth, most
        depth += {"call": 1, "return": -1}.get(event, 0)
        most = max(most, depth)

    previous = sys.getprofile()
    sys.setprofile(count)
    try:
        function(*arguments, **options)
    finally:
        sys.setprofile(previous)
    return most


@pytest.mark.parametrize(
    ("method", "frames"), [("sort", 20), ("quickselect", 20), ("median-of-medians", 30)]
)
def test_the_stack_stays_shallow(method, frames):
    bundle = {}
    exec(bundle_text(), bundle)
    points = [[i] for i in range(500)]  # in order, the worst case of a careless quickselect
    assert 5 < deepest(bundle["fit"], points, 1, n_init=1, method=method) <= frames
