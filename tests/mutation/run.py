"""Mutation testing of the code that is trusted: python -m tests.mutation.run [PATTERN ...]

Works on a scratch copy, one mutant at a time. Exits with 1 if a survivor is not explained
in equivalent.txt, or if a line there names no survivor.
"""

import argparse
import ast
import gc
import os
import shutil
import sys
import tempfile
from collections import Counter, defaultdict
from functools import partial, reduce
from importlib import import_module
from importlib.machinery import SourceFileLoader
from inspect import unwrap
from pathlib import Path

import pytest

from tests.mutation.mutants import compile_mutant, mutants
from tests.mutation.trial import Trials
from tests.support.data import ROOT


def oracle_files(folder, pattern, left_out):
    """Name a folder's files as they are found, so that a new one is not forgotten."""
    paths = sorted((ROOT / folder / "oracle").glob(pattern))
    return [f"oracle/{path.name}" for path in paths if path.stem not in left_out]


TARGETS = ["core/*.py", *oracle_files("refkmedians", "*.py", ["optimum"])]
TARGETS += [f"oracle/bound/{name}.py" for name in ("verifier", "certificate", "places", "direct")]
TARGETS += [f"base/{name}.py" for name in ("foreign", "rows", "inputs", "executors", "sums")]
TARGETS += ["_api.py"]
CHECKER_TESTS = oracle_files("tests", "test_*.py", ["test_optimum", "test_dask"])
TESTS = ["tests/core", *(f"tests/{name}" for name in CHECKER_TESTS)]
TESTS += ["tests/test_api.py", "tests/base", "tests/bound/test_verifier.py"]
# Without Hypothesis, whose examples change with its version, the score can be repeated.
OPTIONS = ["-qq", "-s", "--assert=plain", "-o", "addopts=", "--import-mode=importlib"]
OPTIONS += ["-m", "not slow and not hypothesis", "-p", "no:cacheprovider", "-p", "no:xdist"]
# Their threads do not outlive a fork, or they make each fork slow. Their tests skip.
HIDDEN = ("polars", "dask", "scipy", "sklearn", "torch", "xarray", "astropy")


def forget_modules():
    for name in [name for name in sys.modules if name.split(".")[0] in ("refkmedians", "tests")]:
        del sys.modules[name]


def swap_function(path, tree, mutant):
    """Put the mutant's code into the function that is already imported everywhere."""
    code = compile_mutant(tree, mutant, str(path))
    for name in mutant.function:
        code = next(c for c in code.co_consts if getattr(c, "co_name", "") == name)
    module = import_module(".".join(path.relative_to(Path.cwd()).with_suffix("").parts))
    unwrap(reduce(getattr, mutant.function, module)).__code__ = code


def swap_module(path, tree, mutant):
    """Make the next import of the module get the mutant."""
    code, get_code = compile_mutant(tree, mutant, str(path)), SourceFileLoader.get_code
    SourceFileLoader.get_code = lambda self, name: (
        code if self.path == str(path) else get_code(self, name)
    )


def bearing_on(path, items):
    """The tests of foreign containers call everything, but are only about reading input."""
    return [x for x in items if path.parent.name == "base" or "test_foreign" not in x.nodeid]


class Campaign:
    def __init__(self, chosen):
        self.chosen, self.outcomes = chosen, {}
        self.killers = defaultdict(list)
        self.trials = Trials(self.try_functions)

    def attempt(self, path, mutant, work):
        """A test that killed a neighbour goes first."""
        near, far = self.killers[path, mutant.function], self.killers[path]
        outcome, test = self.trials.fork(partial(work, list(dict.fromkeys(near + far))))
        if outcome != "survived":
            near.insert(0, test)
            far.insert(0, test)
        self.outcomes[mutant.name] = outcome
        print(f"{outcome:8} line {mutant.line:<3} {mutant.name}", file=sys.stderr, flush=True)

    def control(self, work):
        outcome, test = self.trials.fork(work)
        if outcome != "survived":
            pytest.exit(f"with no mutant, a child was {outcome} in {test}", 2)

    def try_functions(self, items):
        """Mutants inside functions: the tests are collected once, for all children."""
        self.trials.learn(items, {str(path) for path, _, _ in self.chosen})
        gc.freeze()  # or each child's first collection would copy the whole heap
        self.control(partial(self.trials.run, items))

        def work(path, tree, mutant, first):
            # A line inside a statement may have no code of its own.
            starts = [node.lineno for node in ast.walk(tree) if isinstance(node, ast.stmt)]
            lines = range(max(line for line in starts if line <= mutant.line), mutant.line + 1)
            visitors = set().union(*(self.trials.visitors[str(path), line] for line in lines))
            swap_function(path, tree, mutant)
            self.trials.run(bearing_on(path, [x for x in items if x.nodeid in visitors]), first)

        for path, tree, mutant in self.chosen:
            if mutant.function:
                self.attempt(path, mutant, partial(work, path, tree, mutant))

    def try_modules(self):
        """Mutants of constants and defaults: each child imports and collects anew."""

        def collect(first=()):
            self.trials.on_collected = partial(self.trials.run, first=first)
            pytest.main(OPTIONS + TESTS, [self.trials])

        def work(path, tree, mutant, first):
            swap_module(path, tree, mutant)
            collect(first)

        forget_modules()
        if rest := [entry for entry in self.chosen if not entry[2].function]:
            self.control(collect)
        for path, tree, mutant in rest:
            self.attempt(path, mutant, partial(work, path, tree, mutant))


def choose(package, patterns):
    for path in (path for target in TARGETS for path in sorted(package.glob(target))):
        tree = ast.parse(path.read_text(encoding="utf-8"))
        for mutant in mutants(tree, path.relative_to(package).as_posix()):
            if not patterns or any(pattern in mutant.name for pattern in patterns):
                yield path, tree, mutant


def report(outcomes, whole):
    lines = Path(__file__).with_name("equivalent.txt").read_text(encoding="utf-8").splitlines()
    listed = {line for line in lines if line and not line.startswith("#")}
    survivors = {name for name, outcome in outcomes.items() if outcome == "survived"}
    problems = [f"unexplained: {name}" for name in sorted(survivors - listed)]
    stale = (listed if whole else listed & set(outcomes)) - survivors
    problems += [f"listed, but no survivor: {name}" for name in sorted(stale)]
    counts = Counter(outcomes.values())
    summary = ", ".join(f"{counts[word]} {word}" for word in ("killed", "timeout", "survived"))
    print(*problems, f"{len(outcomes)} mutants: {summary}", sep="\n")
    return 1 if problems else 0


def main():
    parser = argparse.ArgumentParser(description=__doc__, fromfile_prefix_chars="@")
    parser.add_argument(
        "patterns", nargs="*", help="try only mutants with one of these in the name"
    )
    patterns = parser.parse_args().patterns
    os.environ.pop("REFKMEDIANS_DATA", None)
    sys.modules.update(dict.fromkeys(HIDDEN))
    os.environ["ARROW_DEFAULT_MEMORY_POOL"] = "system"  # its own reserves a gigabyte
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # its threads' buffers count against the memory limit
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder).resolve()
        for name in ("refkmedians", "tests", "spec"):
            shutil.copytree(ROOT / name, scratch / name)
        shutil.copy(ROOT / "pyproject.toml", scratch)
        os.chdir(scratch)
        sys.path[:] = [str(scratch)] + [entry for entry in sys.path if Path(entry) != ROOT]
        forget_modules()
        campaign = Campaign(list(choose(scratch / "refkmedians", patterns)))
        if not campaign.chosen:
            parser.error("no mutant has such a name")
        if status := pytest.main(OPTIONS + TESTS, [campaign.trials]):
            return status
        campaign.try_modules()
    return report(campaign.outcomes, whole=not patterns)


if __name__ == "__main__":
    sys.exit(main())
