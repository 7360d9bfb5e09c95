"""The causality test given other series, beside a vector autoregression in all of them."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from lmfdb.core.warnings import collect_warnings
from scripts.resume import in_parallel, seeded
from scripts.studies.causal_designs import GIVEN, Triangle
from scripts.studies.causality import OURS
from scripts.studies.rivals import granger_by_aic

COUNT = 400
COUNT_FOR_POWER = 200  # the tests see the same series, which steadies their difference
COUNT_NOT_GIVEN = 100  # enough to show a test that is fooled nearly every time
TESTS: dict[str, Callable[..., float]] = {
    "given": lambda **call: OURS(**call).pvalue,
    "not given": lambda given, **call: OURS(**call).pvalue,
    "VAR": lambda cause, effect, given, rng: granger_by_aic(cause, effect, given),
}


def rejections(design: Triangle, test: str, name: str, count: int = COUNT) -> float:
    """How often a test rejects at 5%. Every test starts from the same series."""
    of_data, of_test = seeded("causality given", name).spawn(2)
    with collect_warnings():
        pvalues = [TESTS[test](**design.draw(of_data), rng=of_test) for _ in range(count)]
    return float(np.mean(np.less_equal(pvalues, 0.05)))


def cell(name: str) -> dict[str, Any]:
    design = GIVEN[name]
    row = {"design": name, "causal": bool(design.pair.weights)}
    count = COUNT_FOR_POWER if design.pair.weights else COUNT
    counts = {"given": count, "not given": COUNT_NOT_GIVEN, "VAR": count}
    rates = {test: rejections(design, test, name, each) for test, each in counts.items()}
    if design.pair.weights:
        without_cause = replace(design, pair=replace(design.pair, weights=()))
        rates["VAR level"] = rejections(without_cause, "VAR", name, count)
    return row | rates | {"n_replications": count}


def results() -> Iterator[tuple[str, pd.DataFrame]]:
    yield "causality_given", pd.DataFrame(in_parallel(cell, [(name,) for name in GIVEN]))
