"""One table of data, and the forms in which it can reach a function."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import polars as pl
from calls import CALLS

import lmfdb

N_PAST = 204  # rolling_memory needs 200
N_LATER = 4
SHIFT_ROW = 130
OUTLIER_ROW = 60
# Years have no season, and a trend a year is a trend a step, so they answer as undated rows do.
FIRST_PERIODS = {"Y": "1801", "Q": "1960Q2", "M": "1990-03"}


def make_table():
    """Columns of either sign, so that no logarithm is taken, and unlike, so that a swap shows."""
    rng = np.random.default_rng(0)
    n = N_PAST + N_LATER
    a, b, noise = lmfdb.simulate.arfima(n, 0.2, size=3, rng=rng)
    y = 1 + 2 * a - b + noise
    rows = np.arange(n)
    return pd.DataFrame(
        {
            "y": y,
            "a": a,
            "b": b,
            "gappy": np.where(rows % 50 == 20, np.nan, y),
            "stepped": noise + 8 * (rows >= SHIFT_ROW) - 15 * (rows == OUTLIER_ROW),
        }
    )


TABLE = make_table()


def starts(periods):
    return periods.to_timestamp()


def ends(periods):
    return periods.to_timestamp(how="end").normalize()


def as_periods(periods):
    return periods


def unchanged(data):
    return data


def newest_first(data):
    return data.iloc[::-1]


def shuffled(data):
    # These move every row, and leave even four rows neither rising nor falling.
    rows = np.arange(len(data))
    return data.iloc[[*rows[1::2], *rows[::2]]]


def as_nullable(data):
    return data.astype("Float64")


def as_arrow(data):
    return data.astype("double[pyarrow]").set_axis(data.index.astype("timestamp[us][pyarrow]"))


def as_arrow_days(data):
    return data.set_axis(pd.Index(data.index.date, dtype="date32[pyarrow]"))


def as_frame(data):
    return pd.DataFrame(data)


def with_text_dates(data):
    return data.set_axis(data.index.strftime("%Y-%m-%d"))


def as_xarray(data):
    return data.rename_axis("time").to_xarray()


def as_polars(data):
    columns = {name: column.to_numpy() for name, column in pd.DataFrame(data).items()}
    return pl.DataFrame(columns | {"when": data.index.to_numpy("M8[D]")}, nan_to_null=True)


def as_array(data):
    return data.to_numpy()


def as_list(data):
    return data.to_numpy().tolist()


def as_masked(data):
    return np.ma.masked_equal(data.fillna(-999).to_numpy(), -999)


def as_undated_xarray(data):
    return as_xarray(data).drop_vars("time")


def as_undated_polars(data):
    table = as_polars(data).drop("when")
    return table.to_series() if data.ndim == 1 else table


@dataclass(frozen=True)
class Form:
    """How one input arrives: the stamps of its periods, its order, and what holds it."""

    stamp: Callable = starts
    order: Callable = unchanged
    container: Callable = unchanged

    def of(self, data):
        return self.container(self.order(data.set_axis(self.stamp(data.index))))


@dataclass(frozen=True, eq=False)
class Arrival:
    """The inputs of a call: the series in the form `first`, and all others in the form `second`."""

    first: Form = field(default_factory=Form)
    second: Form = field(default_factory=Form)
    frequency: str = "Y"
    table: pd.DataFrame = field(default_factory=TABLE.copy)
    n_blank: int = 0
    n_later: int = N_LATER

    def _rows(self):
        start = pd.Period(FIRST_PERIODS[self.frequency], self.frequency) - self.n_blank
        rows = self.table.reindex(range(-self.n_blank, len(self.table)))
        return rows.set_axis(pd.period_range(start, periods=len(rows)))

    def series(self, columns):
        return self.first.of(self._rows()[columns].iloc[: -self.n_later])

    def beside(self, columns):
        return self.second.of(self._rows()[columns].iloc[: -self.n_later])

    def later(self, columns):
        return self.second.of(self._rows()[columns].iloc[-self.n_later :])

    def throughout(self, columns):
        return self.second.of(self._rows()[columns])

    def later_dates(self):
        return self.second.stamp(self._rows().index[-self.n_later :])


def all_as(form, **options):
    return Arrival(form, form, **options)


PAIRED = [
    name
    for name in CALLS
    if any(
        word in name
        for word in (
            "regress",
            "causality",
            "specification",
            "cointegration_test",
            "correlation",
            "history",
            "update",
        )
    )
]
