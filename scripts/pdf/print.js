window.MathJax = { options: { enableMenu: false, enableAssistiveMml: false }, startup: { elements: [".math"] } };

// Paper cannot scroll, so a formula or table that is too wide is shrunk until it fits.
async function fitToPaper() {
  await MathJax.startup.promise;
  document.body.getBoundingClientRect(); // a layout starts the fonts loading
  await document.fonts.ready;
  const wide = [...document.querySelectorAll("mjx-math, table")].map((item) => {
    const room = item.parentElement.closest("p, li, dd, div:not(.math), details, section, article");
    const { paddingLeft, paddingRight } = getComputedStyle(room);
    const tag = room.querySelector(":scope > .lb-tag")?.offsetWidth ?? 0;
    const width = room.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight) - 1.3 * tag;
    return [item, (width + 1) / item.getBoundingClientRect().width];
  });
  for (const [item, scale] of wide) if (scale < 1) item.style.zoom = 0.98 * scale;
  return [...document.querySelectorAll("mjx-merror")].map((error) => error.textContent);
}

function writePageNumbers(numbers) {
  for (const link of document.querySelectorAll("a.lb-page")) link.textContent = numbers[link.getAttribute("href").slice(1)];
}
