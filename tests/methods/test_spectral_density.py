"""The smoothed spectrum, its bands, its peaks, and the units of its periods."""

import numpy as np
import pandas as pd
import pytest
import scipy
from helpers import Z, rate_error

from lmfdb import LmfdbWarning, datasets, simulate, spectral_density
from scripts.studies.spectrum import on_noise, on_wave

QUICK = {"n_resamples": 39, "rng": 0}


def with_wave(n, period, size=1.0):
    noise = np.random.default_rng(0).normal(size=n)
    return noise + size * np.cos(2 * np.pi * np.arange(n) / period)


def test_the_periodogram_is_scipys_and_the_spectrum_holds_the_variance():
    x = 7 + 3 * simulate.arfima(2001, 0.1, ar=0.4, rng=0)
    result = spectral_density(x, **QUICK)
    np.testing.assert_allclose(result.periodogram, scipy.signal.periodogram(x)[1][1:] / (4 * np.pi))
    assert 2 * np.pi * result.estimate.mean() == pytest.approx(x.var(), rel=0.02)


@pytest.mark.parametrize(
    ("index", "period", "unit"),
    [
        (None, 10, "steps"),
        (pd.period_range("1950", periods=600, freq="M"), 10 / 12, "years"),
        (pd.date_range("1800", periods=600, freq="QS"), 2.5, "years"),
        (pd.date_range("2000", periods=600, freq="D"), 10, "days"),
        (pd.bdate_range("2000", periods=600), 14, "days"),
        (pd.date_range("2000", periods=600, freq="h"), 10 / 24, "days"),
        (pd.Index(np.arange(600) / 4 + 3, name="depth"), 2.5, "units of depth"),
    ],
)
def test_periods_are_in_the_unit_of_the_index(index, period, unit):
    result = spectral_density(pd.Series(with_wave(600, 10), index), **QUICK)
    assert result.peaks.period[0] == pytest.approx(period, rel=1e-3)
    assert result.unit == unit
    assert result.periods[np.argmax(result.estimate)] == result.peaks.period[0]


def test_a_small_peak_is_found_beside_a_huge_one_and_each_is_listed_once():
    x = with_wave(1000, 12.3, 30) + 0.5 * np.sin(2 * np.pi * np.arange(1000) / 3.7)
    peaks = spectral_density(x, **QUICK).peaks
    assert peaks.period.tolist() == pytest.approx([12.3, 3.7], rel=0.01)
    assert ((peaks.shortest < peaks.period) & (peaks.period < peaks.longest)).all()


def test_the_solar_cycle_is_one_broad_peak():
    first = spectral_density(datasets.sunspots(), **QUICK).peaks.iloc[0]
    assert first.shortest < 10 < 11.5 < first.longest


def test_a_steep_trend_neither_makes_nor_hides_a_peak():
    x = with_wave(1000, 20, 0.5) + 0.5 * np.arange(1000)
    assert spectral_density(x, **QUICK).peaks.period.tolist() == pytest.approx([20])


def test_two_steps_a_cycle_is_a_peak():
    assert spectral_density(with_wave(400, 2, 0.5), **QUICK).peaks.period.tolist() == [2]


def test_a_long_series_keeps_its_peak_among_the_frequencies_shown():
    result = spectral_density(with_wave(30_000, 30_000 / 7777, 0.2), **QUICK)
    assert len(result.periods) < 2600
    assert result.periods[np.argmax(result.estimate)] == pytest.approx(30_000 / 7777)


@pytest.mark.parametrize("x", [np.arange(100.0), np.tile([1.0, 3, 2, 0], 25)])
def test_a_series_with_no_noise_is_refused(x):
    with pytest.raises(ValueError, match="repeats exactly"):
        spectral_density(x)


def test_more_peaks_than_can_be_listed_give_a_warning():
    rng = np.random.default_rng(0)
    with pytest.warns(LmfdbWarning, match="more peaks"):
        spectral_density(np.tile(rng.normal(size=150), 12) + rng.normal(0, 0.1, 1800), **QUICK)


@pytest.mark.slow
@pytest.mark.parametrize("noise", ["d -0.3", "d 0.4", "d 0.9"])
def test_the_level_and_the_bands_hold(noise):
    count = 120
    rates = on_noise(noise, 500, count)
    assert rates["false_peak"] <= 0.05 + Z * rate_error(0.05, count)
    assert rates["covers"] >= 0.9
    assert rates["covers_at_the_first"] >= 0.9 - Z * rate_error(0.9, count)


@pytest.mark.slow
def test_a_slow_wave_is_found_nearly_as_often_as_by_the_ar1_test():
    count = 150
    rates = on_wave("white", 1000, "slow", count)
    error_of_difference = np.sqrt(0.15 / count)  # the tests disagree on about 15% of series
    assert rates["power"] >= 0.8 * rates["ar1_power"] - Z * error_of_difference


def test_periods_are_in_steps_if_many_dates_are_absent():
    sea = datasets.el_nino()
    with pytest.warns(LmfdbWarning, match="gaps"):
        assert spectral_density(sea[sea.index.month <= 6], **QUICK).unit == "steps"
