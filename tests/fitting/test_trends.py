"""The straight line, its rivals, its acceleration, and shifts at known dates."""

import json
import pickle
from unittest.mock import patch

import numpy as np
import pandas as pd
import pytest
import scipy
import statsmodels.api as sm
from helpers import Z, at_least, covers

import lmfdb
from lmfdb import analyze, datasets, fit, simulate
from lmfdb.app.cli import main
from lmfdb.spectral.autocovariance import arfima_autocovariance
from scripts.studies.trends import DESIGNS

T = np.arange(360)
MONTHS = pd.date_range("1990", periods=360, freq="MS")
NOISE = 0.3 * simulate.arfima(360, 0.1, rng=0)
STEPPED = pd.Series(NOISE + 0.01 * T + 2 * (T >= 120) - 3 * (T >= 240), MONTHS, name="height")
DATES = ["2000-01", "2010-01"]


def is_near(result, truth):
    return np.all(np.abs(result.estimate - np.asarray(truth)) < Z * result.standard_error)


@pytest.mark.filterwarnings("ignore:In column 2")
def test_marseille_agrees_with_hector(reference_folder):
    path = reference_folder / "geoscience/61.rlrdata"
    result = fit(lmfdb.read_series(path, column="2"), rng=0)
    assert abs(result.trend.estimate - 1.34) < 0.44 / 4
    assert np.ptp(result.trend.confidence_interval) / 2 == pytest.approx(0.44, rel=1 / 3)
    assert result.trend_grade == "likely"
    assert not result.has_trend
    assert "a moving level" in result.findings["Trend"]


def test_the_gnss_station_agrees_with_hector(reference_folder):
    with pytest.warns(lmfdb.LmfdbWarning):
        metres = lmfdb.read_series(reference_folder / "geoscience/data_dobs.mom")
    trend = fit(1000 * metres, shift=metres.attrs["shift"], rng=0).trend
    assert abs(trend.estimate - 3.09) < 0.14 / 4
    assert np.ptp(trend.confidence_interval) / 2 == pytest.approx(0.14, rel=1 / 3)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::lmfdb.LmfdbWarning")
@pytest.mark.parametrize(("name", "power"), [("d 0.4, n 150", 0.8), ("d 0.4, n 20", 0.65)])
def test_the_line_covers_and_finds_more_than_the_cautious_slope(name, power):
    noise = DESIGNS[name]
    series = noise.draw(np.random.default_rng(0), 80)
    fits = [fit(x, transform=False, rng=seed) for seed, x in enumerate(series)]
    assert at_least([covers(each.trend, noise.slope) for each in fits], 0.95)
    found = np.array([each.trend_grade != "open" for each in fits])
    assert at_least(found, power)
    assert found.mean() - np.mean([each.has_trend for each in fits]) > 0.1


def test_a_wandering_level_is_no_established_trend_though_it_has_a_line():
    step = np.tanh((T - 180) / 60) + np.random.default_rng(0).normal(size=360)
    result = fit(step, rng=0)
    lengths = result.trends.high - result.trends.low
    assert result.trend_grade != "open"
    assert lengths["every rival"] > 1.5 * lengths["persistent errors"]


def test_the_ar1_row_is_santers_correction():
    x = simulate.arfima(360, 0, ar=0.6, rng=0) + 0.01 * T
    table = fit(pd.Series(x, MONTHS), trend="straight", shift=False, period=False, rng=0).trends
    ols = sm.OLS(x, sm.add_constant(T / 12)).fit()
    r = (ols.resid[1:] @ ols.resid[:-1] / 359) / (ols.ssr / 360)
    freedom = 360 * (1 - r) / (1 + r) - 2
    reach = ols.bse[1] * np.sqrt(358 / freedom)
    reach *= scipy.stats.t.ppf(0.975, freedom)
    np.testing.assert_allclose(table.iloc[0], [ols.params[1], *ols.conf_int()[1]])
    np.testing.assert_allclose(table.iloc[1], ols.params[1] + np.array([0, -reach, reach]))


@pytest.mark.parametrize("acceleration", [0, 0.02])
def test_the_acceleration_is_a_year_squared_and_the_line_is_the_slope_at_the_middle(acceleration):
    years = (T - T.mean()) / 12
    result = fit(pd.Series(NOISE + 0.5 * years + acceleration * years**2 / 2, MONTHS), rng=0)
    assert is_near(result.acceleration, acceleration)
    assert result.acceleration.standard_error < 0.002
    assert is_near(result.trend, 0.5)
    assert result.is_bent == bool(acceleration)


def test_what_is_ruled_out_has_no_interval():
    assert fit(NOISE, trend="straight", rng=0).acceleration is None
    flat = fit(NOISE, trend=False, shift=[], rng=0)
    assert (flat.trends, flat.acceleration, flat.shifts) == (None, None, None)


@pytest.mark.parametrize("dates", [DATES, DATES[::-1], pd.to_datetime(DATES)])
def test_several_shifts_have_their_sizes_in_order_of_date(dates):
    late_start = pd.concat([pd.Series(np.nan, MONTHS[:24] - pd.DateOffset(years=2)), STEPPED])
    result = pickle.loads(pickle.dumps(fit(late_start, shift=dates, rng=0)))
    assert result.shifts.names == ("shift at 2000-01-01", "shift at 2010-01-01")
    assert is_near(result.shifts, [2, -3])
    assert is_near(result.trend, 0.12)
    assert set(result.shifts.names) <= set(result.to_frame().index)
    steps = result.components["shift"].diff()
    assert list(steps.index[steps.abs() > 1e-9]) == list(pd.to_datetime(DATES))
    assert result.forecast(1).estimate == pytest.approx(3.6 - 1, abs=0.5)
    assert result.update([2.6]).forecast(1).estimate == pytest.approx(3.6 - 1, abs=0.5)


def test_shifts_stand_beside_regressors():
    x = np.random.default_rng(1).normal(size=360)
    result = fit(STEPPED + 5 * x, shift=DATES, regressors=x, rng=0)
    assert is_near(result.shifts, [2, -3])
    assert is_near(result.coefficients, 5)
    assert result.forecast(1, regressors=[1.0]).estimate == pytest.approx(7.6, abs=0.5)
    with pytest.raises(ValueError, match="collinear"):
        fit(STEPPED, shift=DATES, regressors=1.0 * (T >= 240))


@pytest.mark.parametrize(
    ("dates", "cause"),
    [
        (["2000-01", "2000-01-01"], "No observation lies between"),
        (["2000-01", "2040"], "two observations on each side"),
        (MONTHS[5:200:2], "too many"),
    ],
)
def test_impossible_shifts_are_refused(dates, cause):
    with pytest.raises(ValueError, match=cause):
        fit(STEPPED, shift=dates)


def test_the_command_takes_a_trend_and_shifts(tmp_path, capsys):
    STEPPED.rename_axis("date").to_csv(path := tmp_path / "station.csv")
    main([str(path), "--trend", "straight", "--shift", DATES[0], "--shift", DATES[1], "--json"])
    report = json.loads(capsys.readouterr().out)
    assert [round(each["estimate"]) for each in report["shifts"].values()] == [2, -3]
    assert report["trends"]["persistent errors"]["estimate"] == pytest.approx(0.12, abs=0.04)
    main([str(path), "--tr", "none", "--trend", "none", "--shift", "none", "--json"])
    assert json.loads(capsys.readouterr().out)["trends"] == {}


def test_twenty_values_are_taken_with_a_caution():
    report = analyze(NOISE[:20] + 0.2 * T[:20], rng=0)
    assert is_near(report.fit.trend, 0.2)
    assert "enough values for a trend" in repr(report)
    report.figure()
    with pytest.raises(ValueError, match="at least 20"):
        fit(NOISE[:19])


@pytest.mark.slow
def test_white_noise_has_a_short_interval_for_d_because_of_the_window():
    def short_length():
        series = np.random.default_rng(0).normal(size=(24, 1000))
        fits = [fit(x, rng=0) for x in series]
        ends = [[each.d.confidence_interval, each.hurst.confidence_interval] for each in fits]
        return np.quantile(np.ptp(ends, axis=2), 0.25, axis=0)  # about two in three are short

    assert np.all(short_length() <= 0.2)
    with patch("lmfdb.fitting.results.verdict.LEAST_FOR_HIDDEN_MEMORY", 0):
        assert np.all(short_length() > 0.2)


def test_granted_long_memory_has_one_d():
    result = fit(datasets.us_macro()["infl"], long_memory=True, rng=0)
    assert result.d.estimate == result.d_given_long_memory.estimate
    assert result.d.confidence_interval == result.d_given_long_memory.confidence_interval


def test_reports_are_short(reference_series):
    assert len(repr(fit(datasets.mauna_loa(), rng=0)).split()) <= 150
    assert len(repr(analyze(reference_series("nile_minima"), rng=0)).split()) <= 200


def test_a_check_that_takes_nothing_out_agrees_with_the_direct_call():
    x = simulate.arfima(400, 0.2, rng=0)
    assert analyze(x, rng=3).spurious_memory.pvalue == lmfdb.spurious_memory_test(x, rng=3).pvalue


@pytest.mark.slow
def test_the_slope_allows_for_waves_that_are_longer_than_the_record():
    series = simulate.arfima(1000, 1.25, size=20, rng=0)
    true_error = np.sqrt(scipy.linalg.toeplitz(arfima_autocovariance(999, 0.25)).mean())
    options = {"trend": "straight", "shift": False, "transform": False, "rng": 0}
    errors = [fit(x, **options).trend.standard_error for x in series]
    assert 0.8 < np.median(errors) / true_error < 1.3  # the regression's own error is about 0.6
