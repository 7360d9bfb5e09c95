"""The file explorer: its messages, and then its life in Chromium under Voila."""

import html
import re
import shutil
import socket
import subprocess
import sys
import time
import zipfile

import nbformat
import numpy as np
import pytest
from helpers import ROOT
from playwright.sync_api import expect, sync_playwright

from lmfdb import datasets, widgets
from lmfdb.app.upload import _Explorer

NOTEBOOK = ROOT / "nbs" / "app" / "upload.ipynb"
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
PATIENCE = 90_000  # milliseconds, for a busy machine
NOISE = np.random.default_rng(0).normal(size=60)


def yearly(name, values):
    return f"year,{name}\n" + "".join(f"{1900 + k},{x:.3f}\n" for k, x in enumerate(values))


def opened(text):
    explorer = _Explorer()
    explorer.begin("mine.csv")
    explorer.finish(text.encode())
    return explorer


def said(explorer):
    return html.unescape(re.sub(r"<[^>]+>", " ", explorer.report.value))


@pytest.mark.slow
def test_the_advised_transform_is_in_the_menu():
    explorer = opened(yearly("rain", np.maximum(NOISE + 1.5, 0)))
    explorer.transform.value = "log"
    explorer.transform.value = re.search(r"Use Transform = '(\w+)'", said(explorer))[1]
    assert explorer.transform.value == "sqrt"
    assert "rain: 60 observations" in said(explorer)


@pytest.mark.slow
def test_a_report_names_no_flag_and_no_argument():
    wandering = 50 + NOISE.cumsum()
    wandering[-1] += 40
    explorer = opened(yearly("level", wandering))
    assert "The last value" in said(explorer)
    assert not re.search(r"--\w|[a-z]{2}=|lmfdb\.", said(explorer))
    # Each of these faults is met before the last one, so none need be undone.
    explorer.period.value = "1"
    assert "Period = none" in said(explorer)
    explorer.shift.value = "soon"
    assert "Shift = 1959" in said(explorer)
    explorer.every.value = "month"
    assert "Every = 'month'" in said(explorer)


def test_a_page_without_python_gets_a_picture_that_says_so(monkeypatch):
    assert "application/vnd.jupyter.widget-view+json" in widgets.file_explorer()._repr_mimebundle_()
    monkeypatch.setenv("LMFDB_STATIC_WIDGETS", "1")
    still = widgets.file_explorer()._repr_mimebundle_()
    assert set(still) == {"text/html", "text/plain"}
    assert re.search("Choose a file.*Transform.*Run this notebook", still["text/html"])
    stored = [
        out.data for cell in nbformat.read(NOTEBOOK, 4).cells for out in cell.get("outputs", [])
    ]
    assert stored == [still]


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    """The explorer's own notebook, run from top to bottom in an empty folder."""
    if CHROMIUM is None:
        pytest.skip("Chromium is not on PATH")
    folder = tmp_path_factory.mktemp("voila")
    shutil.copy(NOTEBOOK, folder)
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        address = probe.getsockname()
    options = ["--no-browser", "--Voila.ip=127.0.0.1", f"--port={address[1]}"]
    command = [sys.executable, "-m", "voila", NOTEBOOK.name, *options]
    with subprocess.Popen(command, cwd=folder) as server, sync_playwright() as playwright:
        try:
            for _ in range(300):
                with socket.socket() as probe:
                    if probe.connect_ex(address) == 0:
                        break
                time.sleep(0.2)
            page = playwright.chromium.launch(executable_path=CHROMIUM).new_page()
            page.set_default_timeout(PATIENCE)
            page.route(lambda url: "//127.0.0.1:" not in url, lambda route: route.abort())
            page.goto(f"http://127.0.0.1:{address[1]}")
            page.get_by_label("Column").wait_for()
            yield page
        finally:
            server.terminate()


def upload(page, path):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Choose a file").press("Enter")
    chooser.value.set_files(path)


def expect_report(page, *texts):
    for text in texts:
        expect(page.locator(".lmfdb-report")).to_contain_text(text, timeout=PATIENCE)


def menus(page):
    shown = "menus => menus.map(menu => menu.selectedOptions[0]?.text.replace(/\\s/g, ' '))"
    return page.locator("select").evaluate_all(shown)


@pytest.mark.slow
def test_it_shows_itself_with_no_blank_menu(page):
    assert len(menus(page)) == 4
    assert all(menus(page))


@pytest.mark.slow
def test_nothing_carries_over_to_the_next_file(page, tmp_path):
    datasets.us_macro()[:60].rename(columns={"cpi": "<i>cpi"}).to_csv(tmp_path / "<b>macro.csv")
    upload(page, tmp_path / "<b>macro.csv")
    expect_report(page, "File: <b>macro.csv", "Choose a column")
    page.get_by_label("Transform").select_option(label="log-diff")
    page.get_by_label("Column").select_option(label="<i>cpi")
    expect_report(page, "log changes in <i>cpi (%): 59", "File: <b>macro.csv")
    expect(page.locator("img.widget-image")).to_be_visible()
    page.get_by_label("Column").select_option(index=0)
    expect_report(page, "Choose a column")
    expect(page.locator("img.widget-image")).to_be_hidden()
    page.get_by_label("Period").fill("7")
    page.get_by_label("Decimal").select_option(index=2)

    (tmp_path / "flow.csv").write_text(yearly("flow", 51.094 + NOISE))
    upload(page, tmp_path / "flow.csv")
    expect_report(page, "File: flow.csv", "flow: 60 observations")
    expect(page.locator(".lmfdb-report tr", has_text="mean").first).to_contain_text(
        re.compile(r"51\.\d")
    )
    assert menus(page) == ["flow", "row", "automatic", "automatic"]
    expect(page.get_by_label("Period")).to_have_value("")


@pytest.mark.slow
def test_a_large_file_is_read_or_refused_and_the_next_one_works(page, tmp_path):
    # The table comes last in the archive, so it is found only if every piece has arrived.
    with zipfile.ZipFile(tmp_path / "large.zip", "w") as archive:
        archive.writestr(
            "scan.png", b"\x89PNG\r\n\x1a\n" + np.random.default_rng(0).bytes(16 * 10**6)
        )
        archive.writestr("depth.csv", yearly("depth", NOISE))
    upload(page, tmp_path / "large.zip")
    expect_report(page, "File: large.zip", "depth: 60 observations")

    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(250 * 10**6)
    upload(page, tmp_path / "huge.csv")
    expect_report(page, "File: huge.csv", "too large: it has 250.0 MB")
    expect(page.locator("img.widget-image")).to_be_hidden()
    expect(page.get_by_label("Column")).to_be_disabled()

    (tmp_path / "next.csv").touch()
    upload(page, tmp_path / "next.csv")
    expect_report(page, "File: next.csv", "The file is empty")
    datasets.us_macro().to_csv(tmp_path / "next.csv")  # the same file, corrected
    upload(page, tmp_path / "next.csv")
    expect_report(page, "Choose a column")
