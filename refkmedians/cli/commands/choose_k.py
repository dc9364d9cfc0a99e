"""`refkmedians choose-k`: compare numbers of clusters."""

import argparse
import re

from ...analysis.choice import DEFAULT_MAX_K, Choice, choice_report, choose_k
from ...analysis.plots import plot_choice
from ...analysis.scores import SAMPLE_ROWS
from ...tables.document import STAMP
from ...tables.loading import agreement, load, open_dataset, read_truth
from ...tables.source import open_source
from .. import flags
from ..files import write_whole
from ..jsonio import to_json
from ..outputs import plot_kind
from ..terminal import notice, progress


def k_range(text: str) -> range:
    """Read a range such as "2-10"."""
    found = re.fullmatch(r"(\d{1,9})-(\d{1,9})", text)
    if not found or not 1 <= int(found[1]) < int(found[2]):
        raise argparse.ArgumentTypeError(f"expected a range such as 2-10, got {text!r}")
    return range(int(found[1]), int(found[2]) + 1)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags."""
    add = parser.add_argument
    add("-k", type=k_range, metavar="LOW-HIGH", help=f"the k to try (default: 1-{DEFAULT_MAX_K})")
    add(
        "--sample",
        type=flags.whole(2),
        default=SAMPLE_ROWS,
        metavar="N",
        help="rows drawn for the silhouette, by --seed (default: %(default)s)",
    )
    flags.add_common_flags(parser)
    flags.add_explaining_flags(parser, "the scores over k")
    flags.add_table_flags(parser)
    flags.add_search_flags(parser)


def run(args: argparse.Namespace) -> int:
    """Fit each k, and print the scores and the recommendation."""
    picture_kind = plot_kind(args.plot, [args.file]) if args.plot is not None else None
    with flags.workers(args.jobs) as executor, open_source(args.file) as source:
        with progress("reading") as update:
            dataset, truth_column = open_dataset(source, flags.table_request(args))
            loaded = load(dataset, update)
            truth = read_truth(dataset, truth_column, loaded) if truth_column else None
        for note in dataset.describe():
            notice(note)
        with progress("preparing") as update:
            choice = choose_k(
                loaded.points,
                args.k,
                scale=args.scale,
                weights=loaded.weights,
                sample=args.sample,
                progress=lambda k, runs: update(f"searching, k = {k}: run {runs} done"),
                executor=executor,
                **flags.search_options(args),
            )
    if len(loaded.points) > args.sample:
        notice(f"the silhouette is of {args.sample} rows, drawn with seed {args.seed or 0}")
    scores = [agreement(truth, c.result.labels) if truth else {} for c in choice.candidates]
    if picture_kind:
        write_whole({args.plot: plot_choice(choice, picture_kind)}, [args.file])
        notice(f"wrote {args.plot}")
    if args.json:
        print(to_json(choice_document(choice, scores)))
    else:
        titles = {"V-measure": "v_measure", "adjusted Rand": "adjusted_rand_index"} if truth else {}
        print(choice_report(choice, {t: [s[key] for s in scores] for t, key in titles.items()}))
    return 0


def choice_document(choice: Choice, scores: list[dict[str, float]]) -> dict[str, object]:
    """Return the machine's form of the output."""
    candidates = [
        {
            "k": candidate.k,
            "objective": candidate.result.objective,
            "elbow": candidate.elbow,
            "silhouette": candidate.silhouette,
            "davies_bouldin": candidate.davies_bouldin,
            **more,
        }
        for candidate, more in zip(choice.candidates, scores)
    ]
    fields = {"k": choice.k, "reason": choice.reason, "best": choice.best}
    return STAMP | fields | {"candidates": candidates}
