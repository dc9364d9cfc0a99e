"""What `refkmedians bundle` writes."""

import ast
import builtins
import doctest
import inspect
import os
import shutil
import subprocess
import sys
import types

import pytest

import refkmedians
from refkmedians.bundle import assemble, rewrite
from tests.bundle.calls import bundle_text
from tests.bundle.interpreters import find_cpython
from tests.cli.running import cli, refusal
from tests.support.data import ROOT

FORMS = {
    "": {},
    "--no-docstrings": {"docstrings": False},
    "--integers": {"integers": True},
    "--integers --no-docstrings": {"integers": True, "docstrings": False},
    "--only predict": {"only": ("predict",)},
    "--integers --only fit,median": {"integers": True, "only": ("fit", "median")},
}
FUNCTIONS = ["fit", "l1_distance", "median", "predict", "select"]
every_form = pytest.mark.parametrize("flags", FORMS)


def nodes(text, *kinds):
    return [node for node in ast.walk(ast.parse(text)) if isinstance(node, kinds)]


def imported(text):
    module = types.ModuleType("kmedians")
    exec(text, vars(module))
    return module


def bundle_from(python, path, folder, *flags, **environment):
    environment = {**os.environ, "PYTHONPATH": str(path), **environment}
    command = [python, "-S", "-m", "refkmedians", "bundle", "-o", "-", *flags]
    return subprocess.check_output(command, cwd=folder, env=environment)


@pytest.fixture
def package_copy(tmp_path):
    ignored = shutil.ignore_patterns("__pycache__")
    return shutil.copytree(ROOT / "refkmedians", tmp_path / "site" / "refkmedians", ignore=ignored)


@every_form
def test_the_command_writes_a_small_file_that_names_its_origin(flags, tmp_path):
    outcome = cli("bundle", "-o", tmp_path / "kmedians.py", *flags.split())
    data = (tmp_path / "kmedians.py").read_bytes()
    assert data == bundle_text(**FORMS[flags]).encode("ascii")
    assert len(data) < 32_000
    assert f"{len(data):,} bytes" in outcome.err and not outcome.out
    origin = f"refkmedians {refkmedians.__version__} by `{f'refkmedians bundle {flags}'.strip()}`"
    assert origin in data.decode().splitlines()[0]
    assert imported(data).__version__ == refkmedians.__version__


def test_a_place_that_cannot_take_the_file_is_refused(tmp_path):
    assert "is a folder" in refusal("bundle", "-o", tmp_path)
    assert "folder does not exist" in refusal("bundle", "-o", tmp_path / "no" / "kmedians.py")
    assert list(tmp_path.iterdir()) == []


def test_the_bundle_never_replaces_its_own_source(package_copy):
    source = package_copy / "core" / "lloyd.py"
    before = source.read_bytes()
    command = [sys.executable, "-S", "-m", "refkmedians", "bundle", "-o", source]
    done = subprocess.run(command, cwd=package_copy.parent, capture_output=True, text=True)
    assert done.returncode == 2 and "is an input" in done.stderr
    assert source.read_bytes() == before


@every_form
def test_every_name_is_defined_and_only_struct_is_imported(flags):
    # A name that is missing only on a rare path would escape the tests that run the bundle.
    text = bundle_text(**FORMS[flags])
    imports = [ast.unparse(node) for node in nodes(text, ast.Import, ast.ImportFrom)]
    assert imports == ([] if "--integers" in flags else ["import struct"])
    known = {*dir(builtins), *vars(imported(text))}
    for statement in ast.parse(text).body:
        parts = list(ast.walk(statement))
        names = [part for part in parts if isinstance(part, ast.Name)]
        local = {name.id for name in names if isinstance(name.ctx, ast.Store)}
        local |= {part.arg for part in parts if isinstance(part, ast.arg)}
        local |= {part.name for part in parts if isinstance(part, ast.ExceptHandler)}
        assert {name.id for name in names} - local - known == set()


def test_the_integer_form_has_no_way_to_make_a_float():
    def float_makers(text):
        kinds = {type(node.value).__name__ for node in nodes(text, ast.Constant)}
        kinds |= {type(node).__name__ for node in nodes(text, ast.operator)}
        kinds |= {node.id for node in nodes(text, ast.Name)}
        return kinds & {"float", "complex", "Div", "Pow", "pow", "round", "math", "struct"}

    assert float_makers(bundle_text(integers=True)) == set()
    assert float_makers(bundle_text()) == {"float", "struct"}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_arguments_are_the_packages_but_for_engine_and_executor(name):
    def parameters(module):
        found = inspect.signature(getattr(module, name)).parameters.values()
        return [(each.name, each.kind, each.default) for each in found]

    expected = [each for each in parameters(refkmedians) if each[0] not in ("engine", "executor")]
    assert parameters(imported(bundle_text())) == expected


def test_the_public_names_and_their_examples():
    module = imported(bundle_text())
    assert module.__all__ == ["InputError", "Result", *FUNCTIONS]
    assert issubclass(module.InputError, ValueError)
    outcome = doctest.testmod(module)
    assert outcome.attempted >= len(FUNCTIONS) and not outcome.failed


@pytest.mark.parametrize("name", FUNCTIONS)
def test_only_one_function_is_kept_with_its_examples(name):
    module = imported(bundle_text(only=(name,)))
    classes = ["InputError", "Result"] if name == "fit" else ["InputError"]
    assert module.__all__ == [*classes, name]
    assert [each for each in FUNCTIONS if hasattr(module, each)] == [name]
    outcome = doctest.testmod(module)
    assert outcome.attempted and not outcome.failed


def test_predict_alone_is_under_8_kb_and_cannot_fit():
    text = bundle_text(only=("predict",), docstrings=False)
    assert len(text) < 8000
    assert not {"Record", "Generator", "lloyd", "weighted_median"} & vars(imported(text)).keys()


def test_only_takes_names_in_any_order_and_all_of_them_make_the_whole():
    def written(*words):
        return cli("bundle", "-o", "-", "--no-docstrings", *words).out

    assert written("--only", "select,fit", "--only", "fit") == written("--only", "fit,select")
    assert written("--only", ",".join(FUNCTIONS)).split("\n")[1:] == written().split("\n")[1:]


@pytest.mark.parametrize("names", ["predict,nearest", "Predict", ""])
def test_only_refuses_what_is_not_a_public_name(names, tmp_path):
    message = refusal("bundle", "-o", tmp_path / "kmedians.py", "--only", names)
    assert "--only: expected one of" in message and repr(names.split(",")[-1]) in message
    assert list(tmp_path.iterdir()) == []


def test_what_a_function_needs_is_found_from_the_source(package_copy, tmp_path):
    source = package_copy / "core" / "distance.py"
    text = source.read_text().replace("abs(x - y)", "squared(x - y)")
    source.write_text(f"{text}\n\ndef squared(x):\n    return x * x\n")
    data = bundle_from(sys.executable, package_copy.parent, tmp_path, "--only", "predict")
    assert imported(data).predict([[0, 0]], [[0, 3], [2, 2]]) == [1]  # 9 against 8, not 3 against 4


def test_a_result_behaves_as_the_packages_does():
    points = [[0], [1], [10]]
    ours, theirs = imported(bundle_text()).fit(points, 2), refkmedians.fit(points, 2)
    assert ours == theirs and theirs == ours
    assert ours != theirs._replace(n_iter=9) and ours != list(theirs)
    assert (repr(ours), len(ours), ours[2], ours[:2]) == (repr(theirs), 7, 1.0, theirs[:2])
    assert ours._asdict() == theirs._asdict()


@pytest.mark.parametrize("integers", [False, True])
def test_the_form_without_docstrings_is_the_same_code(integers):
    full, bare = (bundle_text(integers=integers, docstrings=keep) for keep in (True, False))
    tree = ast.parse(full)
    for node in ast.walk(tree):
        if isinstance(node, (ast.Module, ast.ClassDef, ast.FunctionDef)) and ast.get_docstring(
            node
        ):
            node.body = node.body[1:] or [ast.Pass()]
    assert ast.dump(ast.parse(bare)) == ast.dump(tree)
    assert bare.count("#") == 1 and "\n\n" not in bare


@every_form
def test_mpy_cross_compiles_it(flags, tmp_path):
    pytest.importorskip("mpy_cross")
    (tmp_path / "kmedians.py").write_text(bundle_text(**FORMS[flags]))
    subprocess.run([sys.executable, "-m", "mpy_cross", "kmedians.py"], cwd=tmp_path, check=True)
    assert (tmp_path / "kmedians.mpy").read_bytes().startswith(b"M")


def test_a_zipped_package_with_windows_line_ends_gives_the_same_bytes(package_copy, tmp_path):
    for path in package_copy.rglob("*.py"):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    archive = shutil.make_archive(tmp_path / "package", "zip", package_copy.parent)
    data = bundle_from(sys.executable, archive, tmp_path, PYTHONHASHSEED="1")
    assert data == bundle_text().encode()


@pytest.mark.slow
@pytest.mark.parametrize("version", ["3.10", "3.11", "3.12", "3.13", "3.14"])
def test_every_python_generates_the_same_bytes(version, tmp_path):
    data = bundle_from(find_cpython(version), ROOT, tmp_path, PYTHONHASHSEED=version[2:])
    assert data == bundle_text().encode()


def test_a_change_to_core_reaches_the_bundle(package_copy, tmp_path):
    source = package_copy / "core" / "distance.py"
    source.write_text(source.read_text().replace("abs(x - y)", "3 * abs(x - y)"))
    data = bundle_from(sys.executable, package_copy.parent, tmp_path)
    assert imported(data).l1_distance([1], [3]) == 6


def test_two_definitions_of_a_name_are_refused():
    module = assemble.read_module("core/distance.py", integers=False)
    with pytest.raises(RuntimeError, match=r"core/distance\.py: .* defines Point too"):
        assemble.one_namespace([module, module])


def test_rewriting_keeps_comments_and_counts_characters_not_bytes():
    text = 'def f(a: str = "é", *b: int, c: int = 1) -> int:\n    d: int = c  # kept\n'
    assert rewrite.without_annotations(text) == 'def f(a="é", *b, c=1):\n    d = c  # kept\n'


def test_a_hash_sign_in_a_string_is_not_a_comment():
    text = 'def f():\n    """Gone."""\n\n    return "# kept"  # gone\n'
    assert rewrite.without_prose(text) == 'def f():\n    return "# kept"\n'
