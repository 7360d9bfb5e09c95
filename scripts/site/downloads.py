"""Add to a built site the files that it offers, so that a reader needs nothing else."""

import os
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from scripts.project import copy_alone, notebooks, run
from scripts.site.students import write_copies

DOWNLOADS = "downloads"  # the folder of the site that holds them
STUDENT_EDITION = "lmfdb-students"


def download_link(notebook: str, to_root: str) -> str:
    """A sentence that offers a notebook. `to_root` leads from the page to the top of the site."""
    # In Markdown, both builders would look for a page of that name. Quarto does so in HTML too,
    # unless it is told not to.
    attributes = f'href="{to_root}{DOWNLOADS}/{notebook}" download data-noresolveinput="true"'
    link = f"<a {attributes}>Download the notebook</a>"
    return f"{link}, and [install lmfdb]({to_root}index.ipynb#install) to run it."


def write_downloads(site: Path) -> None:
    """Write every notebook, the wheel, the source archive and the student edition."""
    folder = site / DOWNLOADS
    shutil.rmtree(folder, ignore_errors=True)
    copy_alone(notebooks(), folder)
    run(sys.executable, "-m", "build", "--quiet", "--outdir", folder)
    with TemporaryDirectory() as scratch:
        write_copies(Path(scratch, STUDENT_EDITION))
        shutil.make_archive(str(folder / STUDENT_EDITION), "zip", scratch, STUDENT_EDITION)


# Quarto runs this after it renders. A preview that renders one page again needs no new wheel.
if __name__ == "__main__" and os.environ.get("QUARTO_PROJECT_RENDER_ALL"):
    write_downloads(Path(os.environ["QUARTO_PROJECT_OUTPUT_DIR"]).resolve())
