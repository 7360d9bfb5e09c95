"""The comparison of memories: its estimates, its bookkeeping, and its coverage."""

import pickle

import numpy as np
import pandas as pd
import pytest
import scipy
from helpers import Z, rate_error, slow_transform

import lmfdb
from lmfdb import LmfdbWarning, compare_memory
from lmfdb.core.warnings import collect_warnings
from lmfdb.relations.band import band_of, log_difference
from lmfdb.simulate import arfima
from scripts.studies.relations import comparison_cell, correlated

X, U = correlated(np.random.default_rng(0), 600, (0.4, 0.1), 0.9)
DATED = pd.DataFrame({"x": X, "u": U}, pd.date_range("1950", periods=600, freq="MS"))
# A standard error from 999 replicates is off by 2.2%, and a ratio of two by 3.2%.
RATIO_ERROR = Z * 0.032


def compared(series, **options):
    with collect_warnings():
        return compare_memory(series, rng=0, **options)


def share_of_independent_error(result):
    return result.differences.standard_error[0] / np.hypot(*result.d.standard_error[:2])


def test_each_d_is_that_of_the_series_alone():
    series = [X, U, X.cumsum(), X + 1e-8 * U, arfima(600, 0.2, ar=0.5, rng=1), U[:200]]
    with collect_warnings():
        alone = [lmfdb.memory_bootstrap(x, check=False, rng=0).estimate for x in series]
    np.testing.assert_allclose(compared(series).d.estimate, alone, atol=1e-6)


@pytest.mark.parametrize("noise", [1e-5, 1e-8, 0])
def test_a_tight_relation_rests_on_the_floor(noise):
    result = compared([X.cumsum(), 2 * X.cumsum() + noise * U])
    assert result.pvalue > 0.9
    assert share_of_independent_error(result) == pytest.approx(np.sqrt(0.02), rel=RATIO_ERROR)


def test_a_fixed_season_changes_little():
    season = 5 * np.sin(2 * np.pi * np.arange(600) / 12)
    result = compared([X + season, U], m=70)
    plain = compared([X, U], m=70)
    assert result.settings["seasons"] == [12]
    assert np.all(np.abs(result.d.estimate - plain.d.estimate) < plain.d.standard_error / 2)


@pytest.mark.parametrize(
    "series",
    [[X, U], [DATED.x, U], [DATED.x, DATED.u[::-1]], DATED.to_numpy().tolist()],
    ids=["arrays", "one dated", "one newest first", "a list of rows"],
)
def test_the_same_rows_are_resampled_together(series):
    result = compared(series)
    assert "independent" not in result.conclusion
    assert result.statistic == pytest.approx(compared(DATED).statistic)
    assert share_of_independent_error(result) < 0.8


@pytest.mark.parametrize(
    ("series", "overlaps"),
    [
        ([X, U[:-1]], False),
        ([DATED.x, DATED.u.shift(600, freq="MS")], False),
        ([DATED.x, DATED.u.shift(1, freq="MS")], True),
        ([DATED.x, DATED.u[1:]], True),
    ],
    ids=["unequal arrays", "no shared date", "shifted", "shorter"],
)
def test_other_rows_are_independent_and_the_result_says_so(series, overlaps):
    with collect_warnings() as warned:
        result = compare_memory(series, rng=0)
    assert any("overlap only in part" in text for text in warned) == overlaps
    assert "compared as independent" in repr(result)
    assert share_of_independent_error(result) == pytest.approx(1, rel=RATIO_ERROR)


def test_series_are_grouped_by_their_dates():
    result = compared([DATED.x[:300], DATED.x[300:], DATED.u[:300]])
    assert result.groups == (("x", "u"), ("x (2)",))


def test_a_result_stored_without_groups_still_prints():
    result = compared(DATED)
    expected = repr(result)
    del vars(result)["groups"]
    assert repr(pickle.loads(pickle.dumps(result))) == expected


def test_strong_short_memory_gets_a_warning_that_names_the_series():
    with pytest.warns(LmfdbWarning, match="x2: The short-run dynamics may be strong"):
        compare_memory([U, arfima(2000, 0.1, ar=0.85, rng=1)], rng=0)


@pytest.mark.parametrize(
    ("series", "cause"),
    [
        (X, "two series or more"),
        ([X], "two series or more"),
        ([X, np.append(U[1:], np.nan)], "missing"),
        ([X, U[:30]], "x2 is too short"),
        ([X, np.ones(100)], "x2 is constant"),
        ([X, np.arange(100)], "exact trend"),
    ],
)
def test_bad_input(series, cause):
    with pytest.raises(ValueError, match=cause):
        compare_memory(series)


def test_the_errors_are_widened_for_a_small_band(monkeypatch):
    widened = compared(DATED, m=30).differences.standard_error
    monkeypatch.setattr("lmfdb.relations.compare.widening", lambda m: 1)
    np.testing.assert_allclose(widened / compared(DATED, m=30).differences.standard_error, 30 / 27)


@pytest.mark.slow
@pytest.mark.parametrize(
    "design",
    [
        "cointegrated, d 0.9, noise 0.3",
        "d 0.3, correlation 0.5, AR 0.5 in one",
        "d 0.4, split into 300 and 231",
    ],
)
def test_intervals_cover(design):
    cell = comparison_cell(design, count=60)
    assert min(cell["d covers"], cell["difference covers"]) >= 0.95 - Z * rate_error(0.05, 60)


@pytest.mark.slow
def test_correlation_gives_power():
    cell = comparison_cell("d 0.3 and 0.1, correlation 0.9", count=60)
    assert cell["length"] < 0.7 * cell["length apart"]
    assert cell["rejects"] >= 0.8 - Z * rate_error(0.8, 60)


def test_the_released_joint_estimate_minimises_shimotsus_objective():
    from lmfdb.relations.compare import joint_local_whittle

    frequencies = 2 * np.pi * np.arange(1, 41) / 600
    w = np.array([slow_transform(each, frequencies) for each in (X, U)])

    def objective(d):
        d = d[:, None]
        v = w * frequencies**d * np.exp(1j * (np.pi - frequencies) * d / 2)
        jacobian = 2 * np.mean(np.log(frequencies)) * d.sum()
        return np.linalg.slogdet((v @ v.conj().T).real)[1] - jacobian

    slow = scipy.optimize.minimize(objective, [0.2, 0.2]).x
    found = joint_local_whittle(
        band_of(np.array([[X, U]]), 40), log_difference(600, 40), np.zeros(2)
    )
    np.testing.assert_allclose(found[0, :2], slow, atol=0.004)
