"""pyelw is an independent implementation of most of these estimators."""

from functools import partial

import numpy as np
import pyelw
import pytest
from helpers import assert_rates, slow_periodogram
from scipy import stats

import lmfdb
from lmfdb import (
    exact_local_whittle,
    hou_perron,
    local_whittle,
    log_periodogram,
    simulate,
    spurious_memory_test,
    two_step_local_whittle,
)
from lmfdb.core.warnings import collect_warnings

M = 60  # a multiple of each taper's spacing, as Velasco assumes


def series(d):
    return simulate.arfima(600, d, ar=0.2, kind="II", size=5, rng=0)


def assert_agree(ours, theirs, paths, m=M):
    with collect_warnings():
        d = ours(paths, m=m, axis=1).d
    np.testing.assert_allclose(d, [theirs.fit(path, m=m).d_hat_ for path in paths], atol=1e-3)


@pytest.mark.parametrize("d", [-0.3, 0.3, 1.2])
@pytest.mark.parametrize("taper", [None, "hurvich-chen", "bartlett", "cosine", "kolmogorov"])
def test_local_whittle_and_its_tapers(d, taper):
    name = {None: "none", "hurvich-chen": "hc"}.get(taper, taper)
    assert_agree(partial(local_whittle, taper=taper), pyelw.LW(taper=name), series(d))


@pytest.mark.parametrize("d", [-0.3, 0.3, 0.9, 1.6])
@pytest.mark.parametrize(("mean", "name"), [("zero", "none"), ("sample", "mean")])
def test_exact_local_whittle(d, mean, name):
    assert_agree(partial(exact_local_whittle, mean=mean), pyelw.ELW(mean_est=name), series(d))


@pytest.mark.parametrize("d", [-0.2, 0.3, 0.9, 1.4])
@pytest.mark.parametrize("trend", [0, 1])
def test_two_step(d, trend):
    paths = series(d) + 5 + 0.1 * trend * np.arange(600)
    assert_agree(
        partial(two_step_local_whittle, trend=trend), pyelw.TwoStepELW(trend_order=trend), paths
    )


@pytest.mark.parametrize(("d", "shift"), [(0, 1), (0.3, 2), (0.3, 0)])
def test_hou_perron(d, shift):
    assert_agree(hou_perron, pyelw.LWLFC(), series(d) + shift * (np.arange(600) > 250), m=160)


def test_published_exact_estimate_for_the_nile_minima(reference_series):
    """Baum, Hurn and Lindsay (2020)."""
    assert exact_local_whittle(reference_series("nile_minima"), m=68).d == pytest.approx(
        0.407459, abs=1e-4
    )


def test_log_periodogram_is_a_regression():
    x = series(0.3)[0]
    frequencies, power = slow_periodogram(x, M)
    line = stats.linregress(-np.log(4 * np.sin(frequencies[2:] / 2) ** 2), np.log(power[2:]))
    assert log_periodogram(x, m=M, trim=2).d == pytest.approx(line.slope)


@pytest.mark.parametrize(
    "estimator", [log_periodogram, exact_local_whittle, two_step_local_whittle, hou_perron]
)
def test_units_and_batching_do_not_matter(estimator):
    paths = series(0.1)
    moved = estimator(1e200 * (paths.T + 50), axis=0).d
    np.testing.assert_allclose(moved, [estimator(path).d for path in paths], atol=1e-4)


@pytest.mark.slow
def test_bootstrap_bandwidth_beats_the_wrong_fixed_one():
    """A narrow band is wasteful without short memory, and a wide one is biased with it."""
    for ar, wrong in [(0, 15), (0.7, 150)]:
        paths = simulate.arfima(400, 0.2, ar=ar, size=30, rng=0)
        with collect_warnings():
            chosen = np.array([local_whittle(path, m="bootstrap", rng=0).d for path in paths])
            fixed = local_whittle(paths, m=wrong, axis=1).d
        assert np.mean((chosen - 0.2) ** 2) < np.mean((fixed - 0.2) ** 2)


def test_bandwidth_plot_shows_the_estimates():
    x = series(0.2)[0]
    grid, d = lmfdb.plot_bandwidths(x, degree=1).lines[0].get_data()
    assert d[-1] == local_whittle(x, m=grid[-1], degree=1).d


def test_qu_statistic_is_its_definition():
    x = series(0.3)[0]
    frequencies, power = slow_periodogram(x, 100)
    ratios, v = (
        power * frequencies ** (2 * local_whittle(x, m=100).d),
        np.log(frequencies) - np.log(frequencies).mean(),
    )
    sums = [abs(np.sum((v * (ratios / ratios.mean() - 1))[:r])) for r in range(5, 101)]
    result = spurious_memory_test(x, m=100, trim=0.05, degree=0, rng=0)
    assert result.statistic == pytest.approx(max(sums) / np.sqrt(v @ v))


@pytest.mark.slow
def test_level_and_power_of_the_spurious_memory_test():
    def simulator(rng, d, ar=0.0, shift=0.0):
        return simulate.arfima(1000, d, ar=ar, rng=rng) + shift * (np.arange(1000) > 400)

    study = partial(
        lmfdb.monte_carlo,
        simulator=simulator,
        procedure=partial(spurious_memory_test, n_resamples=59),
        n_replications=400,
        rng=0,
    )
    assert_rates(study({"d": [0, 0.4], "ar": [0, 0.5]}), 0.03, 0.08)
    assert_rates(study({"d": 0, "shift": 1}), 0.5)


def test_prewhitening_removes_a_strong_short_run():
    x = simulate.arfima(4000, 0, ar=0.8, rng=0)
    assert spurious_memory_test(x, m=400, degree=0, rng=0).pvalue < 0.01
    assert spurious_memory_test(x, m=400, prewhiten=True, rng=0).pvalue > 0.01


def test_the_log_periodogram_leaves_out_the_zeros_of_monthly_anomalies():
    years = simulate.arfima(480, 0.3, rng=0).reshape(40, 12)
    x = (years - years.mean(axis=0)).ravel()
    j = np.delete(np.arange(1, M + 1), 39)
    regressor = -2 * np.log(2 * np.sin(np.pi * j / len(x)))
    expected = stats.linregress(regressor, np.log(np.abs(np.fft.rfft(x)[j]) ** 2)).slope
    with pytest.warns(lmfdb.LmfdbWarning, match="in 1 of 2 series leaves out the ordinates"):
        both = log_periodogram([x, years.ravel()], m=M, axis=1)
    np.testing.assert_allclose(both.d, [expected, log_periodogram(years.ravel(), m=M).d])
