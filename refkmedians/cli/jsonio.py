"""Printing standard JSON."""

import json
import math


def to_json(value: object, indent: str = "") -> str:
    """Write JSON with each list of numbers on one line. Infinity, which JSON lacks, is 1e999.

    >>> print(to_json({"a": [[1, math.inf]]}))
    {
      "a": [
        [1, 1e999]
      ]
    }
    """
    inner = indent + "  "
    if isinstance(value, dict) and value:
        items = [f"{inner}{json.dumps(key)}: {to_json(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(items) + f"\n{indent}}}"
    if isinstance(value, (list, tuple)):
        types = set(map(type, value))
        if types & {dict, list, tuple}:
            items = [inner + to_json(item, inner) for item in value]
            return "[\n" + ",\n".join(items) + f"\n{indent}]"
        if float in types:
            return f"[{', '.join(map(to_json, value))}]"
    if isinstance(value, float) and math.isinf(value):
        return "1e999" if value > 0 else "-1e999"
    return json.dumps(value, allow_nan=False)
