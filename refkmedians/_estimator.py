"""`KMedians`: `fit` behind scikit-learn's estimator interface, without scikit-learn."""

import reprlib
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from ._api import fit, predict
from ._engine import EngineName, solve
from .base.foreign import column_names
from .base.inputs import InputError, Options, Rows, as_count
from .base.rows import read_points, read_rows
from .base.sums import SCALE, exact_row
from .core.distance import distance
from .core.exact import to_float
from .core.median import EvenRule
from .core.problem import EmptyRule, Result, Seeding
from .core.selection import Selector

Self = TypeVar("Self", bound="KMedians")

PARAMETERS = (
    "n_clusters", "init", "n_init", "swaps", "max_iter", "tol", "random_state",
    "even", "empty", "method", "engine",
)  # fmt: skip
OWN_NAMES = {"points": "X", "weights": "sample_weight", "k": "n_clusters", "seed": "random_state"}


@contextmanager
def own_names() -> Iterator[None]:
    """Make an error about an argument of `fit` name the argument that the caller gave."""
    try:
        yield
    except (InputError, TypeError) as error:
        for name, own_name in OWN_NAMES.items():
            if str(error).startswith((f"{name}:", f"{name},")):
                error.args = (own_name + str(error).removeprefix(name),)
        raise


def are_names(columns: list[object]) -> bool:
    """Tell whether columns are labelled with text, and not merely numbered."""
    return all(isinstance(label, str) for label in columns)


def require_same_columns(fitted: list[object] | None, given: list[object] | None) -> None:
    """Refuse a frame whose columns have other names than in `fit`, or another order."""
    if fitted is None or given is None or fitted == given:
        return
    if Counter(fitted) == Counter(given):
        raise InputError(
            f"X: the columns must be in the same order as in fit: {reprlib.repr(fitted)}"
        )
    if are_names(fitted) and are_names(given):
        missing, unseen = Counter(fitted) - Counter(given), Counter(given) - Counter(fitted)
        raise InputError(
            "X: the column names must be those seen in fit; "
            f"missing: {reprlib.repr(list(missing))}; not seen in fit: {reprlib.repr(list(unseen))}"
        )


class KMedians:
    """K-medians clustering. The parameters are those of `fit`, under scikit-learn's names.

    `random_state` is the seed; None means 0, so every fit can be repeated. Fitting sets
    `cluster_centers_`, `labels_`, `inertia_` (the objective), `n_iter_` and `n_features_in_`,
    and `feature_names_in_` if X names its columns. For scikit-learn's pipelines and searches,
    use `refkmedians.sklearn.KMedians`.

    >>> model = KMedians(2, init=[[0], [9]]).fit([[0], [1], [2], [10], [11], [90]])
    >>> model.cluster_centers_, model.inertia_, model.predict([[7]])
    ([[1.0], [11.0]], 82.0, [1])
    """

    _columns: list[object] | None = None  # the labels of X's columns; an old pickle has none

    def __init__(
        self,
        n_clusters: int = 8,
        *,
        init: Seeding | Rows = "k-medians++",
        n_init: int = 10,
        swaps: int | None = None,
        max_iter: int = 300,
        tol: float = 0.0,
        random_state: int | None = None,
        even: EvenRule = "midpoint",
        empty: EmptyRule = "farthest",
        method: Selector = "sort",
        engine: EngineName = "auto",
    ) -> None:
        self.n_clusters = n_clusters
        self.init = init
        self.n_init = n_init
        self.swaps = swaps
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state
        self.even = even
        self.empty = empty
        self.method = method
        self.engine = engine

    def __repr__(self) -> str:
        defaults = KMedians().get_params()
        shown = {name: repr(value) for name, value in self.get_params().items()}
        changed = [f"{name}={x}" for name, x in shown.items() if x != repr(defaults.get(name))]
        return f"{type(self).__name__}({', '.join(changed)})"

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """Return the constructor's arguments. None is nested, so `deep` changes nothing."""
        return {name: getattr(self, name) for name in PARAMETERS}

    def set_params(self: Self, **params: Any) -> Self:
        """Change constructor arguments; if one name is unknown, change none."""
        for name in params:
            if name not in PARAMETERS:
                raise InputError(f"{name}: no such parameter; there are {', '.join(PARAMETERS)}")
        vars(self).update(params)
        return self

    def fit(self: Self, X: Rows, y: Any = None, sample_weight: Iterable[Any] | None = None) -> Self:
        """Cluster the rows of X. `y` is ignored."""
        seed = 0 if self.random_state is None else self.random_state
        result = self._solve(X, sample_weight, as_count(self.n_clusters, "n_clusters", 1), seed)
        self.cluster_centers_ = result.centers
        self.labels_ = result.labels
        self.inertia_ = result.objective
        self.n_iter_ = result.n_iter
        self.n_features_in_ = len(result.centers[0])
        self._keep_columns(X)
        return self

    def fit_predict(
        self, X: Rows, y: Any = None, sample_weight: Iterable[Any] | None = None
    ) -> list[int]:
        """Cluster the rows of X and return their labels."""
        return self.fit(X, y, sample_weight).labels_

    def fit_transform(
        self, X: Rows, y: Any = None, sample_weight: Iterable[Any] | None = None
    ) -> list[list[float]]:
        """Cluster the rows of X and return each row's L1 distance to each center."""
        with own_names():
            rows = read_points(X)  # X may be an iterator, and is needed twice
        self.fit(rows, y, sample_weight)._keep_columns(X)
        return self.transform(rows)

    def predict(self, X: Rows) -> list[int]:
        """Return the index of each row's nearest center."""
        with own_names():
            return predict(X, self._centers_for(X))

    def transform(self, X: Rows) -> list[list[float]]:
        """Return each row's L1 distance to each center."""
        centers = [exact_row(center) for center in self._centers_for(X)]
        with own_names():
            rows = map(exact_row, read_rows(X, width=len(centers[0])))
        return [[to_float(distance(row, center), SCALE) for center in centers] for row in rows]

    def score(self, X: Rows, y: Any = None, sample_weight: Iterable[Any] | None = None) -> float:
        """Return minus the objective of X at the fitted centers, so that higher is better."""
        centers = self._centers_for(X)
        with own_names():
            rows = read_points(X, len(centers[0]))
            return 0.0 - fit(rows, init=centers, weights=sample_weight, max_iter=0).objective

    def _solve(self, X: Rows, sample_weight: Iterable[Any] | None, k: int, seed: int) -> Result:
        search = Options(k, self.init, seed, self.n_init, self.swaps, self.max_iter, self.tol)
        options = search._replace(even=self.even, empty=self.empty, method=self.method)
        with own_names():
            return solve(X, sample_weight, options, engine=self.engine, executor=None)

    def _keep_columns(self, X: Rows) -> None:
        self._columns = column_names(X)
        vars(self).pop("feature_names_in_", None)
        if self._columns and are_names(self._columns):
            self.feature_names_in_ = list(map(str, self._columns))

    def _centers_for(self, X: Rows) -> list[list[float]]:
        if not hasattr(self, "cluster_centers_"):
            raise InputError("this KMedians is not fitted yet: call fit first")
        require_same_columns(self._columns, column_names(X))
        return self.cluster_centers_
