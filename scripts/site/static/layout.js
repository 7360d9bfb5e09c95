// What is wider than its column shrinks to fit. If that would make it too small to read, it keeps
// its size and scrolls, and says so.
addEventListener("load", async () => {
  const SMALLEST_TEXT = 11; // pixels; a formula's subscripts are smaller still
  const SLACK = 0.99; // borders and rounding do not shrink with the text, so one ratio is not exact
  const INLINES = "span.math:not(.display), code";
  const BLOCKS = ".box, span.math.display, div.math, div.sourceCode, pre:not(.sourceCode)";
  const article = document.querySelector("article.bd-article, #quarto-document-content");
  if (!article) return;

  const all = (selector, part = article) => [...part.querySelectorAll(selector)];
  const overflows = box => box.scrollWidth > box.clientWidth + 1;
  const textSize = element => parseFloat(getComputedStyle(element).fontSize);

  function putInBox(element) {
    const box = document.createElement("div");
    box.className = "box";
    element.replaceWith(box);
    box.append(element);
  }

  function sticksOut(inline) {
    const column = inline.parentElement.closest("p, li, dd, dt, h1, h2, h3, h4, div, section");
    return inline.getBoundingClientRect().right > column.getBoundingClientRect().right + 1;
  }

  function reset(box) {
    box.classList.remove("tight", "scrolls", "own-line");
    box.style.fontSize = "";
  }

  function shrink(boxes) {
    boxes.forEach(box => box.classList.add("tight"));
    let wide = boxes.filter(overflows);
    while (wide.length) {
      const plans = wide.map(box => {
        const scale = (SLACK * box.clientWidth) / box.scrollWidth;
        const text = box.querySelector("td, code, pre") ?? box;
        const readable = scale * textSize(text) >= SMALLEST_TEXT;
        return { box, readable, size: scale * textSize(box) };
      });
      for (const { box, readable, size } of plans) {
        box.style.fontSize = readable ? `${size}px` : "";
        box.classList.toggle("scrolls", !readable);
      }
      wide = plans.filter(plan => plan.readable).map(plan => plan.box).filter(overflows);
    }
  }

  // Each step reads the whole page before the next writes, so the browser lays it out few times.
  function fit(part) {
    const inlines = all(INLINES, part).filter(one => !one.closest("pre, table"));
    const blocks = all(BLOCKS, part);
    [...inlines, ...blocks].forEach(reset);
    const long = inlines.filter(sticksOut);
    long.forEach(inline => inline.classList.add("own-line"));
    shrink([...long, ...blocks].filter(overflows));
    for (const box of [...inlines, ...blocks]) {
      if (box.classList.contains("scrolls")) box.tabIndex = 0;
      else box.removeAttribute("tabindex");
    }
  }

  all("table, .cell-output pre, .cell_output pre").forEach(putInBox);
  // A browser would break a date or a name at its hyphen.
  for (const cell of all("th, td")) {
    cell.classList.toggle("one-word", !/\s/.test(cell.textContent.trim()));
  }
  await window.MathJax?.startup?.promise;
  fit(article);
  document.fonts.addEventListener("loadingdone", () => fit(article));
  article.addEventListener("toggle", event => fit(event.target), { capture: true });
  // Only the width matters: a phone changes its height whenever the reader scrolls.
  let width = innerWidth;
  addEventListener("resize", () => {
    if (innerWidth !== width) fit(article);
    width = innerWidth;
  });
});
