"""Blank rows in front of a series move neither a number nor a date."""

import pytest
from answers import (
    MONTE_CARLO_ERROR,
    answer,
    assert_close,
    assert_refused,
    assert_same_dates,
    assert_same_numbers,
    plain_answer,
)
from arrivals import OUTLIER_ROW, SHIFT_ROW, Arrival, Form, all_as, as_array
from calls import CALLS

N_BLANK = 17  # not a whole number of years, so that a season out of step shows
ALLOW_MISSING = [
    name
    for name in CALLS
    if name.startswith(
        (
            "analyze",
            "correlation",
            "fit",
            "Fit.",
            "forecast",
            "hurst",
            "rolling_memory",
            "memory_table",
        )
    )
]
# Drawing the blank rows moves the generator on, so the replicates differ as by another seed.
FILL_BEFORE_RESAMPLING = ["analyze", "rolling_memory"]


@pytest.mark.parametrize("name", ALLOW_MISSING)
def test_blank_years_change_nothing(name):
    found = answer(name, Arrival(n_blank=N_BLANK))
    if name in FILL_BEFORE_RESAMPLING:
        assert_close(found.table, plain_answer(name).table, n_errors=0)
    else:
        assert_same_numbers(found, plain_answer(name))
    assert_same_dates(found, plain_answer(name))


@pytest.mark.parametrize("name", [name for name in ALLOW_MISSING if "forecast" in name])
def test_blank_months_leave_the_season_in_step(name):
    table = Arrival().table
    table["y"] += 10 * (table.index % 12 == 1)
    found = answer(name, Arrival(frequency="M", table=table, n_blank=N_BLANK))
    expected = answer(name, Arrival(frequency="M", table=table))
    assert_close(found.table, expected.table, MONTE_CARLO_ERROR)
    assert_same_dates(found, expected, "M")


def test_a_shift_and_an_outlier_keep_their_rows():
    fit = CALLS["fit(shift)"](all_as(Form(container=as_array), n_blank=N_BLANK))
    assert fit.shift_date == N_BLANK + SHIFT_ROW
    assert list(fit.outliers.index) == [N_BLANK + OUTLIER_ROW]


def test_filling_blank_rows_keeps_the_values_on_their_dates():
    arrival = Arrival(n_blank=N_BLANK)
    given = arrival.series("gappy")
    filled = CALLS["fill_gaps"](arrival)
    assert filled.index.equals(given.index)
    assert filled.notna().all()
    assert filled[given.notna()].equals(given.dropna())


@pytest.mark.parametrize("name", sorted({*CALLS} - {*ALLOW_MISSING, "fill_gaps"}))
def test_the_others_refuse_and_say_to_drop_them(name):
    assert_refused(name, Arrival(n_blank=N_BLANK), "missing.*position.*dropna")
