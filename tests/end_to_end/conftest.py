"""The `secant` fixture, which runs the built program in an empty folder."""

import pytest

from driver import Secant

SKIPPED = 77  # CTest shows the file as skipped.


@pytest.fixture
def secant(tmp_path):
    folder = tmp_path / "a földer's name"
    folder.mkdir()
    driver = Secant(folder)
    yield driver
    driver.end_all()


def pytest_sessionfinish(session, exitstatus):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if exitstatus == 0 and reporter.stats.get("skipped"):
        session.exitstatus = SKIPPED
