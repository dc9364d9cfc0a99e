"""What a release offered still holds. Its folder was filled by that release itself."""

import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

from refkmedians import check_chunk
from tests.release import interface
from tests.support.data import ROOT

RELEASE = Path(__file__).parent / "d68e9fc"


def pinned(name):
    return json.loads((RELEASE / f"{name}.json").read_text())


def load(name):
    if "sklearn" in name:
        pytest.importorskip("sklearn")
    return pickle.loads((RELEASE / f"{name}.pickle").read_bytes())


def holds(old, new):
    """Tell whether all of the old is in the new, which may have more fields."""
    if isinstance(old, dict):
        return all(key in new and holds(x, new[key]) for key, x in old.items())
    if isinstance(old, list):
        return len(old) == len(new) and all(map(holds, old, new))
    return old == new


@pytest.mark.parametrize("module", pinned("signatures"))
def test_every_call_is_still_possible(module):
    if "sklearn" in module:
        pytest.importorskip("sklearn")
    now = interface.signatures(module)
    for name, old in pinned("signatures")[module].items():
        positional = [p for p in old if p[1].startswith("POSITIONAL")]
        assert now[name][: len(positional)] == positional, name
        assert [p for p in old if p not in now[name]] == [], name
        added = [p for p in now[name] if p not in old and not p[1].startswith("VAR_")]
        assert [p for p in added if p[2] is None] == [], name


@pytest.mark.parametrize("command", pinned("flags"))
def test_every_flag_is_still_there(command):
    now = interface.flags(command)
    for name, old in pinned("flags")[command].items():
        assert now[name]["takes_value"] == old["takes_value"], name
        assert set(now[name]["choices"]) >= set(old["choices"]), name


def test_fit_returns_the_same_bits():
    assert interface.fit_digests() == pinned("fit")


@pytest.mark.filterwarnings("ignore:Trying to unpickle estimator")
@pytest.mark.parametrize("name", pinned("contents"))
def test_a_pickle_opens_whole(name):
    value = load(name)
    assert type(value).__name__ == name.removeprefix("sklearn.")
    assert holds(pinned("contents")[name], interface.contents(value))
    assert str(value) and repr(value)


@pytest.mark.parametrize("name", ["InputError", "Report", "Clustering", "MiniBatchKMeans"])
def test_a_pickle_of_a_moved_class_opens_before_any_import(name):
    program = "import pickle, sys; print(type(pickle.load(sys.stdin.buffer)).__name__)"
    data = (RELEASE / f"{name}.pickle").read_bytes()
    printed = subprocess.check_output([sys.executable, "-c", program], input=data, cwd=ROOT)
    assert printed.decode().strip() == name


def test_what_was_pickled_goes_on_working():
    assert load("KMedians").predict([[0, 1]]) == load("KMedians").labels_[:1]
    assert load("MiniBatchKMeans").partial_fit([[2]]).centers == [[1.5], [10]]
    rest = check_chunk([[9]], [[0], [9]], [1], first_row=2, weights=[1])
    assert load("PartialCheck").merge(rest).verdict(objective=4).counts == {"nearest-center": 1}
