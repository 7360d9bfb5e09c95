"""The tests of an exact fit's residuals, and when a misfit warns."""

import numpy as np
import pandas as pd
import pytest
from helpers import Z, rate_error
from statsmodels.tsa.stattools import breakvar_heteroskedasticity_test

from lmfdb import LmfdbWarning, maximum_likelihood, models, simulate
from lmfdb.core.warnings import collect_warnings

MONTHS = pd.period_range("1980-01", periods=480, freq="M")


def with_season(period, n=480):
    pattern = np.random.default_rng(1).normal(size=period)
    return simulate.arfima(n, 0.3, rng=0) + np.resize(pattern, n)


def garch(rng, count, n):
    shocks = rng.standard_normal((count, n))
    variance = np.ones(count)
    for t in range(n):
        shocks[:, t] *= np.sqrt(variance)
        variance = 0.05 + 0.15 * shocks[:, t] ** 2 + 0.8 * variance
    return shocks


def test_the_variance_ratio_is_statsmodels():
    diagnostics = maximum_likelihood(simulate.arfima(300, 0.2, rng=0), models.ARFIMA()).diagnostics
    statistic, pvalue = breakvar_heteroskedasticity_test(diagnostics.residuals)
    row = diagnostics.to_frame().loc["variance, last third / first"]
    assert (row["statistic"], row["pvalue"]) == pytest.approx((statistic, pvalue))


@pytest.mark.parametrize(("period", "index"), [(12, MONTHS), (7, None)])
def test_a_missing_season_is_named(period, index):
    with pytest.warns(LmfdbWarning, match=f"season of {period} steps"):
        maximum_likelihood(pd.Series(with_season(period), index), models.ARFIMA())


def test_the_cure_that_is_named_silences_the_warning():
    x = pd.Series(with_season(12), MONTHS)
    dummies = pd.get_dummies(MONTHS.month, drop_first=True).set_axis(MONTHS)
    with collect_warnings() as messages:
        maximum_likelihood(x, models.ARFIMA(), regressors=dummies)
    assert not messages


def test_a_missing_lag_is_named_and_is_not_taken_for_a_season():
    x = pd.Series(simulate.arfima(480, 0, ma=[0, 0, 0.7], rng=0), MONTHS)
    with pytest.warns(LmfdbWarning, match="at lag 3. Try more"):
        maximum_likelihood(x, models.AR(1))


def test_a_series_that_needs_logarithms_warns():
    x = np.exp(np.cumsum(np.random.default_rng(0).normal(0.01, 0.02, 400)))
    with collect_warnings() as messages:
        maximum_likelihood(x, models.ARFIMA())
    assert any("logarithms" in message for message in messages)


def test_differencing_keeps_the_residuals_on_their_dates():
    x = pd.Series(simulate.arfima(480, 0.9, rng=0), MONTHS)
    ax = maximum_likelihood(x, models.ARFIMA()).diagnostics.plot(panel="residuals")
    assert pd.Timestamp(ax.lines[0].get_xdata()[0]).to_period("M") == MONTHS[1]


@pytest.mark.slow
@pytest.mark.parametrize("shocks", ["normal", "garch"])
def test_a_right_model_seldom_warns_and_the_robust_test_holds_its_level(shocks):
    count, rng = 150, np.random.default_rng(0)
    noise = garch(rng, count, 300) if shocks == "garch" else rng.standard_normal((count, 300))
    noise[:, 1:] += 0.5 * noise[:, :-1]
    with collect_warnings() as messages:
        fits = [maximum_likelihood(x, models.ARMA(0, 1)) for x in noise]
    pvalues = pd.DataFrame([fit.diagnostics.pvalues for fit in fits])
    rates = (pvalues <= 0.05).mean()
    print(rates, len(messages))
    assert len(messages) <= 0.05 * count
    assert rates["robust_ljung_box"] <= 0.05 + Z * rate_error(0.05, count)
    assert (rates["arch"] > 0.5) == (shocks == "garch")
