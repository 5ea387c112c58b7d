/* Read, convert and write numbers. These scripts are joined on one line, after the FORMULAS, FACTS
   and PROPERTIES that page.py writes, so they need semicolons and comments of this kind. */

/* A comma is a decimal sign. Anything but one plain number gives NaN. */
function parse(typed) {
  const text = typed.trim().replace(/[−–]/g, "-").replace(",", ".");
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : NaN;
}

const mayBeThousands = (typed) => /^[1-9]\d{0,2},\d{3}$/.test(typed.trim());
const toSI = (number, { size, offset }) => size * (number + offset);
const fromSI = (value, { size, offset }) => value / size - offset;

/* With no trailing zeros. */
function short(number, digits) {
  const rounded = Number(number.toPrecision(digits));
  return rounded && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

/* With three figures, which keep their places as the reader types. */
function figures(number) {
  const plain = Math.abs(number) >= 1e-3 && Math.abs(number) < 999;
  return plain ? number.toPrecision(3) : short(number, 3);
}

/* Returns a function that writes an SI value, with its unit, in one system of units. */
const writer = (system) => (value, quantity, digits) => {
  const unit = FACTS.units[system][quantity];
  const number = fromSI(value, unit);
  return `${digits ? short(number, digits) : figures(number)}\u00a0${unit.label}`.trim();
};

/* The root of a function that rises from `low` to `high`. */
function bisect(rising, low, high) {
  for (let step = 0; step < 52; step++) {
    const middle = (low + high) / 2;
    if (rising(middle) < 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/* The interval of rising `nodes` that is nearest to x, and how far along it x lies. */
function locate(nodes, x) {
  let n = 0;
  while (n < nodes.length - 2 && nodes[n + 1] < x) n++;
  return [n, (x - nodes[n]) / (nodes[n + 1] - nodes[n])];
}

const between = (values, [n, share]) => values[n] + share * (values[n + 1] - values[n]);
const clamp = (x, low, high) => Math.min(Math.max(x, low), high);
const interpolate = (x, nodes, values) => between(values, locate(nodes, clamp(x, nodes[0], nodes.at(-1))));

/* Returns a function that takes the value at each node, and gives that at x by Lagrange's cubic. */
function cubic(nodes, x) {
  const start = clamp(locate(nodes, x)[0] - 1, 0, nodes.length - 4);
  const near = [0, 1, 2, 3].map((n) => start + n);
  const weight = (i) => near.reduce((product, j) => (i === j ? product : (product * (x - nodes[j])) / (nodes[i] - nodes[j])), 1);
  return (valueAt) => near.reduce((sum, i) => sum + weight(i) * valueAt(i), 0);
}
