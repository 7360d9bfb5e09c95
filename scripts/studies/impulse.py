"""The coverage and length of impulse-response bands, and of the parameters' own intervals."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

import lmfdb
from lmfdb.core.inputs import FloatArray
from lmfdb.core.warnings import collect_warnings
from lmfdb.estimators.likelihood_search import covariance_of_params
from lmfdb.estimators.minimize import derivatives
from lmfdb.estimators.response_weights import responses
from scripts.resume import in_parallel, seeded

COUNTS = {"whittle": 100, "exact": 15}  # for each design; an exact fit takes far longer
LENGTH = 500
N_RESAMPLES = 499
MEMORIES = (0.0, 0.3, 0.6, 0.9)
ROOTS = (-0.4, 0.3, 0.5, 0.8)
STEPS = [1, 10, 50]
QUANTITIES = [f"step {step}" for step in STEPS]
MODEL = lmfdb.models.ARFIMA(1, 0)
Z = 1.96
CELL = ["method", "quantity", "d", "ar"]


def at_steps(params: FloatArray) -> FloatArray:
    return responses(MODEL, params, STEPS[-1])[:, STEPS]


def delta_band(fit: Any) -> tuple[FloatArray, FloatArray]:
    """The delta method's band, from the curvature at the highest peak."""
    surface = fit._problem.search[0]
    covariance = covariance_of_params(surface, surface.peaks[0][1])[:-1, :-1]
    slopes = derivatives(at_steps, fit.params[:-1])[0]
    radius = Z * np.sqrt(np.diag(slopes.T @ covariance @ slopes))
    estimate = at_steps(fit.params[None, :-1])[0]
    return estimate - radius, estimate + radius


def intervals(x: FloatArray, method: str) -> Iterator[tuple[str, str, float, float, bool]]:
    """For each kind of interval and each quantity, its ends, and whether anything warned."""
    fitter = lmfdb.whittle if method == "whittle" else lmfdb.maximum_likelihood
    with collect_warnings() as messages:
        fit: Any = fitter(x, MODEL)
        low, high = fit.impulse_response(STEPS[-1], n_resamples=N_RESAMPLES).confidence_interval
    warned = bool(messages)
    for name, step in zip(QUANTITIES, STEPS, strict=True):
        yield method, name, low[step], high[step], warned
    for k, name in enumerate(MODEL.bounds):
        radius = Z * fit.standard_error[k]
        yield f"{method} Wald", name, fit.params[k] - radius, fit.params[k] + radius, warned
    if method == "whittle":
        return
    with collect_warnings():  # these repeat the fit's
        profile = fit.d_interval()
        band = delta_band(fit)
    yield "profile", "d", profile.low, profile.high, warned
    for name, low, high in zip(QUANTITIES, *band, strict=True):
        yield "delta", name, low, high, warned


def on_series(method: str, d: float, ar: float, number: int) -> pd.DataFrame:
    """Whether each interval covers the truth on one series, and its length."""
    x = lmfdb.simulate.arfima(LENGTH, d, ar=ar, rng=seeded("impulse", d, ar, number))
    truth = dict(zip(QUANTITIES, at_steps(np.array([[ar, d]]))[0], strict=True))
    truth |= {"ar1": ar, "d": d}
    rows = [
        (kind, name, d, ar, low <= truth[name] <= high, high - low, warned)
        for kind, name, low, high, warned in intervals(x, method)
    ]
    return pd.DataFrame(rows, columns=[*CELL, "covers", "length", "warned"])


def summary(frames: list[pd.DataFrame]) -> pd.DataFrame:
    """Each interval's coverage and median length, in each design."""
    cells = pd.concat(frames).groupby(CELL)
    return cells.agg(
        covers=("covers", "mean"),
        length=("length", "median"),
        warns=("warned", "mean"),
        n_replications=("covers", "size"),
    ).reset_index()


def results() -> Iterator[tuple[str, pd.DataFrame]]:
    jobs = [
        (method, d, ar, number)
        for method, count in COUNTS.items()
        for d in MEMORIES
        for ar in ROOTS
        for number in range(count)
    ]
    yield "impulse", summary(in_parallel(on_series, jobs))
