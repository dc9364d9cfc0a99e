"""Running independent tasks on a caller's executor."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Input = TypeVar("Input")
Output = TypeVar("Output")


def map_lazily(
    function: Callable[[Input], Output], tasks: Iterable[Input], executor: "Executor | None"
) -> Iterator[Output]:
    """Yield the answers in order. Unlike `Executor.map`, read only a few tasks ahead."""
    if executor is None:
        yield from map(function, tasks)
        return
    if not hasattr(executor, "submit"):
        raise TypeError(f"executor: expected an Executor, got {type(executor).__name__}")
    ahead = max(16, 2 * (os.cpu_count() or 1))
    pending: deque[Future[Output]] = deque()
    try:
        for task in tasks:
            pending.append(executor.submit(function, task))
            if len(pending) >= ahead:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
