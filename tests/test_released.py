"""What each release promised: its import paths, its arguments and its pickles."""

import importlib
import inspect
import json
import lzma
import pickle
from functools import reduce

import numpy as np
import pytest
from helpers import ROOT

import lmfdb
from lmfdb.app.report import Analysis

STORED = ROOT / "tests" / "stored"
# For each function and class, its parameters: "*" marks keyword-only, and "=" optional.
NAMES = {
    (version, path): names
    for version in ("0_1", "0_2")
    for path, names in json.loads((STORED / f"names_{version}.json").read_bytes()).items()
}
# Each file holds a result's pickle, its table, and the estimate and the ends of its forecast.
RESULTS = sorted((STORED / "results_0_2").iterdir())


@pytest.mark.parametrize(("version", "path"), NAMES)
def test_every_released_name_takes_its_released_arguments(version, path):
    module = importlib.import_module(path)
    if path != "lmfdb.widgets":  # which was never imported with the package
        assert reduce(getattr, path.split(".")[1:], lmfdb) is module
    for name, parameters in NAMES[version, path].items():
        assert name in module.__all__
        if parameters is None:
            continue
        signature, released = inspect.signature(getattr(module, name)), parameters.split()
        signature.bind(**{each.strip("*="): None for each in released})
        signature.bind(**{each.strip("*"): None for each in released if each[-1] != "="})
        positional = [each.strip("=") for each in released if each[0] != "*"]
        assert list(signature.bind_partial(*positional).arguments) == positional


def test_released_pickles_open_and_show_the_same():
    for result, text in pickle.loads((STORED / "results_0_1.pickle").read_bytes()):
        assert repr(result) == text
        if hasattr(result, "plot"):
            result.plot()


@pytest.mark.parametrize("path", RESULTS, ids=lambda path: path.name)
def test_results_stored_by_version_0_2_keep_their_answers_and_forecast(path):
    stored, table, forecast = pickle.loads(lzma.decompress(path.read_bytes()))
    result = pickle.loads(stored)
    np.testing.assert_equal(result.to_frame().to_dict(), table)
    assert result.title in repr(result)
    result.plot()
    if forecast is not None:
        model = result.fit if isinstance(result, Analysis) else result
        again, (estimate, low, high) = model.forecast(5, rng=0), np.array(forecast)
        found = np.array([again.estimate, *again.confidence_interval])
        assert np.all(np.abs(found - [estimate, low, high]) < 0.1 * (high - low))
