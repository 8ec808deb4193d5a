"""benchmarks/methods.py as a user runs it, on a case small enough to enumerate."""

import json
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from enumeration import optimum, random_instance

pytest.importorskip("psutil")

SCRIPT = Path(__file__).resolve().parents[2] / "benchmarks" / "methods.py"
INSTANCE = replace(random_instance(1, 7, max_per_feeder=2), quota=28.0)


def write_cases(folder, best_known):
    (folder / "sites").mkdir(exist_ok=True)
    arrays = {name: getattr(INSTANCE, name) for name in ("positions", "substations", "cost", "energy")}
    numbers = {"min_spacing": INSTANCE.spacing.minimum, "cable_cost": 1.0}
    np.savez(folder / "sites" / "S7-1.npz", interference=INSTANCE.interference.matrix, **arrays, **numbers)
    rows = f"S7-1,3,28,2,{best_known},\nS7-1,3,28,0,,\n"
    (folder / "cases.csv").write_text("site,quota_turbines,quota,max_per_feeder,best_known,lower_bound\n" + rows)


def benchmark(folder, *more):
    flags = ["--cases", folder / "cases.csv", "--output", folder / "out", "--topology", "strings", *more]
    command = [sys.executable, SCRIPT, "--methods", "hop", "qstpi", *flags]
    return subprocess.run(command, capture_output=True, text=True, check=False)


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("benchmark")
    write_cases(folder, optimum(INSTANCE))
    return folder, benchmark(folder)


def test_a_run_is_checked_reported_and_drawn(first_run):
    folder, done = first_run
    assert done.returncode == 0, done.stderr
    assert "| `hop` | 1 of 1 | 1 |" in done.stdout
    assert "The method qstpi knows no limit" in done.stdout
    assert "Faults" not in done.stdout
    assert "hop (1 of 1)" in "".join(ElementTree.parse(folder / "out" / "profile-strings.svg").getroot().itertext())


def test_a_second_run_resumes_and_finds_a_spoilt_result(first_run):
    folder, _ = first_run
    [stored] = (folder / "out" / "runs").iterdir()
    sound = stored.read_text()
    record = json.loads(sound)
    (first, _), (second, _) = record["cables"][:2]
    record["cables"][:2] = [[first, second], [second, first]]
    stored.write_text(json.dumps(record))
    again = benchmark(folder)
    stored.write_text(sound)
    assert "0 of 1 runs to do" in again.stderr
    assert again.returncode == 1
    assert "hop: cables run in a circle" in again.stdout
    assert "| `hop` | 0 of 1 | 0 |" in again.stdout


@pytest.mark.parametrize(("factor", "code", "words"), [(0.99, 1, "above the known cost"), (1.01, 0, "## Records")])
def test_bounds_above_and_costs_below_the_best_known_are_flagged(first_run, tmp_path, factor, code, words):
    folder = shutil.copytree(first_run[0], tmp_path / "moved")
    write_cases(folder, factor * optimum(INSTANCE))
    done = benchmark(folder, "--report-only")
    assert (done.returncode, words in done.stdout) == (code, True)
