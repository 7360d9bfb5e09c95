import numpy as np
import pytest
from helpers import Z, assert_rates, published, rate_error
from scipy import optimize, special, stats

import lmfdb
from lmfdb import LmfdbWarning, bootstrap, resample, simulate
from lmfdb.methods.transfer import fit_transfer
from lmfdb.spectral.autocovariance import arfima_autocovariance

X = simulate.arfima(256, 0.2, ar=0.2, rng=0)
SCHEMES = ["transfer", "hidalgo", "sieve", "prefiltered-sieve", "prefiltered-spectral"]


def test_joint_fit_minimises_whittles_objective():
    x = simulate.garma(400, 0.2, pole=1.0, d1=0.2, ar=0.3, rng=0)
    fitted, raw = fit_transfer(x, pole=1.0, order=2), lmfdb.periodogram(x)
    z = np.exp(-1j * raw.frequencies)

    def objective(p):
        long = abs(1 - z) ** (-2 * p[0]) * abs(1 - 2 * np.cos(1) * z + z**2) ** (-2 * p[1])
        shape = long * abs(np.exp(p[2] * z + p[3] * z**2)) ** 2
        return np.log(np.mean(raw.values / shape)) + np.log(shape).mean()

    expected = optimize.minimize(objective, np.zeros(4), tol=1e-9).x
    np.testing.assert_allclose([fitted.d1, fitted.d2, *fitted.cepstrum], expected, atol=1e-5)


def test_replicates_match_the_moments_of_a_skewed_arfima():
    """Averaged over many series, replicates and data agree with the theory alike."""
    rng, lags = np.random.default_rng(0), [0, 1, 5, 20]
    paths = simulate.arfima(4096, 0.2, ar=0.3, innovations="exponential", size=100, rng=rng)
    weights = np.convolve(
        special.binom(np.arange(5000) - 0.8, np.arange(5000)), 0.3 ** np.arange(60)
    )
    theory = [*arfima_autocovariance(21, 0.2, ar=0.3)[lags], 2 * np.sum(weights**3)]
    moments = []
    for path in paths:
        new = resample(path, 20, rng=rng) - path.mean()
        moments.append([*(np.mean(new[:, k:] * new[:, : 4096 - k]) for k in lags), np.mean(new**3)])
    assert np.all(abs(np.mean(moments, axis=0) - theory) < Z * stats.sem(moments))


@pytest.mark.parametrize("scheme", ["transfer", "hidalgo"])
def test_replicates_keep_the_peak_of_a_garma(scheme):
    x = simulate.garma(2048, 0.35, pole=1.0, rng=0)
    fitted = fit_transfer(x, scheme=scheme, pole=1.0)
    assert abs(fitted.d2 - 0.35) < Z / np.sqrt(8 * (fitted.settings["m"] or 200))
    spectrum = lmfdb.periodogram(resample(x, 400, scheme=scheme, pole=1.0, rng=1), axis=1)
    mean = spectrum.values.mean(axis=0)
    assert abs(spectrum.frequencies[mean.argmax()] - 1) < 2 * np.pi / 2048
    assert mean.max() > 20 * np.median(mean)


def test_a_pole_at_pi_and_a_pole_at_zero():
    fitted = fit_transfer(simulate.garma(2048, 0.15, pole=np.pi, rng=0), pole=np.pi, d1=0, order=0)
    assert fitted.d1 == 0
    assert abs(fitted.d2 - 0.15) < Z * np.sqrt(6 / 2048) / np.pi / 2
    assert np.array_equal(resample(X, 3, pole=0.0, rng=0), resample(X, 3, rng=0))


@pytest.mark.parametrize("scheme", SCHEMES)
def test_replicates_follow_the_level_and_units_of_the_data(scheme):
    plain = resample(X, 500, scheme=scheme, rng=0)
    np.testing.assert_allclose(
        resample(1e6 * X + 1e8, 500, scheme=scheme, rng=0), 1e6 * plain + 1e8, rtol=1e-9
    )
    assert abs(plain.mean() - X.mean()) < Z * stats.sem(plain.mean(axis=1))
    assert plain.std(axis=1).mean() == pytest.approx(X.std(), rel=0.1)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_random_walk_warns(scheme):
    with pytest.warns(LmfdbWarning, match="nonstationary.*Difference it"):
        resample(simulate.arfima(512, 1, rng=0), 5, scheme=scheme)


def test_a_season_warns():
    with pytest.warns(LmfdbWarning, match="cycle of about 12"):
        resample(lmfdb.datasets.el_nino(), 5)


@pytest.mark.parametrize(
    ("scheme", "name"),
    [("sieve", "SBS"), ("prefiltered-sieve", "PFSBS"), ("prefiltered-spectral", "PFSDDB")],
)
@pytest.mark.slow
@pytest.mark.long
def test_rival_schemes_reproduce_a_cell_of_arteche(scheme, name):
    cell = "scheme == @name and d == 0.4 and phi == 0 and n == 128 and m == 15 and pilot_m == 15"
    paper = published("arteche_coverage").query(cell).iloc[0]

    def procedure(x, rng):
        options = {"m": 15, "degree": 0, "interval": "percentile", "n_resamples": 499}
        return lmfdb.memory_bootstrap(x, scheme=scheme, rng=rng, **options)

    ours = lmfdb.monte_carlo(
        {"n": 128, "d": 0.4}, simulate.arfima, procedure, truth="d", n_replications=300, rng=0
    ).iloc[0]
    assert abs(ours.rate - paper.coverage) < Z * rate_error(paper.coverage, 300, 1000)
    assert ours.mean_length == pytest.approx(paper.mean_length, rel=0.05)


@pytest.mark.parametrize(
    "fast",
    [
        lambda x, axis: np.quantile(x, [0.1, 0.9], axis=axis),
        lambda rows: np.quantile(rows, [0.1, 0.9], axis=1).T,
    ],
)
def test_vectorized_statistics_in_either_layout(fast):
    slow = bootstrap(X, lambda x: np.quantile(x, [0.1, 0.9]), rng=0)
    np.testing.assert_allclose(
        slow.bootstrap_distribution, np.quantile(resample(X, rng=0), [0.1, 0.9], axis=1).T
    )
    np.testing.assert_allclose(
        bootstrap(X, fast, vectorized=True, rng=0).confidence_interval, slow.confidence_interval
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"statistic": "mean"}, "must be a function"),
        ({"statistic": lambda x: np.nan}, "statistic of x has 1 missing"),
        ({"statistic": lambda x: x[x > 0]}, "same shape"),
        (
            {"statistic": lambda x: 1 if x.min() >= X.min() else np.inf},
            r"not finite for \d+ of 999",
        ),
        ({"statistic": lambda x: x.sum(), "vectorized": True}, "one result for each row"),
        ({"scheme": "block"}, "scheme must"),
        ({"scheme": "sieve", "pole": 1}, "does not use pole"),
        ({"pole": 12}, "radians"),
        ({"d2": 0.2}, "does not use d2"),
        ({"order": 100}, "order must"),
        ({"m": "best"}, "m must"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(ValueError, match=cause):
        bootstrap(X, **{"statistic": np.var} | options, rng=0)


@pytest.mark.slow
def test_the_default_interval_covers_the_expected_value_of_a_statistic():
    def shape(rows):
        centered = rows - rows.mean(axis=1, keepdims=True)
        return np.column_stack([stats.skew(rows, axis=1), np.quantile(centered, 0.25, axis=1)])

    design = {"n": 200, "d": 0.25, "ma": 0.3, "innovations": "exponential"}
    table = lmfdb.monte_carlo(
        design,
        simulate.arfima,
        lambda x, rng: bootstrap(x, shape, vectorized=True, n_resamples=99, rng=rng),
        truth=shape(simulate.arfima(**design, size=4000, rng=1)).mean(axis=0),
        n_replications=300,
        rng=0,
    )
    assert_rates(table, low=0.95)


def test_a_sieve_takes_a_fixed_order():
    x = simulate.arfima(300, 0.1, rng=0)
    for scheme in ("sieve", "prefiltered-sieve"):
        assert lmfdb.bootstrap(x, np.var, scheme=scheme, order=7, rng=0).settings["order"] == 7
    with pytest.raises(ValueError, match="order"):
        lmfdb.resample(x, scheme="prefiltered-spectral", order=7)
