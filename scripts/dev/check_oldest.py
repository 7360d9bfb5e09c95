"""Run the fast tests on the oldest NumPy, SciPy and pandas that settings.ini allows."""

import os
import sys
from configparser import ConfigParser
from tempfile import TemporaryDirectory

from scripts.project import ROOT, run

PROBE = """
import sys, numpy, pandas, scipy
for module in (numpy, scipy, pandas):
    assert module.__file__.startswith(sys.argv[1]), module.__file__
    print(module.__name__, module.__version__)
"""


def oldest() -> list[str]:
    """The three requirements, each pinned at its lower limit."""
    (settings := ConfigParser()).read(ROOT / "settings.ini")
    limits = dict(each.split(">=") for each in settings["DEFAULT"]["requirements"].split())
    return [f"{name}=={limits[name]}" for name in ("numpy", "scipy", "pandas")]


def main() -> None:
    with TemporaryDirectory() as folder:
        # They go in front of this environment, which supplies the tools of the tests.
        options = ("--quiet", "--no-compile", "--no-deps", "--target", folder)
        run(sys.executable, "-m", "pip", "install", *options, *oldest(), "pytz", "tzdata")
        os.environ["PYTHONPATH"] = folder
        run(sys.executable, "-c", PROBE, folder)
        plugins = ("-p", "no:cacheprovider", "-p", "scripts.dev.thinning")
        run(sys.executable, "-m", "pytest", "--quiet", *plugins, "-m", "not slow", *sys.argv[1:])


if __name__ == "__main__":
    main()
