import numpy as np
import pytest
from helpers import Z, at_least, covers

from lmfdb import LmfdbWarning, datasets, fit, hurst, simulate
from lmfdb.estimators.scaling import scaling_exponent, window_sizes

X = simulate.fractional_gaussian_noise(400, 0.2, rng=0)


def rescaled_range(windows):
    return np.mean([np.ptp(np.cumsum(w - w.mean())) / w.std() for w in windows])


def fluctuation(windows):
    k = np.arange(len(windows[0]))
    return np.sqrt(
        np.mean([np.polyfit(k, np.cumsum(w), 1, full=True)[1] / len(k) for w in windows])
    )


@pytest.mark.parametrize(
    ("method", "slow"), [("rescaled-range", rescaled_range), ("dfa", fluctuation)]
)
def test_the_classical_estimators_follow_their_definitions(method, slow):
    sizes = window_sizes(400)
    measures = [slow([X[k : k + m] for k in range(0, 401 - m, m)]) for m in sizes]
    slope = np.polyfit(np.log(sizes), np.log(measures), 1)[0]
    assert scaling_exponent(X[None], method)[0] == pytest.approx(slope)
    result = hurst(1e6 * X + 1e8, method=method, n_resamples=99, rng=0)
    assert result.uncorrected == pytest.approx(slope)
    narrow = hurst(X, method=method, scales=(10, 12), n_resamples=99, rng=0)
    measures = [slow([X[k : k + m] for k in range(0, 401 - m, m)]) for m in (10, 11, 12)]
    assert narrow.uncorrected == pytest.approx(
        np.polyfit(np.log([10, 11, 12]), np.log(measures), 1)[0]
    )


@pytest.mark.parametrize("method", ["rescaled-range", "dfa"])
def test_an_estimate_lies_in_its_interval_and_a_season_is_taken_out(method):
    rough = hurst(simulate.fractional_gaussian_noise(2000, -0.3, rng=1), method=method, rng=0)
    wave = 5 * np.cos(2 * np.pi * np.arange(2000) / 365.25)
    x = wave + simulate.fractional_gaussian_noise(2000, 0.25, rng=1)
    for result, truth in [(rough, 0.2), (hurst(x, method=method, period=365.25, rng=0), 0.75)]:
        assert result.confidence_interval.low < result.estimate < result.confidence_interval.high
        assert abs(result.estimate - truth) < Z * result.standard_error


@pytest.mark.parametrize(("method", "count"), [("fit", None), ("dfa", 59)])
@pytest.mark.filterwarnings("ignore:No spectrum")  # the level test of fit bounds how often it comes
@pytest.mark.slow
@pytest.mark.long
def test_a_noise_and_its_path_are_covered(method, count):
    rng, hits, kinds = np.random.default_rng(0), [], []
    series = simulate.fractional_gaussian_noise(400, 0.15, size=120, rng=rng)
    for x, kind in zip(series, ["noise", "path"] * 60, strict=True):
        result = hurst(
            x.cumsum() if kind == "path" else x, method=method, n_resamples=count, rng=rng
        )
        hits.append(covers(result, 0.65))
        kinds.append(result.kind == kind)
    assert at_least(hits, 0.95)  # 88% or more
    assert at_least(kinds, 0.95)


def test_an_exponent_above_one_is_not_called_a_stationary_noise():
    x = simulate.arfima(4000, 0, ar=0.9, rng=0)  # stationary, but like a walk over a few steps
    options = {"method": "dfa", "n_resamples": 99, "rng": 0}
    short, long = (hurst(x, scales=each, **options) for each in [(8, 32), (200, 1000)])
    assert short.kind == "noise"
    assert short.confidence_interval.low > 1
    assert "stationary noise" not in short.conclusion
    assert f"a path with H = {short.estimate - 1:.2f}" in short.conclusion
    assert "stationary noise" in long.conclusion


def test_h_has_one_meaning():
    co2 = datasets.mauna_loa()
    alone, of_fit = hurst(co2, rng=0), fit(co2, rng=0).hurst
    assert alone.kind in of_fit.title
    assert abs(alone.estimate - of_fit.estimate) < alone.standard_error


def test_the_default_method_honours_scales_and_names_an_idle_argument():
    x = simulate.arfima(4000, 0, ar=0.6, rng=0)
    fast, slow = (hurst(x, scales=each, kind="noise", rng=0) for each in [(10, 30), (100, 1000)])
    assert covers(slow, 0.5)
    assert fast.confidence_interval.low > 0.6
    with pytest.warns(LmfdbWarning, match="n_resamples has no effect"):
        hurst(x, n_resamples=99, rng=0)


def test_a_price_is_read_as_a_path_and_gaps_are_allowed():
    prices = datasets.oil_price()["2012":]
    for method in ("fit", "rescaled-range"):
        result = hurst(prices, method=method, rng=0)
        assert "path" in result.conclusion
        assert abs(result.estimate - 0.5) < 0.15
    with pytest.warns(LmfdbWarning, match="looks like a path"):
        assert hurst(prices, kind="noise", rng=0).estimate == 1


@pytest.mark.parametrize(
    ("x", "options", "cause"),
    [
        (X, {"method": "rs"}, "method must"),
        (X, {"kind": "price"}, "kind must"),
        (X, {"method": "dfa", "scales": (10, 300)}, "half the series"),
        (X, {"method": "dfa", "scales": 10}, "shortest and the longest"),
        (X[:50], {"method": "dfa"}, "too short"),
    ],
)
def test_bad_input_is_refused_with_its_cause(x, options, cause):
    with pytest.raises(ValueError, match=cause):
        hurst(x, **options)
