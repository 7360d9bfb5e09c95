"""The power, coverage and length of the trend of `fit`, beside the usual intervals."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import scipy

import lmfdb
from lmfdb.core.inputs import FloatArray
from lmfdb.core.warnings import collect_warnings
from lmfdb.spectral.autocovariance import arfima_autocovariance
from scripts.resume import in_parallel, seeded
from scripts.studies.fit import score

COUNT = 300
STANDARD_ERRORS = 4  # an oracle that knows the noise finds such a slope 98% of the time
ORACLE_LENGTH = 2 * scipy.stats.norm.ppf(0.975)  # in standard errors


@dataclass(frozen=True)
class Noise:
    n: int
    d: float = 0.0
    ar: float = 0.0

    @property
    def standard_error(self) -> float:
        """That of the slope by generalised least squares. Past d = 1/2, from the changes."""
        if self.d < 0.5:
            covariances = arfima_autocovariance(self.n, self.d, ar=self.ar)
            design = np.column_stack([np.ones(self.n), np.arange(self.n)])
        else:
            covariances = arfima_autocovariance(self.n - 1, self.d - 1, ar=self.ar)
            design = np.ones((self.n - 1, 1))
        information = design.T @ np.linalg.solve(scipy.linalg.toeplitz(covariances), design)
        return float(np.sqrt(np.linalg.inv(information)[-1, -1]))

    @property
    def slope(self) -> float:
        return STANDARD_ERRORS * self.standard_error

    def scores(self, low: FloatArray, high: FloatArray) -> dict[str, float]:
        """Of intervals with these ends: their power, coverage, and length over the oracle's."""
        return {
            "power": float(np.mean(low > 0)),
            "covers": float(np.mean((low <= self.slope) & (self.slope <= high))),
            "length": float(np.median(high - low)) / ORACLE_LENGTH / self.standard_error,
        }

    def draw(self, rng: np.random.Generator, size: int) -> FloatArray:
        noise = lmfdb.simulate.arfima(self.n, self.d, ar=self.ar, size=size, rng=rng)
        return np.asarray(noise + self.slope * np.arange(self.n))


DESIGNS = {
    "white, n 50": Noise(50),
    "AR 0.5, n 100": Noise(100, ar=0.5),
    "d 0.2, n 100": Noise(100, d=0.2),
    "d 0.4, n 150": Noise(150, d=0.4),
    "d 0.3, n 500": Noise(500, d=0.3),
    "d 0.7, n 300": Noise(300, d=0.7),
    "white, n 20": Noise(20),
    "AR 0.5, n 20": Noise(20, ar=0.5),
    "d 0.4, n 20": Noise(20, d=0.4),
    "random walk, n 20": Noise(20, d=1.0),
}


def cell(name: str) -> list[dict[str, Any]]:
    """A row for each assumption of `trends`."""
    noise = DESIGNS[name]
    of_data, of_fit = seeded("trends", name).spawn(2)
    with collect_warnings():
        fits = (lmfdb.fit(x, transform=False, rng=of_fit) for x in noise.draw(of_data, COUNT))
        found = [(fit.trends, score("acceleration", fit.acceleration, 0)) for fit in fits]
    ends = pd.concat([table for table, _ in found])
    acceleration = np.mean([scores["acceleration_covers"] for _, scores in found])
    return [
        {
            "design": name,
            "assumption": assumption,
            **noise.scores(rows["low"].to_numpy(), rows["high"].to_numpy()),
            "acceleration_covers": acceleration,
            "n_replications": COUNT,
        }
        for assumption, rows in ends.groupby(level=0, sort=False)
    ]


def results() -> Iterator[tuple[str, pd.DataFrame]]:
    parts = in_parallel(cell, [(name,) for name in DESIGNS])
    yield "fit_trends", pd.DataFrame([row for part in parts for row in part])
