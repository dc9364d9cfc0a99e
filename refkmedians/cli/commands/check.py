"""`refkmedians check`: judge a result, streaming its table."""

import argparse
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import asdict
from itertools import compress, islice
from typing import Any, NamedTuple

from ...analysis.scaling import Scaling, scale_rows
from ...base.inputs import InputError
from ...base.pool import workers
from ...oracle.check import check_chunks
from ...oracle.chunk import Chunk
from ...oracle.rounding import FORMATS
from ...oracle.verdict import Verdict
from ...tables.dataset import Dataset
from ...tables.json_files import read_json
from ...tables.source import Source, open_source
from ...tables.table import counted
from .. import flags
from ..document import STAMP, Document
from ..dumps import read_centers, read_labels, read_vector
from ..jsonio import to_json
from ..loading import open_dataset
from ..terminal import notice, printable, progress
from ..witnesses import locate


class Reported(NamedTuple):
    """A result, and the terms on which it is judged."""

    centers: Any
    labels: Any
    objective: Any
    k: int | None
    converged: bool
    precision: str


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags."""
    flags.add_table_flags(parser)
    flags.add_common_flags(parser)
    add = parser.add_argument_group("the result").add_argument
    # With nargs="?", argparse before 3.12 would not find it after a flag.
    add(
        "result", metavar="[RESULT.json]", help="an object with centers and labels"
    ).required = False
    add("--centers", metavar="FILE", help="the centers, as .npy, text or JSON")
    add("--labels", metavar="FILE", help="the labels, counted from 0, as .npy, text or JSON")
    add("--objective", type=float, metavar="X", help="the reported sum of distances")
    add = parser.add_argument_group("how it is judged").add_argument
    add(
        "--precision",
        choices=list(FORMATS),
        help="the program's arithmetic (default: float64; exact for our own documents; "
        "float32 for float32 centers)",
    )
    add(
        "--atol",
        type=flags.amount,
        default=0.0,
        metavar="X",
        help="the most that printing changed a number: 0.005 for two decimals",
    )
    add("-k", type=flags.whole(1), help="the number of centers that there must be")
    add("--not-converged", action="store_true", help="do not require the centers to be medians")
    add("--weights-file", metavar="FILE", help="one weight for each row, as .npy or text")


def run(args: argparse.Namespace) -> int:
    """Print the verdict; return 1 if a rule is broken."""
    paths = [args.file, args.result, args.centers, args.labels, args.weights_file]
    if args.result is None and None in (args.centers, args.labels):
        raise InputError("give RESULT.json, or both --centers and --labels")
    if paths.count("-") > 1:
        raise InputError("only one file can be standard input")
    with ExitStack() as stack:
        executor = stack.enter_context(workers(args.jobs))
        source = stack.enter_context(open_source(args.file))
        result, centers, labels, weights = (
            None if path is None else stack.enter_context(open_source(path)) for path in paths[1:]
        )
        update = stack.enter_context(progress("reading"))
        document = Document(result.name, read_json(result)) if result else Document("", {})
        if document.is_ours:
            dataset = document.open_dataset(source, args)
        else:
            dataset = open_dataset(source, args)[0]
        if weights and dataset.weights:
            raise InputError("--weights-file: the weights already come from a column")
        reported = read_reported(args, document, dataset, centers, labels)
        chunks = cut(dataset, reported.labels, weights, document.scaling(), update)
        state = check_chunks(
            chunks,
            reported.centers,
            precision=reported.precision,
            atol=args.atol,
            executor=executor,
        )
        verdict = state.verdict(
            objective=reported.objective, k=reported.k, converged=reported.converged
        )
        notes = dataset.describe() + hints(args, verdict, dataset, reported)
        update("finding the witnesses")
        places, legend = locate(verdict, dataset)
    for note in notes:
        notice(note)
    if args.json:
        fields = asdict(verdict)
        for violation, place in zip(fields["violations"], places):
            violation["place"] = place
        print(to_json(STAMP | {"precision": reported.precision} | fields))
    else:
        print(*map(printable, [*str(verdict).split("\n"), *legend]), sep="\n")
        points = counted(dataset.n_rows - dataset.n_dropped, "point")
        print(f"checked {points} at precision {reported.precision}")
    return 0 if verdict.ok else 1


def read_reported(
    args: argparse.Namespace,
    document: Document,
    dataset: Dataset,
    centers_file: Source | None,
    labels_file: Source | None,
) -> Reported:
    """Gather the result. A flag overrides the document."""
    fields, is_float32 = dict(document.fields), False
    if labels_file:
        fields["labels"] = read_labels(labels_file)
    labels = fields["labels"] if isinstance(fields.get("labels"), list) else []
    if centers_file:
        k = args.k or 1 + max((label for label in labels if type(label) is int), default=0)
        fields["centers"], is_float32 = read_centers(centers_file, dataset.features, k, True)
    for key in ("centers", "labels"):
        if key not in fields:
            raise InputError(f"{document.name}: has no {key}; add them, or pass --{key}")
    is_ours = document.is_ours and not (centers_file or labels_file)
    return Reported(
        fields["centers"],
        labels,
        fields.get("objective") if args.objective is None else args.objective,
        args.k or (document.get("settings.k", int) if is_ours else None),
        not args.not_converged and fields.get("converged") is not False,
        args.precision or ("exact" if is_ours else "float32" if is_float32 else "float64"),
    )


def cut(
    dataset: Dataset,
    labels: Sequence[Any],
    weights_file: Source | None,
    scaling: Scaling | None,
    update: Callable[[str], None],
) -> Iterator[Chunk]:
    """Pair each batch of points with its labels. A last, rowless chunk has any left over."""
    # Where rows are dropped, there may be a label for every row or one for every point.
    by_row = dataset.missing != "drop" or len(labels) == sum(1 for _ in dataset.table.cells())
    stored = read_vector(weights_file, "weights") if weights_file else None
    start = n_points = 0
    for kept, _, points, weights, _ in dataset.batches():
        stop = start + len(kept if by_row else points)
        own = labels[start:stop]
        if by_row and len(points) < len(kept):
            own = list(compress(own, kept))
        if stored:
            weights = list(compress(islice(stored, len(kept)), kept))
            if len(weights) < len(points):
                raise InputError("--weights-file: has fewer weights than the table has rows")
        yield Chunk(scale_rows(scaling, points) if scaling else points, own, weights, n_points)
        start, n_points = stop, n_points + len(points)
        update(f"checking: {dataset.n_rows:,} rows of about {len(labels):,}")
    if stored and next(stored, None) is not None:
        raise InputError("--weights-file: has more weights than the table has rows")
    yield Chunk([], labels[start:], None, n_points)


def hints(
    args: argparse.Namespace, verdict: Verdict, dataset: Dataset, reported: Reported
) -> list[str]:
    """Say where the precision was inferred, and where a flag may be all that is missing."""
    found = []
    if args.precision is None and reported.precision == "float32":
        found.append("the centers are float32, so that is the precision; see --precision")
    if args.labels and len(reported.labels) == dataset.n_rows + 1 and reported.labels[0] == 0:
        found.append("there is one label too many; if the first 0 is pandas' header, remove it")
    if verdict.ok or "shape" in verdict.counts or any(v.mistake for v in verdict.violations):
        return found
    if dataset.table.is_float32 and reported.precision == "float64":
        found.append("the points are float32; if the program computed so, pass --precision float32")
    if args.centers and not args.centers.endswith(".npy") and not args.atol:
        found.append("if the numbers were rounded for printing, pass --atol: 5e-7 for six decimals")
    return found
