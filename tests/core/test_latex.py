"""Every result's LaTeX: it has the printed numbers, escapes names, and compiles."""

import re
import shutil
import subprocess
import warnings

import numpy as np
import pandas as pd
import pytest
from calls import ONE_SERIES

import lmfdb
from lmfdb.core.latex import latex_text

NAME = "[a]*_b & 5% $x^2 #1 {\\input} ~<|> Niño CO₂ δ‰ þ 東京 \0\n\nend"
MONTHS = pd.period_range("2000-01", periods=200, freq="M")
X, Y = (pd.Series(row, MONTHS) for row in lmfdb.simulate.arfima(200, 0.3, size=2, rng=0))


def every_result():
    x, y = X.rename(NAME), Y.rename("y")
    seeded = {"n_resamples": 99, "rng": 0}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lmfdb.LmfdbWarning)
        results = [call(x) for name, call in ONE_SERIES.items() if "resample" not in name]
        fit = lmfdb.fit(y, regressors=x, rng=0)
        exact = lmfdb.maximum_likelihood(y, lmfdb.models.ARFIMA(), regressors=x)
        return [
            *results,
            fit,
            fit.trend,
            exact,
            lmfdb.fit(x, rng=0).forecast(100),
            lmfdb.analyze(x, **seeded),
            lmfdb.hurst(x, rng=0),
            lmfdb.compare_memory([x, y], **seeded),
            lmfdb.rolling_memory(x, **seeded),
            lmfdb.lag_regression(y, x),
        ]


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not on the PATH")
def test_every_result_compiles_with_no_package(tmp_path):
    tables = "\\clearpage\n".join(result.to_latex() for result in every_result())
    source = f"\\documentclass{{article}}\\begin{{document}}\n{tables}\\end{{document}}"
    (tmp_path / "tables.tex").write_text(source, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "tables.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
    log = run.stdout.decode(errors="replace")
    assert run.returncode == 0, log[-2000:]
    assert "Float too large" not in log


def test_no_special_character_is_left_bare():
    text = latex_text("#$%&_{}~^\\")
    assert re.sub(r"\\[#$%&_{}]|\\[a-z]+\{\}", "", text) == ""


def test_a_long_table_keeps_every_row_and_its_numbers():
    forecast = lmfdb.maximum_likelihood(X + 100, lmfdb.models.AR(1)).forecast(80)
    rows = re.findall(
        r"^(\d{4}-\d\d) & (\S+) & \S+ & (\S+) & (\S+) \\\\$", forecast.to_latex(), re.M
    )
    assert [row[0] for row in rows] == list(map(str, forecast.dates))
    expected = forecast.to_frame()[["mean", "low", "high"]]
    np.testing.assert_allclose(
        np.array([row[1:] for row in rows], dtype=float), expected, atol=0.06
    )


def test_the_caption_the_label_and_the_notes():
    result = lmfdb.local_whittle(X)
    text = result.to_latex(caption="R&D", label="tab:memory_1", notes=False)
    assert "\\caption{R\\&D}\n\\label{tab:memory_1}" in text
    assert "Settings" not in text
    assert "Settings" in result.to_latex()
    with pytest.raises(ValueError, match="label may hold"):
        result.to_latex(label="a}b")
