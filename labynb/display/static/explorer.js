/* Wakes each explorer on the page. Python drew every setting; this only swaps the drawings.
   The file is put on one line, so it needs semicolons and comments of this kind. */
document.querySelectorAll(".lb-explorer:not([data-state])").forEach(async (explorer) => {
  explorer.dataset.state = "loading";
  const packed = atob(explorer.querySelector("script").textContent);
  const bytes = new Uint8Array(packed.length);
  for (let n = 0; n < bytes.length; n++) bytes[n] = packed.charCodeAt(n);
  const unpacked = new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"));
  const { pieces, settings, texts } = await new Response(unpacked).json();
  const controls = [...explorer.querySelectorAll(".lb-control input, .lb-control select")];
  const [panels, readouts] = explorer.querySelectorAll(".lb-panels, .lb-readouts");
  const markup = (part) => part.map((piece) => pieces[piece]).join("");
  let shown = [];

  const chosen = () =>
    controls.reduce((place, control, n) => place * texts[n].length + Number(control.value), 0);
  const redraw = () => {
    controls.forEach((control, n) => {
      if (control.type !== "range") return;
      control.setAttribute("aria-valuetext", texts[n][control.value]);
      control.nextElementSibling.textContent = texts[n][control.value];
    });
    const parts = settings[chosen()];
    if (parts.length !== shown.length) panels.innerHTML = parts.slice(1).map(markup).join("");
    else
      parts.forEach((part, n) => {
        if (n && `${part}` !== `${shown[n]}`) panels.children[n - 1].outerHTML = markup(part);
      });
    readouts.innerHTML = markup(parts[0]);
    shown = parts;
  };

  for (const control of controls) {
    control.addEventListener("input", redraw);
    control.disabled = false;
  }
  explorer.dataset.state = "ready";
});
