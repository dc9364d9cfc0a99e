"""Turn the output of `refkmedians fit --json` into a module that labels readings on a device.

This runs on the PC and prints the module, which needs kmedians.py beside it:
refkmedians bundle --only predict -o kmedians.py, with --integers if you give --counts.
"""

import argparse
import json
from pathlib import Path

LEAST_GAIN = 1000  # so rounding a gain changes it by at most 1 part in 2,000

MODULE = """\
import kmedians

SHIFTS = {shifts}
{name} = {factors}
CENTERS = (
{centers}
)


def label(reading):
    point = [(x - SHIFTS[j]) {operator} {name}[j] for j, x in enumerate(reading)]
    return kmedians.predict([point], CENTERS)[0]
"""


def module(shifts, operator, name, factors, centers):
    """Return the module's text. Tuples of constants cost a device the least heap."""
    rows = "\n".join(f"    {tuple(center)}," for center in centers)
    return MODULE.format(
        shifts=tuple(shifts), operator=operator, name=name, factors=tuple(factors), centers=rows
    )


def for_floats(result):
    """The device scales a reading just as the PC scaled the table."""
    scaling = result["scaling"]
    return module(scaling["shifts"], "/", "DIVISORS", scaling["divisors"], result["centers"])


def for_integers(result, counts):
    """The device reads `counts[j]` for one unit of column j, and multiplies instead of dividing.

    Multiplying all columns by one number changes no label. So any gains will do that are in
    proportion to 1 / divisor, and large ones lose little by being rounded to integers.
    """
    shifts = [round(x * count) for x, count in zip(result["scaling"]["shifts"], counts)]
    divisors = [x * count for x, count in zip(result["scaling"]["divisors"], counts)]
    gains = [round(LEAST_GAIN * max(divisors) / divisor) for divisor in divisors]
    centers = [
        [round((x * counts[j] - shifts[j]) * gains[j]) for j, x in enumerate(center)]
        for center in result["original_centers"]
    ]
    return module(shifts, "*", "GAINS", gains, centers)


def main():
    """Print the module for the result named on the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("result", type=Path)
    parser.add_argument("--counts", type=float, nargs="+", metavar="N",
        help="use integers: what the device reads for one unit of each column")  # fmt: skip
    args = parser.parse_args()
    result = json.loads(args.result.read_bytes())
    width = len(result["centers"][0])
    if args.counts and (len(args.counts) != width or min(args.counts) <= 0):
        parser.error(f"--counts: give {width} positive numbers, one for each column")
    print(for_integers(result, args.counts) if args.counts else for_floats(result), end="")


if __name__ == "__main__":
    main()
