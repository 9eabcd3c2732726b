"""Runs solved, and the geometric mean of evaluations over the Fortran L-BFGS-B's on those that both solve."""

import pathlib
import statistics

from measure import SOURCE, fresh_run, query, show

PAIRS = """SELECT a.solver, a.f_evals, iif(b.status = 'converged', b.f_evals, NULL)
           FROM runs a JOIN runs b USING (problem, problem_params, start)
           WHERE b.solver = 'peer/lbfgsb' AND a.status = 'converged'"""


def main(folder: pathlib.Path) -> None:
    for name, has_targets in (("evaluations", True), ("held-out", False)):
        fresh_run(f"'{SOURCE}/docs/experiments/peers-{name}.toml' --trace none", folder)
        pairs = query(folder, PAIRS)
        for solver, count in query(folder, "SELECT solver, count(*) FROM runs GROUP BY 1"):
            own = [row[1:] for row in pairs if row[0] == solver]
            target = {"lbfgs": 0.8, "lbfgsb": 1}.get(solver) if has_targets else None
            show(f"{name}: {solver} solves, of {count}", len(own), at_least=80 if target == 0.8 else None)
            show(f"{name}: {solver} evaluations", statistics.geometric_mean(a / b for a, b in own if b), "x",
                 at_most=target)
