"""Lists of lags, seasonal factors, held coefficients and high orders."""

import pickle
import warnings

import numpy as np
import pytest
import scipy

import lmfdb
from lmfdb.estimators.exact_likelihood import autocovariance_by_recursion
from lmfdb.estimators.likelihood_search import Problem
from lmfdb.models import AR, ARFIMA, ARMA, arma_slopes, holding, lag_polynomials, overshoot
from lmfdb.spectral.autocovariance import arfima_autocovariance

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
AT = np.linspace(0.05, 3.1, 40)


def inflation():
    return lmfdb.datasets.us_macro().infl.to_numpy()[1:]


def simulated(model, params, n, seed):
    ar, ma = lag_polynomials(model, np.array([params]))
    d = 0 if model.memory_index is None else params[-1]
    return lmfdb.simulate.arfima(n, d, ar=ar[0], ma=ma[0], rng=seed)


def largest_inverse_root(coefficients):
    return np.abs(np.roots(np.append(1, coefficients))).max(initial=0)


def test_spectrum_is_the_product_of_the_factors():
    model = ARFIMA([3, 1], 1, seasonal=(1, [2], 4))
    z = np.exp(-1j * AT)
    top = (1 + 0.4 * z) * (1 - 0.3 * z**8)
    bottom = (1 - 0.5 * z + 0.2 * z**3) * (1 - 0.6 * z**4)
    expected = 2 / (2 * np.pi) * np.abs(top / bottom) ** 2 * np.abs(1 - z) ** -0.5
    assert model.names == ("ar1", "ar3", "sar1", "ma1", "sma2", "d", "sigma2")
    np.testing.assert_allclose(model.spectrum(AT, [0.5, -0.2, 0.6, 0.4, -0.3, 0.25, 2]), expected)

    held = holding(model, {"ar3": -0.2, "ma1": 0.4})
    assert held.names == ("ar1", "sar1", "sma2", "d", "sigma2")
    np.testing.assert_allclose(held.spectrum(AT, [0.5, 0.6, -0.3, 0.25, 2]), expected)


def test_exact_slopes_of_a_seasonal_model():
    model = ARFIMA(2, [3], seasonal=(2, 1, 4))
    point = np.array([[0.5, -0.3, 0.2, 0.6, -0.4, 0.3, 0.25]])
    weights = np.cos(5 * AT)
    steps = 1e-6 * np.eye(7)
    up = model.log_shape(AT)(model.parameters(point + steps)) @ weights
    down = model.log_shape(AT)(model.parameters(point - steps)) @ weights
    exact = arma_slopes(model, AT)(point, weights[None])[0]
    np.testing.assert_allclose(exact, (up - down) / 2e-6, rtol=1e-5)


@pytest.mark.parametrize("d", [-1.4, -1, 0, 0.2, 0.499])
@pytest.mark.parametrize("n", [1, 80])
def test_autocovariances_by_recursion(d, n):
    ar, ma = lag_polynomials(
        ARMA(2, 1, seasonal=(1, 1, 12)), np.array([[1.2, -0.4, 0.9, 0.3, 0.5]])
    )
    expected = arfima_autocovariance(n, d, ar=ar[0], ma=ma[0])
    found = autocovariance_by_recursion(n, d, ar[0], ma[0])
    np.testing.assert_allclose(found, expected, atol=1e-9 * expected[0])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "params", "order", "season"),
    [
        (ARMA(1, 1, seasonal=(1, 0, 4)), [0.6, 0.5, 0.3], (1, 0, 1), (1, 0, 0, 4)),
        (ARMA([1, 3], 0, seasonal=(0, 1, 6)), [0.6, -0.3, -0.5], ([1, 3], 0, 0), (0, 0, 1, 6)),
        (ARMA(0, [1, 4]), [0.4, 0.4], (0, 0, [1, 4]), (0, 0, 0, 0)),
    ],
)
def test_likelihood_residuals_and_forecasts_match_sarimax(model, params, order, season):
    sarimax = pytest.importorskip("statsmodels.tsa.statespace.sarimax")
    x = 3 + 2 * simulated(model, params, 200, seed=1)
    fit = lmfdb.maximum_likelihood(x, model)
    mean = fit.coefficients["mean"]
    theirs = sarimax.SARIMAX(x - mean, order=order, seasonal_order=season)
    # statsmodels puts both ordinary factors before the seasonal ones.
    ranks = [name.startswith("s") + (name == "sigma2") for name in fit.names]
    ours = fit.params[np.argsort(ranks, kind="stable")]
    filtered = theirs.filter(ours)

    assert fit.log_likelihood == pytest.approx(filtered.llf, abs=1e-5)
    errors = filtered.standardized_forecasts_error[0] * np.sqrt(fit.params[-1])
    np.testing.assert_allclose(fit.residuals, errors, atol=1e-5)
    np.testing.assert_allclose(fit.forecast(15).mean, mean + filtered.forecast(15), atol=1e-5)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert theirs.fit(disp=False).llf < fit.log_likelihood + 1e-4


@pytest.mark.slow
@pytest.mark.parametrize(
    "method",
    [
        lmfdb.maximum_likelihood,
        lmfdb.whittle,
        lambda x, model: lmfdb.whittle(x, model, variant="debiased"),
        lambda x, model: lmfdb.whittle_bootstrap(x, model, n_resamples=99, rng=0),
        lambda x, model: lmfdb.published.whittle_bootstrap(x, model, n_resamples=99, rng=0),
    ],
)
def test_every_method_recovers_the_parameters(method):
    model = ARFIMA([2, 3], 0, seasonal=(0, 1, 12))
    truth = [0.3, -0.3, 0.5, 0.2]
    result = method(simulated(model, truth, 1000, seed=2), model)
    estimate = result.params if hasattr(result, "params") else result.estimate
    assert result.names == model.names
    assert np.all(np.abs(estimate - [*truth, 1]) < 4 * result.standard_error)
    assert np.all(result.standard_error < 0.08)


@pytest.mark.slow
@pytest.mark.parametrize("method", [lmfdb.whittle, lmfdb.maximum_likelihood])
def test_holding_a_coefficient_at_its_estimate_changes_nothing(method):
    x = lmfdb.datasets.sunspots()
    free = method(x, AR(3))
    held = method(x, holding(AR(3), {"ar1": free.params[0]}))
    assert free.params[0] > 1  # so that zeros for the others are not stationary
    np.testing.assert_allclose(held.params, free.params[1:], rtol=1e-3, atol=1e-4)
    assert held.log_likelihood == pytest.approx(free.log_likelihood, abs=1e-4)


def test_a_list_of_lags_warns_at_the_edge_of_its_region():
    x = 1.05 ** np.arange(200) + np.random.default_rng(0).normal(size=200)
    with pytest.warns(UserWarning, match="on the boundary for ar1 and ar3"):
        lmfdb.maximum_likelihood(x, holding(AR(3), {"ar2": 0}))


def random_model(rng):
    def lags():
        order = int(rng.integers(25))
        return order if rng.random() < 0.5 else list(rng.permutation(order)[:3] + 1)

    season = (*rng.integers(3, size=2), int(rng.choice([4, 12])))
    return ARFIMA(lags(), lags(), seasonal=season if rng.random() < 0.5 else None)


@pytest.mark.slow
def test_no_trial_point_fails():
    rng = np.random.default_rng(3)
    x = rng.normal(size=220)
    for _ in range(15):
        model = random_model(rng)
        problem = Problem(model, x, np.ones((1, len(x))), ordinary=False)
        high = problem.box[:, 1]
        for spread in (0.2, 1, 100):  # the last reaches the box's corners
            point = high * np.clip(spread * rng.uniform(-1, 1, len(high)), -1, 1)
            params = model.parameters(point[None])
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                assert np.isfinite(problem.height(point))
                assert np.isfinite(model.log_shape(AT)(params)).all()
            if spread < 1:
                assert np.isfinite(problem.regress(point)[0])


def test_held_factors_stay_stationary_and_invertible():
    model = holding(ARMA([1, 2, 7], [1, 12]), {"ar1": 1.1})
    points = np.random.default_rng(4).uniform(-0.999, 0.999, (100, 4))
    ar, ma = lag_polynomials(model, model.parameters(points))
    assert overshoot(model, points).any()
    assert np.all(ar[:, 0] == 1.1)
    assert max(map(largest_inverse_root, [*-ar, *ma])) < 1


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, 3])
def test_high_orders_beat_the_likelihood_of_the_truth(seed):
    rng = np.random.default_rng(seed)
    p = 24 - 5 * seed
    truth = AR(p).parameters(rng.uniform(-0.4, 0.4, (1, p)))[0]
    x = simulated(AR(p), truth, 150, seed=rng)
    fit = lmfdb.maximum_likelihood(x, AR(p))
    covariance = scipy.linalg.toeplitz(arfima_autocovariance(150, 0, ar=truth))
    assert fit.log_likelihood > scipy.stats.multivariate_normal(cov=covariance).logpdf(x)
    assert np.all(np.abs(fit.params[:-1] - truth) < 5 * fit.standard_error[:-1])


@pytest.mark.slow
def test_twelve_lags_of_inflation():
    fit = lmfdb.maximum_likelihood(inflation(), ARFIMA(12, 0))
    assert fit.log_likelihood > lmfdb.maximum_likelihood(inflation(), ARFIMA()).log_likelihood
    assert np.isfinite(fit.standard_error).all()
    assert np.isfinite(fit.forecast(4).mean).all()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: AR([0, 1]), "each lag in p"),
        (lambda: ARMA(0, [1.5]), "each lag in q"),
        (lambda: AR([2, 2]), "each lag once"),
        (lambda: AR(-1), "p must"),
        (lambda: AR("12"), "p must"),
        (lambda: ARFIMA(seasonal=12), r"\(P, Q, period\)"),
        (lambda: ARFIMA(seasonal=(1, 1, 1, 12)), "seasonal differencing"),
        (lambda: ARFIMA(seasonal=(1, 0, 1)), "seasonal period"),
        (lambda: ARFIMA(seasonal=(-1, 0, 12)), "seasonal P"),
        (lambda: AR(1, seasonal=(0, 1, 12)), "no MA terms"),
        (lambda: holding(AR(1), {"ma1": 0}), "no AR or MA coefficient 'ma1'"),
        (lambda: holding(AR(1), {"ar1": 1}), "not stationary"),
        (lambda: holding(ARMA(0, 2), {"ma1": 2.5}), "not invertible"),
        (lambda: lmfdb.whittle(inflation(), AR([150])), "looks back 150"),
        (lambda: lmfdb.maximum_likelihood(inflation(), AR(1, seasonal=(1, 0, 365))), "back 366"),
    ],
)
def test_bad_models_are_explained(make, message):
    with pytest.raises((ValueError, TypeError), match=message):
        make()


def test_display_and_equality():
    assert repr(ARFIMA([12, 1], 1, seasonal=(1, 0, 4))) == "ARFIMA([1, 12], 1, seasonal=(1, 0, 4))"
    assert repr(holding(AR(2), {"ar1": 0.5})) == "AR(2) with ar1 = 0.5"
    assert AR([2, 1]) == AR(2) == AR(2, seasonal=(0, 0, 12))
    assert len({AR(2), AR([2]), AR(2, seasonal=(1, 0, 4)), holding(AR(2), {"ar1": 0})}) == 4


def test_a_model_pickled_with_only_its_orders_opens():
    old = object.__new__(ARFIMA)
    vars(old).update(p=1, q=2)
    opened = pickle.loads(pickle.dumps(old))
    assert opened == ARFIMA(1, 2)
    assert opened.names == ("ar1", "ma1", "ma2", "d", "sigma2")


@pytest.mark.slow
@pytest.mark.parametrize("method", [lmfdb.whittle, lmfdb.maximum_likelihood])
def test_an_extra_lag_never_fits_a_persistent_series_worse(method):
    x = lmfdb.simulate.arfima(200, 0, ar=[1.8, -0.81], rng=5)
    assert method(x, AR([1, 2, 12])).log_likelihood > method(x, AR(2)).log_likelihood - 1e-3
