"""Large batches: memory, scaling with the grid and with jobs, resuming, and the cost of isolation."""

import pathlib

from measure import fresh_run, run, show

SHORT = "--problem quadratic:n=2:condition=2 --solver lbfgs --jobs 2 --starts"
HEAVY = "--problem rosenbrock:n=1000 --solver lbfgs --max-iterations 1000 --trace none --solutions-up-to 0 --starts 600"


def main(folder: pathlib.Path) -> None:
    million = fresh_run(f"{SHORT} 1000000", folder)
    tenth = fresh_run(f"{SHORT} 100000", folder)
    show("peak memory of a million short runs", million.megabytes, "MB", at_most=300)
    show("time a run among a million", million.seconds, "us")
    show("time a run among a million over that among 100,000", million.seconds / tenth.seconds / 10, "x")
    again = run("secant", f"run {SHORT} 100000 --db bench.db", folder)
    show("recognising a finished grid of 100,000", again.seconds, "s", at_most=2)

    # The four take turns, so that a slow spell of the machine falls on them all.
    rounds = [(fresh_run(f"{HEAVY} --jobs 1", folder), fresh_run(f"{HEAVY} --jobs 2", folder),
               fresh_run(f"{HEAVY} --jobs 2", folder, {"SECANT_ISOLATE": "1"}),
               run("bench_in_process", "1000 1000 600", folder)) for _ in range(4)]
    one, two, isolated, bare = (min(usage.seconds for usage in column) for column in zip(*rounds))
    show("speed of two jobs over one, compute-bound", one / two, "x", at_least=1.8)
    show("time in a worker over that of the same runs in one bare process", one / bare, "x", at_most=1.1)
    show("time with a process a job over that with threads", isolated / two, "x", at_most=1.1)
