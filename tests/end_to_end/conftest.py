"""The `secant` fixture, which runs the built program in an empty folder."""

import os
import shlex

import pytest

from driver import BUILD, Secant, shell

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


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    """An installation that was moved after it was made."""
    folder = tmp_path_factory.mktemp("installed")
    shell(f"cmake --install {shlex.quote(str(BUILD))} --prefix first && mv first 'the préfix'", folder)
    return folder / "the préfix"


@pytest.fixture
def on_path(prefix):
    return {"PATH": f"{prefix}/bin:{os.environ['PATH']}"}
