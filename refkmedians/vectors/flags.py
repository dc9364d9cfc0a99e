"""The bug that each flag hunts. The tests plant each one and see its vectors fail."""

FLAGS = {
    # Numbers
    "SquaredDistance": "The distance is squared Euclidean, not L1 (3.1).",
    "SignedDifference": "The absolute value is taken of the sum, not of each term (3.1).",
    "DroppedTail": "A loop unrolled by four forgets the coordinates left over (3.1).",
    "RoundedSum": "Distances are summed in floating point (2.2). That is legal, but gives other "
    "bits here: a port that makes no claim to be exact skips these vectors.",
    "Float32": "Input passes through binary32 (2.1).",
    # Selection and medians
    "RankFromOne": "Ranks are counted from 1 (4.1).",
    "DuplicatesMerged": "Equal values are counted once (4.1).",
    "BitOrder": "Floats are ordered by their bits, which reverses the negative ones (4.1).",
    "Mean": "The mean stands in for the median (4.2).",
    "EvenRule": "The option `even` is ignored, and the upper median is always taken (7.2).",
    "MidpointOverflow": "The midpoint is (a + b) / 2 in floating point, which overflows (7.2).",
    "MidpointHalves": "The midpoint is a / 2 + b / 2, which loses subnormal bits (7.2).",
    "MidpointSpan": "The midpoint is a + (b - a) / 2, which overflows or rounds twice (7.2).",
    "WeightsIgnored": "Weights are ignored (4.2).",
    "HalfWeight": "Exactly half of the weight is taken for more than half (4.2).",
    # Lloyd's iteration
    "TieToLast": "A tie between centers goes to the highest index (7.1).",
    "EmptyKept": "An empty cluster keeps its center although `empty` is farthest (7.3).",
    "EmptyMoved": "An empty cluster's center moves although `empty` is keep (7.3).",
    "GapsNotClosed": "Two empty clusters take the same point (7.3).",
    "GapsFromOldCenters": "Gaps are measured from the centers before the update (7.3).",
    "GapTieToLast": "A tie between gaps goes to the last row (7.3, 9.3).",
    "ZeroWeightChosen": "A point of weight zero can become a center (3.3).",
    "MaxIterOffByOne": "The run makes one iteration more than `max_iter` (7.4).",
    "TolInclusive": "A move of exactly `tol` stops the run (7.4).",
    "TolIgnored": "`tol` never stops the run (7.4).",
    "HiddenTolerance": "A small absolute move counts as convergence (7.4).",
    "NotOptimal": "The fixed point reached is not the global optimum; a test that demands the "
    "optimum would reject correct code (1.2).",
    # Randomness and search
    "OutputBeforeAdvance": "The generator mixes its state before adding the constant (8.1).",
    "StreamByAddition": "A stream's state is the seed plus its number (8.2).",
    "Modulo": "An index is the word modulo the total, not the high part of a product (8.3).",
    "SquaredOdds": "k-medians++ draws by squared distance, as k-means++ does (9.3).",
    "RepeatedPoint": "Random seeding can choose a copy of a center that it already has (9.3).",
    "SharedStream": "Restarts share one stream instead of having one each (10.1).",
    "LatestBest": "Of equally good restarts, the last wins (10.1).",
    "NoSwaps": "Swap trials are left out (10.2).",
    "SwapOnTie": "A swap that is only as good is kept (10.2).",
    "SwapParity": "Even and odd trials choose their center the other way round (10.2).",
    # Checkers
    "RejectsLegal": "A checker demands the reference's own tie-break, median, numbering or "
    "repair of empty clusters (5).",
    "NoAllowance": "A checker allows nothing for rounding or printing (6).",
    "GuessedEpsilon": "A checker allows an absolute error of 1e-9, whatever the scale (6).",
    "WrongResult": "A checker passes a result that breaks a rule (5).",
}
