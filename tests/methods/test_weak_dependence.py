from functools import partial

import numpy as np
import pytest
from helpers import assert_rates, slow_periodogram

from lmfdb import monte_carlo, published, resample, simulate, weak_dependence_test
from lmfdb.methods.weak_dependence import SupremumWithoutZero, locate
from lmfdb.spectral.periodogram import ordinates

X = simulate.arfima(201, 0.2, rng=0)
ALTERNATIVES = ["pole", "zero", "two-sided"]


@pytest.mark.parametrize("method", ["naive", "periodogram", "gumbel"])
def test_the_other_methods_are_the_published_ones_at_the_same_tuning(method):
    options = {"method": method, "m": 6, "alternative": "zero", "kernel": "triangular", "rng": 0}
    result = weak_dependence_test(X, **options)
    expected = published.weak_dependence_test(X, **options)
    np.testing.assert_array_equal(result.curve, expected.curve)
    np.testing.assert_array_equal(result.null_distribution, expected.null_distribution)
    assert result.pvalue == expected.pvalue


def test_the_default_curve_leaves_out_frequency_zero():
    n = len(X)
    m = 6
    k = 12
    power = np.append(np.nan, slow_periodogram(X, n - 1)[1])
    log_f = np.log([np.nanmean(power[np.arange(s - m, s + m + 1) % n]) for s in range(n)])
    p = np.arange(1, k + 1)
    both_sides = np.array([log_f[s + p] + log_f[s - p] for s in range(n // 2 + 1)])
    expected = (both_sides.mean(axis=1) - both_sides[:, -1]) / 2
    curve = weak_dependence_test(X, m=m, check=False, rng=0).curve
    np.testing.assert_allclose(curve, expected, atol=1e-9)


@pytest.mark.parametrize("periods", [(2.02, 2.1), (5, 6), (40, 201)])
def test_a_pole_is_located_within_the_band_searched(periods):
    statistic = SupremumWithoutZero(len(X), 9, 18, alternative="pole", periods=periods)
    power = ordinates(X)
    period = 2 * np.pi / locate(statistic, statistic.curve(power), power)
    assert periods[0] <= round(period, 9) <= periods[1]


def study(design, simulator=simulate.arfima, count=400, **options):
    procedure = partial(weak_dependence_test, n_resamples=59, check=False, **options)
    return monte_carlo(design, simulator, procedure, n_replications=count, rng=0)


@pytest.mark.slow
@pytest.mark.long
def test_default_holds_its_level_under_short_memory():
    common = {"n": 512, "d": 0, "alternative": ALTERNATIVES}
    assert_rates(
        study([common | {"ar": [0, 0.5, 0.8, (0.8, -0.5)]}, common | {"ma": 0.6}]), 0.02, 0.09
    )


@pytest.mark.slow
def test_power():
    assert_rates(study({"n": 512, "d": 0.4}), 0.75)
    assert_rates(study({"n": 512, "d": -1, "alternative": "zero"}), 0.6)


def test_a_cycle_is_found_and_can_be_resampled():
    paths = simulate.garma(512, 0.3, pole=1.0, size=200, rng=0)
    results = [weak_dependence_test(path, n_resamples=59, rng=k) for k, path in enumerate(paths)]
    assert np.mean([result.pvalue <= 0.05 for result in results]) > 0.85
    assert np.median([abs(result.frequency - 1) for result in results]) < 0.1
    assert results[0].period == pytest.approx(2 * np.pi / results[0].frequency)
    assert resample(paths[0], 2, pole=results[0].frequency).shape == (2, 512)


def test_units_do_not_matter():
    assert (
        weak_dependence_test(1e200 * (X + 9), rng=0).pvalue == weak_dependence_test(X, rng=0).pvalue
    )


@pytest.mark.parametrize(
    "option",
    [
        {"m": 1},
        {"m": 60},
        {"k": 101},
        {"alternative": "greater"},
        {"method": "sieve"},
        {"kernel": "a"},
        {"w": np.negative},
    ],
)
def test_impossible_tuning(option):
    with pytest.raises(ValueError, match=f"{next(iter(option))} must"):
        weak_dependence_test(X, **option)


BUSINESS = (6, 32)


def test_a_band_is_named_searched_and_shaded():
    x = simulate.garma(600, 0.45, pole=2 * np.pi / 12, rng=0) + 3 * np.cos(np.pi * np.arange(600))
    result = weak_dependence_test(x, periods=BUSINESS, rng=0)
    assert "at periods of 6 to 32" in result.null_hypothesis
    assert result.pvalue < 0.05
    assert result.period == pytest.approx(12, rel=0.1)
    assert result.settings["outside_poles"][-1] == round(np.pi, 4)
    np.testing.assert_allclose(result.band, 2 * np.pi * np.array([19, 100]) / 600)
    assert len(result.plot().patches) == 1


def test_a_band_of_all_periods_changes_no_number():
    whole = weak_dependence_test(X, periods=(2, np.inf), check=False, rng=0)
    plain = weak_dependence_test(X, check=False, rng=0)
    np.testing.assert_array_equal(whole.curve, plain.curve)
    np.testing.assert_array_equal(whole.null_distribution, plain.null_distribution)


def test_the_other_methods_search_a_band_as_published():
    options = {"method": "naive", "m": 6, "alternative": "pole", "periods": BUSINESS, "rng": 0}
    expected = published.weak_dependence_test(X, **options)
    assert weak_dependence_test(X, **options).pvalue == expected.pvalue


@pytest.mark.parametrize(
    ("periods", "message"),
    [(12, "a pair"), ((32, 6), "shortest <= longest"), ((10, 12), "too narrow")],
)
def test_a_bad_band_is_refused(periods, message):
    with pytest.raises(ValueError, match=message):
        weak_dependence_test(X, periods=periods)


@pytest.mark.slow
@pytest.mark.parametrize(("period", "is_inside"), [(50, False), (5, False), (12, True)])
def test_only_a_pole_inside_the_band_is_found(period, is_inside):
    rng = np.random.default_rng(0)
    paths = simulate.garma(512, 0.45, pole=2 * np.pi / period, size=60, rng=rng)
    test = partial(weak_dependence_test, periods=BUSINESS, n_resamples=39, rng=rng)
    rate = np.mean([test(x).pvalue <= 0.05 for x in paths])
    assert rate > 0.6 if is_inside else rate < 0.05 + 3.5 * np.sqrt(0.05 * 0.95 / 60)
