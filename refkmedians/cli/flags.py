"""The flags that several commands share."""

import argparse
import math
import sys
from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext
from typing import Any

from .._engine import ENGINES
from ..analysis.scaling import SCALES
from ..base.inputs import EMPTY_RULES, EVEN_RULES, SEEDINGS, InputError, Options
from ..core.selection import SELECTORS
from ..tables.dataset import MISSING_RULES
from ..tables.delimiter import DELIMITERS
from ..tables.loading import Request
from ..tables.table import Layout

FIT_DEFAULTS = Options._field_defaults | {"engine": "auto"}
MAX_JOBS = 256
DECIMALS = {"point": ".", "comma": ","}


def whole(least: int, most: int = 2**64 - 1) -> Callable[[str], int]:
    """Return a reader of whole numbers in a range."""

    def read(text: str) -> int:
        if text.isdecimal() and len(text) < 30 and least <= int(text) <= most:
            return int(text)
        limit = "2**64 - 1" if most >> 63 else most
        raise argparse.ArgumentTypeError(f"expected a whole number from {least} to {limit}")

    return read


def amount(text: str) -> float:
    """Read a finite number that is not negative."""
    try:
        if 0 <= float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected a number of at least 0, got {text!r}")


def delimiter(text: str) -> str:
    """Read a delimiter's name, or the character itself."""
    character = (DELIMITERS | {"\\t": "\t"}).get(text, text)
    if len(character) != 1 or character.isalnum() or character in '"\r\n.-':
        raise argparse.ArgumentTypeError(f"expected {', '.join(DELIMITERS)} or one character")
    return character


def decimal(text: str) -> str:
    """Read a decimal mark's name, or the mark itself."""
    if DECIMALS.get(text, text) not in DECIMALS.values():
        raise argparse.ArgumentTypeError("expected point or comma")
    return DECIMALS.get(text, text)


def add_table_flags(parser: argparse.ArgumentParser, weights: bool = True) -> None:
    """Add the table, and the flags that say how to read it."""
    parser.add_argument("file", metavar="FILE", help="a text table or .npy file; - reads stdin")
    add = parser.add_argument_group("the table").add_argument
    for flag, metavar, purpose in [
        ("--columns", "LIST", "use these: names, or positions from 1, as in x,y,4-6"),
        ("--exclude", "LIST", "leave these columns out"),
        ("--na", "MARK", "this also stands for a missing value, as in --na=-999; may be repeated"),
    ]:
        add(flag, action="append", default=[], metavar=metavar, help=purpose)
    if weights:
        add("--weights", metavar="COLUMN", help="weigh the rows by this column")
    add(
        "--missing",
        choices=MISSING_RULES,
        help="at a missing value: stop (default), drop the row, or fill in the column's median",
    )
    add = parser.add_argument_group("its layout, which is normally found out").add_argument
    add("--delimiter", type=delimiter, help=f"{', '.join(DELIMITERS)} or a character")
    add("--decimal", type=decimal, metavar="{point,comma}", help="the decimal mark")
    add("--encoding", metavar="NAME", help="a code page, such as cp1251 or gbk")
    add("--skip", type=whole(0, 10**12), metavar="N", help="pass over the first N lines")
    add("--skip-footer", type=whole(0, 10**12), metavar="N", help="pass over the last N lines")
    add("--header", action=argparse.BooleanOptionalAction, help="whether the first row is names")


def table_request(args: argparse.Namespace, min_sum: str | None = None) -> Request:
    """Return what the flags say of the table."""
    layout = Layout(args.encoding, args.delimiter, args.decimal, header=args.header)._replace(
        skip=args.skip or 0, skip_footer=args.skip_footer or 0, na=tuple(args.na)
    )
    weights, truth = vars(args).get("weights"), vars(args).get("truth")
    return Request(layout, args.columns, args.exclude, args.missing, weights, min_sum, truth)


def add_labels_flag(parser: argparse.ArgumentParser) -> None:
    """Add --labels, for the commands that write them."""
    purpose = "write the rows with a cluster column; - prints them"
    parser.add_argument("--labels", metavar="FILE", help=purpose)


def add_search_flags(parser: argparse.ArgumentParser) -> None:
    """Add the scaling, and the options of the function `fit`."""
    group = parser.add_argument_group("the search")
    group.add_argument(
        "--scale", choices=SCALES, default="none", help="scale each column first (default: none)"
    )

    def add(name: str, purpose: str, **keywords: Any) -> None:
        default = FIT_DEFAULTS[name]
        purpose += "" if default is None else f" (default: {default})"
        group.add_argument(f"--{name.replace('_', '-')}", help=purpose, **keywords)

    add("init", "how to seed", choices=SEEDINGS)
    add("seed", "the same seed gives the same result", type=whole(0), metavar="N")
    add("n_init", "restarts", type=whole(1), metavar="N")
    add("swaps", "trials that move a center (default: 50 + 4k)", type=whole(0), metavar="N")
    add("max_iter", "iterations in a run, at most", type=whole(0), metavar="N")
    add("tol", "stop once no center moves this far", type=amount, metavar="X")
    add("even", "which value of a median interval", choices=EVEN_RULES)
    add("empty", "where an empty cluster's center goes", choices=EMPTY_RULES)
    add("method", "the selection algorithm; changes no result", choices=list(SELECTORS))
    add("engine", "the plain code or the fast; changes no result", choices=ENGINES)


def search_options(args: argparse.Namespace) -> dict[str, Any]:
    """Return the options of `fit` that were given."""
    given = {name: getattr(args, name, None) for name in FIT_DEFAULTS if name != "k"}
    return {name: value for name, value in given.items() if value is not None}


def add_common_flags(parser: argparse.ArgumentParser) -> None:
    """Add --json and --jobs."""
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument(
        "--jobs",
        type=whole(1, MAX_JOBS),
        default=1,
        metavar="N",
        help="use N processes; changes no result (default: 1)",
    )


def add_prove_flag(parser: argparse.ArgumentParser) -> None:
    """Add --prove."""
    purpose = "also prove how near the objective is to the best possible; may take minutes"
    parser.add_argument("--prove", action="store_true", help=purpose)


def workers(jobs: int) -> AbstractContextManager[Executor | None]:
    """Return the processes that --jobs asks for, or None for this one alone."""
    if jobs == 1:
        return nullcontext()
    if sys.platform in ("emscripten", "wasi"):
        raise InputError("--jobs: this platform cannot start processes; leave the flag out")
    from ..base import pool  # slow to import, and needs modules that such platforms lack

    return pool.workers(jobs)


def add_explaining_flags(parser: argparse.ArgumentParser, picture: str) -> None:
    """Add --truth and --plot."""
    parser.add_argument("--truth", metavar="COLUMN", help="compare the labels with known groups")
    parser.add_argument("--plot", metavar="FILE", help=f"draw {picture} in a .svg or .png file")
