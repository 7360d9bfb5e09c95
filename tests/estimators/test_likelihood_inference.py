"""Tests of an exact fit's parameters, held parameters, and updates."""

import lzma
import pickle

import numpy as np
import pandas as pd
import pytest
import scipy
from helpers import ROOT, Z, rate_error
from statsmodels.tsa.arima.model import ARIMA

from lmfdb import datasets, maximum_likelihood, simulate
from lmfdb.core.warnings import collect_warnings
from lmfdb.models import AR, ARFIMA, ARMA, FractionalGaussianNoise
from lmfdb.spectral.autocovariance import arfima_autocovariance

# Many tests hold a parameter far from the truth, which is a misfit on purpose.
pytestmark = pytest.mark.filterwarnings("ignore:::statsmodels", "ignore:The model does not fit")

PRICE = pd.Series(np.random.default_rng(1).normal(size=200), name="price")
X = simulate.arfima(200, 0.25, ar=0.3, rng=0)
Y = 5 + 0.1 * PRICE + simulate.arfima(200, 0, ar=(0.5, -0.2), rng=0)
MONTHLY = pd.Series(X, pd.period_range("2000-01", periods=200, freq="M"))
THEIR_NAMES = {"const": "intercept", "ar.L1": "ar1", "ar.L2": "ar2"}


def test_the_table_and_the_wald_test_agree_with_statsmodels():
    ours = maximum_likelihood(Y, ARFIMA(2, 0), regressors=PRICE, fixed={"d": 0})
    theirs = ARIMA(Y, PRICE, (2, 0, 0)).fit(cov_type="approx")
    names = ["intercept", "price", "ar1", "ar2"]
    table = ours.to_frame().loc[names]
    assert ours.log_likelihood == pytest.approx(theirs.llf, abs=1e-4)
    assert (ours.aic, ours.bic) == pytest.approx((theirs.aic, theirs.bic), abs=1e-3)
    # Theirs keeps the covariance of slopes with AR terms, which is zero but for chance.
    np.testing.assert_allclose(table.z, theirs.tvalues[:4], rtol=0.02)
    np.testing.assert_allclose(ours.pvalues[names], theirs.pvalues[:4], atol=0.01)
    np.testing.assert_allclose(table[["low", "high"]], theirs.conf_int()[:4], atol=0.003)
    covariance = theirs.cov_params().rename(THEIR_NAMES).rename(columns=THEIR_NAMES)
    for block in (names[:2], names[2:]):
        expected = covariance.loc[block, block]
        np.testing.assert_allclose(ours.covariance.loc[block, block], expected, 0.03, 1e-4)
    test = ours.wald_test({"ar1": 0.4, "ar2": 0})
    expected = theirs.wald_test("ar.L1 = 0.4, ar.L2 = 0", scalar=True)
    assert test.statistic == pytest.approx(expected.statistic, rel=0.02)
    assert test.pvalue == pytest.approx(np.exp(-test.statistic / 2))


@pytest.mark.parametrize("fixed", [{"ar2": 0.1}, {"sigma2": 1.3}, {"ar1": 0.4, "ar2": 0}])
def test_held_values_and_their_test_agree_with_statsmodels(fixed):
    ours = maximum_likelihood(Y, AR(2), fixed=fixed)
    model = ARIMA(Y, order=(2, 0, 0))
    model.enforce_stationarity = "sigma2" in fixed  # it cannot hold one coefficient of two with it
    free = model.fit()
    with model.fix_params({name.replace("ar", "ar.L"): value for name, value in fixed.items()}):
        held = model.fit(cov_type="approx")
    order = [1, 2, 3, 0]
    np.testing.assert_allclose(ours.to_frame().estimate, held.params.iloc[order], atol=2e-3)
    np.testing.assert_allclose(ours.to_frame().standard_error, held.bse.fillna(0).iloc[order], 0.02)
    assert ours.aic == pytest.approx(held.aic, abs=1e-3)
    assert ours.likelihood_ratio.statistic == pytest.approx(2 * (free.llf - held.llf), abs=2e-3)
    assert ours.likelihood_ratio.degrees_of_freedom == len(fixed)
    assert repr(ours).count("held") == len(fixed)
    np.testing.assert_allclose(ours.forecast(3).estimate, held.forecast(3), atol=5e-3)


def test_d_held_at_one_is_an_arma_of_the_changes():
    walk = Y.cumsum()
    ours = maximum_likelihood(walk, ARFIMA(1, 0), fixed={"d": 1})
    theirs = ARIMA(walk, order=(1, 1, 0), trend="t").fit()
    assert ours.log_likelihood == pytest.approx(theirs.llf, abs=1e-3)
    np.testing.assert_allclose(ours.forecast(3).estimate, theirs.forecast(3), atol=5e-3)
    assert "changes" in ours.plot().get_ylabel()


def slow_log_likelihood(x, d):
    covariance = scipy.linalg.toeplitz(arfima_autocovariance(len(x), d))
    weights = np.linalg.solve(covariance, np.ones(len(x)))
    rest = x - weights @ x / weights.sum()
    variance = rest @ np.linalg.solve(covariance, rest) / len(x)
    return scipy.stats.multivariate_normal.logpdf(rest, cov=variance * covariance)


@pytest.mark.parametrize(("d", "differences"), [(-0.3, 0), (0.5, 1), (1.4, 1), (1.5, 2), (2, 2)])
def test_d_may_be_held_anywhere(d, differences):
    fit = maximum_likelihood(X, ARFIMA(), fixed={"d": d})
    expected = slow_log_likelihood(np.diff(X, differences), d - differences)
    assert fit.params[0] == d
    assert fit.log_likelihood == pytest.approx(expected, abs=1e-6)
    assert (fit.likelihood_ratio.pvalue < 1e-6) == (d != 0.5)


@pytest.mark.parametrize(("true", "held"), [(0.9, 0), (0.2, 1)])
def test_a_plain_likelihood_ratio_compares_the_same_data(true, held):
    x = simulate.arfima(100, true, rng=0)
    fit = maximum_likelihood(x, ARFIMA(), fixed={"d": held}, restricted=False)
    depth = scipy.optimize.minimize_scalar(
        lambda d: -slow_log_likelihood(np.diff(x), d), bounds=(-1.4, 0.49)
    ).fun
    expected = 2 * (-depth - slow_log_likelihood(np.diff(x), held - 1))
    assert fit.likelihood_ratio.statistic == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("restricted", [None, False])
@pytest.mark.parametrize("d", [0.1, 0.9, 1.7])
def test_the_likelihood_ratio_agrees_with_the_interval(d, restricted):
    x = simulate.arfima(200, d, rng=0)
    free = maximum_likelihood(x, ARFIMA(), restricted=restricted)
    for end in free.to_frame().loc["d", ["low", "high"]]:
        held = maximum_likelihood(x, ARFIMA(), fixed={"d": end}, restricted=restricted)
        assert held.likelihood_ratio.pvalue == pytest.approx(0.05, abs=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize(("p", "name"), [(1, "ar1"), (2, "ar2"), (1, "d"), (0, "sigma2")])
def test_holding_a_parameter_at_its_estimate_changes_nothing(p, name):
    free = maximum_likelihood(100 * X, ARFIMA(p, 0))
    fixed = {name: free.params[free.names.index(name)]}
    if name == "sigma2":  # the plain likelihood's is reported, and the restricted one peaks nearby
        surface = free._problem.search[0]
        fixed[name] = surface.regress(surface.peaks[0][1])[1] * np.var(100 * X)
    held = maximum_likelihood(100 * X, free.model, fixed=fixed, restricted=True)
    np.testing.assert_allclose(held.params[:-1], free.params[:-1], rtol=1e-3, atol=1e-3)
    assert held.likelihood_ratio.statistic < 1e-3
    assert held.aic == pytest.approx(free.aic - 2, abs=0.01)
    # What is left of the covariance is that of a normal law, given one of its coordinates.
    whole = free.covariance.loc[list(free.names), list(free.names)]
    given = np.diag(whole) - whole[name] ** 2 / whole.loc[name, name]
    np.testing.assert_allclose(held.standard_error**2, given, rtol=0.03, atol=1e-8)


def test_a_wholly_held_factor_keeps_its_penalty():
    free = maximum_likelihood(X, ARFIMA(1, 0))
    held = maximum_likelihood(X, free.model, fixed={"ar1": 0.7}, restricted=True)
    surface = free._problem.search[0]
    fall = surface.peaks[0][0] - surface.height(held.params[:2])
    assert held.likelihood_ratio.statistic == pytest.approx(2 * fall, abs=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("d", [0, 1])
@pytest.mark.long
def test_the_likelihood_ratio_holds_its_level(d):
    with collect_warnings():
        fits = [
            maximum_likelihood(x, ARFIMA(), fixed={"d": d})
            for x in simulate.arfima(150, d, size=80, rng=0)
        ]
    rejected = np.mean([fit.likelihood_ratio.pvalue < 0.1 for fit in fits])
    assert rejected < 0.1 + Z * rate_error(0.1, 80)


def test_the_values_that_stata_gives(reference_series):
    fit = maximum_likelihood(reference_series("campito").to_numpy(), ARFIMA(), restricted=False)
    table = fit.to_frame()
    np.testing.assert_allclose(table.estimate, [0.4468887, 63.92927, 44.01432], rtol=1e-5)
    np.testing.assert_allclose(table.standard_error[["d", "mean"]], [0.0103497, 9.174317], 1e-3)
    assert fit.log_likelihood == pytest.approx(-18907.279, abs=1e-3)


def test_every_way_to_state_a_hypothesis_gives_one_answer():
    fit = maximum_likelihood(Y, ARMA(1, 1))
    expected = fit.wald_test({"ar1": 0.5, "mean": 5})
    assert expected.null_hypothesis == "ar1 = 0.5 and mean = 5"
    for arguments in [
        (["mean", "ar1"], [5, 0.5]),
        (pd.Series({"ar1": 0.5, "mean": 5}),),
        ([[2, 0, 0, 0], [1, 0, 0, -1]], [1, -4.5]),
        (pd.DataFrame({"mean": [0, 1], "ar1": [1, 0]}), [0.5, 5]),
    ]:
        assert fit.wald_test(*arguments).statistic == pytest.approx(expected.statistic)
    assert fit.pvalues.isna().to_dict() == {name: name == "sigma2" for name in fit.covariance}


def test_the_winner_has_one_bic_under_each_name():
    fit = maximum_likelihood(X.cumsum(), [ARFIMA(), AR(1)])
    assert fit.candidates["ARFIMA(0, 0)"] == fit.bic
    assert "conditional" not in fit.conclusion
    fit = maximum_likelihood(datasets.us_macro()["infl"], [ARFIMA(), ARFIMA(0, 1)])
    assert f"conditional BIC is {fit.candidates[str(fit.model)]:.1f}" in fit.conclusion


def test_every_row_is_printed():
    printed = repr(
        maximum_likelihood(X, AR(1), regressors=simulate.arfima(200, 0, size=12, rng=1).T)
    )
    assert "x12" in printed


@pytest.mark.parametrize(
    "options", [{}, {"mean": "sample"}, {"restricted": False, "fixed": {"sigma2": 1.0}}]
)
def test_an_update_is_a_refit_with_the_same_options(options):
    old = maximum_likelihood(MONTHLY[:-3], ARFIMA(), **options)
    whole = maximum_likelihood(MONTHLY, ARFIMA(), **options)
    updated = pickle.loads(pickle.dumps(old)).update(MONTHLY[-3:-1][::-1]).update(X[-1])
    assert repr(updated) == repr(whole)
    pd.testing.assert_series_equal(updated.residuals, whole.residuals)


@pytest.mark.parametrize(
    ("new", "cause"),
    [
        (MONTHLY[-6:], "overlap"),
        (MONTHLY[-4:], "gap after 2016-03"),
        (MONTHLY.iloc[[-5, -3]], "gap after 2016-04"),
        (MONTHLY.iloc[[-5, -5]], "repeated"),
        ([1, np.nan], "missing"),
        ([], "empty"),
        (np.ones((3, 2)), "one series"),
    ],
)
def test_new_values_that_do_not_follow_are_refused(new, cause):
    with pytest.raises(ValueError, match=cause):
        maximum_likelihood(MONTHLY[:-5], AR(1)).update(new)


@pytest.mark.slow  # pandas cannot read the dates that a later pandas pickled
@pytest.mark.parametrize(
    "path",
    sorted((ROOT / "tests" / "stored").glob("*/*likelihood*.xz")),
    ids=lambda path: path.name,
)
def test_a_stored_fit_has_the_new_attributes(path):
    fit = pickle.loads(pickle.loads(lzma.decompress(path.read_bytes()))[0])
    errors = fit.to_frame().standard_error
    np.testing.assert_allclose(np.sqrt(np.diag(fit.covariance)), errors, rtol=1e-3)
    assert fit.wald_test("d").pvalue == pytest.approx(fit.pvalues["d"], abs=1e-3)
    assert (fit.fixed, fit.likelihood_ratio) == ({}, None)
    updated = fit.update(fit.forecast(1).estimate)
    assert len(updated.residuals) == len(fit.residuals) + 1
    assert updated.settings["mean"] == fit.settings["mean"]


@pytest.mark.parametrize(
    ("model", "options", "cause"),
    [
        (AR(1), {"fixed": {"d": 0}}, "no parameter 'd'"),
        (AR(1), {"fixed": {"mean": 0}}, "cannot hold 'mean'"),
        (AR(1), {"fixed": {"ar1": 1}}, "not stationary"),
        (AR(1), {"fixed": {"sigma2": 0}}, "above 0"),
        (AR(1), {"fixed": ["ar1"]}, "map names"),
        (AR(1), {"restricted": True}, "has none"),
        (ARFIMA(), {"fixed": {"d": 3}}, "below 2.5"),
        (ARFIMA(), {"restricted": "no"}, "True, False or None"),
        (ARFIMA(), {"restricted": True, "mean": "sample"}, "cannot be restricted"),
        (FractionalGaussianNoise(), {"fixed": {"d": 0.5}}, "does not exist"),
    ],
)
def test_bad_options_are_refused(model, options, cause):
    with pytest.raises(ValueError, match=cause):
        maximum_likelihood(X, model, **options)


def test_bad_hypotheses_are_refused():
    fit = maximum_likelihood(X, ARFIMA(1, 0), fixed={"d": 0})
    for arguments, cause in [
        (["ma1"], "no parameter 'ma1'"),
        (["d"], "nothing that was estimated"),
        (["sigma2"], "positive value"),
        ([["ar1", "ar1"]], "repeats"),
        ([[]], "must be names"),
        ([[1, 0]], "a column for each"),
        (["ar1", [0, 1]], "a number for each"),
        ([{"ar1": 0}, [1]], "already gives"),
    ]:
        with pytest.raises(ValueError, match=cause):
            fit.wald_test(*arguments)
    with pytest.raises(ValueError, match="held at 0"):
        fit.d_interval()


def test_the_report_says_if_the_search_cuts_the_interval_for_d():
    with collect_warnings():
        cut = maximum_likelihood(np.log(datasets.us_macro()["realgdp"]), ARFIMA(1, 0))
    assert "stops at 0.5, where the search ends" in cut.conclusion
    assert "search ends" not in maximum_likelihood(X, ARFIMA()).conclusion


def test_a_tuple_of_orders_is_not_a_model():
    with pytest.raises(ValueError, match=r"as models.ARFIMA\(1, 0\) does"):
        maximum_likelihood(X, (1, 0, 1))
