"""What goes into a bundle: the definitions that its public names reach, in one namespace."""

import ast
import symtable
from collections.abc import Collection, Iterable
from importlib.resources import files
from typing import NamedTuple

from .._version import __version__
from ..base.inputs import as_choice
from . import rewrite

CLASSES = ("InputError", "Result")
FUNCTIONS = ("fit", "predict", "median", "select", "l1_distance")
PUBLIC = CLASSES + FUNCTIONS

# In reading order. `_reference` supplies the `solve` and `label` that `_api` takes from `_engine`.
MODULES = (
    "bundle/record.py",
    "core/exact.py",
    "core/distance.py",
    "core/selection.py",
    "core/median.py",
    "core/generator.py",
    "core/problem.py",
    "core/seeding.py",
    "core/lloyd.py",
    "core/search.py",
    "base/inputs.py",
    "_reference.py",
    "_api.py",
)
PLAIN_MODULE, INTEGER_MODULE = "bundle/plain.py", "bundle/integers.py"
INTEGER_DEFAULTS = {"even": '"lower"', "tol": "0"}
MAY_IMPORT = ("math", "struct")

INTRODUCTION = """\
Exact k-medians clustering in one file, for CPython 3.8+, PyPy and MicroPython.

It offers {names}, at the end.
Bad input raises InputError, or TypeError for a wrong type. Numbers in parentheses
are clauses of the refkmedians specification, spec/kmedians.md.
"""
INTEGER_INTRODUCTION = """
This form needs no float support. Every number going in or coming out is an int,
nothing is rounded, and `even` is "lower" (the default) or "upper". Remarks below
about floats, rounding and midpoints describe the package that it was made from.
"""


class Definition(NamedTuple):
    """A top-level class, function or constant: its text, and the global names that it uses."""

    text: str
    uses: set[str]


class Module(NamedTuple):
    """A source file, rewritten for the bundle."""

    path: str
    docstring: str
    definitions: dict[str, Definition]


def global_names(scope: symtable.SymbolTable) -> set[str]:
    """Return the globals used in a scope or inside it. A local `select` is not the function."""
    own = {symbol.get_name() for symbol in scope.get_symbols() if symbol.is_global()}
    return own.union(*map(global_names, scope.get_children()))


def read_module(path: str, integers: bool) -> Module:
    """Rewrite one of the package's files and cut it into definitions; imports fall away."""
    text = files("refkmedians").joinpath(path).read_text(encoding="utf-8")
    text = rewrite.without_annotations(rewrite.with_records(text))
    text = rewrite.without_arguments(text, ("engine", "executor"))
    if integers:
        text = rewrite.with_defaults(text, INTEGER_DEFAULTS)
    if integers or path != "_api.py":  # the public examples are worth their room, but show floats
        text = rewrite.without_examples(text)
    tree, lines, definitions = ast.parse(text), text.split("\n"), {}
    for node in tree.body:
        if isinstance(node, (ast.ClassDef, ast.FunctionDef)):
            name = node.name
        elif isinstance(node, ast.Assign):
            name = ast.unparse(node.targets[0])
        else:
            continue
        first = node.lineno - 1
        while first and lines[first - 1].startswith(("#", "@")):
            first -= 1
        source = "\n".join(lines[first : node.end_lineno])
        definitions[name] = Definition(
            source, global_names(symtable.symtable(source, path, "exec"))
        )
    return Module(path, ast.get_docstring(tree) or "", definitions)


def one_namespace(modules: Iterable[Module]) -> dict[str, Definition]:
    """Merge the modules' definitions, none of which may hide another."""
    merged: dict[str, Definition] = {}
    for module in modules:
        if clashes := sorted(merged.keys() & module.definitions.keys()):
            raise RuntimeError(f"{module.path}: another bundled module defines {clashes[0]} too")
        merged |= module.definitions
    return merged


def reached(definitions: dict[str, Definition], names: Iterable[str]) -> set[str]:
    """Return these names, those that their definitions use, and so on."""
    found, pending = set(), set(names)
    while pending:
        name = pending.pop()
        found.add(name)
        if name in definitions:
            pending |= definitions[name].uses - found
    return found


def heading(module: Module) -> str:
    """Name a section's source, and give its docstring as a comment."""
    lines = [f"---- {module.path} ----", *module.docstring.split("\n")]
    return "\n".join(f"# {line}".rstrip() for line in lines)


def assemble(*, integers: bool = False, docstrings: bool = True, only: Collection[str] = ()) -> str:
    """Return the bundle's text, which depends on the package's source and nothing else.

    With `only`, it has just those public names and what they need.
    """
    only = sorted({as_choice(name, "--only", PUBLIC) for name in only})
    modules = [read_module(path, integers) for path in MODULES]
    definitions = one_namespace(modules)
    definitions |= read_module(PLAIN_MODULE, integers).definitions
    if integers:
        definitions |= read_module(INTEGER_MODULE, integers).definitions
    needed = reached(definitions, only or PUBLIC)

    public = ", ".join(f'"{name}"' for name in sorted(PUBLIC) if name in needed)
    imports = "".join(f"import {name}\n\n" for name in MAY_IMPORT if name in needed)
    parts = [f'{imports}__version__ = "{__version__}"\n__all__ = [{public}]']
    for module in modules:
        if kept := [definitions[name].text for name in module.definitions if name in needed]:
            parts += [heading(module), *kept]
    body = "\n\n\n".join(parts) + "\n"

    command = "refkmedians bundle"
    command += " --integers" if integers else ""
    command += "" if docstrings else " --no-docstrings"
    command += f" --only {','.join(only)}" if only else ""
    origin = f"# Generated from refkmedians {__version__} by `{command}`. Do not edit.\n"
    if not docstrings:
        return origin + rewrite.without_prose(body)
    names = ", ".join(only or FUNCTIONS)
    introduction = INTRODUCTION.format(names=names) + (INTEGER_INTRODUCTION if integers else "")
    return f'{origin}"""{introduction}"""\n\n{body}'
