"""A database of format 1 opens whole."""

import contextlib
import sqlite3

import pytest

from driver import SOURCE

VIEWS = ["all_runs", "runs", "iterations", "solutions", "problems", "solvers", "protocols", "batches"]


def restore(path):
    with contextlib.closing(sqlite3.connect(path)) as connection:
        connection.executescript((SOURCE / "tests/end_to_end/format_1.sql").read_text())


def test_it_is_reported_exported_and_merged(secant):
    restore(secant.folder / "old.db")
    assert "newton" in secant("report old.db") and "nonfinite_start" in secant("status old.db")
    assert len(secant("export old.db iterations").splitlines()) == 1 + 35 + 23 + 2
    secant("merge --db merged.db old.db")
    assert secant.results("merged.db") == secant.results("old.db")
    assert secant.value("SELECT f FROM iterations WHERE iteration = 0 AND f", "merged.db") == pytest.approx(24.2)


def test_adding_to_it_keeps_every_column_and_row_of_every_view(secant):
    restore(secant.folder / "released.db")
    restore(secant.folder / "secant.db")
    secant("run --problem quadratic --solver bfgs")
    for view in VIEWS:
        columns = ", ".join(row[1] for row in secant.rows(f"PRAGMA table_info({view})", "released.db"))
        before = secant.rows(f"SELECT {columns} FROM {view}", "released.db")
        assert before and set(before) <= set(secant.rows(f"SELECT {columns} FROM {view}"))
