// Search by words. Quarto's own looks for the query as one phrase, prefers whichever heading is
// shortest, and shows formulas as TeX. Sphinx keeps its ranking, and only has its snippets mended.
(() => {
  const SYMBOLS = {
    alpha: "α", beta: "β", gamma: "γ", delta: "δ", varepsilon: "ε", theta: "θ", lambda: "λ",
    mu: "μ", pi: "π", rho: "ρ", sigma: "σ", tau: "τ", phi: "φ", psi: "ψ", omega: "ω",
    le: "≤", ge: "≥", ne: "≠", to: "→", infty: "∞", times: "×", pm: "±", log: "log",
  };
  const FORMULA = /\\\((.*?)\\\)|\\\[(.*?)\\\]|\$([^$\n]*)\$/gs;
  const DOWNLOAD = /Download the notebook, and install lmfdb to run it\./;
  const SMALL_WORDS = new Set("a an and do does for how i in is my of on the to what with".split(" "));
  const LESSON_NUMBER = /^\d+\. /;
  const SNIPPET_WORDS = 30;
  const WORDS_BEFORE_MATCH = 6;
  // What a word of the query earns, by where it stands. Each place outweighs those below it.
  const POINTS = { title: 100, section: 20, text: 4 };

  // A simple formula is spelt out, and any other is left out.
  function spelt(formula, ...groups) {
    const tex = groups.slice(0, 3).find((group) => group !== undefined);
    const plain = tex.replace(/\\([a-z]+)/g, (macro, name) => SYMBOLS[name] ?? macro);
    return /[\\{}]/.test(plain) ? "…" : plain;
  }

  function readable(text) {
    return text.replace(DOWNLOAD, "").replaceAll(" (reference)", "").replace(FORMULA, spelt)
      .replace(/\\[a-zA-Z]+/g, "").replace(/\s+/g, " ").trim();
  }

  // Lower-case words without a plural's s, each with a space before it.
  function words(text) {
    const found = text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
    const telling = found.filter((word) => !SMALL_WORDS.has(word));
    return telling.map((word) => " " + word.replace(/(?<=...)s$/, ""));
  }

  function prepared(item, sidebar) {
    const text = readable(item.text);
    const section = readable(item.section);
    const places = { title: item.title.replace(LESSON_NUMBER, ""), section, text };
    for (const place in places) places[place] = words(places[place]).join("") + " ";
    const page = item.href.split("#")[0];
    const position = sidebar.findIndex((link) => link.pathname.endsWith("/" + page));
    return { ...item, text, section, places, page, lateness: position / sidebar.length };
  }

  function score(entry, query, asked) {
    const { title, section, text } = entry.places;
    const phrase = asked.join("");
    let total = 0;
    for (const word of asked) {
      const place = Object.keys(POINTS).find((each) => entry.places[each].includes(word));
      if (!place) return 0;
      total += POINTS[place] / asked.length;
    }
    if (!asked.every((word) => title.includes(word))) {
      const mentions = text.split(phrase).length - 1;
      if (section.includes(phrase)) total += POINTS.text;
      return total + (POINTS.text * mentions) / (mentions + 1);
    }

    // Among titles that match, a name typed in full wants its reference. Other words want a
    // page that explains, and best one whose title starts with them. The sidebar's order settles ties.
    if (entry.title === query) total += POINTS.title;
    if (!/^(reference|studies)\//.test(entry.href)) total += 2 * POINTS.section;
    if (entry.title.toLowerCase().startsWith(query.toLowerCase())) total += POINTS.section;
    if (title.includes(phrase + " ")) total += POINTS.section;
    if (title === phrase + " ") total += POINTS.section;
    if (!entry.section) total += POINTS.text;  // the top of the page
    return total - entry.lateness;
  }

  function snippet(text, asked) {
    const all = text.split(" ");
    const matches = (word) => asked.some((each) => words(word).join("").includes(each));
    const start = Math.max(0, all.findIndex(matches) - WORDS_BEFORE_MATCH);
    const shown = all.slice(start, start + SNIPPET_WORDS)
      .map((word) => (matches(word) ? `<mark class="search-match">${word}</mark>` : word));
    return (start ? "… " : "") + shown.join(" ");
  }

  let entries;
  async function search(typed, fuse, { limit }) {
    const sidebar = [...document.querySelectorAll("#quarto-sidebar .sidebar-item a[href]")];
    entries ??= fuse.getIndex().docs.map((item) => prepared(item, sidebar));
    const query = typed.trim().replace(/^lmfdb\./, "");
    const asked = words(query);
    if (!asked.length) return [];
    const ranked = entries.map((entry) => ({ entry, points: score(entry, query, asked) }))
      .filter(({ points }) => points > 0)
      .sort((one, other) => other.points - one.points);
    // A page's best section stands for it, so that one long page cannot fill the list.
    const best = new Map();
    for (const { entry } of ranked) {
      if (!best.has(entry.page)) best.set(entry.page, entry);
    }
    return [...best.values()].slice(0, limit).map(({ title, section, href, crumbs, text }) => (
      { title, section, href, crumbs, text: snippet(text, asked) }
    ));
  }

  document.addEventListener("DOMContentLoaded", () => {
    if (window.fuseSearch) window.fuseSearch = search;
    if (typeof Search !== "undefined") {
      const htmlToText = Search.htmlToText;
      Search.htmlToText = (...given) => readable(htmlToText(...given));
    }
  });
})();
