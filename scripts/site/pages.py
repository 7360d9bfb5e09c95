"""How a notebook becomes a page. Sphinx and Quarto both start from this processor."""

import html
import re
from pathlib import Path
from typing import Any

from execnb.nbio import mk_cell
from nbdev.process import Processor

from scripts.project import ROOT, SOLUTION_LABEL, is_solution
from scripts.site.downloads import download_link
from scripts.site.links import with_reference_links
from scripts.site.sidebar import listed_pages

DIRECTIVE = re.compile(r"^#\| *(.*)\n?", re.MULTILINE)
# The reference has these parts of a docstring, and they would bury a derivation's code.
REFERENCE_SECTIONS = re.compile(r'\n\n    (?:Parameters|Returns)\n    -+\n.*?"""', re.DOTALL)


def alt_text(cell: Any) -> str:
    """The description that a cell's `fig-alt` directive gives of its figure."""
    found = re.search(r"^#\| fig-alt: (.*)", cell.source, re.MULTILINE)
    return found[1] if found else ""


def described(output: str, alt: str) -> str:
    """A slider's HTML, with the description before each figure's own value."""
    return output.replace('<img alt="', f'<img alt="{html.escape(alt)} Here ')


def rich_outputs(cell: Any) -> list[Any]:
    """The outputs of a cell that are not printed text, each as a dictionary by media type."""
    return [output["data"] for output in cell.get("outputs", []) if "data" in output]


def _folded(cell: Any, label: str) -> list[Any]:
    opening = mk_cell(f"<details>\n<summary>{label}</summary>", "markdown")
    return [opening, cell, mk_cell("</details>", "markdown")]


class Page(Processor):  # type: ignore[misc]
    """Carries out a notebook's directives. A builder supplies the steps in which it differs."""

    source = ROOT / "nbs"  # the folder from which the builder reads notebooks

    @property
    def path(self) -> str:
        """The notebook's path from nbs/, as the sidebar writes it."""
        return Path(self.nb.path_).resolve().relative_to(self.source).as_posix()

    def mark_as_plumbing(self) -> None:
        """Keep a page that the sidebar omits out of the search."""
        raise NotImplementedError

    def describe_figures(self, cell: Any, alt: str) -> None:
        """Give the cell's figures their description."""
        raise NotImplementedError

    def hide_code(self, cell: Any) -> None:
        """Show the cell's outputs alone."""
        raise NotImplementedError

    def begin(self) -> None:
        self.nb.metadata.pop("widgets", None)  # live widgets would load scripts from the network
        if self.path not in listed_pages():
            self.mark_as_plumbing()
        title, *cells = self.nb.cells
        offer = download_link(self.path, "../" * self.path.count("/"))
        body = [shown for cell in cells for shown in self._shown(cell)]
        self.nb.cells = [title, mk_cell(offer, "markdown"), *body]

    def _shown(self, cell: Any) -> list[Any]:
        if cell.cell_type != "code":
            cell.source = with_reference_links(cell.source, self.path)
            return [cell]
        alt = alt_text(cell)
        cell.source = REFERENCE_SECTIONS.sub('"""', DIRECTIVE.sub("", cell.source))
        if "hide" in cell.directives_ or not cell.source.strip():
            return []
        cell["metadata"] = {}
        if alt:
            self.describe_figures(cell, alt)
        for data in rich_outputs(cell):
            if "text/html" in data:
                data["text/html"] = described("".join(data["text/html"]), alt)
        if cell.directives_.get("echo:") == ["false"]:
            self.hide_code(cell)
        if is_solution(cell):
            cell.source = cell.source.removeprefix(SOLUTION_LABEL)
            return _folded(cell, "Solution")
        if "export" in cell.directives_:
            return _folded(cell, "Supporting code")
        return [cell]
