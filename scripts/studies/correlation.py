"""The level and power of correlation_test, beside three tests that are in common use."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd
import scipy

from lmfdb.core.warnings import collect_warnings
from lmfdb.relations.correlation import correlation_test
from lmfdb.simulate import arfima
from scripts.resume import in_parallel, seeded
from scripts.studies.designs import Rng

COUNT = 400
REPLICATES = 199
BURN_IN = 300
LEVEL = 0.05
Process = Callable[[Rng, int], Any]


def memory(d: float) -> Process:
    return lambda rng, n: arfima(n, d, rng=rng)


def autoregression(*ar: float) -> Process:
    def draw(rng: Rng, n: int) -> Any:
        shocks = rng.normal(size=n + BURN_IN)
        return scipy.signal.lfilter([1], np.append(1, np.negative(ar)), shocks)[BURN_IN:]

    return draw


def plus(shape: Callable[[Any], Any], d: float = 0.3) -> Process:
    return lambda rng, n: arfima(n, d, rng=rng) + shape(np.arange(n))


def month(t: Any) -> Any:
    return np.sin(2 * np.pi * t / 12)


def gappy(rng: Rng, n: int) -> Any:
    return np.where(rng.random(n) < 0.15, np.nan, arfima(n, 0.7, rng=rng))


PROCESSES: dict[str, Process] = {
    "white noise": memory(0),
    "d 0.4": memory(0.4),
    "d 1": memory(1),
    "AR 0.9": autoregression(0.9),
    "cycle": autoregression(1.5, -0.85),
    "heavy tails": lambda rng, n: rng.standard_t(2.5, n),
    "skew": lambda rng, n: np.exp(arfima(n, 0.4, rng=rng) / 2),
    "ties": lambda rng, n: np.maximum(arfima(n, 0.3, rng=rng).round(), 0),
    "gaps": gappy,
    "variance triples": lambda rng, n: arfima(n, 0.2, rng=rng) * (1 + 2 * (np.arange(n) > n / 2)),
    "season": plus(lambda t: 2 * month(t)),
    "faint season": plus(lambda t: 0.4 * month(t)),
    "skewed season": lambda rng, n: np.exp(month(np.arange(n)) + arfima(n, 0.2, rng=rng) / 2),
    "trend": plus(lambda t: 5 * t / len(t)),
    "faint trend": plus(lambda t: 1.5 * t / len(t)),
}
# Each design is two processes, the length, the weight of the first in the second, and the lags.
DESIGNS = [
    *((name, name, n, 0, 0) for name in PROCESSES for n in (100, 500)),
    ("d 1", "d 0.4", 100, 0, 0),
    ("d 1", "d 1", 100, 0, 10),
    ("white noise", "white noise", 100, 0.25, 0),
    ("d 0.4", "d 0.4", 100, 0.35, 0),
    ("d 0.4", "d 0.4", 500, 0.2, 0),
    ("AR 0.9", "AR 0.9", 500, 0.3, 0),
    ("d 1", "d 1", 100, 0.7, 0),
]


def random_phases(x: Any, y: Any, rng: Rng) -> float:
    """Ebisuzaki's p-value: x keeps its periodogram, and gets new phases."""
    amplitudes = np.abs(scipy.fft.rfft(x - x.mean()))
    turns = np.exp(2j * np.pi * rng.random((REPLICATES, len(amplitudes))))
    if len(x) % 2 == 0:  # only the real part of the last coefficient is used
        turns[:, -1] *= np.sqrt(2)
    correlations = np.abs(
        np.corrcoef(y, np.vstack([x, scipy.fft.irfft(amplitudes * turns, len(x))]))
    )
    return float(np.mean(correlations[0, 1:] >= correlations[0, 1]))


def effective_size(x: Any, y: Any) -> float:
    """The p-value of the t test with the sample size that two AR(1) series would be worth."""
    product = np.corrcoef(x[1:], x[:-1])[0, 1] * np.corrcoef(y[1:], y[:-1])[0, 1]
    freedom = max(len(x) * (1 - product) / (1 + product) - 2, 1)
    r = np.corrcoef(x, y)[0, 1]
    return float(2 * scipy.stats.t.sf(abs(r) * np.sqrt(freedom / (1 - r**2)), freedom))


def rivals(x: Any, y: Any, method: str, rng: Rng) -> dict[str, float]:
    """Each rival's p-value, from the complete pairs or their ranks."""
    both = np.array([x, y])[:, np.isfinite(x + y)]
    x, y = scipy.stats.rankdata(both, axis=1) if method == "spearman" else both
    return {
        "Pearson": scipy.stats.pearsonr(x, y).pvalue,
        "random phases": random_phases(x, y, rng),
        "effective size": effective_size(x, y),
    }


def cell(
    first: str, second: str, n: int, weight: float, lags: int, count: int = COUNT
) -> dict[str, Any]:
    rng = seeded("correlation", first, second, n, weight, lags)
    method = "spearman" if first == "ties" else "pearson"
    pvalues = []
    for _ in range(count):
        x = PROCESSES[first](rng, n)
        y = PROCESSES[second](rng, n)
        if weight:
            y = weight * x + np.sqrt(1 - weight**2) * y
        with collect_warnings():
            result = correlation_test(
                x, y, lags=lags, method=method, n_resamples=REPLICATES, rng=rng
            )
        pvalues.append({"ours": result.pvalue} | ({} if lags else rivals(x, y, method, rng)))
    rates = (pd.DataFrame(pvalues) <= LEVEL).mean()
    design = first if first == second else f"{first} and {second}"
    head = {"design": design, "n": n, "correlation": weight, "lags": lags}
    return head | dict(rates) | {"n_replications": count}


def results() -> Iterator[tuple[str, pd.DataFrame]]:
    yield "correlation", pd.DataFrame(in_parallel(cell, DESIGNS))
