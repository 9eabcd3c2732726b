"""The established libraries under the referee."""

import json

import pytest

from driver import SOURCE, shell

LIBRARIES = ["peer/ceres", "peer/lbfgsb", "peer/lbfgspp", "peer/liblbfgs", "peer/nlopt", "peer/scipy"]
METHODS = "BFGS,L-BFGS-B,CG,Newton-CG,TNC,SLSQP,dogleg,trust-ncg,trust-krylov,trust-exact"


@pytest.fixture(params=LIBRARIES)
def peer(request, secant):
    listed = next(entry for entry in json.loads(secant("list solvers --json")) if entry["name"] == request.param)
    if not listed["available"]:
        pytest.skip(f"{request.param} was not built")
    return request.param


def test_the_referee_and_not_the_library_ends_the_run(secant, peer):
    secant(f"run --problem rosenbrock:n=10 --solver {peer}:memory=3,10 --gradient-norm 1e-7")
    rows = secant.rows("SELECT status, iterations, f_evals FROM runs")
    assert [row[0] for row in rows] == ["converged"] * 2 and rows[0] != rows[1]
    assert all(40 < iterations < evaluations < 2 * iterations for _, iterations, evaluations in rows)


def test_a_budget_leaves_the_last_iterate(secant, peer):
    for budget in range(2, 9):
        secant(f"run --problem rosenbrock:n=2 --solver {peer} --max-evaluations {budget} --db {budget}.db")
        assert secant.rows("SELECT status, f_evals, f = (SELECT min(f) FROM iterations) FROM runs", f"{budget}.db") \
            == [("max_evaluations", budget, 1)]


def test_hard_problems_are_no_fault(secant, peer):
    secant(f"run --problem 'mgh/*' --problem 'nonsmooth/*' --problem 'cutest-bounded/*' --solver {peer} "
           "--problem 'formula:f=x1-log(x1):x0=10' --problem formula:f=-x1^2:x0=1 --max-evaluations 200")
    assert secant.value("SELECT count(*) FROM runs WHERE status IN ('error', 'crashed')") == 0
    assert secant.value("SELECT count(*) FROM runs WHERE status = 'converged'") > 15


def test_every_scipy_method_conforms(secant):
    assert secant(f"check peer/scipy:method={METHODS}").count("ok   solving") == 10


def test_each_instruction_set_solves_alike(secant):
    for level in ("baseline", "avx2", "avx512"):
        secant("run --problem rosenbrock:n=9000 --solver lbfgs:history=double,float:threads=1,2 --solver peer/lbfgspp "
               f"--max-iterations 10 --jobs 1 --db {level}.db", env={"SECANT_SIMD": level})
    sql = "SELECT f FROM runs ORDER BY solver, solver_params ->> 'history', solver_params ->> 'threads'"
    baseline, *others = ([f for f, in secant.rows(sql, f"{level}.db")] for level in ("baseline", "avx2", "avx512"))
    for values in (baseline, *others):
        assert values[0] == values[1] != values[2] == values[3]
        assert values == pytest.approx(baseline, rel=1e-5)


def test_a_missing_peer_names_its_package(secant, tmp_path):
    shell(f"""cmake -S '{SOURCE}' -B . -G Ninja -DSECANT_WITHOUT_PEERS=nlopt -DSECANT_WITH_PYTHON=OFF
              ninja secant_plugin_peer_nlopt secant_plugin_peer_scipy
              cp -r '{secant.program.parent}' . && cp '{secant.program.parents[1]}/lib/secant/secant-worker' lib/secant
           """, tmp_path)
    secant.program = tmp_path / "bin/secant"
    assert "libnlopt-dev" in secant("list") and "python3-scipy" in secant("list")
    secant.write("mine.py", "import secant")
    assert "built without Python" in secant("check mine.py", status=1)
