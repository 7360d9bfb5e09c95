"""Estimators of the Hurst exponent, ours and those of two other packages, on known series."""

import warnings
from collections.abc import Callable, Iterator
from typing import Any

import hurst
import nolds
import numpy as np
import pandas as pd

import lmfdb
from lmfdb.simulate import arfima, fractional_gaussian_noise
from scripts.resume import in_parallel, seeded

COUNT, LENGTH = 200, 1000
Draw = Callable[[int, np.random.Generator], Any]
# For each design: how to draw it, its true H, and whether it is a path.
DESIGNS: dict[str, tuple[Draw, float, bool]] = {
    "white noise": (lambda n, rng: rng.normal(size=n), 0.5, False),
    "fractional noise, H 0.3": (
        lambda n, rng: fractional_gaussian_noise(n, -0.2, rng=rng),
        0.3,
        False,
    ),
    "fractional noise, H 0.8": (
        lambda n, rng: fractional_gaussian_noise(n, 0.3, rng=rng),
        0.8,
        False,
    ),
    "AR(1) of 0.5": (lambda n, rng: arfima(n, 0, ar=0.5, rng=rng), 0.5, False),
    "random walk": (lambda n, rng: rng.normal(size=n).cumsum(), 0.5, True),
}


def estimates(x: Any, is_path: bool, rng: np.random.Generator) -> dict[str, tuple[float, ...]]:
    """Each method's estimate, and any interval. All but the default are told the kind."""
    found: dict[str, tuple[float, ...]] = {}
    for method in ("fit", "rescaled-range", "dfa"):
        kind = None if method == "fit" else "path" if is_path else "noise"
        count = None if method == "fit" else 99
        result = lmfdb.hurst(x, method=method, kind=kind, n_resamples=count, rng=rng)
        found[f"lmfdb, {method}"] = (result.estimate, *result.confidence_interval)
    noise = np.diff(x) if is_path else x
    return found | {
        "hurst": (hurst.compute_Hc(x, kind="random_walk" if is_path else "change")[0],),
        "nolds, hurst_rs": (nolds.hurst_rs(noise, fit="poly"),),
        "nolds, dfa": (nolds.dfa(noise, fit_exp="poly"),),
    }


def cell(name: str) -> list[dict[str, Any]]:
    (draw, truth, is_path), rng = DESIGNS[name], seeded("hurst", name)
    with warnings.catch_warnings(action="ignore"):
        runs = [estimates(draw(LENGTH, rng), is_path, rng) for _ in range(COUNT)]
    rows = []
    for method in runs[0]:
        error, *ends = np.transpose([run[method] for run in runs]) - truth
        covers = np.mean((ends[0] <= 0) & (ends[1] >= 0)) if ends else np.nan
        scores = {"bias": error.mean(), "error": np.sqrt(np.mean(error**2)), "covers": covers}
        rows.append({"design": name, "method": method, **scores, "n_replications": COUNT})
    return rows


def results() -> Iterator[tuple[str, pd.DataFrame]]:
    parts = in_parallel(cell, [(name,) for name in DESIGNS])
    yield "hurst", pd.DataFrame([row for part in parts for row in part])
