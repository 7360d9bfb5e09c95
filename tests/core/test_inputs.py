from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from calls import ONE_SERIES

import lmfdb
from lmfdb import LmfdbWarning
from lmfdb.core.inputs import as_series
from lmfdb.core.warnings import collect_warnings

X = lmfdb.simulate.arfima(128, 0.1, rng=0)


def with_value(value):
    return [*X[:7], value, *X[8:]]


BAD = {
    "empty": ([], "empty"),
    "constant": (np.full(128, 0.1), "constant"),
    "constant but for rounding": (np.tile([0.1 + 0.2, 0.3], 64), "constant"),
    "short": (X[:3], "too short"),
    "complex": (X + 1j, "complex"),
    "text": (X.astype(str), "text"),
    "one word": (with_value("n/a"), "position 7.*text"),
    "a file name": ("data.csv", "text"),
    "nan": (with_value(np.nan), "1 missing.*position 7"),
    "none": (with_value(None), "missing.*position 7"),
    "pandas na": (pd.Series(with_value(None), dtype="Float64"), "missing.*position 7"),
    "masked": (np.ma.masked_equal(with_value(-999), -999), "missing.*position 7"),
    "infinite": (with_value(np.inf), "infinite.*position 7"),
    "dates": (pd.Series(pd.date_range("2000", periods=128)), "dates"),
    "two columns": (np.column_stack([X, X]), "one series|cause2 is collinear"),
    "ragged": ([[1.0, 2.0], [3.0]], "unequal lengths"),
    "scalar": (3.0, "sequence"),
}


@pytest.mark.parametrize("call", ONE_SERIES)
@pytest.mark.parametrize("case", BAD)
def test_bad_data_is_refused_with_its_cause(call, case):
    data, cause = BAD[case]
    with pytest.raises(ValueError, match=cause):
        ONE_SERIES[call](data)


@pytest.mark.parametrize("call", ONE_SERIES)
def test_input_is_not_modified(call):
    x = X.copy()
    ONE_SERIES[call](x)
    assert np.array_equal(x, X)


@pytest.mark.parametrize(
    "wrap",
    [
        list,
        tuple,
        pd.Series,
        pd.DataFrame,
        lambda x: x[:, None],
        lambda x: x.astype(np.uint8),
        lambda x: x.astype(np.float16),
        lambda x: x.astype(object),
        lambda x: pd.Series(x, dtype="Int64"),
        lambda x: [Decimal(int(value)) for value in x],
    ],
)
def test_every_container_gives_the_same_values(wrap):
    counts = np.random.default_rng(0).integers(0, 255, 50)
    assert np.array_equal(as_series(wrap(counts), min_length=8).values, counts)


@pytest.mark.parametrize("freq", ["D", "B", "W", "MS", "ME", "QS", "YE", "h"])
def test_regular_dates_pass_and_a_gap_warns(freq):
    series = pd.Series(X, pd.date_range("1900", periods=128, freq=freq))
    assert np.array_equal(as_series(series, min_length=8).values, X)
    with pytest.warns(LmfdbWarning, match="gap") as caught:
        lmfdb.local_whittle(series.drop(series.index[40]))
    assert caught[0].filename == __file__


def test_newest_first_warns():
    with pytest.warns(LmfdbWarning, match="out of order"):
        as_series(lmfdb.datasets.el_nino()[::-1], min_length=8)


def test_a_constant_among_many_is_located():
    with pytest.raises(ValueError, match="Series 1 of x is constant"):
        lmfdb.local_whittle([X, np.ones(128)], axis=1)


@pytest.mark.parametrize("call", ONE_SERIES.values(), ids=ONE_SERIES)
def test_every_function_notices_a_missing_mark(call):
    with collect_warnings() as messages:
        call(np.where(np.arange(128) == 7, -999, X + 20))
    assert any("-999" in message and "position 7" in message for message in messages)


@pytest.mark.parametrize("index", [pd.RangeIndex(1800, 1928), pd.date_range("2000", periods=128)])
def test_newest_first_is_put_in_order_or_refused(index):
    y, time = pd.Series(X + np.arange(128) / 10, index), pd.Series(np.arange(128.0), index)
    with pytest.warns(LmfdbWarning, match="newest first"):
        turned = lmfdb.regression_bootstrap(y[::-1], time[::-1], rng=0)
    assert np.array_equal(turned.estimate, lmfdb.regression_bootstrap(y, time, rng=0).estimate)
    with collect_warnings(), pytest.raises(ValueError, match=r"newest first.*sort_index"):
        lmfdb.regression_bootstrap(y[::-1], np.arange(128))


def test_missing_ends_are_to_be_dropped():
    with pytest.raises(ValueError, match="dropna"):
        lmfdb.local_whittle(pd.Series(X).diff())


@pytest.mark.parametrize("kind", [np.asarray, pd.Series])
def test_a_list_of_series_is_several_series(kind):
    a, b, effect = np.random.default_rng(0).normal(size=(3, 128))
    listed = lmfdb.causality_test(cause=[kind(a), kind(b)], effect=effect, rng=0)
    table = lmfdb.causality_test(cause=np.column_stack([a, b]), effect=effect, rng=0)
    assert listed.statistic == pytest.approx(table.statistic)
    assert listed.cause_names == table.cause_names


@pytest.mark.parametrize("spelling", ["%m/%d/%Y", "%d.%m.%Y", "%b %Y", "%YM%m", "%d-%b-%y"])
def test_text_dates_warn_unless_they_are_oldest_first(spelling):
    x = pd.Series(X, pd.date_range("1959", periods=len(X), freq="QS").strftime(spelling))
    with collect_warnings() as warned:
        as_series(x, min_length=8)
    assert not warned
    for disordered in (x[::-1], x.sample(frac=1, random_state=0)):
        with pytest.warns(LmfdbWarning, match="looks like dates"):
            as_series(disordered, min_length=8)


def test_labels_that_are_no_dates_may_come_in_any_order():
    with collect_warnings() as warned:
        as_series(pd.Series(X, [f"run {k}" for k in range(len(X))])[::-1], min_length=8)
    assert not warned
