"""Pairs of series in which the direction of causality is known."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy

from lmfdb import simulate
from lmfdb.core.inputs import FloatArray
from lmfdb.spectral.fractional import fractional_difference
from scripts.studies.designs import Rng, garch

BURN_IN = 200
STRONG_FEEDBACK = ((0, 0, 0, 3.0), (1, -0.7))


@dataclass(frozen=True)
class System:
    """The first cause enters the effect's shocks with the `weights`, at the delays 1, 2, ....

    `feedback` is the filter by which the effect's own part drives that cause. The shocks of all
    the series have the `correlation`, and may share their volatility.
    """

    weights: tuple[float, ...] = ()
    cause_d: float = 0.0
    cause_ar: tuple[float, ...] = ()
    effect_d: float = 0.0
    effect_ar: tuple[float, ...] = ()
    feedback: tuple[tuple[float, ...], tuple[float, ...]] = ((0.0,), (1.0,))
    correlation: float = 0.0
    volatility: str = "constant"
    seasonal: bool = False
    n_causes: int = 1
    n_effects: int = 1
    n: int = 300

    def _scale(self, rng: Rng, length: int) -> Any:
        if self.volatility == "stochastic":
            return np.exp(simulate.arfima(length, 0, ar=0.95, sigma=0.2, rng=rng))
        if self.volatility == "break":
            return 1 + 2 * (np.arange(length) > length - self.n / 3)
        if self.volatility == "garch":
            return np.sqrt(scipy.signal.lfilter([0, 0.2], [1, -0.8], garch(rng, (1, length)) ** 2))
        return 1.0

    def draw(self, rng: Rng) -> dict[str, FloatArray]:
        """The arguments `cause` and `effect`, with a column for each series."""
        length, count = BURN_IN + self.n, self.n_causes + self.n_effects
        own, shared = rng.normal(size=(count, length)), rng.normal(size=length)
        shocks = np.sqrt(1 - self.correlation) * own + np.sqrt(self.correlation) * shared
        shocks *= self._scale(rng, length)
        y = _coloured(shocks[: self.n_causes], self.cause_d, self.cause_ar)
        x = _coloured(shocks[self.n_causes :], self.effect_d, self.effect_ar)
        y[0] += scipy.signal.lfilter(*self.feedback, x[0])
        push = scipy.signal.lfilter([0, *self.weights], [1], y[:1])
        x[:1] += _coloured(push, self.effect_d, self.effect_ar)
        if self.seasonal:
            x, y = (z + rng.normal(size=12)[np.arange(length) % 12] for z in (x, y))
        return {"cause": y[:, BURN_IN:].T, "effect": x[:, BURN_IN:].T}


def _coloured(shocks: FloatArray, d: float, ar: tuple[float, ...]) -> FloatArray:
    short = scipy.signal.lfilter([1], [1, *(-a for a in ar)], shocks)
    return np.array([fractional_difference(row, -d) for row in short])


def delayed(weight: float, delay: int) -> tuple[float, ...]:
    """The weights of an effect that acts at one delay."""
    return (0.0,) * (delay - 1) + (weight,)


PLAIN = System(effect_ar=(0.6,))
LONG = System(cause_d=0.3, effect_d=0.4)
# The default's constants were chosen on these.
TUNED = {
    "none": PLAIN,
    "none, long memory": LONG,
    "none, strong feedback": System(cause_d=0.3, effect_d=0.3, feedback=STRONG_FEEDBACK),
    "none, correlated shocks": System(cause_ar=(0.8,), effect_ar=(0.9,), correlation=0.6),
    "none, shared volatility": replace(PLAIN, volatility="stochastic"),
    "none, seasons": replace(PLAIN, seasonal=True),
    "AR cause and effect": replace(PLAIN, weights=(0.12,), cause_ar=(0.5,)),
    "very persistent cause": replace(PLAIN, weights=(0.06,), cause_ar=(0.9,)),
    "very persistent effect": System((0.15,), effect_ar=(0.9,)),
    "long memory": replace(LONG, weights=(0.13,)),
    "delay 2": replace(PLAIN, weights=delayed(0.16, 2)),
    "delay 3": replace(PLAIN, weights=delayed(0.2, 3)),
    "delay 5": replace(PLAIN, weights=delayed(0.25, 5)),
    "delay 8": replace(PLAIN, weights=delayed(0.3, 8)),
    "spread over 4 delays": replace(PLAIN, weights=(0.1,) * 4),
    "spread, AR(3) effect": System((0.1, -0.1, 0.1), effect_ar=(0.3, 0.1, 0.3)),
    "one cause of three": replace(PLAIN, weights=(0.17,), n_causes=3, correlation=0.3),
}
HELD_OUT = {
    "none, d 0.45, feedback, n 1000": System(
        cause_d=0.2, effect_d=0.45, feedback=((0.5, 0, 0, 0, 0, 2.0), (1, -0.5)), n=1000
    ),
    "none, d 0.4, correlated shocks": System(cause_d=0.4, effect_d=0.4, correlation=0.8, n=500),
    "none, shared GARCH": replace(LONG, volatility="garch", correlation=0.3),
    "none, shared break in variance": replace(PLAIN, cause_ar=(0.7,), volatility="break"),
    "none, two by two, n 120": replace(LONG, n_causes=2, n_effects=2, correlation=0.5, n=120),
    "delay 1, n 100": System((0.22,), effect_ar=(0.3,), n=100),
    "delay 4, AR cause": System(delayed(-0.15, 4), cause_ar=(0.7,), effect_ar=(0.4,)),
    "delay 6, long memory, n 800": replace(LONG, weights=delayed(0.12, 6), n=800),
    "delay 7, n 150": replace(PLAIN, weights=delayed(0.45, 7), n=150),
    "fading over 6 delays": System(tuple(0.12 * 0.7**k for k in range(6)), effect_d=0.2),
    "both ways": System((0.14,), effect_ar=(0.5,), feedback=((0, 0.3, 0.3), (1,))),
    "one cause of two, two effects": replace(
        PLAIN, weights=delayed(0.22, 2), n_causes=2, n_effects=2, correlation=0.5
    ),
}


@dataclass(frozen=True)
class Triangle:
    """A `pair` with given series, of which the first enters both by the filters `to_...`.

    The filters start at the delay 0. The cause enters that given series by `from_cause`.
    """

    pair: System = PLAIN
    to_cause: tuple[float, ...] = (0.0,)
    to_effect: tuple[float, ...] = (0.0,)
    from_cause: tuple[float, ...] = (0.0,)
    given_d: float = 0.0
    given_ar: tuple[float, ...] = ()
    n_given: int = 1

    def draw(self, rng: Rng) -> dict[str, FloatArray]:
        """The arguments `cause`, `effect` and `given`, with a column for each series."""
        series = replace(self.pair, n=BURN_IN + self.pair.n).draw(rng)
        y = series["cause"]
        x = series["effect"]
        g = _coloured(rng.normal(size=(self.n_given, len(y))), self.given_d, self.given_ar).T
        g[:, 0] += scipy.signal.lfilter(self.from_cause, [1], y[:, 0])
        y[:, 0] += scipy.signal.lfilter(self.to_cause, [1], g[:, 0])
        x[:, 0] += scipy.signal.lfilter(self.to_effect, [1], g[:, 0])
        return {"cause": y[BURN_IN:], "effect": x[BURN_IN:], "given": g[BURN_IN:]}


def after(delay: int, weight: float = 1.0) -> tuple[float, ...]:
    """A filter that acts at one delay."""
    return (0.0,) * delay + (weight,)


COMMON = Triangle(to_cause=after(1), to_effect=after(2), given_ar=(0.5,))
LONG_COMMON = Triangle(LONG, to_cause=after(1), to_effect=after(4), given_d=0.4)
CHAIN = Triangle(from_cause=after(1), to_effect=after(1, 0.5), given_ar=(0.5,))
# No constant was chosen on these.
GIVEN = {
    "common cause, long memory, delays 1 and 4": LONG_COMMON,
    "common cause, d 0.45, delays 7 and 10, n 1000": Triangle(
        replace(LONG, n=1000), to_cause=after(7), to_effect=after(10), given_d=0.45
    ),
    "common cause, long memory, fading responses": replace(
        LONG_COMMON,
        to_cause=tuple(0.7**k for k in range(30)),
        to_effect=(0.0, 0.0, *(0.5 * 0.9**k for k in range(60))),
    ),
    "common cause, shared volatility": replace(
        COMMON, pair=replace(PLAIN, volatility="stochastic")
    ),
    "common cause among four, n 120": replace(COMMON, pair=replace(LONG, n=120), n_given=4),
    "only through the given series": CHAIN,
    "delay 1, common cause": replace(COMMON, pair=replace(PLAIN, weights=(0.15,))),
    "delay 3, common cause": replace(COMMON, pair=replace(PLAIN, weights=delayed(0.2, 3))),
    "delay 1, long-memory common cause": replace(LONG_COMMON, pair=replace(LONG, weights=(0.15,))),
    "delay 2, also through the given series": replace(
        CHAIN, pair=replace(PLAIN, weights=delayed(0.25, 2))
    ),
}
