"use strict";
// Shows one node at a time. Every name goes in as text, and never as markup.
const data = JSON.parse(document.getElementById("node-data").textContent);
const [nodeBox, colourBox] = [byId("node"), byId("colour")];
const [BLUE, INK, ORANGE] = ["#0072b2", "#282c34", "#e69f00"];

function byId(id) {
  return document.getElementById(id);
}

function html(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function svg(parent, tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

function rangeOf(values) {
  const known = values.filter(value => value !== null);
  return known.length ? [Math.min(...known), Math.max(...known)] : [0, 1];
}

function withCommas(value, places) {
  return value.toLocaleString("en-US", { minimumFractionDigits: places ?? 0, maximumFractionDigits: places ?? 20 });
}

// A value to the second digit of half a width, which is as far as that width justifies.
function rounded(value, width) {
  if (value === null) return "none";
  return withCommas(value, width > 0 ? Math.min(Math.max(1 - Math.floor(Math.log10(width / 2)), 0), 12) : undefined);
}

function shown(value) {
  return value === null ? "missing" : withCommas(value);
}

function ticks(low, high) {
  const rough = (high - low) / 4, unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * [1, 2, 5, 10].find(factor => factor * unit >= rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => Number(((first + k) * step).toPrecision(10)));
}

// Lines over some times, with an optional band and shaded gaps. Pointing at it reads out the values there.
function chart(holder, { title, times, lines, band, gaps = [], describe, scale = [] }) {
  const [left, right, top, bottom] = [78, 512, 8, 232];
  const readout = html("p", "Point at the chart to read its values.", "notes readout");
  holder.replaceChildren(html("p", title, "caption"));
  const picture = svg(holder, "svg", { viewBox: "0 0 520 258", role: "img", "aria-label": title, "font-size": 13 });
  holder.append(readout);
  const [least, most] = rangeOf([...lines.flatMap(line => line.values), ...(band ?? []).flat(), ...scale]);
  const margin = (most - least) * 0.04 || Math.abs(most) * 0.1 || 1;
  const step = (right - left) / Math.max(times.length - 1, 1);
  const x = i => left + i * step;
  const y = value => bottom - (bottom - top) * (value - least + margin) / (most - least + 2 * margin);

  for (const tick of ticks(least - margin, most + margin)) {
    svg(picture, "line", { x1: left, x2: right, y1: y(tick), y2: y(tick), stroke: "#e8ebee" });
    svg(picture, "text", { x: left - 6, y: y(tick) + 4, "text-anchor": "end" }, tick && Math.abs(Math.log10(Math.abs(tick)) - 1) > 7 ? tick.toExponential() : withCommas(tick));
  }
  for (const [i, anchor] of [[0, "start"], [times.length >> 1, "middle"], [times.length - 1, "end"]])
    svg(picture, "text", { x: x(i), y: bottom + 18, "text-anchor": anchor }, times[i]);
  gaps.forEach((share, i) => share > 0 && svg(picture, "rect",
    { x: x(i) - step / 2, y: top, width: step, height: bottom - top, fill: ORANGE, opacity: 0.15 + share / 200 }));
  if (band) {
    const [lower, upper] = band.map(values => values.flatMap((value, i) => value === null ? [] : [`${x(i)},${y(value)}`]));
    svg(picture, "polygon", { points: [...lower, ...upper.reverse()].join(" "), fill: BLUE, stroke: BLUE, "stroke-width": 2, opacity: 0.22 });
  }
  for (const { values, colour } of lines) {
    const path = values.map((value, i) => value === null ? "" : `${(values[i - 1] ?? null) === null ? "M" : "L"}${x(i)},${y(value)}h0`);
    svg(picture, "path", { d: path.join(""), fill: "none", stroke: colour, "stroke-width": times.length > 200 ? 1 : 1.8, "stroke-linecap": "round" });
  }

  const cursor = svg(picture, "line", { y1: top, y2: bottom, stroke: "#8c949c", visibility: "hidden" });
  picture.addEventListener("pointermove", event => {
    const box = picture.getBoundingClientRect();
    const i = Math.min(Math.max(Math.round(((event.clientX - box.left) * 520 / box.width - left) / step), 0), times.length - 1);
    for (const [name, value] of [["x1", x(i)], ["x2", x(i)], ["visibility", "visible"]]) cursor.setAttribute(name, value);
    readout.textContent = `${times[i]}: ${describe(i)}`;
  });
}

// Puts each name on the first side of its node where it covers no node or other name. A name with no such side shows only on pointing.
function label(picture, places, radius) {
  const taken = places.map(([x, y]) => [x - radius, y - radius, x + radius, y + radius]);
  const isFree = ([left, top, right, bottom]) => left >= 0 && right <= 520 && top >= 0 && bottom <= 340
    && taken.every(box => right <= box[0] || left >= box[2] || bottom <= box[1] || top >= box[3]);
  places.forEach(([x, y], node) => {
    const name = data.nodes[node].length > 16 ? `${data.nodes[node].slice(0, 15)}…` : data.nodes[node];
    const text = svg(picture, "text", { "font-size": 12, "pointer-events": "none" }, name);
    const [width, height, gap] = [text.getComputedTextLength(), 15, radius + 3];
    const box = [[x - width / 2, y - gap - height], [x + gap, y - height / 2], [x - gap - width, y - height / 2], [x - width / 2, y + gap]]
      .map(([left, top]) => [left, top, left + width, top + height]).find(isFree);
    if (!box) return text.remove();
    taken.push(box);
    text.setAttribute("x", box[0]);
    text.setAttribute("y", box[3] - 4);
  });
}

function drawMap() {
  const { sites, edges, directed } = data.map;
  const [[west, east], [south, north]] = [0, 1].map(axis => rangeOf(sites.map(site => site[axis])));
  const scale = Math.min(460 / (east - west), 285 / (north - south), 1e12);
  const places = sites.map(([x, y]) => [260 + scale * (x - (west + east) / 2), 180 - scale * (y - (south + north) / 2)]);
  const radius = Math.min(Math.max(60 / Math.sqrt(sites.length), 2), 9);
  const picture = svg(byId("map"), "svg", { viewBox: "0 0 520 340", role: "img", "aria-label": "The network. Choose a node on it." });
  const arrow = svg(picture, "marker", { id: "arrow", viewBox: "0 0 10 10", refX: 10, refY: 5, markerWidth: radius, markerHeight: radius, orient: "auto" });
  svg(arrow, "path", { d: "M0,1L10,5L0,9z", fill: "#6b747d" });
  for (const [from, to] of edges) {
    const [[x1, y1], [x, y]] = [places[from], places[to]];
    const short = Math.min(radius / (Math.hypot(x - x1, y - y1) || 1), 1);
    svg(picture, "line", { x1, y1, x2: x - (x - x1) * short, y2: y - (y - y1) * short, stroke: "#aab1b8", ...(directed && { "marker-end": "url(#arrow)" }) });
  }
  const dots = places.map(([cx, cy], node) => {
    const dot = svg(picture, "circle", { cx, cy, r: radius, stroke: INK, "stroke-width": 0.5, cursor: "pointer" });
    svg(dot, "title", {});
    dot.addEventListener("click", () => show(node));
    return dot;
  });
  if (places.length <= 40) label(picture, places, radius);
  const ring = svg(picture, "circle", { id: "chosen", r: radius + 4, fill: "none", stroke: "#d55e00", "stroke-width": 3, "pointer-events": "none" });
  return { dots, ring, places };
}

function colourMap() {
  const fact = data.facts[colourBox.selectedIndex], [least, most] = rangeOf(fact.values);
  map.dots.forEach((dot, node) => {
    const value = fact.values[node];
    dot.setAttribute("fill", value === null ? "#fff" : `hsl(205 80% ${90 - 68 * (value - least) / (most - least || 1)}%)`);
    dot.firstChild.textContent = `${data.nodes[node]}: ${fact.texts[node]}`;
  });
  byId("legend").textContent = `From ${rounded(least, most - least)} (light) to ${rounded(most, most - least)} (dark). Click a node to see it.`;
}

function showForecast(node) {
  const { title, times, horizons } = data.forecast;
  const [past, point, lower, upper] = ["past", "point", "lower", "upper"].map(key => data.forecast[key][node]);
  const after = values => [...past.map(() => null), ...values];
  const ends = h => [point[h], lower[h], upper[h]].map(value => rounded(value, upper[h] - lower[h]));
  chart(byId("fan"), {
    title, times,
    lines: [{ values: past, colour: INK }, { values: after(point), colour: BLUE }],
    band: [after(lower), after(upper)],
    describe: i => i < past.length ? shown(past[i]) : (([mid, low, high]) => `${mid} (${low} to ${high})`)(ends(i - past.length)),
  });
  const rows = [["horizon", "time", "forecast", "lower", "upper"], ...horizons.map((horizon, h) => [horizon, times[past.length + h], ...ends(h)])];
  byId("ahead-table").replaceChildren(...rows.map((cells, index) => {
    const row = html("tr", "");
    row.append(...cells.map(cell => html(index ? "td" : "th", cell, "number")));
    return row;
  }));
}

// A real year above a generated one, on one scale.
function showYears(node) {
  const { span, times, real, generated } = data.years;
  const scale = [...real[node].values, ...generated[node].values];
  for (const [id, kind, year, colour] of [["real-year", "Real", real[node], INK], ["generated-year", "Generated", generated[node], BLUE]])
    chart(byId(id), {
      title: `${kind}: a middling stretch of ${span}`, times: times[year.times], lines: [{ values: year.values, colour }], scale,
      describe: i => shown(year.values[i]),
    });
}

function show(node) {
  nodeBox.selectedIndex = node;
  byId("node-name").textContent = data.nodes[node];
  byId("facts").replaceChildren(...data.facts.flatMap(fact => [html("dt", fact.name), html("dd", fact.texts[node])]));
  ["cx", "cy"].forEach((name, axis) => map?.ring.setAttribute(name, map.places[node][axis]));
  const [values, gaps] = [data.history.values[node], data.history.gaps[node]];
  chart(byId("history"), {
    title: data.history.title + (gaps.length ? ", with its gaps in orange" : ""),
    times: data.history.times, lines: [{ values, colour: INK }], gaps,
    describe: i => shown(values[i]) + (values[i] !== null && gaps[i] > 0 ? `, with ${gaps[i]}% missing` : ""),
  });
  if (data.forecast) showForecast(node);
  if (data.years) showYears(node);
}

document.body.classList.add("has-script");
nodeBox.append(...data.nodes.map(name => new Option(name, name)));
colourBox.append(...data.facts.map(fact => new Option(fact.name)));
const map = data.map && drawMap();
if (map) colourMap();
colourBox.parentElement.hidden = byId("map").parentElement.hidden = !map;
byId("ahead").hidden = byId("fan").hidden = !data.forecast;
byId("years").hidden = !data.years;
nodeBox.addEventListener("change", () => show(nodeBox.selectedIndex));
colourBox.addEventListener("change", colourMap);
show(0);
