import numpy as np
import pandas as pd
import pytest
from joblib import parallel_config

from lmfdb import LmfdbWarning, datasets, fit, simulate

ROWS = simulate.arfima(120, 0.2, size=4, rng=0)


@pytest.fixture(scope="module")
def table():
    return fit(ROWS, axis=1, rng=0)


def test_each_row_is_the_fit_of_its_own_series():
    frame = datasets.us_macro()[["infl", "realgdp"]]
    table = fit(frame, confidence_level=0.8, shift=False, rng=0)
    assert list(table.index) == ["infl", "realgdp"]
    for name, row in table.iterrows():
        alone = fit(frame[name], confidence_level=0.8, shift=False, rng=row.seed)
        assert (row.d, row.d_low, row.d_high) == (alone.d.estimate, *alone.d.confidence_interval)
        assert (row.trend, row.has_trend) == (alone.trend.estimate, alone.has_trend)
        assert np.isnan(row["mean"]) == (alone.mean is None)


def test_the_layout_does_not_matter(table):
    pd.testing.assert_frame_equal(fit(pd.DataFrame(ROWS.T), rng=0), table)
    pd.testing.assert_frame_equal(fit(pd.DataFrame(ROWS), axis=-1, rng=0), table)
    grid = fit(ROWS.reshape(2, 2, -1).transpose(0, 2, 1), axis=1, rng=0)
    assert grid.d[1, 0] == table.d[2]


def test_processes_give_the_same_table(table):
    pd.testing.assert_frame_equal(fit(ROWS, axis=1, rng=0, workers=2), table)


@pytest.mark.slow
def test_dask_gives_the_same_table(table):
    from dask.distributed import Client

    with (
        Client(processes=False, n_workers=2, dashboard_address=None),
        parallel_config(backend="dask"),
    ):
        pd.testing.assert_frame_equal(fit(ROWS, axis=1, rng=0, workers=-1), table)


def test_a_failure_gets_its_reason_and_loses_no_other(table):
    frame = pd.DataFrame({0: ROWS[0], "flat": 1.0, "text": "a", 3: ROWS[3], "empty": np.nan})
    with pytest.warns(LmfdbWarning, match="3 of 5 series could not be fitted"):
        mixed = fit(frame, rng=0)
    for name, cause in {"flat": "constant", "text": "text", "empty": "missing"}.items():
        assert cause in mixed.error[name]
        assert np.isnan(mixed.d[name])
    assert mixed.d.loc[[0, 3]].tolist() == table.d[[0, 3]].tolist()


def test_masked_values_are_missing():
    masked = np.ma.masked_array(ROWS[:2], np.arange(240).reshape(2, -1) % 100 == 50)
    assert fit(masked, axis=1, rng=0).n.tolist() == [119, 119]


def test_a_warning_stays_with_its_series():
    rows = ROWS[:2].copy()
    rows[1, 7] = -999
    with pytest.warns(LmfdbWarning, match="1 of 2 series gave a warning"):
        assert fit(rows, axis=1, rng=0).warnings.str.contains("-999").tolist() == [False, True]


def test_one_column_is_one_series():
    assert fit(pd.DataFrame(ROWS[0]), rng=0).d.estimate == fit(ROWS[0], rng=0).d.estimate


@pytest.mark.parametrize(
    ("x", "options", "cause"),
    [
        (ROWS, {}, "axis"),
        (ROWS, {"axis": 2}, "axis"),
        (ROWS, {"axis": 1, "trend": "curved"}, "trend"),
        (ROWS, {"axis": 1, "transform": "exp"}, "transform"),
        (ROWS, {"axis": 1, "workers": 0}, "workers"),
        (ROWS[:0], {"axis": 1}, "at least one series"),
        ([[1, 2], [3]], {"axis": 1}, "unequal"),
    ],
)
def test_a_fault_of_the_whole_call_is_an_error(x, options, cause):
    with pytest.raises(ValueError, match=cause):
        fit(x, **options)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::lmfdb.LmfdbWarning")
@pytest.mark.long
def test_false_discoveries_are_rare_and_most_strong_trends_are_found():
    rows = simulate.arfima(200, 0.3, size=60, rng=1)
    rows[:10] += np.linspace(0, 8, 200)
    table = fit(rows, axis=1, rng=0)
    flagged, ordered = table.significant_trend, np.sort(table.trend_pvalue)
    threshold = ordered[ordered <= 0.05 * np.arange(1, 61) / 60].max()  # the literal rule
    assert flagged.equals(table.trend_pvalue <= threshold)
    assert flagged[:10].mean() > 0.5
    assert flagged[10:].sum() <= 3  # 0.5 are expected at most, and 4 have a chance of 0.2%
