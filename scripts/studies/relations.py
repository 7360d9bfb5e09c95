"""The level, power and coverage of rolling_memory and compare_memory."""

from collections.abc import Callable, Iterator
from itertools import combinations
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
Design = tuple[Callable[[Rng], Any], Any]  # a draw of several series, and the d of each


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


def related(memories: Any, rho: float, ar: Any = (0, 0), delay: int = 0, n: int = 500) -> Design:
    """Two series with correlated shocks, of which the second may follow the first."""

    def draw(rng: Rng) -> Any:
        first, second = correlated(rng, n + delay, memories, rho, ar)
        return [first[delay:], second[:n]]

    return draw, memories


def cointegrated(d: float, noise_d: float, sizes: Any, n: int = 531) -> Design:
    """One series with memory `d`, plus independent noises of these sizes."""

    def draw(rng: Rng) -> Any:
        shared = arfima(n, d, rng=rng)
        return [shared + size * arfima(n, noise_d, rng=rng) for size in sizes]

    return draw, (d,) * len(sizes)


def split(memories: Any, date: int, n: int) -> Design:
    """The two parts of a series whose filter may change at the `date`."""

    def draw(rng: Rng) -> Any:
        before, after = correlated(rng, n, memories, 1)
        return [before[:date], after[date:]]

    return draw, memories


def seasonal(rng: Rng) -> Any:
    first, second = correlated(rng, 600, (0.4, 0.4), 0.5)
    return [first + 3 * np.sin(2 * np.pi * np.arange(600) / 12), second]


def overlapping(rng: Rng) -> Any:
    first, second = (pd.Series(x) for x in correlated(rng, 800, (0.3, 0.3), 0.9))
    return [first[:600], second[100:]]


def heavy_tailed(rng: Rng) -> Any:
    shared = arfima(1000, 0.4, innovations=garch, rng=rng)
    return [shared + rng.standard_t(4, 1000) / 4, shared + arfima(1000, 0.4, rng=rng)]


COMPARISONS: dict[str, Design] = {
    **{
        f"d 0.3 and {second}, correlation {rho}": related((0.3, second), rho)
        for second in (0.3, 0.1)
        for rho in (0, 0.5, 0.9)
    },
    "d 1 and 0.7, correlation 0.5": related((1, 0.7), 0.5),
    "d 0, correlation 0.5, 200 values": related((0, 0), 0.5, n=200),
    "d 1.3, correlation 0.5": related((1.3, 1.3), 0.5),
    "d 0.3, correlation 0.8, delay of 3": related((0.3, 0.3), 0.8, delay=3),
    "d 0.3, correlation 0.5, AR 0.5 in both": related((0.3, 0.3), 0.5, (0.5, 0.5)),
    "d 0.3, correlation 0.5, AR 0.5 in one": related((0.3, 0.3), 0.5, (0.5, 0)),
    "d 0.7, correlation 0.9, AR 0.2 in one": related((0.7, 0.7), 0.9, (0.2, 0)),
    "d 0.3, correlation 0.5, AR 0.8 in one": related((0.3, 0.3), 0.5, (0.8, 0)),
    "d 0.4, a season in one, 600 values": (seasonal, (0.4, 0.4)),
    "d 0.4, GARCH and noise, 1,000 values": (heavy_tailed, (0.4, 0.4)),
    "cointegrated, d 0.9, noise 0.3": cointegrated(0.9, 0.3, (0.3, 0.3)),
    "cointegrated, d 0.9, noise 0.3, four series": cointegrated(0.9, 0.3, (0.3,) * 4),
    "cointegrated, d 0.9, noise 1 in one": cointegrated(0.9, 0.3, (0, 1)),
    "cointegrated, d 0.75, noise 1e-5 in one": cointegrated(0.75, 0.3, (0, 1e-5)),
    "cointegrated, d 1.2, noise 1e-8 in one": cointegrated(1.2, 0.3, (0, 1e-8)),
    "d 0.4, split into 300 and 231": split((0.4, 0.4), 300, 531),
    "d 0.1 then 0.4, split into 800 and 1,200": split((0.1, 0.4), 800, 2000),
    "d 0.3, correlation 0.9, 500 of 800 dates shared": (overlapping, (0.3, 0.3)),
}


def covers(result: Any, truth: Any) -> Any:
    low, high = result.confidence_interval
    return (low <= truth) & (truth <= high)


def comparison_cell(name: str, count: int = 200) -> dict[str, Any]:
    rng = seeded("compare", name)
    draw, memories = COMPARISONS[name]
    gaps = np.array([first - second for first, second in combinations(memories, 2)])
    rows, each_d, each_gap = [], [], []
    for _ in range(count):
        series = draw(rng)
        with collect_warnings() as warned:
            result = lmfdb.compare_memory(series, n_resamples=99, rng=rng, progress=False)
        each_d.append(covers(result.d, np.array(memories)))
        each_gap.append(covers(result.differences, gaps))
        low, high = result.differences.confidence_interval
        # The rival takes the first two series' own intervals as independent.
        own_low, own_high = result.d.confidence_interval
        length_apart = np.hypot(*(own_high - own_low)[:2])
        rows.append(
            {
                "length": high[0] - low[0],
                "length apart": length_apart,
                "rejects": result.pvalue <= 0.05,
                "rejects apart": abs(result.differences.estimate[0]) > length_apart / 2,
                "warns": bool(warned),
            }
        )
    coverages = {
        "d covers": np.mean(each_d, axis=0).min(),
        "difference covers": np.mean(each_gap, axis=0).min(),
    }
    return {"design": name, **coverages, **pd.DataFrame(rows).mean(), "n_replications": count}


def results() -> Iterator[tuple[str, pd.DataFrame]]:
    names = [(name,) for name in COMPARISONS]
    yield "compare_memory", pd.DataFrame(in_parallel(comparison_cell, names))
    yield "rolling_memory", pd.DataFrame(in_parallel(rolling_cell, [(name,) for name in ROLLING]))
