"""Judging a result without clustering again. Nothing here imports `fast`.

A result is not trusted, so its centers are first read into a `Claim`, which also holds the
terms that the caller states: the precision, how sums were taken, the conventions allowed.

The rows then pass through once, a chunk at a time. A chunk is grouped by label. In each
cluster, cheap tests rule out the centers that are provably too far, exact arithmetic finds the
strays (points that are not at a nearest center), and a `Tally` takes exact sums on either side
of the center. What a chunk shows is small, and adds up in any order: that is a `PartialCheck`.

Once all rows are in, the sums are the `Facts`, and each rule of clause 5 is a function from the
facts to a `Verdict`. The facts do not depend on the allowances, so a result that fails is judged
again under other settings, without the rows, to find the one that would accept it.

`optimum` and `bound` answer another question: how good the best clustering is.
"""
