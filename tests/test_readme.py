"""The README's code prints what it shows, and its figures are those of the studies' tables."""

import json
import re

import numpy as np
import pandas as pd
import pytest

from scripts.project import RESULTS, ROOT

README = (ROOT / "README.md").read_text(encoding="utf-8")
# The words alone, on one line and without the links' addresses.
PROSE = " ".join(re.sub(r"\[([^]]*)\]\([^)]*\)", r"\1", README).split())


def table(name):
    return pd.read_csv(RESULTS / f"{name}.csv")


def outputs(page):
    cells = json.loads((ROOT / "nbs" / page).read_text(encoding="utf-8"))["cells"]
    return [output for cell in cells for output in cell.get("outputs", [])]


def counts_of_agreement(page):
    """A replication's counts. Its page computes them from the tables, and `make test` runs it."""
    printed = "".join("".join(output.get("text", "")) for output in outputs(page))
    return [(int(some), int(all_)) for some, all_ in re.findall(r"(\d+) of (\d+) cells", printed)]


def causality():
    rows = table("causality")
    power = rows[rows.causal]
    level = rows.VAR[~rows.causal & rows.held_out]
    return (
        f"in {np.sum(power['default'] < power.VAR)} of {len(power)} designs, though it rejects a "
        f"true null {level.min():.0%} to {level.max():.0%} of the time"
    )


def sunspots():
    rows = table("whittle_coverage")
    rows = rows[(rows.design == "sunspots' AR(9)") & (rows.parameter == "ar1")]
    ours, theirs = (rows.set_index("procedure").loc[form] for form in ("default", "hybrid"))
    return (
        f"covers {ours.rate:.0%} of the time and the published one {theirs.rate:.0%}, but ours is "
        f"{ours.mean_length / theirs.mean_length - 1:.0%} longer"
    )


def replications():
    ((agree, cells),) = counts_of_agreement("studies/arteche.ipynb")
    (as_printed, total), (corrected, _) = counts_of_agreement("studies/hidalgo.ipynb")
    return (
        f"We reproduce {agree / cells:.0%} of the figures in Arteche's. Of Hidalgo's, we reproduce "
        f"{as_printed / total:.0%} as printed, and {corrected} of {total} after"
    )


def imitators():
    rows = table("fit_levels")
    rows = rows[(rows.group == "untuned") & (rows.d == 0)]
    *others, worst = rows.groupby("design").claims_memory.max().sort_values()
    return (
        f"takes three for long memory at most {max(others):.0%} of the time. It takes the fourth, "
        f"a sum of three autoregressions, for long memory {worst:.0%} of the time"
    )


def contests():
    rows = table("contests")
    ours = rows[rows.method == "fit"]
    return (
        f"On the {ours.series.sum():,} monthly and quarterly series of the M3 and Tourism "
        f"contests, its 95% bands cover {ours.coverage.min():.0%} to {ours.coverage.max():.0%}"
    )


def point_forecasts():
    errors = table("contests").pivot(index="set", columns="method", values="MASE")
    loss = errors["fit"] / errors[["AutoETS", "Theta"]].min(axis=1) - 1
    return f"up to {loss.max():.0%} worse on the quarterly ones"


def trend():
    rows = table("fit_levels").fillna({"has": ""})
    covers = rows.trend_covers[~rows.has.str.contains("shift")]
    return f"covers {covers.median():.0%} in a typical design, but only {covers.min():.0%} in"


@pytest.mark.parametrize(
    "claim", [causality, sunspots, replications, imitators, contests, point_forecasts, trend]
)
def test_a_figure_is_that_of_its_study(claim):
    assert claim() in PROSE


def test_readme_code_prints_what_the_readme_shows(capsys):
    exec("".join(re.findall(r"```python\n(.*?)```", README, flags=re.S)), {})
    shown = "".join(re.findall(r"```text\n(.*?)```", README, flags=re.S))
    printed = capsys.readouterr().out
    decimal = re.compile(r"-?\d+\.\d+")
    assert decimal.sub("#", shown).split() == decimal.sub("#", printed).split()
    # Another processor rounds differently, which moves the draws as another seed would: by less
    # than a tenth of the interval's length.
    numbers = [np.array(decimal.findall(text), dtype=float) for text in (shown, printed)]
    np.testing.assert_allclose(*numbers, atol=0.025)


def test_readme_has_the_table_that_the_front_page_computes():
    shown = [output.get("data", {}) for output in outputs("index.ipynb")]
    (markdown,) = ["".join(data["text/markdown"]) for data in shown if "text/markdown" in data]
    assert markdown in README
