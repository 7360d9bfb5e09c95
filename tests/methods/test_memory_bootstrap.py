from functools import partial

import numpy as np
import pytest
from helpers import assert_rates
from hypothesis import given
from hypothesis import strategies as st

from lmfdb import (
    LmfdbWarning,
    datasets,
    local_whittle,
    memory_bootstrap,
    monte_carlo,
    published,
    simulate,
)
from lmfdb.methods.memory_bootstrap import describe_memory

X = simulate.arfima(256, 0.2, rng=0)


def test_the_released_flags_run_the_published_procedure():
    tuning = {"m": 30, "pilot_m": 40, "width": 20, "rng": 0}
    flagged = memory_bootstrap(X, degree=0, interval="percentile", **tuning)
    paper = published.memory_bootstrap(X, **tuning)
    np.testing.assert_allclose(flagged.bootstrap_distribution, paper.bootstrap_distribution)
    assert flagged.confidence_interval == pytest.approx(paper.confidence_interval)


@pytest.mark.slow
@pytest.mark.long
def test_default_covers_with_short_memory_and_past_a_unit_root():
    design = [
        {"n": 400, "d": [-0.2, 0.45, 1.0, 1.4], "ar": 0.5},
        {"n": 400, "d": 0.3, "ma": [-0.4, 0.7], "innovations": "exponential"},
    ]
    procedure = partial(memory_bootstrap, n_resamples=299, check=False)
    table = monte_carlo(design, simulate.arfima, procedure, truth="d", n_replications=500, rng=0)
    assert_rates(table, 0.92, 0.98)


@pytest.mark.parametrize("degree", [0, 1])
def test_a_named_degree_gives_that_estimator_undifferenced(degree):
    with pytest.warns(LmfdbWarning, match="nonstationary"):
        result = memory_bootstrap(X.cumsum(), m=40, degree=degree, rng=0)
    with pytest.warns(LmfdbWarning):
        alone = local_whittle(X.cumsum(), m=40, degree=degree)
    assert result.estimate == pytest.approx(alone.d, abs=1e-12)


def test_a_cumulative_sum_has_one_more_unit_of_memory():
    levels, changes = memory_bootstrap(np.r_[0, X.cumsum()], rng=0), memory_bootstrap(X, rng=0)
    assert levels.settings["differences"] == 1
    assert levels.confidence_interval == pytest.approx(np.add(changes.confidence_interval, 1))


def test_basic_interval_mirrors_the_percentile_one():
    percentile, basic = (
        memory_bootstrap(X, interval=kind, rng=0) for kind in ("percentile", "basic")
    )
    mirrored = 2 * basic.estimate - np.array(percentile.confidence_interval)[::-1]
    assert basic.confidence_interval == pytest.approx(mirrored)


def test_reported_settings_reproduce_the_result():
    result = memory_bootstrap(X.cumsum(), rng=0)
    names = ["m", "pilot_m", "width", "degree", "differences", "interval", "scheme"]
    again = memory_bootstrap(X.cumsum(), rng=0, **{name: result.settings[name] for name in names})
    assert again.confidence_interval == result.confidence_interval


@given(exponent=st.integers(-300, 300), shift=st.floats(-1e6, 1e6))
@pytest.mark.slow
def test_units_do_not_matter(exponent, shift):
    moved = memory_bootstrap(10.0**exponent * (X + shift), rng=0)
    assert moved.confidence_interval == pytest.approx(
        memory_bootstrap(X, rng=0).confidence_interval, abs=1e-7
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"m": 2}, "m must be between 3 and 128"),
        ({"m": 129}, "m must be between 3 and 128"),
        ({"width": 0}, "width must be between"),
        ({"width": 129}, "width must be between"),
        ({"degree": -1}, "degree must"),
        ({"differences": 3}, "differences must"),
        ({"interval": "bca"}, "interval must"),
        ({"confidence_level": 95}, "confidence_level must"),
    ],
)
def test_impossible_tuning(options, cause):
    with pytest.raises(ValueError, match=cause):
        memory_bootstrap(X, **options)


def test_an_exact_trend_is_refused():
    with pytest.raises(ValueError, match="exact trend"):
        memory_bootstrap(0.1 * np.arange(200))


def test_doubts_are_counted_and_voiced(monkeypatch):
    with pytest.warns(LmfdbWarning, match="cycle of about 12"):
        memory_bootstrap(datasets.el_nino(), check=False, rng=0)
    monkeypatch.setattr("lmfdb.estimators.local_objective._MAX_STEPS", 1)
    with pytest.warns(LmfdbWarning, match="did not converge"):
        result = memory_bootstrap(X, check=False, rng=0)
    assert result.settings["n_not_converged"] == len(result.bootstrap_distribution) == 999


@pytest.mark.parametrize(
    ("interval", "phrases"),
    [
        ((-0.4, -0.1), ["antipersistent", "is stationary"]),
        ((-0.1, 0.2), ["cannot be ruled out", "is stationary"]),
        ((0.3, 0.7), ["has long memory", "cannot tell", "do fade"]),
        ((0.8, 1.2), ["not stationary", "unit root"]),
        ((1.1, 1.4), ["not stationary", "more persistent than a random walk"]),
    ],
)
def test_conclusions(interval, phrases):
    assert all(phrase in describe_memory(*interval) for phrase in phrases)


def test_the_default_band_follows_the_short_run():
    def band(ar):
        paths = simulate.arfima(2048, 0.2, ar=ar, size=9, rng=0)
        return np.median([memory_bootstrap(x, check=False, rng=0).settings["m"] for x in paths])

    assert band(0) == int(2048**0.75)
    assert band(-0.4) == int(2048**0.65)
    with pytest.warns(LmfdbWarning, match="short-run dynamics may be strong"):
        assert band(0.85) == int(2048**0.65)


def test_a_doubted_interval_claims_no_long_memory():
    shifted = simulate.arfima(500, 0, rng=0) + 1.5 * (np.arange(500) > 300)
    with pytest.warns(LmfdbWarning, match="a level shift"):
        checked = memory_bootstrap(shifted, rng=0)
    unchecked = memory_bootstrap(shifted, check=False, rng=0)
    assert checked.confidence_interval == unchecked.confidence_interval
    assert "has long memory" in unchecked.conclusion
    assert "has long memory" not in checked.conclusion
    assert "may be wrong" in checked.conclusion
