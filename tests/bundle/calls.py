"""Calling a bundle's functions on another interpreter. A call is the text of an expression."""

import ast
from functools import cache
from pathlib import Path

import refkmedians
from refkmedians.bundle.assemble import assemble
from tests.bundle import driver
from tests.bundle.interpreters import find

bundle_text = cache(assemble)


def literal(value):
    if isinstance(value, float):
        return f"from_bits({driver.to_bits(value):#x})"
    if isinstance(value, (list, tuple)):
        return f"[{', '.join(map(literal, value))}]"
    return repr(value)


def call(function, *arguments, **options):
    words = [*map(literal, arguments), *(f"{name}={literal(x)}" for name, x in options.items())]
    return f"kmedians.{function}({', '.join(words)})"


def answers(interpreter, folder, calls, **form):
    """Return the outcome of each call to a bundle of the given form."""
    run = find(interpreter)
    (folder / "kmedians.py").write_text(bundle_text(**form))
    lines = [f"print(repr(outcome(lambda: {text})))\n" for text in calls]
    script = folder / "script.py"
    script.write_text(Path(driver.__file__).read_text() + "import kmedians\n" + "".join(lines))
    found = [ast.literal_eval(line) for line in run(script).splitlines()]
    assert len(found) == len(calls) > 0
    return found


@cache
def package_answer(text):
    """Return the outcome of the same call to the package."""
    names = {"kmedians": refkmedians, "from_bits": driver.from_bits}
    return driver.outcome(lambda: eval(text, names))


def with_floats(answer, convert):
    """Pass every float of an outcome through a function."""
    if isinstance(answer, dict):
        return {name: with_floats(item, convert) for name, item in answer.items()}
    if isinstance(answer, list):
        return [with_floats(item, convert) for item in answer]
    if isinstance(answer, str) and answer.startswith("float "):
        return driver.plain(convert(driver.from_bits(int(answer.split()[1], 16))))
    return answer


def assert_same(calls, found, expected):
    for text, answer, wanted in zip(calls, found, expected, strict=True):
        assert answer == wanted, text[:1000]
