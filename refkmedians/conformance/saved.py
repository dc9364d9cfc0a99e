"""A case as a JSON document, to keep and to replay (C6)."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..base.inputs import InputError, as_choice, as_count, as_iterable
from ..base.rows import Table, read_rows
from ..oracle.rounding import Precision
from .cases.blocks import block_size, least_rows, model
from .cases.case import Case, find_flaw, in_format, in_precision, is_in_range
from .rules.names import LEVELS, PRECISIONS, Level
from .tasks import TASKS, TaskName

# A case is written in the oldest format that can hold it, so that older versions read it too.
FORMATS_READ = (1, 2)
# The least and the most of each whole number.
COUNTS = {
    "max_iter": (0, 10**6),
    "k": (1, 2**31 - 1),
    "seed": (0, 2**31 - 1),
    "rank": (0, 2**31 - 1),
}
SIZES = {"rows": (9, 2**25), "columns": (1, 2**12), "clusters": (3, 2**12)}


class Saved(NamedTuple):
    """A case, and how it is to be judged."""

    case: Case
    task: TaskName
    level: Level
    precision: Precision


def write_case(saved: Saved) -> dict[str, Any]:
    """Return the document of a case."""
    case, terms = saved.case, {"level": saved.level, "precision": saved.precision}
    arguments = TASKS[saved.task].request.of(case)
    if case.rows:
        arguments = {"rows": case.rows, "columns": case.shape[1], "clusters": case.shape[2]}
        arguments |= {"weight": case.weights[0]} if case.weights else {}
    elif saved.task == "lloyd" and not case.weights:
        return {"format": 1, **terms, **arguments}
    return {"format": 2, "task": saved.task, **terms, **arguments}


def field(document: Mapping[str, Any], key: str) -> Any:
    """Return a field that must be there."""
    if key not in document:
        raise InputError(f'replay: "{key}" is missing')
    return document[key]


def read_count(document: Mapping[str, Any], key: str) -> int:
    """Check a whole number."""
    least, most = (COUNTS | SIZES)[key]
    if (count := as_count(field(document, key), f"replay, {key}", least)) > most:
        raise InputError(f"replay, {key}: must be at most {most}")
    return count


def read_table(rows: Any, key: str, width: int, precision: Precision) -> Table:
    """Check at least one row. A -0.0 stays, since it may be what shows the bug."""
    table = read_rows(rows, f"replay, {key}", width)
    if not table:
        raise InputError(f"replay, {key}: there are no rows")
    for index, (row, rounded) in enumerate(zip(table, in_format(table, precision))):
        if tuple(row) != rounded:
            raise InputError(f"replay, {key}, row {index}: not all values are {precision}")
    return table


def read_column(values: Any, key: str, precision: Precision) -> Table:
    """Check at least one number, and make a row of each."""
    listed = as_iterable(values, f"replay, {key}", "a sequence of numbers")
    return read_table([[x] for x in listed], key, 1, precision)


def read_arguments(document: Mapping[str, Any], task: TaskName, precision: Precision) -> Case:
    """Check the arguments that a task takes, apart from the weights."""
    found: dict[str, Any] = {}
    for key in TASKS[task].request.arguments:
        given, width = field(document, key), len(found["points"][0]) if found else 0
        if key in COUNTS:
            found[key] = read_count(document, key)
        elif key == "values":
            found["points"] = read_column(given, key, precision)
        else:
            rows = [given] if key in ("a", "b") else given
            found["centers" if found else "points"] = read_table(rows, key, width, precision)
    return Case(**found)


def read_model(document: Mapping[str, Any], precision: Precision) -> Case:
    """Check the sizes of a case of the group "huge" (C9)."""
    n, d, k = (read_count(document, key) for key in SIZES)
    if k % 2 == 0 or n < least_rows(k) or n * max(d, k) >= 2**31:
        raise InputError("replay: no huge case has these rows, columns and clusters")
    case = model(n, d, k)
    bits = block_size(case).bit_length() + int(case.points[-2][0]).bit_length()
    if precision == "float32" and bits > 24:
        raise InputError("replay: with so many rows, not all values are float32")
    if "weight" not in document:
        return case
    ((weight,),) = read_column([document["weight"]], "weight", precision)
    return case._replace(weights=[weight] * len(case.points))


def read_case(document: Any) -> Saved:
    """Check a document."""
    if not isinstance(document, Mapping):
        raise TypeError(f"replay: expected a saved case, got {type(document).__name__}")
    if (version := as_count(field(document, "format"), "replay, format")) not in FORMATS_READ:
        raise InputError(f"replay: the format is {version}, but this version reads 1 and 2")
    task = as_choice(field(document, "task"), "replay, task", TASKS) if version > 1 else "lloyd"
    level = as_choice(field(document, "level"), "replay, level", LEVELS)
    precision = as_choice(field(document, "precision"), "replay, precision", PRECISIONS)
    if version > 1 and task == "lloyd" and "rows" in document:
        case = read_model(document, precision)
    else:
        case = read_arguments(document, task, precision)
    if version > 1 and "weights" in document and TASKS[task].takes_weights:
        weights = [w for (w,) in read_column(document["weights"], "weights", precision)]
        if len(weights) != len(case.points):
            raise InputError(f"replay, weights: expected {len(case.points)}, got {len(weights)}")
        case = case._replace(weights=weights)
    if flaw := find_flaw(case):
        raise InputError(f"replay: {flaw}")
    if not is_in_range(case, precision):
        raise InputError(f"replay: the case's distances can overflow {precision}")
    return Saved(in_precision(case, precision), task, level, precision)
