"""The reference implementation of k-medians clustering, and a test oracle for faster ones."""

from importlib import import_module
from typing import TYPE_CHECKING

from . import _moved
from ._api import Step, fit, l1_distance, median, predict, select, steps
from ._bound import LowerBound, lower_bound, verify_bound
from ._estimator import KMedians
from ._version import __version__
from .base.inputs import InputError
from .core.problem import Result
from .oracle.check import check, check_chunk
from .oracle.optimum import optimum
from .oracle.partial import PartialCheck
from .oracle.verdict import Verdict, Violation

if TYPE_CHECKING:
    from .conformance import Failure, Report, conform

__all__ = [
    "Failure",
    "InputError",
    "KMedians",
    "LowerBound",
    "PartialCheck",
    "Report",
    "Result",
    "Step",
    "Verdict",
    "Violation",
    "__version__",
    "check",
    "check_chunk",
    "conform",
    "fit",
    "l1_distance",
    "lower_bound",
    "median",
    "optimum",
    "predict",
    "select",
    "steps",
    "verify_bound",
]

_moved.keep_old_paths()


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name: str) -> object:
        """Load the conformance suite, a third of the package, only when it is used."""
        if name in __all__:
            return getattr(import_module(".conformance", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
