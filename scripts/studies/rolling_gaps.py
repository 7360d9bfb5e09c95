"""The level and power of rolling_memory when values are missing."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

import lmfdb
from lmfdb.core.warnings import collect_warnings
from scripts.resume import in_parallel, seeded
from scripts.studies.designs import Rng
from scripts.studies.relations import ROLLING, Z

COUNT = 60
ROWS = np.arange(2000)
CHANGE = "d goes from 0.1 to 0.4"

GAPS: dict[str, Callable[[Rng], Any]] = {
    "middle half": lambda rng: ROWS // 500 % 3 > 0,
    "early third": lambda rng: (ROWS >= 150) & (ROWS < 820),
    "three of 300": lambda rng: np.isin(ROWS // 50, np.add.outer([5, 17, 29], range(6))),
    "30% scattered": lambda rng: rng.random(len(ROWS)) < 0.3,
}
CELLS = [
    ("d 0.3", "middle half"),
    ("d 1", "middle half"),
    ("d 0.2, AR 0.6", "early third"),
    ("d 0.3", "three of 300", 200),  # the highest rate from 60 series, so it has more
    ("d 0.3, shocks triple", "30% scattered"),
    ("d 1", "30% scattered"),
    (CHANGE, "middle half"),
    (CHANGE, "30% scattered"),
]


def gap_cell(name: str, gaps: str, count: int = COUNT) -> dict[str, Any]:
    rng = seeded("rolling gaps", name, gaps)
    rejects = []
    names_gap = []
    rival = []
    for _ in range(count):
        x = ROLLING[name](rng)
        missing = GAPS[gaps](rng)
        with collect_warnings():
            result = lmfdb.rolling_memory(
                np.where(missing, np.nan, x), n_resamples=99, rng=rng, progress=False
            )
            # The rival knows the date, and needs an unbroken stretch on each side of it.
            if gaps == "middle half":
                each = lmfdb.local_whittle(x[~missing].reshape(2, -1), axis=1)
                rival.append(np.ptp(each.d) / np.hypot(*each.standard_error) > Z)
        rejects.append(result.pvalue <= 0.05)
        if name == CHANGE and missing[900:1100].all() and rejects[-1]:
            names_gap.append(any(first < 1000 < last for first, last in result.change_gaps))
    return {
        "design": name,
        "missing": gaps,
        "rejects": np.mean(rejects),
        "two stretches": np.mean(rival) if rival else np.nan,
        "names the gap": np.mean(names_gap) if names_gap else np.nan,
        "n_replications": count,
    }


def results() -> Iterator[tuple[str, pd.DataFrame]]:
    yield "rolling_gaps", pd.DataFrame(in_parallel(gap_cell, CELLS))
