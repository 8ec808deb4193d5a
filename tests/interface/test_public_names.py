"""What users script against changes only on purpose."""

import configparser
import dataclasses
import inspect
import subprocess
import sys
from pathlib import Path

import pytest

from windgrove import headless
from windgrove.solver.interface import JOBS
from windgrove.solver.interface.research import SOLVE

ALL_JOBS = [*JOBS.values(), SOLVE]


def test_the_names_are_those_that_were_published():
    published = configparser.ConfigParser()
    published.optionxform = str
    published.read_string("[names]\n" + Path(__file__).with_name("public_names.txt").read_text())
    pinned = {key: words.split() for key, words in published["names"].items()}
    declared = {}
    for job in ALL_JOBS:
        declared[f"{job.id} takes"] = [parameter.name for parameter in job.parameters]
        declared[f"{job.id} gives"] = [output.name for output in job.outputs]
        for parameter in job.parameters:
            if parameter.choices:
                declared[f"{parameter.name} offers"] = [word for word, _ in parameter.choices]
    assert declared == pinned


def test_the_python_api_has_these_names():
    results = "Batch Candidates Compare DepthToCost Design Evaluate ExportWindio ImportWindio Route Solve Sweep"
    others = "CancelledError Console Feedback InputError NoDesignError WindgroveError WindgroveWarning"
    expected = {*(job.id for job in ALL_JOBS), *(f"{name}Result" for name in results.split()), *others.split()}
    assert set(headless.__all__) == expected


@pytest.mark.parametrize("job", ALL_JOBS, ids=lambda job: job.id)
def test_each_function_shows_its_parameters_and_returns_its_outputs(job):
    function = getattr(headless, job.id)
    signature = inspect.signature(function)
    for parameter in job.parameters:
        assert parameter.name.lower() in signature.parameters
        assert f"\n{parameter.name.lower()}\n" in function.__doc__
    attributes = {field.name for field in dataclasses.fields(signature.return_annotation)}
    outputs = {output.name.lower() for output in job.outputs}
    assert attributes == (outputs - {"output"} | {"turbines", "cables"} if job is SOLVE else outputs)


def test_the_declarations_and_the_help_need_only_the_standard_library(tmp_path):
    script = (
        "import sys, windgrove.headless.cli, windgrove.solver.formats.columns;"
        "assert not {'numpy', 'scipy', 'shapely', 'pyproj', 'pandas'} & sys.modules.keys()"
    )
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
