// What the three cards show. Each takes the problem from withNumbers, and returns a figure for
// plot.js, or nothing if it has none to give.
import { against, choicesFor, curve } from "./against.js";
import { hasValue } from "./answer.js";
import { KERNELS } from "./kernels.js";
import { path, region } from "./maps.js";
import { heightsToShow, jitter, partsOf, series, size, valuesOf } from "./sampling.js";
import { variablesOf } from "./syntax.js";

const COLUMNS = 300; // about one for each pixel
const SAMPLES_IN_COLUMN = 48; // enough to show a peak that is 1e-4 of the interval wide
const PATIENCE = 2000; // milliseconds for the integrals of one figure, after which it has enough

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

async function integrand(ask, problem) {
  const { f, alpha, offset = 0, k = 0, kernel = "none", ends = [0, 0], a, b, window: [from, to] } = problem;
  const [{ name: variable }] = variablesOf(problem);
  const count = COLUMNS * SAMPLES_IN_COLUMN;
  const x = series(count, (j) => from + ((to - from) * (j + jitter(j))) / count);
  const powers = [a, b].map((end, i) => (ends[i] ? `*abs(@-(${end}))^(${ends[i]})` : ""));
  const K = KERNELS[kernel].formula(problem, `hypot(@-(${alpha}),${offset})`);
  const { re, im } = await valuesOf(ask, problem, `(${f})*(${K})${powers.join("")}`, { [variable]: "@" }, x);
  const figure = { title: "Integrand", across: variable, domain: [from, to], note: from === a && to === b ? "" : "on part of the range" };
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

// The problem as it was typed, without the fields that say how hard to work.
function bare({ typed }) {
  return { ...typed, N: undefined, rtol: undefined, atol: undefined, max_evaluations: undefined };
}

// Only if one rule can do the integral. A singular f, a fast wave in it or an infinite end needs the mesh.
async function byDegree(ask, problem, best) {
  const ofDegree = (N) => ask("integrate", { ...bare(problem), points: undefined, N });
  const degrees = [4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 256];
  const hasRule = !problem.over && !problem.principal && [problem.a, problem.b].every(Number.isFinite);
  const last = hasRule && await ofDegree(degrees.at(-1)).catch(() => null);
  if (!last || !errorSeries([0], [last], best).every(({ y }) => y[0] <= 1e-10 * size(best.value))) {
    return undefined;
  }
  const replies = await Promise.all(degrees.map(ofDegree));
  return { title: "Convergence in N", across: "N", logarithmic: "both", series: errorSeries(degrees, replies, best), note: "of one rule of degree N" };
}

// Down to the tolerances that `best` can judge.
async function byTolerance(ask, problem, best, least) {
  const [tolerances, replies, start] = [[], [], performance.now()];
  for (let rtol = 1e-2; rtol > 5 * least && performance.now() - start < PATIENCE; rtol /= 10) {
    tolerances.push(rtol);
    replies.push(await ask("integrate", { ...bare(problem), rtol }));
  }
  const [fewest, most] = [Math.min, Math.max].map((pick) => pick(...replies.map((r) => r.evaluations)).toLocaleString("en"));
  const note = `from ${most === fewest ? most : `${fewest} to ${most}`} values of f`;
  return { title: "Convergence with the tolerance", across: "rtol", logarithmic: "both", series: errorSeries(tolerances, replies, best), note };
}

// In several variables a better value than the answer would cost too much.
async function convergence(ask, problem, answer) {
  if (variablesOf(problem).length > 1) {
    return byTolerance(ask, problem, answer, Math.max(problem.rtol ?? 0, 1e-12));
  }
  const best = problem.N || problem.rtol || problem.atol ? await ask("integrate", bare(problem)) : answer;
  return hasValue(best) && (await byDegree(ask, problem, best) ?? byTolerance(ask, problem, best, 1e-12));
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

const transform = (ask, problem, answer) => curve(ask, problem, answer, "alpha");

function picture(ask, problem) {
  const isComplex = problem.places.some(({ im, direction }) => im || direction.im);
  return (isComplex ? path : variablesOf(problem).length > 1 ? region : integrand)(ask, problem);
}

export function figuresFor(problem, answer) {
  const valued = hasValue(answer);
  const sweep = valued && choicesFor(problem).length > 0 && against;
  if (problem.table) {
    return { integrand: spline, convergence: valued && "alpha" in problem && transform, sweep };
  }
  return { integrand: picture, convergence: valued && convergence, sweep };
}
