"""The vectors as the bytes of their files."""

import json
import math
from importlib.resources import files

from .flags import FLAGS
from .numbers import distances, generators, medians, selections
from .runs import fits, seedings, traces
from .vector import Vector
from .verdicts import verdicts

FORMAT = 1
KINDS = {
    "distance": distances,
    "selection": selections,
    "median": medians,
    "generator": generators,
    "seeding": seedings,
    "lloyd": traces,
    "fit": fits,
    "check": verdicts,
}


def vector_files() -> dict[str, bytes]:
    """Return each file's name and content, the schema included."""
    made = {f"{kind}.json": document(kind, list(make())).encode() for kind, make in KINDS.items()}
    schema = files(__package__).joinpath("schema.json").read_text(encoding="utf-8")
    return made | {"schema.json": schema.encode()}


def document(kind: str, vectors: list[Vector]) -> str:
    """Lay out one file with a line for each field of a vector, so that changes are easy to see."""
    used = sorted({flag for vector in vectors for flag in vector.flags})
    flags = members({flag: FLAGS[flag] for flag in used}, "    ")
    listed = ",\n".join(f"    {{\n{members(v._asdict(), ' ' * 6)}\n    }}" for v in vectors)
    head = members({"format": FORMAT, "kind": kind}, "  ")
    return f'{{\n{head},\n  "flags": {{\n{flags}\n  }},\n  "vectors": [\n{listed}\n  ]\n}}\n'


def members(fields: dict[str, object], indent: str) -> str:
    """Return an object's members, one to a line."""
    return ",\n".join(f'{indent}"{key}": {json.dumps(plain(x))}' for key, x in fields.items())


def plain(value: object) -> object:
    """Keep to strict JSON, and write small whole numbers without a fraction."""
    if isinstance(value, dict):
        return {key: plain(x) for key, x in value.items()}
    if isinstance(value, (list, range)):
        return [plain(x) for x in value]
    if isinstance(value, float):
        if not math.isfinite(value):
            return json.dumps(value)
        if value.is_integer() and abs(value) <= 2**53 and repr(value) != "-0.0":
            return int(value)
    return value
