// The explorer. The daemon reads every field and computes every value of f; this asks and draws.
// Whatever a user typed, or the daemon quoted, reaches the page through textContent alone.

const NUMBERS = ["alpha", "k", "a", "b", "offset", "exponent", "wavenumber"];
// Each kernel's fields, and its formula for the plot, with r the distance to the singular point.
const KERNELS = {
  log: { fields: ["alpha", "offset"], formula: (p, r) => `2*log(${r})` },
  none: { fields: [], formula: () => "1" },
  cauchy: { fields: ["alpha", "offset"], formula: (p) => `1/(x-(${p.alpha})-1i*(${p.offset ?? 0}))` },
  power: { fields: ["alpha", "offset", "exponent"], formula: (p, r) => `${r}^(${p.exponent})` },
  h0: { fields: ["alpha", "offset", "wavenumber"], formula: (p, r) => `hankel1(0,${p.wavenumber}*${r})` },
  h1_over_r: { fields: ["alpha", "offset", "wavenumber"], formula: (p, r) => `hankel1(1,${p.wavenumber}*${r})/${r}` },
};
const STATUS_WORDS = {
  converged: "Converged.",
  roundoff_limited: "Limited by rounding.",
  not_converged: "Not converged.",
};
const byId = (id) => document.getElementById(id);

// ---- The daemon

// Text that is not plainly a number goes as it is, for the daemon to read or to explain.
function readNumber(typed) {
  const text = typed.trim();
  return /^[-+.\deE]+$/.test(text) && Number.isFinite(+text) ? +text : text;
}

function readProblem() {
  const problem = { f: byId("f").value };
  const filled = (id) => !byId(id).disabled && (byId(id).value.trim() || !byId(id).placeholder);
  for (const name of NUMBERS.filter(filled)) {
    problem[name] = readNumber(byId(name).value);
  }
  if (filled("ends")) {
    problem.ends = byId("ends").value.split(/,(?![^(]*\))/).map(readNumber);
  }
  if (filled("parameters")) {
    const pairs = byId("parameters").value.split(";").filter((text) => text.trim()).map((text) => text.split("="));
    problem.parameters = Object.fromEntries(pairs.map(([name, ...rest]) => [name.trim(), readNumber(rest.join("="))]));
  }
  return byId("kernel").value === "log" ? problem : { ...problem, kernel: byId("kernel").value };
}

const spellInfinity = (_, value) => (typeof value === "number" && !Number.isFinite(value) ? `${value}` : value);

async function ask(route, fields, signal) {
  const token = byId("token").value.trim();
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  const reply = await fetch(`v1/${route}`, { method: "POST", headers, body: JSON.stringify(fields, spellInfinity), signal });
  const body = await reply.json().catch(() => ({ detail: `HTTP ${reply.status}` }));
  if (!reply.ok) {
    throw Object.assign(new Error(body.detail), { field: reply.status === 401 ? "token" : body.field });
  }
  return body;
}

function curlLine(problem) {
  const quote = (text) => `'${text.replaceAll("'", "'\\''")}'`;
  const token = byId("token-field").hidden ? "" : ' -H "Authorization: Bearer $FILON_TOKEN"';
  return `curl ${quote(new URL("v1/integrate", location).href)}${token} -d ${quote(JSON.stringify(problem))}`;
}

// ---- Plots

const FRAME = { width: 360, height: 240, left: 52, right: 346, top: 10, bottom: 202 };

function add(parent, name, attributes, text) {
  const element = parent.appendChild(document.createElementNS(parent.namespaceURI, name));
  Object.entries(attributes).forEach(([key, value]) => element.setAttribute(key, value));
  element.textContent = text ?? "";
}

// Maps values to pixels, with round ticks. A logarithmic axis works on the exponents.
function axis(values, from, to, logarithmic) {
  const scale = logarithmic ? Math.log10 : (value) => value;
  const finite = values.map(scale).filter(Number.isFinite);
  let [low, high] = finite.length ? [Math.min(...finite), Math.max(...finite)] : [0, 0];
  if (high - low <= 1e-12 * Math.abs(high)) {
    const margin = logarithmic ? 1 : Math.abs(high) / 2 || 1;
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
    at: (value) => pixel(scale(value)),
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
  const pixels = (sign) => series.x
    .map((x, j) => [horizontal.at(x), vertical.at(sign * series.y[j])])
    .filter((point) => point.every(Number.isFinite));
  const points = series.band ? [...pixels(1), ...pixels(-1).reverse()] : pixels(1);
  if (points.length > 1) {
    add(svg, "path", { d: `M${points.join("L")}`, class: `${colour} ${series.band ? "band" : ""}` });
  }
  for (const [cx, cy] of series.dot ? points : []) {
    add(svg, "circle", { cx, cy, r: series.dot, class: colour });
  }
}

function plot(id, { series = [], title, logarithmic = false, note = "" }) {
  const [svg, caption] = ["svg", "figcaption"].map((name) => byId(id).querySelector(name));
  svg.replaceChildren();
  caption.replaceChildren();
  svg.setAttribute("viewBox", `0 0 ${FRAME.width} ${FRAME.height}`);
  svg.setAttribute("aria-label", `${series.map((s) => s.name).join(" and ")} against ${title ?? "nothing"}`);
  const heights = series.flatMap((s) => (s.band ? [...s.y, ...s.y.map((y) => -y)] : s.y));
  const horizontal = axis(series.flatMap((s) => s.x), FRAME.left, FRAME.right, logarithmic);
  const vertical = axis(heights, FRAME.bottom, FRAME.top, logarithmic);
  if (series.length) {
    drawAxes(svg, horizontal, vertical, title);
  }
  series.forEach((s, index) => {
    const colour = index ? "second" : "first";
    drawSeries(svg, s, colour, horizontal, vertical);
    add(caption, "span", { class: colour }, s.name);
  });
  caption.append(note);
}

// ---- The three figures. Each takes the problem with its numbers as the daemon read them.

// An infinite range is drawn for 20 units.
function finitePart({ a, b }) {
  const [start, length] = Number.isFinite(a) ? [a, 20] : Number.isFinite(b) ? [b, 20] : [0, 10];
  return [a, b].map((end) => (Number.isFinite(end) ? end : start + Math.sign(end) * length));
}

async function integrandFigure(problem, _, signal) {
  const { f, parameters, alpha, offset = 0, k, kernel = "log", ends = [0, 0] } = problem;
  const [a, b] = finitePart(problem);
  const x = Array.from({ length: 1200 }, (__, j) => a + ((b - a) * (j + 0.5)) / 1200);
  const powers = [problem.a, problem.b].map((end, i) => (ends[i] ? `*abs(x-(${end}))^(${ends[i]})` : ""));
  const K = KERNELS[kernel].formula(problem, `hypot(x-(${alpha}),${offset})`);
  const { re, im } = (await ask("evaluate", { f: `(${f})*(${K})${powers.join("")}`, parameters, x }, signal)).values;
  const weight = (j) => (re[j] === null || im[j] === null ? NaN : 1);
  if (Math.abs(k * (b - a)) > 250) {
    const y = x.map((__, j) => Math.abs(weight(j)) * Math.hypot(re[j], im[j]));
    const waves = (Math.abs(k * (b - a)) / (2 * Math.PI)).toPrecision(2);
    return { title: "x", series: [{ name: "envelope", x, y, band: true }], note: `of about ${+waves} oscillations` };
  }
  const part = (shift) => x.map((t, j) => weight(j) * (re[j] * Math.cos(k * t - shift) - im[j] * Math.sin(k * t - shift)));
  return { title: "x", series: [{ name: "real", x, y: part(0) }, { name: "imaginary", x, y: part(Math.PI / 2) }] };
}

async function convergenceFigure(problem, { value }, signal) {
  const x = [4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 256];
  const replies = await Promise.all(x.map((N) => ask("integrate", { ...problem, N }, signal)));
  const floor = 1e-17 * Math.hypot(value.re, value.im);
  const errors = replies.map((r) => Math.max(floor, Math.hypot(r.value.re - value.re, r.value.im - value.im)));
  return {
    title: "N",
    logarithmic: true,
    series: [{ name: "error", x, y: errors, dot: 2.5 }, { name: "estimate", x, y: replies.map((r) => r.error_estimate), dot: 2.5 }],
    note: "of one rule of degree N",
  };
}

async function sweepFigure(problem, { value }, signal) {
  const size = Math.abs(problem.k);
  const [a, b] = finitePart(problem);
  const unit = 1 / (Math.abs(b - a) || 1);
  const highest = Math.min(Math.max(1e5 * unit, 10 * size), 0.99e15 / Math.max(Math.abs(a), Math.abs(b)));
  const lowest = Math.min(0.2 * unit, highest / 1e3);
  const x = Array.from({ length: 240 }, (_, j) => lowest * (highest / lowest) ** (j / 239));
  const k = x.map((one) => (problem.k < 0 ? -one : one));
  const { values, statuses } = await ask("batch/integrate", { ...problem, k, rtol: 1e-4 }, signal);
  const y = x.map((_, j) => (statuses[j] === "converged" ? Math.hypot(values.re[j], values.im[j]) : NaN));
  const yours = size >= lowest ? [{ name: "your k", x: [size], y: [Math.hypot(value.re, value.im)], dot: 4.5 }] : [];
  const missing = y.filter(Number.isNaN).length;
  return {
    title: "|k|",
    logarithmic: true,
    series: [{ name: "|integral|", x, y }, ...yours],
    note: missing ? `${missing} of ${x.length} did not converge, and are left out` : "",
  };
}

// ---- The page

function showAnswer({ value, error_estimate: estimate, evaluations, status }) {
  const digits = (x) => (x !== 0 && Math.abs(x) < 1e-3 ? x.toExponential() : x);
  byId("value").replaceChildren();
  add(byId("value"), "span", {}, `${digits(value.re)} `);
  add(byId("value"), "span", {}, `${value.im < 0 ? "-" : "+"} ${digits(Math.abs(value.im))}i`);
  byId("status").textContent = STATUS_WORDS[status];
  byId("status").className = status;
  const bound = estimate > 1e308 ? "No bound on the error: the integral may diverge" : `Error estimate ${estimate.toExponential(1)}`;
  byId("estimate").textContent = `${bound}, from ${evaluations} values of f.`;
}

function showError(error) {
  const name = error.field?.split(/[.[]/)[0];
  const input = name && byId(`${name}-error`) ? byId(name) : null;
  byId("results").hidden = true;
  if (error.field === "token") {
    const first = byId("token-field").hidden;
    byId("token-field").hidden = false;
    error.message = first ? "This server needs a token." : error.message;
  }
  byId(input ? `${name}-error` : "form-error").textContent = error.message;
  input?.setAttribute("aria-invalid", "true");
  input?.focus();
  const column = error.field === "f" && +/at column (\d+)/.exec(error.message)?.[1];
  if (column) {
    input.setSelectionRange(column - 1, column);
  }
}

// By now the daemon has accepted every field. It works out those that are not plain numbers.
async function withNumbers(problem, signal) {
  const read = async (text) => {
    if (typeof text === "number") {
      return text;
    }
    if (/^[-+−]?(inf|infinity|oo|∞)$/i.test(text)) {
      return /^[-−]/.test(text) ? -Infinity : Infinity;
    }
    return (await ask("evaluate", { f: "x", x: [text], parameters: problem.parameters }, signal)).values.re[0];
  };
  const numbers = await Promise.all(NUMBERS.filter((id) => id in problem).map(async (id) => [id, await read(problem[id])]));
  return { ...problem, ...Object.fromEntries(numbers), ends: problem.ends && await Promise.all(problem.ends.map(read)) };
}

let running = new AbortController();

async function run() {
  running.abort();
  const { signal } = (running = new AbortController());
  for (const name of new Set(Object.values(KERNELS).flatMap((kernel) => kernel.fields))) {
    byId(name).disabled = !KERNELS[byId("kernel").value].fields.includes(name);
  }
  document.querySelectorAll(".error").forEach((p) => p.replaceChildren());
  document.querySelectorAll("input").forEach((input) => input.removeAttribute("aria-invalid"));
  byId("results").setAttribute("aria-busy", "true");
  const problem = readProblem();
  try {
    const answer = await ask("integrate", problem, signal);
    showAnswer(answer);
    byId("results").hidden = false;
    const read = await withNumbers(problem, signal);
    const figures = { integrand: integrandFigure, convergence: convergenceFigure, sweep: sweepFigure };
    await Promise.all(Object.entries(figures).map(async ([id, make]) => {
      const figure = await make(read, answer, signal).catch((error) => ({ note: error.message }));
      signal.throwIfAborted();
      plot(id, figure);
    }));
  } catch (error) {
    if (signal.aborted) {
      return;
    }
    showError(error);
  }
  byId("curl").textContent = curlLine(problem);
  byId("results").setAttribute("aria-busy", "false");
}

byId("form").addEventListener("submit", (event) => {
  event.preventDefault();
  run();
});
byId("kernel").addEventListener("change", run);
run();
