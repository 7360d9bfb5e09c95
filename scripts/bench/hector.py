"""The trend of `fit` beside Hector's: time, power, coverage and length."""

import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import lmfdb
from lmfdb.core.warnings import collect_warnings
from scripts.project import environment_with, run
from scripts.resume import checkpoints, seeded
from scripts.studies.trends import DESIGNS, ORACLE_LENGTH

HECTOR_COUNT = 100
BESIDE_HECTOR = ("AR 0.5, n 100", "d 0.3, n 500", "d 0.7, n 300")


def beside_hector(name: str, python: Path) -> list[dict[str, Any]]:
    """A row for `fit` and one for Hector, on the same series and with the same processor."""
    noise = DESIGNS[name]
    series = noise.draw(seeded("hector", name), HECTOR_COUNT)
    start = time.process_time()
    with collect_warnings():
        trends = [lmfdb.fit(x, transform=False, rng=k).trend for k, x in enumerate(series)]
    own_seconds = time.process_time() - start
    path = checkpoints() / "hector.npy"
    np.save(path, series)
    run(python, "-m", "scripts.studies.hector_peer", path)
    slopes, errors, seconds = np.load(path).T
    reach = ORACLE_LENGTH / 2 * errors
    ends = {
        "fit": np.transpose([trend.confidence_interval for trend in trends]),
        "Hector": np.array([slopes - reach, slopes + reach]),
    }
    times = {"fit": 1.0, "Hector": seconds.sum() / own_seconds}
    return [
        {"design": name, "method": method, **noise.scores(*ends[method]), "time": times[method]}
        for method in ends
    ]


def hector_tables() -> Iterator[tuple[str, pd.DataFrame]]:
    python = environment_with("hector", "hector-ts")
    rows = [row for name in BESIDE_HECTOR for row in beside_hector(name, python)]
    yield "fit_hector", pd.DataFrame(rows)
