"""Series as people have them: the designs on which `fit` is tuned, and ten that it is not."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from lmfdb import simulate
from lmfdb.core.inputs import FloatArray
from scripts.studies.designs import Rng, garch

Change = Callable[[FloatArray, Rng], Any]


@dataclass(frozen=True)
class Design:
    """ARFIMA with a `change`. `has` names its true parts; `rise` is its trend over the record.

    `spectrum`, where it is known, turns the frequencies and the ARFIMA spectrum into the design's.
    """

    d: float
    ar: tuple[float, ...] = ()
    ma: tuple[float, ...] = ()
    change: Change | None = None
    shocks: Any = "gaussian"
    period: int | None = None  # told to the method
    has: tuple[str, ...] = ()
    mean: float | None = 0.0
    rise: float | None = 0.0
    spectrum: Callable[[FloatArray, FloatArray], Any] | None = None

    def draw(self, rng: Rng, n: int) -> FloatArray:
        x = simulate.arfima(n, self.d, ar=self.ar, ma=self.ma, innovations=self.shocks, rng=rng)
        return np.asarray(self.change(x, rng)) if self.change else x

    def memory_between(self, shortest: float, longest: float) -> float | None:
        """The true slope of the spectrum between two periods, as a d, if it is known."""
        if self.change and not self.spectrum:
            return None
        at = 2 * np.pi / np.geomspace(shortest, longest, 400)
        gain = 2 * np.sin(at / 2)
        response = scipy.signal.freqz([1, *self.ma], [1, *np.negative(self.ar)], at)[1]
        own = gain ** (-2 * self.d) * np.abs(response) ** 2
        whole = self.spectrum(at, own) if self.spectrum else own
        return float(-np.polyfit(np.log(gain), np.log(whole), 1)[0] / 2)


def unchanged(_: FloatArray, own: FloatArray) -> FloatArray:
    """The spectrum of a design whose change is one that `fit` takes out."""
    return own


def elapsed(x: FloatArray) -> FloatArray:
    return np.arange(len(x), dtype=float) / len(x)


def wave(x: FloatArray, period: float) -> FloatArray:
    return np.cos(2 * np.pi * np.arange(len(x), dtype=float) / period)


def log_square_noise(variance: float) -> Change:
    """The skewed noise in the logarithm of squared returns, centred and scaled."""
    center, spread = scipy.special.digamma(0.5) + np.log(2), np.pi / np.sqrt(2 * variance)
    return lambda x, rng: x + (np.log(rng.chisquare(1, len(x))) - center) / spread


def without(where: Change) -> Change:
    return lambda x, rng: np.where(where(x, rng), np.nan, x)


def spikes(x: FloatArray, rng: Rng) -> FloatArray:
    return np.asarray(x + rng.choice([-10.0, 0.0, 10.0], len(x), p=[0.005, 0.99, 0.005]))


def outages(x: FloatArray, rng: Rng) -> Any:
    """A fifth of the record, in runs of ten."""
    return np.repeat(rng.random(len(x)) < 0.2, 10)[: len(x)]


TUNED = {
    "white": Design(0),
    "d 0.1": Design(0.1),
    "d 0.3": Design(0.3),
    "d 0.9": Design(0.9, mean=None),
    "AR 0.6": Design(0.3, ar=(0.6,)),
    "AR 0.8": Design(0.3, ar=(0.8,)),
    "AR 0.95 alone": Design(0, ar=(0.95,)),
    "ARMA 0.9 -0.6 alone": Design(0, ar=(0.9,), ma=(-0.6,)),
    "MA -0.8": Design(0.4, ma=(-0.8,)),
    "cycle": Design(0.3, ar=(1.5, -0.8)),
    "AR(3) MA(2)": Design(0.25, ar=(0.5, -0.3, 0.3), ma=(0.4, 0.3)),
    "volatility, noise 5": Design(0.4, change=log_square_noise(5), spectrum=lambda _, own: own + 5),
    "volatility, noise 20": Design(
        0.4, change=log_square_noise(20), spectrum=lambda _, own: own + 20
    ),
    "random walk in noise": Design(
        1, change=lambda x, rng: rng.normal(x, 3), mean=None, spectrum=lambda _, own: own + 9
    ),
    "seasonal AR": Design(0.3, ar=(0,) * 11 + (0.7,), period=12, has=("season",)),
    "fixed seasons": Design(
        0.3,
        change=lambda x, _: x + 8 * wave(x, 12) ** 3,
        period=12,
        has=("season",),
        spectrum=unchanged,
    ),
    "trend": Design(
        0.2,
        change=lambda x, _: x + 2 * elapsed(x),
        has=("trend",),
        mean=None,
        rise=2,
        spectrum=unchanged,
    ),
    "level shift": Design(
        0.1,
        change=lambda x, _: x + 1.5 * (elapsed(x) > 0.6),
        has=("shift",),
        mean=None,
        spectrum=unchanged,
    ),
    "variance break": Design(
        0.3, change=lambda x, _: x * (1 + 3 * (elapsed(x) > 0.75)), spectrum=unchanged
    ),
    "outliers": Design(0.4, change=spikes, spectrum=unchanged),
    "lognormal": Design(
        0.4,
        change=lambda x, _: np.exp(x),
        mean=np.exp(scipy.special.gamma(0.2) / scipy.special.gamma(0.6) ** 2 / 2),
        spectrum=unchanged,
    ),
    "10% missing": Design(
        0.3, ar=(0.4,), change=without(lambda x, rng: rng.random(len(x)) < 0.1), spectrum=unchanged
    ),
    "a gap of 15%": Design(
        0.3, change=without(lambda x, _: np.abs(elapsed(x) - 0.4) < 0.075), spectrum=unchanged
    ),
}

# Short series, each with its length. These were tuned on too.
SHORT = {
    "AR 0.8 alone": (Design(0, ar=(0.8,)), 100),
    "d 0.4": (Design(0.4), 100),
    "AR 0.3 alone": (Design(0, ar=(0.3,)), 200),
    "MA 0.3 alone": (Design(0, ma=(0.3,)), 300),
    "AR 0.2 alone": (Design(0, ar=(0.2,)), 500),
    "AR(2) alone": (Design(0, ar=(0.4, 0.2)), 500),
}

# No constant of `fit` may be chosen by looking at these.
HELD_OUT = {
    "d -0.25": Design(-0.25),
    "d 0.65, AR -0.4, t shocks": Design(0.65, ar=(-0.4,), shocks="t", mean=None),
    "AR(2) MA(1) alone": Design(0, ar=(1.1, -0.3), ma=(0.5,)),
    "d 0.2, GARCH shocks": Design(0.2, shocks=garch),
    "two AR(1) summed": Design(
        0,
        ar=(0.3,),
        change=lambda x, rng: x + 0.4 * simulate.arfima(len(x), 0, ar=0.93, rng=rng),
        spectrum=lambda at, own: own + 0.16 / (1 + 0.93**2 - 1.86 * np.cos(at)),
    ),
    "hinged trend": Design(
        0.25,
        change=lambda x, _: x + 8 * np.maximum(elapsed(x) - 0.5, 0),
        spectrum=unchanged,
        has=("trend",),
        mean=None,
        rise=None,
    ),
    "early shift, AR 0.4": Design(
        0.15,
        ar=(0.4,),
        change=lambda x, _: x - 3 * (elapsed(x) > 0.2),
        spectrum=unchanged,
        has=("shift",),
        mean=None,
    ),
    "untold week, outages": Design(
        0.35,
        change=lambda x, rng: without(outages)(x + 2 * (np.arange(len(x)) % 7 > 4), rng),
        has=("season",),
        mean=4 / 7,
        spectrum=unchanged,
    ),
    "counts": Design(
        0.3,
        change=lambda x, rng: rng.poisson(np.maximum(8 + 2 * x, 0)).astype(float),
        mean=8,
        spectrum=lambda _, own: 4 * own + 8,
    ),
    "growth, seasons, spikes": Design(
        0.4,
        change=lambda x, rng: np.exp(0.05 * spikes(x, rng) + 0.2 * wave(x, 12) + 2 * elapsed(x)),
        period=12,
        has=("season", "trend"),
        mean=None,
        rise=None,
    ),
}

# A real trend where it is hardest to measure. These are held out as well.
LATER = {
    "trend, noise 5": (
        Design(
            0.4,
            change=lambda x, rng: log_square_noise(5)(x, rng) + 4 * elapsed(x),
            has=("trend",),
            mean=None,
            rise=4,
        ),
        500,
    ),
    "trend, MA -0.8": (
        Design(
            0.4, ma=(-0.8,), change=lambda x, _: x + elapsed(x), has=("trend",), mean=None, rise=1
        ),
        500,
    ),
}
