"""Run every notebook once, and build the site: with Quarto if it is on the PATH, or else Sphinx."""

import os
import shutil
import subprocess

from nbdev.serve import proc_nbs

from scripts.project import QUARTO_SITE, ROOT, SPHINX_SITE, tool
from scripts.site import sphinx_site
from scripts.site.quarto import ALREADY_RUN, PROJECT


def build_with_quarto() -> None:
    shutil.rmtree(PROJECT, ignore_errors=True)  # nbdev would keep the pages of an earlier build
    done = subprocess.run(
        [tool("nbdev_docs")], cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
    if done.returncode or "WARN" in done.stdout:
        raise SystemExit(f"{done.stdout}\nnbdev_docs failed, or warned.")
    shutil.copytree(ROOT / "_docs", QUARTO_SITE)


def main() -> None:
    for site in (QUARTO_SITE, SPHINX_SITE):  # the browser tests try every site that they find
        shutil.rmtree(site, ignore_errors=True)
    sphinx_site.run_notebooks()
    os.environ[ALREADY_RUN] = str(sphinx_site.SOURCE)
    if shutil.which("quarto"):
        build_with_quarto()
    else:
        print("Quarto is not on the PATH, so the site is built with Sphinx.", flush=True)
        proc_nbs(force=True)  # as much of nbdev_docs as runs without Quarto
        sphinx_site.build()


if __name__ == "__main__":
    main()
