"""An input that can be read many times: its bytes, its encoding and its lines."""

import codecs
import hashlib
import io
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import chain
from typing import NamedTuple

from ..base.inputs import InputError
from .limits import MAX_LINE_CHARACTERS

BLOCK_BYTES, RUN_CHARACTERS = 1 << 18, 1 << 15
MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16's, with which it begins
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
NPZ = re.compile(rb"PK\x03\x04.{26}[^\0]{1,200}\.npy", re.S)  # the name of its first member
NOT_TEXT = {
    b"PK\x03\x04": "is a workbook or an archive; save as CSV, or unpack it",
    b"\xd0\xcf\x11\xe0": "is a workbook; save as CSV",
    b"\x1f\x8b": "is compressed; unpack it, or pipe it in and name - as the file",
    b"PAR1\x15": "is a Parquet file; save as CSV",
    b"\xfd7zXZ\0": "is compressed; unpack it, or pipe it in and name - as the file",
    b"\x28\xb5\x2f\xfd": "is compressed; unpack it, or pipe it in and name - as the file",
    b"ARROW1\0": "is an Arrow or Feather file; save as CSV",
    b"\x89HDF": "is an HDF5 file; save as CSV or .npy",
    b"MATLAB 5.0 MAT": "is a MATLAB file; save as CSV",
    b"SQLite format 3\0": "is an SQLite database; save the table as CSV",
    b"%PDF-": "is a PDF file; save the table as CSV",
}


class Source(NamedTuple):
    """A regular file, and what messages call it."""

    name: str
    path: str

    def head(self, size: int) -> bytes:
        """Return the first bytes."""
        with open(self.path, "rb") as file:
            return file.read(size)

    def blocks(self) -> Iterator[bytes]:
        """Yield all bytes, a block at a time."""
        with open(self.path, "rb") as file:
            yield from iter(partial(file.read, BLOCK_BYTES), b"")

    def sha256(self) -> str:
        """Return the digest of the bytes."""
        digest = hashlib.sha256()
        for block in self.blocks():
            digest.update(block)
        return digest.hexdigest()

    def lines(self, encoding: str) -> Iterator[str]:
        """Yield the lines, each ending in a line feed whatever it ended in."""
        return chain.from_iterable(self.runs_of_lines(encoding))

    def runs_of_lines(self, encoding: str) -> Iterator[list[str]]:
        """Yield the lines many at a time, without ever holding one that is too long."""
        # Bytes that the encoding lacks are carried along, so that they can be written back.
        with open(self.path, encoding=encoding, errors="surrogateescape") as file:
            number = 0
            try:
                while text := file.read(RUN_CHARACTERS):
                    text += file.readline(MAX_LINE_CHARACTERS + 2)
                    lines = io.StringIO(text).readlines()  # `splitlines` cuts at form feeds too
                    number += len(lines)
                    if len(lines[-1]) > MAX_LINE_CHARACTERS + 1:
                        raise InputError(
                            f"{self.name}, line {number}: is longer than the limit of "
                            f"{MAX_LINE_CHARACTERS:,} characters"
                        )
                    yield lines
            except UnicodeError:
                raise InputError(f"{self.name}: is not {encoding} text; see --encoding") from None


@contextmanager
def open_source(path: str) -> Iterator[Source]:
    """Open a file. Standard input ("-") and other pipes are first copied to disk."""
    if os.path.isdir(path):
        raise InputError(f"{path}: is a folder; name a file")
    if path != "-" and os.path.isfile(path):
        yield Source(path, path)
        return
    if path == "-" and sys.stdin is None:
        raise InputError("standard input is closed")
    with tempfile.TemporaryDirectory(prefix="refkmedians-") as folder:
        copy = os.path.join(folder, "input")
        with open(copy, "wb") as target:
            if path == "-":
                shutil.copyfileobj(sys.stdin.buffer, target)
            else:
                with open(path, "rb") as pipe:
                    shutil.copyfileobj(pipe, target)
        yield Source("standard input" if path == "-" else path, copy)


def find_encoding(source: Source, given: str | None = None) -> str:
    """Return the encoding given or marked, else UTF-8 if it is that, else Windows-1252."""
    head = source.head(4096)
    if NPZ.match(head):
        raise InputError(
            f"{source.name}: is a .npz archive of arrays; unpack it with `python -m zipfile -e "
            "FILE.npz FOLDER` and name the .npy files, or save each array with numpy.save"
        )
    for magic, cause in NOT_TEXT.items():
        if head.startswith(magic):
            raise InputError(f"{source.name}: {cause}")
    for mark, encoding in MARKS.items():
        if head.startswith(mark):
            return encoding
    if given:
        try:
            return codecs.lookup(io.TextIOWrapper(io.BytesIO(), given).encoding).name
        except (LookupError, ValueError):
            raise InputError(f"--encoding: {given!r} is not a known text encoding") from None
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 8 * min(even, odd):  # digits, in UTF-16 with no mark
        return "utf-16-le" if odd > even else "utf-16-be"
    if sum(byte < 9 or 13 < byte < 26 for byte in head) > max(2, len(head) / 25):
        raise InputError(f"{source.name}: is not text or a .npy file; save as CSV")
    try:
        for _ in codecs.iterdecode(source.blocks(), "utf-8"):
            pass
    except UnicodeError:
        return "cp1252"
    return "utf-8"
