import pickle

import numpy as np
import pandas as pd
import pytest
import scipy
from helpers import at_least, covers

from lmfdb import fit, simulate
from lmfdb.fitting.inference.likelihood import make_likelihood
from lmfdb.fitting.model.cosine import cosine

MONTHS = pd.period_range("1980-01", periods=412, freq="M")
A, B, ERRORS = simulate.arfima(412, 0.3, size=3, rng=0)
ALL = pd.DataFrame({"a": 100 + 10 * A, "b": B}, MONTHS)
Y = (ALL @ [0.2, -1] + ERRORS / 2).rename("y")


@pytest.fixture(scope="module")
def result():
    return fit(Y[:400], regressors=ALL[::-1], rng=0)


def test_the_likelihood_is_the_literal_restricted_one():
    model = fit(Y, regressors=ALL, trend=False, shift=False, drifting_variance=False, rng=0)._model
    likelihood = make_likelihood(model.prepared, model.request)
    columns, c = cosine(model.prepared.regressors).T, cosine(model.prepared.adjusted)

    def literal(g):
        g = np.repeat(g, likelihood.bins.sizes.astype(int))
        gram = columns.T @ (columns / g[:, None])
        rest = c - columns @ np.linalg.solve(gram, columns.T @ (c / g))
        logs = (len(c) - 2) * np.log(rest**2 @ (1 / g)) + np.log(g).sum()
        return -(logs + np.linalg.slogdet(gram)[1]) / 2

    shapes = likelihood.bins.frequencies ** np.array([[0.0], [-0.6], [-2]])
    np.testing.assert_allclose(np.diff(likelihood(shapes)), np.diff([*map(literal, shapes)]))


def test_slopes_parts_and_forecasts(result):
    slopes = result.coefficients
    assert slopes.names == ("a", "b")
    assert np.all(np.abs(slopes.estimate - [0.2, -1]) < 3.5 * slopes.standard_error)
    parts = result.components
    np.testing.assert_allclose(parts.drop(columns="observed").sum(axis=1), parts.observed)
    ahead = result.forecast(12, regressors=ALL[["b", "a"]])
    assert np.all(np.abs(ahead.mean - Y[400:]) < 3.5 * ahead.standard_error)
    assert ahead.standard_error.max() < 0.7
    moved = result.forecast(12, regressors=ALL + np.array([0, 5]))
    np.testing.assert_allclose(moved.mean - ahead.mean, 5 * slopes.estimate[1], rtol=0.02)
    assert "coefficients" in pickle.loads(pickle.dumps(result)).plot()
    assert np.corrcoef(result.simulate(), Y[:400])[0, 1] > 0.8


def test_an_update_takes_its_regressors(result):
    ahead = result.update(Y[400:403], regressors=ALL).forecast(3, regressors=ALL)
    again = fit(Y[:403], regressors=ALL, rng=0).forecast(3, regressors=ALL)
    assert np.all(np.abs(ahead.mean - again.mean) < 0.4 * again.standard_error)


def test_a_missing_regressor_is_a_missing_row():
    holes = np.random.default_rng(0).random(412) < 0.1
    first, second = fit(Y, regressors=ALL[~holes], rng=0), fit(Y.mask(holes), regressors=ALL, rng=0)
    assert "lack a regressor" in first.findings["Data"]
    np.testing.assert_allclose(first.coefficients.estimate, second.coefficients.estimate, rtol=1e-3)


def test_dummies_and_a_line_replace_the_season_and_the_trend():
    dummies = pd.get_dummies(MONTHS.month, drop_first=True).set_axis(MONTHS).assign(t=range(412))
    found = fit(ERRORS + 2 * (MONTHS.month == 7) + dummies.t / 50, regressors=dummies, rng=0)
    assert (found.periods, found.trend) == ((), None)
    slopes, truth = found.coefficients, [*2 * (np.arange(2, 13) == 7), 0.02]
    assert np.all(np.abs(slopes.estimate - truth) < 3.5 * slopes.standard_error)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::lmfdb.LmfdbWarning")
@pytest.mark.parametrize("d", [0.4, 1])
@pytest.mark.long
def test_a_seasonal_regressor_covers_and_is_nearly_as_sharp_as_gls(d):
    rng, hits, lengths = np.random.default_rng(0), [], []
    wave = 20 * np.cos(np.pi * np.arange(300) / 6)
    for seed in range(50):
        x, errors = simulate.arfima(300, d, size=2, rng=rng)
        slope = fit(x + errors, regressors=x + wave, period=12, rng=seed).coefficients
        hits.append(covers(slope, 1))
        lengths.append(np.ptp(slope.confidence_interval))
    assert at_least(hits, 0.95)
    # Both whiten to unit variance, so the slope of GLS has a standard error of 1 / sqrt(n).
    assert np.mean(lengths) == pytest.approx(2 * scipy.stats.norm.ppf(0.975) / 300**0.5, rel=0.15)


@pytest.mark.parametrize(
    ("regressors", "cause"),
    [
        (ALL.assign(c=ALL.a - ALL.b), "c is collinear"),
        (ALL.assign(c=3), "c is constant"),
        (ALL.to_numpy()[1:], "a row for each"),
        (ALL[1:].reset_index(drop=True), "share no date"),
        (2 * Y, "y is collinear"),
    ],
)
def test_bad_regressors(regressors, cause):
    with pytest.raises(ValueError, match=cause):
        fit(Y, regressors=regressors)


def test_regressors_with_no_future(result):
    for future, cause in [
        (None, "next 3 values of a and b"),
        (ALL[:400], "one row for each of the dates"),
        (ALL.assign(b=np.nan), "missing value of b"),
    ]:
        with pytest.raises(ValueError, match=cause):
            result.forecast(3, regressors=future)
