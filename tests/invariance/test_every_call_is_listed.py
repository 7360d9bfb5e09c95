"""The table of calls has every public function and method that takes data."""

import inspect

from calls import CALLS
from public import public_functions

FIRST_DATA = {"x", "y", "frame", "cause", "effect", "new", "path"}
FURTHER_DATA = {"regressors", "history", "dates", "given"}
# A method whose arguments are all among these takes no data.
OPTIONS = {
    *("self", "ax", "figure", "parameter", "level", "levels", "confidence_level", "frequencies"),
    *("f", "name", "vectorized", "h", "size", "rng", "shortest", "longest", "hypothesis", "values"),
    *("caption", "label", "notes", "panel", "cumulative", "n_resamples"),
}
TAKE_NO_DATA = {"monte_carlo"}
TAKE_A_FILE = {"read_series"}  # see test_any_file.py


def test_every_function_that_takes_data_is_listed():
    needed = set()
    for name, function in public_functions().items():
        arguments = set(inspect.signature(function).parameters)
        if name in TAKE_NO_DATA | TAKE_A_FILE or arguments <= OPTIONS:
            continue
        further = arguments & FURTHER_DATA
        needed |= {f"{name}({argument})" for argument in further}
        if arguments & FIRST_DATA or not further:
            needed.add(name)
    assert {"fit", "published.resample", "Fit.update(regressors)"} <= needed
    assert needed - set(CALLS) == set(), "Add these to CALLS in tests/calls.py."
