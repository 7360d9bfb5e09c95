"""The level, power and coverage of rolling_memory and compare_memory."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd
import scipy

import lmfdb
from lmfdb.core.warnings import collect_warnings
from lmfdb.simulate import arfima
from scripts.resume import in_parallel, seeded
from scripts.studies.designs import Rng, garch

COUNT, REPLICATES, BURN_IN = 300, 199, 1000
Z = scipy.stats.norm.ppf(0.975)
LATE = np.arange(2000) >= 1000


def halves(rng: Rng, first: float, second: float) -> Any:
    return np.append(arfima(1000, first, rng=rng), arfima(1000, second, rng=rng))


ROLLING: dict[str, Callable[[Rng], Any]] = {
    "d 0.3": lambda rng: arfima(2000, 0.3, rng=rng),
    "d 0.3, 500 values": lambda rng: arfima(500, 0.3, rng=rng),
    "d 1": lambda rng: arfima(2000, 1, rng=rng),
    "d 0.2, AR 0.6": lambda rng: arfima(2000, 0.2, ar=0.6, rng=rng),
    "d 0.3, GARCH": lambda rng: arfima(2000, 0.3, innovations=garch, rng=rng),
    "d 0.3, shocks triple": lambda rng: lmfdb.fractional_integrate(
        rng.normal(size=2000) * (1 + 2 * LATE), 0.3
    ),
    "d 0.2, shift of 1": lambda rng: arfima(2000, 0.2, rng=rng) + LATE,
    "d 0.2, shift of 2": lambda rng: arfima(2000, 0.2, rng=rng) + 2 * LATE,
    "d goes from 0.1 to 0.4": lambda rng: halves(rng, 0.1, 0.4),
    "d goes from 0.2 to 0.35": lambda rng: halves(rng, 0.2, 0.35),
}


def rolling_cell(name: str, count: int = COUNT) -> dict[str, Any]:
    rng, rows = seeded("rolling", name), []
    for _ in range(count):
        x = ROLLING[name](rng)
        with collect_warnings():
            result = lmfdb.rolling_memory(x, n_resamples=99, rng=rng, progress=False)
            # The rival knows the date, and compares local Whittle's estimates of the two halves.
            each = lmfdb.local_whittle(x.reshape(2, -1), axis=1)
        apart = np.ptp(each.d) / np.hypot(*each.standard_error)
        rows.append([result.pvalue <= 0.05, apart > Z, abs(result.change_date - len(x) / 2)])
    rejects, rival, distance = np.transpose(rows)
    rates = {"rejects": rejects.mean(), "two halves": rival.mean()}
    return {"design": name, **rates, "date_error": np.median(distance), "n_replications": count}


def correlated(
    rng: Rng, n: int, memories: tuple[float, float], correlation: float, ar: Any = (0, 0)
) -> Any:
    """Two series with these d and AR coefficients, whose shocks have this correlation."""
    first, own = rng.normal(size=(2, n + BURN_IN))
    shocks = first, correlation * first + np.sqrt(1 - correlation**2) * own
    return [
        lmfdb.fractional_integrate(scipy.signal.lfilter([1], [1, -phi], e), d)[BURN_IN:]
        for e, d, phi in zip(shocks, memories, ar, strict=True)
    ]


COMPARISONS = [
    *(((0.3, second), rho, (0, 0)) for second in (0.3, 0.1) for rho in (0, 0.5, 0.9)),
    ((1, 0.7), 0.5, (0, 0)),
    ((0.3, 0.3), 0.5, (0.5, 0.5)),
    ((0.3, 0.3), 0.8, (0, 0), 1),
    ((0.3, 0.3), 0.8, (0, 0), 3),
    ((0.3, 0.3), 0.5, (0.5, 0)),
]


def comparison_cell(
    memories: Any, rho: float, ar: Any, delay: int = 0, count: int = COUNT
) -> dict[str, Any]:
    rng, rows = seeded("compare", memories, rho, ar), []
    for _ in range(count):
        first, second = correlated(rng, 500 + delay, memories, rho, ar)
        pair = [first[delay:], second[:500]]
        with collect_warnings() as warned:
            result = lmfdb.compare_memory(pair, n_resamples=REPLICATES, rng=rng)
            apart = lmfdb.local_whittle(pair, axis=1)
        (low,), (high,) = result.differences.confidence_interval
        covers, radius = (
            low <= memories[0] - memories[1] <= high,
            Z * np.hypot(*apart.standard_error),
        )
        rows.append(
            [
                covers,
                high - low,
                2 * radius,
                result.pvalue <= 0.05,
                np.ptp(apart.d) > radius,
                any("short memory" in text for text in warned),
            ]
        )
    head = {"d": "{:g} and {:g}".format(*memories), "AR": "{:g} and {:g}".format(*ar)}
    names = ["coverage", "length", "length apart", "rejects", "rejects apart", "warns"]
    means = dict(zip(names, np.mean(rows, axis=0), strict=True))
    return head | {"correlation": rho, "delay": delay} | means | {"n_replications": count}


def results() -> Iterator[tuple[str, pd.DataFrame]]:
    yield "compare_memory", pd.DataFrame(in_parallel(comparison_cell, COMPARISONS))
    yield "rolling_memory", pd.DataFrame(in_parallel(rolling_cell, [(name,) for name in ROLLING]))
