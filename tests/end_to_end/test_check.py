"""The conformance suite."""

import json
import re

import pytest

from driver import plugins


def failures(output):
    return dict(re.findall(r"^  FAIL ([^:]*): (.*)", output, re.M))


def test_every_built_in_plugin_passes(secant):
    output = secant("check '*'")
    for solver in json.loads(secant("list solvers --json")):
        assert f"solver {solver['name']}\n  ok " in output or not solver["available"]
    assert "problem cutest/" in output and not failures(output)


def test_a_file_is_checked_whole(secant):
    output = secant(f"check {plugins('nonconforming')}/nonconforming.so")
    assert output.count("  ok ") == 7 + 4 and "solver sloppy" in output and "problem shoddy" in output


@pytest.mark.parametrize("spec, check, advice", [
    ("sloppy:fault=uphill", "solving", "sign of the direction"),
    ("sloppy:fault=mute", "solving", "Call accept"),
    ("sloppy:fault=deaf", "stopping", "after it was told to stop"),
])
def test_a_gross_fault_is_explained(secant, spec, check, advice):
    assert advice in failures(secant(f"check {spec} --plugin-path {plugins('nonconforming')}", status=1))[check]


@pytest.mark.parametrize("spec, check, advice", [
    ("sloppy:fault=strays", "bounds", "Project each trial point"),
    ("sloppy:fault=credulous", "NaN", "Shorten a step"),
    ("sloppy:fault=crashes", "NaN", "SIGSEGV"),
    ("sloppy:fault=hangs --max-seconds 2", "NaN", "loop that never ends"),
    ("sloppy:fault=global", "threads", "static and global"),
    ("sloppy:fault=boasts", "reports", "the host saw"),
    ("shoddy:fault=wrong", "gradient", "gradient["),
    ("shoddy:fault=adds", "purity", "Set every entry"),
    ("shoddy:fault=global", "threads", "scratch space"),
])
def test_a_single_fault_fails_its_own_check_alone(secant, spec, check, advice):
    found = failures(secant(f"check {spec} --plugin-path {plugins('nonconforming')}", status=1))
    assert list(found) == [check] and advice in found[check]


@pytest.mark.parametrize("spec, check", [("sloppy:fault=seedless", "repeating"), ("shoddy:fault=drifts", "purity")])
def test_hidden_state_is_found(secant, spec, check):
    assert "seed" in failures(secant(f"check {spec} --plugin-path {plugins('nonconforming')}", status=1))[check]


def test_what_cannot_be_checked_is_explained(secant):
    assert "ABI version 99" in failures(secant(f"check {plugins('unloadable')}/other_abi.so", status=1))["loading"]
    assert "no such folder or file" in secant("check absent.so", status=2)
    assert '"lbfgs"' in secant("check lbgfs", status=2)
    secant.write("empty.py", "import secant\n")
    assert "holds no solver or problem" in secant("check empty.py", status=2)
