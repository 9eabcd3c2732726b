"""The problem library, users' own problems, and `secant check` on them."""

import gzip

import pytest

CLEAN = "length,width,kind\n1.5,2,a\n-0.5,1.25,b\n2.5,-1,a\n0.25,0.5,b\n"


@pytest.mark.parametrize("spec", [
    "mgh/*", "cutest/*:n=30", "cutest-bounded/*", "nonsmooth/*", "cutest/[a-d]*:n=500", "rosenbrock:n=6",
    "quadratic:rotated=true,false", "logistic:samples=50:classes=2,3:intercept=true", "crf:sentences=5:words=6",
    "neural-network:samples=20", "expected-improvement", "mgh/wood:rescale=1e4:offset=0,5:lower=-4",
])
def test_built_in_problems_pass_the_check(secant, spec):
    assert "ok   gradient" in secant(f"check '{spec}'")


def test_check_names_the_wrong_component_even_if_it_is_right_at_the_start(secant):
    out = secant("check 'formula:f=x1^3+x2^3+x3^3:gradient=[3*x1^2,3.001*x2^2,3*x3^2]'", status=1)
    assert "FAIL gradient" in out and "gradient[2]" in out


def test_a_formula_with_bounds_from_a_file(secant):
    secant.write("e.toml", """
        [stop]
        max_iterations = 0
        [[problem]]
        name = "formula"
        residuals = ["x1 - 1", "2*x2"]
        x0 = [[3, 4], [0, 1]]
        lower = [-inf, -inf]
        [[solver]]
        name = "newton"
    """)
    secant("run e.toml")
    assert secant.rows("SELECT f, problem_params ->> '$.lower[0]' FROM runs", "e.db") == [(68, "-inf"), (5, "-inf")]


def test_a_syntax_error_names_the_line_and_points_at_the_place(secant):
    secant.write("e.toml", '[[solver]]\nname = "lbfgs"\n[[problem]]\nname = "formula"\nf = "x1 + (x2"\n')
    assert "e.toml:5: formula: f: column 9" in secant("run e.toml", status=2)


def test_data_files_as_people_save_them_give_one_result(secant):
    european = "Größen\r\n\r\n" + CLEAN.replace(",", ";").replace(".", ",").replace("\n", "\r\n")
    files = [CLEAN.encode(), CLEAN.encode("utf-8-sig"), CLEAN.replace(",", "\t").encode("utf-16"),
             european.encode("cp1252"), gzip.compress(CLEAN.encode()),
             b"a 0:1.5 1:2\nb 0:-0.5 1:1.25 # note\na 0:2.5 1:-1\nb qid:1 0:.25 1:.5\n"]
    for number, content in enumerate(files):
        (secant.folder / f"data{number}").write_bytes(content)
    secant("run --problem 'logistic:data=data?' --solver newton")
    assert secant.rows("SELECT count(*), count(DISTINCT f), status FROM runs") == [(6, 1, "converged")]


def test_starts_from_a_file_and_scaled_starts(secant):
    line = "run --problem formula:f=x1+x2:x0=[1,2] --solver lbfgs --max-iterations 0 --starts"
    secant.write("starts.csv", "x1;x2\n0,5;2\n3;4\n")
    secant(f"{line} file:file=starts.csv")
    assert secant.rows("SELECT f FROM runs ORDER BY start") == [(2.5,), (7,)]
    secant(f"{line} scaled")
    assert secant.rows("SELECT f FROM runs ORDER BY start") == [(3,), (30,), (300,)]
    secant.write("starts.csv", "1,2,3\n")
    assert "has 3 numbers" in secant(f"{line} file:file=starts.csv", status=2)


def test_rescaled_twins_share_their_starts_and_the_true_size_is_stored(secant):
    secant("run --problem cutest/woods:n=7:rescale=1,1024 --solver lbfgs --starts 3 --max-iterations 0")
    assert secant.rows("SELECT DISTINCT n, max(f) / min(f) < 1 + 1e-12 FROM runs GROUP BY start") == [(8, 1)]
