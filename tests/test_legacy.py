"""Names that are kept for programs written against an earlier release."""

import numpy as np
import pytest

from lmfdb.legacy import shape_of_mean


@pytest.mark.parametrize("true_date", [8, 10, 77, 189, 192])
def test_a_shift_is_dated_by_least_squares_away_from_the_ends(true_date):
    x = np.random.default_rng(0).normal(size=200) + 10 * (np.arange(200) >= true_date)

    def squares(date):
        return date * x[:date].var() + (200 - date) * x[date:].var()

    shape = shape_of_mean(x)
    assert shape.kind == "shift"
    assert shape.date == min(range(10, 190), key=squares)
