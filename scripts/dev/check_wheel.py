"""Install the site's wheel alone in a new environment, and run the demo from another folder."""

import os
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

from scripts.project import BUILD, run
from scripts.site.downloads import DOWNLOADS

PROBE = """
import importlib.util, sys
import lmfdb
assert "site-packages" in lmfdb.__file__, lmfdb.__file__
assert not any(importlib.util.find_spec(name) for name in ("nbdev", "fastcore"))
"""


def main() -> None:
    (wheel,) = BUILD.glob(f"*/{DOWNLOADS}/*.whl")  # of the site that check_site built
    with TemporaryDirectory() as name:
        folder = Path(name)
        venv.create(folder / "env", with_pip=True)
        python = folder / "env" / ("Scripts" if os.name == "nt" else "bin") / "python"
        run(python, "-m", "pip", "install", "--quiet", "--no-compile", wheel, cwd=folder)
        run(python, "-c", PROBE, cwd=folder)
        run(python, "-m", "lmfdb", cwd=folder)
        run(python.with_name("lmfdb"), "--version", cwd=folder)
        for figure in ("lmfdb_papers.png", "lmfdb_demo.png"):
            if not (folder / figure).read_bytes().startswith(b"\x89PNG"):
                raise SystemExit(f"The demo's {figure} is not a PNG file.")


if __name__ == "__main__":
    main()
