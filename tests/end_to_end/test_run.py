"""The main job: a grid is run, stored and reported."""

import json
import os
import pty
import subprocess

import pytest

from driver import SOURCE

GRID = "--problem rosenbrock:n=4,10 --solver lbfgs:memory=3,10 --solver newton --starts 6"
SAME_GRID = """
[starts]
kind = "normal"
count = 6
[[problem]]
name = "rosenbrock"
n = [4, 10]
[[solver]]
name = "lbfgs"
memory = [3, 10]
[[solver]]
name = "newton"
"""


def test_jobs_do_not_change_the_results_or_their_ids(secant):
    secant(f"run {GRID} --jobs 1 --db one.db")
    secant(f"run {GRID} --jobs 3 --db three.db")
    assert len(secant.results("one.db")[0]) == 36
    assert secant.results("one.db") == secant.results("three.db")
    ids = "SELECT id, n, solver_params, start FROM runs ORDER BY id"
    assert secant.rows(ids, "one.db") == secant.rows(ids, "three.db")


def test_a_file_and_flags_give_the_same_grid(secant):
    secant.write("sweep.toml", SAME_GRID)
    assert "sweep.db" in secant("run sweep.toml")
    secant(f"run {GRID}")
    assert secant.results("sweep.db") == secant.results()
    assert secant.value("SELECT experiment FROM batches", "sweep.db") == SAME_GRID


def test_solvers_share_their_starts_and_traces_end_at_the_result(secant):
    secant(f"run {GRID}")
    first = "FROM runs r JOIN iterations i ON run_id = id AND iteration = 0"
    assert secant.value(f"SELECT count(DISTINCT i.f) {first}") == 12
    assert secant.rows(f"SELECT DISTINCT count(DISTINCT i.f) {first} GROUP BY n, start") == [(1,)]
    assert secant.value("""SELECT count(*) FROM runs r JOIN iterations i ON run_id = id AND iteration = iterations
                           WHERE i.f_evals = r.f_evals AND abs(i.f - r.f) <= 1e-15 * r.f""") == 36
    assert secant.value("SELECT count(*) FROM iterations") == secant.value("SELECT sum(iterations + 1) FROM runs")
    parameters = json.loads(secant.value("SELECT problem_params FROM runs WHERE n = 4"))
    assert parameters == {"n": 4, "a": 100, "b": 1}


def test_the_plain_sqlite_shell_reads_everything(secant):
    secant("run --problem rosenbrock --solver newton")
    sql = "SELECT status FROM runs; SELECT round(f, 9) FROM iterations LIMIT 1; SELECT i, round(x, 4) FROM solutions"
    shell = subprocess.run(["sqlite3", "secant.db", sql], cwd=secant.folder, capture_output=True, text=True, check=True)
    assert shell.stdout.split() == ["converged", "24.2", "1|1.0", "2|1.0"]


def test_lbfgs_converges_from_every_normal_start(secant):
    secant("run --problem rosenbrock:n=50 --solver lbfgs --starts 100")
    minima = dict(secant.rows("SELECT round(f, 6), count(*) FROM runs WHERE status = 'converged' GROUP BY 1"))
    assert set(minima) == {0, 3.986624}
    assert sum(minima.values()) == 100
    assert minima[0] > 65


def test_solve_repeats_a_run_of_a_grid(secant):
    secant(f"run {GRID} --seed 7")
    f = secant.value("SELECT f FROM runs WHERE n = 10 AND solver = 'newton' AND start = 4")
    out = secant("solve --problem rosenbrock:n=10 --solver newton --starts normal --seed 7 --start 4")
    assert [float(line.split()[1]) for line in out.splitlines() if line.startswith("f ")] == [f]


def test_a_pattern_gives_one_problem_a_file_relative_to_the_experiment(secant):
    secant.write("study/a.svm", "+1 1:1\n-1 1:-2\n")
    secant.write("study/b.svm", "+1 1:1 2:1\n-1 2:-2\n")
    secant.write("study/e.toml", '[[problem]]\nname = "logistic"\ndata = "*.svm"\n[[solver]]\nname = "lbfgs"\n')
    secant("run study/e.toml")
    sizes = secant.rows("SELECT problem_params ->> 'data', n FROM runs ORDER BY 1", "e.db")
    assert sizes == [("a.svm", 1), ("b.svm", 2)]


def test_a_dry_run_writes_nothing(secant):
    assert "2 problems x 3 solvers x 6 starts = 36 runs" in secant(f"run {GRID} --dry-run")
    assert not list(secant.folder.iterdir())


def test_a_terminal_gets_a_bar_and_a_log_gets_plain_lines(secant):
    assert "\x1b" not in secant(f"run {GRID} --db logged.db")
    ours, theirs = pty.openpty()
    assert secant.start(f"run {GRID}", stderr=theirs, env={"TERM": "xterm"}).wait() == 0
    assert b"/36 runs" in os.read(ours, 65536)


def test_the_demo_ends_in_a_report(secant):
    out = secant(f"run '{SOURCE}/docs/experiments/demo.toml' --starts 2 --max-iterations 200 --report out")
    assert "out/index.html" in out
    assert "lbfgs" in (secant.folder / "out/index.html").read_text()


@pytest.mark.parametrize("command", ["run", "solve", "report", "list", "describe", "status", "merge", "submit",
                                     "check", "export", "compare"])
def test_help_has_examples(secant, command):
    assert f"  secant {command} " in secant(f"{command} --help").split("Example")[1]


def test_list_and_describe_show_the_declarations(secant):
    solvers = {entry["name"]: entry for entry in json.loads(secant("list solvers --json"))}
    assert {p["name"]: p["default"] for p in solvers["lbfgs"]["parameters"]}["memory"] == 10
    assert "memory = 10" in secant("describe lbfgs")
    assert "plugin ABI 1" in secant("--version")
