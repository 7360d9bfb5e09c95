from functools import partial

import numpy as np
import pandas as pd
import pytest
from helpers import Z, assert_rates, rate_error
from statsmodels.tsa.api import VAR

from lmfdb import LmfdbWarning, causality_test, monte_carlo, simulate
from lmfdb.methods.lag_regression import lag_regression
from lmfdb.papers import hidalgo_causality
from scripts.studies import causality
from scripts.studies.designs import causal_system
from scripts.studies.rivals import granger_by_aic

Y, X = np.split(simulate.arfima(240, 0.2, size=5, rng=0).T, [2], axis=1)
METHODS = ["residual", "fourier", "asymptotic"]


def test_without_the_prefilter_the_process_is_the_published_one_in_standard_errors():
    fit = lag_regression(Y, X, n_lags=4)
    published = hidalgo_causality.causality_test(cause=Y, effect=X, n_lags=4, rng=0)
    expected = published.process / np.sqrt(len(X)) / fit.standard_error[fit.lags == -1]
    run = partial(causality_test, cause=Y, effect=X, n_lags=4, prefilter=False, rng=0)
    np.testing.assert_allclose(run().process, expected)
    assert run().statistic == pytest.approx(abs(expected).max())
    assert run(functional="cvm").statistic == pytest.approx(np.mean(expected**2))
    assert run().plot().get_ylabel() == "S(μ), in standard errors"


def test_the_coefficients_are_the_papers_in_the_units_of_the_data():
    fit = lag_regression(Y, X, n_lags=4)
    hannan = hidalgo_causality.HannanEstimator(X.T, 4)
    response = hannan.response(hidalgo_causality.transform(Y.T))
    np.testing.assert_allclose(fit.coefficients, hannan.coefficients(response, range(-3, 5)))
    assert len(fit.plot().containers) == 6


def test_standard_errors_tend_to_theorem_3_1():
    # With x an AR(1) and white errors, Omega is the mean of |1 - 0.6 z|^2.
    x, u = simulate.arfima(100_000, 0, ar=0.6, rng=0), simulate.arfima(100_000, 0, rng=1)
    errors = lag_regression(x + u, x, n_lags=50).standard_error
    np.testing.assert_allclose(errors, np.sqrt(1.36 / 100_000), rtol=0.02)


def study(design, count):
    procedure = partial(causality_test, n_resamples=59)
    return monte_carlo(design, causal_system, procedure, n_replications=count, rng=0)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.slow
@pytest.mark.long
def test_level(method, monkeypatch):
    if method != "residual":  # the slow search for seasons is the same for every method
        monkeypatch.setattr("lmfdb.methods.causality.without_seasons", lambda rows: (rows, []))
    design = [
        {"n": 256, "d": 0.4, "size": [1, 2], "strong": True, "method": method},
        {"n": 500, "d": 0.3, "size": 2, "method": method},
    ]
    assert_rates(study(design, 400), 0.03, 0.09)


@pytest.mark.slow
def test_power():
    assert_rates(study({"n": 512, "d": 0.3, "lead": 0.15}, 400), 0.80)


@pytest.mark.parametrize(
    "name", ["AR cause and effect", "delay 3", "delay 8", "one cause of three"]
)
@pytest.mark.slow
@pytest.mark.long
def test_the_power_is_near_that_of_a_var(name):
    ours, var = (
        causality.rejections(causality.DESIGNS[name], test, name, 150)
        for test in ("default", "VAR")
    )
    assert ours > max(var - 0.1 - Z * rate_error(var, 150), 0.3)


@pytest.mark.slow
@pytest.mark.long
def test_shared_volatility_is_not_taken_for_causality():
    name = "none, shared break in variance"
    rate = causality.rejections(causality.DESIGNS[name], "default", name, 500)
    assert rate < 0.05 + Z * rate_error(0.05, 500)


def test_the_result_says_when_the_effect_acts_or_how_far_it_looked():
    y, noise = simulate.arfima(2005, 0, size=2, rng=0)
    x = noise[5:] - 0.3 * y[:-5]
    found = causality_test(cause=y[5:], effect=x, rng=0)
    strongest = found.delays.loc[found.delays.score.abs().idxmax()]
    assert (strongest.delay, strongest.sign) == (5, -1)
    assert "a fall after 5 steps" in found.conclusion
    assert found.plot().get_xlabel() == "delay, in steps"
    assert (
        "up to 3 steps ahead" in causality_test(cause=y[5:], effect=x, n_lags=4, rng=0).conclusion
    )


def test_the_rival_of_the_study_is_the_var_of_statsmodels():
    x = simulate.arfima(300, 0, ar=(0.3, 0, 0.4), size=2, rng=0).T
    theirs = VAR(x).fit(16, ic="aic").test_causality(0, 1).pvalue
    assert granger_by_aic(x[:, 1:], x[:, :1]) == pytest.approx(theirs)


@pytest.mark.parametrize("method", METHODS)
def test_the_units_of_no_column_matter(method):
    expected = causality_test(cause=Y, effect=X, method=method, rng=0)
    moved = causality_test(
        cause=Y * [1e-6, 1e6] + 3, effect=X * [1e6, 1, 1e-6], method=method, rng=0
    )
    assert moved.pvalue == expected.pvalue


def test_the_verdict_names_the_series():
    sales = pd.Series(X[:-1, 0], name="sales")
    orders = pd.Series(X[1:, 0] + Y[1:, 0], name="orders")
    assert "the past of orders helps to predict sales" in repr(
        causality_test(cause=orders, effect=sales, rng=0)
    )


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("prefilter", [True, False])
@pytest.mark.parametrize("shift", [1, 3])
def test_shifted_copies(method, prefilter, shift):
    run = partial(causality_test, method=method, prefilter=prefilter, rng=0)
    early, late = X[shift:, 0], X[:-shift, 0]
    assert run(cause=early, effect=late).pvalue < 0.01
    with pytest.raises(ValueError, match="delayed copy"):
        run(cause=late, effect=early)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"n_lags": 11, "functional": "ks"}, "between 2 and 10.*too few"),
        ({"n_lags": 61}, "between 2 and 60.*too few"),
        ({"functional": "adaptive", "prefilter": False}, "needs the prefilter"),
        ({"n_lags": 1}, "n_lags must"),
        ({"cause": Y[:40], "effect": X[:40]}, "too few"),
        ({"cause": X[:, 0]}, "cause is collinear with effect1"),
        ({"cause": Y[:, [0, 0]]}, "cause2 is collinear"),
        ({"effect": np.column_stack([X, X.sum(axis=1)])}, "effect4 is collinear"),
        ({"effect": np.cos(np.pi * np.arange(240) / 6)}, "exact cycles"),
        ({"effect": np.cos(np.pi * np.arange(240) / 6), "prefilter": False}, "exact cycles"),
        ({"cause": Y[1:]}, "different lengths"),
        (
            {"cause": pd.DataFrame(Y), "effect": pd.DataFrame(X, index=range(1, 241))},
            "different indexes",
        ),
        ({"method": "brownian"}, "method must"),
    ],
)
def test_bad_input(options, cause):
    with pytest.raises(ValueError, match=cause):
        causality_test(**{"cause": Y, "effect": X} | options)


def test_levels_warn():
    with pytest.warns(LmfdbWarning, match="effect looks nonstationary"):
        causality_test(cause=Y, effect=X[:, 0].cumsum(), rng=0)


@pytest.mark.slow
def test_correlated_effects_keep_the_power_of_a_var():
    def system(rng):
        common, own, y = simulate.arfima(301, 0.2, size=3, rng=rng)
        x = np.column_stack([common, 0.9 * common + 0.4 * own])[1:] + 0.2 * y[:-1, None]
        return {"cause": y[1:], "effect": x}

    def autoregression(cause, effect):
        return float(VAR(np.column_stack([effect, cause])).fit(4).test_causality([0, 1], 2).pvalue)

    procedures = {"var": autoregression, "ours": partial(causality_test, n_resamples=99)}
    var, ours = monte_carlo({}, system, procedures, n_replications=200, rng=0).rate
    assert ours > var - Z * rate_error(var, 200, 200)
