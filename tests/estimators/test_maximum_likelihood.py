import pickle

import numpy as np
import pandas as pd
import pytest
import scipy
from helpers import Z, rate_error
from statsmodels.tsa.arima.model import ARIMA

from lmfdb import LmfdbWarning, datasets, maximum_likelihood, simulate
from lmfdb.core.warnings import collect_warnings
from lmfdb.models import AR, ARFIMA, ARMA, Bloomfield, FractionalGaussianNoise
from lmfdb.spectral.autocovariance import arfima_autocovariance

THOROUGH = {"method": "nm", "maxiter": 5000, "xtol": 1e-6, "ftol": 1e-10}
X = simulate.arfima(200, 0.25, ar=0.3, rng=0)


@pytest.mark.parametrize(
    ("name", "model", "params", "log_likelihood", "forecasts"),
    [
        ("nile_minima", ARFIMA(), [0.3926434], -3757.961, [1134.786, 1158.600, 1159.220]),
        ("nile_minima", ARFIMA(1, 0), [0.06598, 0.35466], None, None),
        ("nile_minima", ARFIMA(0, 1), [0.0717, 0.35279], None, None),
        ("nile_minima", FractionalGaussianNoise(), [0.3314782], None, None),
        ("nh_temp", ARFIMA(), [0.3890309], 32.786, [0.22540, 0.13431, 0.05097]),
    ],
)
@pytest.mark.filterwarnings("ignore:The model does not fit")  # true of the temperatures
def test_the_values_that_r_gives(reference_series, name, model, params, log_likelihood, forecasts):
    fit = maximum_likelihood(reference_series(name).to_numpy(), model, mean="sample")
    np.testing.assert_allclose(fit.params[:-1], params, atol=5e-4)
    if forecasts:
        assert fit.log_likelihood == pytest.approx(log_likelihood, abs=1e-3)
        np.testing.assert_allclose(fit.forecast(50).estimate[[0, 9, 49]], forecasts, rtol=1e-4)


@pytest.mark.filterwarnings("ignore:::statsmodels")
def test_with_no_memory_it_agrees_with_statsmodels():
    t = np.arange(310.0)
    x = 5 + 0.02 * t[:300] + simulate.arfima(300, 0, ar=(0.9, -0.4), ma=0.5, rng=0)
    ours = maximum_likelihood(x, ARMA(2, 1), regressors=t[:300])
    theirs = ARIMA(x, t[:300], (2, 0, 1)).fit(cov_type="approx", method_kwargs=THOROUGH)
    table = ours.to_frame().iloc[[4, 5, 0, 1, 2, 3]]
    assert -1e-6 < ours.log_likelihood - theirs.llf < 1e-3
    assert ours.aic == pytest.approx(theirs.aic, abs=2e-3)
    np.testing.assert_allclose(table.estimate, theirs.params, rtol=2e-3)
    np.testing.assert_allclose(table.standard_error, theirs.bse, rtol=0.02)
    np.testing.assert_allclose(ours.residuals[20:], theirs.resid[20:], atol=0.01)
    forecast, other = ours.forecast(10, regressors=t[300:]), theirs.get_forecast(10, exog=t[300:])
    np.testing.assert_allclose(forecast.estimate, other.predicted_mean, atol=0.01)
    assert np.all(forecast.standard_error > other.se_mean)  # ours adds the doubt about the trend
    known = maximum_likelihood(x - theirs.params[1] * t[:300], ARMA(2, 1), mean="sample")
    np.testing.assert_allclose(known.forecast(10).standard_error, other.se_mean, rtol=2e-3)


def slow_restricted_objective(x, d, ar):
    n, covariance = len(x), scipy.linalg.toeplitz(arfima_autocovariance(len(x), d, ar=ar))
    table = np.column_stack([np.ones(n), np.arange(n), x])
    gram = table.T @ np.linalg.solve(covariance, table)
    squares = gram[2, 2] - gram[0, 2] ** 2 / gram[0, 0]
    with_drift = 1 / np.linalg.inv(gram)[2, 2]
    precision = (n - 1) / with_drift / np.linalg.inv(gram[:2, :2])[1, 1]
    odds = (squares / with_drift) ** ((n - 1) / 2) / np.sqrt(
        1 + np.mean(np.diff(x) ** 2) * precision
    )
    restricted = (n - 1) * np.log(squares) + np.linalg.slogdet(covariance)[1] + np.log(gram[0, 0])
    return -restricted / 2 + np.log(1 + odds) + np.log(1 - ar**2)


def test_the_profile_interval_ends_where_the_slow_likelihood_falls():
    fit = maximum_likelihood(X, ARFIMA(1, 0))
    top = slow_restricted_objective(X, fit.params[1], fit.params[0])
    for d in fit.d_interval(0.68):
        depth = scipy.optimize.minimize_scalar(
            lambda ar, d=d: -slow_restricted_objective(X, d, ar), bounds=(-0.9, 0.98)
        ).fun
        assert 2 * (top + depth) == pytest.approx(scipy.stats.chi2.ppf(0.68, 1), abs=2e-3)


@pytest.mark.parametrize("d", [0.4, 0.75, 1.2])
@pytest.mark.slow
@pytest.mark.long
def test_an_ar_part_does_not_take_the_place_of_the_memory(d):
    with collect_warnings():
        fits = [
            maximum_likelihood(x, ARFIMA(1, 0)) for x in simulate.arfima(500, d, size=30, rng=0)
        ]
    assert np.mean([abs(fit.params[1] - d) > 0.4 for fit in fits]) < 0.05 + Z * rate_error(0.05, 30)


def test_future_regressors_are_matched_by_name_and_date():
    years = pd.RangeIndex(1801, 2003)
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(202, 2)), years, ["a", "b"])
    past, future = table.iloc[:200], table.iloc[200:]
    fit = maximum_likelihood(past @ [5, -1] + X, AR(1), regressors=past)
    expected = fit.forecast(2, regressors=future.to_numpy()).estimate
    for given in (future, future[["b", "a"]], future[::-1], table, [future.b, future.a]):
        np.testing.assert_allclose(fit.forecast(2, regressors=given).estimate, expected)
    for given, cause in [
        (future.rename(columns={"a": "A"}), "those given are"),
        (future.set_axis(future.index - 25), "each of the dates"),
        (future.to_numpy().tolist(), "steps or regressors"),
    ]:
        with pytest.raises(ValueError, match=cause):
            fit.forecast(2, regressors=given)


def test_two_regressors_with_one_name_are_both_kept():
    s = pd.Series(np.random.default_rng(0).normal(size=200), name="s")
    fit = maximum_likelihood(X, AR(1), regressors=[s, s.shift(fill_value=0)])
    assert len(fit.coefficients) == 3


@pytest.mark.parametrize("d", [0.2, 0.55, 1.0, 1.7])
@pytest.mark.slow
@pytest.mark.long
def test_the_interval_and_the_forecast_hold_their_level(d):
    hits = []
    for x in simulate.arfima(305, d, size=150, rng=0):
        with collect_warnings():
            fit = maximum_likelihood(x[:300], ARFIMA())
        (low, high), ends = fit.d_interval(), fit.forecast(5, n_resamples=199).confidence_interval
        hits.append([low <= d <= high, ends.low[4] <= x[304] <= ends.high[4]])
    assert np.all(np.mean(hits, axis=0) > 0.93 - Z * rate_error(0.93, 150))


def test_fractional_brownian_motion_is_differenced():
    path = simulate.fractional_gaussian_noise(1500, 0.2, rng=0).cumsum()
    fit = maximum_likelihood(path, FractionalGaussianNoise())
    assert fit.differences == 1
    assert abs(fit.params[0] - 1.2) < Z * fit.standard_error[0]


def test_the_choice_of_model_does_not_depend_on_units():
    x = simulate.arfima(400, 0.8, ar=-0.5, rng=0)
    plain, scaled = (
        maximum_likelihood(y, [AR(1), ARFIMA(), ARFIMA(1, 0)]) for y in (x, 1e6 * x + 1e9)
    )
    assert plain.model == scaled.model == ARFIMA(1, 0)
    gaps = [np.diff(list(each.candidates.values())) for each in (plain, scaled)]
    np.testing.assert_allclose(*gaps, atol=1e-3)
    np.testing.assert_allclose(scaled.forecast(3).estimate, 1e6 * plain.forecast(3).estimate + 1e9)


def test_a_trend_becomes_the_drift_of_the_differences():
    t = np.arange(305.0)
    x = 3 * t[:300] + simulate.arfima(300, 1, rng=0)
    bare, told = (
        maximum_likelihood(x, ARFIMA()),
        maximum_likelihood(x, ARFIMA(), regressors=t[:300]),
    )
    assert told.coefficients == pytest.approx({"x": bare.coefficients["drift"]}, rel=1e-4)
    np.testing.assert_allclose(
        told.forecast(5, regressors=t[300:]).estimate, bare.forecast(5).estimate
    )


def test_a_rival_peak_is_reported():
    fit = maximum_likelihood(simulate.arfima(300, 0, ar=0.95, rng=0), ARFIMA(1, 0))
    assert abs(fit.peaks[0][1][1] - fit.peaks[1][1][1]) > 0.5
    assert "rival peak" in fit.conclusion


@pytest.mark.filterwarnings("ignore:The model does not fit")
def test_dates_plots_and_pickles():
    fit = pickle.loads(pickle.dumps(maximum_likelihood(datasets.us_macro()["infl"], ARFIMA())))
    assert fit.forecast(2).names == ("2009Q4", "2010Q1")
    assert fit.residuals.index.equals(datasets.us_macro().index)
    assert len(fit.plot().lines) == 2
    with pytest.warns(LmfdbWarning, match="boundary"):
        maximum_likelihood(np.diff(X, 2), ARFIMA())


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: maximum_likelihood(X, Bloomfield(2)), "autocovariances"),
        (lambda: maximum_likelihood(X, []), "model must come from"),
        (lambda: maximum_likelihood(X[:16], ARMA(3, 3)), "too short"),
        (lambda: maximum_likelihood(X, AR(1), mean="median"), "mean must be"),
        (lambda: maximum_likelihood(X, AR(1), regressors=X[1:]), "different lengths"),
        (lambda: maximum_likelihood(X, AR(1), regressors=2 * X), "collinear"),
        (lambda: maximum_likelihood(np.arange(50), AR(1)), "exact line"),
        (lambda: maximum_likelihood(X, AR(1)).forecast(0), "h must be"),
        (lambda: maximum_likelihood(X, AR(1)).d_interval(), "no parameter d"),
        (lambda: maximum_likelihood(X, AR(1)).forecast(1, regressors=[1]), "no regressors"),
        (
            lambda: maximum_likelihood(X, AR(1), regressors=pd.Series(X**2, name="z")).forecast(2),
            "next 2 values of z",
        ),
        (
            lambda: maximum_likelihood(X, AR(1), regressors=X**2).forecast(2, regressors=[1]),
            "2 rows",
        ),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def test_an_untold_trend_is_not_taken_for_memory():
    fit = maximum_likelihood(simulate.arfima(500, 0.1, rng=0) + np.arange(500) / 10, ARFIMA())
    assert abs(fit.params[0] - 0.1) < Z * fit.standard_error[0]
    assert abs(fit.coefficients["drift"] - 0.1) < Z * fit.coefficient_errors["drift"]
