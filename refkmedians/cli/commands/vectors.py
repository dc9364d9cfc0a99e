"""`refkmedians vectors`: write the JSON test vectors."""

import argparse
import os

from ...base.inputs import InputError
from ...vectors.files import vector_files
from ..files import write_whole
from ..terminal import notice


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's options."""
    parser.add_argument(
        "folder",
        metavar="DIR",
        help="where to write them and their schema; it is made if need be, and files of the "
        "same names are replaced",
    )


def run(args: argparse.Namespace) -> int:
    """Compute the vectors with the reference and write them all or none."""
    if os.path.exists(args.folder) and not os.path.isdir(args.folder):
        raise InputError(f"{args.folder}: is a file; name a folder")
    contents = {os.path.join(args.folder, name): data for name, data in vector_files().items()}
    os.makedirs(args.folder, exist_ok=True)
    write_whole(contents)
    notice(f"wrote {len(contents)} files to {args.folder}")
    return 0
