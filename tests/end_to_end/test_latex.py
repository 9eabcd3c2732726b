"""Every figure and table of a report compiles."""

import shutil
import subprocess

import pytest

from studies import awkward_names

pytestmark = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


def test_the_latex_compiles(secant):
    awkward_names(secant)
    secant("report secant.db --problem rosenbrock:n=2")
    folder = secant.folder / "secant-report"
    inputs = [f"\\input{{{path.relative_to(folder)}}}\\clearpage" for path in sorted(folder.glob("*/*.tex"))]
    assert len(inputs) > 20
    (folder / "all.tex").write_text("\\documentclass{article}\\usepackage{booktabs,pgfplots}\\begin{document}\n"
                                    + "\n".join(inputs) + "\\end{document}\n")
    result = subprocess.run(["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "all.tex"], cwd=folder,
                            capture_output=True, text=True, errors="replace")
    assert result.returncode == 0, result.stdout[-2000:]
