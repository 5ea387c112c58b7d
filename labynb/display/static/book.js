// A page opened from disk may not fetch another, so search lists its hits without excerpts.
if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;

// Save a notebook, where the theme's link would show its JSON in a new tab.
addEventListener("DOMContentLoaded", () => {
  for (const link of document.querySelectorAll(".dropdown-download-buttons a")) {
    link.download = "";
    link.removeAttribute("target");
    // From disk a link cannot download, but a script can load, so the notebook comes in one.
    if (location.protocol === "file:" && link.href.endsWith(".ipynb"))
      link.addEventListener("click", (event) => {
        event.preventDefault();
        document.head.append(Object.assign(document.createElement("script"), { src: `${link.href}.js` }));
      });
  }
});

function saveNotebook(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/x-ipynb+json" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
}

// Paper is white, and cannot unfold a source note.
addEventListener("beforeprint", () => {
  const { dataset } = document.documentElement;
  const [theme, notes] = [dataset.theme, document.querySelectorAll("details.source-note:not([open])")];
  const show = (name, open) => {
    dataset.theme = name;
    for (const note of notes) note.open = open;
  };
  show("light", true);
  addEventListener("afterprint", () => show(theme, false), { once: true });
});

// Shrink a formula that is wider than the page, as far as it stays legible; past that it scrolls.
addEventListener("DOMContentLoaded", async () => {
  const SMALLEST = 0.7;
  await window.MathJax?.startup?.promise;
  const formulas = [...document.querySelectorAll(".bd-article .math:has(mjx-math)")];
  const fit = () => {
    // Measuring apart from writing spares a layout for each formula.
    for (const formula of formulas) formula.style.fontSize = "";
    const scales = formulas.map((formula) => {
      const room = formula.parentElement.closest("p, li, dd, td, th, div, details, section");
      const width = formula.querySelector("mjx-math").getBoundingClientRect().width;
      const inset = 2 * parseFloat(getComputedStyle(room).paddingLeft);
      return room.matches("td, th") || !width ? 1 : (room.clientWidth - inset + 1) / width;
    });
    formulas.forEach((formula, n) => {
      const wide = scales[n] < 1 && formula.querySelector("mjx-math:not([width=full])") !== null;
      if (wide) formula.style.fontSize = `${Math.max(0.98 * scales[n], SMALLEST)}em`;
      formula.classList.toggle("lb-wide", 0.98 * scales[n] < SMALLEST);
    });
  };
  fit();
  addEventListener("resize", fit);
  addEventListener("toggle", (event) => event.target.querySelector(".math") && fit(), true);
});
