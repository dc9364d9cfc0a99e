"""`refkmedians check`: judge a result, streaming its table."""

import argparse
import re
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import asdict, replace

from ...base.inputs import InputError
from ...oracle.check import check_chunks
from ...oracle.chunk import Chunk
from ...oracle.conventions import as_allow
from ...oracle.rounding import FORMATS, SUMS, Precision
from ...oracle.verdict import Verdict
from ...tables.dataset import Dataset
from ...tables.document import STAMP, Document
from ...tables.json_files import read_json
from ...tables.models import checked_centers
from ...tables.reported import Reported, cut, judge_readings, read_reported, weigh_centers
from ...tables.source import open_source
from ...tables.table import counted
from ...tables.witnesses import locate
from .. import flags
from ..jsonio import to_json
from ..proving import proof_line, prove
from ..terminal import notice, printable, progress

# How the checker's advice spells a keyword of `check`, such as allow=["a", "b"].
KEYWORD = re.compile(r'\b(allow|sums|precision)=("[\w-]+"|\[[-\w", ]+\])')


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags."""
    flags.add_table_flags(parser)
    flags.add_common_flags(parser)
    flags.add_prove_flag(parser)
    add = parser.add_argument_group("the result").add_argument
    # With nargs="?", argparse before 3.12 would not find it after a flag.
    add(
        "result", metavar="[RESULT.json]", help="an object with centers and labels"
    ).required = False
    add("--centers", metavar="FILE", help="the centers, as .npy, text or JSON")
    add("--labels", metavar="FILE", help="the labels, as .npy, text or JSON")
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
    add(
        "--allow",
        action="append",
        default=[],
        metavar="NAMES",
        help="accept these conventions, as in labels-from-one,scaled-objective; * is a wildcard",
    )
    add(
        "--sums",
        choices=SUMS,
        default="any",
        help="how the program adds over points; the others excuse less (default: any order)",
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
    allow = allowed(args.allow)
    with ExitStack() as stack:
        executor = stack.enter_context(flags.workers(args.jobs))
        source = stack.enter_context(open_source(args.file))
        result, centers, labels, weights = (
            None if path is None else stack.enter_context(open_source(path)) for path in paths[1:]
        )
        update = stack.enter_context(progress("reading"))
        document = Document(result.name, read_json(result)) if result else Document("", {})
        dataset = document.open_fitted_rows(source, flags.table_request(args))
        if weights and dataset.weights:
            raise InputError("--weights-file: the weights already come from a column")
        is_ours = document.is_ours and not (centers or labels)
        k = args.k or (document.get("settings.k", int) if is_ours else None)
        objective = document.scalar("objective") if args.objective is None else args.objective
        converged = not args.not_converged and document.converged()
        readings = read_reported(document, dataset, centers, labels, k)
        usual: Precision = (
            "exact" if is_ours else "float32" if readings[0].is_float32 else "float64"
        )
        precision = args.precision or usual

        def chunks(reported: Reported) -> Iterator[Chunk]:
            for chunk in cut(dataset, reported.labels, weights, document.scaling()):
                yield chunk
                update(f"checking: {dataset.n_rows:,} rows of about {len(reported.labels):,}")

        def judge(reported: Reported) -> Verdict:
            state = check_chunks(
                chunks(reported),
                reported.centers,
                precision=precision,
                atol=args.atol,
                allow=allow,
                sums=args.sums,
                executor=executor,
            )
            return with_flags(state.verdict(objective=objective, k=k, converged=converged))

        reported, verdict = judge_readings(readings, dataset, judge)
        notes = dataset.describe() + reported.notes + hints(args, verdict, dataset, precision)
        update("finding the witnesses")
        places, legend = locate(verdict, dataset)
        problem = None
        if args.prove and "shape" not in verdict.counts:
            rows = checked_centers(source.name, reported.centers, len(dataset.features))
            problem = weigh_centers(dataset, chunks(reported), rows)
    for note in notes:
        notice(note)
    proof = problem and prove(problem[0], k or len(reported.centers), *problem[1:])
    if args.prove and not proof:
        notice("--prove: there is nothing to bound, as the result has the wrong shape")
    if args.json:
        fields = STAMP | {"precision": precision} | asdict(verdict)
        fields["violations"] = [
            asdict(v) | {"place": p} for v, p in zip(verdict.violations, places)
        ]
        print(to_json(fields | {"proof": proof} if args.prove else fields))
    else:
        print(*map(printable, [*str(verdict).split("\n"), *legend]), sep="\n")
        points = counted(dataset.n_rows - dataset.n_dropped, "point")
        print(f"checked {points} at precision {precision}")
        if proof:
            print(proof_line(proof))
    return 0 if verdict.ok else 1


def allowed(lists: list[str]) -> frozenset[str]:
    """Return the conventions that --allow names."""
    try:
        return as_allow([name.strip() for text in lists for name in text.split(",")])
    except InputError as error:
        raise InputError(f"--{error}") from None


def with_flags(verdict: Verdict) -> Verdict:
    """Make the checker's advice name the command's flags, not the function's keywords."""

    def as_flag(found: re.Match[str]) -> str:
        return f"--{found[1]} " + ",".join(re.findall(r"[\w-]+", found[2]))

    def reworded(text: str) -> str:
        return KEYWORD.sub(as_flag, text).replace("converged=False", "--not-converged")

    violations = tuple(replace(v, message=reworded(v.message)) for v in verdict.violations)
    return replace(verdict, violations=violations, notes=tuple(map(reworded, verdict.notes)))


def hints(
    args: argparse.Namespace, verdict: Verdict, dataset: Dataset, precision: str
) -> list[str]:
    """Say where the precision was inferred, and where a flag may be all that is missing."""
    found = []
    if args.precision is None and precision == "float32":
        found.append("the centers are float32, so that is the precision; see --precision")
    if verdict.ok or "shape" in verdict.counts or any(v.mistake for v in verdict.violations):
        return found
    if dataset.table.is_float32 and precision == "float64":
        found.append("the points are float32; if the program computed so, pass --precision float32")
    if args.centers and not args.centers.endswith(".npy") and not args.atol:
        found.append("if the numbers were rounded for printing, pass --atol: 5e-7 for six decimals")
    return found
