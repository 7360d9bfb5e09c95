"""Copy the notebooks to a folder (_students/ by default), with no answers in the course."""

import json
import re
import shutil
import sys
from pathlib import Path
from typing import Any

from scripts.project import ROOT, is_solution, notebooks

# A call of `check`, on one line or as the formatter spreads it over several.
CHECK = re.compile(r"^check\((?=\s*(?P<name>\w+),)(?:\n(?:.*\n)*?\)|.*)", re.MULTILINE)


def is_answer(cell: Any) -> bool:
    """Whether a cell is one in which a student answers an exercise."""
    is_code = cell["cell_type"] == "code" and not is_solution(cell)
    return is_code and CHECK.search("".join(cell["source"])) is not None


def unanswered(cell: Any) -> Any:
    """The cell as a student first meets it. An answer cell keeps nothing but its check."""
    if "outputs" in cell:
        cell = cell | {"outputs": [], "execution_count": None}
    check = CHECK.search("".join(cell["source"]))
    if check and is_answer(cell):
        cell = cell | {"source": f"{check['name']} = None  # your answer\n{check[0]}"}
    return cell


def copy_notebooks(folder: Path) -> None:
    """Copy the notebooks as they are, to a folder that must be new."""
    if folder.exists():
        raise SystemExit(f"{folder} exists and may hold someone's work. Move or delete it first.")
    shutil.copytree(ROOT / "nbs", folder, ignore=shutil.ignore_patterns(".*"))


def write_copies(folder: Path) -> None:
    copy_notebooks(folder)
    for path in notebooks(folder / "course"):
        lesson = json.loads(path.read_text(encoding="utf-8"))
        lesson["cells"] = [unanswered(cell) for cell in lesson["cells"] if not is_solution(cell)]
        path.write_text(json.dumps(lesson, indent=1), encoding="utf-8")


if __name__ == "__main__":
    write_copies(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "_students")
