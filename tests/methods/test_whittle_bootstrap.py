from functools import partial

import numpy as np
import pytest
from helpers import Z, assert_rates, rate_error
from scipy import stats

from lmfdb import LmfdbWarning, models, monte_carlo, simulate, whittle, whittle_bootstrap
from lmfdb.core.warnings import collect_warnings
from lmfdb.estimators.whittle_variants import VARIANTS
from lmfdb.papers import kreiss_paparoditis as paper
from scripts.studies.designs import best_ar1, kreiss_paparoditis
from scripts.studies.kreiss_paparoditis import CYCLICAL

X = simulate.arfima(600, 0, ar=0.5, innovations="laplace", rng=0)
METHODS = ["score", "hybrid", "multiplicative"]


def test_matrices_tend_to_theory():
    """An AR(1) with coefficient 0.5 and Laplace shocks of variance 4."""
    x = simulate.arfima(30_000, 0, ar=0.5, sigma=2, innovations="laplace", rng=0)
    result = whittle_bootstrap(x, models.AR(1), n_resamples=499, rng=0)
    np.testing.assert_allclose(np.diag(result.W), [2 / 0.75, 1 / 16], rtol=0.15)
    np.testing.assert_allclose(np.diag(result.V1), [4 / 0.75, 2 / 16], rtol=0.1)
    assert result.V2[1, 1] == pytest.approx(3 / 16, rel=0.4)
    np.testing.assert_allclose(
        result.standard_error, np.sqrt(np.array([0.75, 5 * 16]) / 30_000), rtol=0.17
    )


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("method", METHODS)
def test_every_variant_has_the_right_spread_and_ignores_units(variant, method):
    run = partial(
        whittle_bootstrap,
        model=models.AR(1),
        variant=variant,
        method=method,
        n_resamples=199,
        rng=0,
    )
    plain, scaled = run(X), run(1e-6 * X)
    fit = whittle(X, models.AR(1), variant=variant)
    np.testing.assert_allclose(plain.estimate, fit.params)
    assert plain.standard_error[0] == pytest.approx(fit.standard_error[0], rel=0.45)
    assert (
        abs(plain.bootstrap_distribution[:, 0].mean() - fit.params[0]) < fit.standard_error[0] / 2
    )
    np.testing.assert_allclose(
        scaled.bootstrap_distribution, plain.bootstrap_distribution * [1, 1e-12], rtol=1e-4
    )


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("method", ["hybrid", "multiplicative"])
def test_under_short_memory_the_papers_methods_give_the_published_answers(variant, method):
    options = {"variant": variant, "method": method, "n_resamples": 39, "rng": 0}
    ours = whittle_bootstrap(X, models.AR(1), **options)
    theirs = paper.whittle_bootstrap(X, models.AR(1), **options)
    np.testing.assert_allclose(ours.bootstrap_distribution, theirs.bootstrap_distribution)
    assert ours.settings == theirs.settings


def study(design, simulator, truth, model, **options):
    procedure = partial(whittle_bootstrap, model=model, n_resamples=199, **options)
    table = monte_carlo(design, simulator, procedure, truth=truth, n_replications=300, rng=0)
    return table.set_index("parameter")


@pytest.mark.parametrize(("process", "target"), [("II", 0.90), ("III", 0.88)])
@pytest.mark.slow
@pytest.mark.long
def test_coverage_on_nonlinear_series(process, target):
    design = {"n": 1000, "process": process}
    assert_rates(study(design, kreiss_paparoditis, best_ar1, models.AR(1)), target, 0.98)


@pytest.mark.slow
@pytest.mark.long
def test_coverage_of_the_variance_where_the_multiplicative_bootstrap_fails():
    run = partial(
        study,
        {"n": 1000, "d": 0, "ar": 0.8, "innovations": "laplace"},
        simulate.arfima,
        (0.8, 1),
        models.AR(1),
    )
    assert_rates(run(), 0.92, 0.98)
    assert run(method="multiplicative").rate["sigma2"] < 0.86


@pytest.mark.slow
@pytest.mark.long
def test_coverage_under_long_memory():
    assert_rates(
        study(
            {"n": 1000, "d": 0.3, "ar": 0.4}, simulate.arfima, (0.4, 0.3, 1), models.ARFIMA(1, 0)
        ),
        0.90,
        0.98,
    )


def test_threshold_model_has_its_two_slopes():
    x = simulate.threshold(20_000, rng=0)
    for side, slope in [(x[:-1] <= 0, -0.3), (x[:-1] > 0, 0.8)]:
        fit = stats.linregress(x[:-1][side], x[1:][side])
        assert abs(fit.slope - slope) < Z * fit.stderr


@pytest.mark.parametrize("method", METHODS)
def test_degenerate_fits_warn_and_give_numbers(method):
    redundant = models.Custom(
        lambda at, p: np.exp(p[0] * np.cos(at) + 0 * p[1]), [0, 0], vectorized=True
    )
    for x, model, cause in [
        (X, redundant, "singular"),
        (X.cumsum(), models.ARFIMA(0, 0), "boundary"),
    ]:
        with pytest.warns(LmfdbWarning) as caught:
            result = whittle_bootstrap(x, model, method=method, n_resamples=99, rng=0)
        assert any(cause in str(each.message) for each in caught)
        assert np.isfinite(result.confidence_interval).all()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"method": "wild"}, "method must"),
        ({"block_length": 20}, "does not use block_length"),
        ({"method": "hybrid", "block_length": 600}, "block_length must"),
        ({"m": 1}, "m must"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(ValueError, match=cause):
        whittle_bootstrap(X, models.AR(1), **options)


@pytest.mark.slow
def test_a_short_arfima_covers():
    outcomes = []
    for x in simulate.arfima(128, 0.25, ar=0.3, size=100, rng=0):
        with collect_warnings():
            result = whittle_bootstrap(x, models.ARFIMA(1, 0), n_resamples=119, rng=0)
        low, high = result.confidence_interval
        outcomes.append(low[1] < 0.25 < high[1])
    assert np.mean(outcomes) > 0.95 - Z * rate_error(0.95, 100)


def test_well_determined_parameters_have_no_rivals():
    for x in simulate.arfima(512, 0.25, ar=-0.5, size=20, rng=0):
        with collect_warnings() as warned:
            whittle_bootstrap(x, models.ARFIMA(1, 0), n_resamples=119, rng=0)
        assert not warned


@pytest.mark.slow
def test_coverage_when_the_cycle_is_sharper_than_the_model():
    """The cosines alone cover the coefficients 80% of the time."""
    design = CYCLICAL["sunspots' AR(9)"]
    table = study({"n": design.n}, design.draw, design.closest(), models.AR(2))
    assert_rates(table, 0.92, 0.98)


@pytest.mark.slow
def test_coverage_when_the_ends_of_a_smooth_series_do_not_meet():
    """Without the join's term, the coefficients are covered 70% of the time."""
    ar = (1.5, -0.55)
    table = study({"n": 200, "d": 0, "ar": [ar]}, simulate.arfima, (*ar, 1), models.AR(2))
    assert_rates(table.drop("sigma2"), 0.92, 0.98)
