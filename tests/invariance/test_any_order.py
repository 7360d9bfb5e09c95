"""Dated rows, and named columns, give the same answer in any order."""

import arrivals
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
from arrivals import PAIRED, Arrival, Form, all_as, as_array, newest_first, shuffled, unchanged
from calls import CALLS

pytestmark = pytest.mark.slow


def assert_plain_answer(name, arrival):
    found = answer(name, arrival)
    assert_same_numbers(found, plain_answer(name))
    assert_same_dates(found, plain_answer(name))


@pytest.mark.parametrize(
    ("order", "container"),
    [(newest_first, unchanged), (shuffled, arrivals.as_polars), (shuffled, arrivals.as_xarray)],
)
@pytest.mark.parametrize("name", CALLS)
def test_rows_in_any_order(name, order, container):
    assert_plain_answer(name, all_as(Form(order=order, container=container)))


@pytest.mark.parametrize(("first", "second"), [(unchanged, shuffled), (newest_first, unchanged)])
@pytest.mark.parametrize("name", PAIRED)
def test_each_input_in_an_order_of_its_own(name, first, second):
    assert_plain_answer(name, Arrival(Form(order=first), Form(order=second)))


# Beside dated rows that are newest first, rows without dates might run either way.
SIDE_BY_SIDE = [name for name in PAIRED if "history" not in name and not name.endswith(".update")]


@pytest.mark.parametrize(
    "arrival",
    [
        Arrival(Form(order=newest_first), Form(container=as_array)),
        Arrival(Form(container=as_array), Form(order=newest_first)),
    ],
    ids=["undated regressors", "undated series"],
)
@pytest.mark.parametrize("name", [name for name in SIDE_BY_SIDE if name != "forecast(regressors)"])
def test_an_order_that_could_be_read_in_two_ways_is_refused(name, arrival):
    assert_refused(name, arrival, "newest first")


@pytest.mark.parametrize("name", [name for name in PAIRED if name not in SIDE_BY_SIDE])
def test_dated_rows_that_follow_an_array_are_put_in_order(name):
    found = answer(name, Arrival(Form(container=as_array), Form(order=newest_first)))
    assert_same_numbers(found, plain_answer(name))


def columns_reversed(data):
    return data if data.ndim == 1 else data.iloc[:, ::-1]


def with_sorted_pairs(table):
    """A difference of two memories, named and signed in the order of the alphabet."""
    table = table.copy()
    for label in list(table.index):
        names = label.split(" - ")
        if names != sorted(names):
            table.loc[label, "estimate"] *= -1
            table = table.rename({label: " - ".join(sorted(names))})
    return table


@pytest.mark.parametrize("name", [*SIDE_BY_SIDE, "compare_memory"])
def test_columns_in_any_order(name):
    found = answer(name, all_as(Form(order=columns_reversed))).table
    expected = plain_answer(name).table
    is_drawn = name.lower().startswith(("fit", "forecast"))
    assert_close(
        with_sorted_pairs(found), with_sorted_pairs(expected), MONTE_CARLO_ERROR * is_drawn
    )


class LaterColumnsReversed(Arrival):
    def later(self, columns):
        return columns_reversed(super().later(columns))


@pytest.mark.parametrize("name", [name for name in SIDE_BY_SIDE if "Fit." in name])
def test_later_regressors_are_matched_by_name(name):
    assert_plain_answer(name, LaterColumnsReversed())
