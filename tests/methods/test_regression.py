from functools import partial

import numpy as np
import pandas as pd
import pytest
from helpers import assert_rates
from scipy import stats

from lmfdb import (
    LmfdbWarning,
    mean_bootstrap,
    monte_carlo,
    regression_bootstrap,
    simulate,
    specification_test,
)
from scripts.studies.designs import hidalgo_regression

X = pd.DataFrame(simulate.arfima(200, 0.2, size=2, rng=0).T, columns=["rain", "heat"])
Y = (1 + 2 * X.rain + simulate.arfima(200, 0.2, rng=1)).rename("crop")
FEW = {"n_resamples": 59}


def test_gls_is_sharper_under_persistent_errors():
    x, u = simulate.arfima(512, 0.3, ar=0.3, size=2, rng=0)
    ols, gls = (regression_bootstrap(x + u, x, weighting=kind, rng=0) for kind in ("ols", "gls"))
    assert gls.standard_error[1] < 0.7 * ols.standard_error[1]


def test_a_missing_product_is_found_along_the_fit():
    result = specification_test(Y + 2 * X.heat + X.rain * X.heat, X, rng=0)
    assert result.pvalue < 0.01
    assert result.along == "fitted values"


@pytest.mark.parametrize("factor", [1e-6, 1e6])
@pytest.mark.parametrize(
    "method",
    [
        regression_bootstrap,
        partial(regression_bootstrap, weighting="gls"),
        partial(regression_bootstrap, scheme="hidalgo", m=20),
        specification_test,
        partial(specification_test, functional="cvm"),
    ],
)
def test_units_leave_pvalues_unchanged(method, factor):
    expected = method(Y, X, rng=0).pvalue
    assert np.array_equal(method(factor * Y, X, rng=0).pvalue, expected)
    assert np.array_equal(method(Y, X * [factor, 1 / factor], rng=0).pvalue, expected)


@pytest.mark.parametrize("method", [regression_bootstrap, specification_test])
@pytest.mark.parametrize(
    ("y", "x", "cause"),
    [
        (Y, X.assign(both=X.rain - X.heat + 3), "both is collinear with rain, heat"),
        (Y, X.assign(one=1), "one is constant"),
        (2 * X.rain + 1, X, "perfect fit"),
        (Y[1:], X, "different lengths, 199 and 200"),
        (Y[1:], X[:-1], "different indexes"),
        (Y, X.assign(heat=np.nan), "missing"),
        (Y[:40], np.random.default_rng(0).normal(size=(40, 12)), "too short"),
    ],
)
def test_bad_regressions(method, y, x, cause):
    with pytest.raises(ValueError, match=cause):
        method(y, x)


def test_nonstationary_errors_warn():
    with pytest.warns(LmfdbWarning, match="errors look nonstationary"):
        regression_bootstrap(*simulate.arfima(512, 1, size=2, rng=0), rng=0)


@pytest.mark.slow
@pytest.mark.long
def test_level_of_the_slope_test():
    def slope(y, x, rng):
        return float(regression_bootstrap(y, x, rng=rng, **FEW).pvalue[1])

    design = [{"d_x": 0.3, "d": 0.3}, {"d_x": 0.2, "ar": 0.9}, {"d_x": 0.1, "ma": 0.9}]
    assert_rates(
        monte_carlo(design, partial(hidalgo_regression, n=512), slope, n_replications=400, rng=0),
        0.03,
        0.08,
    )


@pytest.mark.slow
@pytest.mark.long
def test_level_and_power_of_the_specification_test():
    study = partial(
        monte_carlo,
        simulator=partial(hidalgo_regression, n=512),
        procedure=partial(specification_test, **FEW),
        rng=0,
    )
    assert_rates(
        study({"d_x": 0.4, "d": 0.2, "skewed": [False, True]}, n_replications=400), 0.03, 0.08
    )
    assert_rates(study({"d_x": 0.4, "d": 0.2, "gamma": 0.5}, n_replications=200), 0.777)  # Table 4


@pytest.mark.slow
@pytest.mark.long
def test_coverage_for_a_mean_and_a_trend():
    def trend(x, rng):
        result = regression_bootstrap(x, np.arange(512), scheme="transfer", rng=rng, **FEW)
        return result.transform(lambda p: p[1])

    procedures = {"mean": partial(mean_bootstrap, scheme="transfer", **FEW), "trend": trend}
    table = monte_carlo(
        {"n": 512, "d": [0, 0.2, 0.4]},
        simulate.arfima,
        procedures,
        truth=0,
        n_replications=400,
        rng=0,
    )
    assert_rates(table[table.procedure == "mean"], 0.91, 0.98)
    assert_rates(table[table.procedure == "trend"], 0.90, 0.98)


def test_mean_of_independent_data_matches_students_interval():
    x = np.random.default_rng(0).normal(5, 2, size=5000)
    ours = mean_bootstrap(x, d1=0, order=0, n_resamples=4999, rng=0).confidence_interval
    assert np.ptp(ours) == pytest.approx(
        np.ptp(stats.ttest_1samp(x, 0).confidence_interval()), rel=0.05
    )
