"""Each adjustment of `fit`, by an effect that is lost without it."""

import numpy as np
import pandas as pd
import pytest
from helpers import Z, at_least, covers

from lmfdb import LmfdbWarning, fit, simulate
from lmfdb.fitting.model.spectra import slope_between, variance_of_average
from scripts.studies.realistic_designs import TUNED

X = simulate.arfima(400, 0.3, rng=1)


def length(result):
    return np.ptp(result.confidence_interval)


def test_the_interval_for_d_is_never_a_point():
    white = fit(np.random.default_rng(0).normal(size=20_000), rng=0)
    assert white.explanations.weight["short memory"] > 0.75
    assert np.mean(white.d.bootstrap_distribution == 0) == pytest.approx(0.5, abs=0.002)


def test_the_mean_allows_for_memory_that_noise_hides():
    rng = np.random.default_rng(0)
    posterior = fit(TUNED["volatility, noise 20"].draw(rng, 500), rng=0)._model.posterior
    plain = posterior.variance * variance_of_average(posterior.spectra, 500)
    weights = posterior.uncapped * posterior.chances[:, 0, 0] * np.isfinite(plain)
    typical = np.average(np.log(plain[weights > 0]), weights=weights[weights > 0])
    assert np.log(posterior.constant_mean(rng, 1000)[1]).mean() > typical + 0.2  # 0 with no tilt


@pytest.mark.slow
@pytest.mark.long
def test_the_slope_is_conditioned_on_a_trend_only_in_part(monkeypatch):
    def lengths(name):
        rng = np.random.default_rng(0)
        series = [TUNED[name].draw(rng, 500) for _ in range(12)]
        return np.array([np.ptp(fit(x, rng=0).trends.loc["every rival"]) for x in series])

    trend, walk = lengths("trend"), lengths("random walk in noise")
    monkeypatch.setattr("lmfdb.fitting.inference.posterior.TREND_POWER", 0)
    assert np.median(lengths("trend") / trend) > 1.05
    monkeypatch.setattr("lmfdb.fitting.inference.posterior.TREND_POWER", 1)
    assert np.median(lengths("random walk in noise") / walk) < 0.99


def test_the_memory_in_a_band_is_not_tied_to_the_formula():
    result = fit(simulate.arfima(3000, 0.3, rng=0), rng=0)
    by_formula = slope_between(result._model.posterior.spectra, 75, 750)
    assert result.memory_between(75, 750).standard_error > 2 * by_formula.std()


def test_a_misfit_tempers_the_likelihood():
    with pytest.warns(LmfdbWarning, match="No spectrum"):
        result = fit(simulate.arfima(20_000, 0.3, ma=(0.2, 0, 0, 0.3, 0, 0, 0.3), rng=0), rng=0)
    assert result.checks.misfit > 0.05
    assert covers(result.d, 0.3)
    assert result.d.standard_error > 0.02  # the untempered likelihood gives about half of that


@pytest.mark.slow
@pytest.mark.long
def test_the_memory_of_a_censored_series_is_covered():
    series = np.maximum(simulate.arfima(3000, 0.3, size=60, rng=0), -0.3)
    assert at_least([covers(fit(x, rng=0).d, 0.3) for x in series], 0.95)  # 85% or more


def test_gaps_cost_their_pairs():
    x, rng = simulate.arfima(4000, 0.3, rng=0), np.random.default_rng(0)
    gappy = np.where(rng.random(4000) < 0.6, np.nan, x)
    whole, part = (fit(each, rng=0).memory_between(2, 20) for each in (x, gappy))
    # With 16% of the pairs, the error grows 2.5 times. The counts alone would give 1.6.
    assert part.standard_error > 2.2 * whole.standard_error


def test_a_drifting_variance_costs_information():
    x = simulate.arfima(2000, 0.3, rng=0) * np.where(np.arange(2000) < 1500, 1, 4)
    allowed, ignored = (fit(x, drifting_variance=each, rng=0) for each in (None, False))
    assert allowed._model.prepared.information == pytest.approx(4.75**2 / 64.75, rel=0.15)
    assert length(allowed.memory_between(2, 20)) > length(ignored.memory_between(2, 20))


def test_the_mean_of_white_noise_with_gaps_has_the_error_of_what_is_left():
    rng = np.random.default_rng(0)
    x = np.where(rng.random(4000) < 0.75, np.nan, rng.normal(size=4000))
    mean = fit(x, long_memory=False, noise=False, rng=0).mean
    assert mean.standard_error > 0.9 / np.sqrt(np.isfinite(x).sum())


def test_one_large_shock_to_a_random_walk_is_no_shift():
    shocks = np.random.default_rng(0).normal(size=500) + 12 * (np.arange(500) == 300)
    assert fit(shocks.cumsum(), rng=0).shift is None


def test_forecasts_carry_the_doubt_about_the_seasons():
    """With three turns of a season, each phase's mean adds a third to the variance."""
    rng, ratios = np.random.default_rng(0), []
    for _ in range(8):
        x = np.tile(5 * rng.normal(size=50), 3) + rng.normal(size=150)
        result = fit(x, period=50, trend=False, shift=False, outliers=False, rng=0)
        model = result._model
        noise = model.scale.spread**2 * np.median(model.posterior.variance)
        ratios.append(np.mean(result.forecast(50).standard_error ** 2) / noise)
    assert np.median(ratios) > 1.2


def test_forecasts_bring_outliers_back():
    x = simulate.arfima(1000, 0.3, rng=0) + 30 * (np.arange(1000) % 97 == 50)
    paths = fit(x, period=False, rng=0).forecast(20).paths
    assert np.mean(paths > 20) == pytest.approx(0.01, abs=Z * np.sqrt(0.01 / paths.size))


def test_a_forecast_in_a_calm_spell_has_a_narrow_band():
    x = np.random.default_rng(0).normal(size=1000) * np.where(np.arange(1000) < 800, 3, 1)
    assert fit(x, rng=0).forecast(1).standard_error[0] < 1.5


@pytest.mark.parametrize("wet", [0.25, 0.1])
@pytest.mark.slow
@pytest.mark.long
def test_independent_rain_has_an_honest_mean_and_no_warning(wet):
    rng = np.random.default_rng(0)
    rain = (rng.random((40, 2000)) < wet) * rng.gamma(0.7, 10, (40, 2000))
    means = [each for x in rain if (each := fit(x, rng=0).mean)]
    assert at_least([covers(each, 7 * wet) for each in means], 0.95)
    textbook = 2 * 1.96 * rain.std() / np.sqrt(2000)
    assert 0.9 < np.median([length(each) for each in means]) / textbook < 2


@pytest.mark.parametrize("size", [12, 1000])
def test_a_wild_last_value_is_set_aside_with_a_warning(size):
    with pytest.warns(LmfdbWarning, match="last value.*outliers=False"):
        result = fit(X + size * (np.arange(400) == 399), rng=0)
    assert abs(result.forecast(1).estimate[0]) < 2


def test_a_faint_overtone_of_the_calendar_is_no_season():
    t = np.arange(20_000)
    x = np.random.default_rng(0).normal(size=20_000) + 0.12 * np.cos(2 * np.pi * t / 2.717)
    assert fit(x, rng=0).periods == ()


def test_a_season_that_changes_gets_advice_that_helps():
    x = simulate.arfima(48 * 60, 0, ar=[0] * 47 + [0.8], rng=0)
    with pytest.warns(LmfdbWarning, match="season of 48 changes"):
        fit(pd.Series(x), period=48, rng=0)
