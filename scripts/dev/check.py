"""Every check that a commit must pass (`make test`), or with --quick the fast ones."""

import argparse
import shutil
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from scripts.project import ROOT, run, tool

Chain = dict[str, tuple[str | Path, ...]]  # commands by name, which run one after another
Stage = list[Chain]  # chains that run side by side

PYTEST = (tool("pytest"), "--quiet", "--numprocesses=auto", "--dist=worksteal")
NOT_LONG = ("-m", "not long")  # `make long` runs those
SITE_TESTS = sorted(ROOT.glob("tests/test_site*.py"))  # those that need the built site
OTHER_TESTS = [f"--ignore={path}" for path in SITE_TESTS]
# The site's chain is the longest, and Quarto uses one core. So the others give way to it.
GIVING_WAY = ("nice", "-n", "5") if shutil.which("nice") else ()


def _script(name: str) -> tuple[str, ...]:
    return (sys.executable, "-m", f"scripts.dev.{name}")


STYLE: Stage = [
    {"export is in sync": (*_script("export"), "--check")},
    {"lint": (tool("ruff"), "check"), "format": (tool("ruff"), "format", "--check")},
]
EVERYTHING: Stage = [
    {
        "notebooks and site": _script("check_site"),
        "browser tests": (*PYTEST, *NOT_LONG, *SITE_TESTS),
        "the site's wheel": _script("check_wheel"),
    },
    {"tests": (*GIVING_WAY, *PYTEST, *NOT_LONG, *OTHER_TESTS)},
    {
        "types": (*GIVING_WAY, tool("mypy")),
        "oldest libraries": (*GIVING_WAY, *_script("check_oldest")),
    },
]
QUICK: Stage = [
    {"types": (tool("mypy"),)},
    {"changed notebooks": _script("check_changed")},
    {"fast tests": (*PYTEST, "-m", "not slow")},
]


def run_chain(chain: Chain) -> None:
    for name, command in chain.items():
        print(f"== {name}", flush=True)
        start = time.monotonic()
        run(*command)
        print(f"== {name}: passed in {time.monotonic() - start:.0f} s", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true")
    for stage in (STYLE, QUICK if parser.parse_args().quick else EVERYTHING):
        with ThreadPoolExecutor(len(stage)) as pool:
            list(pool.map(run_chain, stage))
