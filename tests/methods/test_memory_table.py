import pickle
from functools import partial

import numpy as np
import pandas as pd
import pytest

import lmfdb
from lmfdb import memory_table
from lmfdb.core.warnings import collect_warnings

pytestmark = pytest.mark.filterwarnings("ignore::lmfdb.LmfdbWarning")

MONTHS = pd.date_range("1980", periods=400, freq="MS")
A = pd.Series(lmfdb.simulate.arfima(400, 0.2, rng=0), MONTHS, name="a")
B = pd.Series(lmfdb.simulate.arfima(400, 0.3, rng=1), MONTHS, name="b").iloc[50:306]
FRAME = pd.DataFrame({"a": A, "b": B})
DEFAULTS = {
    "GPH": lmfdb.log_periodogram,
    "Local Whittle": lmfdb.local_whittle,
    "Exact local Whittle": lmfdb.exact_local_whittle,
}


@pytest.mark.parametrize(
    "x",
    [
        FRAME,
        FRAME[::-1],
        FRAME.sample(frac=1, random_state=0),
        [A, B],
        {"a": list(A), "b": FRAME.b.to_numpy()},
    ],
)
def test_each_cell_is_its_estimators_own_result(x):
    cells = memory_table(x, m=[0.5, 30]).to_frame()
    assert cells.series.tolist() == ["a"] * 6 + ["b"] * 6
    assert cells.n.tolist() == [400] * 6 + [256] * 6
    assert cells.m.tolist() == np.repeat([20, 30, 16, 30], 3).tolist()
    for cell in cells.itertuples():
        alone = DEFAULTS[cell.estimator](FRAME[cell.series].dropna(), m=cell.m)
        assert (cell.estimate, cell.standard_error) == (alone.d, alone.standard_error)


def test_the_published_estimates_for_the_nile_minima(reference_series):
    nile = reference_series("nile_minima")
    stata = memory_table(nile, estimators="lw", m=[0.5, 0.6, 0.7, 0.8]).to_frame()
    assert stata.m.tolist() == [25, 49, 94, 180]
    assert stata.estimate.tolist() == pytest.approx(
        [0.466848, 0.459277, 0.385763, 0.376356], abs=1e-4
    )
    exact = partial(lmfdb.exact_local_whittle, mean="sample")
    baum = memory_table(nile, estimators=["lw", exact], m=0.65).to_frame()
    assert baum.estimate.tolist() == pytest.approx([0.409044, 0.407459], abs=1e-4)


def test_the_published_estimate_for_the_northern_temperatures(reference_series):
    tapered = partial(lmfdb.local_whittle, taper="hurvich-chen")
    cell = memory_table(reference_series("nh_temp"), estimators=tapered, m=130).to_frame().iloc[0]
    assert cell.estimate == pytest.approx(0.45, abs=0.005)
    assert cell.standard_error == pytest.approx(0.060, abs=0.001)


def test_the_limiting_errors_are_those_of_the_papers():
    table = memory_table(A, m=25, standard_error="limiting")
    assert table.to_frame().standard_error.tolist() == pytest.approx([np.pi / 600**0.5, 0.1, 0.1])
    assert "hold limiting" in table.conclusion


@pytest.mark.parametrize("degree", [0, 1])
@pytest.mark.parametrize("x", [A, B])
def test_an_interval_belongs_to_the_estimate_beside_it(x, degree):
    estimators = {
        "plain": partial(lmfdb.local_whittle, degree=degree),
        "tapered": partial(lmfdb.local_whittle, taper="cosine"),
        "exact": "Exact local Whittle",
    }
    options = {"m": 40, "n_resamples": 99, "confidence_level": 0.9, "rng": 0}
    cells = memory_table(x, estimators=estimators, bootstrap=True, **options).to_frame()
    alone = lmfdb.memory_bootstrap(x, degree=degree, **options)
    assert cells.estimate[0] == pytest.approx(alone.estimate)
    assert (cells.low[0], cells.high[0]) == pytest.approx(alone.confidence_interval)
    assert cells.low.isna().tolist() == [False, True, True]


def test_an_estimate_outside_the_theory_gets_a_mark_and_no_interval():
    cell = memory_table(A.cumsum(), estimators="lw", m=40, bootstrap=True).to_frame().iloc[0]
    assert np.isnan(cell.low)
    assert "too high" in cell.doubt


def test_doubts_are_one_warning_and_a_mark():
    with collect_warnings() as messages:
        table = memory_table({"calm": A, "walk": lmfdb.simulate.arfima(400, 1, rng=0)}, m=60)
    assert len(messages) == 1
    assert "walk (GPH at m = 60; Local Whittle at m = 60)" in messages[0]
    assert "calm" not in messages[0]
    assert table.to_frame().doubt.astype(bool).tolist() == [False] * 3 + [True, True, False]
    assert repr(table).partition("Round")[0].count(") a") == 2


def test_a_trend_that_passes_for_memory_is_marked():
    x = np.random.default_rng(0).normal(size=400) + np.linspace(0, 3, 400)
    estimators = ["elw", partial(lmfdb.two_step_local_whittle, trend=1)]
    cells = memory_table(x, estimators=estimators, m=0.65).to_frame()
    assert cells.doubt.str.contains("straight line").tolist() == [True, False]


def test_nothing_is_cut_and_repeated_names_stay_apart():
    table = pickle.loads(pickle.dumps(memory_table([A] * 15, estimators="gph")))
    assert repr(table).count("(n^") == table._repr_html_().count("(n^") == 45
    assert table.to_frame().series.nunique() == 15


def test_the_plot_draws_each_estimate():
    table = memory_table(FRAME, estimators="lw")
    points = table.plot().collections[-1].get_offsets()
    assert points[:, 0].tolist() == table.to_frame().estimate.tolist()


@pytest.mark.parametrize(
    ("x", "options", "cause"),
    [
        (FRAME.assign(b=B.drop(MONTHS[99])), {}, "b has 1 missing.*1988-04"),
        (FRAME.assign(b=np.nan), {}, "b is empty"),
        (FRAME.assign(b=1.0), {}, "b is constant"),
        (FRAME, {"m": 150}, "For b, .*between 2 and 128"),
        ({}, {}, "empty"),
        (A, {"m": []}, "m is empty"),
        (A, {"estimators": "whittle"}, "must be one of"),
        (A, {"estimators": lmfdb.whittle}, "whittle cannot be called"),
        (A, {"estimators": lmfdb.memory_bootstrap}, "MemoryEstimate"),
        (A, {"estimators": partial(lmfdb.local_whittle, m=9)}, "its own m"),
        (A, {"estimators": "gph", "bootstrap": True}, "needs untapered"),
        (A, {"standard_error": "robust"}, "must be one of"),
    ],
)
def test_bad_input_names_its_cause(x, options, cause):
    with pytest.raises(ValueError, match=cause):
        memory_table(x, **options)


def test_a_season_is_named_only_where_it_lies_in_the_band():
    sea = lmfdb.datasets.el_nino()  # 61 years of months
    assert "A cycle of about 12 steps" in " ".join(repr(memory_table(sea, m=72)).split())
    assert "A cycle" not in " ".join(repr(memory_table(sea, m=50)).split())
