"""`refkmedians predict`: label a table's rows by a saved result, streaming them."""

import argparse

from ...base.inputs import InputError
from ...tables.document import STAMP, Document
from ...tables.json_files import read_json
from ...tables.labelled import encoded, labelled_rows
from ...tables.models import predicted_labels
from ...tables.source import open_source
from .. import flags
from ..files import write_whole
from ..jsonio import to_json
from ..outputs import print_rows, require_labels_file
from ..terminal import notice, progress


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags."""
    flags.add_table_flags(parser, weights=False)
    parser.add_argument("result", metavar="RESULT.json", help="what `fit --json` printed")
    parser.add_argument("--json", action="store_true", help="print JSON")
    flags.add_labels_flag(parser)


def run(args: argparse.Namespace) -> int:
    """Label every row before writing any, so that a bad row leaves no partial output."""
    inputs = [args.file, args.result]
    if inputs.count("-") > 1:
        raise InputError("only one file can be standard input")
    if args.labels == "-" and args.json:
        raise InputError("--labels - takes standard output, so --json cannot")
    require_labels_file(args.labels, inputs)
    with open_source(args.file) as source, open_source(args.result) as result:
        labels: list[int | None] = []
        with progress("reading") as update:
            document = Document(result.name, read_json(result))
            dataset = document.open_new_rows(source, flags.table_request(args))
            for batch in predicted_labels(document, dataset):
                labels += batch
                update(f"labelling: {len(labels):,} rows")
        for note in dataset.describe():
            notice(note)
        if args.labels == "-":
            print_rows(dataset.table, labels)
        elif args.labels is not None:
            rows = labelled_rows(dataset.table, labels, args.labels)
            write_whole({args.labels: encoded(rows, dataset.table)}, inputs)
            notice(f"wrote {args.labels}")
    if args.json:
        print(to_json(STAMP | {"labels": labels}))
    elif args.labels is None:
        for label in labels:
            print("" if label is None else label)
    return 0
