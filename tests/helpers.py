"""Literal formulas and Monte Carlo tolerances shared by the tests."""

from pathlib import Path

import numpy as np
import pandas as pd

ROOT = Path(__file__).parent.parent

# With a few hundred simulated checks in the suite, 3.5 standard errors keeps false alarms rare.
Z = 3.5


def published(name):
    return pd.read_csv(ROOT / "lmfdb" / "data" / "published" / f"{name}.csv")


def rate_error(rate, *replications):
    """The standard error of a rate, or of the difference between independent estimates of it."""
    return np.sqrt(rate * (1 - rate) * sum(1 / count for count in replications))


def at_least(hits, rate):
    """Whether the share of hits is within Monte Carlo error of `rate`, or above it."""
    return np.mean(hits) >= rate - Z * rate_error(rate, np.size(hits))


def covers(result, value):
    return (
        result is not None
        and result.confidence_interval.low <= value <= result.confidence_interval.high
    )


def assert_rates(table, low=0.0, high=1.0):
    """Each rate of a Monte Carlo table is within error of the range from low to high."""
    count = table.n_replications
    inside = table.rate.between(
        low - Z * rate_error(low, count), high + Z * rate_error(high, count)
    )
    assert inside.all(), f"\n{table[~inside].to_string()}"


def slow_transform(x, frequencies):
    t = np.arange(1, len(x) + 1)
    return np.exp(-1j * np.outer(frequencies, t)) @ x / np.sqrt(2 * np.pi * len(x))


def slow_periodogram(x, m):
    frequencies = 2 * np.pi * np.arange(1, m + 1) / len(x)
    return frequencies, np.abs(slow_transform(x, frequencies)) ** 2
