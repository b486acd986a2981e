// The integral in full, with all its factors and numbers.
import { add, byId } from "./dom.js";
import { KERNELS } from "./kernels.js";
import { isInfinite, isSum, spelled, variablesOf } from "./syntax.js";

const pretty = (text) => `${typeof text === "number" ? spelled(text) : text}`
  .replace(/\b(inf|infinity|oo)\b/gi, "∞").replace(/\bpi\b/g, "π").replaceAll("-", "−").replaceAll("*", "·");
const factor = (text) => (isSum(text) || /^\s*-/.test(text) ? `(${pretty(text)})` : pretty(text));

function difference(x, point) {
  return point === 0 ? x : point < 0 ? `${x} + ${pretty(-point)}` : `${x} − ${factor(point)}`;
}

// A factor is a text, or a pair of a base and its superscript.
function factorsOf(problem, { name: x, limits }) {
  const { kernel = "none", k = 0, ends = [], alpha = 0, offset = 0, exponent, wavenumber } = problem;
  const u = difference(x, alpha);
  const r = offset ? `hypot(${u}, ${pretty(offset)})` : `|${u}|`;
  const pole = offset ? `${u} − ${factor(offset)}·i` : u;
  const K = KERNELS[kernel].written({ r, pole, exponent: pretty(exponent), wavenumber: factor(wavenumber) });
  const powers = [limits[0], limits.at(-1)].map((end, i) => ends[i] && [`|${difference(x, Number.isNaN(+end) ? end : +end)}|`, pretty(ends[i])]);
  return [K, ...powers, k !== 0 && ["e", `i·${factor(k)}·${x}`]].filter(Boolean);
}

function addSign(parent, { limits }) {
  const closed = limits.length > 2 && limits[0] === limits.at(-1) && !isInfinite(limits[0]);
  const group = add(parent, "span", { class: "whole" });
  add(group, "span", { class: "sign" }, closed ? "∮" : "∫");
  const column = add(group, "span", { class: "limits" });
  (limits.length > 2 ? ["", ""] : [limits[1] ?? "", limits[0]]).forEach((limit) => add(column, "span", {}, pretty(limit)));
}

function clausesOf({ parameters = {} }, variables) {
  return [...variables.filter(({ limits }) => limits.length > 2).map(({ name, limits }) => `${name} runs ${limits.map(pretty).join(" → ")}`),
    ...Object.entries(parameters).map(([name, value]) => `${name} = ${pretty(value)}`)];
}

export function showIntegral(problem) {
  const { table, f, principal, kernel, offset } = problem;
  const variables = variablesOf(table && !problem.x ? { a: "min x", b: "max x", ...problem } : problem);
  const line = byId("written");
  line.replaceChildren(principal || (kernel === "cauchy" && !offset) ? "PV " : "");
  variables.forEach((variable) => addSign(line, variable));
  const others = variables.length === 1 ? factorsOf(problem, variables[0]) : [];
  add(line, "span", {}, table ? "f(x)" : isSum(f) ? `(${pretty(f)})` : pretty(f));
  for (const [base, power] of others.map((one) => [one].flat())) {
    line.append(" ");
    add(add(line, "span", { class: "whole" }, `· ${base}`), "sup", {}, power);
  }
  variables.toReversed().forEach(({ name }) => line.append(` d${name}`));
  clausesOf(problem, variables).forEach((clause, i) => add(line, "span", { class: "clause" }, `, ${i ? "" : "where "}${clause}`));
}
