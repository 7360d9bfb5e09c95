"""What the site's pages must hold, as far as that can be told without building it."""

import json
import re
import sys
from collections import Counter
from configparser import ConfigParser
from importlib.metadata import packages_distributions

import pytest

import lmfdb
from scripts.project import ROOT, notebooks
from scripts.site.links import with_reference_links
from scripts.site.reference import page_titles

SETTINGS = ConfigParser()
SETTINGS.read(ROOT / "settings.ini")
BROUGHT_BY_OTHERS = {"ipython", "pillow"}  # by ipywidgets and by matplotlib


def sources(path, kind):
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return ["".join(cell["source"]) for cell in cells if cell["cell_type"] == kind]


def test_no_two_pages_share_a_title():
    headings = [sources(path, "markdown")[0].splitlines()[0] for path in notebooks()]
    titles = Counter(heading.removeprefix("# ").replace("`", "") for heading in headings)
    titles.update(["Reference", *page_titles()])
    assert [title for title, count in titles.items() if count > 1] == []


def test_the_notebooks_extra_has_all_that_a_notebook_imports():
    required = SETTINGS["DEFAULT"]["requirements"], SETTINGS["DEFAULT"]["notebook_requirements"]
    installed = {re.match(r"[\w-]+", each)[0].lower() for each in " ".join(required).split()}
    installed |= BROUGHT_BY_OTHERS
    providers = packages_distributions()
    for path in notebooks():
        for code in sources(path, "code"):
            # The package's own functions import a format's library only when they meet that format.
            indent = "" if code.startswith("#| export") else " *"
            statement = rf"^{indent}(?:import (\w+)|from (\w+)[\w.]* import )"
            modules = {"".join(groups) for groups in re.findall(statement, code, re.MULTILINE)}
            for module in modules - sys.stdlib_module_names - {"lmfdb"}:
                names = {name.lower() for name in providers.get(module, [])}
                assert names & installed, f"{path} imports {module}"


def test_the_front_page_names_every_extra_and_this_version():
    prose = "\n".join(sources(ROOT / "nbs" / "index.ipynb", "markdown"))
    first_section = prose.split("\n## ")[1]
    assert first_section.startswith("Install\n")
    extras = re.findall(r'"(\w+)": settings\[', (ROOT / "setup.py").read_text(encoding="utf-8"))
    assert extras
    assert [extra for extra in extras if f"`{extra}`" not in first_section] == []
    assert set(re.findall(r"lmfdb-(\d+\.\d+\.\d+)", first_section)) == {lmfdb.__version__}


@pytest.mark.parametrize(
    ("text", "linked"),
    [
        ("`fit`, then `fit` again", "[`fit`](../reference/fit.md), then `fit` again"),
        ("`lmfdb.fit(x).trend`", "[`lmfdb.fit(x).trend`](../reference/fit.md)"),
        ("`published.resample`", "[`published.resample`](../reference/published.md#resample)"),
        ("`wald_test`", "[`wald_test`](../reference/maximum_likelihood.md#likelihoodfit)"),
        ("`forecast(frame, h)`", "[`forecast(frame, h)`](../reference/forecast.md)"),
        (
            "[the `fit` of it](a.ipynb)",
            "[the `fit` of it](a.ipynb) <small>([reference](../reference/fit.md))</small>",
        ),
    ],
)
def test_a_name_is_linked_to_its_reference(text, linked):
    assert with_reference_links(text, "guide/any.ipynb") == linked


@pytest.mark.parametrize(
    "text",
    ["## On `fit`", "```python\n\nx  # `fit`\n```", "`forecast(12)`", "`threshold`", "`a` fit `b`"],
)
def test_what_is_not_a_name_in_prose_is_left_alone(text):
    assert with_reference_links(text, "guide/any.ipynb") == text


def test_every_function_that_a_guide_calls_is_linked():
    for path in notebooks(ROOT / "nbs" / "guide"):
        prose = "\n".join(sources(path, "markdown")[1:])
        linked = with_reference_links(prose, f"guide/{path.name}")
        called = set(re.findall(r"`(?:lmfdb\.)?(\w+)\((?!h\))", prose)) & set(lmfdb.__all__)
        assert [name for name in called if f"reference/{name}.md" not in linked] == [], path
