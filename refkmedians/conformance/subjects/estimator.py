"""A class with scikit-learn's conventions, as a function of the task "fit" or "lloyd" (C2.6)."""

import copy
import inspect
import sys
from collections.abc import Callable, Mapping
from typing import Any

# Each argument of a task, and the parameter that takes it.
PARAMETERS = {"k": "n_clusters", "seed": "random_state", "centers": "init", "max_iter": "max_iter"}


def parameters_of(estimator: Any) -> list[str]:
    """Name what an estimator, or its class, can be given. Anything else has no parameters."""
    try:
        made = hasattr(estimator, "fit") and not callable(estimator)
        names = list(inspect.signature(type(estimator) if made else estimator).parameters)
    except (TypeError, ValueError):  # compiled functions often have no signature
        return []
    fits = hasattr(getattr(estimator, "func", estimator), "fit")  # `func` is a partial's class
    return names if fits and "n_clusters" in names else []


def fitter(estimator: Any) -> Callable[[Mapping[str, Any]], object]:
    """Return a function that fits a new estimator to a request's arguments."""
    accepted = parameters_of(estimator)

    def fit(arguments: Mapping[str, Any]) -> object:
        # What needs NumPy has loaded it by now, and may not take lists.
        convert = getattr(sys.modules.get("numpy"), "array", list)
        given = {x: convert(v) if isinstance(v, list) else v for x, v in arguments.items()}
        settings = {PARAMETERS[name]: x for name, x in given.items() if name in PARAMETERS}
        if "centers" in given:
            settings |= {"n_clusters": len(given["centers"]), "n_init": 1}
        settings = {name: x for name, x in settings.items() if name in accepted}
        model = estimator(**settings) if callable(estimator) else copy.deepcopy(estimator)
        if not callable(estimator):
            vars(model).update(settings)
        weights = {"sample_weight": given["weights"]} if "weights" in given else {}
        model.fit(given["points"], **weights)
        return model

    return fit
