"""`secant check` against the outside data."""

import json
import shlex

import pytest

from driver import REFERENCE

pytestmark = pytest.mark.skipif(not REFERENCE, reason="SECANT_REFERENCE_DIR is not set")


def test_every_nist_file_passes_the_check(secant):
    assert secant("check " + shlex.quote(f"nist:data={REFERENCE}/nist/*.dat:initial=1,2")).count("ok   Jacobian") == 54


def test_the_wrong_gradient_case_fails_the_check(secant):
    with open(f"{REFERENCE}/hard-cases.json") as file:
        case = next(case for case in json.load(file) if case["id"] == "wrong_gradient")
    spec = f"formula:f={case['f']}:x0={case['x0']}"
    secant(f"check '{spec}'")
    assert "gradient[1]" in secant(f"check '{spec}:gradient=[{','.join(case['gradient'])}]'", status=1)
