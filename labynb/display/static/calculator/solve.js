/* Check a case, hand it to the generated formulas, and gather its notes. Values are in SI units. */

/* Returns a message for each impossible entry. */
function faultsOf(values) {
  const faults = {};
  for (const [name, value] of Object.entries(values)) {
    const { may_be_zero, quantity } = FACTS.fields[name];
    const absolute = quantity === "pressure" ? " Give the absolute pressure." : "";
    if (!Number.isFinite(value)) faults[name] = "Type one number, such as 0.3 or 0,3.";
    else if (may_be_zero ? value < 0 : value <= 0)
      faults[name] = may_be_zero ? `Must not be negative.${absolute}` : `Must be above ${quantity === "temperature" ? "absolute " : ""}zero.${absolute}`;
  }
  const require = (names, holds, message) => {
    if (names.every((name) => name in values && !faults[name]) && !holds) faults[names[0]] = message;
  };
  const { teeth, gamma, tip_width, pitch, p_in, p_out } = values;
  require(["teeth"], Number.isInteger(teeth) && teeth <= FACTS.mostTeeth, `Must be a whole number from 1 to ${FACTS.mostTeeth}.`);
  require(["gamma"], gamma > 1, "Must be above 1.");
  require(["tip_width", "pitch"], tip_width < pitch, "Must be less than the pitch. A seal with no pockets is a slot.");
  require(["p_out", "p_in"], p_out <= p_in, "Must not exceed the inlet pressure.");
  return faults;
}

function rootOf(state) {
  const terms = FORMULAS.before(state);
  return { ...terms, flux: bisect((flux) => FORMULAS.excess({ ...terms, flux }), terms.bound / 10, terms.bound) };
}

function solve({ seal, fluid: key, values }, write) {
  const fluid = FACTS.fluids[key];
  /* A slot is one tooth, so its pitch and height have no effect. */
  const { length } = values;
  const slot = { teeth: 1, tip_width: length, pitch: 2 * length, tooth_height: length, edge_radius: 0, honeycomb_cell: 0 };
  const state = { ...(seal === "slot" && slot), ...values, ...inletProperties(key, values, write), gas: Number(fluid.gas) };
  const notes = [...notesOn(key, state, write), ...(fluid.substance ? departures(fluid, state, write) : [])];
  if (state.p_in === state.p_out)
    return { state, notes: ["The pressures are equal, so nothing flows."], mass_flow: 0, low: 0, high: 0, doubts: {} };
  const flow = (fluid.gas ? FORMULAS.afterGas : FORMULAS.afterLiquid)({ ...state, ...rootOf(state) });
  if (![flow.mass_flow, flow.low, flow.high].every((each) => each > 1e-100 && each < 1e100))
    throw new Refusal("An entry is too large or too small for this page.");
  const chokesAt = fluid.gas && state.p_in * FORMULAS.criticalRatio(rootOf({ ...state, p_out: 0 }));
  return { ...flow, state, notes, chokesAt };
}

function* notesOn(key, { radius, clearance, edge_radius, honeycomb_cell, p_in, T_in, gas_constant, density, viscosity }, write) {
  const [narrowest, widest] = FACTS.chartedGaps;
  const held = "The value at the end of the chart is used.";
  const beyond = (value, limit) => value > limit * (1 + 1e-9);
  if (beyond(edge_radius / clearance, FACTS.roundest))
    yield `The edge radius is ${short(edge_radius / clearance, 3)} of the clearance, and its chart ends at ${FACTS.roundest}. ${held}`;
  const gap = clearance / honeycomb_cell;
  if (honeycomb_cell && (beyond(narrowest, gap) || beyond(gap, widest)))
    yield `The clearance is ${short(gap, 3)} of the honeycomb's cell, and its chart spans ${narrowest} to ${widest}. ${held}`;
  if (T_in < FACTS.coldest && !FACTS.fluids[key].substance)
    yield `The inlet is at ${short(T_in - 273.15, 3)} °C, which is unusually cold. Check the unit of temperature.`;
  if (key === "air" && p_in > FACTS.idealAir)
    yield `Air is taken as an ideal gas, which is doubtful above ${write(FACTS.idealAir, "pressure")}. Nitrogen has real properties here.`;
  if (key === "gas" && gas_constant < FACTS.leastGasConstant)
    yield `The gas constant is that of a very heavy gas: air's is ${write(FACTS.air.gas_constant, "gas_constant")}. Check that it is not a molar mass, or in kJ/(kg K).`;
  if (key === "liquid" && density < FACTS.leastDensity && viscosity > FACTS.gasViscosity)
    yield `The density is too low for a liquid: water's is ${write(998, "density")}. Check its unit, and that it is not a specific gravity.`;
  if (beyond(clearance / radius, FACTS.widestShare)) yield "The clearance is over a tenth of the radius, and the method is for narrow gaps. Check the units.";
}
