/* Marks the questions. Every output carries this script, and the first to run serves them all.
   The file is put on one line, so it needs semicolons and comments of this kind. */
window.labynbQuestions ??= (() => {
  const key = (element) => JSON.parse(atob(element.dataset.key));
  const tell = (box, verdict, markup) => {
    box.dataset.verdict = verdict;
    box.querySelector(".lb-verdict").innerHTML = markup;
  };

  /* "1,200" has two readings, and either may be meant. */
  const readings = (typed, unit) => {
    const tight = (text) => text.normalize("NFKC").replace(/[\s^]/g, "").replace(/[−–]/g, "-");
    let text = tight(typed);
    if (unit && text.endsWith(tight(unit))) text = text.slice(0, -tight(unit).length);
    text = text.replace(/[x×*·]10\**\(?([-+]?\d+)\)?$/i, "e$1");
    const forms = [text.replace(",", ".")];
    if (/^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(text)) forms.unshift(text.replaceAll(",", ""));
    if (/^[-+]?[1-9]\d{0,2}(\.\d{3})+,\d+$/.test(text)) forms.push(text.replaceAll(".", "").replace(",", "."));
    return forms.filter((form) => /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(form)).map(Number);
  };

  document.addEventListener("click", ({ target }) => {
    const picked = target.closest?.(".lb-question button");
    if (!picked) return;
    const box = picked.closest(".lb-question");
    for (const choice of box.querySelectorAll("button")) choice.setAttribute("aria-pressed", choice === picked);
    const { right, why } = key(picked);
    tell(box, right ? "right" : "wrong", `<b>${right ? "Right." : "Not right."}</b> ${why}`);
  });

  document.addEventListener("submit", (event) => {
    const box = event.target.closest(".lb-answer");
    if (!box) return;
    event.preventDefault();
    const { value, tolerance, unit } = key(box);
    const near = (number) => Math.abs(number - value) <= (tolerance + 1e-9) * Math.abs(value);
    const numbers = readings(box.querySelector("input").value, unit);
    if (!numbers.length) return tell(box, "unread", "Type a number alone, in the unit shown. A decimal point or comma will do.");
    if (numbers.some(near)) return tell(box, "right", "<b>Right.</b>");
    const [number] = numbers;
    const decades = Math.round(Math.log10(number / value));
    let why = `${number} is too ${number > value ? "high" : "low"}.`;
    if (near(-number)) why = "Check the sign.";
    else if (Math.abs(decades) > 0 && near(number / 10 ** decades)) why += " It is out by a power of ten: check the units.";
    tell(box, "wrong", `<b>Not right.</b> ${why}`);
  });

  /* In JupyterLab, Enter does not submit a form by itself. */
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches?.(".lb-answer input")) return;
    event.preventDefault();
    event.target.form.requestSubmit();
  });

  document.addEventListener("input", ({ target }) => {
    const box = target.closest?.(".lb-answer");
    if (box) tell(box, "", "");
  });
  return { key };
})();
