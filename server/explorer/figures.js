// What the three cards show. Each takes the problem with its numbers as the daemon read them, and
// returns a figure for plot.js, or nothing if it has none to give.
import { hasValue } from "./answer.js";
import { KERNELS } from "./kernels.js";

const COLUMNS = 300; // about one for each pixel
const SAMPLES_IN_COLUMN = 48; // enough to show a peak that is 1e-4 of the interval wide
const GOLDEN = (Math.sqrt(5) - 1) / 2;

const series = (length, term) => Array.from({ length }, (_, j) => term(j));
const size = ({ re, im }) => Math.hypot(re, im);

// An infinite range is drawn for 20 units.
function finitePart({ a, b }) {
  const [start, length] = Number.isFinite(a) ? [a, 20] : Number.isFinite(b) ? [b, 20] : [0, 10];
  return [a, b].map((end) => (Number.isFinite(end) ? end : start + Math.sign(end) * length));
}

// A line through each column's extremes; or the band between them, if it turns too often to be seen.
function thinned(name, x, y) {
  const columns = series(COLUMNS, (c) => series(SAMPLES_IN_COLUMN, (j) => c * SAMPLES_IN_COLUMN + j).filter((j) => Number.isFinite(y[j])))
    .filter((column) => column.length)
    .map((column) => [column.reduce((i, j) => (y[j] < y[i] ? j : i)), column.reduce((i, j) => (y[j] > y[i] ? j : i))]);
  const turns = y.filter((value, j) => (value - y[j - 1]) * (y[j + 1] - value) < 0).length;
  if (turns > COLUMNS) {
    return { name, x: columns.map(([low]) => x[low]), low: columns.map(([low]) => y[low]), y: columns.map(([, high]) => y[high]) };
  }
  const kept = columns.flatMap((pair) => pair.sort((i, j) => i - j));
  return { name, x: kept.map((j) => x[j]), y: kept.map((j) => y[j]) };
}

// A pole would flatten all else, so heights far beyond those of the middle 98% are cut off.
function heightsToShow(values) {
  const sorted = values.filter(Number.isFinite).sort((u, v) => u - v);
  const [least, low, high, most] = [0, 0.01, 0.99, 1].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
  const room = high - low > 1e-6 * (most - least) ? high - low : Infinity;
  return [Math.max(least, low - room), Math.min(most, high + room)];
}

async function integrand(ask, problem) {
  const { f, parameters, alpha, offset = 0, k = 0, kernel, ends = [0, 0], a, b } = problem;
  const [from, to] = finitePart(problem);
  const count = COLUMNS * SAMPLES_IN_COLUMN;
  // Even steps would show a fast wave as a slow one.
  const x = series(count, (j) => from + ((to - from) * (j + 0.25 + 0.5 * ((j * j * GOLDEN) % 1))) / count);
  const powers = [a, b].map((end, i) => (ends[i] ? `*abs(x-(${end}))^(${ends[i]})` : ""));
  const K = KERNELS[kernel].formula(problem, `hypot(x-(${alpha}),${offset})`);
  const { values } = await ask("evaluate", { f: `(${f})*(${K})${powers.join("")}`, parameters, x });
  const [re, im] = [values.re, values.im].map((part) => part.map((value) => value ?? NaN));
  const figure = { title: "Integrand", across: "x", domain: [from, to], note: from === a && to === b ? "" : "on part of the range" };
  const waves = Math.abs(k * (to - from)) / (2 * Math.PI);
  if (waves > 40) {
    const heights = x.map((_, j) => Math.hypot(re[j], im[j]));
    const top = thinned("envelope", x, heights);
    const limit = heightsToShow([...heights, ...heights.map((y) => -y)]);
    return { ...figure, series: [{ ...top, low: top.y.map((y) => -y) }], range: limit, note: `of about ${+waves.toPrecision(2)} oscillations` };
  }
  const real = x.map((t, j) => re[j] * Math.cos(k * t) - im[j] * Math.sin(k * t));
  const imaginary = x.map((t, j) => re[j] * Math.sin(k * t) + im[j] * Math.cos(k * t));
  const parts = Object.entries(imaginary.some(Boolean) ? { real, imaginary } : { real });
  return { ...figure, series: parts.map(([name, y]) => thinned(name, x, y)), range: heightsToShow(parts.flatMap(([, y]) => y)) };
}

function errorSeries(x, replies, { value }) {
  const errors = replies.map((r) => Math.max(1e-17 * size(value), size({ re: r.value.re - value.re, im: r.value.im - value.im })));
  const estimates = replies.map((r) => (r.error_estimate > 1e308 ? NaN : r.error_estimate));
  return [{ name: "error", x, y: errors, dot: 2.5 }, { name: "estimate", x, y: estimates, dot: 2.5 }];
}

// The problem without the fields that say how hard to work.
function bare(problem) {
  return { ...problem, N: undefined, rtol: undefined, atol: undefined, max_evaluations: undefined };
}

// By degree, if one rule can do the integral. A singular f, a fast wave in it or an infinite end needs the mesh.
async function convergence(ask, problem, answer) {
  const best = problem.N || problem.rtol || problem.atol ? await ask("integrate", bare(problem)) : answer;
  if (!hasValue(best)) {
    return undefined;
  }
  const ofDegree = (N) => ask("integrate", { ...bare(problem), points: undefined, N });
  const degrees = [4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 256];
  const finite = [problem.a, problem.b].every(Number.isFinite);
  const last = finite && await ofDegree(degrees.at(-1)).catch(() => null);
  if (last && errorSeries([0], [last], best).every(({ y }) => y[0] <= 1e-10 * size(best.value))) {
    const replies = await Promise.all(degrees.map(ofDegree));
    return { title: "Convergence in N", across: "N", logarithmic: true, series: errorSeries(degrees, replies, best), note: "of one rule of degree N" };
  }
  const tolerances = series(10, (j) => 10 ** (j - 11));
  const replies = await Promise.all(tolerances.map((rtol) => ask("integrate", { ...bare(problem), rtol })));
  const [most, fewest] = [replies[0], replies.at(-1)].map((r) => r.evaluations.toLocaleString("en"));
  const note = `from ${most === fewest ? most : `${fewest} to ${most}`} values of f`;
  return { title: "Convergence with the tolerance", across: "rtol", logarithmic: true, series: errorSeries(tolerances, replies, best), note };
}

// Each item goes through the whole of a table.
const itemsFor = (problem, answer) => (problem.table && answer.N > 5e4 ? 40 : 200);

async function sweep(ask, problem, answer) {
  const own = Math.abs(problem.k ?? 0);
  const [a, b] = finitePart(problem);
  const unit = 1 / (Math.abs(b - a) || 1);
  const reach = problem.table ? 10 * answer.N : 1e8; // a table says little of waves shorter than its steps
  const highest = Math.min(Math.max(reach * unit, 10 * own), 0.99e15 / Math.max(Math.abs(a), Math.abs(b)));
  const lowest = Math.min(0.2 * unit, highest / 1e3);
  const count = itemsFor(problem, answer);
  const x = series(count, (j) => lowest * (highest / lowest) ** (j / (count - 1)));
  const k = x.map((one) => (problem.k < 0 ? -one : one));
  const tolerance = problem.table ? {} : { rtol: 1e-3, atol: 1e-10 * size(answer.value) };
  const { values, error_estimates: estimates } = await ask("batch/integrate", { ...bare(problem), k, ...tolerance });
  const y = x.map((_, j) => Math.hypot(values.re[j], values.im[j])).map((height, j) => (estimates[j] <= 0.1 * height ? height : NaN));
  const yours = own >= lowest ? [{ name: "your k", x: [own], y: [size(answer.value)], dot: 4.5 }] : [];
  const note = y.some(Number.isNaN) ? "where it stands clear of its error" : "";
  return y.some(Boolean) && { title: "The integral against k", across: "|k|", logarithmic: true, series: [{ name: "|integral|", x, y }, ...yours], note };
}

function partsOf(x, { re, im }) {
  const rounding = 1e-12 * Math.max(...re.map(Math.abs));
  return [{ name: "real", x, y: re }, ...(im.some((y) => Math.abs(y) > rounding) ? [{ name: "imaginary", x, y: im }] : [])];
}

// The table as the daemon read it. With even steps, other ends would move the samples.
async function spline(ask, { table, columns, x: places, interpolation, a, b }) {
  if (places || a === b) {
    return undefined;
  }
  const edges = series(COLUMNS + 1, (j) => (j < COLUMNS ? a + ((b - a) * j) / COLUMNS : b));
  const [from, to] = [edges.slice(0, -1), edges.slice(1)];
  const { values } = await ask("batch/integrate", { table, columns, interpolation, kernel: "none", a: from, b: to });
  const [re, im] = [values.re, values.im].map((part) => part.map((area, j) => area / (to[j] - from[j])));
  const x = from.map((start, j) => (start + to[j]) / 2);
  return { title: "The table", across: "x", domain: [a, b], series: partsOf(x, { re, im }), note: `as means over ${COLUMNS} cells` };
}

// With the Cauchy kernel, this is a Hilbert or Kramers-Kronig transform.
async function transform(ask, problem, answer) {
  const { a, b } = problem;
  const count = itemsFor(problem, answer);
  const alpha = series(count, (j) => a + ((b - a) * (j + 0.5)) / count);
  const { values } = await ask("batch/integrate", { ...problem, alpha });
  return { title: "The integral against alpha", across: "alpha", domain: [a, b], series: partsOf(alpha, values) };
}

export function figuresFor(problem, answer) {
  const valued = hasValue(answer);
  if (problem.table) {
    return { integrand: spline, convergence: valued && "alpha" in problem && transform, sweep: valued && sweep };
  }
  return { integrand, convergence: valued && convergence, sweep: valued && sweep };
}
