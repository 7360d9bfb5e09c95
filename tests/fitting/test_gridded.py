"""A grid's labels, and its trends beside the usual correction for AR(1) errors."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy
import xarray as xr

from lmfdb import fit, simulate

MONTHS = pd.date_range("1981", periods=120, freq="MS")
VALUES = 20 + simulate.arfima(120, 0.1, size=2, rng=0) + np.outer([1, 0], np.arange(120) / 10)


def sea(times=MONTHS, **attributes):
    return xr.DataArray(VALUES, {"time": times}, ("cell", "time"), "sst", attributes)


def test_the_grade_of_the_trend_comes_last():
    table = fit(VALUES, axis=1, rng=0)
    cells = fit(sea(), dim="time", rng=0)
    assert list(cells) == list(table)
    assert list(table)[-4:] == ["trend_pvalue", "trend_qvalue", "significant_trend", "trend_grade"]
    assert table.trend_grade[0] == cells.trend_grade[0] == "established"
    assert table.trend_grade[1] == fit(VALUES[1], rng=table.seed[1]).trend_grade
    assert not fit(VALUES, axis=1, trend=False, rng=0).trend_grade.any()


def test_labels_come_from_the_input_and_are_saved(tmp_path):
    grid = sea(units="K", long_name="sea temperature", valid_min=0)
    fit(grid, dim="time", rng=0).to_netcdf(tmp_path / "cells.nc")
    cells = xr.load_dataset(tmp_path / "cells.nc")
    assert cells.trend.attrs == {
        "long_name": "trend of sea temperature, a year",
        "units": "K year-1",
    }
    assert cells.mean_high.units == cells.shift_low.units == "K"
    assert cells.d.units == cells.trend_qvalue.units == "1"
    assert len({each.long_name for each in cells.values()}) == len(cells)
    assert all("units" in each.attrs for each in cells.values() if each.dtype.kind == "f")


@pytest.mark.parametrize(
    ("times", "options", "long_name", "units"),
    [
        (np.arange(120), {}, "trend of sst, a step", "K"),
        (np.arange(1900, 2020), {}, "trend of sst, a year", "K year-1"),
        (MONTHS, {"transform": True}, "trend of log(sst), a year", "year-1"),
        (
            MONTHS,
            {"transform": "sqrt", "step": "QS"},
            "trend of sqrt(sst), a year",
            "sqrt(K) year-1",
        ),
    ],
)
def test_the_unit_of_a_trend_is_that_of_its_fit(times, options, long_name, units):
    cells = fit(sea(times, units="K").chunk(), dim="time", rng=0, **options)  # lazy, so not fitted
    assert cells.trend.attrs == {"long_name": long_name, "units": units}
    alone = fit(pd.Series(VALUES[0], times), rng=0, **options)
    assert alone.trend.names[0].endswith(long_name.split(", ")[1])


def test_unknown_units_are_left_out():
    assert "units" not in fit(sea().chunk(), dim="time", rng=0).trend.attrs


def ar1_correction(values):
    """A yearly series' p-value and 95% limits, by the formula of Santer and others (2000)."""
    years = np.arange(len(values))
    line = scipy.stats.linregress(years, values)
    errors = values - line.intercept - line.slope * years
    r = max(np.mean(errors[1:] * errors[:-1]) / np.mean(errors**2), 0)
    freedom = len(values) * (1 - r) / (1 + r) - 2
    error = line.stderr * np.sqrt((len(values) - 2) / freedom)
    pvalue = 2 * scipy.stats.t.sf(abs(line.slope) / error, freedom)
    return pvalue, *scipy.stats.t.interval(0.95, freedom, line.slope, error)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::lmfdb.LmfdbWarning", "error::FutureWarning")
@pytest.mark.long
def test_the_pacific_beside_the_ar1_correction():
    """The figures of the guide's map. The line's own counts vary with the draws."""
    path = Path(os.environ.get("LMFDB_REFERENCE_DATA", "")) / "geoscience/sst_ndjfm_anom.nc"
    if not path.exists():
        pytest.skip("LMFDB_REFERENCE_DATA has no grid of the Pacific")
    grid = xr.load_dataset(path).sst.stack(cell=["latitude", "longitude"]).dropna("cell")
    cells = fit(grid, dim="time", rng=0, progress=False)
    pvalues, low, high = np.transpose([ar1_correction(values) for values in grid.to_numpy().T])
    for k in range(0, len(pvalues), 50):
        trends = fit(grid[:, k].to_series(), outliers=False, shift=False, rng=0).trends
        limits = trends.loc["AR(1) errors", ["low", "high"]].to_numpy()
        assert limits == pytest.approx([low[k], high[k]], abs=1e-5)

    usual = pvalues <= 0.05
    usual_discoveries = scipy.stats.false_discovery_control(pvalues) <= 0.05
    ours = cells.trend_pvalue.to_numpy() <= 0.05
    lengths = (cells.trend_high - cells.trend_low).to_numpy() / (high - low)
    assert (len(usual), usual.sum(), usual_discoveries.sum()) == (450, 182, 140)
    # A p-value near 0.05 errs by 0.01. Some thirty cells lie so near, and each falls either way.
    assert ours.sum() == pytest.approx(93, abs=4 * np.sqrt(30) / 2)
    assert np.mean(usual[ours]) > 0.95
    assert np.median(lengths) == pytest.approx(1.55, abs=0.1)
    assert cells.significant_trend.sum() < usual_discoveries.sum() / 4
    assert usual_discoveries[cells.significant_trend.to_numpy()].all()
