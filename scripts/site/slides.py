"""Make slides of the lessons in _slides/. They open from the disk, with no network."""

import html
import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from string import Template
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from scripts.dev.execute import execute
from scripts.project import MATHJAX, ROOT, copy_alone, is_solution, lessons
from scripts.site.pages import DIRECTIVE, alt_text, described

WORDS_A_SLIDE, WORDS_AN_EQUATION = 110, 25
FRAME = Template((Path(__file__).parent / "slides.html").read_text(encoding="utf-8"))
MARKDOWN = MarkdownIt().enable("table").use(dollarmath_plugin)


def _pages(text: str) -> Iterator[tuple[str, str]]:
    """The heading, if it is new, and the Markdown of each slide that a cell's prose makes."""
    text = re.sub(r"\[([^\]]+)\]\([^)]+\.ipynb[^)]*\)", r"\1", text)  # slides have no pages to link
    heading, page, size = "", list[str](), 0
    # An equation stays with the sentence that leads to it.
    for block in re.split(r"\n\n(?!\$\$)", text):
        cost = len(re.sub(r"\$\$.*?\$\$", "x " * WORDS_AN_EQUATION, block, flags=re.S).split())
        if page and (block.startswith("#") or size + cost > WORDS_A_SLIDE):
            yield heading, "\n\n".join(page)
            page, size = [], 0
        if block.startswith("#"):
            heading = block.lstrip("# ")
        else:
            page, size = [*page, block], size + cost
    yield heading, "\n\n".join(page)


def _output(output: Any, alt: str) -> str:
    data = output.get("data", {})
    if "image/png" in data:
        return f'<img alt="{html.escape(alt)}" src="data:image/png;base64,{data["image/png"]}">'
    if "text/html" in data:
        return described(data["text/html"], alt)
    return f"<pre>{html.escape(output.get('text') or data.get('text/plain', ''))}</pre>"


def _slides(cells: list[Any]) -> Iterator[str]:
    heading = ""
    for cell in cells:
        if is_solution(cell) or "# your answer" in cell.source:
            continue
        if cell.cell_type == "markdown":
            parts = [(new, MARKDOWN.render(text)) for new, text in _pages(cell.source)]
        else:
            shown = [_output(output, alt_text(cell)) for output in cell.outputs]
            figures = [each for each in shown if "<img" in each]  # each fills a slide
            text = "".join(each for each in shown if each not in figures)
            code = html.escape(DIRECTIVE.sub("", cell.source))
            folded = f"<details><summary>Code</summary><pre>{code}</pre></details>"
            parts = [("", body + folded) for body in (*figures, text) if body]
        for new, body in parts:
            heading = new or heading
            if body:
                yield f"<section><h2>{MARKDOWN.renderInline(heading)}</h2>{body}</section>"


def write_slides(executed: list[Path], folder: Path) -> None:
    """A page of slides for each lesson that has been run, and the one script that they need."""
    folder.mkdir(exist_ok=True)
    shutil.copy(MATHJAX / "tex-svg-full.js", folder)
    for path in executed:
        cells = nbformat.read(path, 4).cells  # type: ignore[no-untyped-call]
        title = html.escape(cells[0].source.splitlines()[0].lstrip("# "))
        page = FRAME.substitute(title=title, slides="\n".join(_slides(cells)))
        (folder / f"{path.stem}.html").write_text(page, encoding="utf-8")


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        execute(copies := copy_alone(lessons(), Path(scratch)), static_widgets=True)
        write_slides(copies, ROOT / "_slides")
    print(f"The slides are in {ROOT / '_slides'}")
