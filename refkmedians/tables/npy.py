"""A table in NumPy's .npy format, read without NumPy and never unpickled."""

import ast
import math
import os
import re
import struct
from collections.abc import Iterator, Sequence
from typing import BinaryIO

from ..analysis.formatting import brief
from ..base.inputs import InputError
from .source import Source
from .splitting import require_narrow
from .table import Column, ColumnChunk, Layout, block_rows

MAGIC = b"\x93NUMPY"
MAX_HEADER_BYTES = 10_000
CODES = dict(zip(["f2", "f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"], "efdbhiqBHIQ"))
KINDS = {"f": "float", "i": "int", "u": "uint"}


class NpyTable:
    """A `TableReader` of one or two dimensions, in either order. One dimension is one column.

    So is a single row, if a vector is expected.
    """

    layout = Layout()

    def __init__(self, source: Source, is_vector: bool = False) -> None:
        self.source, name = source, source.name
        descr, self.by_column, self.shape, self.offset = read_header(source)
        found = re.fullmatch(r"([<>|=])(\w\d)", descr) if isinstance(descr, str) else None
        if not found or found[2] not in CODES:
            raise InputError(f"{name}: holds {brief(repr(descr))}; save floats or integers")
        if len(self.shape) not in (1, 2):
            raise InputError(f"{name}: has {len(self.shape)} dimensions; a table has 1 or 2")
        self.order, self.code = found[1].replace("|", "="), CODES[found[2]]
        self.size = int(found[2][1])
        self.type_name = f"{KINDS[found[2][0]]}{8 * self.size}"
        self.is_float32 = self.code == "f"
        self.height, self.width = (*self.shape, 1)[:2]
        if os.path.getsize(source.path) != self.offset + self.height * self.width * self.size:
            raise InputError(f"{name}: its size is not that of an array of shape {self.shape}")
        if self.height == 1 and self.width > 1 and is_vector:
            self.height, self.width = self.width, 1
        require_narrow(name, self.width)
        self.columns = [Column(j, "", "number") for j in range(self.width)]

    def place(self, number: int) -> str:
        """Name a row, counting from 0 as NumPy does."""
        return f"row {number}"

    def describe(self) -> list[str]:
        """Say how the table was read."""
        return [f".npy, {self.type_name}"]

    def values(self, file: BinaryIO, start: int, count: int) -> list[float]:
        """Read consecutive values. Integers stay integers."""
        file.seek(self.offset + start * self.size)
        return list(struct.unpack(f"{self.order}{count}{self.code}", file.read(count * self.size)))

    def blocks(self, columns: Sequence[Column]) -> Iterator[ColumnChunk]:
        """Yield some columns as they are stored."""
        positions, step = [column.position for column in columns], block_rows(self.width)
        with open(self.source.path, "rb") as file:
            for start in range(0, self.height, step):
                count = min(step, self.height - start)
                if self.by_column:
                    read = [self.values(file, j * self.height + start, count) for j in positions]
                else:
                    flat = self.values(file, start * self.width, count * self.width)
                    read = [flat[j :: self.width] for j in positions]
                yield ColumnChunk(range(start, start + count), read)

    def cells(self) -> Iterator[list[str]]:
        """Yield every row as text."""
        for block in self.blocks(self.columns):
            yield from (list(map(repr, row)) for row in zip(*block.columns))

    def numbers(self, columns: Sequence[Column], lenient: bool = False) -> Iterator[ColumnChunk]:
        """Yield some columns' numbers."""
        for places, stored in self.blocks(columns):
            floats = [list(map(float, values)) for values in stored]
            for column, exact, rounded in zip(columns, stored, floats):
                if not lenient and (exact != rounded or not math.isfinite(sum(rounded))):
                    self.require_binary64(places, column, exact)
            yield ColumnChunk(places, floats)

    def require_binary64(self, places: Sequence[int], column: Column, values: list[float]) -> None:
        """Refuse infinities, and integers that would change."""
        for place, x in zip(places, values):
            if math.isinf(x) or (isinstance(x, int) and float(x) != x):
                cause = "is not a finite number" if math.isinf(x) else "would change as a float64"
                raise InputError(f"{self.source.name}, row {place}, {column.place}: {x} {cause}")


def read_header(source: Source) -> tuple[object, bool, tuple[int, ...], int]:
    """Return the type, whether the order is by column, the shape, and where the data begin."""
    head = source.head(MAX_HEADER_BYTES)
    start = 10 if head[6:7] == b"\x01" else 12
    end = start + int.from_bytes(head[8:start], "little")
    try:
        fields = ast.literal_eval(head[start:end].decode("utf-8", "replace"))
        descr, by_column, shape = fields["descr"], fields["fortran_order"], tuple(fields["shape"])
        if isinstance(by_column, bool) and all(type(n) is int and n >= 0 for n in shape):
            return descr, by_column, shape, end
    except (SyntaxError, ValueError, TypeError, KeyError, RecursionError, MemoryError):
        pass
    raise InputError(f"{source.name}: the .npy header is damaged")
