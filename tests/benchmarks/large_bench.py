"""lbfgs with memory 10 on Rosenbrock with ten million variables."""

import pathlib

from measure import fresh_run, show


def main(folder: pathlib.Path) -> None:
    usage = fresh_run("--problem rosenbrock:n=1e7 --solver lbfgs --max-iterations 25", folder)
    show("peak memory, all processes", usage.megabytes, "MB", at_most=3000)
