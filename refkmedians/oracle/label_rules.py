"""The rules "shape" (5.1) and "nearest-center" (5.2), judged from the evidence."""

from fractions import Fraction

from ..base.sums import SCALE
from ..core.exact import to_float
from .cancellation import distance_share
from .facts import Facts
from .nearest import NEAR_TIE, Stray
from .rounding import Precision, in_ulps, power_above, shrinkage, usual
from .verdict import MAX_WITNESSES, Verdict, Violation, broken, passed, show, violation, wide


def judge_shape(facts: Facts) -> Verdict:
    """Apply the rule "shape"."""
    claim, evidence, n, k = facts.claim, facts.evidence, facts.n, facts.k
    found, given = [], len(claim.centers)
    if claim.fault:
        found.append(violation("shape", claim.fault, fault=claim.fault))
    else:
        if k is not None and (given > k or (given < k and not facts.allows("dropped-clusters"))):
            message = f"the number of centers is {given}, but k is {k}"
            found.append(violation("shape", message, centers=given, k=k))
        if (columns := len(claim.centers[0])) != facts.d:
            message = f"the centers have {columns} columns, but the points have {facts.d}"
            if given == facts.d and k in (None, columns):
                message += "; the centers look transposed: each must be a row"
            found.append(violation("shape", message, center_columns=columns, point_columns=facts.d))
    if evidence.miscounted:
        message = f"there are {evidence.n_labels} labels for {n} points"
        if evidence.n_labels == n:
            message = "some chunk has not one label for each of its points"
        found.append(violation("shape", message, labels=evidence.n_labels, points=n))
        return broken(len(found), found)
    mistake = "labels-from-one" if evidence.from_one and not found else None
    total, first = len(found) + evidence.n_bad_labels, claim.first_label
    for point, label in evidence.bad_labels:
        message = f"point {point} is labelled {label}, but labels run from {first} to "
        found.append(violation("shape", f"{message}{first + given - 1}", point=point, label=label))
    return broken(total, found, mistake) if total else passed()


def judge_nearest(facts: Facts) -> Verdict:
    """Apply the rule "nearest-center". A stray is excused if its `need` is met."""
    evidence, precision = facts.evidence, facts.claim.precision
    if not evidence.n_strays:
        return passed()
    magnitude, shrink = 0, shrinkage(precision, facts.d)
    if facts.allows("cancellation"):
        magnitude = power_above(sum(facts.magnitudes()))
        shrink = max(1 - distance_share(precision, facts.d), Fraction(0))
    met = -1 if precision == "exact" else magnitude
    if total := evidence.n_strays - sum(n for need, n in evidence.needs.items() if need <= met):
        strays = [stray for stray in evidence.strays if stray.need > met]
        euclidean = evidence.euclidean and not all(map(is_near_tie, strays[:MAX_WITNESSES]))
        listed = (stray_violation(stray, precision) for stray in strays)
        return broken(total, listed, "euclidean-assignment" if euclidean else None)
    worst = max(evidence.strays, key=lambda s: Fraction(s.excess(), s.distance + magnitude))
    both = worst.distance + worst.nearer_distance + 2 * magnitude
    if worst.excess() <= (1 - usual(precision, shrink)) * both:
        return passed()
    seen = f"point {worst.point} is farther from its center than from center {worst.nearer} by"
    return wide(
        seen, Fraction(worst.excess(), worst.distance), (1 - shrink) * both / worst.distance
    )


def is_near_tie(stray: Stray) -> bool:
    """Tell whether a stray misses by so little that `is_euclidean` could overlook it."""
    return stray.excess() * NEAR_TIE <= 2 * stray.distance


def stray_violation(stray: Stray, precision: Precision) -> Violation:
    """Put a stray point into words."""
    own, other = to_float(stray.distance, SCALE), to_float(stray.nearer_distance, SCALE)
    own_text, other_text = show(own, other)
    message = (
        f"point {stray.point} is labelled {stray.label} at distance {own_text}, "
        f"but center {stray.nearer} is at {other_text}"
    )
    if own == other:
        message += f", which before rounding is less by {to_float(stray.excess(), SCALE):.3g}"
    elif ulps := in_ulps(own - other, own, precision):
        message += f", {ulps} less"
    return violation(
        "nearest-center",
        message,
        point=stray.point,
        label=stray.label,
        distance=own,
        nearer_center=stray.nearer,
        nearer_distance=other,
    )
