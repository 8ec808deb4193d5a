"""Sweeps and batches on real Dask clusters, on the loopback interface."""

import os
import signal
import socket
import subprocess
import sys

import geopandas
import pytest
from doors import AREA, QUICK, Log, flags, frame, saved, saved_wind, windgrove
from shapely.affinity import translate

from windgrove import headless

distributed = pytest.importorskip("distributed")
pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
SITES = [translate(AREA, 3000 * step) for step in range(4)]


@pytest.fixture
def client(tmp_path):
    """Of a scheduler with two workers, which nothing restarts."""
    with (
        distributed.LocalCluster(
            n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0", silence_logs=50
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        words = flags(host="127.0.0.1", nthreads=1, local_directory=tmp_path, dashboard_address="127.0.0.1:0")
        command = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address, "--no-nanny", *words]
        workers = [subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            client.wait_for_workers(2, timeout=180)
            yield client
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


class Killer(Log):
    """Once a site is finished, kills a worker that has another in hand."""

    def __init__(self, client):
        super().__init__()
        self.client, self.pids, self.killed = client, client.run(os.getpid), None

    def progress(self, fraction):
        if self.killed is None and self.count("(1 of 4)"):
            busy = [worker for worker, tasks in self.client.processing().items() if tasks]
            if busy:
                self.killed = busy[0]
                os.kill(self.pids[self.killed], signal.SIGKILL)


def test_no_site_is_lost_with_a_worker(tmp_path, client):
    killer = Killer(client)
    result = headless.batch(
        sites=frame(*SITES),
        wind=saved_wind(tmp_path),
        quota=60,
        **QUICK,
        scheduler=client.scheduler.address,
        feedback=killer,
    )
    assert set(client.nthreads()) == killer.pids.keys() - {killer.killed}
    assert len(client.nthreads()) == 1
    assert (result.designed, result.failed) == (4, 0)
    assert (result.turbines.groupby("site").net_gwh.sum() >= 60).all()


def test_ctrl_c_on_local_processes_keeps_the_finished_quota(tmp_path):
    site = {"area": saved(tmp_path / "area.gpkg", AREA), "wind": saved_wind(tmp_path), **QUICK}
    # One turbine is proven at once; the other quota takes all the work that it is given.
    words = flags(
        **{**site, "grid_spacing": 60, "work_limit": 1200, "threads": 2}, quotas="10,200", output="sweep.gpkg"
    )
    command = [sys.executable, "-m", "windgrove", "sweep", *words]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=tmp_path, start_new_session=True, **pipes) as process:
        assert any("Dask has room for 2" in line for line in process.stderr)
        assert any("(1 of 2)" in line for line in process.stderr)
        # A terminal signals the whole group.
        os.killpg(process.pid, signal.SIGINT)
        _, log = process.communicate(timeout=120)
    assert process.returncode == 0, log
    assert "Traceback" not in log
    assert 10 in set(geopandas.read_file(tmp_path / "sweep.gpkg", layer="turbines").quota)


def test_a_scheduler_that_does_not_answer(tmp_path, monkeypatch):
    monkeypatch.setattr("windgrove.headless.cluster._CONNECT_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        sites = saved(tmp_path / "sites.gpkg", AREA)
        ran = windgrove("batch", sites=sites, wind=saved_wind(tmp_path), quota=60, **QUICK, scheduler=address)
    assert ran.code == 2
    assert f"no Dask scheduler answers at {address}" in ran.log
