"""The sampler against plain sampling from the prior, and by simulation-based calibration."""

import numpy as np
import pytest
import scipy
from helpers import Z

from lmfdb import simulate
from lmfdb.fitting.inference.likelihood import Likelihood, binned_products, make_likelihood
from lmfdb.fitting.inference.sampler import normalized, refine, start_sample
from lmfdb.fitting.model.cosine import cosine_frequencies, inverse_cosine, make_bins
from lmfdb.fitting.model.levels import level_columns
from lmfdb.fitting.model.priors import Prior
from lmfdb.fitting.model.spectra import slope_between
from lmfdb.fitting.preparation.prepare import Request, prepare

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(("n", "d", "ma"), [(60, 0.7, 0), (300, 0.4, -0.8)])
def test_the_sampler_agrees_with_plain_sampling_from_the_prior(n, d, ma):
    rng, prior = np.random.default_rng(0), Prior(n)
    x = simulate.arfima(n, d, ma=ma, rng=rng)
    likelihood = make_likelihood(prepare(x, np.arange(n, dtype=float), Request()), Request())
    plain = prior.spectra(prior.draw(rng, 200_000))
    refine(sample := start_sample(prior, likelihood, rng))
    answers = [
        (normalized(likelihood(likelihood.shapes(plain))), plain.d),
        (sample.weights, sample.d),
    ]
    for below in (0.0, 0.3, 0.5, 0.8):
        shares = [weights @ (draws <= below) for weights, draws in answers]
        variance = sum(np.sum((w * ((draws <= below) - shares[0])) ** 2) for w, draws in answers)
        assert abs(shares[0] - shares[1]) < Z * np.sqrt(variance)


def test_simulation_based_calibration():
    """If the truth is drawn from the prior, its rank in the posterior is uniform (Cook et al.)."""
    n, rng, ranks = 1000, np.random.default_rng(0), []
    prior, bins, no_level = Prior(n), make_bins(n), np.outer([1, 0, 0, 0], [1.0, 0])
    columns = level_columns(np.arange(n, dtype=float), n, n // 2)
    for _ in range(300):
        truth = prior.spectra(prior.draw(rng, 1))
        g = truth.shapes(cosine_frequencies(n))[0]
        x = inverse_cosine(np.sqrt(g) * rng.normal(size=n - 1))
        products = binned_products(x, columns, g, bins)
        likelihood = Likelihood(bins, *products, bins.sizes, no_level, bins.sizes**0)
        refine(sample := start_sample(prior, likelihood, rng))
        slopes = slope_between(prior.spectra(sample.points), 8, 80)
        pairs = [(sample.d, truth.d), (slopes, slope_between(truth, 8, 80))]
        tie = rng.random()  # breaks the ties at exactly zero
        ranks.append([sample.weights @ ((all_ < one) + tie * (all_ == one)) for all_, one in pairs])
    for column in np.transpose(ranks):
        assert scipy.stats.kstest(column, "uniform").pvalue > 0.001
        assert np.mean(np.abs(column - 0.5) > 0.475) < 0.05 + Z * np.sqrt(0.05 * 0.95 / 300)
