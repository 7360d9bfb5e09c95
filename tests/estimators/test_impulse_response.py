"""Impulse responses and half-lives, against formulas, statsmodels and simulation."""

import lzma
import math
import pickle
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import scipy
from statsmodels.tsa.arima_process import arma_impulse_response

import lmfdb
from lmfdb import models
from lmfdb.core.warnings import collect_warnings
from lmfdb.estimators.response_weights import half_lives, responses
from lmfdb.spectral.autocovariance import fractional_gaussian_autocovariance

STORED = Path(__file__).parents[1] / "stored"
FITTERS = [lmfdb.whittle, lmfdb.maximum_likelihood]
ARFIMA = models.ARFIMA(1, 0)


def gamma_formula(d, length):
    k = np.arange(length)
    logs = scipy.special.gammaln(k + d) - scipy.special.gammaln(k + 1)
    return scipy.special.gammasgn(k + d) * np.exp(logs) / math.gamma(d)


@pytest.mark.parametrize("d", [-0.3, 0.4, 0.9, 1.0, 1.6])
@pytest.mark.parametrize("h", [1, 60])
def test_the_response_is_statsmodels_times_the_gamma_formula(d, h):
    short = arma_impulse_response([1, -1.2, 0.7], [1, 0.4], h + 1)
    expected = np.convolve(short, gamma_formula(d, h + 1))[: h + 1]
    found = responses(models.ARFIMA(2, 1), np.array([[1.2, -0.7, 0.4, d]]), h)[0]
    np.testing.assert_allclose(found, expected, atol=1e-6)


def test_a_seasonal_response_echoes_and_its_half_life_waits_for_the_echo():
    model = models.ARMA(1, 0, seasonal=(1, 0, 168))
    params = np.array([[0.3, 0.8]])
    polynomial = np.convolve([1, -0.3], [1, *[0] * 167, -0.8])
    expected = arma_impulse_response(polynomial, [1], 401)
    np.testing.assert_allclose(responses(model, params, 400)[0], expected, atol=1e-7)
    assert int(half_lives(model, params)[0]) == 3 * 168


@pytest.mark.parametrize("d", [-0.3, 0.3])
def test_fractional_gaussian_noise_has_the_weights_of_its_cholesky_factor(d):
    covariance = scipy.linalg.toeplitz(fractional_gaussian_autocovariance(600, d))
    column = np.linalg.cholesky(covariance)[-11:, -11]
    found = responses(models.FractionalGaussianNoise(), np.array([[d], [d + 1]]), 10)
    np.testing.assert_allclose(found[0], column / column[0], atol=2e-3)
    np.testing.assert_allclose(found[1], found[0].cumsum(), atol=1e-7)


def test_bloomfields_response_is_an_exponential_series():
    k = np.arange(9)
    found = responses(models.Bloomfield(1), np.array([[0.8]]), 8)[0]
    np.testing.assert_allclose(found, 0.8**k / scipy.special.factorial(k), atol=1e-7)


@pytest.mark.parametrize(
    ("ar", "d"),
    [([1.2, -0.9], 0), ([1.5, -0.56], 0), ([0.8, 0], 0.6), ([0, 0], 0.93), ([0.97, 0], 0.4)],
)
def test_the_half_life_is_the_last_crossing(ar, d):
    pulse = gamma_formula(d, 100_000) if d else np.eye(1, 1000)[0]
    sizes = np.abs(scipy.signal.lfilter([1], [1, -ar[0], -ar[1]], pulse))
    last = np.flatnonzero(sizes >= 0.5)[-1]
    found = half_lives(models.ARFIMA(2, 0), np.array([[*ar, d]]))[0]
    assert 0.99 * last <= found <= 1.01 * (last + 1)


def test_at_a_unit_root_the_long_run_response_decides():
    rows = np.array([[-0.4, 1], [-0.8, 1], [-0.8, 1.1], [0, 0]])
    expected = [np.inf, math.log(0.5) / math.log(0.2), np.inf, 0]
    np.testing.assert_allclose(half_lives(models.ARFIMA(0, 1), rows), expected, atol=1e-6)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("d", [1.2, 1.9])
def test_differences_are_put_back_and_an_infinite_half_life_says_so(d):
    x = lmfdb.simulate.arfima(500, d, rng=1) + 0.5 * np.arange(500)
    fit = lmfdb.maximum_likelihood(x, models.ARFIMA())
    response = fit.impulse_response(20)
    np.testing.assert_allclose(response.estimate, gamma_formula(fit.params[0], 21), rtol=1e-7)
    assert response.bootstrap_distribution[:, 1].mean() == pytest.approx(fit.params[0], abs=0.03)
    life = fit.half_life
    assert life.estimate == life.confidence_interval.low == math.inf
    assert "is infinite" in life.conclusion
    assert not life.to_frame().isna().any(axis=None)
    assert "nan" not in repr(life) + life._repr_html_()
    life.plot()


@pytest.mark.parametrize("fitter", FITTERS)
def test_the_result_is_repeatable_unit_free_and_sums(fitter):
    x = lmfdb.simulate.arfima(1000, 0, ar=0.6, rng=2)
    fit = fitter(x, models.AR(1))
    plain = fit.impulse_response(15)
    summed = pickle.loads(pickle.dumps(fit)).impulse_response(15, cumulative=True)
    draws = plain.bootstrap_distribution
    np.testing.assert_allclose(summed.bootstrap_distribution, draws.cumsum(axis=1))
    assert np.all(draws[:, 0] == 1)
    flattened = fit.standard_error[0] / math.sqrt(0.8)
    assert plain.standard_error[1] == pytest.approx(flattened, rel=0.1)
    assert fit.half_life.estimate == pytest.approx(math.log(0.5) / math.log(fit.params[0]))
    rescaled = fitter(1e9 - 1e6 * x, models.AR(1)).impulse_response(15, confidence_level=0.8)
    np.testing.assert_allclose(rescaled.confidence_interval, plain.interval(0.8), atol=0.01)
    assert len(plain.to_frame()) == 16
    assert "step 15" in repr(plain)
    np.testing.assert_array_equal(plain.plot().lines[0].get_ydata(), plain.estimate)


def test_the_band_is_for_the_errors_of_a_regression():
    driver = lmfdb.simulate.arfima(500, 1, rng=3)
    y = 5 * driver + lmfdb.simulate.arfima(500, 0.2, rng=4)
    fit = lmfdb.maximum_likelihood(y, models.ARFIMA(), regressors=driver)
    first = fit.impulse_response(1).bootstrap_distribution[:, 1]
    assert first.mean() == pytest.approx(fit.params[0], abs=fit.standard_error[0] / 2)


@pytest.mark.parametrize(
    "model", [models.ARMA(0, 0), models.ARMA([1, 4], 0), models.AR(1, seasonal=(1, 0, 12))]
)
def test_the_draws_match_the_standard_errors_of_short_memory_models(model):
    fit = lmfdb.whittle(lmfdb.simulate.arfima(1000, 0, ar=0.5, rng=5), model)
    expected = fit.standard_error[0] if model.bounds else 0
    assert fit.impulse_response(2).standard_error[1] == pytest.approx(expected, rel=0.15)


@pytest.mark.parametrize("has_series", [True, False])
def test_a_whittle_fit_beyond_a_half_warns(has_series):
    with collect_warnings():
        fit = lmfdb.whittle(lmfdb.simulate.arfima(500, 0.9, rng=6), models.ARFIMA())
    if not has_series:
        fit = replace(fit, _values=None)
    with pytest.warns(lmfdb.LmfdbWarning, match="whittle keeps d below 1/2"):
        assert fit.half_life.confidence_interval.low > 2 * fit.half_life.estimate


def released(name):
    path = STORED / "results_0_2" / f"{name}.pickle.xz"
    return pickle.loads(pickle.loads(lzma.decompress(path.read_bytes()))[0])


def test_a_released_fit_has_both():
    fit = released("differenced_likelihood")
    response = fit.impulse_response(5)
    low, high = response.confidence_interval
    assert low[1] < response.estimate[1] < high[1]
    assert fit.half_life.estimate > 0


def test_a_released_fit_at_a_minor_peak_warns():
    with pytest.warns(lmfdb.LmfdbWarning, match="may disagree"):
        released("likelihood").impulse_response(5)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("h", 0),
        ("h", 2.5),
        ("h", 10**9),
        ("cumulative", "no"),
        ("confidence_level", 95),
        ("n_resamples", 1),
        ("rng", "seed"),
    ],
)
def test_bad_options_are_named(name, value):
    fit = lmfdb.whittle(lmfdb.datasets.sunspots(), models.AR(2))
    with pytest.raises(ValueError, match=f"^{name} must"):
        fit.impulse_response(**{"h": 5, name: value})


def test_a_custom_model_is_refused():
    model = models.Custom(lambda at, params: np.exp(params[0] * np.cos(at)), [0.5])
    with pytest.raises(ValueError, match="no impulse response"):
        lmfdb.whittle(lmfdb.datasets.sunspots(), model).impulse_response(5)


@pytest.mark.slow
def test_the_bands_cover_on_the_ridge_and_beyond_a_half():
    covers = []
    rng = np.random.default_rng(7)  # shared, so that the two designs have independent shocks
    for d, ar in [(0.1, 0.7), (0.8, 0.6)]:
        truth = scipy.signal.lfilter([1], [1, -ar], gamma_formula(d, 51))
        for x in lmfdb.simulate.arfima(500, d, ar=ar, size=30, rng=rng):
            with collect_warnings():
                response = lmfdb.whittle(x, ARFIMA).impulse_response(50, n_resamples=499)
            low, high = response.confidence_interval
            covers.append((low <= truth) & (truth <= high))
    # Three standard errors of a rate of 95% in 60 series are 8.5 points.
    assert np.mean(covers, axis=0)[[1, 10, 50]].min() > 0.865


@pytest.mark.slow
def test_held_parameters_have_no_spread():
    x = lmfdb.simulate.arfima(300, 1, ar=0.4, rng=8)
    fit = lmfdb.maximum_likelihood(x, models.ARFIMA(2, 0), fixed={"d": 1, "ar1": 0.4})
    response = fit.impulse_response(2)
    np.testing.assert_allclose(response.bootstrap_distribution[:, 1], 1.4, atol=1e-7)
    assert response.estimate[2] == pytest.approx(1.4 + 0.4**2 + fit.params[1])
    assert response.standard_error[2] == pytest.approx(fit.standard_error[1], rel=0.2)
    assert fit.half_life.confidence_interval.low == math.inf
