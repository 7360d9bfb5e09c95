"""A pytest plugin for the oldest libraries, which leaves out what adds little to the main run."""

from collections import Counter

import pytest

# These read the project's files and pages, whatever NumPy, SciPy and pandas are installed.
INDEPENDENT = ("test_pages", "test_project", "test_resume", "test_every_call_is_listed")
# An invariance is one rule, tried on many calls. A library that breaks it does so for most.
ONE_CASE_IN = 5


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    cases_seen: Counter[str] = Counter()
    kept = []
    dropped = []
    for item in items:
        test = item.nodeid.partition("[")[0]
        is_thinned = item.path.parent.name == "invariance" and cases_seen[test] % ONE_CASE_IN > 0
        cases_seen[test] += 1
        if is_thinned or item.path.stem in INDEPENDENT:
            dropped.append(item)
        else:
            kept.append(item)
    config.hook.pytest_deselected(items=dropped)
    items[:] = kept
