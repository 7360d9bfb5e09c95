"""The cointegration rank, and the test of a pair that is its first step."""

import pickle

import numpy as np
import pandas as pd
import pytest
import scipy
from helpers import Z, rate_error

from lmfdb import LmfdbWarning, cointegration_rank, cointegration_test
from lmfdb.relations.band import band_of, log_difference
from lmfdb.relations.cointegration import band_regression
from lmfdb.relations.combinations import memory_likelihood, without_short_memory
from lmfdb.simulate import arfima
from scripts.studies.cointegration import relation_cell, system_cell

QUICK = {"n_resamples": 99, "rng": 0}
TREND, OTHER = arfima(500, 0.9, size=2, rng=0)
U, V = arfima(500, 0.1, size=2, rng=1)
FRAME = pd.DataFrame({"a": TREND, "b": OTHER, "c": 2 * TREND - OTHER + U, "e": 3 * OTHER + V})


def test_the_likelihood_of_memory_is_that_of_a_regression_on_the_ends():
    band, logs = band_of(TREND[None], 40), log_difference(500, 40)
    np.testing.assert_allclose(
        memory_likelihood(band, logs), band_regression([band], logs)[0], 1e-6
    )


def test_the_filter_finds_the_autoregression_of_one_series():
    x = np.array([arfima(20_000, 0.7, ar=ar, rng=seed) for seed, ar in enumerate([0.6, 0])])
    root = without_short_memory(band_of(x, 9999), 20_000, 600, 0.7)[1]
    assert root == pytest.approx(0.6, abs=0.02)  # 3.5 standard errors


def test_the_vectors_span_the_true_relations():
    result = cointegration_rank(FRAME, **QUICK)
    assert result.rank == 2
    truth = np.array([[-2, 1, 1, 0], [0, -3, 0, 1]])
    assert scipy.linalg.subspace_angles(result.vectors.T, truth.T).max() < 0.05
    np.testing.assert_array_equal(result.vectors[result.vectors.index], np.eye(2))
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)


def test_order_and_units_change_nothing():
    units = pd.Series({"e": 1e-6, "b": -3, "c": 1e5, "a": 1})
    plain = cointegration_rank(FRAME, **QUICK)
    moved = cointegration_rank(FRAME[units.index] * units + 7, **QUICK)
    np.testing.assert_array_equal(moved.pvalues, plain.pvalues)
    np.testing.assert_allclose(moved.statistics, plain.statistics, atol=1e-6)
    restored = (moved.vectors * units).div(units[moved.vectors.index], axis=0)
    pd.testing.assert_frame_equal(restored[FRAME.columns], plain.vectors, atol=1e-6)


def test_a_pair_has_one_pvalue_which_is_the_ranks_first():
    y = TREND + arfima(500, 0.8, rng=2)
    first = cointegration_rank([y, TREND], rng=0).pvalues[0]
    assert 0.001 < first < 1
    assert cointegration_test(y, TREND, rng=0).pvalue == first
    assert cointegration_test(TREND, y, rng=0).pvalue == first


@pytest.mark.parametrize("size", [1e-3, 1e-8])
def test_a_tight_relation_is_found(size):
    result = cointegration_rank([2 * TREND + size * U, TREND, OTHER], **QUICK)
    assert result.pvalues[0] == 0.01
    assert result.combination_memory[0] == pytest.approx(0.1, abs=0.25)  # 3 standard errors


def test_a_shared_season_is_taken_out():
    pair = arfima(500, 0.4, size=2, rng=3)
    plain = cointegration_test(*pair, **QUICK)
    seasonal = cointegration_test(*(pair + 5 * np.cos(np.arange(500) * np.pi / 6)), **QUICK)
    assert seasonal.settings["seasons"] == [12]
    assert seasonal.memory == pytest.approx(plain.memory, abs=0.05)
    assert seasonal.uncorrected_slope == pytest.approx(plain.uncorrected_slope, abs=0.05)


def test_a_series_with_less_memory_is_no_relation():
    with pytest.warns(LmfdbWarning, match="differs from that of"):
        assert cointegration_rank([TREND, U], **QUICK).rank == 0


def test_a_rejection_beside_strong_short_memory_warns():
    # The study's rates are 68% for a false rejection, and nine in ten of those for a warning.
    cell = relation_cell((0.7, 0.7), 0.6, (0.8, 0), 20)
    assert cell["warns"] > cell["rejects"] / 2 > 0


def test_the_report_has_the_narrow_band_slope_and_calls_a_vague_one_vague():
    clear = cointegration_test(2 * TREND + U, TREND, **QUICK)
    assert f"narrow-band slope is {clear.uncorrected_slope:.3g}" in clear.conclusion
    assert "vague" not in clear.conclusion
    assert "too vague" in cointegration_test(OTHER, TREND, **QUICK).conclusion


@pytest.mark.parametrize("count", [1, 11])
def test_too_few_or_too_many_series_are_refused(count):
    with pytest.raises(ValueError, match=f"two to 10 series, and there are {count}"):
        cointegration_rank(arfima(200, 1, size=count, rng=0).T)


@pytest.mark.slow
def test_the_level_and_the_power_of_the_rank():
    count = 100
    cell = system_cell(3, 1, 0.8, 0.5, 0.0, count)
    assert cell["step rejects"] <= 0.05 + Z * rate_error(0.05, count)
    assert cell["right"] >= 0.8


@pytest.mark.slow
@pytest.mark.long
def test_many_relations_do_not_raise_the_level():
    count = 300
    cell = system_cell(10, 6, 0.8, 0.5, 0.0, count)
    assert cell["step rejects"] <= 0.05 + Z * rate_error(0.05, count)


@pytest.mark.slow
def test_the_level_the_power_and_the_coverage_for_a_pair():
    count = 60
    null = relation_cell((0.7, 0.7), 0.6, (0, 0), count)
    assert null["rejects"] <= 0.05 + Z * rate_error(0.05, count)
    cell = relation_cell((0.8, 0.3), 0.6, (0, 0), count)
    assert cell["rejects"] > 0.8
    assert cell["slope covers"] >= 0.95 - Z * rate_error(0.95, count)
    assert cell["slope error"] < cell["uncorrected error"]
