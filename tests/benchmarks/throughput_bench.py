"""10,000 runs of lbfgs on Rosenbrock with n = 50, every iteration stored, two jobs; the best of three."""

import pathlib

from measure import fresh_run, query, show


def main(folder: pathlib.Path) -> None:
    line = "--problem rosenbrock:n=50 --solver lbfgs --starts 10000 --jobs 2"
    usage = min((fresh_run(line, folder) for _ in range(3)), key=lambda each: each.seconds)
    show("iterations", query(folder, "SELECT sum(iterations) FROM runs")[0][0])
    show("wall time", usage.seconds, "s", at_most=5)
    show("peak memory, all processes", usage.megabytes, "MB", at_most=300)
    show("database", (folder / "bench.db").stat().st_size / 1e6, "MB", at_most=300)
