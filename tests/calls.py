"""Every public function that takes data, for the tests that all of them must pass."""

from functools import partial

import numpy as np

import lmfdb
from lmfdb import published
from lmfdb.core.warnings import collect_warnings
from lmfdb.methods.local_bootstrap import resample_periodogram, weighted_average_bootstrap


def length(y):
    return len(y) if hasattr(y, "__len__") else 1


def on_trend(method):
    return lambda y, **options: method(y, np.arange(length(y)), **options)


def noise_like(y):
    return np.random.default_rng(99).normal(size=length(y))


def causes_noise(test):
    return lambda y, **options: test(cause=y, effect=noise_like(y), **options)


RESAMPLING = {
    "bootstrap": partial(lmfdb.bootstrap, statistic=np.var, vectorized=True),
    "mean_bootstrap": lmfdb.mean_bootstrap,
    "regression_bootstrap": on_trend(lmfdb.regression_bootstrap),
    "specification_test": on_trend(lmfdb.specification_test),
    "weak_dependence_test": lmfdb.weak_dependence_test,
    "causality_test": causes_noise(lmfdb.causality_test),
    "whittle_bootstrap": partial(lmfdb.whittle_bootstrap, model=lmfdb.models.AR(1)),
    "cointegration_test": lambda y, **options: lmfdb.cointegration_test(
        y, noise_like(y), **options
    ),
    "correlation_test": lambda y, **options: lmfdb.correlation_test(y, noise_like(y), **options),
    "spurious_memory_test": lmfdb.spurious_memory_test,
    "memory_bootstrap": partial(lmfdb.memory_bootstrap, check=False),
    "spectral_density": lmfdb.spectral_density,
    "weighted_average_bootstrap": weighted_average_bootstrap,
    "published.memory_bootstrap": published.memory_bootstrap,
    "published.regression_bootstrap": on_trend(published.regression_bootstrap),
    "published.specification_test": on_trend(published.specification_test),
    "published.weak_dependence_test": published.weak_dependence_test,
    "published.causality_test": causes_noise(published.causality_test),
    "published.whittle_bootstrap": partial(published.whittle_bootstrap, model=lmfdb.models.AR(1)),
}
TAKE_GAPS = {"correlation_test"}  # and so cannot share the tests of missing values
ONE_SERIES = {
    "resample": partial(lmfdb.resample, n_resamples=5, rng=0),
    "published.resample": partial(published.resample, n_resamples=5, rng=0),
    "periodogram": lmfdb.periodogram,
    "log_periodogram": lmfdb.log_periodogram,
    "exact_local_whittle": lmfdb.exact_local_whittle,
    "two_step_local_whittle": lmfdb.two_step_local_whittle,
    "hou_perron": lmfdb.hou_perron,
    "whittle": partial(lmfdb.whittle, model=lmfdb.models.AR(1)),
    "maximum_likelihood": partial(lmfdb.maximum_likelihood, model=lmfdb.models.AR(1)),
    "local_whittle": lmfdb.local_whittle,
    "averaged_periodogram": lmfdb.averaged_periodogram,
    "resample_periodogram": partial(resample_periodogram, rng=0),
    **{
        name: partial(call, n_resamples=99, rng=0)
        for name, call in RESAMPLING.items()
        if name not in TAKE_GAPS
    },
}

SEEDED = {"n_resamples": 99, "rng": 0}
REGRESSORS = ["a", "b"]
ARFIMA = lmfdb.models.ARFIMA(0, 0)


def on_series(function, columns="y", **options):
    return lambda data: function(data.series(columns), **options)


def on_pair(function, columns=REGRESSORS, **options):
    return lambda data: function(data.series("y"), data.beside(columns), **options)


def with_regressors(function, **options):
    return lambda data: function(data.series("y"), regressors=data.beside(REGRESSORS), **options)


def on_causes(test):
    return lambda data: test(effect=data.series("y"), cause=data.beside(REGRESSORS), **SEEDED)


def with_history(function):
    return lambda data: function(data.later("y"), 0.3, history=data.series("y"))


def method_of(call, method):
    """A method of a call's result. Only the method's own warnings get out."""

    def run(data):
        with collect_warnings():
            result = call(data)
        return method(result, data)

    return run


def forecast_from_regressors(result, data):
    return result.forecast(data.n_later, regressors=data.later(REGRESSORS))


def update(result, data):
    return result.update(data.later("y"))


def update_with_regressors(result, data):
    return result.update(data.later("y"), regressors=data.later(REGRESSORS))


FIT = on_series(lmfdb.fit, rng=0)
FIT_WITH_REGRESSORS = with_regressors(lmfdb.fit, rng=0)
LIKELIHOOD = on_series(lmfdb.maximum_likelihood, model=ARFIMA)
LIKELIHOOD_WITH_REGRESSORS = with_regressors(lmfdb.maximum_likelihood, model=ARFIMA)

# The table of tests/invariance. A call takes an `Arrival`, which hands it its inputs in some form.
# Its name is the function's, with the arguments that carry further data, or choose a route.
CALLS = {name: on_series(call) for name, call in ONE_SERIES.items()} | {
    "analyze": on_series(lmfdb.analyze, **SEEDED),
    "causality_test": on_causes(lmfdb.causality_test),
    "causality_test(given)": lambda data: lmfdb.causality_test(
        effect=data.series("y"), cause=data.series("a"), given=data.beside("b"), **SEEDED
    ),
    "cointegration_rank": on_series(lmfdb.cointegration_rank, ["y", *REGRESSORS], **SEEDED),
    "cointegration_test": on_pair(lmfdb.cointegration_test, "a", **SEEDED),
    "compare_memory": on_series(lmfdb.compare_memory, ["y", *REGRESSORS], **SEEDED),
    "correlation_test": on_pair(lmfdb.correlation_test, "a", lags=2, **SEEDED),
    "fill_gaps": on_series(lmfdb.fill_gaps, "gappy", rng=0),
    "fit": FIT,
    "fit(regressors)": FIT_WITH_REGRESSORS,
    "fit(shift)": on_series(lmfdb.fit, "stepped", shift=True, rng=0),
    "forecast": on_series(lmfdb.forecast, h=3, rng=0),
    "forecast(regressors)": lambda data: lmfdb.forecast(
        data.series("y"), data.n_later, regressors=data.throughout(REGRESSORS), rng=0
    ),
    "fractional_difference": on_series(lmfdb.fractional_difference, d=0.3),
    "fractional_difference(history)": with_history(lmfdb.fractional_difference),
    "fractional_integrate": on_series(lmfdb.fractional_integrate, d=0.3),
    "fractional_integrate(history)": with_history(lmfdb.fractional_integrate),
    "hurst": on_series(lmfdb.hurst, rng=0),
    "lag_regression": on_pair(lmfdb.lag_regression),
    "maximum_likelihood": LIKELIHOOD,
    "maximum_likelihood(regressors)": LIKELIHOOD_WITH_REGRESSORS,
    "memory_table": on_series(lmfdb.memory_table, ["y", *REGRESSORS], m=0.65),
    "plot_bandwidths": on_series(lmfdb.plot_bandwidths),
    "regression_bootstrap": on_pair(lmfdb.regression_bootstrap, **SEEDED),
    "rolling_memory": on_series(lmfdb.rolling_memory, **SEEDED),
    "specification_test": on_pair(lmfdb.specification_test, **SEEDED),
    "weak_dependence_test(periods)": on_series(
        lmfdb.weak_dependence_test, periods=(6, 32), **SEEDED
    ),
    "published.causality_test": on_causes(published.causality_test),
    "published.regression_bootstrap": on_pair(published.regression_bootstrap, **SEEDED),
    "published.specification_test": on_pair(published.specification_test, "a", **SEEDED),
    "Fit.forecast": method_of(FIT, lambda fit, data: fit.forecast(data.n_later)),
    "Fit.forecast(dates)": method_of(FIT, lambda fit, data: fit.forecast(dates=data.later_dates())),
    "Fit.forecast(regressors)": method_of(FIT_WITH_REGRESSORS, forecast_from_regressors),
    "Fit.update": method_of(FIT, update),
    "Fit.update(regressors)": method_of(FIT_WITH_REGRESSORS, update_with_regressors),
    "LikelihoodFit.update": method_of(LIKELIHOOD, update),
    "LikelihoodFit.update(regressors)": method_of(
        LIKELIHOOD_WITH_REGRESSORS, update_with_regressors
    ),
    "LikelihoodFit.forecast(regressors)": method_of(
        LIKELIHOOD_WITH_REGRESSORS, forecast_from_regressors
    ),
}
