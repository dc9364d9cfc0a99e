"""All that a verdict is drawn from, once every row has been seen."""

from fractions import Fraction
from itertools import zip_longest
from typing import NamedTuple

from ..base.sums import exact
from .claim import Center, Claim
from .evidence import Evidence
from .rounding import Precision, Sums, sum_shrinkage
from .tally import Tally


class Facts(NamedTuple):
    """What is claimed of n points in d columns, and what their rows show."""

    claim: Claim
    centers: list[Center]
    evidence: Evidence
    tallies: dict[int, Tally]
    n: int
    d: int
    objective: object
    k: int | None
    converged: bool

    def allows(self, convention: str) -> bool:
        """Tell whether a convention is allowed."""
        return convention in self.claim.allow

    def allowing(self, names: frozenset[str]) -> "Facts":
        """Return the same facts with other conventions allowed."""
        return self._replace(claim=self.claim._replace(allow=names))

    def in_precision(self, precision: Precision) -> "Facts":
        """Return the same facts with the allowances of another precision."""
        return self._replace(claim=self.claim._replace(precision=precision))

    def adding(self, sums: Sums) -> "Facts":
        """Return the same facts with the allowances of another way to add."""
        return self._replace(claim=self.claim._replace(sums=sums))

    def magnitudes(self) -> list[int]:
        """Return each column's greatest absolute value, times 2**SCALE."""
        by_cluster = (tally.magnitude for tally in self.tallies.values())
        return [exact(max(xs)) for xs in zip_longest([0.0] * self.d, *by_cluster, fillvalue=0.0)]

    def loose_additions(self) -> int:
        """Count the additions along a row and over the clusters, which `sums` leaves free."""
        return self.d - 1 + len(self.centers) - 1

    def weight_shrinkage(self, terms: int) -> Fraction:
        """Return the f of a sum of so many weights, which is then halved or divided by (6.3)."""
        return sum_shrinkage(self.claim.precision, self.claim.sums, terms, 2, self.n)
