import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
from helpers import Z, at_least, covers, rate_error

import lmfdb
from lmfdb import LmfdbWarning, datasets, fill_gaps, fit, simulate
from scripts.studies.realistic_designs import TUNED

X = simulate.arfima(300, 0.3, rng=0)
T = np.arange(300)
GAPPY = np.where((T % 17 == 3) | (abs(T - 100) < 10), np.nan, X)


def test_the_nile_minima_have_their_published_memory(reference_series):
    result = fit(reference_series("nile_minima"), rng=0)
    assert abs(result.d.estimate - 0.3926) < 0.03  # exact maximum likelihood, and its error
    assert result.evidence["long_memory"] > 0.75
    granted = fit(reference_series("nile_minima"), long_memory=True, rng=0)
    for each in (result.memory_between(), result.d_given_long_memory, granted.d):
        assert covers(each, 0.3926)
        assert np.ptp(each.confidence_interval) < 0.2
    # Exact forecasts from ARFIMA(0, d, 0); the tolerance is a quarter of their standard error.
    forecast = fit(reference_series("nile_minima"), drifting_variance=False, rng=0).forecast(50)
    np.testing.assert_allclose(forecast.estimate[[0, 9, 49]], [1134.8, 1158.6, 1159.2], atol=18)
    np.testing.assert_allclose(forecast.standard_error[[0, 9, 49]], [70.0, 83.0, 87.9], rtol=0.1)


def test_a_long_daily_record_agrees_with_its_monthly_means():
    rng = np.random.default_rng(0)
    weather = simulate.arfima(36_000, 0, ar=(0.9, -0.3, 0.15), ma=(0.2, 0, 0, 0.3), rng=rng)
    daily = weather + simulate.arfima(36_000, 0.3, rng=rng)
    fine, coarse = (fit(x, rng=0).d for x in (daily, daily.reshape(-1, 30).mean(axis=1)))
    assert abs(fine.estimate - coarse.estimate) < Z * np.hypot(
        fine.standard_error, coarse.standard_error
    )


def test_white_noise_is_called_so():
    assert (
        "no memory"
        in fit(np.random.default_rng(0).normal(size=2000), rng=0).findings["Persistence"]
    )


def test_a_seed_fixes_everything_and_the_fit_pickles():
    first, second = fit(GAPPY, rng=1), pickle.loads(pickle.dumps(fit(GAPPY, rng=1)))
    assert repr(first) == repr(second)
    assert np.array_equal(first.forecast(3).paths, second.forecast(3).paths)
    assert np.array_equal(first.simulate(2), second.simulate(2))
    assert not np.array_equal(first.simulate(rng=1), first.simulate(rng=2))
    ends = np.array(
        [each.memory_between().confidence_interval for each in (first, fit(GAPPY, rng=2))]
    )
    assert 0 < np.ptp(ends, axis=0).max() < 0.1 * np.ptp(ends[0])


@pytest.mark.parametrize(("scale", "shift"), [(1e-60, 0), (-3e8, 1e12)])
def test_units_do_not_matter(scale, shift):
    plain, other = fit(GAPPY, rng=0), fit(scale * GAPPY + shift, rng=0)
    for part, back in {"d": lambda d: d, "mean": lambda mean: (mean - shift) / scale}.items():
        ends = getattr(plain, part).confidence_interval
        mapped = np.sort(back(np.array(getattr(other, part).confidence_interval)))
        np.testing.assert_allclose(mapped, ends, atol=0.1 * np.ptp(ends))


def test_every_part_is_found_and_they_add_up():
    season = 3 * np.cos(2 * np.pi * T / 12)
    x = 0.3 * GAPPY + season + 0.02 * T + 4 * (T >= 200) + 15 * (T == 50)
    result = fit(pd.Series(x, pd.period_range("1990-01", periods=300, freq="M")), rng=0)
    parts = result.components
    assert (result.periods, str(result.shift_date), result.mean) == ((12,), "2006-09", None)
    assert list(result.outliers.index.astype(str)) == ["1994-03"]
    assert abs(result.trend.estimate - 0.24) < Z * result.trend.standard_error
    assert abs(result.shift.estimate - 4) < Z * result.shift.standard_error
    np.testing.assert_allclose(parts.season, season, atol=0.2)
    np.testing.assert_allclose(parts.iloc[:, 1:].sum(axis=1, skipna=False), x)
    assert parts.remainder.abs().max() < 1.5
    assert all(date in repr(result) for date in ("2006-09", "1994-03", "1997-08"))


def test_a_week_and_a_year_in_daily_data():
    days = pd.date_range("2015", "2020")
    x = (
        simulate.arfima(len(days), 0.2, rng=0)
        + (days.day_of_week > 4)
        + 3 * np.cos(days.day_of_year / 58.1)
    )
    assert fit(pd.Series(x, days), rng=0).periods == (7, 365.25)


def test_logs_are_taken_and_named():
    result = fit(pd.Series(np.exp(X + 0.02 * T), name="sales"), rng=0)
    assert result.settings["transform"] == "log"
    assert "log" in result.trend.names[0]
    assert "log(sales)" in result.d.title
    assert result.forecast(5).paths.min() > 0
    assert result.simulate(5).min() > 0


def test_each_part_can_be_forced():
    wild = X + 3 * np.cos(T * np.pi / 6) + 0.05 * T + 5 * (T > 150) + 30 * (T == 9)
    off = dict.fromkeys(("period", "transform", "trend", "shift", "outliers", "noise"), False)
    with warnings.catch_warnings(action="ignore", category=LmfdbWarning):
        result = fit(wild, **off, drifting_variance=False, rng=0)
    assert (result.periods, result.trend, result.shift, len(result.outliers)) == ((), None, None, 0)
    assert result.evidence["noise"] == result.evidence["trend"] == result.evidence["shift"] == 0

    on = {"trend": "bent", "shift": 77, "noise": True, "drifting_variance": True, "outliers": True}
    result = fit(X + 50, period=(5, 12), transform="sqrt", **on, rng=0)
    assert (result.periods, result.shift_date, result.is_bent) == ((5, 12), 77, True)
    assert (result.evidence["noise"], result.settings["drifting_variance"]) == (1, True)
    assert fit(datasets.nile_flow(), shift=1920, rng=0).shift_date == 1920
    assert str(fit(datasets.el_nino(), shift="1977", rng=0).shift_date) == "1977-01"


def test_a_spectrum_outside_the_family_warns():
    with pytest.warns(LmfdbWarning, match="No spectrum.*lag 31.*period=31"):
        fit(simulate.arfima(1500, 0.2, ma=[0] * 30 + [0.8], rng=0), rng=0)
    with pytest.warns(LmfdbWarning, match="Fit its changes"):
        fit(X.cumsum().cumsum().cumsum(), rng=0)


@pytest.mark.parametrize(
    ("x", "options", "cause"),
    [
        ([], {}, "empty"),
        (X[:19], {}, "too short.*longer"),
        (np.where(T % 2, np.nan, 3.0), {}, "constant"),
        (np.full(300, np.nan), {}, "too many missing"),
        (np.where(T % 9, np.nan, X), {}, "nearly all missing.*coarser"),
        (np.append(X, np.inf), {}, "infinite.*position 300"),
        (np.column_stack([X, X]), {}, "one series"),
        (2.0 * T, {}, "exact trend"),
        (T**2, {}, "exact trend"),
        (T % 12, {}, "repeats exactly"),
        (T > 100, {}, "exact trend or step"),
        (X, {"period": 1}, "impossible.*at least 2"),
        (X, {"period": 900}, "impossible.*half"),
        (X, {"period": "month"}, "period must be"),
        (X, {"period": True}, "needs dates"),
        (X, {"transform": "log"}, "least value"),
        (X, {"transform": "cube"}, "transform must be one of"),
        (X, {"trend": "wiggly"}, "trend must be one of"),
        (X, {"noise": 3}, "noise must be True"),
        (X, {"shift": 299}, "two observations on each side"),
        (X, {"shift": "soon"}, "shift must be"),
        (X, {"shift": "200"}, "has no dates"),
        (X, {"long_memory": "yes"}, "long_memory must be True"),
        (X, {"confidence_level": 95}, "confidence_level"),
    ],
)
def test_bad_input_is_refused_with_its_cause(x, options, cause):
    with pytest.raises(ValueError, match=cause):
        fit(x, **options)


ODD = {
    "shortest": X[:20],
    "binary": X > 0,
    "rare events": T % 97 == 5,
    "mostly zero": np.maximum(X - 1, 0),
    "steps of a rate": np.repeat(X[:15].round(1), 20),
    "missing ends": np.where((T < 150) | (T > 290), np.nan, X),
    "every other missing": np.where(T % 2, np.nan, X),
    "mostly missing": np.where(np.random.default_rng(0).random(300) < 0.75, np.nan, X),
    "a missing mark": np.where(T == 40, -999, X + 20),
    "Cauchy": np.random.default_rng(0).standard_cauchy(300),
    "nearly a line": T + 1e-5 * X,
    "nearly a wave": np.sin(T) + 1e-4 * X,
    "overdifferenced": np.diff(X, 2),
    "explosive": 1.05**T + X,
}


@pytest.mark.parametrize("case", ODD)
@pytest.mark.filterwarnings("ignore::lmfdb.LmfdbWarning")
@pytest.mark.slow
def test_odd_series_give_finite_answers(case):
    result = fit(ODD[case], rng=0)
    assert np.isfinite(result.to_frame()).all(axis=None)
    assert np.isfinite(result.forecast(4).paths).all()
    assert np.isfinite(result.simulate(3)).all()
    assert np.isfinite(fill_gaps(ODD[case], rng=0)).all()
    assert "nan" not in repr(result)
    if "mark" in case:
        assert list(result.outliers.index) == [40]
        assert covers(result.d, 0.3)


@pytest.mark.filterwarnings("ignore:No spectrum")  # the level test bounds how often it comes
@pytest.mark.slow
@pytest.mark.long
def test_forecast_bands_hold_their_level_and_follow_the_shocks():
    series = simulate.arfima(420, 0.35, ar=0.3, innovations="exponential", size=80, rng=0)
    hits, lopsided = [], []
    for seed, x in enumerate(series):
        forecast = fit(x[:400], rng=seed).forecast(20, confidence_level=0.8)
        low, high = forecast.confidence_interval
        hits.append(((low <= x[400:]) & (x[400:] <= high))[[0, 19]])
        lopsided.append(np.sum(forecast.interval(0.95), axis=0)[0] > 2 * forecast.estimate[0])
    assert np.all(np.abs(np.mean(hits, axis=0) - 0.8) < Z * rate_error(0.8, 80))
    assert np.mean(lopsided) > 0.9


def test_a_random_walk_is_forecast_as_one():
    x = np.random.default_rng(0).normal(size=6000).cumsum()
    forecast = fit(np.append(x, [np.nan] * 3), rng=0).forecast(22)
    np.testing.assert_allclose(forecast.estimate, x[-1], atol=1)
    np.testing.assert_allclose(forecast.standard_error, np.sqrt(np.arange(4, 26)), rtol=0.15)


def test_simulated_series_resemble_the_data():
    x = datasets.el_nino().to_numpy()
    series = fit(x, rng=0).simulate(400)
    for statistic in (np.mean, np.std, lambda y: np.diff(y).std(), lambda y: y[2::12].mean()):
        low, high = np.quantile([statistic(row) for row in series], [0.005, 0.995])
        assert low < statistic(x) < high


@pytest.mark.parametrize("h", [0, -1, 2.5])
def test_a_horizon_is_a_positive_count(h):
    with pytest.raises(ValueError, match="h must be"):
        fit(X[:50], rng=0).forecast(h)


def test_filled_gaps_are_as_rough_as_the_series_and_cover_the_truth():
    rng = np.random.default_rng(0)
    x, missing = simulate.arfima(3000, 0.4, rng=rng), rng.random(3000) < 0.3
    filled = fill_gaps(np.where(missing, np.nan, x), size=39, rng=0)
    assert (filled[:, ~missing] == x[~missing]).all()
    assert np.diff(filled).std() == pytest.approx(np.diff(x).std(), rel=Z / np.sqrt(3000))
    inside = ((filled.min(axis=0) < x) & (x < filled.max(axis=0)))[missing]
    assert abs(inside.mean() - 0.95) < Z * rate_error(0.95, missing.sum())


def test_fill_gaps_keeps_labels_and_is_named_by_the_other_functions():
    co2 = datasets.mauna_loa()
    filled = fill_gaps(co2.dropna(), rng=0)
    assert filled.index.equals(co2.index)
    assert filled.name == "co2"
    assert np.abs(filled - co2.interpolate()).max() < 3
    with pytest.raises(ValueError, match="fill_gaps"):
        lmfdb.memory_bootstrap(co2)


def test_plots_and_html():
    result = fit(datasets.nile_flow().rename(r"<b>$\oops$"), rng=0)
    axes = result.plot()
    axes["series"].figure.canvas.draw()
    assert set(axes) == {"series", "scales", "spectrum", "memory", "forecast"}
    assert "<b>" not in result._repr_html_() + result.forecast(2)._repr_html_()
    assert list(result.forecast(1).plot().lines[-1].get_xdata()) == [1971]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::lmfdb.LmfdbWarning")
@pytest.mark.long
def test_the_fitted_scheme_allows_for_noise():
    rng = np.random.default_rng(0)
    mean_hits, trend_hits, widening = [], [], []
    for seed in range(150):
        x = TUNED["volatility, noise 5"].draw(rng, 400)
        run = {"n_resamples": 39, "rng": seed}
        mean_hits.append(covers(lmfdb.mean_bootstrap(x, scheme="fitted", **run), 0))
        fitted, transfer = (
            lmfdb.regression_bootstrap(x, np.arange(400), scheme=scheme, **run)
            for scheme in ("fitted", "transfer")
        )
        low, high = fitted.confidence_interval
        trend_hits.append(low[1] < 0 < high[1])
        widening.append(np.log(fitted.standard_error[1] / transfer.standard_error[1]))
    assert at_least(mean_hits, 0.95)
    # The calibration's page documents this shortfall. The transfer scheme's is larger.
    assert at_least(trend_hits, 0.91)
    assert np.mean(widening) > Z * np.std(widening) / np.sqrt(len(widening))


def test_the_fitted_scheme_is_seeded_keeps_seasons_and_warns():
    x = X + 3 * np.cos(T * np.pi / 6)
    one, two = (lmfdb.resample(x, 400, scheme="fitted", rng=0, workers=k) for k in (1, 2))
    assert np.array_equal(one, two)
    assert np.corrcoef(one.mean(axis=0), x - X)[0, 1] > 0.98
    assert lmfdb.bootstrap(X, np.std, scheme="fitted", rng=0).settings["scheme"] == "fitted"
    with pytest.warns(LmfdbWarning, match="nonstationary"):
        lmfdb.mean_bootstrap(X.cumsum(), scheme="fitted", rng=0)
    with pytest.raises(ValueError, match="does not use pole"):
        lmfdb.resample(X, scheme="fitted", pole=1)
