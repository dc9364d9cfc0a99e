"""What a release offers: its names, signatures, flags, pickles and results.

To pin a release, run this file with that release on the path, and name a folder to fill:

    PYTHONPATH=CHECKOUT python tests/release/interface.py tests/release/COMMIT
"""

import argparse
import dataclasses
import hashlib
import inspect
import json
import pickle
import sys
from importlib import import_module
from pathlib import Path

import refkmedians
from refkmedians import analysis, relatives
from refkmedians.cli.main import COMMANDS, build_parser

MODULES = ["refkmedians", "refkmedians.analysis", "refkmedians.relatives", "refkmedians.testing"]
POINTS = [[0, 0], [1, 4], [2, 1], [8, 3], [9, 9], [30, 5]]


def parameters(function):
    """List each parameter's name, kind and default."""
    found = inspect.signature(function).parameters.values()
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in found]


def signatures(module):
    """Map each public function, class and method to its parameters."""
    found = {}
    for name in import_module(module).__all__:
        value = getattr(import_module(module), name)
        if callable(value) and value is not refkmedians.InputError:
            found[name] = parameters(value)
        if inspect.isclass(value):
            for method, function in inspect.getmembers(value, inspect.isfunction):
                if not method.startswith("_") and function.__module__.startswith("refkmedians"):
                    found[f"{name}.{method}"] = parameters(function)
    return found


def flags(command):
    """Map each of a command's flags to its choices, and to whether it takes a value."""
    (commands,) = (
        action
        for action in build_parser([command])._actions
        if isinstance(action, argparse._SubParsersAction)
    )
    return {
        name: {"choices": sorted(action.choices or ()), "takes_value": action.nargs != 0}
        for action in commands.choices[command]._actions
        for name in action.option_strings or [action.dest]
    }


def fit_digests():
    """Hash what `fit` returns on both engines, for several kinds of data and options."""
    digests = {}
    for n, unit in ((30, 1), (200, 1), (200, 7), (3000, 7)):
        points = [[(i * i * p % 1009 + i % 4 * 400) / unit for p in (3, 5, 11)] for i in range(n)]
        for name, options in {
            "defaults": {},
            "weights": {"weights": [i % 5 / 10 for i in range(n)], "swaps": 6, "n_init": 2},
            "others": {"init": "random", "even": "lower", "tol": 3, "seed": 9, "swaps": 4},
        }.items():
            result = tuple(refkmedians.fit(points, 5, **options))
            digests[f"{n}/{unit} {name}"] = hashlib.sha256(repr(result).encode()).hexdigest()
    return digests


def examples():
    """Return an instance of every public class."""
    from refkmedians.sklearn import KMedians

    def lazy(points, centers, max_iter):
        return {"centers": centers, "labels": [0] * len(points)}

    verdict = refkmedians.check([[0], [1], [9]], [[0], [9]], [1, 1, 2], objective=3)
    report = refkmedians.conform(lazy, only="basic")
    explained = analysis.analyze(POINTS, 2, scale="z", minimum=2)
    return [
        refkmedians.InputError("points: there are no rows"),
        refkmedians.fit(POINTS, 2),
        next(refkmedians.steps(POINTS, POINTS[:2])),
        refkmedians.KMedians(2).fit(POINTS),
        KMedians(2, random_state=0).fit(POINTS),
        refkmedians.check_chunk([[0], [1]], [[0], [9]], [0, 1], weights=[1, 0.5]),
        verdict,
        verdict.violations[0],
        report,
        report.failures[0],
        explained,
        explained.scaling,
        explained.summary,
        analysis.choose_k(POINTS, [1, 2, 3]),
        relatives.kmedoids(["aa", "ab", "zz"], 2, distance=relatives.levenshtein),
        relatives.fuzzy_cmeans(POINTS, 2),
        relatives.MiniBatchKMeans(init=[[0], [9]]).partial_fit([[1], [10]]),
    ]


def contents(value):
    """Return all that an object holds, as JSON's types."""
    if isinstance(value, Exception):
        return list(value.args)
    if hasattr(value, "_asdict"):
        return contents(value._asdict())
    if dataclasses.is_dataclass(value):
        return contents({f.name: getattr(value, f.name) for f in dataclasses.fields(value)})
    if isinstance(value, dict):
        return {str(key): contents(x) for key, x in value.items()}
    if isinstance(value, (list, tuple)):
        return [contents(x) for x in value]
    if hasattr(value, "tolist"):
        return value.tolist()
    return contents(vars(value)) if hasattr(value, "__dict__") else value


def pin(folder):
    pinned = {
        "signatures": {module: signatures(module) for module in [*MODULES, "refkmedians.sklearn"]},
        "flags": {command: flags(command) for command in COMMANDS},
        "fit": fit_digests(),
        "contents": {},
    }
    for example in examples():
        name = "sklearn." * ("sklearn" in type(example).__module__) + type(example).__name__
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(example, 4))
        pinned["contents"][name] = contents(example)
    for name, table in pinned.items():
        rows = ",\n".join(f"{json.dumps(key)}: {json.dumps(x)}" for key, x in table.items())
        (folder / f"{name}.json").write_text(f"{{\n{rows}\n}}\n")


if __name__ == "__main__":
    pin(Path(sys.argv[1]))
