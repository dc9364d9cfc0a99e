"""Random problems of many kinds. It imports only the standard library, to run on any Python."""

import random

NUMBERS = {
    "noise": lambda r: r.gauss(0, 1),
    "blobs": lambda r: r.gauss(r.randrange(4) * 9, 1),
    "digits": lambda r: r.randrange(5),
    "counts": lambda r: r.randrange(-3000, 3000),
    "even and large": lambda r: 2.0**53 + 2 * r.randrange(-9, 9),
    "wide integers": lambda r: r.randrange(2 ** r.choice([10, 25, 40])),
    "decimals": lambda r: r.randrange(-9, 9) / 10,
    "offset": lambda r: 2.0**52 + r.randrange(-20, 20) / 2,
    "outliers": lambda r: r.random() * (1 if r.random() < 0.98 else r.choice([1e15, -1.7e308])),
    "two scales": lambda r: r.random() + r.choice([0, 1e13]),
    "every scale": lambda r: r.uniform(-1, 1) * 2.0 ** r.randrange(-1074, 1023),
    "subnormal": lambda r: r.randrange(-99, 99) * 5e-324,
    "huge": lambda r: r.uniform(-1, 1) * 1.79e308,
    "signed zeros": lambda r: r.choice([0.0, -0.0, 0.0, -0.0, 1.0, -5e-324]),
}


def random_case(kind, seed):
    r = random.Random(seed)
    n, d = r.choice([20, 60, 150]), r.choice([1, 1, 2, 2, 3, 9])
    points = [[NUMBERS[kind](r) for _ in range(d)] for _ in range(n)]
    weights = r.choice([None, None, [r.randrange(4) for _ in points], [r.random() for _ in points]])
    k = r.choice([2, 3, 8, 16])
    start = [[NUMBERS[kind](r) / r.choice([1, 1, 1, 1, 3]) for _ in range(d)] for _ in range(k)]
    distinct = len({tuple(x) for x, w in zip(points, weights or [1] * n) if w})
    return points, {
        **r.choice(
            [
                {"init": start},
                {"init": r.choice(["k-medians++", "random", "farthest"]), "k": min(k, distinct)},
            ]
        ),
        "weights": weights,
        "seed": seed,
        "n_init": 1,
        "swaps": 3,
        "max_iter": r.choice([0, 2, 300, 300]),
        "even": r.choice(["midpoint", "midpoint", "lower", "upper"]),
        "empty": r.choice(["farthest", "keep"]),
    }
