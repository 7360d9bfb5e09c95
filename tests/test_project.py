"""The layout rules of CONTRIBUTING.md."""

import ast
import importlib
import json
import re
import subprocess
import sys
from configparser import ConfigParser

import numpy as np
import pytest
import statsmodels.api as sm
import yaml
from arch.data import wti
from helpers import ROOT

import lmfdb
from lmfdb.core.moved import MOVED
from scripts.site.quarto import has_slider
from scripts.site.reference import page_titles
from scripts.site.sidebar import listed_pages

LAYERS = [
    {"__main__"},
    {"__init__"},
    {"legacy"},
    {"widgets"},
    {"app"},
    {"adapters"},
    {"relations"},
    {"methods"},
    {"rivals"},
    {"fitting"},
    {"published"},
    {"papers"},
    {"estimators"},
    {"simulate", "models", "datasets"},
    {"spectral"},
    {"reading"},
    {"core"},
]
DEPTH = {name: depth for depth, layer in enumerate(LAYERS) for name in layer}
FITTING = ["reporting", "results", "inference", "preparation", "model"]
PACKAGE, NBS = ROOT / "lmfdb", ROOT / "nbs"
NOTEBOOKS = sorted(path for path in NBS.rglob("*.ipynb") if ".ipynb_checkpoints" not in path.parts)


def test_modules_import_only_down_the_layers():
    for path in set(PACKAGE.rglob("*.py")) - {PACKAGE / "_modidx.py"}:
        parts = path.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and (node.level or node.module.startswith("lmfdb")):
                base = parts[: -node.level] if node.level else ()
                module = (node.module or "").removeprefix("lmfdb").strip(".").split(".")
                for alias in node.names:
                    target = next(filter(None, [*base, *module, alias.name]))
                    assert target != "legacy", path
                    assert DEPTH[target] >= DEPTH[parts[0]], f"{path} imports {target}"


def test_the_papers_are_five_notebooks_that_never_ask_fit():
    papers = sorted((NBS / "papers").rglob("*.ipynb"))
    assert len(papers) == 5
    for path in papers:
        cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
        code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
        assert not re.search(r"lmfdb\.(fitting|fit\b)|from lmfdb import .*\bfit\b", code), path


def test_the_folders_of_fitting_import_only_downwards():
    for depth, folder in enumerate(FITTING):
        for path in (PACKAGE / "fitting" / folder).glob("*.py"):
            text = path.read_text(encoding="utf-8")
            imported = re.findall(r"^from (?:\.\.|lmfdb\.fitting\.)(\w+)", text, re.M)
            assert set(imported) <= set(FITTING[depth:]), path


def test_no_report_and_nothing_outside_fitting_reads_the_private_fields_of_a_fit():
    for path in PACKAGE.rglob("*.py"):
        is_inside = "fitting" in path.parts and "reporting" not in path.parts
        if not is_inside and path.name != "_modidx.py":
            assert not re.search(r"\._(model|levels|seed)\b", path.read_text(encoding="utf-8")), (
                path
            )


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: str(path.relative_to(NBS)))
def test_notebook_is_fit_to_commit(path):
    text = path.read_text(encoding="utf-8")
    notebook, name = json.loads(text), ".".join(path.relative_to(NBS).with_suffix("").parts)
    module = {"index": "__init__", "main": "__main__"}.get(name, name)
    exports = [] if name.startswith(("studies.", "course.", "guide.")) else [module]
    assert re.findall(r"default_exp ([\w.]+)", text) == exports
    assert len(text) < 1_000_000
    assert "widgets" not in notebook["metadata"]
    # nbdev keeps only the title and the description of the first cell.
    assert re.fullmatch(r"# .+\n\n> .+", "".join(notebook["cells"][0]["source"]))
    for cell in notebook["cells"]:
        if re.search(
            r"^(widgets\.)?(?!file_)(\w+_explorer|flipbook)\(", "".join(cell["source"]), re.M
        ):
            assert has_slider(cell)
            assert set(cell["outputs"][-1]["data"]) == {"image/png", "text/plain"}
        for output in cell.get("outputs", []):
            assert output["output_type"] != "error"
            assert output.get("name") != "stderr"
        for link in re.findall(r"\]\(([\w./-]+\.ipynb)", "".join(cell["source"])):
            assert (path.parent / link).exists(), link


def test_the_sidebar_lists_every_guide_lesson_paper_study_and_reference_page():
    listed = listed_pages()
    notebooks = {path.relative_to(NBS).as_posix() for path in NOTEBOOKS}
    reference = {f"reference/{title}.md" for title in ["index", *page_titles()]}
    folders = ("guide/", "course/", "papers/", "studies/")
    wanted = {path for path in notebooks if path.startswith(folders)} | reference
    assert wanted - set(listed) == set()
    assert set(listed) - notebooks - reference == set()
    assert len(listed) == len(set(listed))


def test_heavy_libraries_load_on_first_use():
    code = (
        "import sys, lmfdb; lmfdb.memory_bootstrap(lmfdb.simulate.arfima(200, 0.2, rng=0));"
        "print(*{'matplotlib', 'pandas', 'joblib', 'nbdev', 'fastcore'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""


def test_version_matches_the_settings():
    settings = ConfigParser()
    settings.read(ROOT / "settings.ini")
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))
    assert lmfdb.__version__ == settings["DEFAULT"]["version"] == citation["version"]


def test_data_sets_equal_their_source():
    def source(name):
        return getattr(sm.datasets, name).load_pandas().data

    assert np.array_equal(lmfdb.datasets.us_macro(), source("macrodata").iloc[1:, 2:])
    assert np.array_equal(lmfdb.datasets.sunspots(), source("sunspots").SUNACTIVITY)
    assert np.array_equal(lmfdb.datasets.nile_flow(), source("nile").volume)
    assert np.array_equal(lmfdb.datasets.el_nino(), source("elnino").iloc[:, 1:].to_numpy().ravel())
    assert np.array_equal(lmfdb.datasets.mauna_loa(), source("co2").co2, equal_nan=True)
    assert np.array_equal(lmfdb.datasets.oil_price().dropna(), wti.load().DCOILWTICO.dropna())


@pytest.mark.parametrize("path", MOVED)
def test_a_moved_module_is_found_at_its_released_path(path):
    assert importlib.import_module(path) is importlib.import_module(MOVED[path])
