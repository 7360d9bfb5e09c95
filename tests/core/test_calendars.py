"""Any calendar is read, fitted and continued."""

import numpy as np
import pandas as pd
import pytest
from pandas import offsets

import lmfdb
from lmfdb import LmfdbWarning
from lmfdb.core.time.index import read_index
from lmfdb.core.warnings import collect_warnings

X = lmfdb.simulate.arfima(400, 0.3, rng=1)
FREQUENCIES = [
    *[
        "250ms",
        "10s",
        "7min",
        "90min",
        "h",
        "6h",
        "D",
        "2D",
        "3D",
        "10D",
        "14D",
        "28D",
        "30D",
        "31D",
        "91D",
        "365D",
        "W-WED",
        "2W",
        "B",
        "2B",
        "3B",
        "bh",
    ],
    *[
        "MS",
        "ME",
        "2MS",
        "6ME",
        "BME",
        "BMS",
        "SMS",
        "SME",
        "SMS-10",
        "WOM-3FRI",
        offsets.LastWeekOfMonth(weekday=3),
        "QS",
        "QE-NOV",
        "BQE",
        "BQS",
        "YS",
        "YE",
        "BYE",
    ],
    pd.DateOffset(months=1, day=28),
    pd.DateOffset(months=1, day=30),
    offsets.CustomBusinessDay(weekmask="Sun Mon Tue Wed Thu"),
    offsets.CustomBusinessDay(weekmask="Mon Wed Fri"),
    offsets.CustomBusinessHour(weekmask="Mon Tue Wed Thu Fri Sat", start="07:00", end="18:00"),
]
STATED_ONLY = [
    offsets.Easter(),
    offsets.FY5253Quarter(weekday=5, startingMonth=1),
    offsets.CustomBusinessDay(holidays=pd.date_range("1950", "2100", freq="YS")),
    offsets.BusinessHour(start="09:30", end="16:00"),
]


def continued(index, steps):
    return read_index(index, np.ones(len(index), dtype=bool)).timeline.after(steps).index


@pytest.mark.parametrize("seed", range(3 * len(FREQUENCIES + STATED_ONLY)))
def test_the_end_that_is_cut_off_an_index_comes_back(seed):
    rng, choices = np.random.default_rng(seed), FREQUENCIES + STATED_ONLY
    freq, steps = choices[seed % len(choices)], int(rng.integers(1, 30))
    start = pd.Timestamp("1960") + pd.Timedelta(days=int(rng.integers(20_000)), hours=10)
    zone = rng.choice([None, "UTC", "Europe/London", "America/Sao_Paulo"])
    length = int(rng.integers(140, 200)) + steps
    whole = pd.date_range(start.as_unit("us"), periods=length, freq=freq, tz=zone, unit="us")
    assert list(continued(whole[:-steps], steps)) == list(whole[-steps:])
    if seed % len(choices) < len(FREQUENCIES):
        bare = pd.DatetimeIndex(whole[:-steps], freq=None)
        assert list(continued(bare, steps)) == list(whole[-steps:])
        assert list(continued(bare.delete([7, 8, 50]), steps)) == list(whole[-steps:])


def test_days_of_utc_in_a_zone_whose_clocks_change_across_midnight():
    days = pd.date_range("2020", periods=420, tz="UTC").tz_convert("Atlantic/Azores")
    assert list(continued(pd.DatetimeIndex(days[:400], freq=None), 20)) == list(days[400:])


def test_dates_go_on_past_2262_and_stop_clearly_at_9999():
    years = pd.date_range("1900", periods=120, freq="YS").as_unit("ns")
    assert continued(years, 300)[-1].year == 2319
    with pytest.raises(ValueError, match="year 9999"):
        continued(years, 9000)


OPEN = {
    "weekdays": ("D", 700, lambda t: t.day_of_week < 5),
    "Monday to Saturday": ("D", 700, lambda t: t.day_of_week < 6),
    "Sunday to Thursday": ("D", 700, lambda t: ~t.day_of_week.isin([4, 5])),
    "07:00 to 17:00": ("h", 1000, lambda t: (t.hour >= 7) & (t.hour <= 17)),
    "April to October, by month": ("MS", 480, lambda t: (t.month >= 4) & (t.month <= 10)),
    "April to October, by day": ("D", 1750, lambda t: (t.month >= 4) & (t.month <= 10)),
}


@pytest.mark.parametrize("blank_rows", [True, False])
@pytest.mark.parametrize("case", OPEN)
def test_a_calendar_with_closures_is_fitted_and_forecast(case, blank_rows):
    freq, n, is_open = OPEN[case]
    times = pd.date_range("2000-01-03", periods=n + 400, freq=freq)
    series = pd.Series(lmfdb.simulate.arfima(n, 0.3, rng=2), times[:n]).where(is_open(times[:n]))
    series = series.loc[: series.last_valid_index()]
    fit = lmfdb.fit(series if blank_rows else series.dropna(), rng=0)
    later = times[is_open(times) & (times > series.index[-1])]
    assert list(fit.forecast(40).dates) == list(later[:40])
    assert (fit.settings["n_missing"] > 0) == case.startswith("April")
    assert abs(fit.memory_between().estimate - 0.3) < 3.5 * fit.memory_between().standard_error


def test_a_season_keeps_the_harmonics_that_are_identified():
    days = np.arange(700)
    x = np.where(days % 7 < 5, lmfdb.simulate.arfima(700, 0.2, rng=0) + 3 * (days % 7), np.nan)
    fit = lmfdb.fit(x, period=7, rng=0)
    assert fit._model.prepared.seasons[0].harmonics == 2
    np.testing.assert_allclose(np.diff(fit.components.season[:5]), 3, atol=0.5)


def test_a_long_hole_is_a_gap_and_no_shift():
    months = pd.date_range("1900", "1996-12", freq="MS")
    series = pd.Series(np.arange(len(months)) / 100, months)[(months < "1917") | (months >= "1980")]
    fit = lmfdb.fit(series + np.random.default_rng(0).normal(size=len(series)), rng=0)
    assert (fit.shift, fit.settings["n_missing"]) == (None, 756)


def test_a_result_says_how_it_read_a_doubtful_index():
    rising = X + np.arange(400) / 50
    with pytest.warns(LmfdbWarning, match="read as years"):
        assert lmfdb.fit(pd.Series(rising, range(2000, 1600, -1)), rng=0).trend.estimate < 0
    assert "counts down" in lmfdb.fit(pd.Series(rising, range(400, 0, -1)), rng=0).findings["Data"]
    objects = pd.Index(pd.date_range("1950", periods=400, freq="MS").to_pydatetime(), dtype=object)
    turned = lmfdb.fit(pd.Series(rising, objects[::-1]), rng=0)
    assert turned.trend.estimate < 0
    assert "oldest first" in turned.findings["Data"]


def test_a_hole_in_years_warns_as_one_in_dates_does():
    with pytest.warns(LmfdbWarning, match="1 gap, the first after 1699"):
        lmfdb.maximum_likelihood(
            pd.Series(X, [*range(1500, 1700), *range(1800, 2000)]), lmfdb.models.ARFIMA()
        )


def temperatures(n):
    days = pd.date_range("2023", periods=n)
    noise = 2 * lmfdb.simulate.arfima(n, 0.1, ar=0.5, rng=3)
    return pd.Series(10 - 12 * np.cos(2 * np.pi * (days.day_of_year - 20) / 365) + noise, days)


@pytest.mark.parametrize(
    ("n", "period", "has_wave"), [(227, None, 0), (227, 365.25, 1), (549, None, 1)]
)
def test_a_short_daily_record_gets_a_yearly_wave_or_a_leading_caution(n, period, has_wave):
    with collect_warnings():
        fit = lmfdb.fit(temperatures(n), period=period, rng=0)
    assert next(iter(fit.findings)) == "Caution"
    assert fit.periods == (365.25,) * has_wave
    if has_wave:
        ahead = fit.forecast(365)
        assert ahead.estimate[ahead.dates.month == 1].mean() < 5 < 15 < ahead.estimate.max()


def test_uneven_dates_are_cured_by_the_step_that_the_caution_gives():
    hours = np.random.default_rng(0).exponential(20, 400).cumsum()
    series = pd.Series(X, pd.Timestamp("2001") + pd.to_timedelta(hours, "h"))
    with pytest.warns(LmfdbWarning, match="steps run from .* to .* days.*step='W'"):
        lmfdb.fit(series, rng=0)
    fit = lmfdb.fit(series, step="W", rng=0)
    np.testing.assert_allclose(fit.components.observed, series.resample("W").mean())
    for x, step, cause in [(X, 2, "no index"), (series, 2, "frequency"), (series, "s", "longer")]:
        with pytest.raises(ValueError, match=cause):
            lmfdb.fit(x, step=step)


def test_days_that_the_record_always_skips_are_not_forecast():
    dates = lmfdb.fit(lmfdb.datasets.oil_price()["2008":"2018-12-20"], rng=0).forecast(8).dates
    assert [date.day for date in dates] == [21, 24, 26, 27, 28, 31, 2, 3]
