"""Every check that a commit must pass. `make test` runs this."""

import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from scripts.project import run, tool

# The checks of a stage run side by side. The browser tests need the site, so pytest comes last.
STAGES: list[dict[str, tuple[str | Path, ...]]] = [
    {
        "export is in sync": (sys.executable, "-m", "scripts.dev.export", "--check"),
        "lint": (tool("ruff"), "check"),
        "format": (tool("ruff"), "format", "--check"),
    },
    {
        "types": (tool("mypy"),),
        "notebooks and site": (sys.executable, "-m", "scripts.site.sphinx_site"),
        "nbdev's pages": (sys.executable, "-m", "scripts.dev.check_nbdev"),
        "wheel": (sys.executable, "-m", "scripts.dev.check_wheel"),
        "oldest libraries": (sys.executable, "-m", "scripts.dev.check_oldest"),
    },
    {"tests": (tool("pytest"), "--quiet", "--numprocesses=auto", "--dist=worksteal")},
]

if __name__ == "__main__":
    for stage in STAGES:
        print(f"== {'; '.join(stage)}", flush=True)
        with ThreadPoolExecutor(len(stage)) as pool:
            list(pool.map(lambda command: run(*command), stage.values()))
