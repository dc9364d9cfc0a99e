"""A stand-in for NamedTuple, which needs an import that not every Python has."""

from collections.abc import Iterator


class Record:
    """Named fields that compare, print, index and unpack as a named tuple's do."""

    # Not a subclass of tuple, because CPython and MicroPython construct those differently.
    _fields: tuple[str, ...] = ()

    def __init__(self, *values: object) -> None:
        for name, value in zip(self._fields, values):
            setattr(self, name, value)

    def __iter__(self) -> Iterator[object]:
        return (getattr(self, name) for name in self._fields)

    def __len__(self) -> int:
        return len(self._fields)

    def __getitem__(self, index: int | slice) -> object:
        return tuple(self)[index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, (Record, tuple)) and tuple(self) == tuple(other)

    def __repr__(self) -> str:
        fields = ", ".join(name + "=" + repr(value) for name, value in zip(self._fields, self))
        return f"{type(self).__name__}({fields})"

    def _asdict(self) -> dict[str, object]:
        return dict(zip(self._fields, self))
