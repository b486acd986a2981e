// Draws a figure. A series has a name, x and y; `low` makes it a band, `dot` marks its points, and
// `arrows` its direction. A map has a value for each cell of the frame, row by row from the bottom.
import { add, byId } from "./dom.js";
import { spelled } from "./syntax.js";

const FRAME = { width: 360, height: 240, left: 52, right: 346, top: 10, bottom: 202 };

// Maps values to pixels, with round ticks. Values beyond these stay at the edge. A logarithmic
// axis works on the exponents.
function axis(values, from, to, logarithmic) {
  const scale = logarithmic ? Math.log10 : (value) => value;
  const finite = values.map(scale).filter(Number.isFinite);
  let [low, high] = finite.length ? [Math.min(...finite), Math.max(...finite)] : [0, 0];
  if (high - low <= (logarithmic ? 2 : 1e-12 * Math.abs(high))) {
    const margin = logarithmic ? 1 - (high - low) / 2 : Math.abs(high) / 2 || 1;
    [low, high] = [low - margin, high + margin];
  }
  const rough = Math.max((high - low) / 5, logarithmic ? 1 : 0);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((multiple) => multiple * decade >= rough);
  const pixel = (scaled) => from + ((to - from) * (scaled - low)) / (high - low);
  const ticks = [0, 1, 2, 3, 4, 5].map((i) => (Math.ceil(low / step) + i) * step).filter((t) => t <= high);
  const label = (value) => spelled(+value.toPrecision(12));
  return {
    at: (value) => (Number.isFinite(scale(value)) ? pixel(Math.min(Math.max(scale(value), low), high)) : NaN),
    ticks: ticks.map((t) => [pixel(t), label(logarithmic ? 10 ** t : t)]),
  };
}

function drawAxes(svg, left, horizontal, vertical, across, up = "") {
  for (const [x, text] of horizontal.ticks) {
    add(svg, "line", { x1: x, x2: x, y1: FRAME.top, y2: FRAME.bottom });
    add(svg, "text", { x, y: FRAME.bottom + 15, "text-anchor": "middle" }, text);
  }
  for (const [y, text] of vertical.ticks) {
    add(svg, "line", { x1: left, x2: FRAME.right, y1: y, y2: y });
    add(svg, "text", { x: left - 6, y: y + 4, "text-anchor": "end" }, text);
  }
  add(svg, "text", { x: (left + FRAME.right) / 2, y: FRAME.height - 6, "text-anchor": "middle" }, across);
  add(svg, "text", { transform: `translate(11 ${(FRAME.top + FRAME.bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, up);
}

function drawArrows(svg, points, colour) {
  points.slice(1).forEach(([x, y], j) => {
    const [dx, dy] = [x - points[j][0], y - points[j][1]];
    const transform = `translate(${x - dx / 2} ${y - dy / 2}) rotate(${(180 / Math.PI) * Math.atan2(dy, dx)})`;
    if (Math.hypot(dx, dy) > 12) {
      add(svg, "polygon", { points: "6,0 -5,4.5 -5,-4.5", transform, class: colour });
    }
  });
}

// A line is broken where a point is not finite.
function drawSeries(svg, series, colour, horizontal, vertical) {
  const pixels = (heights) => series.x.map((x, j) => [horizontal.at(x), vertical.at(heights[j])]);
  const all = [...pixels(series.y), ...(series.low ? pixels(series.low).reverse() : [])];
  const isDrawn = (point) => point?.every(Number.isFinite);
  const points = all.filter(isDrawn);
  if (points.length > 1) {
    const d = all.map((point, j) => (isDrawn(point) ? `${isDrawn(all[j - 1]) ? "L" : "M"}${point.map((pixel) => pixel.toFixed(2))}` : "")).join("");
    add(svg, "path", { d, class: `${colour} ${series.low ? "band" : ""}` });
  }
  for (const [cx, cy] of series.dot ? points : []) {
    add(svg, "circle", { cx, cy, r: series.dot, class: colour });
  }
  drawArrows(svg, series.arrows ? points : [], colour);
}

// Red, green and blue, from the lowest value to the highest.
const SHADES = [[37, 84, 160], [120, 180, 215], [250, 245, 200], [240, 150, 70], [170, 35, 40]];

function shadeOf(value, [low, high]) {
  const place = (SHADES.length - 1) * (high > low ? Math.min(Math.max((value - low) / (high - low), 0), 1) : 0.75);
  const j = Math.min(Math.floor(place), SHADES.length - 2);
  return [...SHADES[j].map((part, i) => part + (place - j) * (SHADES[j + 1][i] - part)), 255];
}

function drawMap(svg, left, caption, { name, columns, values, range }) {
  const canvas = Object.assign(document.createElement("canvas"), { width: columns, height: values.length / columns });
  const image = new ImageData(canvas.width, canvas.height);
  values.forEach((value, cell) => {
    const row = canvas.height - 1 - Math.floor(cell / columns);
    image.data.set(Number.isNaN(value) ? [] : shadeOf(value, range), 4 * (row * columns + (cell % columns)));
  });
  canvas.getContext("2d").putImageData(image, 0, 0);
  const [x, y, width, height] = [left, FRAME.top, FRAME.right - left, FRAME.bottom - FRAME.top];
  add(svg, "image", { href: canvas.toDataURL(), x, y, width, height, preserveAspectRatio: "none" });
  const [low, high] = range.map((value = 0) => `${+value.toPrecision(2)}`);
  const key = add(caption, "span", {}, `${name}: ${low}`);
  add(key, "i", { class: "key" }).style.background = `linear-gradient(to right, ${SHADES.map((shade) => `rgb(${shade})`)})`;
  key.append(high);
}

// Without a figure, its card is hidden. `domain` and `range`, if given, hold what must fit across and up.
// `logarithmic` is "across" or "both".
export function plot(id, figure) {
  byId(id).hidden = !figure;
  const [heading, svg, caption] = ["h2", "svg", "figcaption"].map((name) => byId(id).querySelector(name));
  svg.replaceChildren();
  caption.replaceChildren();
  if (!figure) {
    return;
  }
  const { title, across, up, series, map, domain, range, logarithmic, note = "" } = figure;
  heading.textContent = title;
  svg.setAttribute("viewBox", `0 0 ${FRAME.width} ${FRAME.height}`);
  svg.setAttribute("aria-label", `${[...series, ...(map ? [map] : [])].map((s) => s.name).join(" and ")} against ${[across, up].filter(Boolean).join(" and ")}`);
  const vertical = axis(range ?? series.flatMap((s) => [...s.y, ...(s.low ?? [])]), FRAME.bottom, FRAME.top, logarithmic === "both");
  const left = Math.max(FRAME.left, ...vertical.ticks.map(([, text]) => 8 + 7 * text.length));
  const horizontal = axis(domain ?? series.flatMap((s) => s.x), left, FRAME.right, logarithmic);
  drawAxes(svg, left, horizontal, vertical, across, up);
  if (map) {
    drawMap(svg, left, caption, map);
  }
  series.forEach((s, index) => {
    const colour = map ? "over" : ["first", "second", "third"][index];
    drawSeries(svg, s, colour, horizontal, vertical);
    add(caption, "span", { class: colour }, s.name);
  });
  caption.append(note);
}
