"""Drawn values are not data: they give rolling_memory no estimate, no change and no date."""

import pickle

import numpy as np
import pandas as pd
import pytest
from helpers import Z, rate_error

from lmfdb import fractional_integrate, rolling_memory
from lmfdb.relations import rolling
from lmfdb.simulate import arfima

pytestmark = pytest.mark.filterwarnings("ignore::lmfdb.LmfdbWarning")

ROWS = np.arange(800)
MIDDLE = (ROWS >= 200) & (ROWS < 600)
X = arfima(800, 0.3, rng=0)
CHANGED = np.append(arfima(400, -0.3, rng=1), arfima(400, 0.45, rng=2))


def without(x, missing, **options):
    return rolling_memory(np.where(missing, np.nan, x), n_resamples=99, rng=0, **options)


@pytest.mark.parametrize(
    "missing",
    [MIDDLE, (ROWS >= 30) & (ROWS < 300), np.isin(ROWS // 50, [3, 4, 5, 10, 11, 12])],
    ids=["middle", "early", "two"],
)
def test_just_the_windows_that_are_half_observed_are_shown(missing):
    result = without(X, missing)
    every = range(100, 701, 20)
    expected = [middle for middle in every if missing[middle - 100 : middle + 100].sum() <= 100]
    assert list(result.to_frame().index) == expected
    assert f"left out: {len(every) - len(expected)} of {len(every)}" in result.conclusion
    assert not missing[result.change_date]


@pytest.mark.parametrize("differences", [0, 1])
def test_a_change_across_a_gap_is_found_and_the_gap_is_named(differences):
    x = np.cumsum(CHANGED) if differences else CHANGED
    years = pd.period_range("1200", periods=817, freq="Y")
    values = np.append(np.full(17, np.nan), np.where(MIDDLE, np.nan, x))
    result = rolling_memory(pd.Series(values, years), n_resamples=99, rng=0)
    assert result.pvalue <= 0.05
    assert result.change_gaps == ((years[217], years[616]),)
    assert "at any time from 1417 to 1816" in result.conclusion


def test_a_gap_far_from_the_change_is_not_named():
    x = np.append(arfima(1000, -0.3, rng=1), arfima(1000, 0.45, rng=2))
    result = without(x, np.arange(2000) // 100 == 3)
    assert abs(result.change_date - 1000) < 100
    assert result.change_gaps == ()


def test_the_plot_does_not_cross_the_windows_left_out():
    dated = pd.Series(X, pd.date_range("1950", periods=800, freq="MS")).mask(MIDDLE)
    result = rolling_memory(dated, n_resamples=39, rng=0)
    ax = result.plot()
    before, after = np.split(result.d.to_numpy(), 2)
    np.testing.assert_array_equal(ax.lines[0].get_ydata(), [*before, np.nan, *after])
    assert len(ax.collections[0].get_paths()) == 2


def test_the_default_window_shrinks_to_fit_and_a_given_one_is_refused():
    missing = (ROWS >= 80) & (ROWS < 660)
    assert without(X, missing).settings["window"] == 100
    with pytest.raises(ValueError, match="shorter window"):
        without(X, missing, window=200)


def test_a_record_that_is_mostly_missing_everywhere_is_refused_with_a_cure():
    days = pd.Series(arfima(2000, 0.3, rng=0), pd.date_range("2000", periods=2000))
    sparse = days.mask(np.random.default_rng(0).random(2000) < 0.65)
    with pytest.raises(ValueError, match="coarser step"):
        rolling_memory(sparse)
    assert rolling_memory(sparse, step="W", n_resamples=39, rng=0).breaks == ()


@pytest.mark.parametrize("differences", [0, 1])
def test_draws_keep_the_observed_levels_and_the_local_variance(differences):
    rng = np.random.default_rng(0)
    sizes = np.repeat([1.0, 5.0], 2000)
    values = fractional_integrate(sizes * rng.normal(size=4000), 0.2)
    missing = np.arange(4000) % 3 == 1
    drawn = rolling.GapFiller(values, missing, 0.2, differences, rng).redraw(values[None], rng)[0]
    kept = np.cumsum(drawn - values) if differences else drawn - values
    np.testing.assert_allclose(kept[~missing], 0, atol=1e-8)
    # Each standard deviation rests on 600 values, and so has a relative error of 1/sqrt(1200).
    for part in slice(0, 1800), slice(2200, 4000):
        ratio = drawn[part][missing[part]].std() / values[part][missing[part]].std()
        assert ratio == pytest.approx(1, abs=Z * np.sqrt(2 / 1200))


def test_a_result_pickled_without_the_fields_for_gaps_still_shows():
    result = rolling_memory(CHANGED, n_resamples=39, rng=0)
    expected = repr(result)
    del vars(result)["change_gaps"], vars(result)["breaks"]
    stored = pickle.loads(pickle.dumps(result))
    assert repr(stored) == expected
    assert len(stored.plot().lines[0].get_ydata()) == len(result.d)


@pytest.mark.slow
def test_scattered_gaps_do_not_turn_a_break_in_variance_into_one_in_memory():
    rng = np.random.default_rng(0)
    count = 15
    rejects = []
    for _ in range(count):
        x = fractional_integrate(rng.normal(size=800) * np.where(ROWS < 400, 1, 8), 0.6)
        rejects.append(without(x, rng.random(800) < 0.3).pvalue <= 0.05)
    assert np.mean(rejects) <= 0.05 + Z * rate_error(0.05, count)
