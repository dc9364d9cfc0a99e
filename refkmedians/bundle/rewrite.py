"""Edits to Python source that leave the rest of its text alone.

`ast` only finds the places. `ast.unparse` would lose comments and layout, and its
output differs between versions of Python.
"""

import ast
import io
import re
import textwrap
import tokenize
from collections.abc import Callable, Collection, Iterator, Mapping
from itertools import accumulate

LINE_LENGTH = 100
Edit = tuple[int, int, str]  # start, end, and the text to put between them


class ParsedText:
    """A module's text, its syntax tree, and where in the text a node lies."""

    def __init__(self, text: str) -> None:
        self.text, self.tree, self.lines = text, ast.parse(text), text.split("\n")
        self.line_starts = [0, *accumulate(len(line) + 1 for line in self.lines)]

    def offset(self, line: int, column: int) -> int:
        """Convert a position from `ast`, whose columns count UTF-8 bytes."""
        return self.line_starts[line - 1] + len(self.lines[line - 1].encode()[:column].decode())

    def start(self, node: ast.expr | ast.stmt | ast.arg | ast.keyword) -> int:
        """Return the offset of a node's first character."""
        return self.offset(node.lineno, node.col_offset)

    def end(self, node: ast.expr | ast.stmt | ast.keyword) -> int:
        """Return the offset just past a node's last character."""
        assert node.end_lineno is not None and node.end_col_offset is not None
        return self.offset(node.end_lineno, node.end_col_offset)


def edited(text: str, find: Callable[[ParsedText, ast.AST], Iterator[Edit]]) -> str:
    """Apply the edits that `find` yields for each node. They must not overlap."""
    source = ParsedText(text)
    edits = [edit for node in ast.walk(source.tree) for edit in find(source, node)]
    for start, end, replacement in sorted(edits, reverse=True):
        text = text[:start] + replacement + text[end:]
    return text


def defaults_of(node: ast.arguments) -> dict[ast.arg, ast.expr]:
    """Return the parameters that have a default, each with its default."""
    positional = zip(reversed(node.posonlyargs + node.args), reversed(node.defaults))
    pairs = [*positional, *zip(node.kwonlyargs, node.kw_defaults)]
    return {parameter: default for parameter, default in pairs if default}


def docstring_of(node: ast.AST) -> ast.stmt | None:
    """Return the statement that is a class's or a function's docstring."""
    if isinstance(node, (ast.ClassDef, ast.FunctionDef)) and ast.get_docstring(node):
        return node.body[0]
    return None


def with_records(text: str) -> str:
    """Turn each NamedTuple, which has no methods, into a `Record`, which has no defaults."""

    def find(source: ParsedText, node: ast.AST) -> Iterator[Edit]:
        if isinstance(node, ast.ClassDef) and list(map(ast.unparse, node.bases)) == ["NamedTuple"]:
            fields = [item for item in node.body if isinstance(item, ast.AnnAssign)]
            names = ", ".join(f'"{ast.unparse(field.target)}"' for field in fields)
            listed = f"_fields = ({names}{',' if len(fields) == 1 else ''})"
            if len(listed) + 4 > LINE_LENGTH:
                rows = textwrap.indent(textwrap.fill(f"{names},", LINE_LENGTH - 8), " " * 8)
                listed = f"_fields = (\n{rows}\n    )"
            yield source.start(node.bases[0]), source.end(node.bases[0]), "Record"
            yield source.start(fields[0]), source.end(fields[-1]), listed

    return edited(text, find)


def without_annotations(text: str) -> str:
    """Remove annotations, and the comments that speak to linters and type checkers."""

    def find(source: ParsedText, node: ast.AST) -> Iterator[Edit]:
        if isinstance(node, ast.arguments):
            defaults = defaults_of(node)
            for parameter in ast.iter_child_nodes(node):
                if isinstance(parameter, ast.arg) and parameter.annotation:
                    start = source.start(parameter) + len(parameter.arg)
                    if parameter in defaults:
                        yield start, source.start(defaults[parameter]), "="
                    else:
                        yield start, source.end(parameter.annotation), ""
        elif isinstance(node, ast.FunctionDef) and node.returns:
            yield text.rindex(" ->", 0, source.start(node.returns)), source.end(node.returns), ""
        elif isinstance(node, ast.AnnAssign):
            yield source.end(node.target), source.end(node.annotation), ""

    def rejoined(signature: re.Match[str]) -> str:
        line = "".join(signature.groups())
        return line if len(line) <= LINE_LENGTH else signature[0]

    bare = re.sub(r"(?m)  # (type: ignore|noqa|fmt:).*$", "", edited(text, find))
    return re.sub(r"(?m)^(def \w+\()\n +(.*)\n(\):)$", rejoined, bare)


def without_arguments(text: str, names: Collection[str]) -> str:
    """Remove parameters with a default, and keyword arguments, that are not first in line."""

    def find(source: ParsedText, node: ast.AST) -> Iterator[Edit]:
        if isinstance(node, ast.keyword) and node.arg in names:
            yield text.rindex(",", 0, source.start(node)), source.end(node), ""
        elif isinstance(node, ast.arguments):
            for parameter, default in defaults_of(node).items():
                if parameter.arg in names:
                    yield text.rindex(",", 0, source.start(parameter)), source.end(default), ""

    return edited(text, find)


def with_defaults(text: str, defaults: Mapping[str, str]) -> str:
    """Give other defaults to the parameters of these names."""

    def find(source: ParsedText, node: ast.AST) -> Iterator[Edit]:
        if isinstance(node, ast.arguments):
            for parameter, default in defaults_of(node).items():
                if parameter.arg in defaults:
                    yield source.start(default), source.end(default), defaults[parameter.arg]

    return edited(text, find)


def without_examples(text: str) -> str:
    """End each docstring before its first example."""

    def find(source: ParsedText, node: ast.AST) -> Iterator[Edit]:
        if docstring := docstring_of(node):
            start, end = source.start(docstring), source.end(docstring)
            prose, example, _ = text[start:end].partition(">>>")
            if example:
                prose = prose.rstrip()
                closing = "\n" + " " * docstring.col_offset if "\n" in prose else ""
                yield start, end, f'{prose}{closing}"""'

    return edited(text, find)


def without_prose(text: str) -> str:
    """Remove comments, the docstrings of classes and functions, and blank lines."""

    def find(source: ParsedText, node: ast.AST) -> Iterator[Edit]:
        if docstring := docstring_of(node):
            alone = isinstance(node, (ast.ClassDef, ast.FunctionDef)) and len(node.body) == 1
            yield source.start(docstring), source.end(docstring), "pass" if alone else ""

    text = edited(text, find)
    lines = text.split("\n")
    for token in tokenize.generate_tokens(io.StringIO(text).readline):
        if token.type == tokenize.COMMENT:
            line, column = token.start
            lines[line - 1] = lines[line - 1][:column]
    return "".join(line.rstrip() + "\n" for line in lines if line.strip())
