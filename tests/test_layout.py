"""Imports point toward `core`, and only the optional modules import third parties."""

import ast
import subprocess
import sys
from importlib.util import resolve_name

import pytest

import refkmedians
from refkmedians.base import rows
from tests.cli.running import QUICK, cli
from tests.support.data import IRIS, ROOT

MODULES = sorted((ROOT / "refkmedians").rglob("*.py"))
# Each part may import only from itself and from the parts before it.
ORDER = [
    "core", "_version", "base", "_reference", "fast", "oracle", "conformance",
    "_engine", "_api", "_bound", "_estimator", "sklearn", "testing",
    "analysis", "relatives", "tables", "bundle", "vectors", "cli", "_moved", "__init__", "__main__",
]  # fmt: skip
INNER_ORDER = {"conformance": ["cases", "subjects", "rules"]}
# What judges a fast k-medians must not lean on ours.
NEVER_FAST = {"oracle", "conformance"}
EXTRAS = {"sklearn.py": {"sklearn", "numpy"}, "analysis/plots.py": {"matplotlib"}}


def imports(path):
    package = ".".join(path.relative_to(ROOT).parent.parts)
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}".split(".") for alias in node.names)


@pytest.mark.parametrize("path", MODULES, ids=lambda path: str(path.relative_to(ROOT)))
def test_imports(path):
    name = path.relative_to(ROOT / "refkmedians")
    found = list(imports(path))
    inside = {parts[1] for parts in found if parts[0] == "refkmedians"}
    part = name.parts[0].removesuffix(".py")
    assert inside <= set(ORDER[: ORDER.index(part) + 1])
    assert not (part in NEVER_FAST and "fast" in inside)
    if len(name.parts) > 2 and (order := INNER_ORDER.get(part)):
        rooms = {parts[2] for parts in found if parts[:2] == ["refkmedians", part]}
        assert rooms <= set(order[: order.index(name.parts[1]) + 1])
    assert len(name.parts) == 1 or not name.name.startswith("_") or name.name == "__init__.py"
    outside = {parts[0] for parts in found} - sys.stdlib_module_names - {"refkmedians"}
    assert outside <= EXTRAS.get(name.as_posix(), set())
    assert "random" not in {parts[0] for parts in found}


def test_the_package_works_with_no_site_packages():
    program = "import refkmedians as r; print(r.fit([[0], [2], [9]], 2).objective)"
    done = subprocess.run([sys.executable, "-S", "-c", program], cwd=ROOT, capture_output=True)
    assert done.stdout.strip() == b"2.0", done.stderr


def test_importing_loads_no_third_party_module():
    program = "import sys; a = set(sys.modules); import refkmedians; print(*set(sys.modules) - a)"
    loaded = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True).split()
    assert {name.split(".")[0] for name in loaded} - sys.stdlib_module_names == {"refkmedians"}


def test_the_conformance_suite_loads_when_it_is_used():
    program = (
        "import sys, refkmedians as r\n"
        "for use in (lambda: dir(r), lambda: r.conform):\n"
        "    use(), print('refkmedians.conformance' in sys.modules)"
    )
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True)
    assert printed.split() == ["False", "True"]


def calls(function):
    """List the file and the name of each function of the package that a call runs."""
    seen, previous = [], sys.getprofile()
    sys.setprofile(lambda frame, event, _: event == "call" and seen.append(frame.f_code))
    try:
        function()
    finally:
        sys.setprofile(previous)
    prefix = f"{ROOT / 'refkmedians'}/"
    ours = [code for code in seen if code.co_filename.startswith(prefix)]
    return [(code.co_filename.removeprefix(prefix), code.co_name) for code in ours]


def test_the_reference_engine_shares_no_reader_with_the_fast_one():
    ran = calls(lambda: refkmedians.fit([[x] for x in range(50)], 2, swaps=1, engine="reference"))
    files = {file for file, _ in ran if not file.startswith("core/")}
    assert files == {
        "_api.py",
        "_engine.py",
        "_reference.py",
        "base/inputs.py",
        "base/arithmetic.py",
    }


def test_the_fit_command_checks_its_points_once(monkeypatch):
    sizes, check = [], rows.as_iterable

    def counting(items, *names):
        sizes.append(len(items))
        return check(items, *names)

    monkeypatch.setattr(rows, "as_iterable", counting)
    cli("fit", IRIS, "-k", 3, "--scale", "z", "--trace", *QUICK)
    assert sizes.count(150) == 1
