"""Each method against a literal formula, and by its level and power."""

import pickle

import numpy as np
import pandas as pd
import pytest
import scipy
from helpers import Z, at_least, rate_error, slow_transform

import lmfdb
from lmfdb import LmfdbWarning, cointegration_test, compare_memory, rolling_memory
from lmfdb.relations.band import band_of, log_difference
from lmfdb.relations.cointegration import GRID, band_regression, whitened
from lmfdb.relations.rolling import best_steps
from lmfdb.simulate import arfima, garma
from lmfdb.spectral.fractional import causal_filter, fractional_weights
from scripts.studies.relations import correlated, rolling_cell

X, U = correlated(np.random.default_rng(0), 400, (0.4, 0.1), 0.6)
FREQUENCIES = 2 * np.pi * np.arange(1, 41) / 400


def within(rate, target, count):
    return rate <= target + Z * rate_error(target, count)


def test_the_band_regression_is_least_squares():
    logs, (y, x) = log_difference(400, 40), band_of(np.array([X + U, X]), 40)
    control = whitened(x[None], logs, np.array([0.4]))
    root = band_regression([x[None], y[None]], logs, control)[1][0, 20]
    filtered = np.exp(GRID[20] * logs)
    design = np.array([filtered * x, control[0], filtered * np.exp(-logs)])
    slopes, squares = np.linalg.lstsq(design.view(float).T, (filtered * y).view(float))[:2]
    np.testing.assert_allclose(
        [root[3, 2] / root[2, 2], root[3, 3] ** 2], [slopes[0], *squares], 1e-5
    )
    w_y, w_x = (slow_transform(each, FREQUENCIES) for each in (X + U, X))
    plain = np.sum((w_y * w_x.conj()).real) / np.sum(np.abs(w_x) ** 2)
    assert cointegration_test(X + U, X, m=40, rng=0).uncorrected_slope == pytest.approx(plain)


def test_the_best_step_is_that_of_gls_at_every_date():
    whitening = fractional_weights(0.3, 100)
    shocks, steps = causal_filter(whitening, X[:100]), np.triu(np.ones((100, 100)))
    patterns = causal_filter(whitening, steps)
    fits = [np.linalg.lstsq(patterns[[0, k]].T, shocks)[:2] for k in range(1, 100)]
    best = int(np.argmin([squares[0] for _, squares in fits]))
    np.testing.assert_allclose(
        best_steps(shocks[None], whitening)[0], fits[best][0][1] * steps[best + 1]
    )


def test_the_memory_of_a_cycle_is_the_literal_one_and_covers():
    x, offsets = garma(600, 0.35, pole=1.1, size=300, rng=0), 2 * np.pi * np.r_[-20:0, 1:21] / 600
    power = np.abs(slow_transform(x[0] - x[0].mean(), 1.1 + offsets)) ** 2
    logs = np.log(np.abs(offsets))
    slow = scipy.optimize.minimize_scalar(
        lambda d: np.log(np.mean(power * np.exp(2 * d * logs))) - 2 * d * logs.mean()
    )
    assert lmfdb.local_whittle(x[0], frequency=1.1, m=20).d == pytest.approx(slow.x, abs=1e-5)
    found = lmfdb.local_whittle(x, frequency=1.1, axis=1)
    assert at_least(np.abs(found.d - 0.35) < 1.96 * found.standard_error, 0.95)
    assert np.mean(found.d > 1.96 * found.standard_error) > 0.95
    flipped = X * (-1) ** np.arange(400)
    at_pi = lmfdb.local_whittle(flipped, frequency=np.pi, m=30).d
    assert at_pi == pytest.approx(lmfdb.local_whittle(X, m=30).d, abs=1e-5)


@pytest.mark.slow
@pytest.mark.long
def test_rolling_memory_holds_its_level_and_finds_a_change():
    nulls = [
        rolling_cell(name, 25)["rejects"] for name in ("d 0.3, shocks triple", "d 0.2, shift of 1")
    ]
    assert within(np.mean(nulls), 0.05, 50)
    change = rolling_cell("d goes from 0.1 to 0.4", 25)
    assert within(1 - change["rejects"], 0.25, 25)
    assert change["date_error"] < 100


def test_the_test_rejects_just_when_the_curve_leaves_the_band():
    dates = pd.period_range("1900", periods=800, freq="M")
    for second in (0, 0.6):
        x = pd.Series(np.append(arfima(400, 0, rng=1), arfima(400, second, rng=2)), dates)
        result = rolling_memory(x.mask(np.arange(800) % 97 == 5), rng=0)
        table = result.to_frame()
        assert (
            table.d.between(table.low, table.high).all() == (result.pvalue > 0.05) == (not second)
        )
        assert table.index.equals(result.d.index)
        assert result.change_date in dates


RESULTS = {
    "rolling": lambda x, **options: rolling_memory(x, transform=False, rng=0, **options),
    "compare": lambda x, **options: compare_memory([x, U], rng=0, **options),
    "cointegration": lambda x, **options: cointegration_test(X + U, x, rng=0, **options),
}


@pytest.mark.parametrize("make", RESULTS.values(), ids=RESULTS)
def test_results_show_pickle_and_ignore_units_and_workers(make):
    result = make(X)
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
    assert result.title in result._repr_html_()
    assert len(result.to_frame()) > 1
    assert result.plot().get_title() == result.title
    assert make(1e6 * X - 3e7, workers=2).pvalue == pytest.approx(result.pvalue, abs=0.01)


def test_series_of_unlike_memory_get_a_warning():
    with pytest.warns(LmfdbWarning, match="differs from that of"):
        cointegration_test(arfima(400, 1, rng=1), U, rng=0)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: rolling_memory(X[:150]), "too short"),
        (lambda: rolling_memory(X, window=300), "window must be between 50 and 200"),
        (lambda: rolling_memory(X, m=90), "m must be"),
        (lambda: cointegration_test(X, U[1:]), "different lengths"),
        (lambda: cointegration_test(X, 3 * X + np.arange(400)), "collinear"),
        (lambda: cointegration_test(X, np.arange(400)), "exact trend"),
        (lambda: lmfdb.local_whittle(X, frequency=12), "2 pi / P"),
        (lambda: lmfdb.local_whittle(X, frequency=0.02), "too near 0"),
        (lambda: lmfdb.local_whittle(X, frequency=1, m=100), "must end before"),
        (lambda: lmfdb.local_whittle(X, frequency=1, taper="cosine"), "does not use taper"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def test_the_errors_of_replicates_are_widened_for_a_small_band(monkeypatch):
    def spreads():
        return cointegration_test(X + U, X, m=30, rng=0).critical_values[0.05]

    widened = spreads()
    monkeypatch.setattr("lmfdb.relations.combinations.widening", lambda m: 1)
    np.testing.assert_allclose(np.divide(widened, spreads()), 30 / 27)
