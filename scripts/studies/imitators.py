"""The standard imitators of long memory, true memory beside them, and eight untuned designs."""

from typing import Any

import numpy as np
import scipy

from lmfdb import simulate
from lmfdb.core.inputs import FloatArray
from scripts.studies.designs import Rng
from scripts.studies.realistic_designs import Design, elapsed, log_square_noise, outages

# A recursion starts this long before the record, so that its start is forgotten.
BURN_IN = 500


def ar(x: FloatArray, rng: Rng, coefficient: float) -> FloatArray:
    """An AR(1) of variance one, as long as `x`."""
    sigma = np.sqrt(1 - coefficient**2)
    return simulate.arfima(len(x), 0, ar=coefficient, sigma=sigma, rng=rng)


def ar_spectrum(frequencies: FloatArray, coefficient: float) -> FloatArray:
    return (1 - coefficient**2) / (1 + coefficient**2 - 2 * coefficient * np.cos(frequencies))


def sum_of_ar(deviations: dict[float, float]) -> Design:
    """Independent AR(1)s, with a standard deviation for each coefficient."""
    return Design(
        0,
        change=lambda x, rng: sum(size * ar(x, rng, a) for a, size in deviations.items()),
        spectrum=lambda at, _: sum(size**2 * ar_spectrum(at, a) for a, size in deviations.items()),
    )


def shifts(x: FloatArray, rng: Rng, count: float) -> FloatArray:
    """A level that jumps by a standard normal amount, `count` times on average."""
    return np.cumsum((rng.random(len(x)) < count / len(x)) * rng.normal(size=len(x)))


def absolute_garch(x: FloatArray, rng: Rng) -> FloatArray:
    """The absolute returns of a GARCH(0.08, 0.9) of variance one."""
    variance, sizes = 1.0, []
    for shock in rng.normal(size=BURN_IN + len(x)):
        sizes.append(abs(shock) * variance**0.5)
        variance = 0.02 + 0.08 * sizes[-1] ** 2 + 0.9 * variance
    return np.array(sizes[BURN_IN:])


def regimes(x: FloatArray, rng: Rng, levels: tuple[float, ...], chance: float) -> FloatArray:
    """A level that moves to another of the `levels` with this chance at each step."""
    moves = (rng.random(len(x)) < chance) * rng.integers(1, len(levels), len(x))
    return np.array(levels)[(rng.integers(len(levels)) + np.cumsum(moves)) % len(levels)]


def permanent_breaks(x: FloatArray, _: Rng) -> FloatArray:
    """Engle and Smith's STOPBREAK: the larger a shock, the more of it stays in the level."""
    kept = x**3 / (40 + x**2)
    return x + np.cumsum(kept) - kept


def on_moving_level(d: float, change: Any, **arma: Any) -> Design:
    """A design that has neither a mean nor a true slope."""
    return Design(d, change=change, has=("trend", "shift"), mean=None, rise=None, **arma)


IMITATORS = {
    "absolute GARCH returns": Design(0, change=absolute_garch, mean=None),
    "AR 0.98 under noise": Design(
        0,
        change=lambda x, rng: log_square_noise(np.pi**2 / 2)(ar(x, rng, 0.98), rng),
        spectrum=lambda at, _: ar_spectrum(at, 0.98) + np.pi**2 / 2,
    ),
    "AR 0.5 + AR 0.95": sum_of_ar({0.5: 1, 0.95: 0.7}),
    "AR 0.3 + AR 0.93": sum_of_ar({0.3: 1, 0.93: 1}),
    "two regimes": Design(
        0,
        change=lambda x, rng: x + regimes(x, rng, (0, 1), 0.01),
        has=("shift",),
        mean=0.5,
        spectrum=lambda at, white: white + ar_spectrum(at, 0.98) / 4,
    ),
    "shifts under noise 5": on_moving_level(0, lambda x, rng: 5**0.5 * x + shifts(x, rng, 6.1)),
    "shifts, AR 0.5": on_moving_level(0, lambda x, rng: ar(x, rng, 0.5) + shifts(x, rng, 3)),
    "a slow wave": on_moving_level(0, lambda x, _: 3**0.5 * x + np.sin(4 * np.pi * elapsed(x))),
    "a hump, AR 0.4": on_moving_level(
        0, lambda x, rng: ar(x, rng, 0.4) + 1.5 * np.exp(-(((elapsed(x) - 0.6) / 0.12) ** 2))
    ),
}

# What fair rivals must not cost.
TRUE_MEMORY = {
    "fractional noise, d 0.3": Design(0.3),
    "d 0.4 under noise 5": Design(0.4, change=log_square_noise(5), spectrum=lambda _, own: own + 5),
    "random walk": Design(1, mean=None),
    "d 0.2 with shifts": on_moving_level(0.2, lambda x, rng: x + shifts(x, rng, 4)),
    "d 0.3, censored": Design(0.3, change=lambda x, _: np.maximum(x, -0.3), mean=None),
    "d 0.3, sign only": Design(0.3, change=lambda x, _: np.sign(x)),
}

# These were written before the prior was, and no constant may be chosen by looking at them.
UNTUNED = {
    "three AR(1) summed": sum_of_ar({0.1: 1, 0.75: 0.8, 0.97: 0.6}),
    "permanent breaks": on_moving_level(0, permanent_breaks),
    "three regimes, MA 0.4": Design(
        0,
        ma=(0.4,),
        change=lambda x, rng: x + regimes(x, rng, (-1, 0, 1), 0.02),
        has=("shift",),
        spectrum=lambda at, own: own + ar_spectrum(at, 0.97) * 2 / 3,
    ),
    "a smooth transition, AR 0.6": on_moving_level(
        0, lambda x, _: x + 2.5 * scipy.special.expit(15 * (elapsed(x) - 0.35)), ar=(0.6,)
    ),
    "d 0.35, MA 0.4, t shocks": Design(0.35, ma=(0.4,), shocks="t"),
    "d 0.45 under noise 2, outages": Design(
        0.45,
        change=lambda x, rng: np.where(outages(x, rng), np.nan, rng.normal(x, 2**0.5)),
        spectrum=lambda _, own: own + 2,
    ),
    "d 0.25 on a slow wave": on_moving_level(
        0.25, lambda x, _: x + 0.8 * np.cos(5 * np.pi * elapsed(x) + 1)
    ),
    "d 1.2, AR -0.3": Design(1.2, ar=(-0.3,), mean=None),
}
