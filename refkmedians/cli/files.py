"""Writing files whole or not at all, and never over an input."""

import os
import secrets
import shutil
from collections.abc import Iterable, Mapping
from contextlib import suppress

from ..base.inputs import InputError


def require_writable(path: str, inputs: Iterable[str] = ()) -> None:
    """Refuse a place that cannot take an output. Call it before the work, to fail early."""
    if os.path.isdir(path):
        raise InputError(f"{path}: is a folder; name a file")
    if not os.path.isdir(os.path.dirname(os.path.realpath(path))):
        raise InputError(f"{path}: its folder does not exist")
    if not os.path.exists(path):
        return
    if not os.path.isfile(path):
        raise InputError(f"{path}: is not a regular file")
    for source in inputs:
        with suppress(OSError):  # a missing input is reported by whoever reads it
            if os.path.samestat(os.stat(path), os.stat(0 if source == "-" else source)):
                raise InputError(f"{path}: is an input; name another file for the output")
    for descriptor, stream in ((1, "output"), (2, "error")):
        with suppress(OSError):  # a closed stream has nothing to lose
            if os.path.samestat(os.stat(path), os.stat(descriptor)):
                raise InputError(f"{path}: is where standard {stream} goes; name another file")


def write_whole(
    contents: Mapping[str, bytes | Iterable[bytes]], inputs: Iterable[str] = ()
) -> None:
    """Write each file beside its place, and move them in only once all are written."""
    inputs = list(inputs)
    for path in contents:
        require_writable(path, inputs)
    drafts: dict[str, str] = {}
    try:
        for path, data in contents.items():
            target = os.path.realpath(path)
            draft = os.path.join(os.path.dirname(target), f".refkmedians-{secrets.token_hex(8)}")
            drafts[draft] = target
            try:
                with open(draft, "xb") as file:
                    file.writelines([data] if isinstance(data, bytes) else data)
            except OSError as error:
                raise InputError(f"{path}: {error.strerror}") from None
            if os.path.exists(target):
                shutil.copymode(target, draft)
        for draft, target in drafts.items():
            os.replace(draft, target)
    finally:
        for draft in drafts:
            with suppress(OSError):
                os.remove(draft)
