"""The level and the power of the test of peaks, beside the AR(1) test, and the bands' coverage."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

import lmfdb
from lmfdb.core.inputs import FloatArray
from lmfdb.spectral.periodogram import fourier_frequencies, ordinates
from scripts.resume import in_parallel, seeded

COUNT = 400
SIZES = (100, 1000)
N_RESAMPLES = 399
LINE_HEIGHT = 11  # over the noise's spectrum, which gives a power near one half at n = 1000
NEAR_THE_POLE = 5  # ordinates
BANDS = {"slow": (5, 10), "any": (5, None)}  # of cycles in the record, in which a wave may lie


@dataclass(frozen=True)
class Noise:
    """An ARFIMA series, with white noise of the standard deviation `error` added to it."""

    d: float = 0.0
    ar: float = 0.0
    ma: float = 0.0
    error: float = 0.0

    def spectrum(self, frequencies: FloatArray) -> FloatArray:
        z = np.exp(-1j * frequencies)
        gain = np.abs((1 + self.ma * z) / (1 - self.ar * z)) ** 2 * np.abs(1 - z) ** (-2 * self.d)
        return np.asarray((gain + self.error**2) / (2 * np.pi))

    def draw(self, n: int, size: int, rng: np.random.Generator) -> FloatArray:
        signal = lmfdb.simulate.arfima(n, self.d, ar=self.ar, ma=self.ma, size=size, rng=rng)
        return np.asarray(signal + rng.normal(0, self.error, signal.shape))


RED = {"white": Noise(), "AR 0.7": Noise(ar=0.7)}
NOISES = RED | {
    "AR 0.95": Noise(ar=0.95),
    "d -0.3": Noise(-0.3),
    "d 0.2": Noise(0.2),
    "d 0.4": Noise(0.4),
    "d 0.6": Noise(0.6),
    "d 0.9": Noise(0.9),
    "d 0.3, AR 0.5": Noise(0.3, ar=0.5),
    "d 0.3, MA 0.5": Noise(0.3, ma=0.5),
    "d 0.45 under noise": Noise(0.45, error=2),
}


def red_noise_rejects(x: FloatArray) -> bool:
    """Fisher's test at 5%, on the periodogram over the spectrum of an AR(1)."""
    x = x - x.mean()
    n = len(x)
    root = x[1:] @ x[:-1] / (x @ x)
    ratios = (ordinates(x) * (1 + root**2 - 2 * root * np.cos(fourier_frequencies(n))))[:-1]
    return bool(len(ratios) * (1 - ratios.max() / ratios.sum()) ** (len(ratios) - 1) <= 0.05)


def on_noise(name: str, n: int, count: int = COUNT) -> dict[str, Any]:
    """False peaks, and the bands' coverage and their ratio of ends."""
    rng = seeded("spectrum", name, n)
    series = NOISES[name].draw(n, count, rng)
    truth = NOISES[name].spectrum(fourier_frequencies(n))
    rejects, covers, ratios = [], [], []
    for x in series:
        result = lmfdb.spectral_density(x, n_resamples=N_RESAMPLES, rng=rng)
        low, high = result.confidence_interval
        rejects.append(result.pvalue <= 0.05)
        covers.append((low <= truth) & (truth <= high))
        ratios.append(np.median(high / low))
    coverage = np.mean(covers, axis=0)
    return {
        "noise": name,
        "n": n,
        "false_peak": np.mean(rejects),
        "ar1_false_peak": np.mean([red_noise_rejects(x) for x in series]),
        "covers": coverage.mean(),
        "covers_near_the_pole": coverage[:NEAR_THE_POLE].mean(),
        "covers_at_the_first": coverage[0],
        "high_over_low": np.median(ratios),
        "n_replications": count,
    }


def on_wave(name: str, n: int, band: str, count: int = COUNT) -> dict[str, Any]:
    """The power against a wave of random frequency and phase, in noise that suits both tests."""
    rng = seeded("spectrum", name, n, band)
    fewest, most = BANDS[band]
    at = 2 * np.pi * rng.uniform(fewest, most or n / 2 - fewest, (count, 1)) / n
    amplitude = np.sqrt(8 * np.pi * LINE_HEIGHT * RED[name].spectrum(at) / n)
    waves = amplitude * np.cos(at * np.arange(n) + rng.uniform(0, 2 * np.pi, (count, 1)))
    series = RED[name].draw(n, count, rng) + waves
    pvalues = [lmfdb.spectral_density(x, n_resamples=39, rng=rng).pvalue for x in series]
    return {
        "noise": name,
        "n": n,
        "wave": band,
        "power": np.mean(np.array(pvalues) <= 0.05),
        "ar1_power": np.mean([red_noise_rejects(x) for x in series]),
        "n_replications": count,
    }


def results() -> Iterator[tuple[str, pd.DataFrame]]:
    noises = [(name, n) for name in NOISES for n in SIZES]
    yield "spectrum_levels", pd.DataFrame(in_parallel(on_noise, noises))
    waves = [(name, n, band) for name in RED for n in SIZES for band in BANDS]
    yield "spectrum_power", pd.DataFrame(in_parallel(on_wave, waves))
