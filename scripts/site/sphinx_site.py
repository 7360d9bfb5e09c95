"""Execute the notebooks, which runs their inline tests, and build the site with Sphinx."""

import re
import shutil
import sys
from pathlib import Path
from typing import Any

import yaml
from execnb.nbio import mk_cell, write_nb
from nbdev.process import NBProcessor

from scripts.dev.execute import execute
from scripts.project import BUILD, ROOT, SPHINX_SITE, copy_alone, notebooks, run
from scripts.site.pages import Page
from scripts.site.reference import page_titles, write_reference

WORK = BUILD / "sphinx_work"
SOURCE = WORK / "nbs"


class SphinxPage(Page):
    """MyST reads from a cell's metadata what Quarto reads from its directives."""

    def describe_figures(self, cell: Any, alt: str) -> None:
        cell.metadata["mystnb"] = {"image": {"alt": alt}}

    def hide_code(self, cell: Any) -> None:
        cell.metadata["tags"] = ["remove-input"]


def page_for(entry: Any) -> str:
    """The page of a sidebar entry. An inner section gets one that lists its contents."""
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
    loose = [entry for entry in sidebar[1:] if isinstance(entry, str)]
    sections = [
        tree(entry["contents"], ":hidden:", f":caption: {entry['section']}")
        for entry in sidebar
        if isinstance(entry, dict)
    ]
    return "\n\n".join([tree(loose, ":hidden:"), *sections])


def prepare(path: Path, sidebar: list[Any]) -> None:
    """Rewrite a copy of a notebook as a page."""
    notebook = NBProcessor(path, procs=[SphinxPage], process=True).nb
    if path == SOURCE / "legacy.ipynb":
        notebook.metadata["orphan"] = True  # a page that the sidebar omits
    if path == SOURCE / "index.ipynb":
        notebook.cells.append(mk_cell(contents(sidebar), "markdown"))
    write_nb(notebook, path)


def main() -> None:
    for folder in (WORK, SPHINX_SITE):
        shutil.rmtree(folder, ignore_errors=True)
    site = yaml.safe_load((ROOT / "_quarto.yml").read_text(encoding="utf-8"))["website"]

    execute(pages := copy_alone(notebooks(), SOURCE), static_widgets=True)
    for page in pages:
        prepare(page, site["sidebar"]["contents"])
    write_reference(SOURCE / "reference")
    with (SOURCE / "reference" / "index.md").open("a", encoding="utf-8") as index:
        index.write("\n" + tree([f"reference/{title}.md" for title in page_titles()], ":hidden:"))

    options = ["-W", "--keep-going", "-q", "-c", "scripts/site", "-d", str(WORK / "doctrees")]
    built = WORK / "site"  # myst-nb leaves its own files beside the output
    titles = ["-D", f"project={site['title']}", "-D", f"html_title={site['title']}"]
    run(sys.executable, "-m", "sphinx", *options, *titles, SOURCE, built)
    built.rename(SPHINX_SITE)


def publish() -> None:
    """Put the site where nbdev would put Quarto's."""
    shutil.rmtree(ROOT / "_docs", ignore_errors=True)
    shutil.copytree(SPHINX_SITE, ROOT / "_docs")
    print(f"The site is in {ROOT / '_docs' / 'index.html'}")


if __name__ == "__main__":
    main()
    if "--publish" in sys.argv:
        publish()
