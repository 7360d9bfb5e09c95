"""The pages as Quarto needs them. settings.ini gives nbdev the processor that is defined here."""

import os
import re
import shutil
import sys
from functools import cache
from pathlib import Path
from typing import Any

import yaml
from execnb.nbio import dict2nb, read_nb

from scripts.dev.execute import run_for_site
from scripts.project import MATHJAX, ROOT
from scripts.site.pages import Page, rich_outputs
from scripts.site.reference import write_reference

PROJECT = ROOT / "_proc"  # where nbdev puts the processed notebooks, and runs Quarto
ALREADY_RUN = "LMFDB_ALREADY_RUN"  # may name a folder of the notebooks, run with static sliders


@cache
def write_other_files() -> None:
    """Add what is no notebook. nbdev has no hook for that, so the first page to be made asks."""
    write_reference(PROJECT / "reference")
    shutil.copytree(ROOT / "scripts" / "site" / "static", PROJECT / "static", dirs_exist_ok=True)
    fonts = Path("output", "chtml", "fonts")
    shutil.copytree(MATHJAX / fonts, PROJECT / "mathjax" / fonts, dirs_exist_ok=True)
    shutil.copy(MATHJAX / "tex-chtml-full.js", PROJECT / "mathjax")
    # The Python on the PATH need not be the one that has the package.
    command = f'"{Path(sys.executable).as_posix()}" -m scripts.site.downloads'
    settings = yaml.safe_dump({"project": {"post-render": [command]}})
    (PROJECT / "_downloads.yml").write_text(settings, encoding="utf-8")


def has_slider(cell: Any) -> bool:
    """Whether the cell's stored picture stands for a slider."""
    return any("".join(data["text/plain"]).startswith("Slider") for data in rich_outputs(cell))


class QuartoPage(Page):
    """Quarto shows stored outputs. A slider stores one figure, so its notebook is run for all."""

    def describe_figures(self, cell: Any, alt: str) -> None:
        cell.metadata["fig-alt"] = alt

    def hide_code(self, cell: Any) -> None:
        cell.metadata["echo"] = False

    def mark_as_plumbing(self) -> None:
        front_matter = self.nb.cells[0]
        front_matter.source = front_matter.source.replace("---\n", "---\nsearch: false\n", 1)

    def _with_static_sliders(self) -> Any:
        if ALREADY_RUN in os.environ:
            return read_nb(Path(os.environ[ALREADY_RUN], self.path))
        return dict2nb(run_for_site(self.source / self.path))

    def begin(self) -> None:
        write_other_files()
        # nbdev would drop a lesson's number from its address, which Sphinx keeps.
        front_matter = self.nb.cells[0]
        front_matter.source = re.sub(r"output-file: .*\n", "", front_matter.source)
        sliders = list(filter(has_slider, self.nb.cells))
        if sliders:
            fresh = {cell.id: cell for cell in self._with_static_sliders().cells}
            for cell in sliders:
                cell.outputs = fresh[cell.id].outputs
        super().begin()

    def cell(self, cell: Any) -> None:
        # An HTML output would make Quarto load two scripts from the network.
        for data in rich_outputs(cell):
            if "text/html" in data:
                data["text/markdown"] = [f"```{{=html}}\n{data.pop('text/html')}\n```"]
