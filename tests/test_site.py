"""The site, the slides and a live widget, in headless Chromium. `make test` builds the site."""

import json
import re
import shutil
import socket
import subprocess
import sys
import tarfile
import threading
import time
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote, urlsplit

import nbformat
import numpy as np
import pytest
from playwright.sync_api import expect, sync_playwright

from lmfdb import __version__
from scripts.project import QUARTO_SITE, ROOT, SPHINX_SITE, lessons, notebooks
from scripts.site.reference import page_titles
from scripts.site.sidebar import listed_pages
from scripts.site.slides import write_slides
from scripts.site.students import is_solution

SITES = {"sphinx": SPHINX_SITE, "quarto": QUARTO_SITE}
CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not on PATH"),
]
PROSE = """() => {
  const article = document.querySelector(ARTICLE).cloneNode(true);
  article.querySelectorAll('pre, code, mjx-container, style, script').forEach(e => e.remove());
  return article.textContent;
}"""
# Whatever sticks out of the article, with no box of its own to scroll in.
OVERFLOW = """() => [...document.querySelector(ARTICLE).querySelectorAll('*')].filter(element => {
  if (element.getBoundingClientRect().right <= innerWidth + 1) return false;
  for (let box = element.parentElement; !box.matches(ARTICLE); box = box.parentElement)
    if (getComputedStyle(box).overflowX != 'visible') return false;
  return true;
}).slice(0, 1).map(element => element.outerHTML.slice(0, 120))"""
ALTS = "[...document.querySelector(ARTICLE).querySelectorAll('img')].map(image => image.alt)"
# MathJax reports bad syntax as an error, but only paints an undefined macro red.
BROKEN_FORMULAS = """async () => {
  if (!window.MathJax?.startup) return [];
  await MathJax.startup.promise;
  return [...MathJax.startup.document.math]
    .filter(item => /<merror|mathcolor="red"/.test(MathJax.startup.toMML(item.root)))
    .map(item => item.math);
}"""
CUT_CODE = """() => {
  document.querySelectorAll('details').forEach(fold => fold.open = true);
  return [...document.querySelectorAll('.highlight pre, div.sourceCode, pre.sourceCode')]
    .filter(box => box.scrollWidth > box.clientWidth + 1)
    .map(box => box.textContent.slice(0, 80));
}"""


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture(params=SITES)
def builder(request):
    if not SITES[request.param].exists():
        pytest.skip(f"the site has not been built with {request.param}")
    return request.param


@pytest.fixture
def site(builder):
    handler = partial(QuietHandler, directory=SITES[builder])
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.fixture
def page():
    """A browser page. Its `problems` are console errors and outside requests, which are blocked."""
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM).new_page()
        page.problems = []
        page.add_init_script("ARTICLE = 'article.bd-article, #quarto-document-content'")

        def block(route):
            page.problems.append(f"outside request to {route.request.url}")
            route.abort()

        page.route(lambda url: urlsplit(url).hostname not in ("127.0.0.1", None), block)
        page.on("pageerror", lambda error: page.problems.append(f"{page.url}: {error}"))
        page.on(
            "console", lambda m: m.type == "error" and page.problems.append(f"{page.url}: {m.text}")
        )
        yield page


def pages_of(kind):
    """The pages that most readers see, with a sample of the others; or the rest."""
    pages = [path.relative_to(ROOT / "nbs").with_suffix("").as_posix() for path in notebooks()]
    pages += [f"reference/{title}" for title in ["index", *page_titles()]]
    main = [page for page in pages if page.startswith(("index", "guide/", "course/", "papers/"))]
    sample = [page for page in pages if page not in main][::10]
    rest = [page for page in pages if page not in main + sample]
    return {"main": main, "sample": sample, "rest": rest}[kind]


@pytest.mark.parametrize("kind", ["main", "sample", pytest.param("rest", marks=pytest.mark.long)])
def test_every_page_is_whole_and_fits_the_screen(builder, site, page, kind):
    links = set()
    for path in pages_of(kind):
        page.set_viewport_size({"width": 375, "height": 700})
        page.goto(f"{site}/{path}.html")
        faults = {
            "broken mathematics": page.evaluate(BROKEN_FORMULAS),
            "raw mathematics": re.findall(r"\\[a-zA-Z(\[]+|\$", page.evaluate(PROSE)),
            "raw directive": page.locator("pre", has_text=re.compile(r"^#\|", re.M)).count(),
            "overflow": page.evaluate(OVERFLOW),
            "no alt text": [alt for alt in page.evaluate(ALTS) if len(alt.split()) < 6],
        }
        if path != "reference/index":
            faults["no download"] = page.get_by_text("Download the notebook").count() != 1
        page.set_viewport_size({"width": 1366, "height": 768})
        faults["code wider than its column"] = page.evaluate(CUT_CODE)
        page.problems += [f"{path}: {kind}: {found}" for kind, found in faults.items() if found]
        links.update(page.evaluate("[...document.links].map(link => link.href)"))
    for link in (urlsplit(link) for link in links if link.startswith(site)):
        target = SITES[builder] / unquote(link.path).lstrip("/")
        target = target / "index.html" if target.is_dir() else target
        assert target.is_file(), link
        assert not link.fragment or f'id="{unquote(link.fragment)}"' in target.read_text(
            encoding="utf-8"
        ), link
    assert page.problems == []


@pytest.mark.parametrize("formula", [r"\lambdq_j", r"\frac{1}"])
def test_a_broken_formula_would_be_noticed(site, page, formula):
    def spoil(route):
        text = route.fetch().text().replace(r"\(d\)", rf"\({formula}\)", 1)
        route.fulfill(body=text, content_type="text/html")

    page.route("**/index.html", spoil)
    page.goto(f"{site}/index.html")
    assert page.evaluate(BROKEN_FORMULAS) == [formula]


def search(page, builder, site, query):
    """The results of a search, the best first."""
    if builder == "sphinx":
        page.goto(f"{site}/search.html?q={query}")
        expect(page.locator(".search-summary")).not_to_be_empty(timeout=30_000)
        return page.locator("#search-results li")
    page.goto(f"{site}/index.html")
    page.locator("#quarto-search input").fill(query)
    page.locator(".aa-Panel").wait_for()
    return page.locator(".aa-Panel .aa-Item")


@pytest.mark.parametrize(
    ("query", "path"),
    [
        ("confidence interval for the mean", "methods/mean"),
        ("mean confidence intervals", "methods/mean"),
        ("cointegration", "relations/cointegration"),
        ("trend", "fitting/results/trends"),
        ("Granger causality", "methods/causality"),
        ("Hurst exponent", "fitting/hurst"),
        ("forecast", "reference/forecast"),
        ("missing values", "fitting/preparation/gaps"),
        ("Gegenbauer", "spectral/gegenbauer"),
        ("causality_test", "reference/causality_test"),
    ],
)
def test_search_finds_the_right_page(builder, site, page, query, path):
    links = search(page, builder, site, query).locator("a")
    if builder == "quarto":  # Sphinx's ranking is its own
        links = links.first
    expect(links.and_(page.locator(f'[href*="{path}.html"]')).first).to_be_visible()


def test_search_shows_no_tex(builder, site, page):
    results = search(page, builder, site, "variance of the mean")
    expect(results.locator(".context, .search-result-text").first).to_be_visible()
    page.wait_for_load_state("networkidle")  # Sphinx fetches each snippet
    assert re.findall(r"\\\S+", " ".join(results.all_inner_texts())) == []


def test_search_leaves_out_the_plumbing(builder):
    index = "search.json" if builder == "quarto" else "searchindex.js"
    text = (SITES[builder] / index).read_text(encoding="utf-8")
    if builder == "quarto":
        found = {entry["href"].partition(".html")[0] for entry in json.loads(text)}
    else:
        words = json.loads(text[text.index("{") : -1])
        numbers = np.hstack(list(words["terms"].values())).astype(int)
        found = {words["docnames"][number] for number in set(numbers)}
    found = {path for path in found if not path.startswith("sections/")}
    assert found == {path.rpartition(".")[0] for path in listed_pages()}


def download(page, label):
    """The name and the path of the file that a click on a link saves."""
    with page.expect_download() as started:
        page.get_by_role("link", name=label).click()
    return started.value.suggested_filename, started.value.path()


def test_a_lesson_offers_its_notebook_and_leads_to_the_package(site, page):
    lesson = lessons()[0]
    page.goto(f"{site}/course/{lesson.stem}.html")
    name, saved = download(page, "Download the notebook")
    assert name == lesson.name
    assert saved.read_bytes() == lesson.read_bytes()

    page.get_by_role("link", name="install lmfdb").click()
    name, saved = download(page, "the wheel")
    expect(page.locator("#install pre")).to_contain_text(f'pip install "{name}[notebooks]"')
    assert "lmfdb/widgets.py" in zipfile.ZipFile(saved).namelist()
    name, saved = download(page, "a source archive")
    with tarfile.open(saved) as archive:
        assert f"lmfdb-{__version__}/settings.ini" in archive.getnames()
    name, saved = download(page, "the student edition")
    with zipfile.ZipFile(saved) as archive:
        (copy,) = [each for each in archive.namelist() if each.endswith(lesson.name)]
        assert not any(map(is_solution, json.loads(archive.read(copy))["cells"]))


def test_a_guide_leads_to_the_reference(site, page):
    page.goto(f"{site}/guide/which_method.html")
    row = page.locator("tr", has_text="mean_bootstrap(x)")
    row.get_by_role("link", name="reference").first.click()
    expect(page).to_have_url(re.compile(r"/reference/mean_bootstrap\.html"))


def test_the_copy_button_gives_code_that_runs(builder, site, page):
    if builder == "sphinx":
        pytest.skip("Sphinx's pages have no such button")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto(f"{site}/reference/models.html")
    page.locator("pre.sourceCode").first.hover()
    page.locator(".code-copy-button").first.click()
    copied = page.evaluate("navigator.clipboard.readText()")
    assert "d = 0.3" in subprocess.check_output([sys.executable, "-c", copied], text=True)


@pytest.mark.parametrize(
    ("path", "label", "text"),
    [
        ("course/1_long_memory", "Solution", "The recursion gives"),
        ("course/1_long_memory", "Solution", "above.groupby"),
        ("widgets", "Supporting code", "def memory_explorer"),
    ],
)
def test_what_is_folded_can_be_opened(site, page, path, label, text):
    page.goto(f"{site}/{path}.html")
    fold = page.locator("details", has_text=text)
    content = fold.locator("p, pre").first
    expect(content).to_be_hidden()
    fold.get_by_text(label, exact=True).click()
    expect(content).to_be_visible()


def test_the_reference_has_arguments_and_methods(site, page):
    page.goto(f"{site}/reference/fit.html")
    for text in ("lmfdb.fit(x, *,", "The level of the intervals.", "forecast(h"):
        assert text in page.evaluate("document.querySelector(ARTICLE).textContent")


def test_a_static_slider_changes_its_figure(site, page):
    page.goto(f"{site}/course/1_long_memory.html")
    shown = page.locator(".flipbook img:visible")
    before = shown.get_attribute("src")
    page.locator(".flipbook input").press("ArrowRight")
    assert shown.get_attribute("src") != before
    expect(page.locator(".flipbook output")).to_have_text("0.2")


def test_slides_open_offline_and_fit_the_screen(page, tmp_path):
    write_slides(lessons(), tmp_path)
    page.set_viewport_size({"width": 1280, "height": 720})
    for lesson in lessons():
        page.goto((tmp_path / f"{lesson.stem}.html").as_uri())
        assert page.evaluate(BROKEN_FORMULAS) == []
        assert page.locator("mjx-container").count() > 20
        assert "Solution" not in page.content()
        too_big = """[...document.querySelectorAll('section')]
          .map(s => (shrink(s), s))
          .filter(s => s.scrollHeight > s.clientHeight + 30 || s.scrollWidth > s.clientWidth)
          .map(s => s.textContent.slice(0, 80))"""
        page.problems += page.evaluate(too_big)
    page.keyboard.press("ArrowRight")
    expect(page.locator("nav output")).to_contain_text("2 / ")
    assert page.problems == []


@pytest.fixture
def voila(tmp_path, explorer):
    cell = nbformat.v4.new_code_cell(f"from lmfdb import widgets\nwidgets.{explorer}()")
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / "live.ipynb")
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        address = probe.getsockname()
    options = ["--no-browser", "--Voila.ip=127.0.0.1", f"--port={address[1]}"]
    with subprocess.Popen(
        [sys.executable, "-m", "voila", "live.ipynb", *options], cwd=tmp_path
    ) as server:
        for _ in range(300):
            with socket.socket() as probe:
                if probe.connect_ex(address) == 0:
                    break
            time.sleep(0.2)
        yield f"http://127.0.0.1:{address[1]}"
        server.terminate()


@pytest.mark.parametrize("explorer", ["memory_explorer"])
def test_a_live_slider_changes_its_figure(voila, page):
    page.goto(voila, timeout=90_000)
    image = page.locator("img.widget-image")
    image.wait_for(timeout=90_000)
    before = image.get_attribute("src")
    page.locator(".noUi-handle").press("ArrowRight")
    expect(image).not_to_have_attribute("src", before, timeout=60_000)
