"""Their Figure 1 and solar cycle, and how often the hybrid and our default cover."""

import itertools
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import scipy

import lmfdb
from lmfdb.app.demo import peak_period
from lmfdb.core.inputs import FloatArray
from lmfdb.core.warnings import collect_warnings
from lmfdb.estimators.whittle import expand, fit_unit
from lmfdb.estimators.whittle_variants import Variant, yule_walker
from lmfdb.papers import kreiss_paparoditis as paper
from lmfdb.spectral.autocovariance import arfima_autocovariance
from lmfdb.spectral.periodogram import fourier_frequencies, ordinates
from scripts.resume import in_parallel, seeded
from scripts.studies.designs import best_ar1, kreiss_paparoditis

# The sizes of Section 6.2.
N_REPLICATIONS = 500
N_RESAMPLES = 1000
N_FOR_TRUTH = 10_000
# Fewer where each fit is a search.
N_CALLS = 200
N_FOR_COVERAGE = 300
N_FITS_FOR_TRUTH = 2000
BLOCKS = {50: (4, 7, 11, 15, 20), 1000: (10, 16, 22, 35, 60)}
AR1 = lmfdb.models.AR(1)
AR2 = lmfdb.models.AR(2)
# The paper's peaks, at 0.090625 and 0.09375 cycles a year, are multiples of 1/320.
GRID_LENGTH = 320

Method = tuple[str, int | None]  # a name, and the block length if it has one


def ratio_estimates(power: FloatArray, n: int) -> FloatArray:
    """Section 6.2's coefficient and the variance that goes with it, along the last axis."""
    coefficient = power @ np.cos(fourier_frequencies(n)) / power.sum(axis=-1)
    variance = 2 * np.pi * power.mean(axis=-1) * (1 - coefficient**2)
    return np.stack([coefficient, variance], axis=-1)


def bootstrap_errors(x: FloatArray, rng: np.random.Generator) -> dict[Method, FloatArray]:
    """The ratio estimator's error by each of the paper's methods, which share their draws."""
    n = len(x)
    values = (x - x.mean()) / x.std()
    power = ordinates(values)
    spectrum, _ = paper.kernel_estimate(power, n, None)
    center = ratio_estimates(spectrum, n)
    new = paper.exponential_periodograms(spectrum)(rng, N_RESAMPLES)
    errors = ratio_estimates(new, n) - center

    room = 1 - np.abs(center[:1])
    at = expand(AR1.log_shape(fourier_frequencies(n)), center, room)
    v1 = paper.independent_variance(at, spectrum, n)
    hessians = at.hessian(new, n)
    # The ratio minimises (2.1) without the sum of the log shape, so its Hessian lacks that too.
    hessians[:, 0, 0] -= 2 / n * at.second[0, 0].sum()

    deviation = np.sqrt((1 - ratio_estimates(power, n)[0] ** 2) / n)
    quantiles = scipy.stats.norm.ppf(np.arange(1, N_RESAMPLES + 1) / (N_RESAMPLES + 1))
    found: dict[Method, FloatArray] = {
        ("multiplicative", None): errors[:, 0],
        ("normal", None): deviation * quantiles,
    }
    for b in BLOCKS[n]:
        short = expand(AR1.log_shape(fourier_frequencies(b)), center, room)
        smoothed = np.interp(fourier_frequencies(b), fourier_frequencies(n), spectrum)
        weights = short.gradient * smoothed / short.spectrum
        v2 = paper.subsample_variance(values, weights, b, Variant("standard", n))
        found["hybrid", b] = paper.rescale(errors, hessians, v1, paper.repaired(v1, v2))[:, 0]
    return found


def distances(process: str, n: int) -> pd.DataFrame:
    """One panel of Figure 1. `bias` and `spread` show where a distance comes from."""
    rng = seeded("kreiss_paparoditis", process, n)
    paths = kreiss_paparoditis(rng, n, process, size=N_FOR_TRUTH)
    truth = ratio_estimates(ordinates(paths), n)[:, 0] - best_ar1(process)[0]
    with collect_warnings():
        by_series = [bootstrap_errors(x, rng) for x in paths[:N_REPLICATIONS]]

    # On a common grid of probabilities, the distance is the mean gap between sorted values.
    true_quantiles = np.quantile(truth, (np.arange(N_RESAMPLES) + 0.5) / N_RESAMPLES)
    errors = {method: np.sort([each[method] for each in by_series]) for method in by_series[0]}
    gaps = {
        method: np.sqrt(n) * np.abs(draws - true_quantiles).mean(axis=1)
        for method, draws in errors.items()
    }
    rows = []
    for method, draws in errors.items():
        excess = gaps[method] - gaps["multiplicative", None]
        rows.append(
            {
                "process": process,
                "n": n,
                "method": method[0],
                "block_length": method[1],
                "distance": gaps[method].mean(),
                "standard_error": scipy.stats.sem(gaps[method]),
                "excess": excess.mean(),
                "excess_error": scipy.stats.sem(excess),
                "bias": draws.mean(),
                "true_bias": truth.mean(),
                "spread": draws.std(axis=1).mean() / truth.std(),
            }
        )
    return pd.DataFrame(rows)


def distances_of_the_calls(process: str, n: int) -> pd.DataFrame:
    """The same distance for the published call and our default, which both minimise (2.1)."""
    rng = seeded("whittle_distances", process, n)
    paths = kreiss_paparoditis(rng, n, process, size=N_FITS_FOR_TRUTH)
    calls = {"published": paper.whittle_bootstrap, "default": lmfdb.whittle_bootstrap}
    rows = []
    with collect_warnings():
        truth = np.array([lmfdb.whittle(x, AR1).params[0] for x in paths]) - best_ar1(process)[0]
        for name, call in calls.items():
            gaps = []
            for x in paths[:N_CALLS]:
                result = call(x, AR1, n_resamples=499, rng=rng)
                errors = result.estimate[0] - result.bootstrap_distribution[:, 0]
                gaps.append(np.sqrt(n) * scipy.stats.wasserstein_distance(errors, truth))
            rows.append(
                {
                    "process": process,
                    "n": n,
                    "procedure": name,
                    "distance": np.mean(gaps),
                    "standard_error": scipy.stats.sem(gaps),
                    "true_bias": truth.mean(),
                }
            )
    return pd.DataFrame(rows)


def grid_period(ar: FloatArray, length: int) -> float:
    """The period of an autoregression's highest peak, among the frequencies j / `length`."""
    gain = np.abs(scipy.fft.rfft(np.append(1, -ar), length))
    return length / (1 + int(gain[1:].argmin()))


def sunspot_peaks(sunspots: FloatArray) -> pd.DataFrame:
    """The main period by each estimator and order, on the paper's grid and off it."""
    rows = []
    for order in (2, 9):
        fits = {
            "Whittle": lmfdb.whittle(sunspots, lmfdb.models.AR(order)).params[:-1],
            "Yule-Walker": yule_walker((sunspots - sunspots.mean())[None], order)[0],
        }
        for estimator, ar in fits.items():
            periods = {"on_grid": grid_period(ar, GRID_LENGTH), "exact": grid_period(ar, 2**20)}
            rows.append({"order": order, "estimator": estimator, **periods})
    return pd.DataFrame(rows)


def sunspot_period(sunspots: FloatArray) -> pd.DataFrame:
    """The percentile interval of the period, by three ways to turn L* into replicates."""
    result = paper.whittle_bootstrap(sunspots, AR2, n_resamples=9999, rng=0)
    errors = result.estimate - result.bootstrap_distribution
    fit = fit_unit(sunspots, AR2, "standard", None, None)
    spectrum, _ = paper.kernel_estimate(fit.power, len(sunspots), None)
    center = paper.bootstrap_world(fit, spectrum).params * fit.units
    readings = {
        "estimate - error": result.bootstrap_distribution,
        "estimate + error": result.estimate + errors,
        "pseudo-true value + error": center + errors,
    }
    rows = []
    for reading, replicates in readings.items():
        low, high = np.quantile(peak_period(replicates), [0.025, 0.975])
        estimate = float(peak_period(result.estimate))
        rows.append({"replicates": reading, "estimate": estimate, "low": low, "high": high})
    return pd.DataFrame(rows)


def cycles(*peaks: tuple[float, float]) -> FloatArray:
    """The autoregression that has a pair of roots for each (modulus, period)."""
    roots = np.array([modulus * np.exp(2j * np.pi / period) for modulus, period in peaks])
    return np.asarray(-np.poly(np.append(roots, roots.conj()))[1:].real)


@dataclass(frozen=True)
class Cyclical:
    """An ARMA series of length `n`, and the `order` of the autoregression that is fitted to it."""

    n: int
    order: int
    ar: FloatArray
    ma: float = 0.0
    shocks: str = "gaussian"

    def draw(self, rng: np.random.Generator, n: int) -> FloatArray:
        return lmfdb.simulate.arfima(n, 0, ar=self.ar, ma=self.ma, innovations=self.shocks, rng=rng)

    def closest(self) -> tuple[float, ...]:
        """The pseudo-true parameters, from the Yule-Walker equations."""
        gamma = arfima_autocovariance(self.order + 1, 0, ar=self.ar, ma=self.ma)
        ar = scipy.linalg.solve_toeplitz(gamma[:-1], gamma[1:])
        return (*ar, gamma[0] - ar @ gamma[1:])


SUNSPOT_AR = lmfdb.whittle(lmfdb.datasets.sunspots(), lmfdb.models.AR(9)).params[:-1]
# The default's variance was developed on the first of these, and on none of the others.
CYCLICAL = {
    "sunspots' AR(9)": Cyclical(309, 2, SUNSPOT_AR),
    "cycles of 20 and 6": Cyclical(400, 2, cycles((0.93, 20), (0.85, 6))),
    "cycles of 7 and 3, Laplace": Cyclical(250, 3, cycles((0.9, 7), (0.92, 3)), shocks="laplace"),
    "cycle of 5, MA 0.6": Cyclical(150, 1, cycles((0.9, 5)), ma=0.6),
    "cycle of 30, MA -0.85": Cyclical(600, 2, cycles((0.97, 30)), ma=-0.85),
    "season of 4, skewed": Cyclical(200, 2, np.array([0.3, 0, 0, 0.6]), shocks="exponential"),
}
PAPERS_MODELS = {f"Model {process}": process for process in ("I", "II", "III")}


def coverage(design: str, n: int) -> pd.DataFrame:
    """How often the hybrid and the default cover the closest autoregression's parameters."""
    draw: Callable[..., FloatArray]
    truth: tuple[float, ...]
    if design in CYCLICAL:
        draw = CYCLICAL[design].draw
        truth = CYCLICAL[design].closest()
    else:
        draw = partial(kreiss_paparoditis, process=PAPERS_MODELS[design])
        truth = best_ar1(PAPERS_MODELS[design])
    model = lmfdb.models.AR(len(truth) - 1)
    table = lmfdb.monte_carlo(
        {"n": n, "n_resamples": 199},
        draw,
        {
            "hybrid": partial(paper.whittle_bootstrap, model=model),
            "default": partial(lmfdb.whittle_bootstrap, model=model),
        },
        truth=truth,
        n_replications=N_FOR_COVERAGE,
        rng=0,
        progress=False,
    )
    return table.assign(design=design, model=str(model))


def coverages() -> pd.DataFrame:
    cells = [(name, design.n) for name, design in CYCLICAL.items()]
    cells += itertools.product(PAPERS_MODELS, BLOCKS)
    tables: list[pd.DataFrame] = in_parallel(coverage, cells)
    return pd.concat(tables)


def results() -> Iterator[tuple[str, pd.DataFrame]]:
    cells = list(itertools.product(("I", "II", "III"), BLOCKS))
    yield "kreiss_paparoditis", pd.concat(in_parallel(distances, cells))
    yield "whittle_distances", pd.concat(in_parallel(distances_of_the_calls, cells))
    folder = os.environ.get("LMFDB_REFERENCE_DATA")
    if folder:
        sunspots = pd.read_csv(Path(folder) / "sunspots_silso_v2.csv")["sunspots"].to_numpy()
        yield "sunspot_peaks", sunspot_peaks(sunspots)
        yield "sunspot_period", sunspot_period(sunspots)
    yield "whittle_coverage", coverages()
