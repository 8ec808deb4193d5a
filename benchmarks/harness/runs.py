"""Runs, each in a process of its own and stored in a file of its own, so that a benchmark can resume."""

from __future__ import annotations

import argparse
import hashlib
import json
import multiprocessing
import os
import platform
import sys
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable

import numpy as np
import psutil

Record = dict[str, Any]

RESULTS = Path(__file__).resolve().parents[1] / "results"
FORMAT_VERSION = 1
_SAMPLE_SECONDS = 0.2
_BLAS_THREADS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS")


@dataclass(frozen=True)
class Limits:
    seconds: float
    threads: int
    seed: int

    def __str__(self) -> str:
        return f"{self.seconds:g} s a run, {self.threads} thread(s), seed {self.seed}"


@dataclass(frozen=True)
class Task:
    """`measure(*inputs, limits)` gives the record. It is a module's own function, which a new process can import."""

    name: str
    measure: Callable[..., Record]
    inputs: tuple[Any, ...]
    limits: Limits
    data: str | None = None
    """An .npz file whose arrays the result depends on."""

    def path(self, folder: Path) -> Path:
        """Other inputs or limits give another file, so that a resumed run never takes over the wrong result."""
        digest = hashlib.sha256(repr((self.inputs, self.limits)).encode())
        if self.data is not None:
            with np.load(self.data) as arrays:
                digest.update(b"".join(arrays[name].tobytes() for name in sorted(arrays)))
        return folder / "runs" / f"{self.name}_{self.limits.seconds:g}s_{digest.hexdigest()[:8]}.json"


def add_run_arguments(parser: argparse.ArgumentParser, name: str, seconds: float | None, threads: int = 1) -> None:
    group = parser.add_argument_group("runs")
    group.add_argument("--time-limit", type=float, default=seconds, metavar="S", help="seconds for each run")
    group.add_argument("--threads", type=int, default=threads, help=f"for each run (default {threads})")
    group.add_argument("--seed", type=int, default=0)
    group.add_argument("--jobs", type=int, default=1, help="runs side by side (default 1)")
    group.add_argument("--output", type=Path, default=RESULTS / name, help="folder for the runs and the report")
    group.add_argument("--report-only", action="store_true", help="report the stored runs, and start none")


def run_all(tasks: Sequence[Task], arguments: argparse.Namespace) -> list[tuple[Task, Record]]:
    """Run the tasks that have no stored record, and give all that then have one.

    A run that dies gives a record of only an `error`. It is not stored, so the next call tries it again.
    """
    folder = arguments.output
    (folder / "runs").mkdir(parents=True, exist_ok=True)
    missing = [] if arguments.report_only else [task for task in tasks if not task.path(folder).exists()]
    _say(f"{len(missing)} of {len(tasks)} runs to do, at most {_minutes(missing, arguments.jobs):.0f} minutes")
    os.environ.update(dict.fromkeys(_BLAS_THREADS, "1"))
    with ThreadPoolExecutor(arguments.jobs) as pool:
        try:
            errors = dict(zip(map(id, missing), pool.map(lambda task: _run(task, task.path(folder)), missing)))
        finally:
            pool.shutdown(cancel_futures=True)
    records = [(task, {"error": errors[id(task)]} if errors.get(id(task)) else _stored(task, folder)) for task in tasks]
    return [(task, record) for task, record in records if record is not None]


def write_report(folder: Path, title: str, sections: Sequence[str]) -> None:
    """Store the report as report.md, and print it."""
    machine = f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}"
    command = " ".join(["python", f"benchmarks/{Path(sys.argv[0]).name}", *sys.argv[1:]])
    text = "\n\n".join([f"# {title}", f"`{command}` on {machine}.", *filter(None, sections)]) + "\n"
    (folder / "report.md").write_text(text, encoding="utf-8")
    print(text)


def _minutes(tasks: Sequence[Task], jobs: int) -> float:
    return sum(task.limits.seconds for task in tasks) / 60 / jobs


def _say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def _stored(task: Task, folder: Path) -> Record | None:
    path = task.path(folder)
    if not path.exists():
        return None
    record = json.loads(path.read_text(encoding="utf-8"))
    if record.get("format_version") != FORMAT_VERSION:
        raise SystemExit(f"{path} is of another format version. Delete it, or give another --output.")
    return record


def _run(task: Task, path: Path) -> str | None:
    """What went wrong, if anything did."""
    draft = path.with_suffix(".part")
    process = multiprocessing.get_context("spawn").Process(target=_measure, args=(task, draft))
    process.start()
    watched, peak, deadline = psutil.Process(process.pid), 0, time.monotonic() + 2 * task.limits.seconds + 120
    while process.is_alive() and time.monotonic() < deadline:
        peak = max(peak, _resident_bytes(watched))
        process.join(_SAMPLE_SECONDS)
    error = {0: None, None: "it hung"}.get(process.exitcode, f"it ended with code {process.exitcode}")
    process.kill()
    process.join()
    if error is None:
        record = json.loads(draft.read_text(encoding="utf-8"))
        record |= {"format_version": FORMAT_VERSION, "memory_mb": peak / 2**20}
        draft.write_text(json.dumps(record), encoding="utf-8")
        draft.replace(path)
    _say(f"{task.name}: {error or 'done'}")
    return error


def _measure(task: Task, draft: Path) -> None:
    draft.write_text(json.dumps(task.measure(*task.inputs, task.limits)), encoding="utf-8")


def _resident_bytes(run: psutil.Process) -> int:
    """Of a run and its workers. The system's own peak will not do: a new process starts with its parent's."""
    try:
        return sum(process.memory_info().rss for process in (run, *run.children(recursive=True)))
    except psutil.Error:
        return 0
