"""`refkmedians bundle`: write the reference as one self-contained Python file."""

import argparse
import sys
from importlib.resources import files

from ...bundle.assemble import INTEGER_MODULE, MODULES, PLAIN_MODULE, PUBLIC, assemble
from ..files import write_whole
from ..terminal import notice


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's options."""
    parser.add_argument(
        "-o",
        "--output",
        required=True,
        metavar="FILE.py",
        help="the file to write; - is standard output",
    )
    parser.add_argument(
        "--integers",
        action="store_true",
        help="use no float at all: integers in and out, with the lower or upper median",
    )
    parser.add_argument(
        "--no-docstrings",
        action="store_true",
        help="leave out docstrings, comments and blank lines, for small flash",
    )
    parser.add_argument(
        "--only",
        action="extend",
        type=lambda names: names.split(","),
        default=[],
        metavar="NAMES",
        help=f"keep just these, with commas between, and what they need: {', '.join(PUBLIC)}",
    )


def run(args: argparse.Namespace) -> int:
    """Generate the bundle and write it whole."""
    text = assemble(integers=args.integers, docstrings=not args.no_docstrings, only=args.only)
    data = text.encode()
    if args.output == "-":
        sys.stdout.buffer.write(data)  # as bytes, so that line ends are the same on Windows
        return 0
    paths = (*MODULES, PLAIN_MODULE, INTEGER_MODULE)
    sources = [str(files("refkmedians").joinpath(path)) for path in paths]
    write_whole({args.output: data}, sources)
    notice(f"wrote {args.output} ({len(data):,} bytes)")
    return 0
