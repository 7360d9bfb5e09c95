"""What the printed report of a fit gives, and what it leaves out."""

import gc
import weakref

import numpy as np
import pandas as pd
import pytest

from lmfdb import fit, hurst, simulate
from lmfdb.fitting.results import facts

pytestmark = pytest.mark.filterwarnings("ignore::lmfdb.LmfdbWarning")
NOISE = np.random.default_rng(0).normal(size=240)
STEPS = np.arange(len(NOISE))


def printed_rows(result):
    """The estimate in each row of the printed table, by its label."""
    rows = (line.rsplit(maxsplit=3) for line in repr(result).split("\n\n")[1].splitlines()[1:])
    return {label: float(estimate) for label, estimate, _, _ in rows}


@pytest.mark.parametrize(
    ("index", "unit", "steps"),
    [
        (pd.date_range("2020", periods=240, freq="min"), "an hour", 60),
        (pd.date_range("2020", periods=240, freq="h"), "a day", 24),
        (pd.date_range("2020", periods=240, freq="D"), "a month", 365.25 / 12),
        (pd.date_range("2000", periods=240, freq="MS"), "a year", 12),
        (pd.Index(500 * STEPS - 120_000, name="year"), "a millennium", 2),
        (None, "a step", 1),
    ],
)
def test_a_slope_is_printed_in_a_unit_that_suits_the_record(index, unit, steps):
    result = fit(pd.Series(3 * STEPS + NOISE, index), period=False, transform=False, rng=0)
    assert printed_rows(result)[f"trend, {unit}"] == pytest.approx(3 * steps, rel=0.01)
    assert unit in result.findings["Trend"]
    assert result.trend.names[0] == ("trend, a step" if index is None else "trend, a year")


def test_growth_is_compounded_over_the_printed_unit():
    x = pd.Series(np.exp(0.02 * (STEPS + NOISE)), pd.date_range("2020", periods=240, freq="h"))
    rows = printed_rows(fit(x, period=False, transform="log", rng=0))
    assert rows["trend, % a day"] == pytest.approx(100 * np.expm1(0.02 * 24), rel=0.01)


def test_no_mean_is_printed_for_a_series_like_a_random_walk():
    x = simulate.arfima(600, 0, ar=(1.7, -0.72), rng=0)
    result = fit(x, long_memory=False, trend=False, shift=False, rng=0)
    assert result.mean is not None
    assert "random walk" in result.findings["Persistence"]
    assert "mean" not in printed_rows(result)
    assert "would mislead" in result.findings["Mean"]
    assert "mean" in printed_rows(fit(NOISE, rng=0))


def test_a_record_too_short_to_measure_its_memory_is_given_none():
    result = fit(NOISE[:20], rng=0)
    assert "too few to measure its memory" in result.findings["Caution"]
    assert "memory, periods" not in repr(result)
    assert "Memory" not in repr(result)
    assert "Memory" in result.findings


def test_the_heading_gives_dates_only_if_there_are_any():
    assert repr(fit(pd.Series(NOISE), rng=0)).splitlines()[0].endswith("240 values")
    dated = pd.Series(NOISE, 1701 + STEPS)
    assert repr(fit(dated, rng=0)).splitlines()[0].endswith("1701 to 1940")


def test_the_facts_are_gathered_once_when_asked_for_and_do_not_keep_a_fit_alive(monkeypatch):
    gather = facts._gather
    calls = []
    monkeypatch.setattr(facts, "_gather", lambda verdict: calls.append(1) or gather(verdict))
    result = fit(NOISE, rng=0)
    assert not calls
    assert repr(result)
    assert result.findings
    assert len(calls) == 1
    reference = weakref.ref(result)
    del result
    gc.collect()
    assert reference() is None


def test_each_hurst_exponent_says_which_estimate_it_is():
    result = fit(NOISE, rng=0)
    assert result.hurst.estimate == pytest.approx(result.d.estimate + 0.5)
    assert "likeliest explanation" in result.hurst.conclusion
    assert "median over every explanation" in hurst(NOISE, rng=0).conclusion
