"""A table in NumPy's .npy format, read without NumPy and never unpickled."""

import ast
import math
import os
import re
import struct
from array import array
from collections.abc import Iterator, Sequence
from typing import BinaryIO

from ..analysis.formatting import brief
from ..base.inputs import InputError
from .source import Source
from .splitting import require_narrow
from .table import Column, ColumnChunk, Layout, chunk_rows, marked_values, without

MAGIC = b"\x93NUMPY"
MAX_HEADER_BYTES = 10_000  # NumPy's own limit
# The types, as kind and bytes, with their codes in `struct`.
CODES = {"f2": "e", "f4": "f", "f8": "d", "b1": "?"}
CODES |= {f"i{2**n}": code for n, code in enumerate("bhiq")}
CODES |= {f"u{2**n}": code for n, code in enumerate("BHIQ")}
KINDS = {"f": "float", "i": "int", "u": "uint", "b": "bool"}
# Writers other than NumPy also give a type as one letter, or by name.
LETTERS = {"half": "e", "single": "f", "double": "d", "float": "d", "bool": "?", "bool_": "?"}
LETTERS |= {"int": "n", "int_": "n", "intp": "n", "p": "n", "uint": "N", "uintp": "N", "P": "N"}
C_NAMES = dict(zip(["byte", "short", "intc", "long", "longlong"], "bhilq"))
LETTERS |= C_NAMES | {f"u{name}": letter.upper() for name, letter in C_NAMES.items()}


class NpyTable:
    """A `TableReader` of one or two dimensions, in either order. One dimension is one column.

    So is a single row, if a vector is expected.
    """

    def __init__(self, source: Source, layout: Layout, is_vector: bool = False) -> None:
        self.source, self.layout, name = source, Layout(na=layout.na), source.name
        descr, self.by_column, self.shape, self.offset = read_header(source)
        self.order, kind = read_type(descr)
        if kind not in CODES:
            raise InputError(f"{name}: holds {brief(repr(descr))}; save floats or integers")
        if len(self.shape) not in (1, 2):
            raise InputError(f"{name}: has {len(self.shape)} dimensions; a table has 1 or 2")
        self.code, self.size = CODES[kind], int(kind[1])
        self.type_name = "bool" if kind == "b1" else f"{KINDS[kind[0]]}{8 * self.size}"
        self.is_float32 = self.code == "f"
        self.height, self.width = (*self.shape, 1)[:2]
        if not self.width:
            raise InputError(f"{name}: has no columns, as its shape is {self.shape}")
        if os.path.getsize(source.path) != self.offset + self.height * self.width * self.size:
            raise InputError(f"{name}: its size is not that of an array of shape {self.shape}")
        if self.height == 1 and self.width > 1 and is_vector:
            self.height, self.width = self.width, 1
        require_narrow(name, self.width)
        self.columns = [Column(j, "", "number") for j in range(self.width)]

    def most_rows(self) -> int:
        """Count the rows."""
        return self.height

    def place(self, number: int) -> str:
        """Name a row, counting from 0 as NumPy does."""
        return f"row {number}"

    def describe(self) -> list[str]:
        """Say how the table was read."""
        return [f".npy, {self.type_name}"]

    def values(self, file: BinaryIO, start: int, count: int) -> tuple[float, ...]:
        """Read consecutive values. Integers stay integers."""
        file.seek(self.offset + start * self.size)
        return struct.unpack(f"{self.order}{count}{self.code}", file.read(count * self.size))

    def stored(self, columns: Sequence[Column]) -> Iterator[tuple[range, list[Sequence[float]]]]:
        """Yield the numbers of some rows, and some of their columns as they are stored."""
        positions, step = [column.position for column in columns], chunk_rows(self.width)
        read: list[Sequence[float]]
        with open(self.source.path, "rb") as file:
            for start in range(0, self.height, step):
                count = min(step, self.height - start)
                if self.by_column:
                    read = [self.values(file, j * self.height + start, count) for j in positions]
                else:
                    flat = self.values(file, start * self.width, count * self.width)
                    read = [flat[j :: self.width] for j in positions]
                yield range(start, start + count), read

    def cells(self) -> Iterator[list[str]]:
        """Yield every row as text."""
        for _, columns in self.stored(self.columns):
            yield from ([repr(+x) for x in row] for row in zip(*columns))  # +True is 1

    def numbers(self, columns: Sequence[Column], lenient: bool = False) -> Iterator[ColumnChunk]:
        """Yield some columns' numbers."""
        marked = marked_values(self.layout)
        if self.is_float32:  # a mark such as -99.9 was rounded as the values were
            marked = set(array("f", marked))
        for places, stored in self.stored(columns):
            floats = [list(c if self.code in "efd" else map(float, c)) for c in stored]
            for column, exact, rounded in zip(columns, stored, floats):
                changed = self.code in "qQ" and list(exact) != rounded
                if not lenient and (changed or not math.isfinite(sum(rounded))):
                    self.require_binary64(places, column, exact)
            yield ColumnChunk(places, [without(marked, values) for values in floats])

    def require_binary64(self, places: range, column: Column, values: Sequence[float]) -> None:
        """Refuse infinities, and integers that would change."""
        for place, x in zip(places, values):
            if math.isinf(x) or (isinstance(x, int) and float(x) != x):
                cause = "is not a finite number" if math.isinf(x) else "would change as a float64"
                raise InputError(f"{self.source.name}, row {place}, {column.place}: {x} {cause}")


def read_type(descr: object) -> tuple[str, str]:
    """Return a type's byte order, and its kind and size; "" for one that is no number.

    >>> read_type(">f4"), read_type("uint8"), read_type("<d")
    (('>', 'f4'), ('=', 'u1'), ('<', 'f8'))
    """
    if not isinstance(descr, str):
        return "=", ""
    order, name = descr[0] if descr.startswith(("<", ">")) else "=", descr.lstrip("<>=|")
    if sized := re.fullmatch(r"(float|int|uint)(8|16|32|64)", name):
        return order, f"{name[0]}{int(sized[2]) // 8}"
    letter = LETTERS.get(name, name)
    for kind, letters in {"f": "efd", "i": "bhilqn", "u": "BHILQN", "b": "?"}.items():
        if len(letter) == 1 and letter in letters:
            return order, f"{kind}{struct.calcsize(letter)}"
    return order, name


def read_header(source: Source) -> tuple[object, bool, tuple[int, ...], int]:
    """Return the type, whether the order is by column, the shape, and where the data begin."""
    head = source.head(12 + MAX_HEADER_BYTES)
    start = 10 if head[6:7] == b"\x01" else 12
    end = start + int.from_bytes(head[8:start], "little")
    # Python 2 wrote the shape as (3L, 2L).
    text = re.sub(r"(?<=\d) ?L\b", "", head[start:end].decode("latin-1"))
    try:
        fields = ast.literal_eval(text)
        descr, by_column, shape = fields["descr"], fields["fortran_order"], tuple(fields["shape"])
        if isinstance(by_column, bool) and all(type(n) is int and 0 <= n < 2**63 for n in shape):
            return descr, by_column, shape, end
    except (SyntaxError, ValueError, TypeError, KeyError, RecursionError, MemoryError):
        pass
    raise InputError(f"{source.name}: the .npy header is damaged")
