import numpy as np
import pandas as pd
import pytest
from helpers import Z

from lmfdb import causality_test, simulate
from lmfdb.methods import lag_regression
from lmfdb.methods.conditioning import AlternativesGiven
from lmfdb.methods.prewhitening import extract_news
from scripts.studies import causality_given
from scripts.studies.causal_designs import GIVEN

TABLE = pd.DataFrame(
    simulate.arfima(200, 0.2, size=4, rng=0).T,
    columns=["y", "x", "rain", "snow"],
    index=pd.period_range("1801", periods=200, freq="Y"),
)


def run(given, **options):
    return causality_test(cause=TABLE.y, effect=TABLE.x, given=given, rng=0, **options)


def test_the_scores_are_those_of_the_literal_regression_in_any_blocks(monkeypatch):
    rows = TABLE[["rain", "x", "y", "snow"]].to_numpy().T
    news = extract_news(rows, n_causes=2, lags=2, n_given=1)
    dates = range(2, 200)
    known = np.array([[1, *rows[:2, t - 1], *rows[:2, t - 2]] for t in dates])
    lagged = np.array(
        [[news.causes[a, max(t - k, 0)] for k in (1, 2, 3) for a in (0, 1)] for t in dates]
    )
    left, _, right = np.linalg.svd(lagged - known @ np.linalg.pinv(known) @ lagged, False)
    terms = left @ right * news.effects[0, 2:, None]
    expected = np.sqrt(193 / 198) * terms.sum(axis=0) / np.linalg.norm(terms, axis=0)

    def halves(count, footprint):
        return [slice(0, 70), slice(70, count)]

    monkeypatch.setattr(lag_regression, "batch_slices", halves)
    scores = AlternativesGiven(news, steps=1, order=1, known=rows[:2], lags=2).scores
    np.testing.assert_allclose(scores.ravel(), expected)


def test_the_given_series_are_named_and_their_units_and_order_do_not_matter():
    result = run(TABLE[["rain", "snow"]])
    assert result.null_hypothesis.endswith("to predict x, given the past of rain and snow")
    assert result.alternative_hypothesis.endswith("given the past of rain and snow")
    assert result.given_names == ("rain", "snow")
    other = run(5 - TABLE[["snow", "rain"]] * [1e6, 1e-3])
    assert other.statistic == pytest.approx(result.statistic)


def test_a_direct_effect_is_named_at_its_delay_and_one_through_the_given_series_is_not():
    y, v, u = np.random.default_rng(0).normal(size=(3, 2000))
    g = np.roll(y, 1) + v
    x = np.roll(g, 1) - 0.3 * np.roll(y, 4) + u
    scores = causality_test(cause=y, effect=x, given=g, n_resamples=19, rng=0).delay_scores.ravel()
    assert scores[3] < -8
    assert abs(scores[1]) < Z


@pytest.mark.parametrize(
    ("given", "options", "message"),
    [
        (TABLE.y, {}, "y is also a cause or an effect"),
        (TABLE[["rain", "x"]], {}, "x is also a cause or an effect"),
        ((TABLE.x - 2 * TABLE.y).rename("gap"), {}, "gap is collinear"),
        (np.roll(TABLE.y, 1), {}, "delayed copy"),
        (np.random.default_rng(0).normal(size=(200, 30)), {}, "too many series"),
        (TABLE.rain[1:], {}, "different lengths"),
        (TABLE.rain.set_axis(TABLE.index + 1), {}, "different indexes"),
        (TABLE.rain, {"prefilter": False}, "needs the defaults"),
        (TABLE.rain, {"functional": "ks"}, "needs the defaults"),
    ],
)
def test_what_cannot_be_given_is_refused(given, options, message):
    with pytest.raises(ValueError, match=message):
        run(given, **options)


def test_given_is_paired_with_the_cause_when_the_effect_has_no_dates():
    late = TABLE.rain.set_axis(TABLE.index + 1)
    with pytest.raises(ValueError, match="cause and given have different indexes"):
        causality_test(cause=TABLE.y, effect=TABLE.x.to_numpy(), given=late)


@pytest.mark.slow
def test_a_long_memory_common_cause_fools_the_test_only_until_it_is_given():
    name = "common cause, long memory, delays 1 and 4"
    level = causality_given.rejections(GIVEN[name], "given", name, 100)
    assert level < 0.05 + Z * np.sqrt(0.05 * 0.95 / 100)
    assert causality_given.rejections(GIVEN[name], "not given", name, 10) > 0.7
