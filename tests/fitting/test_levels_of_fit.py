"""How often `fit` is right. The study has each design apart; together they make a sharp check."""

import numpy as np
import pandas as pd
import pytest
from helpers import at_least

from scripts.studies.fit import outcome
from scripts.studies.imitators import IMITATORS, TRUE_MEMORY
from scripts.studies.realistic_designs import SHORT, TUNED

pytestmark = [pytest.mark.slow, pytest.mark.long]


def outcomes(cases):
    rng = np.random.default_rng(0)
    return pd.DataFrame(
        {**outcome(design, n, rng), "d": design.d, "has": " ".join(design.has)}
        for design, n in cases
    )


def test_level_over_the_realistic_designs():
    table = outcomes(([(design, 500) for design in TUNED.values()] + list(SHORT.values())) * 10)
    for part in ("d", "mean", "trend", "fast", "middle", "slow"):
        assert at_least(table[f"{part}_covers"].dropna(), 0.95), part  # about 90% or more
    for decade in ("fast", "middle", "slow"):
        assert table[f"{decade}_length"].median() < 1, decade
    assert at_least(~table.claims_memory[table.d == 0], 0.95)
    assert at_least(~table.warns, 0.98)
    for part in ("trend", "shift", "season"):
        has = table.has.str.contains(part)
        assert at_least(~table[f"reports_{part}"][~has], 0.95), part
        assert table[f"reports_{part}"][has].any(), part


@pytest.mark.parametrize("n", [500, 3000])
def test_the_imitators_are_not_called_long_memory(n):
    table = outcomes([(design, n) for design in IMITATORS.values()] * 10)
    assert at_least(~table.claims_memory, 0.97)  # 90% or more


def test_true_memory_is_established_in_a_long_record():
    plain, noisy, walk = (
        outcomes([(TRUE_MEMORY[name], 3000)] * count)
        for name, count in {
            "fractional noise, d 0.3": 60,
            "d 0.4 under noise 5": 60,
            "random walk": 15,
        }.items()
    )
    assert at_least(plain.claims_memory, 0.9)
    assert at_least(noisy.claims_memory, 0.7)
    assert walk.d_length.median() < 0.1
