"""`refkmedians conform`: test a program through its standard input and output."""

import argparse
import json
import math
import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from hashlib import sha256
from typing import Any

from ...base.inputs import InputError
from ...conformance.cases.catalogue import GROUPS
from ...conformance.plan import DEFAULT_CASES, Choices, Plan, make_plan
from ...conformance.report import Report
from ...conformance.rules.names import LEVELS, PRECISIONS, RULES
from ...conformance.session import Session, as_timeout
from ...conformance.subjects.command import Command
from ...conformance.subjects.isolated import Isolated
from ...conformance.tasks import TASKS
from ...oracle.conventions import CONVENTIONS
from ...oracle.rounding import SUMS
from ...tables.json_files import parse_json, read_json
from ...tables.source import open_source
from ..files import write_whole
from ..terminal import notice, printable, progress

REPORT_FORMAT = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.usage = "%(prog)s [options] (-- COMMAND [ARGUMENT ...] | --python MODULE:NAME)"
    parser.epilog = (
        'The program reads "n d k max_iter", n points and k starting centers, and writes '
        '"centers ... labels ... [objective ...] end" and a line feed; it flushes, and repeats '
        "until its input ends. spec/conformance.md has the details, and the other tasks."
    )
    add = parser.add_argument
    add("command", nargs="*", metavar="COMMAND", help="the program to test; no shell is used")
    add("--python", metavar="MODULE:NAME",
        help="test this Python function or estimator, in a process of its own")  # fmt: skip
    add("--task", choices=TASKS, help="what the program is asked to do (default: lloyd)")
    add("--weights", action="store_true", help="also send a weight for each point")
    add("--repeat", type=int, default=1, metavar="N", help="ask each case N times, to find races")
    add("--level", choices=LEVELS, help="valid (default) accepts every legal choice; strict "
        "also demands the reference's bits")  # fmt: skip
    add("--precision", choices=PRECISIONS, help="the program's arithmetic (default: float64)")
    add("--sums", choices=SUMS, default="any", help="how it adds long sums (default: any way)")
    add("--seed", type=int, default=0, help="varies the cases (default: 0)")
    add("--cases", type=int, default=DEFAULT_CASES, metavar="N",
        help="generated cases, besides the crafted ones (default: %(default)s)")  # fmt: skip
    for flag, purpose in {
        "--allow": f"accept these conventions: {', '.join(CONVENTIONS)}",
        "--only": "run only these rules, groups or cases",
        "--skip": "leave out these rules, groups or cases",
    }.items():
        add(flag, action="extend", type=lambda names: names.split(","), default=[], metavar="NAMES",
            help=f"{purpose}; commas and * are allowed")  # fmt: skip
    add("--extreme", action="store_true", help="add cases near overflow and underflow, and k > n")
    add("--timeout", type=float, metavar="SECONDS",
        help="the time for one case (default: 10, more for a large case or the first)")  # fmt: skip
    add("--save", metavar="DIR", help="write each finding's case to a file in this folder")
    add("--replay", metavar="CASE", help="run one saved case: a file, - or the JSON itself")
    add("--list", action="store_true", help="list the chosen rules, groups and cases, and stop")
    add("--json", action="store_true", help="print the report as JSON")


def run(args: argparse.Namespace) -> int:
    """Run the suite and print its report."""
    plan = read_plan(args)
    if args.list:
        print_list(plan, args.json)
        return 0
    if args.python is not None and args.command:
        raise InputError("--python and a command are two programs to test; give one")
    if args.python is None and not (args.command and args.command[0]):
        raise InputError("name the program to test: -- COMMAND..., or --python MODULE:NAME")
    if args.save is not None:
        require_folder(args.save)
    terms = plan.request, as_timeout(args.timeout)
    command = Command(args.command, *terms) if args.command else Isolated(args.python, *terms)
    with ending_on_signals(), command, progress("starting") as show:
        report = Session(command, plan, show).run()
    if args.json:
        print(json.dumps(finite({"format": REPORT_FORMAT} | asdict(report))))
    else:
        print("\n".join(map(printable, str(report).split("\n"))))
    if args.save is not None and report.failures:
        save(report, args.save)
    return 0 if report.ok else 1


def read_plan(args: argparse.Namespace) -> Plan:
    """Check the options that choose cases and rules."""
    saved = None
    if args.replay is not None:
        if args.level or args.precision or args.task or args.weights:
            raise InputError(
                "--replay: a saved case holds its own level, precision, task and weights"
            )
        saved = read_saved(args.replay)
    choices = Choices(*(getattr(args, name) for name in Choices._fields))._replace(
        task=args.task or "lloyd",
        level=args.level or "valid",
        precision=args.precision or "float64",
    )
    try:
        return make_plan(choices, saved)
    except TypeError as error:  # in a file, a wrong type is bad input like any other
        raise InputError(str(error)) from None


def read_saved(source: str) -> dict[str, Any]:
    """Read a saved case from an argument, a file or standard input."""
    if source.lstrip().startswith("{"):
        document = parse_json(source, "replay")
    else:
        with open_source(source) as file:
            document = read_json(file)
    if not isinstance(document, dict):
        raise InputError("replay: expected a JSON object")
    return document


def print_list(plan: Plan, as_json: bool) -> None:
    """Print the names that --only and --skip accept."""
    rules = [rule for rule in RULES if rule in plan.rules]
    if as_json:
        print(json.dumps({"format": REPORT_FORMAT, "rules": rules, "cases": plan.names}))
        return
    print(f"rules: {' '.join(rules)}")
    for group, purpose in GROUPS.items():
        if names := [name for name in plan.names if name.startswith(f"{group}/")]:
            print(f"{group}: {purpose}", *names, sep="\n  ")


@contextmanager
def ending_on_signals() -> Iterator[None]:
    """Unwind on a request to end. The program has its own process group, and gets none."""

    def leave(number: int, _: object) -> None:
        raise SystemExit(128 + number)

    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    caught = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    for number in caught:
        signal.signal(number, leave)
    try:
        yield
    finally:
        for number in caught:
            signal.signal(number, signal.SIG_DFL)


def finite(value: Any) -> Any:
    """Spell out infinities and NaN as text, since JSON has no numbers for them."""
    if isinstance(value, dict):
        return {key: finite(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return list(map(finite, value))
    return repr(value) if isinstance(value, float) and not math.isfinite(value) else value


def require_folder(path: str) -> None:
    """Refuse, before the work, a place where no folder can be."""
    if not path or (os.path.lexists(path) and not os.path.isdir(path)):
        raise InputError(f"--save: {path!r} is not a folder")


def save(report: Report, folder: str) -> None:
    """Write each case under a name made from its content, so that none replaces another."""
    os.makedirs(folder, exist_ok=True)
    files = {}
    for failure in report.failures:
        data = f"{json.dumps(failure.case)}\n".encode()
        files[os.path.join(folder, f"{failure.rule}-{sha256(data).hexdigest()[:8]}.json")] = data
    write_whole(files)
    for path in files:
        notice(f"saved {path}; run it with --replay")
