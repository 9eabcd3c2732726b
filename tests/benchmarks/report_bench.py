"""The report of 60 solver variants on 200 problems from 9 starts, with over 30 million iterations."""

import pathlib

from measure import fresh_run, query, run, show


def main(folder: pathlib.Path) -> None:
    weights = ",".join(str(80 + k) for k in range(50))
    memories = ",".join(str(k) for k in range(2, 22))
    fresh_run(f"--problem rosenbrock:n=48,50,52,54:a={weights} --starts 9"
              f" --solver lbfgs:memory={memories}:line_search=armijo,lewis-overton,more-thuente", folder)
    runs, iterations = query(folder, "SELECT count(*), sum(iterations) FROM runs")[0]
    usage = run("secant", "report bench.db --out report", folder)
    show("runs", runs)
    show("iterations", iterations, at_least=3e7)
    show("time", usage.seconds, "s", at_most=20)
    show("peak memory", usage.megabytes, "MB", at_most=1000)
    show("page", (folder / "report/index.html").stat().st_size / 1e6, "MB", at_most=10)
