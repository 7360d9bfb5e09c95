"""The estimates of d and the forecasts of `fit` and `maximum_likelihood`, beside those of R."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

import lmfdb
from lmfdb.core.warnings import collect_warnings
from lmfdb.models import ARFIMA
from scripts.resume import in_parallel, seeded
from scripts.studies.r_arfima import ABSENT, has_r, r_arfima
from scripts.studies.realistic_designs import TUNED, Design

COUNT, LENGTH, STEPS = 200, 500, (1, 10, 50)
DESIGNS = {
    "d 0.4": Design(0.4),
    "d 0.2, AR 0.5": Design(0.2, ar=(0.5,)),
    "AR 0.7 alone": Design(0, ar=(0.7,)),
    "d 0.75": Design(0.75),
    "d 0.4 under noise": TUNED["volatility, noise 5"],
}
ORDERS = [ARFIMA(0, 0), ARFIMA(1, 0), ARFIMA(0, 1)]


def ours(x: Any, rng: np.random.Generator) -> dict[str, tuple[float, Any]]:
    with collect_warnings():
        fit, exact = lmfdb.fit(x, rng=rng), lmfdb.maximum_likelihood(x, ORDERS)
    found = {"fit": (fit.d.estimate, fit), "maximum_likelihood": (exact.params[-2], exact)}
    ahead = {name: each.forecast(max(STEPS)) for name, (_, each) in found.items()}
    return {
        k: (found[k][0], [each.estimate, *each.confidence_interval]) for k, each in ahead.items()
    }


def cell(name: str) -> list[dict[str, Any]]:
    design, rng = DESIGNS[name], seeded("forecasting", name)
    series = np.array([design.draw(rng, LENGTH + max(STEPS)) for _ in range(COUNT)])
    runs = [ours(x, rng) for x in series[:, :LENGTH]]
    methods = {k: [np.array([run[k][part] for run in runs]) for part in (0, 1)] for k in runs[0]}
    methods["forecast::arfima"] = list(r_arfima(series[:, :LENGTH], max(STEPS))[1:])
    ran = np.isfinite(methods["forecast::arfima"][1]).all(axis=(1, 2))
    rows = []
    for method, (d, forecasts) in methods.items():
        row = {
            "design": name,
            "method": method,
            "d_error": np.sqrt(np.mean((d[ran] - design.d) ** 2)),
        }
        for h in STEPS:
            error, low, high = forecasts[ran, :, h - 1].T - series[ran, LENGTH + h - 1]
            row[f"error_{h}"] = np.sqrt(np.mean(error**2))
            row[f"covers_{h}"] = np.mean((low <= 0) & (high >= 0))
        rows.append(row | {"n_replications": ran.sum()})
    return rows


def results() -> Iterator[tuple[str, pd.DataFrame]]:
    if not has_r():
        print(ABSENT)
        return
    parts = in_parallel(cell, [(name,) for name in DESIGNS])
    yield "forecasting", pd.DataFrame([row for part in parts for row in part])
