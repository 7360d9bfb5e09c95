"""Exponents, the names of series, and the two standard errors, in every point estimator."""

import pickle
from functools import partial

import numpy as np
import pandas as pd
import pytest

import lmfdb
from lmfdb.core.warnings import collect_warnings

pytestmark = pytest.mark.filterwarnings("ignore::lmfdb.LmfdbWarning")

X = lmfdb.simulate.arfima(1024, 0.1, rng=0)
ESTIMATORS = {
    "local_whittle": lmfdb.local_whittle,
    "polynomial": partial(lmfdb.local_whittle, degree=2),
    "hurvich-chen": partial(lmfdb.local_whittle, taper="hurvich-chen"),
    "kolmogorov": partial(lmfdb.local_whittle, taper="kolmogorov"),
    "cycle": partial(lmfdb.local_whittle, frequency=np.pi / 2),
    "log_periodogram": lmfdb.log_periodogram,
    "exact_local_whittle": lmfdb.exact_local_whittle,
    "two_step_local_whittle": lmfdb.two_step_local_whittle,
    "averaged_periodogram": lmfdb.averaged_periodogram,
    "hou_perron": lmfdb.hou_perron,
}


@pytest.mark.parametrize("name", ESTIMATORS)
def test_an_exponent_is_a_power_of_the_length(name):
    by_exponent = ESTIMATORS[name](X, m=0.7)
    assert by_exponent.m == 2**7
    assert by_exponent.d == ESTIMATORS[name](X, m=2**7).d


@pytest.mark.parametrize(
    ("m", "cause"),
    [(0.95, "power 0.95"), (0.01, "power 0.01"), (1.0, "exponent"), (np.nan, "exponent")],
)
def test_an_impossible_exponent_is_refused(m, cause):
    with pytest.raises(ValueError, match=cause):
        lmfdb.local_whittle(X, m=m)


@pytest.mark.parametrize("name", ESTIMATORS)
def test_rows_and_warnings_name_the_series(name):
    wild = X.cumsum().cumsum().cumsum()
    if name == "cycle":
        wild = X.cumsum() * np.cos(np.arange(len(X)) * np.pi / 2)
    if name in ("kolmogorov", "hou_perron"):  # which can take a steep rise for a trend
        wild = np.diff(X, 3, prepend=[0, 0, 0])
    if name == "two_step_local_whittle":
        wild = wild.cumsum()
    frame = pd.DataFrame({"calm": X, "wild": wild})
    for data, axis in [(frame, 0), (frame.T, -1)]:
        with collect_warnings() as messages:
            result = ESTIMATORS[name](data, axis=axis)
        assert list(result.to_frame().index) == ["calm", "wild"]
        assert any("1 of 2 series (wild)" in message for message in messages)
    assert ESTIMATORS[name](frame.to_numpy(), axis=0).to_frame().index[0] == "d[0]"


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(set(ESTIMATORS) - {"hou_perron"}))
def test_the_limiting_error_is_the_limit(name):
    x = np.random.default_rng(0).normal(size=2**16)
    result = ESTIMATORS[name](x, m=12_000)
    # The gap is of the order of log(m)^2 / m, which is under 1%, times a few for a polynomial.
    assert result.limiting_standard_error == pytest.approx(result.standard_error, rel=0.03)


def test_the_result_says_which_error_it_prints():
    result = lmfdb.local_whittle(X, m=21)
    assert result.standard_error == pytest.approx(0.137, abs=5e-4)
    assert result.limiting_standard_error == pytest.approx(0.109, abs=5e-4)
    assert "finite-sample" in result.conclusion
    assert "0.1091" in result.conclusion


def test_the_averaged_periodogram_has_no_limit_from_a_quarter_on():
    result = lmfdb.averaged_periodogram(X.cumsum())
    assert np.isnan(result.limiting_standard_error)
    assert "NaN" in result.conclusion


def test_a_result_without_the_newer_fields_still_opens():
    result = lmfdb.local_whittle(X)
    del vars(result)["limiting_standard_error"], vars(result)["names"]
    opened = pickle.loads(pickle.dumps(result))
    assert "limiting" not in repr(opened)
    assert list(opened.to_frame().index) == ["d"]
