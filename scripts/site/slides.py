"""Make slides of the lessons in _slides/. They open from the disk, with no network."""

import argparse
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
from scripts.site.students import is_answer

WORDS_A_SLIDE, WORDS_AN_EQUATION = 110, 25
FRAME = Template((Path(__file__).parent / "slides.html").read_text(encoding="utf-8"))
# A full stop may be followed by closing marks, or by the end of a displayed equation.
SENTENCE_END = re.compile(r"[.?!](?:[\s*)\"$]|\\end\{\w+\}|\\tag\{\w+\})*$")
MARKDOWN = MarkdownIt().enable("table").use(dollarmath_plugin)


def _is_unfinished(block: str) -> bool:
    """Whether a paragraph, or the equation at its end, stops in the middle of a sentence."""
    is_prose = not block.startswith(("#", "|", ">", "- ", "```"))
    return is_prose and not SENTENCE_END.search(block)


def _passages(text: str) -> list[str]:
    """The headings and paragraphs, with those joined that one sentence runs through."""
    passages: list[str] = []
    for block in re.split(r"\n{2,}", text.strip()):
        continues = block.startswith("$$") or block[:1].islower()
        is_heading = block.startswith("#")
        can_join = passages and not is_heading and not passages[-1].startswith("#")
        if can_join and (continues or _is_unfinished(passages[-1].rpartition("\n\n")[2])):
            passages[-1] += f"\n\n{block}"
        else:
            passages.append(block)
    return passages


def _pages(text: str) -> Iterator[tuple[str, str]]:
    """The heading, if it is new, and the Markdown of each slide that a cell's prose makes."""
    text = re.sub(r"\[([^\]]+)\]\([^)]+\.ipynb[^)]*\)", r"\1", text)  # slides have no pages to link
    heading, page, size = "", list[str](), 0
    for block in _passages(text):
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
        if is_solution(cell) or is_answer(cell):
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


def drop_exercise_code(path: Path) -> None:
    """Take out of a copy the answers and solutions, which no slide shows and so none should run."""
    lesson = nbformat.read(path, 4)  # type: ignore[no-untyped-call]
    lesson.cells = [cell for cell in lesson.cells if not is_answer(cell) and not is_solution(cell)]
    nbformat.write(lesson, path)  # type: ignore[no-untyped-call]


def main() -> None:
    by_number = {path.stem.partition("_")[0]: path for path in lessons()}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lesson", nargs="*", help="a lesson's number; the default is all of them")
    numbers = parser.parse_args().lesson or list(by_number)
    for number in numbers:
        if number not in by_number:
            parser.error(f"There is no lesson {number}. They run from 1 to {len(by_number)}.")
    with TemporaryDirectory() as scratch:
        copies = copy_alone([by_number[number] for number in dict.fromkeys(numbers)], Path(scratch))
        for copy in copies:
            drop_exercise_code(copy)
        execute(copies, static_widgets=True)
        write_slides(copies, ROOT / "_slides")
    print(f"The slides are in {ROOT / '_slides'}")


if __name__ == "__main__":
    main()
