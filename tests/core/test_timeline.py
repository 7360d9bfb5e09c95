import numpy as np
import pandas as pd
import pytest

from lmfdb import LmfdbWarning
from lmfdb.fitting.preparation.record import as_record

X = np.random.default_rng(0).normal(size=105)
INDEXES = {
    **{
        freq: (pd.date_range("2001-01-01", periods=105, freq=freq), per_year)
        for freq, per_year in {
            "D": 365.25,
            "W": 365.25 / 7,
            "28D": 365.25 / 28,
            "MS": 12,
            "ME": 12,
            "QE": 4,
            "YS": 1,
            "h": 8766,
            "10min": 52596,
        }.items()
    },
    **{
        f"periods {freq}": (pd.period_range("1700-01", periods=105, freq=freq), per_year)
        for freq, per_year in {
            "D": 365.25,
            "W": 365.25 / 7,
            "M": 12,
            "2M": 6,
            "Q": 4,
            "Y": 1,
        }.items()
    },
    "mid-month": (pd.date_range("2001", periods=105, freq="MS") + pd.Timedelta(days=14), 12),
    "summer time, daily": (pd.date_range("2021-03", periods=105, tz="Europe/Paris"), 365.25),
    "summer time, hourly": (
        pd.date_range("2021-03-27", periods=105, freq="h", tz="Europe/Paris"),
        8766,
    ),
    "date objects": (pd.Index(pd.date_range("2001", periods=105).date), 365.25),
    "date text": (pd.date_range("2001", periods=105, freq="MS").strftime("%Y-%m-%d"), 12),
    "years": (pd.RangeIndex(1871, 1976), 1),
    "early years": (pd.RangeIndex(622, 727, name="year"), 1),
    "decimal years": (pd.Index(1950 + np.arange(105) / 12), 12),
    "positions": (pd.RangeIndex(105), None),
}


@pytest.mark.parametrize("case", INDEXES)
def test_absent_dates_become_gaps_and_the_dates_go_on(case):
    index, per_year = INDEXES[case]
    series = pd.Series(X, index).iloc[:100]
    record = as_record(series.drop(index[[20, 40, 41, 42]]))
    assert list(np.flatnonzero(np.isnan(record.values))) == [20, 40, 41, 42]
    assert record.timeline.per_year == pytest.approx(per_year)
    dates = record.timeline.index.append(record.timeline.after(5).index)
    if case == "decimal years":
        np.testing.assert_allclose(dates, index)
    else:
        assert list(dates) == list(pd.to_datetime(index) if case.startswith("date") else index)


def test_holidays_are_no_gaps_but_a_long_closure_is():
    days = pd.bdate_range("2021-01-04", periods=105)
    record = as_record(pd.Series(X, days).drop(days[[10, *range(50, 65)]]))
    assert (len(record.values), record.n_observed) == (104, 89)
    assert np.array_equal(record.timeline.clock % 5, record.timeline.index.day_of_week)
    assert list(record.timeline.after(2).index) == list(pd.bdate_range(days[-1], periods=3)[1:])
    assert record.timeline.calendar["week"] == 5


def test_newest_first_is_put_in_order():
    record = as_record(pd.Series(X, INDEXES["MS"][0])[::-1])
    assert record.was_sorted
    assert np.array_equal(record.values, X)


@pytest.mark.parametrize(
    "dates",
    [
        pd.date_range("2001", periods=35).repeat(3),
        pd.Timestamp("2001") + pd.to_timedelta(np.exp(X).cumsum(), "D"),
    ],
)
def test_dates_with_no_grid_warn_and_the_rows_stand(dates):
    with pytest.warns(LmfdbWarning, match="repeated, uneven"):
        assert np.array_equal(as_record(pd.Series(X, dates)).values, X)


@pytest.mark.parametrize(
    "labels", [[f"row {k}" for k in range(105)], [np.arange(105) // 5, np.arange(105)]]
)
def test_other_labels_are_kept(labels):
    series = pd.Series(X, labels)
    assert as_record(series).timeline.wrap(X, None).equals(series)
