"""The level, power and coverage of cointegration_test and cointegration_rank, beside rivals."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import scipy
from statsmodels.tsa.stattools import coint
from statsmodels.tsa.vector_ar.vecm import select_coint_rank

import lmfdb
from lmfdb.core.warnings import collect_warnings
from scripts.resume import in_parallel, seeded
from scripts.studies.relations import BURN_IN, COUNT, REPLICATES, correlated

# The memory of x and of the residual, and the correlation and AR coefficients of their shocks.
RELATIONS = [
    *(((d, d), rho, (0, 0)) for d in (0.4, 0.7, 1) for rho in (0, 0.6)),
    ((0.7, 0.7), 0.6, (0.5, 0)),
    ((0.7, 0.7), 0.6, (0, 0.5)),
    ((0.7, 0.7), 0.6, (0.8, 0)),
    *((pair, 0.6, (0, 0)) for pair in ((0.4, 0.1), (0.7, 0.3), (1, 0.6), (1, 0), (0.8, 0.3))),
    ((0.8, 0.3), 0, (0, 0)),
    ((0.8, 0.3), 0.6, (0.5, 0.5)),
]


def relation_cell(memories: Any, rho: float, ar: Any, count: int = COUNT) -> dict[str, Any]:
    rng, rows = seeded("cointegration", memories, rho, ar), []
    for _ in range(count):
        x, u = correlated(rng, 500, memories, rho, ar)
        with collect_warnings() as warned:
            result = lmfdb.cointegration_test(x + u, x, n_resamples=REPLICATES, rng=rng)
        (low, high), (least, most) = (
            each.confidence_interval for each in (result.slope, result.residual_memory)
        )
        rows.append(
            {
                "rejects": result.pvalue <= 0.05,
                "Engle-Granger": coint(x + u, x, maxlag=4)[1] <= 0.05,
                "warns": bool(warned),
                "slope covers": low <= 1 <= high,
                "residual d covers": least <= memories[1] <= most,
                "slope length": high - low,
                "slope error": abs(result.slope.estimate - 1),
                "uncorrected error": abs(result.uncorrected_slope - 1),
            }
        )
    table = pd.DataFrame(rows)
    head = {"d": memories[0], "residual d": memories[1], "AR": "{:g} and {:g}".format(*ar)}
    found = dict(table.iloc[:, :5].mean()) | dict(table.iloc[:, 5:].median())
    return head | {"correlation": rho} | found | {"n_replications": count}


# The number of series, the rank, d, its fall in a relation, and the AR part of the last trend.
SYSTEMS = [
    *((3, rank, d, 0.5, 0.0) for d in (0.6, 0.8, 1.0) for rank in (0, 1, 2)),
    (3, 1, 1.0, 1.0, 0.0),
    (3, 1, 0.8, 0.3, 0.0),
    (3, 1, 0.8, 0.5, 0.5),
    (5, 0, 0.8, 0.5, 0.0),
    (5, 3, 0.8, 0.5, 0.0),
    (10, 0, 0.8, 0.5, 0.0),
    (10, 6, 0.8, 0.5, 0.0),
    (10, 8, 0.8, 0.5, 0.0),
]
SHARED_SHOCK = 0.3  # the correlation of any two shocks
SYSTEM_COUNT, SYSTEM_REPLICATES = 200, 99


def system_cell(
    size: int, rank: int, d: float, fall: float, ar: float, count: int = SYSTEM_COUNT
) -> dict[str, Any]:
    """Each of the first `rank` series is a random mixture of the others, plus its own residual."""
    rng = seeded("rank", size, rank, d, fall, ar)
    rows = []
    for _ in range(count):
        common, *own = rng.normal(size=(size + 1, 500 + BURN_IN))
        shocks = np.sqrt(SHARED_SHOCK) * common + np.sqrt(1 - SHARED_SHOCK) * np.array(own)
        shocks[-1] = scipy.signal.lfilter([1], [1, -ar], shocks[-1])
        memories = [d - fall] * rank + [d] * (size - rank)
        x = np.array(list(map(lmfdb.fractional_integrate, shocks, memories)))[:, BURN_IN:]
        x[:rank] += rng.uniform(0.5, 1.5, (rank, size - rank)) @ x[rank:]
        with collect_warnings():
            result = lmfdb.cointegration_rank(x.T, n_resamples=SYSTEM_REPLICATES, rng=rng)
        johansen = min(select_coint_rank(x.T, 0, 2).rank, size - 1)
        rows.append(
            {
                "step rejects": result.pvalues[rank] <= 0.05 if rank < size - 1 else np.nan,
                "right": result.rank == rank,
                "Johansen too high": johansen > rank if rank < size - 1 else np.nan,
                "Johansen right": johansen == rank,
            }
        )
    head = {"series": size, "rank": rank, "d": d, "fall": fall, "AR": ar}
    return head | dict(pd.DataFrame(rows).mean()) | {"n_replications": count}


def results() -> Iterator[tuple[str, pd.DataFrame]]:
    yield "cointegration", pd.DataFrame(in_parallel(relation_cell, RELATIONS))
    yield "cointegration_rank", pd.DataFrame(in_parallel(system_cell, SYSTEMS))
