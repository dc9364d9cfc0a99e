"""Each habit by which a foreign object is known, on a stand-in that has only that habit."""

import ctypes
from array import array
from types import SimpleNamespace as Stranger

import numpy as np
import pytest

from refkmedians import InputError
from refkmedians.base import foreign, rows


class Shaped(array):
    shape, tolist = (2,), None


class Lazy(np.ndarray):
    shape = (np.nan, 1)


class Whole:
    def __index__(self):
        return 7


class Sized:
    def __len__(self):
        return 2


def test_what_is_an_array():
    assert foreign.is_array(Stranger(dtype=0, tolist=list))
    assert foreign.is_array(Stranger(dtype=0, __array__=list))
    assert not foreign.is_array(Stranger(tolist=list))
    assert not foreign.is_array(Stranger(dtype=0))
    assert not foreign.is_array(Stranger(dtype=0, tolist=list, itertuples=list))


def test_unwrapping():
    masked = np.ma.masked_equal([1, 2], 2)
    assert foreign.unwrap(Stranger(__array__=lambda: np.array([1, 2]))) == [1, 2]
    assert foreign.unwrap(Stranger(__array__=np.array, compute=lambda: masked)) == [1, None]
    assert foreign.unwrap(Shaped("i", [1, 2])) == [1, 2]
    assert foreign.unwrap(memoryview(np.array([1, 2], ">i4"))) == [1, 2]
    assert foreign.unwrap(memoryview(ctypes.c_double.__ctype_be__(1.5))) == 1.5
    assert foreign.unwrap(Whole()) == 7
    times = foreign.unwrap(np.array([1], "m8[ns]"))
    assert type(times) is list and type(times[0]) is np.timedelta64


def test_what_is_not_unwrapped():
    records = Stranger(__array__=lambda: np.array([1]), dtype=np.dtype([("x", "f8")]))
    for x in (records, Stranger(dtype=np.dtype("m8[s]")), bytearray(2), True):
        assert foreign.unwrap(x) is x


def test_the_names_of_columns():
    both = {"column_names": ["a"], "columns": ["b"]}
    assert foreign.column_names(Stranger(**both)) == ["a"]
    assert foreign.column_names(Stranger(**both, itertuples=list)) == ["b"]
    assert foreign.column_names(Stranger(columns=["a", [1]])) is None
    assert foreign.column_names(np.zeros(1, [("x", "f8")])) == ["x"]


def test_rows_come_from_columns_only_if_the_columns_are_data():
    assert list(foreign.items_of(Stranger(column_names=0, columns=[[1], [2]]))) == [(1, 2)]
    assert foreign.items_of(Stranger(columns=["xy"])) is None
    assert foreign.items_of(Stranger(column_names=["x"])) is None
    assert list(foreign.items_of(Stranger(iter_rows=lambda: [(1, 2)]))) == [(1, 2)]
    assert list(foreign.items_of({2: 0, 1: 0}.keys())) == [2, 1]


def test_what_is_real_and_what_is_missing():
    tensor = type("Tensor", (Sized,), {"ndim": 0, "__float__": lambda self: 2.5})
    assert foreign.is_real(tensor())
    assert not foreign.is_real(np.ones(1)) and not foreign.is_real(Whole())
    assert not foreign.is_missing(np.array([np.nan]))
    with pytest.raises(TypeError, match="dense"):
        rows.read_rows(Stranger(toarray=list))
    assert foreign.buffered_numbers(np.zeros(0), 1) is None


def test_plain_arrays_are_read_from_their_buffers(monkeypatch):
    monkeypatch.setattr(rows, "as_iterable", None)
    for width in (0, 2):
        assert rows.read_rows(np.array([[1, 2], [3, 1e300]]), width=width) == [(1, 2), (3, 1e300)]
    assert list(rows.read_numbers(np.array([1, 2]), "values")) == [1, 2]
    assert rows.read_weights(np.array([0, 0.5]), 2) == (0, 0.5)


def test_a_buffer_meets_the_same_guards():
    with pytest.raises(InputError, match="expected 3 columns"):
        rows.read_rows(np.ones((2, 2)), width=3)
    for bad in (np.nan, 2**53 + 1):
        with pytest.raises(InputError, match="row 0, column 0"):
            rows.read_rows(np.array([[bad]]))


def test_only_an_array_that_knows_its_length_is_sliced():
    table = np.arange(3.0)[:, None]
    assert [type(part) for part in rows.batches(memoryview(table), 2)] == [memoryview] * 2
    assert [part.shape for part in rows.batches(table, 2)] == [(2, 1), (1, 1)]
    frame = type("Frame", (list,), {"shape": (3, 1)})([[0], [1], [2]])
    for unsliced in (frame, table.view(Lazy)):
        assert [(type(part), len(part)) for part in rows.batches(unsliced, 2)] == [
            (list, 2),
            (list, 1),
        ]


def test_an_array_is_sliced_along_both_axes_as_the_array_api_demands():
    class Strict(np.ndarray):
        def __getitem__(self, key):
            down, across = key
            return np.asarray(self)[down, across]

    parts = rows.batches(np.arange(3.0)[:, None].view(Strict), 2)
    assert [part.tolist() for part in parts] == [[[0], [1]], [[2]]]
