"""Each fast step of `fit` against a slow formula."""

import numpy as np
import pytest
import scipy
from helpers import Z

from lmfdb import models, simulate
from lmfdb.core.results import quantiles
from lmfdb.fitting.inference.likelihood import Likelihood, _log_occam, binned_products
from lmfdb.fitting.model.cosine import cosine, cosine_frequencies, make_bins, times_precision
from lmfdb.fitting.model.filters import log_filter, recolour
from lmfdb.fitting.model.levels import level_columns
from lmfdb.fitting.model.priors import Prior
from lmfdb.fitting.model.spectra import slope_between, spectrum_with, variance_of_average
from lmfdb.fitting.preparation.gaps import Gaps
from lmfdb.fitting.preparation.shifts import step_statistics
from lmfdb.spectral.autocovariance import arfima_autocovariance
from lmfdb.spectral.cepstrum import exp_of_series

N = 60
SPECTRUM = (2 * np.sin(cosine_frequencies(N) / 2)) ** -1.4 + 2
PRECISION = times_precision(np.eye(N), SPECTRUM)
X = simulate.arfima(N, 0.7, rng=0)


def from_prior(prior, size):
    return prior.spectra(prior.draw(np.random.default_rng(0), size))


def arfima_one_zero(d, ar):
    """One ARFIMA(1, d, 0) spectrum, and its autocovariances from the simulator's own formula."""
    return spectrum_with({"d": d, "ar 1": ar}, N), arfima_autocovariance(N, d, ar=ar)


def test_the_precision_is_exact_for_a_random_walk():
    walk = (2 * np.sin(cosine_frequencies(N) / 2)) ** -2
    assert X @ times_precision(X, walk) == pytest.approx(np.sum(np.diff(X) ** 2))


@pytest.mark.parametrize("gaps", [[0, 1, 59], list(range(20, 45)), list(range(0, 60, 2))])
def test_gaps_have_their_conditional_distribution(gaps):
    missing = np.isin(np.arange(N), gaps)
    covariance = np.linalg.inv(PRECISION[np.ix_(missing, missing)])
    expected = -covariance @ PRECISION[np.ix_(missing, ~missing)] @ X[~missing]
    solver = Gaps(missing, SPECTRUM)
    filled = solver.fill(np.where(missing, np.nan, X)[None])[0]
    np.testing.assert_allclose(filled[missing], expected, atol=1e-3)
    assert np.array_equal(filled[~missing], X[~missing])
    assert solver.variance_of_average() == pytest.approx(covariance.sum() / N**2, rel=1e-3)
    errors = solver.errors(np.random.default_rng(0), 4000)[:, missing]
    np.testing.assert_allclose(
        errors.var(axis=0), covariance.diagonal(), rtol=4 * np.sqrt(2 / 4000)
    )


def test_step_statistics_are_those_of_generalised_least_squares():
    def slow(date):
        columns = np.array([np.arange(N), np.arange(N) >= date])
        covariance = np.linalg.inv(columns @ PRECISION @ columns.T)
        return (covariance @ columns @ PRECISION @ X)[1] / np.sqrt(covariance[1, 1])

    np.testing.assert_allclose(step_statistics(X, SPECTRUM), [slow(k) for k in range(1, N)])


def test_the_likelihood_is_eight_regressions():
    bins, columns = make_bins(N), level_columns(np.arange(N, dtype=float), N, 25)
    products = binned_products(X, columns, SPECTRUM, bins)
    likelihood = Likelihood(bins, *products, bins.sizes, np.ones((4, 2)), bins.sizes**0)
    for g in from_prior(Prior(N, lag=4), 20).shapes(bins.frequencies):
        y, rows = cosine(X) / np.sqrt(g), cosine(columns) / np.sqrt(g)

        def left(chosen, y=y, rows=rows):
            return np.sum((y - np.linalg.lstsq(rows[chosen].T, y)[0] @ rows[chosen]) ** 2)

        for degree, shift in np.ndindex(4, 2):
            nested = [[*range(k)] for k in range(degree + 1)] + [[*range(degree), 3]] * shift
            sums = np.array([left(chosen) for chosen in nested])
            gains = -np.diff(sums) * (N - 1) / left([0, 1, 2, 3])
            prices = _log_occam(gains[:degree], 300).sum() + _log_occam(gains[degree:], 30).sum()
            slow = prices - (N - 1) / 2 * np.log(sums[-1]) - np.log(g).sum() / 2
            assert likelihood.terms(g[None])[degree, shift, 0] == pytest.approx(slow, abs=1e-4)


@pytest.mark.parametrize(("d", "ar"), [(-0.1, -0.4), (0.25, 0.0), (0.4, 0.7), (0.15, 0.9)])
def test_the_variance_of_the_average_is_the_sum_of_the_autocovariances(d, ar):
    spectra, autocovariance = arfima_one_zero(d, ar)
    exact = scipy.linalg.toeplitz(autocovariance).mean()
    assert variance_of_average(spectra, N)[0] == pytest.approx(exact, rel=0.02)


def test_recoloured_series_have_the_right_autocovariances():
    (spectra, autocovariance), rng, size = (
        arfima_one_zero(0.4, 0.4),
        np.random.default_rng(0),
        6000,
    )
    series = recolour(spectra[np.zeros(size, int)], rng.normal(size=(size, 2 * N)), rng)
    error = autocovariance[0] * np.sqrt(2 / size)
    for lag in (0, 1, 30):
        assert abs(np.mean(series[:, 10] * series[:, 10 + lag]) - autocovariance[lag]) < Z * error


def test_every_filter_has_its_spectrum():
    spectra, at = from_prior(Prior(4000, lag=12), 300), np.array([0.3, 0.9, 2.0])
    spectra = spectra[spectra.order > 0.1]  # so that the weights of the inverse filter die out
    weights = exp_of_series(-log_filter(spectra, 8000))
    gain = np.abs(weights @ np.exp(-1j * np.outer(np.arange(8000), at))) ** -2
    assert np.quantile(np.abs(np.log(gain / spectra.shapes(at))), 0.99) < 0.01


@pytest.mark.parametrize("d", [-0.3, 0.2, 0.45, 0.7, 1.2])
def test_the_self_similar_spectrum_is_that_of_the_model(d):
    at, is_path = np.geomspace(1e-3, np.pi, 9), d >= 0.5
    exact = models.FractionalGaussianNoise().spectrum(at, [d - is_path, 1])
    shape = spectrum_with({"d": d, "self-similar": 1}, N).shapes(at)[0]
    ratio = shape * (2 * np.sin(at / 2)) ** (2 * is_path) / exact
    np.testing.assert_allclose(ratio, ratio.mean(), rtol=0.02)


def test_a_slow_component_on_an_autoregression_is_a_sum_of_two():
    at = np.geomspace(1e-3, np.pi, 50)
    parameters = {"ar 1": 0.3, "slow corner": 0.07 / np.sqrt(0.93), "slow height": 15}
    shape = spectrum_with(parameters, N).shapes(at)[0]
    parts = np.abs(1 - np.outer(np.exp(-1j * at), [0.3, 0.93])) ** -2
    variances = np.linalg.lstsq(parts, shape)[0]
    assert variances.min() > 0
    np.testing.assert_allclose(parts @ variances, shape)


def test_the_slope_between_two_periods_is_that_of_least_squares():
    spectra, at = from_prior(Prior(1000), 200), 2 * np.pi / np.geomspace(4, 250, 2000)
    slow = np.polyfit(np.log(2 * np.sin(at / 2)), np.log(spectra.shapes(at)).T, 1)[0] / -2
    assert np.quantile(np.abs(slope_between(spectra, 4, 250) - slow), 0.95) < 0.02


@pytest.mark.parametrize("values", [X, X[:1], X.round(), X.reshape(-1, 3), np.append(X, np.nan)])
def test_quick_quantiles_are_numpys(values):
    for levels in (0.5, [0, 0.025, 0.9, 1]):
        np.testing.assert_allclose(quantiles(values, levels), np.quantile(values, levels, axis=0))
