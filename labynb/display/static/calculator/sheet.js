/* Write a result into the page. Everything goes in as text, and nothing as markup. */

const pairs = (rows) => rows.filter(Boolean).flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]);
const items = (lines) => lines.map((line) => element("li", {}, line));

function python({ seal, fluid: key, values }) {
  const fluid = FACTS.fluids[key];
  /* Lengths read as millimetres and pressures as bar, as they do in the book. */
  const literal = (name) => {
    const power = { length: -3, pressure: 5 }[FACTS.fields[name].quantity];
    const scaled = power && short(values[name] / 10 ** power, 12);
    return scaled && !scaled.includes("e") ? `${scaled}e${power}` : short(values[name], 12);
  };
  const given = (names) => names.map((name) => `${name}=${literal(name)}`);
  const sizes = given(FACTS.seals[seal].filter((name) => values[name]));
  const lines = [sizes.slice(0, 3), sizes.slice(3, 6), sizes.slice(6)].filter((line) => line.length);
  const kind = fluid.gas ? "Gas" : "Liquid";
  let made = `${kind}(${given(fluid.asks.filter((name) => name !== "T_in")).join(", ")})`;
  if (key === "air") made = "AIR";
  if (fluid.substance) {
    const second = "T_in" in values ? `T=${literal("T_in")}` : "quality=1";
    made = `${kind}.from_coolprop("${fluid.substance}", p=${literal("p_in")}, ${second})`;
  }
  return [
    "import labynb as lb  # SI units: m, Pa, K and kg/s",
    `seal = lb.${seal === "slot" ? "Slot" : "Labyrinth"}(`,
    ...lines.map((line) => `    ${line.join(", ")},`),
    ")",
    `fluid = lb.${made}`,
    `flow = lb.estimate(seal, fluid, ${given(["p_in", "p_out", "T_in"].filter((name) => name in values)).join(", ")})`,
    "print(flow.mass_flow, flow.low, flow.high, flow.choked)",
  ].join("\n");
}

function workings(entry, flow, write) {
  const { state } = flow;
  const plain = (value) => write(value, "number");
  const volume = !state.gas && ["Volume flow", write(flow.mass_flow / state.density, "volume")];
  return [
    ["Leakage per hour", write(flow.mass_flow, "hourly")],
    volume,
    state.gas && ["Pressure ratio, outlet/inlet", plain(state.p_out / state.p_in)],
    flow.chokesAt && ["Chokes at an outlet below", write(flow.chokesAt, "pressure")],
    flow.area && ["Area of the gap", write(flow.area, "area")],
    flow.reynolds && ["Reynolds number", flow.reynolds < 1e5 ? plain(flow.reynolds) : flow.reynolds.toExponential(2).replace("+", "")],
    flow.heads && ["Velocity heads lost", `${plain(flow.heads)}, ${Math.round(100 * flow.friction_share)}% by friction`],
    state.T_in && !("T_in" in entry.values) && ["Saturation temperature", write(state.T_in, "temperature", 4)],
    ["Density at the inlet", write(state.density, "density")],
    ["Viscosity at the inlet", write(state.viscosity, "viscosity")],
  ];
}

/* With no `flow`, every part that belongs to an answer is emptied. */
function showFlow(root, entry, flow, write) {
  const unit = FACTS.units[entry.units]?.flow;
  const output = (name, text) => (root.querySelector(`output[name=${name}]`).value = flow ? text() : "");
  const fill = (part, content) => put(root, part, ...(flow ? content() : []));
  for (const name of ["mass_flow", "low", "high"]) output(name, () => figures(fromSI(flow[name], unit)));
  output("choked", () => (flow.choked ? "Choked" : "Not choked"));
  root.dataset.state = flow ? "solved" : "unsolved";
  root.dataset.choked = Boolean(flow?.choked);
  for (const name of ["low", "mass_flow"]) root.style.setProperty(`--${name}`, flow?.high ? flow[name] / flow.high : 0);

  const reasons = Object.keys(FACTS.doubts).filter((name) => flow?.doubts[name]);
  fill("unit", () => [unit.label]);
  fill("figures", () => pairs(workings(entry, flow, write)));
  fill("method", () => [FACTS.methods[entry.seal][flow.state.gas ? "gas" : "liquid"], reasons.length ? " It is widened because:" : ""]);
  fill("reasons", () => items(reasons.map((name) => `${FACTS.doubts[name]}.`)));
  fill("python", () => [python(entry)]);
  const tables = FACTS.fluids[entry.fluid]?.substance ? `, with tables from CoolProp ${PROPERTIES.coolprop}` : "";
  put(root, "version", `Calculated by labynb ${FACTS.version}${tables}.`);
}

function put(root, part, ...content) {
  for (const place of root.querySelectorAll(`[data-part=${part}]`)) place.replaceChildren(...content);
}
