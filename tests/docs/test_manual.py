"""The manual's examples run, and what is generated from the declarations is current."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest
from doors import (
    windgrove,
    without_worker_processes,  # noqa: F401
)

from windgrove.headless import cli, running

ROOT = Path(__file__).parents[2]
QUICK = {"WORK_LIMIT": 0.2, "THREADS": 1, "GRID_SPACING": 1500}


def examples(page):
    """Python blocks whole, and the words of each `windgrove` or `cd` command in a shell block."""
    found = []
    for language, block in re.findall(r"^```(sh|python)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S):
        if language == "python":
            found.append(block)
            continue
        lines = block.replace("\\\n", " ").splitlines()
        found += [
            shlex.split(line, comments=True) for line in lines if line.startswith(("windgrove ", "cd windgrove-"))
        ]
    return found


PAGES = [page for page in (*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))) if examples(page)]


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    ran = windgrove("demo", folder=folder, quota=500, **{name.lower(): value for name, value in QUICK.items()})
    assert ran.code == 0, ran.log
    return folder


@pytest.fixture
def hurried(monkeypatch):
    """Every job gets little work on a coarse grid, and starts no cluster."""
    read_values = running.read_values

    def with_less_to_do(job, arguments, feedback):
        quick = {each.name: QUICK[each.name] for each in job.parameters if each.name in QUICK}
        return read_values(job, {**arguments, **quick}, feedback)

    monkeypatch.setattr(running, "read_values", with_less_to_do)
    monkeypatch.setattr(cli, "_scheduler", lambda *_: None)


@pytest.mark.filterwarnings("ignore::windgrove.headless.WindgroveWarning")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run(page, demo, hurried, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(demo, tmp_path / "work"))
    names = {}
    for example in examples(page):
        if isinstance(example, str):
            exec(compile(example, page.name, "exec"), names)
        elif example[0] == "cd":
            monkeypatch.chdir(example[1])
        else:
            ran = windgrove(*example[1:])
            assert ran.code == 0, f"{shlex.join(example)}\n{ran.log}"


def test_the_generated_files_are_current():
    for path, text in runpy.run_path(str(ROOT / "docs" / "generate.py"))["generated"]().items():
        assert path.read_text(encoding="utf-8") == text, f"Run docs/generate.py to bring {path.name} up to date."
