"""A k-medians over the protocol: program.py [FAULT]. A fault shows where there are 3 points."""

import os
import subprocess
import sys
import time

COMMAND = (sys.executable, "-I", "-S", __file__)


def nearest(point, centers):
    gaps = [sum(abs(x - c) for x, c in zip(point, center)) for center in centers]
    return gaps.index(min(gaps))


def lloyd(points, centers, max_iter, pick):
    for _ in range(max_iter):
        labels = [nearest(point, centers) for point in points]
        for j in set(labels):
            members = [point for point, label in zip(points, labels) if label == j]
            centers[j] = [pick(sorted(column)) for column in zip(*members)]
    return centers, [nearest(point, centers) for point in points]


def misbehave(fault):
    print(*(f"line {i}" for i in range(20_000)), sep="\n", file=sys.stderr, flush=True)
    if fault == "exit":
        sys.exit(3)
    if fault == "signal":
        os.kill(os.getpid(), 9)
    if fault == "close":
        os.close(1)
    if fault == "garbage":
        print("\x1b[31mdebug", flush=True)
    if fault == "endless":
        print("centers")
    while fault in ("endless", "blank", "one-word"):
        print({"endless": "1.0000000 ", "blank": "\n", "one-word": "7"}[fault] * 1000, end="")
    time.sleep(60)


def serve(fault="", pid_file=None):
    if pid_file:
        helper = subprocess.Popen([sys.executable, "-S", "-c", "import time; time.sleep(60)"])
        with open(pid_file, "a") as file:
            print(os.getpid(), helper.pid, file=file)
    if fault == "deaf":
        time.sleep(60)
    if fault == "slow-start":
        time.sleep(1.5)
    for served, header in enumerate(sys.stdin):
        n, _, k, max_iter = map(int, header.split())
        rows = [list(map(float, sys.stdin.readline().split())) for _ in range(n + k)]
        if fault == "raises":
            raise KeyError(n) if n % 2 else ValueError(f"{n} rows")
        if fault == "declines" and n == 3:
            print("unsupported three is a crowd", flush=True)
            continue
        if n == 3 and fault not in ("", "largest", "nan", "once", "remembers"):
            misbehave(fault)
        wrong = fault == "largest" or (fault == "remembers" and served)
        pick = max if wrong else lambda values: values[len(values) // 2]
        centers, labels = lloyd(rows[:n], rows[n:], max_iter, pick)
        print("centers", *(x for center in centers for x in center), "labels", *labels)
        print("objective nan end" if fault == "nan" else "end", flush=True)
        if fault == "once":
            return


if __name__ == "__main__":
    serve(*sys.argv[1:])
