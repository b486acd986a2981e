// Draws a figure. A series has a name, x and y; `low` makes it a band, and `dot` marks its points.
import { add, byId } from "./dom.js";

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
  const label = (value) => {
    const short = +value.toPrecision(12);
    const plain = short === 0 || (Math.abs(short) >= 0.01 && Math.abs(short) < 1e4);
    return plain ? `${short}` : short.toExponential().replace("+", "");
  };
  return {
    at: (value) => (Number.isFinite(scale(value)) ? pixel(Math.min(Math.max(scale(value), low), high)) : NaN),
    ticks: ticks.map((t) => [pixel(t), label(logarithmic ? 10 ** t : t)]),
  };
}

function drawAxes(svg, horizontal, vertical, title) {
  for (const [x, text] of horizontal.ticks) {
    add(svg, "line", { x1: x, x2: x, y1: FRAME.top, y2: FRAME.bottom });
    add(svg, "text", { x, y: FRAME.bottom + 15, "text-anchor": "middle" }, text);
  }
  for (const [y, text] of vertical.ticks) {
    add(svg, "line", { x1: FRAME.left, x2: FRAME.right, y1: y, y2: y });
    add(svg, "text", { x: FRAME.left - 6, y: y + 4, "text-anchor": "end" }, text);
  }
  add(svg, "text", { x: (FRAME.left + FRAME.right) / 2, y: FRAME.height - 6, "text-anchor": "middle" }, title);
}

// Points that are not finite, as at a singularity, are left out.
function drawSeries(svg, series, colour, horizontal, vertical) {
  const pixels = (heights) => series.x
    .map((x, j) => [horizontal.at(x), vertical.at(heights[j])])
    .filter((point) => point.every(Number.isFinite));
  const points = [...pixels(series.y), ...(series.low ? pixels(series.low).reverse() : [])];
  if (points.length > 1) {
    const d = `M${points.map((point) => point.map((pixel) => pixel.toFixed(2))).join("L")}`;
    add(svg, "path", { d, class: `${colour} ${series.low ? "band" : ""}` });
  }
  for (const [cx, cy] of series.dot ? points : []) {
    add(svg, "circle", { cx, cy, r: series.dot, class: colour });
  }
}

// Without a figure, its card is hidden. `domain` and `range`, if given, hold what must fit across and up.
export function plot(id, figure) {
  byId(id).hidden = !figure;
  const [heading, svg, caption] = ["h2", "svg", "figcaption"].map((name) => byId(id).querySelector(name));
  svg.replaceChildren();
  caption.replaceChildren();
  if (!figure) {
    return;
  }
  const { title, across, series, domain, range, logarithmic = false, note = "" } = figure;
  heading.textContent = title;
  svg.setAttribute("viewBox", `0 0 ${FRAME.width} ${FRAME.height}`);
  svg.setAttribute("aria-label", `${series.map((s) => s.name).join(" and ")} against ${across}`);
  const horizontal = axis(domain ?? series.flatMap((s) => s.x), FRAME.left, FRAME.right, logarithmic);
  const vertical = axis(range ?? series.flatMap((s) => [...s.y, ...(s.low ?? [])]), FRAME.bottom, FRAME.top, logarithmic);
  drawAxes(svg, horizontal, vertical, across);
  series.forEach((s, index) => {
    const colour = index ? "second" : "first";
    drawSeries(svg, s, colour, horizontal, vertical);
    add(caption, "span", { class: colour }, s.name);
  });
  caption.append(note);
}
