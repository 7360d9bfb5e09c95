"""correlation_test: its numbers, its bookkeeping, and its level and power."""

import numpy as np
import pandas as pd
import pytest
import scipy
from helpers import Z

from lmfdb import LmfdbWarning
from lmfdb.relations.correlation import correlation_test, cross_correlations, standard_error
from lmfdb.simulate import arfima
from scripts.studies.correlation import cell

SEEDED = {"n_resamples": 199, "rng": 0}
N = 240
X, NOISE = arfima(N, 0.2, size=2, rng=0)
Y = 0.5 * X + NOISE
TIME = np.arange(N)


def partial_correlation(x, y, result):
    """By a dummy for each month and powers of time, as the settings say."""
    seen = np.isfinite(x + y)
    columns = [(TIME / N) ** k for k in range(result.settings["trend_degree"] + 1)]
    if result.settings["period"]:
        columns += [month == TIME % 12 for month in range(1, 12)]
    design = np.column_stack(columns)[seen]
    both = np.column_stack([x, y])[seen]
    return np.corrcoef((both - design @ np.linalg.lstsq(design, both)[0]).T)[0, 1]


def test_plain_series_have_the_ordinary_correlations():
    pearson = correlation_test(X, Y, **SEEDED)
    assert pearson.removed == ()
    assert pearson.correlation == pytest.approx(scipy.stats.pearsonr(X, Y).statistic)
    tied = correlation_test(X.round(), Y.round(), method="spearman", **SEEDED)
    assert tied.correlation == pytest.approx(scipy.stats.spearmanr(X.round(), Y.round()).statistic)


def test_a_shared_season_and_trend_are_taken_out_and_named():
    shared = 3 * np.sin(2 * np.pi * TIME / 12) + TIME / 20
    x = np.where(TIME % 17 == 3, np.nan, X + shared)
    months = pd.period_range("2000-01", periods=N, freq="M")
    result = correlation_test(pd.Series(x, months), NOISE + shared, **SEEDED)
    assert result.removed[0] == "a season of a year"
    assert "trend" in result.removed[1]
    assert all(part in result.conclusion for part in result.removed)
    assert result.correlation == pytest.approx(partial_correlation(x, NOISE + shared, result))


def test_cross_correlations_follow_their_formula_across_gaps():
    seen = np.random.default_rng(0).random(N) > 0.3
    found = cross_correlations(X * seen, Y * seen, seen, 4)
    for lag, correlation in zip(range(-4, 5), found, strict=True):
        times = np.array([t for t in TIME if 0 <= t + lag < N and seen[t] and seen[t + lag]])
        x = X[times]
        y = Y[times + lag]
        assert correlation == pytest.approx(x @ y / np.sqrt((x @ x) * (y @ y)))


def test_the_standard_error_is_bartletts_for_autoregressions():
    n = 4000
    x, y = arfima(n, 0, ar=0.6, size=100, rng=0).reshape(2, 50, n)
    errors = standard_error(x, y, np.ones(n, dtype=bool))
    assert errors.mean() == pytest.approx(np.sqrt((1 + 0.36) / (1 - 0.36) / n), rel=0.03)


@pytest.mark.parametrize(
    ("frequency", "words"),
    [
        ("YS", "3 years"),
        ("QS", "3 quarters"),
        ("MS", "3 months"),
        ("W", "3 weeks"),
        ("D", "3 days"),
        ("6h", "18 hours"),
        ("B", "3 steps"),
    ],
)
def test_the_leader_is_named_in_the_datas_units_either_way_round(frequency, words):
    dates = pd.date_range("1900-01-01", periods=N + 3, freq=frequency)
    rain = pd.Series(X, dates[:-3], name="rain")
    flow = pd.Series(X + NOISE / 2, dates[3:], name="flow")
    forward = correlation_test(rain, flow, lags=6, **SEEDED)
    backward = correlation_test(flow, rain[::-1], lags=6, **SEEDED)
    assert (forward.lag, backward.lag) == (3, -3)
    assert forward.settings["n_pairs"] == N - 3
    assert f"rain leads flow by {words}" in forward.conclusion
    assert f"rain leads flow by {words}" in backward.conclusion
    assert backward.correlations[::-1] == pytest.approx(forward.correlations)
    assert backward.statistic == pytest.approx(forward.statistic)


def test_swapping_moves_the_pvalue_only_by_monte_carlo_error():
    x, y = arfima(150, 0.7, size=2, rng=1)
    forward = correlation_test(x, np.diff(y, prepend=0), rng=0).pvalue
    backward = correlation_test(np.diff(y, prepend=0), x, rng=1).pvalue
    assert forward == pytest.approx(backward, abs=Z * np.sqrt(2 * 0.25 / 999))


def test_the_band_is_left_exactly_when_the_test_rejects():
    pvalue = correlation_test(X, NOISE, lags=8, **SEEDED).pvalue
    for level, is_left in [(pvalue, True), (pvalue - 1 / 200, False)]:
        result = correlation_test(X, NOISE, lags=8, confidence_level=1 - level, **SEEDED)
        assert np.any(np.abs(result.correlations) > result.band.high) == is_left
        assert ("more than chance explains" in result.conclusion) == is_left


def test_units_change_nothing_and_a_copy_is_significant():
    plain = correlation_test(X, Y, **SEEDED)
    rescaled = correlation_test(1e9 * X + 1e10, 1e-9 * Y, **SEEDED)
    assert rescaled.correlation == pytest.approx(plain.correlation)
    assert rescaled.chance_range.high == pytest.approx(plain.chance_range.high)
    assert correlation_test(X.cumsum(), X.cumsum(), **SEEDED).pvalue == 1 / 200


@pytest.mark.parametrize(
    ("y", "options", "cause"),
    [
        (Y[1:], {}, "different lengths"),
        (np.ones(N), {}, "constant"),
        (TIME, {}, "exact trend"),
        (np.where(TIME < 20, Y, np.nan), {}, "both observed at 20"),
        (np.where(TIME % 2, Y, np.nan), {"lags": 2}, "pairs at lag 1"),
        (Y, {"lags": -1}, "lags must be"),
        (Y, {"lags": N // 2}, "a third"),
        (Y, {"method": "kendall"}, "method must be"),
        (Y, {"confidence_level": 95}, "confidence_level"),
    ],
)
def test_bad_input_is_refused(y, options, cause):
    with pytest.raises(ValueError, match=cause):
        correlation_test(X, y, **options)


def test_too_few_replicates_leave_the_band_open():
    with pytest.warns(LmfdbWarning, match="range of chance"):
        result = correlation_test(X, Y, n_resamples=30, confidence_level=0.99, rng=0)
    assert result.chance_range == (-1, 1)


@pytest.mark.slow
@pytest.mark.parametrize(("design", "lags"), [("d 1", 10), ("season", 0)])
def test_level(design, lags):
    count = 150
    rate = cell(design, design, 100, 0, lags, count)["ours"]
    assert rate <= 0.05 + Z * np.sqrt(0.05 * 0.95 / count)


@pytest.mark.slow
def test_power_on_white_noise_is_near_pearsons():
    rates = cell("white noise", "white noise", 100, 0.3, 0, 100)
    assert rates["ours"] >= rates["Pearson"] - 0.1


def test_annual_means_beside_months_get_a_warning():
    months = pd.Series(arfima(720, 0.2, rng=0), pd.date_range("1950", periods=720, freq="MS"))
    years = months.resample("YS").mean().rename("years")
    with pytest.warns(LmfdbWarning, match="months has shorter steps than years"):
        correlation_test(years, months.rename("months"), **SEEDED)
