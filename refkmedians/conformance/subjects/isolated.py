"""A Python function in a process of its own, where a crash in compiled code fails one case.

Both ends are ours, so they exchange pickles, and the function is called exactly as `conform`
would call it in this process. An exception costs no restart.
"""

import os
import pickle
import sys
from collections.abc import Iterable, Iterator
from functools import reduce
from importlib import import_module
from pathlib import Path

from ...base.inputs import InputError
from ..cases.case import Answer, Case
from .command import Command
from .function import Function, crash
from .subject import Declined, NoAnswer, RequestForm

# The package is put last on the path, and the current folder first, as `python -c` has it.
START = (
    f"import sys; sys.path.append(sys.argv[1]); from {__name__} import serve; serve(sys.argv[2])"
)


class Isolated(Command):
    """Puts cases to the function or estimator that "MODULE:NAME" names."""

    def __init__(self, name: str, request: RequestForm, timeout: float | None) -> None:
        module, _, attribute = name.rpartition(":")
        if not (module and attribute):
            raise InputError(f"--python: expected MODULE:NAME, such as mine:kmedians, got {name!r}")
        root = str(Path(__file__).parents[3])
        super().__init__([sys.executable, "-c", START, root, name], request, timeout)
        self.name, self.has_answered = name, True  # advice on flushing would mislead

    def write(self, case: Case) -> Iterable[bytes]:
        """Return a request."""
        return [pickle.dumps((case, self.request))]

    def read(self, case: Case, blocks: Iterator[bytes]) -> Answer:
        """Read a reply: its length in eight bytes, and a pickle."""
        data = bytearray()
        for block in blocks:
            data += block
            if len(data) >= 8 + int.from_bytes(data[:8], "big"):
                reply: Answer | Exception = pickle.loads(data[8:])
                if isinstance(reply, Exception):
                    raise reply
                return reply
        raise EOFError

    def target(self) -> list[str]:
        """Return the words that name the function on our command line."""
        return ["--python", self.name]


def load(name: str, request: RequestForm) -> Function:
    """Import a function. The module may also be given as the path of its file."""
    module, _, attribute = name.rpartition(":")
    if module.endswith(".py"):
        sys.path.insert(0, str(Path(module).parent))
        module = Path(module).stem
    try:
        return Function(reduce(getattr, attribute.split("."), import_module(module)), request, None)
    except Exception as error:
        raise InputError(f"--python: loading {name} {crash(error).fault.message}") from None


def serve(name: str) -> None:
    """Answer requests until the input ends."""
    # Whatever the function prints, even from compiled code, goes to standard error.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    function = None
    while requests.peek(1):
        case, request = pickle.load(requests)
        try:
            function = function or load(name, request)
            reply = pickle.dumps(function.ask(case))
        except (Declined, InputError, NoAnswer) as error:
            reply = pickle.dumps(error)
        replies.write(len(reply).to_bytes(8, "big") + reply)
        replies.flush()
