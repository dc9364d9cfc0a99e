"""Choose the command, run it, and turn every expected failure into one line."""

import argparse
import errno
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from .._version import __version__
from ..base.inputs import InputError
from .terminal import discard, notice

COMMANDS = {
    "fit": "cluster the rows of a table",
    "predict": "label the rows of a table by a saved result",
    "check": "judge a clustering of a table, whichever program made it",
    "conform": "test a k-medians program: name its conventions, and show each of its bugs",
    "vectors": "write the JSON test vectors",
    "choose-k": "compare numbers of clusters and recommend one",
    "bundle": "write the reference as one self-contained Python file",
}
BAD_USE, INTERRUPTED, CLOSED_PIPE = 2, 130, 141


class Parser(argparse.ArgumentParser):
    """A parser whose errors are one line long."""

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def build_parser(argv: Sequence[str]) -> Parser:
    """Build the parser, loading only the command that is asked for."""
    # Abbreviated flags are off: a script that used one would break when a flag is added.
    parser = Parser(
        prog="refkmedians",
        description="The reference implementation of k-medians, and a test oracle for others.",
        epilog="Exit status: 0 fine, 1 a violation, 2 bad use or input.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"refkmedians {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        description = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(
            name, help=summary, description=description, allow_abbrev=False
        )
        if name in argv[:1]:
            module = import_module(f".commands.{name.replace('-', '_')}", __package__)
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    argv = sys.argv[1:] if argv is None else argv
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # it was closed, which must not change the exit status
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # users' text, on any terminal
    # Rows are many small tuples with no cycles. Searching them for some takes a fifth of a check.
    thresholds = gc.get_threshold()
    gc.set_threshold(100_000)
    try:
        args = build_parser(argv).parse_args(argv)
        status: int = args.run(args)
        sys.stdout.flush()
    except InputError as error:
        return refuse(str(error))
    except OSError as error:
        if is_closed_pipe(error):
            discard(sys.stdout)
            return CLOSED_PIPE
        return refuse(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except MemoryError:
        return refuse("out of memory")
    except KeyboardInterrupt:
        notice("interrupted")
        return INTERRUPTED
    finally:
        gc.set_threshold(*thresholds)
    return status


def is_closed_pipe(error: OSError) -> bool:
    """Tell whether the reader of a pipe has gone. Windows reports that as EINVAL."""
    is_invalid = error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or (is_invalid and sys.platform == "win32")


def refuse(cause: str) -> int:
    """Report bad use or input."""
    notice(f"error: {cause}")
    return BAD_USE
