"""The student edition and the slides, after a lecturer has typed in the lessons."""

import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest
from playwright.sync_api import expect, sync_playwright

from lmfdb import widgets
from scripts.project import ROOT, lessons
from scripts.site import slides, students

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FIRST = f"course/{lessons()[0].name}"


def type_in(path, answer, added=None):
    lesson = nbformat.read(path, 4)
    for cell in filter(students.is_answer, lesson.cells):
        cell.source = cell.source.replace("None  # your answer", answer)
    if added:
        lesson.cells.insert(2, nbformat.v4.new_code_cell(added))
        lesson.cells.insert(2, nbformat.v4.new_markdown_cell(added))
    nbformat.write(lesson, path)


@pytest.mark.slow
def test_nothing_that_a_lecturer_types_is_handed_out(tmp_path):
    """The project is a bare copy with no git, and a stand-in for JupyterLab prints its flags."""
    for folder in ("scripts", "nbs/course"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    lesson = nbformat.read(tmp_path / "nbs" / FIRST, 4)
    for cell in lesson.cells:
        if cell.cell_type == "code" and not (
            students.is_answer(cell) or students.is_solution(cell)
        ):
            cell.source = "print(6 * 7, 'was run')"  # the lesson's figures are slow to draw
    nbformat.write(lesson, tmp_path / "nbs" / FIRST)
    (tmp_path / "jupyterlab.py").write_text("import sys; print(*sys.argv[1:], sep='\\n')")

    def run(script, *arguments):
        command = [sys.executable, "-m", f"scripts.site.{script}", *arguments]
        environment = os.environ | {"PYTHONPATH": str(ROOT)}
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)

    for flags, has_solutions in (([], True), (["--students"], False)):
        opened = tmp_path / re.search(r"--notebook-dir=(.*)", run("lab", *flags))[1] / FIRST
        assert any(map(students.is_solution, nbformat.read(opened, 4).cells)) == has_solutions
        type_in(opened, "'TYPED'", added="raise ValueError('TYPED')")
        run("lab", *flags)
        assert "TYPED" in opened.read_text(encoding="utf-8")  # the work is kept
    type_in(tmp_path / "nbs" / FIRST, "TYPED(\nnot Python")

    run("students")
    run("slides", "1")
    assert "TYPED" not in (tmp_path / "_students" / FIRST).read_text(encoding="utf-8")
    (deck,) = (tmp_path / "_slides").glob("*.html")
    assert deck.stem == lessons()[0].stem
    assert "TYPED" not in deck.read_text(encoding="utf-8")
    assert "42 was run" in deck.read_text(encoding="utf-8")


@pytest.mark.parametrize("path", lessons(), ids=lambda path: path.stem)
def test_every_answer_cell_is_restored_as_it_was_written(path):
    asked = [cell for cell in nbformat.read(path, 4).cells if "# your answer" in cell.source]
    assert asked
    for cell in asked:
        typed = f"n = 5\n{cell.source.replace('None  # your answer', 'n')}\nprint(n)"
        assert students.unanswered(cell | {"source": typed})["source"] == cell.source


def test_a_check_of_several_lines_is_kept_whole():
    check = 'check(\n    peak,\n    "0123456789",\n    hint="Use max(x).",\n)'
    cell = nbformat.v4.new_code_cell(f"peak = 3\n{check}\nprint(\n    peak\n)")
    assert students.unanswered(cell)["source"] == f"peak = None  # your answer\n{check}"


def test_an_unknown_lesson_is_named(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["slides", "13"])
    with pytest.raises(SystemExit):
        slides.main()
    assert "no lesson 13" in capsys.readouterr().err


@pytest.mark.parametrize(
    "rest", ["where $x$ is the series.", "$x$ being the series.", "Hurst's law."]
)
def test_a_sentence_runs_on_through_its_equation(rest):
    sentence = f"{'Word ' * slides.WORDS_A_SLIDE}gives\n\n$$y = x ,$$\n\n{rest}"
    assert [text for _, text in slides._pages(f"{sentence}\n\nNext.")] == [sentence, "Next."]


@pytest.mark.parametrize("path", lessons(), ids=lambda path: path.stem)
def test_no_slide_starts_or_stops_in_the_middle_of_a_sentence(path):
    for cell in nbformat.read(path, 4).cells[1:]:
        if cell.cell_type == "markdown" and not students.is_solution(cell):
            for text in filter(None, (text for _, text in slides._pages(cell.source))):
                assert not re.match(r"[a-z]|\$\$", text), text
                assert not re.search(r"[,:;\w]$", text.rstrip("$ ")), text


@pytest.mark.slow
@pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not on PATH")
def test_the_keys_turn_the_page_after_a_click_on_a_slider(tmp_path, monkeypatch):
    monkeypatch.setenv("LMFDB_STATIC_WIDGETS", "1")
    book = widgets.flipbook(lambda figure, value: None, [1, 2, 3], label="m")
    output = nbformat.v4.new_output("display_data", {"text/html": book._repr_html_()})
    cells = [
        nbformat.v4.new_markdown_cell("# Title\n\nBefore."),
        nbformat.v4.new_code_cell("book", outputs=[output]),
        nbformat.v4.new_markdown_cell("After."),
    ]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "deck.ipynb")
    slides.write_slides([tmp_path / "deck.ipynb"], tmp_path)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM).new_page()
        page.goto((tmp_path / "deck.html").as_uri())
        for key, slide in {"ArrowRight": 3, "PageDown": 3, "ArrowLeft": 1, "PageUp": 1}.items():
            page.evaluate("go(1)")
            page.locator(".flipbook input").click()  # in its middle
            page.keyboard.press(key)
            expect(page.locator("nav output")).to_have_text(f"{slide} / 3")
            expect(page.locator(".flipbook output")).to_have_text("2")
        page.evaluate("go(1)")
        page.locator(".flipbook input").press("ArrowUp")
        expect(page.locator(".flipbook output")).to_have_text("3")
