"""The old paths of modules that have moved. A pickle names the module that defined its class."""

import sys
from functools import partial
from importlib import import_module
from types import ModuleType

MOVED = {
    "_inputs": "base.inputs",
    "oracle.conformance.report": "conformance",
    "oracle.conformance.session": "conformance",
    "relatives._fuzzy": "relatives",
    "relatives._general": "relatives",
    "relatives._geometric": "relatives",
    "relatives._means": "relatives",
    "relatives._medoids": "relatives",
    "relatives._minibatch": "relatives",
}


def forward(module: str, name: str) -> object:
    """Look a name up in its new module."""
    if name.startswith("_"):  # tools that inspect every module must not cause an import
        raise AttributeError(name)
    return getattr(import_module(f"refkmedians.{module}"), name)


def keep_old_paths() -> None:
    """Put a stand-in at each old path, which imports the new module once it is asked for a name."""
    # Import looks for a module's parent first, so a folder that has gone needs one too.
    for old, new in {"oracle.conformance": "conformance", **MOVED}.items():
        stand_in = sys.modules[f"refkmedians.{old}"] = ModuleType(f"refkmedians.{old}")
        vars(stand_in)["__getattr__"] = partial(forward, new)
