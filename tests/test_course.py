import json
import re
import subprocess
import sys

import nbformat
import numpy as np
import pandas as pd
import pytest
from helpers import ROOT
from nbclient.exceptions import CellExecutionError

from lmfdb import widgets
from lmfdb.core.examples import check, fits_seal, seal, seal_hint
from scripts.dev.execute import run_for_site
from scripts.project import is_solution, lessons, notebooks

EACH_LESSON = pytest.mark.parametrize("path", lessons(), ids=lambda path: path.stem)


def cells(path):
    return json.loads(path.read_text(encoding="utf-8"))["cells"]


def source(cell):
    return "".join(cell["source"])


def run_all(sources):
    namespace = {}
    for text in sources:
        exec(text, namespace)
    return namespace


def code(path):
    return [source(cell) for cell in cells(path) if cell["cell_type"] == "code"]


def pages(book):
    slider, image = book.children
    shown = []
    for index in range(len(slider.options)):
        slider.index = index
        shown.append(bytes(image.value))
    return shown


@EACH_LESSON
def test_every_exercise_is_solved_and_no_answer_shows(path):
    exercises = re.split(r"### Exercise \d ", "\n".join(map(source, cells(path))))[1:]
    assert {text[1 : text.index(")")] for text in exercises} == {"pencil", "computing", "open"}
    for text in exercises:
        if text.startswith("(computing)"):
            # The check comes first, and its seal is the one that the solution must fit.
            asked = re.search(r'check\(\s*\w+,\s*"(\w{10})"', text)
            assert f'assert fits_seal(solution, "{asked[1]}"' in text[asked.end() :]
            assert not re.search(r"\bhint=", text)
            with pytest.raises(AssertionError, match=r"^Not yet\. \w.*\S$"):
                check(1, 2, sealed_hint=re.search(r'sealed_hint="(.+?)"', text)[1])
        else:
            assert "<summary>Solution</summary>" in text
    for cell in filter(is_solution, cells(path)):
        if cell["cell_type"] == "code":
            assert cell["metadata"]["jupyter"]["source_hidden"]
            assert not cell["outputs"]
    for cell in cells(path):
        if "fits_seal(solution" in source(cell):
            assert source(cell).splitlines()[0] == "# Solution"  # the label of JupyterLab's fold


@pytest.mark.slow
@pytest.mark.parametrize(
    "path",
    [path for path in lessons() if "flipbook(" in "".join(code(path))],
    ids=lambda path: path.stem,
)
def test_a_slider_outlives_every_variable_of_its_lesson(path, monkeypatch):
    # Saving the figures is the slow part, so a page here is the numbers that its lines show.
    def numbers(figure, file, **options):
        for line in (line for ax in figure.axes for line in ax.lines):
            file.write(np.asarray(line.get_ydata(), float).tobytes())

    monkeypatch.setattr(widgets.Figure, "savefig", numbers)
    monkeypatch.delenv("LMFDB_STATIC_WIDGETS", raising=False)
    sources = code(path)
    last = max(k for k, text in enumerate(sources) if "flipbook(" in text)
    setup, call = sources[last].rsplit("\n", 1)
    namespace = run_all([*sources[:last], setup])
    expected = pages(eval(call, namespace))
    book = eval(call, namespace)
    for value in namespace.values():
        if isinstance(value, pd.Series) or (
            isinstance(value, np.ndarray) and value.flags.writeable
        ):
            value[:] = 1
    namespace.update(dict.fromkeys(namespace, 100))
    assert pages(book) == expected
    assert len(set(expected)) == len(expected)


@pytest.mark.slow
def test_jupyter_shows_one_line_for_a_wrong_answer_and_stops(tmp_path):
    call = f'check(5, "{seal(4)}", sealed_hint="{seal_hint("Count again.")}")'
    cell = nbformat.v4.new_code_cell(f"from lmfdb.core.examples import check\n{call}")
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / "wrong.ipynb")
    with pytest.raises(CellExecutionError) as stopped:
        run_for_site(tmp_path / "wrong.ipynb")
    shown = stopped.value.traceback.split("------------------")[-1]
    assert shown.strip() == "Not yet. Count again."


@pytest.mark.parametrize("answer", ["four", [4, 4], [[4], [4, 4]], {4}, len, 4j])
def test_an_answer_of_the_wrong_kind_gets_the_same_one_line(answer):
    with pytest.raises(AssertionError, match=r"^Not yet\. The answer is a single number\. Add\.$"):
        check(answer, seal(4), sealed_hint=seal_hint("Add."))
    with pytest.raises(AssertionError, match=r"^Not yet\. Add\.$"):
        check(answer, [4, 4, 4], hint="Add.")


@pytest.mark.slow
def test_run_all_judges_the_students_own_answer(capsys):
    def answering(answer):
        return [
            text.replace("longest = None", f"longest = {answer}") for text in code(lessons()[0])
        ]

    with pytest.raises(AssertionError, match="Not yet"):
        run_all(answering(5))
    assert "Correct" not in capsys.readouterr().out
    marks = "''.join(np.where(inflation > inflation.mean(), 'x', ' '))"
    run_all(answering(f"max(map(len, {marks}.split()))"))
    assert capsys.readouterr().out.count("Correct") == 1


@pytest.mark.parametrize("expected", [-3.217, 0.0, 0.5, 1234.5])
def test_a_seal_accepts_what_is_near_and_nothing_else(expected):
    sealed = seal(expected, within=0.1)
    assert all(fits_seal(expected + error, sealed, within=0.1) for error in (-0.099, 0, 0.099))
    for wrong in (expected - 0.13, expected + 0.13, np.nan, np.inf, "0.5", [expected] * 2):
        assert not fits_seal(wrong, sealed, within=0.1)


def test_a_check_also_takes_a_plain_value(capsys):
    check([1, 2], [1, 2.05], within=0.1, hint="Count.")
    assert capsys.readouterr().out == "Correct.\n"
    with pytest.raises(AssertionError, match="Count"):
        check(1, 2, hint="Count.")


@pytest.mark.parametrize("number", [1, 2])
def test_each_student_gets_other_data(number):
    start = code(ROOT / "nbs" / "course" / f"assignment_{number}.ipynb")[:2]
    make_data = run_all(start)["make_data"]
    first, again, other = (make_data(seed)[0] for seed in (1, 1, 2))
    assert first.equals(again)
    assert not first.equals(other)


@pytest.mark.slow
def test_the_student_edition_has_no_answers_and_still_runs(tmp_path, capsys):
    command = [sys.executable, "-m", "scripts.site.students", tmp_path / "class"]
    subprocess.run(command, check=True)
    for copy in (tmp_path / "class" / "course").glob("*.ipynb"):
        text = "\n".join(map(source, cells(copy)))
        assert not re.search(r"<summary>|solution =|marking_sheet\(seed\):", text), copy
        assert not any(cell.get("outputs") for cell in cells(copy))
    run_all(code(tmp_path / "class" / "course" / lessons()[0].name))
    assert capsys.readouterr().out.count("Not answered yet") == 2
    assert b"exists" in subprocess.run(command, capture_output=True).stderr


def test_every_listed_source_is_in_the_one_bibliography():
    entries = "\n".join(map(source, cells(ROOT / "nbs" / "course" / "reading.ipynb")))
    for path in notebooks():
        text = "\n".join(map(source, cells(path)))
        assert "## References" not in text, path
        for listed in re.findall(r"^See (.*), in \[the bibliography", text, re.M):
            for author, year in re.findall(r"(?:^|; )([^ ,]+)[^;]*\((\d{4})\)", listed):
                assert re.search(rf"^- {author}.* \({year}\)", entries, re.M), (path, author)
