"""Running tests against one mutant, in a forked child with limits on time and memory."""

import mmap
import os
import resource
import signal
import sys
import time
from collections import defaultdict

import pytest
from _pytest.runner import runtestprotocol

MEMORY = 2 << 30
WALL_SECONDS = 600


def clear_caches():
    """A remembered answer would hide a function from the tracer, and its mutant from the tests."""
    for name in [name for name in sys.modules if name.startswith("refkmedians.")]:
        for value in vars(sys.modules[name]).values():
            if hasattr(value, "cache_clear"):
                value.cache_clear()


class Trials:
    """A pytest plugin. It learns what each test runs and costs, then runs tests in children."""

    def __init__(self, on_collected):
        self.on_collected = on_collected
        self.seconds, self.visitors = {}, defaultdict(set)
        self.in_child = False
        self.running = mmap.mmap(-1, 4096)  # how a child that dies tells which test it was in

    def pytest_runtestloop(self, session):
        if session.testsfailed:
            raise session.Interrupted("the tests could not be collected")
        self.on_collected(session.items)
        return True

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call):
        if self.in_child and call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            os._exit(1)  # formatting the traceback would cost more than the test

    def learn(self, items, files):
        """Run the tests on the unchanged code, noting which lines of these files each visits."""
        lines = set()

        def on_line(frame, event, argument):
            lines.add((frame.f_code.co_filename, frame.f_lineno))
            return on_line

        for item in items:
            clear_caches()
            start = time.process_time()
            sys.settrace(lambda frame, *_: on_line if frame.f_code.co_filename in files else None)
            reports = runtestprotocol(item, log=False)
            sys.settrace(None)
            self.seconds[item.nodeid] = time.process_time() - start
            while lines:
                self.visitors[lines.pop()].add(item.nodeid)
            if any(report.failed for report in reports):
                pytest.exit(f"{item.nodeid} fails with no mutant", 2)
        clear_caches()

    def run(self, items, first=()):
        """In a child, run the likeliest tests and then the cheapest, and die at a failure."""
        rank = {nodeid: i for i, nodeid in enumerate(first)}
        for item in sorted(items, key=lambda x: (rank.get(x.nodeid, 1e9), self.seconds[x.nodeid])):
            self.running[:] = item.nodeid.encode()[:4096].ljust(4096)
            # CPU time, so that a busy machine kills no mutant.
            signal.setitimer(signal.ITIMER_PROF, 0.5 + 3 * self.seconds[item.nodeid])
            runtestprotocol(item, log=False)
        os._exit(0)

    def fork(self, work):
        """Return the outcome of `work`, which must end in `run`, and the last test begun."""
        self.running[:] = b" " * 4096
        if not (child := os.fork()):
            try:
                self.in_child = True
                for stream in (1, 2):
                    os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
                resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
                signal.alarm(WALL_SECONDS)
                signal.setitimer(signal.ITIMER_PROF, 15)  # for importing and collecting
                work()
            finally:
                os._exit(1)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        outcome = {0: "survived", -signal.SIGPROF: "timeout", -signal.SIGALRM: "timeout"}
        return outcome.get(status, "killed"), self.running[:].decode().rstrip()
