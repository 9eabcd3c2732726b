"""`secant submit` against a real Slurm."""

import re

import pytest

from driver import BUILD, ENVIRONMENT, wait_until
from slurm_cluster import IS_INSTALLED, running_cluster

pytestmark = pytest.mark.skipif(not IS_INSTALLED, reason="slurmctld, slurmd, slurm-client or munge is not installed")

EXPERIMENT = f"""
plugin_path = "{BUILD}/test-plugins/faulty"
[starts]
count = 150
[stop]
max_iterations = 30
[[problem]]
name = "logistic"
data = "samples"
[[solver]]
name = "faulty"
fault = "nap"
[[solver]]
name = "lbfgs"
"""


@pytest.fixture(scope="module")
def slurm():
    with running_cluster() as cluster:
        yield cluster


@pytest.fixture(autouse=True)
def experiment(secant):
    secant.write("study/samples", "1 1:1 2:3\n-1 1:2\n1 2:-1\n")
    secant.write("study/e.toml", EXPERIMENT)


def test_a_submission_survives_a_requeue_and_a_cancelled_task(secant, slurm):
    whole = secant.start("run study/e.toml --db whole.db")
    submit = "submit study/e.toml --shards 2 --partition batch --time 5"
    array = re.search(r"as job (\d+)", secant(submit, env=slurm.env))[1]
    assert "still in the queue" in secant(submit, env=slurm.env, status=2)
    wait_until(lambda: (secant.folder / "e.slurm/shard-0-of-2.db").exists())
    slurm("scancel", f"{array}_1")
    slurm("scontrol", "requeue", f"{array}_0")
    wait_until(lambda: slurm("squeue", "--noheader", "--format=%T", f"--jobs={array}_0") == "PENDING")
    slurm("scontrol", "update", f"JobId={array}_0", "StartTime=now")
    slurm.drain()
    assert "are missing" in (secant.folder / "e.slurm/merge.log").read_text()
    assert secant.value("SELECT count(*) FROM batches WHERE shard = '0/2'", "e.db") == 2

    assert "in 1 of 2 shards" in secant(submit, env=slurm.env)
    slurm.drain()
    assert whole.wait() == 0
    assert secant.results("e.db") == secant.results("whole.db")
    assert (secant.folder / "e-report/index.html").exists()
    assert "Nothing to submit" in secant(submit, env=slurm.env)


def test_each_rank_of_srun_takes_its_shard(secant, slurm):
    slurm("srun", "--ntasks=3", "env", f"ASAN_OPTIONS={ENVIRONMENT['ASAN_OPTIONS']}", str(secant.program), "run",
          "study/e.toml", "--starts", "4", "--shard", "auto", cwd=secant.folder)
    assert "complete" in secant("merge --db e.db " + " ".join(f"e.shard-{index}-of-3.db" for index in range(3)))
