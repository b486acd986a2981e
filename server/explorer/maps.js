// Figures of a plane: f over the region of a double integral, and a path over the size of f.
import { finitePart, heightsToShow, moduli, placeOf, realEnd, series, size, valuesOf } from "./sampling.js";
import { isInfinite, variablesOf } from "./syntax.js";

const COLUMNS = 147;
const ROWS = 96; // so that a cell is square

const between = ([low, high], share) => low + (high - low) * share;
const centres = (range, count) => series(count, (j) => between(range, (j + 0.5) / count));
const extent = (values) => [Math.min(...values), Math.max(...values)];

// The two coordinates of cell number @, row by row from the bottom, as formulas.
function coordinates(across, up) {
  return [[across, `mod(@,${COLUMNS})`, COLUMNS], [up, `floor(@/${COLUMNS})`, ROWS]]
    .map(([[low, high], index, count]) => `(${low})+(${(high - low) / count})*(${index}+0.5)`);
}

const CELLS = series(COLUMNS * ROWS, (j) => j);

// The middle of a variable's range, as a formula; or a point one unit into an infinite one.
function middleOf({ limits }) {
  const [a, b] = [limits[0], limits.at(-1)];
  const step = (from, toward) => `(${from})${/^\s*[-−]/.test(toward) ? "-" : "+"}1`;
  return isInfinite(a) ? (isInfinite(b) ? "0" : step(b, a)) : isInfinite(b) ? step(a, b) : `((${a})+(${b}))/2`;
}

const middles = (variables) => Object.fromEntries(variables.map((variable) => [variable.name, middleOf(variable)]));

// An inner limit in each column.
async function edgeOf(ask, problem, limit, variables, x) {
  if (isInfinite(limit)) {
    const end = realEnd(await placeOf(ask, problem, limit, middles(variablesOf(problem))));
    return x.map(() => end);
  }
  const { re, im } = await valuesOf(ask, problem, limit, variables, x);
  if (im.some(Boolean)) {
    throw new Error("An inner path has no region.");
  }
  return re;
}

export async function region(ask, problem) {
  const variables = variablesOf(problem);
  const [outer, inner, ...rest] = variables;
  const along = ({ name }) => ({ ...middles(variables), [name]: "@" });
  const heights = (variable) => async (points) => moduli(await valuesOf(ask, problem, problem.f, along(variable), points));
  const across = extent(await finitePart([problem.a, problem.b], heights(outer)));
  const x = centres(across, COLUMNS);
  const edges = await Promise.all([inner.limits[0], inner.limits.at(-1)].map((limit) => edgeOf(ask, problem, limit, along(outer), x)));
  const known = edges.flat().filter((y) => !Number.isNaN(y));
  const up = extent([...known.filter(Number.isFinite), ...await finitePart(extent(known), heights(inner))]);

  const [u, v] = coordinates(across, up);
  const f = await valuesOf(ask, problem, problem.f, { ...middles(rest), [outer.name]: u, [inner.name]: v }, CELLS);
  const y = centres(up, ROWS);
  const isInside = (cell) => (y[Math.floor(cell / COLUMNS)] - edges[0][cell % COLUMNS]) * (y[Math.floor(cell / COLUMNS)] - edges[1][cell % COLUMNS]) <= 0;
  const values = f.re.map((value, cell) => (isInside(cell) ? value : NaN));
  const isCut = [outer, inner].some(({ limits }) => limits.some(isInfinite));
  const notes = [rest.length && `with ${rest.map(({ name }) => name).join(" and ")} held within the range`, isCut && "on part of the region"];
  return {
    title: "Integrand and region", across: outer.name, up: inner.name, domain: across, range: up, series: [],
    map: { name: f.im.some(Boolean) ? "Re f" : "f", columns: COLUMNS, values, range: heightsToShow(values) },
    note: notes.filter(Boolean).join(", "),
  };
}

// The finite corners. A ray without a start of its own has that of its neighbour, or 0.
function cornersOf(places) {
  return places.map((place, j) => (place.direction && !place.isRooted ? places[j ? j - 1 : 1] : place));
}

// With equal scales across and up, so that angles are true.
function frameAround(corners) {
  const [across, up] = [extent(corners.map((z) => z.re)), extent(corners.map((z) => z.im))];
  const hasRay = corners.some((z) => z.direction);
  const span = Math.max((across[1] - across[0]) / COLUMNS, (up[1] - up[0]) / ROWS, hasRay ? 3 * Math.max(...corners.map(size), 1) / ROWS : 0);
  const cell = 1.4 * (span || 1 / ROWS);
  return [[across, COLUMNS], [up, ROWS]].map(([range, count]) => [-0.5, 0.5].map((side) => between(range, 0.5) + side * count * cell));
}

// Where a ray leaves the frame.
function exitOf(start, direction, [across, up]) {
  const length = Math.min(...[[across, "re"], [up, "im"]].map(([range, part]) => Math.abs((range[+(direction[part] > 0)] - start[part]) / direction[part])));
  return { re: start.re + length * direction.re, im: start.im + length * direction.im };
}

export async function path(ask, problem) {
  const [{ name }, ...rest] = variablesOf(problem);
  const { places } = problem;
  const corners = cornersOf(places);
  const frame = frameAround(corners.map((corner, j) => ({ ...corner, direction: places[j].direction })));
  const exits = [0, places.length - 1].map((j) => (places[j].direction ? [exitOf(corners[j], places[j].direction, frame)] : []));
  const points = [...exits[0], ...corners, ...exits[1]];
  const [u, v] = coordinates(...frame);
  const f = await valuesOf(ask, problem, problem.f, { ...middles(rest), [name]: `${u}+1i*(${v})` }, CELLS).catch(() => null);
  const values = f && moduli(f).map(Math.log10);
  return {
    title: "The path", across: `Re ${name}`, up: `Im ${name}`, domain: frame[0], range: frame[1],
    series: [{ name: "path", x: points.map((z) => z.re), y: points.map((z) => z.im), arrows: true }],
    map: f && { name: "log₁₀|f|", columns: COLUMNS, values, range: heightsToShow(values) },
  };
}
