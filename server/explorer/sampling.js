// Values of formulas for the figures, and the part of an infinite range that is worth drawing.
import { isInfinite, isSum, renamed } from "./syntax.js";

const GOLDEN = (Math.sqrt(5) - 1) / 2;
const USER_X = "x_of_user";

export const series = (length, term) => Array.from({ length }, (_, j) => term(j));
export const size = ({ re, im }) => Math.hypot(re, im);
// From 0.25 to 0.75. Even steps would show a fast wave as a slow one.
export const jitter = (j) => 0.25 + 0.5 * ((j * j * GOLDEN) % 1);

// The daemon evaluates formulas in x alone. So the problem's variables become parameters, which
// `variables` defines by formulas in the problem's names and in @, the entry of `points`.
export async function valuesOf(ask, problem, text, variables = {}, points = [0]) {
  const own = (formula) => renamed(formula, { x: USER_X }).replaceAll("@", "x");
  const parameters = Object.fromEntries(Object.entries({ ...problem.parameters, ...variables }).map(([name, value]) => [own(name), own(value)]));
  const { values } = await ask("evaluate", { f: own(text), parameters, x: points });
  const [re, im] = [values.re, values.im].map((part) => part.map((value) => value ?? NaN));
  return { re, im };
}

// A limit as a point, and if it is infinite, the direction of its ray. `isRooted` if it names the ray's start.
export async function placeOf(ask, problem, limit, variables) {
  const text = limit.replaceAll("−", "-").replace(/\b(inf|infinity|oo)\b|∞/gi, "@");
  const { re, im } = await valuesOf(ask, problem, text, variables, [0, 1]);
  const direction = isInfinite(limit) && { re: re[1] - re[0], im: im[1] - im[0] };
  return { re: re[0], im: im[0], direction, isRooted: isSum(limit) };
}

export const realEnd = ({ re, direction }) => (direction ? Math.sign(direction.re) * Infinity : re);

// Up to twice the distance within which most of the area under |f| lies, less what would be drawn
// as a flat line; or `usual` if the area has no end.
async function reachOf(heights, usual) {
  const [decades, each] = [24, 60];
  const distances = series(decades * each, (j) => 10 ** ((j + jitter(j)) / each - decades / 2));
  let sum = 0;
  const found = (await heights(distances)).map((height) => (Number.isFinite(height) ? height : 0));
  const areas = found.map((height, j) => (sum += height * distances[j]));
  const reach = 2 * distances[areas.findIndex((area) => area >= 0.92 * sum)];
  if (!(sum > 0 && Number.isFinite(sum) && reach < 1e9)) {
    return usual;
  }
  const top = Math.max(...found.filter((_, j) => distances[j] > reach / 100));
  return Math.min(reach, 1.15 * distances[found.findLastIndex((height) => height >= top / 20)]);
}

// Finite ends in place of infinite ones. `heights` gives |f| at a list of points.
export async function finitePart([a, b], heights) {
  const [start, usual] = Number.isFinite(a) ? [a, 20] : Number.isFinite(b) ? [b, 20] : [0, 10];
  const ends = [a, b].map(async (end) => {
    const at = (distance) => start + Math.sign(end) * distance;
    return Number.isFinite(end) ? end : at(await reachOf((distances) => heights(distances.map(at)), usual));
  });
  return Promise.all(ends);
}

export const moduli = ({ re, im }) => re.map((part, j) => Math.hypot(part, im[j]));

// A pole would flatten all else, so heights far beyond those of the middle 98% are cut off.
export function heightsToShow(values) {
  const sorted = values.filter(Number.isFinite).sort((u, v) => u - v);
  const [least, low, high, most] = [0, 0.01, 0.99, 1].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
  const room = high - low > 1e-6 * (most - least) ? high - low : Infinity;
  return [Math.max(least, low - room), Math.min(most, high + room)];
}

export function partsOf(x, { re, im }) {
  const rounding = 1e-12 * Math.max(...re.filter(Number.isFinite).map(Math.abs));
  return [{ name: "real", x, y: re }, ...(im.some((y) => Math.abs(y) > rounding) ? [{ name: "imaginary", x, y: im }] : [])];
}
