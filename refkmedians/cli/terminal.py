"""Standard error: notices and progress. Users' text is shown, never obeyed."""

import os
import shutil
import sys
import threading
import time
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from ..analysis.formatting import display_width

QUIET_SECONDS, REDRAW_SECONDS = 0.5, 0.2

# How much of the terminal's line the status fills. It is erased by spaces, since not every
# console knows the ANSI code for that.
status_width = 0


def printable(text: str) -> str:
    """Spell out control characters, so that text stays on its line and moves no cursor.

    >>> print(printable("größe\\x1b[2J\\n"))
    größe\\x1b[2J\\n
    """
    unsafe = ("Cc", "Cf", "Cs", "Zl", "Zp")
    return "".join(ascii(c)[1:-1] if unicodedata.category(c) in unsafe else c for c in text)


def discard(stream: TextIO) -> None:
    """Send a broken stream nowhere. Python flushes it once more on exit, which must not fail."""
    with suppress(OSError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def show(text: str, is_status: bool = False) -> None:
    """Write in place of the status. If nobody can read it, the command goes on."""
    global status_width
    erase = f"\r{' ' * status_width}\r" if status_width else ""
    status_width = display_width(text) if is_status else 0
    try:
        sys.stderr.write(erase + text)
        sys.stderr.flush()
    except OSError:
        discard(sys.stderr)


def notice(message: str) -> None:
    """Print one line on standard error."""
    show(f"refkmedians: {printable(message)}\n")


@contextmanager
def progress(status: str) -> Iterator[Callable[[str], None]]:
    """Show a status line with the time taken, on a terminal only. Yields its setter.

    A thread redraws the line, so it also ticks during one long step. Where there are no
    threads, as on Pyodide, the setter does.
    """
    began, finished = time.monotonic(), threading.Event()
    due = began + QUIET_SECONDS

    def draw() -> None:
        nonlocal due
        if (now := time.monotonic()) >= due:
            line = f"{printable(status)} ({now - began:.0f} s)"
            show(line[: shutil.get_terminal_size().columns - 1], is_status=True)
            due = now + REDRAW_SECONDS

    def update(text: str) -> None:
        nonlocal status
        status = text
        if is_terminal and not thread.is_alive():
            draw()

    def tick() -> None:
        while not finished.wait(due - time.monotonic()):
            draw()

    thread = threading.Thread(target=tick, daemon=True)
    if is_terminal := sys.stderr.isatty():
        with suppress(RuntimeError):
            thread.start()
    try:
        yield update
    finally:
        finished.set()
        if thread.is_alive():
            thread.join()
        show("")
