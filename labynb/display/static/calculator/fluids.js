/* A fluid's properties at the inlet, and the notes on a real one. scripts/make_fluid_tables.py
   makes the tables. */

/* An entry that cannot be, or with no `field`, a case that is beyond this page. */
class Refusal extends Error {
  constructor(message, field) {
    super(message);
    this.field = field;
  }
}

const temperatureSpan = (table, p) => {
  const atPressure = cubic(table.log_p, Math.log(p));
  return [table.first, table.last].map((edge) => atPressure((row) => edge[row]));
};

function lookUp(table, p, T) {
  const [first, last] = temperatureSpan(table, p);
  const share = (Math.log(T) - first) / (last - first);
  const [atPressure, atShare] = [cubic(table.log_p, Math.log(p)), cubic(table.shares, share)];
  const at = (name) => atPressure((row) => atShare((column) => table.values[name][row][column]));
  const [[row, across], [column, along]] = [locate(table.log_p, Math.log(p)), locate(table.shares, share)];
  /* The first column stands a little clear of saturation. */
  const inside = across >= -1e-6 && across <= 1 + 1e-6 && along > -0.3 && along < 1.05;
  return { at, inside, trusted: table.trusted[row][column] === "1" };
}

function realFluid({ gas, substance }, { p_in, T_in }, write) {
  const table = PROPERTIES.tables[substance];
  const line = table.saturation;
  const boils = interpolate(Math.log(p_in), line.log_p, line.temperature);
  const T = T_in ?? boils;
  const { at, inside, trusted } = lookUp(table, p_in, T);
  const [pressure, limit] = [write(p_in, "pressure", 5), write(boils, "temperature", 5)];
  if (T_in === undefined && Math.log(p_in) >= line.log_p.at(-1))
    throw new Refusal(`There is no saturated vapour above ${write(Math.exp(line.log_p.at(-1)), "pressure")}.`, "p_in");
  if (T_in !== undefined && Math.log(p_in) > line.log_p[0] && (gas ? T <= boils : T >= boils))
    throw new Refusal(`At ${pressure} it is a ${gas ? "gas only above" : "liquid only below"} ${limit}.`, "T_in");
  if (!inside) throw new Refusal(`This state is outside the page's table for ${substance}.`);
  if (!trusted) throw new Refusal(`The page's table for ${substance} is not accurate enough at this state.`);

  const density = Math.exp(at("log_density"));
  const common = { T_in: T, density, viscosity: Math.exp(at("log_viscosity")), enthalpy: at("enthalpy") };
  if (!gas) return { ...common, vapour_pressure: Math.exp(interpolate(T, line.temperature, line.log_p)) };
  const gas_constant = p_in / (density * T);
  const compressibility = gas_constant / table.gas_constant;
  return { ...common, gas_constant, compressibility, gamma: Math.exp(at("log_gamma")), entropy: at("entropy") };
}

function inletProperties(key, values, write) {
  const fluid = FACTS.fluids[key];
  const ideal = { compressibility: 1, vapour_pressure: 0 };
  if (fluid.substance) return { ...ideal, ...realFluid(fluid, values, write) };
  if (!fluid.gas) return ideal;
  const air = key === "air" ? { ...FACTS.air, viscosity: FORMULAS.airViscosity({ temperature: values.T_in }) } : {};
  return { ...ideal, ...air, density: values.p_in / ((air.gas_constant ?? values.gas_constant) * values.T_in) };
}

/* The checks of labynb/fluids/departures.py, made on the tables. None changes the flow. */
function departures({ gas, substance, asks }, state, write) {
  const table = PROPERTIES.tables[substance];
  const { p_in, T_in, enthalpy } = state;
  if (state.p_out < state.vapour_pressure)
    return [`The liquid flashes: the outlet is below its vapour pressure, ${write(state.vapour_pressure, "pressure")}. The method is for one phase.`];
  const notes = [];
  if (gas) {
    const { inPockets, inJets } = condensation(table.saturation, state);
    if (inPockets) return ["The gas condenses in the pockets: throttling takes it across the saturation line. The method is for one phase."];
    if (inJets && asks.length) notes.push("The gas may condense in the jets, although the pockets stay dry.");
  }

  const p = Math.max(state.p_out, 1e-4 * p_in, Math.exp(table.log_p[0]));
  const excess = (T) => lookUp(table, p, T).at("enthalpy") - enthalpy;
  const [coldest, hottest] = temperatureSpan(table, p).map(Math.exp);
  if (gas && excess(0.995 * coldest) > 0) {
    const endsAt = (end) => Math.abs(coldest / table.saturation.temperature.at(end) - 1) < 0.02;
    const why = endsAt(-1)
      ? "passes near its critical point, where the table ends, so its outlet is not checked"
      : `leaves the table before the outlet${endsAt(0) ? ", and may freeze" : ""}`;
    return [...notes, `The gas ${why}. Use the worksheet for this case.`];
  }
  const T = bisect(excess, 0.995 * coldest, 1.02 * hottest);
  const swelling = Math.exp(lookUp(table, p, T).at("log_density")) / state.density;
  const changes = gas
    ? { "compressibility factor": (p * T_in) / (p_in * T * swelling), "absolute temperature": T / T_in }
    : { density: swelling };
  for (const [name, ratio] of Object.entries(changes))
    if (Math.abs(ratio - 1) > FACTS.drift)
      notes.push(`The fluid's ${name} ${ratio > 1 ? "rises" : "falls"} by ${short(100 * Math.abs(ratio - 1), 2)}% across the seal, which the method leaves out.`);
  return notes;
}

function condensation(line, { p_in, p_out, enthalpy, entropy, gamma, gas_constant }) {
  const [lowest, highest] = [line.log_p[0], line.log_p.at(-1)];
  const saturated = (values, log_p) => (log_p < lowest || log_p > highest ? -Infinity : interpolate(log_p, line.log_p, values));
  const inlet = Math.log(p_in);
  const outlet = clamp(Math.log(p_out), lowest, inlet);
  const wettest = clamp(line.log_p[line.enthalpy.indexOf(Math.max(...line.enthalpy))], outlet, inlet);
  const sonic = Math.log(FORMULAS.nozzleRatio({ gamma }));
  const pockets = Array.from({ length: FACTS.stations }, (_, n) => inlet + (n / FACTS.stations) * (outlet - inlet));
  return {
    inPockets: wettest < inlet && enthalpy < saturated(line.enthalpy, wettest),
    inJets: pockets.some((at) => entropy + gas_constant * (inlet - at) < saturated(line.entropy, Math.max(at + sonic, outlet))),
  };
}
