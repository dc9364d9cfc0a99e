"""Reading JSON, within limits."""

import json
import os
import re
from itertools import accumulate
from typing import Any

from ..base.inputs import InputError
from .limits import MAX_JSON_BYTES, MAX_JSON_NESTING
from .source import Source, find_encoding

# A string that is not closed ends with the text, so that no quote is ever tried twice.
STRING = re.compile(r'"[^"\\]*(?:\\.?[^"\\]*)*(?:"|\Z)', re.S)
NOT_BRACKETS = re.compile(r"[^\[\]{}]+")


def is_json(source: Source) -> bool:
    """Tell whether a file begins as a JSON object or array does, in any Unicode encoding."""
    start = source.head(200).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff \t\r\n")
    return start.startswith((b"{", b"["))


def read_json(source: Source) -> Any:
    """Read a JSON file. NaN and Infinity are let through, to be judged by the checker."""
    if os.path.getsize(source.path) > MAX_JSON_BYTES:
        raise InputError(f"{source.name}: is larger than the limit of {MAX_JSON_BYTES:,} bytes")
    with open(source.path, encoding=find_encoding(source), errors="replace") as file:
        return parse_json(file.read(), source.name)


def parse_json(text: str, name: str) -> Any:
    """Read JSON text, which messages call `name`."""
    brackets = NOT_BRACKETS.sub("", STRING.sub("", text))
    if any(d > MAX_JSON_NESTING for d in accumulate(1 if c in "[{" else -1 for c in brackets)):
        raise InputError(f"{name}: nests deeper than the limit of {MAX_JSON_NESTING} levels")
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        place = f"{name}, line {error.lineno}, character {error.colno}"
        raise InputError(f"{place}: is not JSON: {error.msg}") from None
    except ValueError:
        raise InputError(f"{name}: holds an integer of thousands of digits") from None
