import inspect
import re

import pytest

import lmfdb
from scripts.site.reference import NAMES, named, page_titles, write_reference

EXAMPLE = re.compile(r"```python\n(.*?)```(?:\n\nIt prints:\n\n```text\n(.*?)```)?", re.DOTALL)
FUNCTIONS = [name for name in NAMES if inspect.isfunction(named(name))]


def test_every_top_level_name_has_a_page():
    assert set(lmfdb.__all__) <= set(NAMES)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_documented_parameters_are_the_signatures(name):
    before, _ = inspect.getdoc(named(name)).split("\n\nReturns\n-------\n")
    lines = re.findall(r"^\S.*", before.partition("Parameters\n----------\n")[2], re.MULTILINE)
    assert [line.lstrip("*") for line in lines] == list(inspect.signature(named(name)).parameters)


@pytest.mark.parametrize("name", [*FUNCTIONS, "models.ARFIMA"])
def test_there_is_an_example(name):
    assert "\n\nExamples\n--------\n>>> " in inspect.getdoc(named(name))


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reference")
    write_reference(folder)
    return {path.stem: path.read_text(encoding="utf-8") for path in folder.iterdir()}


@pytest.mark.parametrize("title", page_titles())
def test_copied_code_runs_as_it_stands_and_prints_what_is_shown(pages, title, capsys):
    examples = EXAMPLE.findall(pages[title])
    assert len(examples) == pages[title].count("**Examples**") == pages[title].count("```python")
    for code, printed in examples:
        assert "from lmfdb" not in code
        exec(code, {})
        assert capsys.readouterr().out == printed


@pytest.mark.parametrize(
    ("title", "entries"),
    [
        ("fit", ["`update(new", "`to_latex("]),
        ("maximum_likelihood", ["## Diagnostics", "`wald_test(hypothesis", "`update(new"]),
        ("ImpulseResponse", ["## HalfLife", "`to_latex("]),
    ],
)
def test_results_are_described_with_their_methods(pages, title, entries):
    for entry in entries:
        assert f"\n{entry}" in pages[title]
