"""The intervals and tests that the studies compare: the papers' and those of today's practice."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pyelw
import scipy
import statsmodels.api as sm
from arch.bootstrap import StationaryBootstrap, optimal_block_length
from statsmodels.tsa.api import VAR

import lmfdb
from lmfdb.core.inputs import FloatArray
from lmfdb.core.results import ConfidenceInterval
from lmfdb.methods.lag_regression import lagged_triangle, log_generalized_variance
from scripts.studies.designs import Rng


def normal_interval(x: FloatArray) -> ConfidenceInterval:
    fit = pyelw.LW().fit(x)
    return ConfidenceInterval(fit.d_hat_ - 1.96 * fit.se_, fit.d_hat_ + 1.96 * fit.se_)


def block_interval(x: FloatArray, rng: Rng) -> ConfidenceInterval:
    length = max(1, round(optimal_block_length(x)["stationary"].iloc[0]))
    blocks = StationaryBootstrap(length, x, seed=rng)
    return ConfidenceInterval(
        *blocks.conf_int(lambda y: np.array([y.mean()]), 99, method="norm").ravel()
    )


def student_interval(x: FloatArray) -> ConfidenceInterval:
    return ConfidenceInterval(*scipy.stats.ttest_1samp(x, 0).confidence_interval())


def trend(
    x: FloatArray, rng: Rng, scheme: str | None = None, n_resamples: int = 99
) -> ConfidenceInterval:
    low, high = lmfdb.regression_bootstrap(
        x, np.arange(len(x)) / len(x), scheme=scheme, n_resamples=n_resamples, rng=rng
    ).confidence_interval
    return ConfidenceInterval(low[1], high[1])


def textbook_trend(x: FloatArray) -> ConfidenceInterval:
    line = scipy.stats.linregress(np.arange(len(x)) / len(x), x)
    return ConfidenceInterval(line.slope - 1.96 * line.stderr, line.slope + 1.96 * line.stderr)


def _newey_west(y: FloatArray, x: FloatArray) -> Any:
    lags = int(4 * (len(y) / 100) ** (2 / 9))
    return sm.OLS(y, sm.add_constant(x)).fit(cov_type="HAC", cov_kwds={"maxlags": lags})


def newey_west_trend(x: FloatArray) -> ConfidenceInterval:
    return ConfidenceInterval(*_newey_west(x, np.arange(len(x)) / len(x)).conf_int()[1])


def newey_west_slope(y: FloatArray, x: FloatArray) -> float:
    return float(_newey_west(y, x).pvalues[1])


def autoregressive_gls_slope(y: FloatArray, x: FloatArray) -> float:
    return float(sm.GLSAR(y, sm.add_constant(x), rho=4).iterative_fit().pvalues[1])


def reset(y: FloatArray, x: FloatArray) -> float:
    """Ramsey's test of the square and the cube, with Newey-West errors."""
    fit = _newey_west(y, np.column_stack([x, x**2, x**3]))
    return float(fit.f_test(np.eye(4)[2:]).pvalue)


def local_whittle_pvalue(x: FloatArray) -> float:
    """For d = 0, against d > 0."""
    fit = pyelw.LW().fit(x)
    return float(scipy.stats.norm.sf(fit.d_hat_ / fit.se_))


def granger_by_aic(cause: FloatArray, effect: FloatArray, given: FloatArray | None = None) -> float:
    """The p-value of statsmodels' F test in a VAR, at AIC's order but with at least one lag."""
    rows = np.hstack([effect, cause] if given is None else [effect, cause, given]).T
    (count, n), n_effects = rows.shape, effect.shape[1]
    highest = min(round(12 * (n / 100) ** 0.25), n // (3 * count))
    # statsmodels would fit each order afresh, which takes ten times as long.
    present = lagged_triangle(rows, highest)[:, -count:]

    def aic(order: int) -> float:
        fit = log_generalized_variance(present[1 + order * count :])
        return float((n - highest) * fit + 2 * order * count**2)

    columns = list(range(n_effects + cause.shape[1]))
    fitted = VAR(rows.T).fit(min(range(1, highest + 1), key=aic))
    return float(fitted.test_causality(columns[:n_effects], columns[n_effects:]).pvalue)


BESIDE_FIT: dict[tuple[str, str], Callable[..., Any]] = {
    ("d", "paper"): partial(lmfdb.memory_bootstrap, check=False, n_resamples=199),
    ("d", "today"): lambda x, rng: normal_interval(x),
    ("mean", "paper"): partial(lmfdb.mean_bootstrap, scheme="transfer", n_resamples=39),
    ("mean", "today"): block_interval,
    ("trend", "paper"): partial(trend, scheme="transfer", n_resamples=39),
    ("trend", "today"): lambda x, rng: newey_west_trend(x),
}
