// Checks that run inside a page of the book. Each returns a list of faults, empty if all is well.
window.checks = (() => {
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const words = (element) => (element.dataset.text ?? element.textContent).trim().replace(/\s+/g, " ").slice(0, 60);
  const picture = (explorer) => all(".lb-panels, .lb-readouts", explorer).map((e) => e.innerHTML).join();
  const controls = (explorer) => all(".lb-control input, .lb-control select", explorer);
  const last = (control) => (control.type === "range" ? Number(control.max) : control.length - 1);
  const move = (control, place) => {
    control.value = place;
    control.dispatchEvent(new Event("input", { bubbles: true }));
  };

  function maths() {
    const faults = all("mjx-merror, mjx-mtext[style*='red']").map(
      (error) => `maths error in ${words(error.closest(".math"))}`,
    );
    for (const formula of all(".math:not(:has(mjx-container))")) faults.push(`not set: ${words(formula)}`);
    for (const label of all(".lb-figure :is(figcaption, th, .lb-control, .lb-readout)"))
      if (/\\[A-Za-z]/.test(label.textContent)) faults.push(`TeX left in a label: ${words(label)}`);
    for (const label of all(".lb-panel [data-text]"))
      if (/\\[A-Za-z]/.test(label.dataset.text.replace(/\$[^$]*\$/g, ""))) faults.push(`TeX left in a label: ${words(label)}`);
    return faults;
  }

  // Takes each control to both ends and to the middle, with the others at their defaults.
  function sliders() {
    const faults = [];
    const explorers = all(".lb-explorer");
    for (const explorer of explorers) {
      const others = () => explorers.filter((other) => other !== explorer).map(picture).join();
      const [opening, neighbours] = [picture(explorer), others()];
      for (const control of controls(explorer)) {
        const [name, start] = [control.getAttribute("aria-label"), control.value];
        const [pictures, shown] = [new Set([opening]), new Set()];
        for (const place of [0, last(control) >> 1, last(control)]) {
          move(control, place);
          pictures.add(picture(explorer));
          shown.add(control.selectedOptions?.[0].text ?? control.nextElementSibling.textContent);
          if (all("path", explorer).some((path) => /\b(nan|inf)\b/i.test(`${path.dataset.text} ${path.getAttribute("d")}`)))
            faults.push(`${name}: a drawing holds a non-number at step ${place}`);
        }
        if (!name) faults.push("a control has no name");
        if (control.disabled) faults.push(`${name} is disabled`);
        if (pictures.size < 2) faults.push(`${name} does not change its figure`);
        if (shown.size < 2) faults.push(`${name} does not show its value`);
        if (others() !== neighbours) faults.push(`${name} disturbs another explorer`);
        move(control, start);
        if (picture(explorer) !== opening) faults.push(`${name} does not return to its default`);
      }
    }
    return faults;
  }

  function layout() {
    const faults = [];
    const width = document.documentElement.clientWidth;
    if (document.documentElement.scrollWidth > width) faults.push("the page scrolls sideways");
    const article = document.querySelector(".bd-article");
    const column = article.getBoundingClientRect();
    for (const element of all("mjx-math, table, .lb-panel, .lb-control, .lb-readout, pre", article)) {
      const box = element.getBoundingClientRect();
      let holder = element.parentElement;
      while (holder !== article && !/auto|scroll/.test(getComputedStyle(holder).overflowX))
        holder = holder.parentElement;
      // What lies to the right of a scrolling holder can be reached; what lies to its left cannot.
      const room = holder.getBoundingClientRect();
      const cut =
        box.left < room.left - 1 ||
        (holder === article ? box.right > room.right + 1 : room.right > column.right + 1) ||
        (holder.matches(".math") && (box.top < room.top - 1 || box.bottom > room.bottom + 1));
      if (box.width && cut) faults.push(`clipped at ${width} px: ${words(element.closest(".math") ?? element)}`);
    }
    for (const tag of all(".lb-tag", article)) {
      const formula = tag.previousElementSibling;
      const [number, box] = [tag, formula].map((element) => element.getBoundingClientRect());
      if (number.left < box.right - 1 && number.top < box.bottom - 1)
        faults.push(`number over its equation: ${words(formula)}`);
    }
    for (const svg of all(".lb-panel > svg", article)) {
      const panel = svg.getBoundingClientRect();
      if (panel.width < 300) faults.push(`a panel is only ${panel.width} px wide`);
      const texts = all("[data-text]", svg).filter(words).map((text) => [text, text.getBoundingClientRect()]);
      for (const [text, box] of texts) {
        const beyond = Math.max(panel.left - box.left, box.right - panel.right, panel.top - box.top);
        if (beyond > 12) faults.push(`text leaves its panel at ${width} px: ${words(text)}`);
      }
      const ticks = texts.filter(([text]) => text.matches(".lb-frame .lb-xtick > *")).sort((a, b) => a[1].x - b[1].x);
      const level = ticks.filter(([text]) => text.getAttribute("transform").includes("rotate(0)"));
      const meet = (a, b) => b.left < a.right && b.top < a.bottom && a.top < b.bottom;
      if (level.some(([, box], n) => n && meet(level[n - 1][1], box)))
        faults.push(`tick labels overlap: ${ticks.map(([text]) => words(text))}`);
    }
    return faults;
  }

  // The contrast of a figure's or a table's ink against what is behind it, as WCAG defines it.
  function contrast() {
    const channels = (colour) => colour.match(/[\d.]+/g).map(Number);
    const luminance = (colour) =>
      [0.2126, 0.7152, 0.0722].reduce(
        (sum, weight, n) => sum + weight * ((channels(colour)[n] / 255 + 0.055) / 1.055) ** 2.4,
        0,
      );
    return all(".lb-frame [data-text], .lb-figure td, figcaption, .lb-control, .cell_output pre").flatMap((element) => {
      let behind = element;
      while (behind !== document.body && (channels(getComputedStyle(behind).backgroundColor)[3] ?? 1) < 0.5)
        behind = behind.parentElement;
      const style = getComputedStyle(element);
      const ink = luminance(element instanceof SVGElement ? style.fill : style.color);
      const paper = luminance(getComputedStyle(behind).backgroundColor);
      const ratio = (Math.max(ink, paper) + 0.05) / (Math.min(ink, paper) + 0.05);
      return ratio < 4.5 ? [`contrast ${ratio.toFixed(1)}: ${words(element)}`] : [];
    });
  }

  const unfold = () => all(".bd-article details").forEach((details) => (details.open = true));
  return { maths, sliders, layout, contrast, unfold };
})();
