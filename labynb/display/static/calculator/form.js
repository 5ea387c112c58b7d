/* Keep the form, the page's address and the result in step. */

const CHOICES = { units: FACTS.units, seal: FACTS.seals, fluid: FACTS.fluids };

class Calculator {
  constructor(root) {
    this.root = root;
    this.form = root.querySelector("form");
    /* In a notebook, the address and the printed page are Jupyter's. */
    this.ownsPage = Boolean(root.closest(".bd-article"));
    root.classList.toggle("lb-owns-page", this.ownsPage);
    const prefix = `lb-message-${Math.random().toString(36).slice(2)}`;
    for (const row of this.form.querySelectorAll(".lb-field")) {
      row.lastElementChild.id = `${prefix}-${row.dataset.field}`;
      this.control(row.dataset.field).setAttribute("aria-describedby", row.lastElementChild.id);
    }
    this.form.addEventListener("submit", (event) => event.preventDefault());
    this.form.addEventListener("input", ({ target }) => this.edit(target));
    root.addEventListener("click", ({ target }) => target.dataset.action && this.act(target));
    this.open(new URLSearchParams(this.ownsPage ? location.search : ""));
    root.previousElementSibling.remove();
    root.hidden = false;
  }

  control(name) {
    return this.form.querySelector(`[name=${name}]`);
  }

  open(address) {
    const implied = {
      units: "metric",
      seal: address.has("length") && !address.has("teeth") ? "slot" : "labyrinth",
      fluid: address.has("density") ? "liquid" : address.has("gas_constant") || address.has("gamma") ? "gas" : "air",
    };
    for (const [name, options] of Object.entries(CHOICES)) {
      const wanted = (address.get(name) ?? implied[name]).toLowerCase();
      this.control(name).value = Object.keys(options).find((key) => key.toLowerCase() === wanted) ?? "";
    }
    this.control("title").value = (address.get("title") ?? "").slice(0, this.control("title").maxLength);
    /* Each entry is kept as it was typed, so that changing units and back again restores it. */
    const openings = Object.entries(FACTS.fields).map(([name, { opening }]) => [name, { text: opening, units: "metric" }]);
    this.typed = { ...Object.fromEntries(openings), liquidViscosity: { text: FACTS.liquidViscosity, units: "metric" } };
    for (const name of Object.keys(FACTS.fields))
      if (address.has(name)) this.typed[this.slot(name)] = { text: address.get(name), units: this.control("units").value };
    const used = [...this.asked(), ...Object.keys(CHOICES), "title", "highlight"];
    this.unused = [...new Set(address.keys())].filter((name) => !used.includes(name));
    this.refill();
    this.update();
  }

  /* A gas's viscosity must not be carried over to a liquid. */
  slot(name) {
    return name === "viscosity" && this.control("fluid").value === "liquid" ? "liquidViscosity" : name;
  }

  asked() {
    const fluid = FACTS.fluids[this.control("fluid").value];
    const names = [...(FACTS.seals[this.control("seal").value] ?? []), ...(fluid?.asks ?? []), "p_in", "p_out"];
    return Object.keys(FACTS.fields).filter((name) => names.includes(name));
  }

  refill() {
    const system = this.control("units").value;
    for (const [name, { quantity }] of Object.entries(FACTS.fields)) {
      const [input, typed] = [this.control(name), this.typed[this.slot(name)]];
      typed.units ||= system;
      const [from, to] = [typed.units, system].map((each) => FACTS.units[each]?.[quantity]);
      const converts = to && from.label !== to.label && Number.isFinite(parse(typed.text));
      input.value = converts ? short(fromSI(toSI(parse(typed.text), from), to), 6) : typed.text;
      input.nextElementSibling.textContent = to?.label ?? "";
      /* A phone's decimal keypad has no minus sign and no "e". */
      input.inputMode = to?.offset || name === "viscosity" ? "text" : "decimal";
      input.closest(".lb-field").hidden = !this.asked().includes(name);
    }
  }

  edit({ name, value }) {
    if (name in CHOICES) this.refill();
    else if (name in FACTS.fields) this.typed[this.slot(name)] = { text: value, units: this.control("units").value };
    this.unused = [];
    this.update();
    this.setAddress(this.address());
  }

  address() {
    const names = [...Object.keys(CHOICES), ...this.asked(), ...(this.control("title").value ? ["title"] : [])];
    const address = new URL(location.href);
    address.search = new URLSearchParams(names.map((name) => [name, this.control(name).value]));
    address.hash = "";
    return address.href;
  }

  setAddress(address) {
    if (!this.ownsPage) return;
    /* Browsers limit how often an address may change, so a refused change is tried again. */
    clearTimeout(this.waiting);
    try {
      history.replaceState(null, "", address);
    } catch {}
    if (location.href !== address) this.waiting = setTimeout(() => this.setAddress(address), 1000);
  }

  read() {
    const entry = Object.fromEntries(Object.keys(CHOICES).map((name) => [name, this.control(name).value]));
    const unknown = Object.keys(CHOICES).filter((name) => !entry[name]);
    if (unknown.length) {
      const message = "The address names one that this page lacks. Choose from the list.";
      return [entry, Object.fromEntries(unknown.map((name) => [name, message]))];
    }
    const inSI = (name) => toSI(parse(this.control(name).value), FACTS.units[entry.units][FACTS.fields[name].quantity]);
    entry.values = Object.fromEntries(this.asked().map((name) => [name, inSI(name)]));
    return [entry, faultsOf(entry.values)];
  }

  update() {
    const { root } = this;
    const [entry, faults] = this.read();
    const write = writer(entry.units);
    let [flow, beyond] = [null, ""];
    try {
      if (!Object.keys(faults).length) flow = solve(entry, write);
    } catch (error) {
      /* No fault may leave the last answer standing beside the new entries. */
      if (!(error instanceof Refusal)) reportError(error);
      if (error.field) faults[error.field] = error.message;
      else beyond = error.message;
    }
    showFlow(root, entry, flow, write);
    this.showMessages(faults);

    const worksheet = element("a", { href: `worksheet.${this.ownsPage ? "html" : "ipynb"}` }, "worksheet");
    const marked = Object.keys(faults).map((name) => this.label(name).toLowerCase());
    let problem = flow ? [] : [`Correct the marked ${marked.length > 1 ? "entries" : "entry"}: ${marked.join(", ")}.`];
    if (beyond) problem = [`${beyond} The case is outside this page's range: use the `, worksheet, "."];
    else if (!entry.values) problem.push(" For other seals and fluids, use the ", worksheet, ".");
    put(root, "problem", ...problem);

    const unused = this.unused.join(", ").slice(0, 120);
    const notes = [...(unused ? [`These parts of the address are not used: ${unused}.`] : []), ...(flow?.notes ?? [])];
    put(root, "notes", ...items(notes));
    put(root, "count", notes.length ? `${notes.length} note${notes.length > 1 ? "s" : ""} below` : "");
    const drawable = entry.values && FACTS.seals[entry.seal].every((name) => !faults[name] && isDrawable(entry.values[name]));
    put(root, "drawing", ...(drawable ? drawSeal(entry.seal, entry.values, write) : []));
    put(root, "inputs", ...pairs(["seal", "fluid", ...this.asked()].map((name) => [this.label(name), this.entered(name)])));
    put(root, "title", this.control("title").value);
    put(root, "address", this.ownsPage ? this.address() : "");
  }

  label(name) {
    return FACTS.fields[name]?.label ?? this.control(name).previousElementSibling.textContent;
  }

  /* As the page has read it. */
  entered(name) {
    const control = this.control(name);
    if (name in CHOICES) return control.selectedOptions[0]?.text.replace("…", "") ?? "";
    const [number, unit] = [parse(control.value), control.nextElementSibling.textContent];
    return Number.isFinite(number) ? `${short(number, 12)} ${unit === "bar" ? "bar, absolute" : unit}` : "not a number";
  }

  showMessages(faults) {
    for (const row of this.form.querySelectorAll(".lb-field")) {
      const name = row.dataset.field;
      const { value } = this.control(name);
      const doubt = name in FACTS.fields && mayBeThousands(value);
      const hint = doubt ? `Read as ${parse(value)}. For ${value.replace(",", "")}, leave out the comma.` : "";
      const message = faults[name] ?? hint;
      if (row.lastElementChild.textContent !== message) row.lastElementChild.textContent = message;
      this.control(name).setAttribute("aria-invalid", name in faults);
    }
  }

  async act(button) {
    const { action } = button.dataset;
    if (action === "print") return print();
    if (action === "reset") {
      this.open(new URLSearchParams());
      return this.setAddress(location.href.replace(/[?#].*/, ""));
    }
    const code = this.root.querySelector("[data-part=python]");
    const name = (button.dataset.name ??= button.textContent);
    try {
      await navigator.clipboard.writeText(action === "link" ? this.address() : code.textContent);
      button.textContent = "Copied";
    } catch {
      /* A page served without HTTPS has no clipboard. */
      if (action === "python") getSelection().selectAllChildren(code);
      button.textContent = action === "link" ? "Use the address bar" : "Selected";
    }
    setTimeout(() => (button.textContent = name), 2000);
  }
}

const isDrawable = (size) => size === 0 || (size > 1e-12 && size < 1e6);

for (const root of document.querySelectorAll(".lb-calculator[hidden]")) new Calculator(root);
