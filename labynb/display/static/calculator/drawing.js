/* The seal in section, with the rotor below and the flow from left to right. */

function element(tag, attributes = {}, ...children) {
  const drawn = ["svg", "path", "text", "tspan"].includes(tag);
  const made = document.createElementNS(drawn ? "http://www.w3.org/2000/svg" : "http://www.w3.org/1999/xhtml", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

const [WIDTH, LEFT, RIGHT, LAND, WALL, DEEPEST] = [380, 34, 346, 44, 12, 110];

function drawSeal(seal, values, write) {
  const parts = [];
  const path = (kind, d) => parts.push(element("path", { class: kind, d }));
  const head = (x, y, dx, dy) => path("lb-head", `M${x},${y}l${-6 * dx - 2.2 * dy},${-6 * dy - 2.2 * dx}l${4.4 * dy},${4.4 * dx}z`);
  const arrow = (x0, y0, x1, y1) => {
    path("lb-line", `M${x0},${y0}L${x1},${y1}`);
    head(x1, y1, Math.sign(x1 - x0), Math.sign(y1 - y0));
  };
  const label = (x, y, anchor, symbol, size) =>
    parts.push(element("text", { x, y, "text-anchor": anchor }, element("tspan", {}, symbol), ` = ${write(size, "length", 4)}`));
  const pen = { path, arrow, label };
  const { floor, gap, caption } = (seal === "slot" ? drawSlot : drawTeeth)(values, pen);

  arrow(RIGHT - 8, LAND - WALL - 8, RIGHT - 8, LAND);
  label(RIGHT + 30, LAND - WALL - 14, "end", "c", values.clearance);
  for (const x of [2, RIGHT + 6]) arrow(x, LAND + gap / 2, x + 26, LAND + gap / 2);
  const picture = { viewBox: `0 0 ${WIDTH} ${floor + WALL + 32}`, role: "img", "aria-label": `The seal in section. ${caption}` };
  return [element("svg", picture, ...parts), element("div", {}, caption)];
}

function span({ path, arrow, label }, x0, x1, top, y, symbol, size) {
  path("lb-guide", `M${x0},${top}V${y + 3}M${x1},${top}V${y + 3}`);
  for (const end of [x0, x1]) arrow((x0 + x1) / 2, y, end, y);
  label((x0 + x1) / 2, y + 17, "middle", symbol, size);
}

function drawSlot({ clearance, length }, pen) {
  const scale = Math.min((RIGHT - LEFT) / length, DEEPEST / clearance);
  /* A gap too thin to see is magnified by a power of ten, and the caption says so. */
  const stretch = 10 ** Math.max(Math.ceil(Math.log10(2.5 / (scale * clearance))), 0);
  const [left, gap] = [RIGHT - scale * length, stretch * scale * clearance];
  pen.path("lb-fluid", `M${LEFT},${LAND}H${RIGHT}v${gap}H${LEFT}z`);
  pen.path("lb-metal", `M${left},${LAND}H${RIGHT}v${-WALL}H${left}zM${LEFT},${LAND + gap}H${RIGHT}v${WALL}H${LEFT}z`);
  pen.arrow(RIGHT - 8, LAND + gap + WALL + 5, RIGHT - 8, LAND + gap);
  span(pen, left, RIGHT, LAND, LAND + gap + WALL + 10, "L", length);
  return { floor: LAND + gap, gap, caption: stretch > 1 ? `To scale, but the clearance is magnified ${stretch} times.` : "To scale." };
}

function drawTeeth({ clearance, teeth, pitch, tip_width, tooth_height, edge_radius, honeycomb_cell }, pen) {
  const room = RIGHT - LEFT - 60;
  const scaleFor = (count) => Math.min(room / ((count - 1) * pitch + tip_width), DEEPEST / (tooth_height + clearance));
  /* Show as many teeth as leave the gap visible. */
  let shown = Math.min(teeth, 12);
  while (shown > 3 && scaleFor(shown) * clearance < Math.min(2, 0.99 * scaleFor(3) * clearance)) shown--;
  const scale = scaleFor(shown);
  const [gap, step, width, height] = [clearance, pitch, tip_width, tooth_height].map((size) => scale * size);
  const round = Math.min(scale * edge_radius, width, height);
  const [tip, floor] = [LAND + gap, LAND + gap + height];
  const length = (shown - 1) * step + width;
  const first = (LEFT + RIGHT - length) / 2;
  const tooth = (n) => `H${first + n * step}V${tip + round}a${round},${round} 0 0 1 ${round},${-round}h${width - round}V${floor}`;

  pen.path("lb-fluid", `M${LEFT},${LAND}H${RIGHT}V${floor}H${LEFT}z`);
  pen.path("lb-metal", `M${LEFT},${floor}${Array.from({ length: shown }, (_, n) => tooth(n)).join("")}H${RIGHT}v${WALL}H${LEFT}z`);
  pen.path("lb-metal", `M${LEFT},${LAND}H${RIGHT}v${-WALL}H${LEFT}z`);
  if (honeycomb_cell)
    for (let x = LEFT; x < RIGHT; x += Math.max(scale * honeycomb_cell, 3)) pen.path("lb-line", `M${x},${LAND}v${-WALL}`);

  const above = LAND - WALL - 8;
  pen.path("lb-guide", `M${first},${tip}V${above - 3}M${first + width},${tip}V${above - 3}M${first + length},${tip}H${RIGHT - 4}`);
  pen.arrow(first - 14, above, first, above);
  pen.arrow(first + width + 14, above, first + width, above);
  pen.label(first + width / 2, above - 7, "middle", "w", tip_width);
  pen.arrow(RIGHT - 8, tip + height / 2, RIGHT - 8, tip);
  pen.arrow(RIGHT - 8, tip + height / 2, RIGHT - 8, floor);
  pen.path("lb-guide", `M${RIGHT - 8},${floor}v${WALL + 13}`);
  pen.label(RIGHT + 30, floor + WALL + 27, "end", "h", tooth_height);
  if (shown > 1) span(pen, first, first + step, floor, floor + WALL + 10, "s", pitch);
  return { floor, gap, caption: shown < teeth ? `The first ${shown} of ${teeth} teeth, to scale.` : "To scale." };
}
