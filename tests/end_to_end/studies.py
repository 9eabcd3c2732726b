"""Small databases with known contents, for the tests of reports."""

import json

AWKWARD = "=1+<b>&\"q\" 50%_{x}\\$#~^|中"


def three_solvers(secant):
    """Costs (A, B, C) = (1, 3, 4) three times and (1, 3, 1.5) twice."""
    secant("run --problem rosenbrock --solver lbfgs:memory=1,2,3 --starts 5")
    secant.rows("""UPDATE run_records SET g_evals = 0, status = 'converged',
                   f_evals = CASE solver_id WHEN 1 THEN 10 WHEN 2 THEN 30 ELSE iif(start < 3, 40, 15) END""")


def awkward_names(secant):
    secant("run --problem rosenbrock:n=2,4 --solver lbfgs:memory=2,5 --solver newton --solver gradient-descent"
           " --starts 4 --max-iterations 100")
    quoted = "'" + AWKWARD + "'"
    secant.rows(f"UPDATE solver_records SET name = {quoted} WHERE name = 'newton'")
    secant.rows(f"UPDATE run_records SET message = {quoted} WHERE status != 'converged'")
    secant.rows(f"UPDATE batch_records SET name = '</script>' || {quoted}, experiment = '</pre><img src=x>'")


def summary(secant, folder="secant-report"):
    return json.loads((secant.folder / folder / "summary.json").read_text())
