"""Paths and subprocess helpers shared by the scripts."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "lmfdb" / "data"
RESULTS, PUBLISHED = DATA / "results", DATA / "published"
BUILD = ROOT / "_build"
SPHINX_SITE, QUARTO_SITE = BUILD / "sphinx", BUILD / "quarto"  # as the browser tests find them
MATHJAX = Path(sysconfig.get_path("purelib"), "sphinx-mathjax-offline", "static", "mathjax")
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


def run(*command: str | Path, cwd: Path = ROOT) -> None:
    """Run a command with one BLAS thread, and stop the script if it fails."""
    if subprocess.run(command, cwd=cwd, env=os.environ | ONE_THREAD).returncode:
        raise SystemExit(f"Failed: {' '.join(map(str, command))}")


def tool(name: str) -> Path:
    """A command installed in this environment, which need not be activated."""
    return Path(sysconfig.get_path("scripts")) / name


def environment_with(name: str, *packages: str) -> Path:
    """The Python of an environment of its own, for a rival whose requirements differ from ours."""
    folder = ROOT / f".venv-{name}"
    python = folder / ("Scripts" if os.name == "nt" else "bin") / "python"
    run(sys.executable, "-m", "venv", folder)
    run(python, "-m", "pip", "install", "--quiet", *packages)
    return python


def notebooks(folder: Path = ROOT / "nbs") -> list[Path]:
    """Every notebook below a folder, without Jupyter's own backups."""
    return sorted(p for p in folder.rglob("*.ipynb") if ".ipynb_checkpoints" not in p.parts)


def copy_alone(paths: list[Path], folder: Path) -> list[Path]:
    """Copy notebooks with no other file, so that one which needs the checkout fails."""
    copies = [folder / path.relative_to(ROOT / "nbs") for path in paths]
    for path, copy in zip(paths, copies, strict=True):
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, copy)
    return copies


def lessons() -> list[Path]:
    """The course's lessons, in order."""
    paths = (ROOT / "nbs" / "course").glob("[0-9]*.ipynb")
    return sorted(paths, key=lambda path: int(path.stem.partition("_")[0]))


# JupyterLab labels a folded cell with its first line.
SOLUTION_LABEL = "# Solution\n"


def is_solution(cell: Any) -> bool:
    """Whether a cell is a folded solution or marking guide, in prose or in code."""
    opening = SOLUTION_LABEL if cell["cell_type"] == "code" else "<details>"
    return "".join(cell["source"]).startswith(opening)
