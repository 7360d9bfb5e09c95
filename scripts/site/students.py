"""Copy the notebooks to a folder (_students/ by default), with no answers in the course."""

import json
import shutil
import sys
from pathlib import Path

from scripts.project import ROOT, is_solution, notebooks


def write_copies(folder: Path) -> None:
    if folder.exists():
        raise SystemExit(f"{folder} exists and may hold someone's work. Move or delete it first.")
    shutil.copytree(ROOT / "nbs", folder, ignore=shutil.ignore_patterns(".*"))
    for path in notebooks(folder / "course"):
        lesson = json.loads(path.read_text(encoding="utf-8"))
        lesson["cells"] = [
            cell | ({"outputs": [], "execution_count": None} if "outputs" in cell else {})
            for cell in lesson["cells"]
            if not is_solution(cell)
        ]
        path.write_text(json.dumps(lesson, indent=1), encoding="utf-8")


if __name__ == "__main__":
    write_copies(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "_students")
