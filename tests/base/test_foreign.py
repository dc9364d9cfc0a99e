"""Other libraries' containers are read rightly or refused, by every public function."""

import ctypes
from collections import ChainMap, Counter, UserDict, deque
from datetime import date, timedelta
from decimal import Decimal
from types import MappingProxyType

import numpy as np
import pytest

import refkmedians as r
from refkmedians import InputError, analysis, relatives
from refkmedians.base.rows import read_column

X, Y = [0, 1, 2, 20, 21, 25], [1, 2, 0, 21, 23, 22]
POINTS, CENTERS, LABELS = [list(row) for row in zip(X, Y)], [[1, 1], [21, 22]], [0, 0, 0, 1, 1, 1]
QUICK = {"n_init": 1, "swaps": 0}
MODULES = {
    "pa": "pyarrow", "pd": "pandas", "pl": "polars", "da": "dask.array", "sparse": "scipy.sparse",
}  # fmt: skip
MODULES |= {"xr": "xarray", "xp": "array_api_strict", "astro": "astropy.table", "torch": "torch"}


class Columns:
    """A stranger's table: it iterates over columns, and `__array__` alone tells its rows."""

    def __iter__(self):
        return iter([X, Y])

    def __array__(self, dtype=None, copy=None):
        return np.array(POINTS)


class Whole:
    """A stranger's integer."""

    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


def make(text):
    """Evaluate an expression, with the optional libraries that it names."""
    names = {"A": np.array(POINTS), "D": {"x": X, "y": Y}, "L": LABELS}
    for short, module in MODULES.items():
        if f"{short}." in text:
            names[short] = pytest.importorskip(module)
    used = (ChainMap, Counter, Decimal, MappingProxyType, UserDict, ctypes, date, deque, timedelta)
    return eval(text, globals() | names | {each.__name__: each for each in used})


TAKING_POINTS = [
    lambda p: r.fit(p, 2, **QUICK),
    lambda p: r.fit(p, 2, engine="reference", **QUICK),
    lambda p: r.fit(POINTS, init=p),
    lambda p: r.predict(p, CENTERS),
    lambda p: r.predict(POINTS, p),
    lambda p: list(r.steps(p, CENTERS)),
    lambda p: r.optimum(p, 2),
    lambda p: r.check(p, CENTERS, LABELS, objective=11),
    lambda p: r.check_chunk(p, CENTERS, LABELS).verdict(objective=11),
    lambda p: r.KMedians(2, **QUICK).fit_transform(p),
    lambda p: r.KMedians(2, **QUICK).fit(POINTS).score(p),
    lambda p: analysis.analyze(p, 2, scale="z", **QUICK).original_centers,
    lambda p: analysis.choose_k(p, **QUICK),
    lambda p: analysis.fit_scaling(p, "range").apply(p),
    lambda p: analysis.summarize(p, CENTERS, LABELS),
    lambda p: analysis.silhouette(p, LABELS),
    lambda p: analysis.davies_bouldin(p, CENTERS, LABELS),
    lambda p: relatives.kmeans(p, init=CENTERS),
    lambda p: relatives.fuzzy_cmeans(p, init=CENTERS, max_iter=1),
    lambda p: relatives.geometric_median(p),
    lambda p: relatives.MiniBatchKMeans(init=CENTERS).partial_fit(p).centers,
]
TAKING_NUMBERS = [
    lambda c: r.median(c),
    lambda c: r.select(c, 4),
    lambda c: r.l1_distance(c, Y),
    lambda c: r.median(Y, weights=c),
    lambda c: r.fit(POINTS, init=CENTERS, weights=c),
    lambda c: r.check(POINTS, CENTERS, LABELS, weights=c),
    lambda c: analysis.analyze(POINTS, init=CENTERS, minimum=0, minimum_of=c).bound_sums,
]
TAKING_LABELS = [
    lambda c: analysis.summarize(POINTS, CENTERS, c),
    lambda c: analysis.silhouette(POINTS, c),
    lambda c: analysis.davies_bouldin(POINTS, CENTERS, c),
    lambda c: analysis.v_measure(c, [0, 0, 1, 1, 2, 2]),
    lambda c: analysis.adjusted_rand_index([0, 0, 1, 1, 2, 2], c),
]


@pytest.mark.filterwarnings("ignore:the matrix subclass")
@pytest.mark.parametrize(
    "text",
    [
        "pa.table(D)",
        "pa.record_batch(list(D.values()), names=list(D))",
        "pa.concat_tables([pa.table(D)[:2], pa.table(D)[2:]])",
        "pa.table({'x': pa.array(X).dictionary_encode(), 'y': list(map(Decimal, Y))})",
        "pa.Table.from_arrays([X, Y], names=['same', 'same'])",
        "pa.array(POINTS)",
        "pa.chunked_array([POINTS[:1], POINTS[1:]])",
        "list(zip(*pa.table(D).columns))",
        "pa.Tensor.from_numpy(A)",
        "pl.DataFrame(D)",
        "pl.Series(POINTS)",
        "pd.DataFrame(D).convert_dtypes()",
        "pd.DataFrame(D).astype(pd.ArrowDtype(pa.float64()))",
        "pd.DataFrame({'tolist': X, 'dtype': Y})",
        "np.ma.array(A)",
        "np.matrix(A)",
        "np.rec.fromarrays([X, Y], formats='i4,f8')",
        "A.astype('>f8')",
        "memoryview(A)",
        "memoryview(A.astype(float))",
        "((ctypes.c_double * 2) * 6)(*map(tuple, POINTS))",
        "memoryview(A.astype('>f4'))",
        "Counter(map(tuple, POINTS)).keys()",
        "dict(enumerate(POINTS)).values()",
        "deque(POINTS)",
        "Columns()",
        "sparse.csr_array(A)",
        pytest.param("da.from_array(A, chunks=4)", marks=pytest.mark.slow),
        "xr.DataArray(A)",
        "torch.tensor(A, dtype=torch.bfloat16, requires_grad=True)",
        "xp.asarray(A)",
        "astro.Table(D)",
    ],
)
def test_a_table_is_read_by_its_rows(text):
    table = make(text)
    result = r.fit(table, 2, **QUICK)
    assert (sorted(result.centers), result.objective) == (CENTERS, 11)
    assert [use(table) for use in TAKING_POINTS] == [use(POINTS) for use in TAKING_POINTS]
    if not text.startswith(("np.matrix", "sparse", "xp")):  # which do not iterate over 1-D rows
        assert relatives.kmedoids(table, 2, distance=r.l1_distance, n_init=1).objective == 5 + 8


COLUMNS = [
    "pa.array({})",
    "pa.chunked_array([{0}[:2], {0}[2:]])",
    "list(pa.array({}))",
    "pl.Series({})",
    "pd.Series({}, index=range(6, 0, -1), dtype='Int64')",
    "pd.array({}, dtype=pd.ArrowDtype(pa.int32()))",
    "pd.Categorical({})",
    "np.ma.array({})",
    "list(map(np.array, {}))",
    "list(map(Whole, {}))",
    "xr.DataArray({})",
    "list(xr.DataArray({}))",
    "torch.tensor({})",
    "list(torch.tensor({}))",
    "xp.asarray({})",
]


@pytest.mark.parametrize("text", COLUMNS)
def test_a_column_is_read_by_its_values(text):
    numbers, labels = make(text.format("X")), make(text.format("L"))
    assert [use(numbers) for use in TAKING_NUMBERS] == [use(X) for use in TAKING_NUMBERS]
    assert [use(labels) for use in TAKING_LABELS] == [use(LABELS) for use in TAKING_LABELS]


@pytest.mark.parametrize(
    "text",
    ["np.c_[L]", "list(np.c_[L])", "pd.DataFrame(L)", "pa.table({'a': L})", "pl.DataFrame(L)"],
)
def test_labels_may_be_a_table_of_one_column(text):
    labels = make(text)
    assert repr(read_column(labels, "labels")) == repr(LABELS)
    assert [use(labels) for use in TAKING_LABELS] == [use(LABELS) for use in TAKING_LABELS]


@pytest.mark.parametrize("text", ["pa.scalar({})", "Whole({})", "xr.DataArray({})", "np.array({})"])
def test_a_foreign_scalar_meets_the_same_guards(text):
    two = make(text.format(2))
    assert r.fit(POINTS, two, seed=two, tol=two) == r.fit(POINTS, 2, seed=2, tol=2)
    with pytest.raises(InputError, match="position 0: the integer would change"):
        r.median([make(text.format(2**53 + 1))])
    if "Whole" not in text:
        with pytest.raises(InputError, match="position 0: '15' is text"):
            r.median([make(text.format("'15'"))])
        with pytest.raises(TypeError, match="k: expected an int, got bool"):
            r.fit(POINTS, make(text.format(True)))


MISSING, TIMES = "; drop or fill in missing values$", "; convert times to numbers of one unit$"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("pa.table({'x': [0.5], 'y': [2**53 + 1]})", "column 1: the integer would change"),
        ("pl.DataFrame({'x': [0.5], 'y': [2**53 + 1]})", "column 1: the integer would change"),
        ("np.array([[0, -(2**53) - 1]])", "column 1: the integer would change"),
        ("pa.table({'x': [0], 'y': ['1']})", "column 1: '1' is text"),
        ("pd.DataFrame([[0, np.nan]])", f"column 1: nan is not a finite number{MISSING}"),
        ("[[0, Decimal('NaN')]]", f"column 1: nan is not a finite number{MISSING}"),
        ("[[0, None]]", f"column 1: .*{MISSING}"),
        ("pa.table({'x': [0, 0], 'y': [1, None]})", f"row 1, column 1: .*{MISSING}"),
        ("pl.DataFrame({'x': [0, 0], 'y': [1, None]})", f"row 1, column 1: .*{MISSING}"),
        ("pd.DataFrame([[0, None]], dtype='Float64')", f"column 1: .*NAType{MISSING}"),
        ("np.ma.masked_equal(A * 1.0, 23)", f"row 4, column 1: .*{MISSING}"),
        ("list(map(list, np.ma.masked_equal(A, 23)))", f"row 4, column 1: .*{MISSING}"),
        ("da.ma.masked_equal(A, 23)", f"row 4, column 1: .*{MISSING}"),
        ("astro.Table(np.ma.masked_equal(A, 23))", f"row 4, column 1: .*{MISSING}"),
        ("A.astype('m8[ns]')", f"row 0, column 0: .*{TIMES}"),
        ("A.astype('M8[ns]')", f"row 0, column 0: .*{TIMES}"),
        ("np.ma.array(A.astype('m8[Y]'))", f"row 0, column 0: .*{TIMES}"),
        ("np.rec.fromarrays([X, Y], formats='f8,m8[ns]')", f"row 0, column 1: .*{TIMES}"),
        ("[[0, np.timedelta64(1, 'ps')]]", f"column 1: .*{TIMES}"),
        ("np.array([[0, np.timedelta64(1, 'ns')]], object)", f"column 1: .*{TIMES}"),
        ("[[date.min, timedelta(1)]]", f"column 0: .*{TIMES}"),
        ("pa.table({'x': X, 'y': pa.array(Y, pa.duration('ns'))})", f"column 1: .*{TIMES}"),
        ("pl.DataFrame(D).cast({'y': pl.Duration('ns')})", f"column 1: .*{TIMES}"),
        ("pd.DataFrame(D).astype({'y': 'm8[ns]'})", f"column 1: .*{TIMES}"),
        ("xr.DataArray(A.astype('m8[ns]'))", f"column 0: .*{TIMES}"),
        ("sparse.csr_matrix(A)", r"dense first, with toarray\(\)$"),
        ("sparse.dok_array(A)", r"dense first, with toarray\(\)$"),
        ("type('Frame', (list,), {'__dataframe__': id})([X, Y])", "rows of numbers, got Frame$"),
        ("frozenset(map(tuple, POINTS))", "expected rows of numbers, got frozenset$"),
        ("UserDict({(0, 1): 5, (2, 3): 1})", "expected rows of numbers, got UserDict$"),
        ("[MappingProxyType({0: 5, 1: 6})]", "row 0: expected a sequence .* got mappingproxy$"),
        ("[ChainMap({0: 5, 1: 6})]", "row 0: expected a sequence .* got ChainMap$"),
        ("pa.array([{'x': 0, 'y': 1}])", "row 0: expected a sequence .* got dict$"),
        ("xr.Dataset({'x': ('t', X)})", "expected rows of numbers, got Dataset$"),
    ],
)
def test_what_would_be_misread_is_refused(text, message):
    table = make(text)
    for use in TAKING_POINTS:
        with pytest.raises((InputError, TypeError), match=message):
            use(table)


@pytest.mark.parametrize(
    "text",
    [
        "MappingProxyType(dict.fromkeys(range(6)))",
        "frozenset(range(6))",
        "np.ma.masked_equal(X, 2)",
        "np.ma.masked_equal(np.array(X, float), 2)",
        "pl.Series([*X[1:], None])",
        "pa.chunked_array([X[1:], [None]], pa.int8())",
        "pd.Series([*X[1:], None], dtype='Int64')",
        "np.array([*X[1:], 'NaT'], 'm8[ns]')",
        "np.timedelta64(1, 'ns')",
    ],
)
def test_a_column_that_would_be_misread_is_refused(text):
    for use in TAKING_NUMBERS + TAKING_LABELS:
        with pytest.raises((InputError, TypeError), match=r"expected|names no group"):
            use(make(text))


def test_a_time_is_no_count_and_no_distance():
    with pytest.raises(TypeError, match="k: expected an int, got timedelta64"):
        r.fit(POINTS, np.timedelta64(2, "ns"))
    with pytest.raises(TypeError, match="distance, row 0: expected a real number"):
        relatives.kmedoids([0, 1], init=[1], distance=lambda a, b: np.timedelta64(1, "ns"))


def test_times_name_groups_by_the_instant_and_not_by_the_count():
    times = [np.timedelta64(1, "ns"), np.timedelta64(1, "ns"), np.timedelta64(1, "ps")]
    assert analysis.adjusted_rand_index(times, [0, 0, 1]) == 1


def test_none_in_a_list_names_a_group():
    assert analysis.v_measure([None, None, "a"], [0, 0, 1]) == 1


@pytest.mark.parametrize("text", ["pa.table(D)", "pl.DataFrame(D)", "pd.DataFrame(D)"])
def test_an_analysis_takes_its_names_from_a_frame(text):
    assert analysis.analyze(make(text), 2, **QUICK).columns == ("x", "y")
