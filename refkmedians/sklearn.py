"""`KMedians` on scikit-learn's base classes and validation. Needs the `sklearn` extra."""

import warnings
from typing import Any, TypeVar

from . import _estimator
from .base.foreign import column_names
from .base.inputs import InputError, Row, as_count, as_iterable, as_numbers, as_python
from .base.rows import read_weights

try:
    import numpy as np
    from sklearn import base, exceptions  # type: ignore[import-untyped]
    from sklearn.utils.validation import (  # type: ignore[import-untyped]
        check_array,
        check_is_fitted,
        check_random_state,
        validate_data,
    )
except ImportError as error:
    raise ImportError(
        'refkmedians.sklearn needs scikit-learn 1.6 or later: pip install "scikit-learn>=1.6". '
        "refkmedians.KMedians works without it."
    ) from error

__all__ = ["KMedians"]

_Self = TypeVar("_Self", bound="KMedians")


class KMedians(
    base.ClassNamePrefixFeaturesOutMixin,  # type: ignore[misc]
    base.TransformerMixin,  # type: ignore[misc]
    base.ClusterMixin,  # type: ignore[misc]
    base.BaseEstimator,  # type: ignore[misc]
    _estimator.KMedians,
):
    """K-medians clustering for scikit-learn, with the parameters of `refkmedians.KMedians`.

    It returns NumPy arrays, and follows `KMeans` where that differs from `refkmedians.fit`:

    - `random_state` is an int (the seed), a `RandomState`, or None for NumPy's global one.
    - `n_iter_` also counts the last pass, which finds that no center moves.
    - Fewer distinct rows than clusters give a `ConvergenceWarning` and repeated centers.
      Fewer rows than clusters are refused.
    """

    cluster_centers_: Any
    labels_: Any
    random_state: Any

    def fit(self: _Self, X: Any, y: Any = None, sample_weight: Any = None) -> _Self:
        """Cluster the rows of X. `y` is ignored."""
        k = as_count(self.n_clusters, "n_clusters", 1)
        rows = check_array(X, dtype=np.float64, estimator=self, input_name="X")
        _require_numbers(X)
        if len(rows) < k:
            raise InputError(f"n_clusters: is {k}, but X has only n_samples={len(rows)}")
        weights = _as_weights(sample_weight, len(rows))
        distinct = len(np.unique(rows if weights is None else rows[np.array(weights) > 0], axis=0))
        seeded = min(k, distinct) if isinstance(self.init, str) else k
        result = self._solve(rows, weights, seeded, _as_seed(self.random_state))
        if distinct < k:
            warnings.warn(
                f"n_clusters is {k}, but the number of distinct points is {distinct}, "
                "so some clusters are empty.",
                exceptions.ConvergenceWarning,
                stacklevel=2,
            )
        # The columns are recorded last, so that a refused fit leaves the previous one whole.
        validate_data(self, X, skip_check_array=True)
        self._columns = column_names(X)
        # Ties go to the lowest index, so a repeated center attracts no point.
        self.cluster_centers_ = np.array(result.centers + result.centers[:1] * (k - seeded))
        self.labels_ = np.array(result.labels, dtype=np.int32)
        self.inertia_ = result.objective
        self.n_iter_ = min(result.n_iter + result.converged, self.max_iter)
        self._n_features_out = k
        return self

    def fit_predict(self, X: Any, y: Any = None, sample_weight: Any = None) -> Any:
        """Cluster the rows of X and return their labels."""
        return self.fit(X, y, sample_weight).labels_

    def fit_transform(self, X: Any, y: Any = None, sample_weight: Any = None) -> Any:
        """Cluster the rows of X and return each row's L1 distance to each center."""
        return self.fit(X, y, sample_weight).transform(X)

    def predict(self, X: Any) -> Any:
        """Return the index of each row's nearest center."""
        return np.array(super().predict(self._rows(X)), dtype=np.int32)

    def transform(self, X: Any) -> Any:
        """Return each row's L1 distance to each center."""
        return np.array(super().transform(self._rows(X)))

    def score(self, X: Any, y: Any = None, sample_weight: Any = None) -> float:
        """Return minus the objective of X at the fitted centers, so that higher is better."""
        rows = self._rows(X)
        return super().score(rows, y, _as_weights(sample_weight, len(rows)))

    def _rows(self, X: Any) -> Any:
        check_is_fitted(self)
        rows = validate_data(self, X, dtype=np.float64, reset=False)
        _estimator.require_same_columns(self._columns, column_names(X))
        _require_numbers(X)
        return rows


def _require_numbers(X: Any) -> None:
    """Refuse what scikit-learn's conversion hides: a mask, a time's unit, a mapping's values."""
    if isinstance(X, np.ndarray) and X.dtype.kind in "biuf" and not np.ma.is_masked(X):
        return
    for i, row in enumerate(as_iterable(X, "X", "rows of numbers")):
        place = f"X, row {i}"
        cells = map(as_python, as_iterable(row, place, "a sequence of numbers"))
        # It parses text and rounds large integers, and its users expect that.
        as_numbers([0 if isinstance(x, str | bytes | int) else x for x in cells], place, "column")


def _as_weights(sample_weight: Any, n: int) -> Row | None:
    """Check None, one weight for all rows, or one for each."""
    if sample_weight is None:
        return None
    ndim = np.asarray(sample_weight).ndim  # no more of it, as the conversion drops a mask
    if ndim > 1:
        raise InputError(f"sample_weight: expected 1 dimension, got {ndim}")
    with _estimator.own_names():
        return read_weights(sample_weight if ndim else [sample_weight] * n, n)


def _as_seed(random_state: Any) -> int:
    """Take an int as the seed itself, so that it gives what `fit` gives; else draw one."""
    if random_state is None or isinstance(random_state, np.random.RandomState):
        return int(check_random_state(random_state).randint(2**64, dtype=np.uint64))
    if not isinstance(random_state, int | np.integer):
        given = type(random_state).__name__
        raise TypeError(f"random_state: expected an int, a RandomState or None, got {given}")
    return as_count(random_state, "random_state")
