"""`refkmedians fit`: cluster a table, and explain the result."""

import argparse
import math
import os
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from ..._api import Step, steps_of
from ...analysis.clustering import analyze
from ...analysis.formatting import figure, grid
from ...analysis.plots import plot_clustering
from ...analysis.report import Analysis
from ...analysis.scaling import scale_rows
from ...base.inputs import InputError, Options, as_settings
from ...base.sums import SCALE, exact_sum
from ...tables.dataset import Dataset
from ...tables.document import result_document
from ...tables.labelled import encoded, labelled_rows
from ...tables.loading import Loaded, agreement, aligned, load, open_dataset, read_truth
from ...tables.models import starting_centers
from ...tables.selection import find_columns
from ...tables.source import open_source
from .. import flags
from ..files import write_whole
from ..jsonio import to_json
from ..outputs import plot_kind, print_rows, require_labels_file
from ..proving import proof_line, prove
from ..terminal import notice, printable, progress


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags."""
    add = parser.add_argument
    add("-k", type=flags.whole(1), help="the number of clusters")
    add("--centers", metavar="FILE", help="start from these centers, in the table's units")
    flags.add_common_flags(parser)
    add("--trace", action="store_true", help="also give every state of the winning run")
    flags.add_labels_flag(parser)
    flags.add_prove_flag(parser)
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
    summed, least = read_bound(args)
    request, options = flags.table_request(args, summed), flags.search_options(args)
    with flags.workers(args.jobs) as executor, open_source(args.file) as source:
        with progress("reading") as update:
            dataset, truth_column = open_dataset(source, request)
            if args.centers is not None:
                with open_source(args.centers) as start:
                    options["init"] = starting_centers(start, dataset, request, args.k, args.scale)
            axes = plot_axes(dataset, args.plot_columns)
            loaded = load(dataset, update)
            truth = read_truth(dataset, truth_column, loaded) if truth_column else None
        for note in dataset.describe():
            notice(note)
        with progress("preparing") as update:
            analysis = analyze(
                loaded.points,
                args.k,
                scale=args.scale,
                weights=loaded.weights,
                minimum=None if least is None else least_amount(least, loaded),
                minimum_of=loaded.amounts,
                columns=[printable(column.title) for column in dataset.features],
                progress=lambda k, runs: update(f"searching, k = {k}: run {runs} done"),
                executor=executor,
                **options,
            )
        proof = proof_of(analysis, loaded) if args.prove else {}
        with progress("writing"):
            trace = list(retrace(analysis, loaded)) if args.trace else []
            scores = agreement(truth, analysis.result.labels) if truth else {}
            if args.json:
                document = result_document(analysis, dataset, loaded)
                text = to_json(document | extras(trace, scores, proof, loaded))
            else:
                text = readable(analysis, trace, scores, proof)
            labels = aligned(analysis.result.labels, loaded.kept)
            files: dict[str, bytes | Iterable[bytes]] = {}
            if args.labels not in (None, "-"):
                rows = labelled_rows(dataset.table, labels, args.labels)
                files[args.labels] = encoded(rows, dataset.table)
            if picture_kind:
                files[args.plot] = plot_clustering(analysis, loaded.points, axes, picture_kind)
            write_whole(files, inputs)
        for path in files:
            notice(f"wrote {path}")
        if not analysis.result.converged:
            notice(f"warning: not a fixed point; the run stopped at {analysis.result.stop_reason}")
        if args.labels == "-":
            print_rows(dataset.table, labels)
        else:
            print(text)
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
    if args.labels == "-" and (args.json or args.trace or args.prove):
        raise InputError("--labels - takes standard output, so --json, --trace and --prove cannot")
    require_labels_file(args.labels, inputs)
    if args.labels and args.plot and os.path.realpath(args.labels) == os.path.realpath(args.plot):
        raise InputError("--labels and --plot name the same file")


def read_bound(args: argparse.Namespace) -> tuple[str | None, float | Fraction | None]:
    """Return the column that the bound sums, and the bound.

    A percentage is returned as the `Fraction` of the whole that its digits say exactly. An
    amount is a float, rounded as the table's numbers are.
    """
    flag, column, text = "--min-size", None, args.min_size
    if args.min_sum is not None:
        flag, (column, _, text) = "--min-sum", args.min_sum.rpartition("=")
        if not column:
            raise InputError("--min-sum: expected COLUMN=X, such as population=50000")
    if text is None:
        return None, None
    try:
        amount = flags.amount(digits := text.removesuffix("%"))
    except argparse.ArgumentTypeError as error:
        raise InputError(f"{flag}: {error}") from None
    if digits == text or not amount:
        return column, amount
    if amount > 100:
        raise InputError(f"{flag}: expected at most 100%, got {text}")
    return column, Fraction(Decimal(digits)) / 100


def least_amount(bound: float | Fraction, loaded: Loaded) -> float | Fraction:
    """Return what every cluster must hold: a sum, or else a whole number of rows."""
    if isinstance(bound, Fraction):
        amounts = loaded.amounts
        bound *= Fraction(exact_sum(amounts), 2**SCALE) if amounts else len(loaded.points)
    return bound if loaded.amounts else math.ceil(bound)


def plot_axes(dataset: Dataset, wanted: str | None) -> list[int]:
    """Return the plot's columns, as indexes among the features."""
    if wanted is None:
        return []
    columns = find_columns(dataset.table, "--plot-columns", [wanted])
    if len(columns) > 2 or not set(columns) <= set(dataset.features):
        raise InputError("--plot-columns: expected one or two of the columns that are clustered")
    return [dataset.features.index(column) for column in columns]


def retrace(analysis: Analysis, loaded: Loaded) -> Iterable[Step]:
    """Run the winning run again, state by state."""
    names = ("max_iter", "tol", "even", "empty", "method")
    options = Options(init=analysis.start, **{name: analysis.settings[name] for name in names})
    rows, weights = scale_rows(analysis.scaling, loaded.points), tuple(loaded.weights or ()) or None
    return steps_of(rows, weights, as_settings(rows, weights, options))


def proof_of(analysis: Analysis, loaded: Loaded) -> dict[str, object]:
    """Bound the objective from below, in the scaled units that it is in."""
    rows, result = scale_rows(analysis.scaling, loaded.points), analysis.result
    return prove(rows, len(result.centers), loaded.weights, result.objective)


def extras(
    trace: list[Step], scores: dict[str, float], proof: dict[str, object], loaded: Loaded
) -> dict[str, object]:
    """Return the document's fields for --truth, --prove and --trace."""
    states = [step._asdict() | {"labels": aligned(step.labels, loaded.kept)} for step in trace]
    fields = {"truth": scores, "proof": proof, "trace": states}
    return {key: value for key, value in fields.items() if value}


def readable(
    analysis: Analysis, trace: list[Step], scores: dict[str, float], proof: dict[str, object]
) -> str:
    """Return the report, with what --truth, --prove and --trace add."""
    parts = [str(analysis)]
    if scores:
        titles = ("V-measure", "adjusted Rand index")
        parts.append(grid([[t, figure(x)] for t, x in zip(titles, scores.values())], left=2))
    if proof:
        parts.append(proof_line(proof))
    for before, step in zip([None, *trace], trace):
        line = f"iteration {step.iteration}: objective {step.objective!r}"
        if before:
            line += f", relabelled {sum(a != b for a, b in zip(before.labels, step.labels))}"
        line += f", {step.stop_reason}" if step.stop_reason else ""
        parts.append("\n".join([line, *(f"  center {j}: {c}" for j, c in enumerate(step.centers))]))
    return "\n\n".join(parts)
