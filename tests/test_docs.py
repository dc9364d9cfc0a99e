"""Runs the examples in the README and under spec/.

A page's blocks run in order, in a scratch folder that has a copy of spec/:

- `pycon` blocks are doctests, and share one namespace;
- `python` blocks are scripts; one that starts with `# file: NAME` is saved under that name instead;
- `console` blocks hold `$ command` lines, each followed by its standard output, where `...`
  matches anything. A command must exit with 0, or with N if it ends in `# exit N`;
- `sh` blocks are for commands that install or that run the tests, and are not run.

A comment such as `<!-- needs: numpy cc -->` names the modules or programs that a page needs.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec

import pytest

from tests.support.data import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "spec").rglob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(encoding="utf-8"), re.M | re.S)


def page_id(page):
    return str(page.relative_to(ROOT))


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "spec", tmp_path / "spec")
    (tmp_path / "bin").mkdir()
    for name, words in {"python3": "", "refkmedians": "-m refkmedians"}.items():
        (tmp_path / "bin" / name).write_text(f'#!/bin/sh\nexec "{sys.executable}" {words} "$@"\n')
        (tmp_path / "bin" / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def run_console(text):
    for command, expected in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", text, re.M):
        done = subprocess.run(["bash", "-c", command], capture_output=True, text=True)
        status = re.search(r"# exit (\d+)$", command)
        assert done.returncode == (int(status[1]) if status else 0), (command, done.stderr)
        matches = doctest.OutputChecker().check_output(expected, done.stdout, FLAGS)
        assert matches or not expected, f"$ {command}\n{done.stdout}"


def run_doctest(text, namespace, page):
    test = doctest.DocTestParser().get_doctest(text, namespace, page.name, str(page), 0)
    report = []
    outcome = doctest.DocTestRunner(optionflags=FLAGS).run(
        test, out=report.append, clear_globs=False
    )
    assert outcome.attempted and not outcome.failed, "".join(report)
    namespace.update(test.globs)


def has_examples(page):
    return any(kind in ("pycon", "python", "console") for kind, _ in blocks(page))


@pytest.mark.slow
@pytest.mark.parametrize("page", list(filter(has_examples, PAGES)), ids=page_id)
def test_examples(page, scratch):
    for needs in re.findall(r"<!-- needs: (.*?) -->", page.read_text(encoding="utf-8")):
        for name in needs.split():
            if not (find_spec(name) or shutil.which(name)):
                pytest.skip(f"{name} is not installed")
    namespace = {}
    for kind, text in blocks(page):
        if kind == "pycon":
            run_doctest(text, namespace, page)
        elif kind == "console":
            run_console(text)
        elif kind == "python":
            named = re.match(r"# file: (\S+)", text)
            (scratch / (named[1] if named else "example.py")).write_text(text, encoding="utf-8")
            if not named:
                subprocess.run([sys.executable, "example.py"], check=True)


@pytest.mark.parametrize("page", PAGES, ids=page_id)
def test_links_lead_somewhere_and_blocks_have_a_kind(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
    assert all(kind for kind, _ in blocks(page))
