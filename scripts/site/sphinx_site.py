"""Execute the notebooks, which runs their inline tests, and build the site with Sphinx."""

import re
import shutil
import sys
from pathlib import Path
from typing import Any

from execnb.nbio import mk_cell, write_nb
from nbdev.process import NBProcessor

from scripts.dev.execute import execute
from scripts.project import BUILD, ROOT, SPHINX_SITE, copy_alone, notebooks, run
from scripts.site.downloads import write_downloads
from scripts.site.pages import Page
from scripts.site.reference import write_reference
from scripts.site.sidebar import website

WORK = BUILD / "sphinx_work"
SOURCE = WORK / "nbs"


class SphinxPage(Page):
    """MyST reads from a cell's metadata what Quarto reads from its directives."""

    source = SOURCE

    def mark_as_plumbing(self) -> None:
        self.nb.metadata["orphan"] = True
        self.nb.metadata["nosearch"] = True

    def describe_figures(self, cell: Any, alt: str) -> None:
        cell.metadata["mystnb"] = {"image": {"alt": alt}}

    def hide_code(self, cell: Any) -> None:
        cell.metadata["tags"] = ["remove-input"]


def page_for(entry: Any) -> str:
    """The page of a sidebar entry. An inner section gets one that lists its contents."""
    if entry == "index.ipynb":
        return "self"  # the page that holds the tables of contents
    if isinstance(entry, str):
        return "/" + entry.rpartition(".")[0]
    name = "sections/" + re.sub(r"\W+", "_", entry["section"].lower())
    (SOURCE / "sections").mkdir(exist_ok=True)
    text = f"# {entry['section']}\n\n{tree(entry['contents'], ':titlesonly:')}\n"
    (SOURCE / f"{name}.md").write_text(text, encoding="utf-8")
    return f"/{name}"


def tree(entries: list[Any], *options: str) -> str:
    """A MyST table of contents."""
    return "\n".join(["```{toctree}", *options, "", *map(page_for, entries), "```"])


def contents(sidebar: list[Any]) -> str:
    """Hidden tables of contents, in the order of _quarto.yml."""
    return "\n\n".join(
        tree(entry["contents"], ":hidden:", f":caption: {entry['section']}") for entry in sidebar
    )


def prepare(path: Path, sidebar: list[Any]) -> None:
    """Rewrite a copy of a notebook as a page."""
    notebook = NBProcessor(path, procs=[SphinxPage], process=True).nb
    if path == SOURCE / "index.ipynb":
        notebook.cells.append(mk_cell(contents(sidebar), "markdown"))
    write_nb(notebook, path)


def run_notebooks() -> None:
    """Run a copy of every notebook, far from the checkout, with sliders that need no kernel."""
    shutil.rmtree(WORK, ignore_errors=True)
    execute(copy_alone(notebooks(), SOURCE), static_widgets=True)


def build() -> None:
    """Make the site from the copies that `run_notebooks` left."""
    shutil.rmtree(SPHINX_SITE, ignore_errors=True)
    site = website()
    for page in notebooks(SOURCE):
        prepare(page, site["sidebar"]["contents"])
    write_reference(SOURCE / "reference")

    options = ["-W", "--keep-going", "-q", "-c", "scripts/site", "-d", str(WORK / "doctrees")]
    built = WORK / "site"  # myst-nb leaves its own files beside the output
    titles = ["-D", f"project={site['title']}", "-D", f"html_title={site['title']}"]
    run(sys.executable, "-m", "sphinx", *options, *titles, SOURCE, built)
    write_downloads(built)
    built.rename(SPHINX_SITE)


def publish() -> None:
    """Put the site where nbdev would put Quarto's."""
    shutil.rmtree(ROOT / "_docs", ignore_errors=True)
    shutil.copytree(SPHINX_SITE, ROOT / "_docs")
    print(f"The site is in {ROOT / '_docs' / 'index.html'}")


if __name__ == "__main__":
    run_notebooks()
    build()
    if "--publish" in sys.argv:
        publish()
