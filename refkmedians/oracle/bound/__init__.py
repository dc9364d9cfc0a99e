"""Proving that no clustering is below some objective, by spec/lower-bound.md.

The rows become distinct points in exact integers. Each point is given a radius, and a center
*gains* from every point whose radius reaches it. Whatever the radii, the objective of any k
centers is at least their weighted sum less k times the largest gain anywhere (L.2).

Two searches follow each other. `radii` looks, in floats, for radii that make this bound high.
`branching` then cuts space into boxes until no box can hide a gain that is too large. Neither
is believed. Their radii and cuts go into a `certificate`, and the value is whatever `verifier`
works out from those two lists and the points. So a fault in a search can only weaken the bound.

Where the optimum can be had, of the whole table or of single columns, `direct` computes it,
and the better of the two bounds is the answer.
"""
