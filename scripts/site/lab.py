"""Open JupyterLab on a working copy in _lab/, so that nothing typed there reaches a handout."""

import argparse
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from scripts.project import ROOT, lessons
from scripts.site.students import copy_notebooks, write_copies


def working_copy(students: bool) -> Path:
    """The folder to open. It is made once, and then kept with whatever was typed in it."""
    folder = ROOT / "_lab" / ("students" if students else "full")
    if folder.exists():
        print(f"Opening your working copy, {folder}. Move or delete it to get a fresh one.")
    else:
        write = write_copies if students else copy_notebooks
        write(folder)
        print(f"Opening a new working copy, {folder}. What you type stays there.")
    return folder


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other flags go to JupyterLab.")
    parser.add_argument("--students", action="store_true", help="open the student edition")
    options, flags = parser.parse_known_args()
    folder = working_copy(options.students)
    # Containers often have only the root user, for whom JupyterLab needs a flag.
    if os.name == "posix" and os.geteuid() == 0:
        flags.append("--allow-root")
    first = folder / "course" / lessons()[0].name
    command = [sys.executable, "-m", "jupyterlab", f"--notebook-dir={folder}", str(first), *flags]
    with subprocess.Popen(command) as lab:
        while lab.returncode is None:
            with suppress(KeyboardInterrupt):  # JupyterLab gets it too, and asks whether to stop
                lab.wait()
    raise SystemExit(lab.returncode)


if __name__ == "__main__":
    main()
