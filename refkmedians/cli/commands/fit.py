"""`refkmedians fit`: cluster a table, and explain the result."""

import argparse
import math
import os
import sys
from collections.abc import Iterable
from typing import Any

from ..._api import Step, steps_of
from ...analysis.clustering import analyze
from ...analysis.formatting import figure, grid
from ...analysis.plots import plot_clustering
from ...analysis.report import Analysis
from ...analysis.scaling import scale_rows
from ...base.inputs import InputError, Options, Row, as_points, as_settings
from ...base.pool import workers
from ...tables.dataset import Dataset
from ...tables.json_files import is_json, read_json
from ...tables.selection import find_columns
from ...tables.source import open_source
from .. import flags
from ..document import Document, result_document
from ..dumps import read_centers
from ..files import require_writable, write_whole
from ..jsonio import to_json
from ..loading import Loaded, agreement, load, open_dataset, read_truth
from ..outputs import encoded, labelled_rows, plot_kind
from ..terminal import notice, printable, progress

NOT_TEXT_TABLES = (".xlsx", ".xls", ".ods", ".npy", ".npz", ".json", ".parquet", ".gz")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags."""
    add = parser.add_argument
    add("-k", type=flags.whole(1), help="the number of clusters")
    add("--centers", metavar="FILE", help="start from these centers, in the table's units")
    flags.add_common_flags(parser)
    add("--trace", action="store_true", help="also give every state of the winning run")
    add("--labels", metavar="FILE", help="write the rows with a cluster column; - prints them")
    flags.add_explaining_flags(parser, "the clusters and the convergence")
    add(
        "--plot-columns",
        metavar="X,Y",
        help="the plot's axes (default: the two that the clusters explain best)",
    )
    bound = parser.add_mutually_exclusive_group().add_argument
    bound("--min-size", metavar="N", help="every cluster must have N rows, or N%% of them")
    bound("--min-sum", metavar="COLUMN=X", help="every cluster must sum to X, or X%%, in a column")
    flags.add_table_flags(parser)
    flags.add_search_flags(parser)


def run(args: argparse.Namespace) -> int:
    """Fit, write the files that were asked for, and print the result."""
    inputs = [args.file, *filter(None, [args.centers])]
    require_sensible(args, inputs)
    picture_kind = plot_kind(args.plot, inputs) if args.plot is not None else None
    summed, least, is_share = read_bound(args)
    with workers(args.jobs) as executor, open_source(args.file) as source:
        dataset, truth_column = open_dataset(source, args, summed)
        axes = plot_axes(dataset, args.plot_columns)
        loaded = load(dataset)
        truth = read_truth(dataset, truth_column, loaded) if truth_column else None
        options = flags.search_options(args)
        if args.centers is not None:
            options["init"] = starting_centers(args.centers, args.k, dataset)
        if least is not None and is_share:
            least = least * (sum(loaded.amounts) if loaded.amounts else len(loaded.points)) / 100
        with progress("preparing") as update:
            analysis = analyze(
                loaded.points,
                args.k,
                scale=args.scale,
                weights=loaded.weights,
                minimum=math.ceil(least) if least and not summed else least,
                minimum_of=loaded.amounts,
                columns=[printable(column.title) for column in dataset.features],
                progress=lambda k, runs: update(f"searching, k = {k}: run {runs} done"),
                executor=executor,
                **options,
            )
            update("writing")
            trace = list(retrace(analysis, loaded)) if args.trace else []
            scores = agreement(truth, analysis.result.labels) if truth else {}
            files = {}
            if args.labels is not None:
                labels = loaded.aligned(analysis.result.labels)
                rows = labelled_rows(dataset.table, labels, args.labels)
                files[args.labels] = encoded(rows, dataset.table)
            if picture_kind:
                files[args.plot] = plot_clustering(analysis, loaded.points, axes, picture_kind)
            if args.json:
                document = result_document(analysis, dataset, loaded)
                text = to_json(document | extras(trace, scores, loaded))
            else:
                text = readable(analysis, trace, scores)
    printed = files.pop("-", None)
    write_whole(files, inputs)
    for path in files:
        notice(f"wrote {path}")
    if not analysis.result.converged:
        notice(f"warning: not a fixed point; the run stopped at {analysis.result.stop_reason}")
    if printed is None:
        print(text)
    elif sys.stdout.isatty():
        for line in rows.removesuffix("\n").split("\n"):
            print("\t".join(map(printable, line.split("\t"))))
    else:
        sys.stdout.buffer.write(printed)
    return 0


def require_sensible(args: argparse.Namespace, inputs: list[str]) -> None:
    """Refuse flags that cannot go together, before any work is done."""
    if args.k is None and args.centers is None:
        raise InputError("give the number of clusters with -k; `refkmedians choose-k` suggests one")
    if args.centers is not None and args.init:
        raise InputError("--centers and --init are two ways to start; give one")
    if inputs.count("-") > 1:
        raise InputError("only one file can be standard input")
    if args.plot_columns is not None and args.plot is None:
        raise InputError("--plot-columns needs --plot")
    if args.labels == "-" and (args.json or args.trace):
        raise InputError("--labels - takes standard output, so --json and --trace cannot")
    if args.labels not in (None, "-"):
        if args.labels.lower().endswith(NOT_TEXT_TABLES):
            raise InputError(f"--labels: writes a text table; {args.labels} should end in .csv")
        require_writable(args.labels, inputs)
        if args.plot and os.path.realpath(args.labels) == os.path.realpath(args.plot):
            raise InputError("--labels and --plot name the same file")


def read_bound(args: argparse.Namespace) -> tuple[str | None, float | None, bool]:
    """Return the column that the bound sums, the bound, and whether it is a percentage."""
    flag, column, text = "--min-size", None, args.min_size
    if args.min_sum is not None:
        flag, (column, _, text) = "--min-sum", args.min_sum.rpartition("=")
        if not column:
            raise InputError("--min-sum: expected COLUMN=X, such as population=50000")
    if text is None:
        return None, None, False
    try:
        return column, flags.amount(text.removesuffix("%")), text.endswith("%")
    except argparse.ArgumentTypeError as error:
        raise InputError(f"{flag}: {error}") from None


def plot_axes(dataset: Dataset, wanted: str | None) -> list[int]:
    """Return the plot's columns, as indexes among the features."""
    if wanted is None:
        return []
    columns = find_columns(dataset.table, "--plot-columns", [wanted])
    if len(columns) > 2 or not set(columns) <= set(dataset.features):
        raise InputError("--plot-columns: expected one or two of the columns that are clustered")
    return [dataset.features.index(column) for column in columns]


def starting_centers(path: str, k: int | None, dataset: Dataset) -> list[Row]:
    """Read centers in the table's units, from a dump or from a result document."""
    with open_source(path) as source:
        fields = read_json(source) if is_json(source) else None
        if isinstance(fields, dict) and Document(source.name, fields).is_ours:
            centers = fields.get("original_centers")
        else:
            centers = read_centers(source, dataset.features, k, lenient=False)[0]
    try:
        return as_points(centers, f"{source.name}: centers", len(dataset.features))
    except TypeError as error:
        raise InputError(str(error)) from None


def retrace(analysis: Analysis, loaded: Loaded) -> Iterable[Step]:
    """Run the winning run again, state by state."""
    names = ("max_iter", "tol", "even", "empty", "method")
    options = Options(init=analysis.start, **{name: analysis.settings[name] for name in names})
    rows, weights = scale_rows(analysis.scaling, loaded.points), tuple(loaded.weights or ()) or None
    return steps_of(rows, weights, as_settings(rows, weights, options))


def extras(trace: list[Step], scores: dict[str, float], loaded: Loaded) -> dict[str, Any]:
    """Return the document's fields for --truth and --trace."""
    states = [step._asdict() | {"labels": loaded.aligned(step.labels)} for step in trace]
    return {key: value for key, value in {"truth": scores, "trace": states}.items() if value}


def readable(analysis: Analysis, trace: list[Step], scores: dict[str, float]) -> str:
    """Return the report, with what --truth and --trace add."""
    parts = [str(analysis)]
    if scores:
        titles = ("V-measure", "adjusted Rand index")
        parts.append(grid([[t, figure(x)] for t, x in zip(titles, scores.values())], left=2))
    for before, step in zip([None, *trace], trace):
        line = f"iteration {step.iteration}: objective {step.objective!r}"
        if before:
            line += f", relabelled {sum(a != b for a, b in zip(before.labels, step.labels))}"
        line += f", {step.stop_reason}" if step.stop_reason else ""
        parts.append("\n".join([line, *(f"  center {j}: {c}" for j, c in enumerate(step.centers))]))
    return "\n\n".join(parts)
