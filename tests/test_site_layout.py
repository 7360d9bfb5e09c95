"""On both sites nothing is cut off unseen, and the keyboard reaches everything."""

import pytest
import test_site
from playwright.sync_api import expect

pytestmark = test_site.pytestmark
builder = test_site.builder
site = test_site.site
page = test_site.page

LAPTOP = {"width": 1280, "height": 800}
PHONE = {"width": 390, "height": 800}
LESSON = "course/1_long_memory"
WIDEST_PAGES = [
    "spectral/autocovariance",  # displayed formulas
    "estimators/local_objective",
    "papers/kreiss_paparoditis",  # inline formulas
    "core/monte_carlo",  # tables of numbers
    "app/report",
    "fitting/many",
    "estimators/whittle",
    "studies/power",
    "studies/calibration",  # tables of names and sentences
    "index",
    "reference/fit",  # signatures
]
SETTLE = """async () => {
  await window.MathJax?.startup?.promise;
  document.querySelectorAll('main details').forEach(fold => fold.open = true);
  await document.fonts.ready;
  for (const frame of [1, 2]) await new Promise(requestAnimationFrame);
}"""
# These are measured on the page as drawn, without the classes that our script gives.
FAULTS = r"""() => {
  const article = document.querySelector(ARTICLE);
  const all = selector => [...article.querySelectorAll(selector)];
  const quote = elements => elements.map(e => `${e.tagName}: ${e.textContent.slice(0, 80)}`);
  const cut = all('*:not(mjx-container *)').filter(box => box.clientWidth > 1
    && box.scrollWidth > box.clientWidth + 1 && getComputedStyle(box).overflowX != 'visible');
  const hasSign = box => getComputedStyle(box, '::before').content.includes('Scroll');
  const broken = [];
  const texts = document.createTreeWalker(article, NodeFilter.SHOW_TEXT);
  const range = new Range();
  while (texts.nextNode()) {
    const text = texts.currentNode;
    if (!text.parentElement.closest('h1, h2, h3, th, td, code:not(pre code)')) continue;
    if (text.parentElement.closest('mjx-container')) continue;
    for (const word of text.data.matchAll(/\w{2,}/g)) {
      range.setStart(text, word.index);
      range.setEnd(text, word.index + word[0].length);
      if (new Set([...range.getClientRects()].map(line => line.top)).size > 1) broken.push(word[0]);
    }
  }
  return {
    'cut': quote(cut),
    'cut with no sign': quote(cut.filter(box => !hasSign(box))),
    'cut with no tab stop': quote(cut.filter(box => box.tabIndex < 0)),
    'too small': quote(all('td, .math').filter(e => parseFloat(getComputedStyle(e).fontSize) < 11)),
    'broken names': broken,
    'inline scroll bars': quote(all('span.math:not(.display)').filter(math => {
      const style = getComputedStyle(math);
      return style.display != 'block' && style.overflowX != 'visible';
    })),
    'page scrolls': document.documentElement.scrollWidth > innerWidth,
  };
}"""


def visit(page, site, path, screen):
    page.set_viewport_size(screen)
    page.goto(f"{site}/{path}.html")


def faults(page):
    page.evaluate(SETTLE)
    return {kind: found for kind, found in page.evaluate(FAULTS).items() if found}


def tab_to(page, target):
    """Press Tab until the target has the focus, which must be visible."""
    target = target.element_handle()
    for _ in range(100):
        page.keyboard.press("Tab")
        if target.evaluate("target => target == document.activeElement"):
            assert target.evaluate("target => getComputedStyle(target).outlineStyle") == "solid"
            return
    pytest.fail(f"Tab does not reach {target}")


def tab_back_to(page, target):
    """Leave the target and return, which is quick however far down the page it is."""
    target.focus()
    page.keyboard.press("Shift+Tab")
    tab_to(page, target)


def test_the_widest_pages_fit_a_laptop_and_show_what_scrolls_on_a_phone(site, page):
    found = {}
    for path in WIDEST_PAGES:
        visit(page, site, path, LAPTOP)
        found[path, "laptop"] = faults(page)
        page.set_viewport_size(PHONE)
        found[path, "phone"] = faults(page)
        assert found[path, "phone"].pop("cut"), f"{path} is too narrow to test anything"
    assert {place: kinds for place, kinds in found.items() if kinds} == {}
    assert page.problems == []


def test_arrow_keys_scroll_a_formula_a_table_code_and_printed_output(site, page):
    for path, kind in [
        ("spectral/autocovariance", ".math.scrolls"),
        ("estimators/whittle", ".scrolls:has(table)"),
        ("estimators/whittle", ".scrolls.sourceCode, .cell_input .scrolls"),
        ("estimators/whittle", ".scrolls.box:has(pre)"),
    ]:
        if path not in page.url:
            visit(page, site, path, PHONE)
            page.evaluate(SETTLE)
        box = page.locator(kind).first
        tab_back_to(page, box)
        page.keyboard.press("ArrowRight")
        expect(box).not_to_have_js_property("scrollLeft", 0)


def test_the_keyboard_opens_a_section_of_the_sidebar(builder, site, page):
    visit(page, site, "index", LAPTOP)
    section, opener = {
        "quarto": ("#quarto-sidebar .sidebar-item-section", "a[data-bs-toggle]"),
        "sphinx": (".bd-sidebar-primary details", "summary"),
    }[builder]
    section = page.locator(section).filter(has=page.locator("ul:not(:visible)")).first
    link = section.locator("ul a").first.element_handle()
    tab_to(page, section.locator(opener).first)
    assert not link.is_visible()
    page.keyboard.press("Enter")
    link.wait_for_element_state("visible", timeout=5000)


def test_the_menu_opens_by_keyboard_and_fits_a_phone(builder, site, page):
    visit(page, site, "fitting/many", PHONE)
    tab_to(page, page.locator(".quarto-btn-toggle, .primary-toggle").locator("visible=true"))
    page.keyboard.press("Enter")
    menu = page.locator("#quarto-sidebar.show, dialog.bd-sidebar-primary")
    expect(menu).to_be_visible()
    page.evaluate("Promise.allSettled(document.getAnimations().map(motion => motion.finished))")
    assert menu.evaluate("menu => menu.getBoundingClientRect().right") <= PHONE["width"]
    assert menu.evaluate("menu => menu.scrollWidth <= menu.clientWidth")
    page.keyboard.press("Escape")
    expect(menu).to_be_hidden()


def test_the_keyboard_opens_a_fold_and_enlarges_the_figure_that_a_slider_shows(site, page):
    visit(page, site, LESSON, PHONE)
    fold = page.locator("main details", has_text="Solution").first
    tab_back_to(page, fold.locator("summary").first)
    page.keyboard.press("Enter")
    expect(fold).to_have_js_property("open", True)

    tab_back_to(page, page.locator(".flipbook input").first)
    page.keyboard.press("ArrowRight")
    figure = page.locator(".flipbook img:visible").first
    tab_to(page, figure)
    page.keyboard.press("Enter")
    enlarged = page.get_by_role("dialog", name="Enlarged figure")
    expect(enlarged.locator("img")).to_have_attribute("src", figure.get_attribute("src"))
    assert enlarged.locator("img").bounding_box()["width"] > 1.5 * figure.bounding_box()["width"]
    expect(enlarged.get_by_role("button", name="Close")).to_be_focused()
    page.keyboard.press("Enter")
    expect(enlarged).to_be_hidden()
    expect(figure).to_be_focused()

    figure.click()
    expect(enlarged).to_be_visible()
    assert page.problems == []
