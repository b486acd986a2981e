// The integral against any one of its numbers, and the controls that choose it and its range.
import { add, byId } from "./dom.js";
import { heightsToShow, partsOf, series, size, valuesOf } from "./sampling.js";
import { dependencies, isOnLine, spelled, variablesOf, withoutIdleParameters } from "./syntax.js";

const CONTROLS = ["against", "from", "to"];
let chosen = {}; // the texts of those that the user has set

export const readChoice = () => chosen;

export function writeChoice(state) {
  chosen = Object.fromEntries(CONTROLS.filter((id) => state[id]).map((id) => [id, state[id]]));
  ["from", "to"].forEach((id) => (byId(id).value = chosen[id] ?? ""));
}

export function buildChoice(onChange) {
  for (const id of CONTROLS) {
    byId(id).addEventListener("change", () => {
      const ids = id === "against" ? [id] : CONTROLS;
      writeChoice(Object.fromEntries(ids.map((one) => [one, byId(one).value.trim()])));
      onChange();
    });
  }
}

// The likeliest comes first. A parameter is written parameters.c, since it may share a field's name.
export function choicesFor(problem) {
  const { parameters = {}, over, table } = problem;
  const variables = variablesOf(problem).map(({ name }) => name);
  const constants = Object.keys(parameters).filter((name) => !variables.some((x) => dependencies(name, parameters).has(x)));
  const ends = over || problem.x ? [] : ["b", "a"];
  const isPlain = !table && !problem.k && !problem.kernel && typeof problem.b === "number";
  const fields = [...(isPlain ? [...ends, "k"] : ["k", ...ends]), ...["alpha", "offset", "wavenumber"].filter((name) => problem[name] !== undefined)];
  const lists = [constants.map((name) => `parameters.${name}`), isOnLine(problem) ? fields : []];
  return (table ? lists.reverse() : lists).flat();
}

// Each item goes through the whole of a table, or is an integral in several variables.
function itemsFor(problem, answer) {
  return variablesOf(problem).length > 1 ? 25 : problem.table && answer.N > 5e4 ? 40 : 200;
}

const spaced = (from, to, count, byRatios) => series(count, (j) => {
  const share = j / (count - 1);
  return byRatios ? from * (to / from) ** share : j === count - 1 ? to : from + (to - from) * share;
});

// To the accuracy of a picture.
function sweep(ask, problem, answer, choice, list) {
  const name = choice.replace("parameters.", "");
  const varied = name === choice ? { [name]: list } : { parameters: { ...problem.parameters, [name]: list } };
  const accuracy = problem.table ? {} : { N: undefined, max_evaluations: undefined, rtol: 1e-3, atol: 1e-10 * size(answer.value) };
  const fields = { ...problem, ...varied, ...accuracy };
  return ask("batch/integrate", name === choice ? withoutIdleParameters(fields) : fields);
}

// Over many decades, where only the size of the integral can be seen.
async function spectrum(ask, problem, answer) {
  const own = Math.abs(problem.k ?? 0);
  const [a, b] = problem.window;
  const unit = 1 / (Math.abs(b - a) || 1);
  const reach = problem.table ? 10 * answer.N : 1e8; // a table says little of waves shorter than its steps
  const highest = Math.min(Math.max(reach * unit, 10 * own), 0.99e15 / Math.max(Math.abs(a), Math.abs(b)));
  const lowest = Math.min(0.2 * unit, highest / 1e3);
  const x = spaced(lowest, highest, itemsFor(problem, answer), true);
  const { values, error_estimates: estimates } = await sweep(ask, problem.typed, answer, "k", x.map((k) => (problem.k < 0 ? -k : k)));
  const y = x.map((_, j) => Math.hypot(values.re[j], values.im[j])).map((height, j) => (estimates[j] <= 0.1 * height ? height : NaN));
  const yours = own >= lowest ? [{ name: "your k", x: [own], y: [size(answer.value)], dot: 4.5 }] : [];
  const note = y.some(Number.isNaN) ? "where it stands clear of its error" : "";
  return { across: "|k|", logarithmic: "both", domain: [lowest, highest], series: [{ name: "|integral|", x, y }, ...yours], note };
}

function usualRange(choice, own, { window: [a, b] }) {
  if (choice === "a" || choice === "b") {
    return [a, b];
  }
  const margin = (b - a) / 400; // a kernel may diverge at an end
  return choice === "alpha" ? [a + margin, b - margin] : own ? [own / 4, 2 * own] : [-1, 1];
}

// With the Cauchy kernel and alpha, this is a Hilbert or Kramers-Kronig transform.
export async function curve(ask, problem, answer, choice, range = []) {
  const name = choice.replace("parameters.", "");
  const constants = Object.fromEntries(variablesOf(problem).map((variable) => [variable.name, 0]));
  const read = async (text) => (await valuesOf(ask, problem.typed, text, constants)).re[0];
  const own = name === choice ? problem[name] ?? 0 : await read(name);
  const [from, to] = await Promise.all(usualRange(choice, own, problem).map((usual, j) => (range[j] ? read(range[j]) : usual)));
  const byRatios = from > 0 && to >= 100 * from && range.some(Boolean);
  const x = spaced(from, to, itemsFor(problem, answer), byRatios);
  const { values, statuses = [] } = await sweep(ask, problem.typed, answer, choice, x);
  const [re, im] = [values.re, values.im].map((part) => part.map((y, j) => (statuses[j] === "not_converged" ? NaN : y)));
  const lines = partsOf(x, { re, im });
  const yours = (own - from) * (own - to) <= 0 ? [{ name: `your ${name}`, x: [own], y: [answer.value.re], dot: 4.5 }] : [];
  return {
    title: `The integral against ${name}`, across: name, logarithmic: byRatios && "across", domain: [from, to],
    range: heightsToShow(lines.flatMap(({ y }) => y)), series: [...lines, ...yours], note: re.some(Number.isNaN) ? "where it converges" : "",
  };
}

// If the daemon refuses the range, the card stays, so that another can be chosen.
export async function against(ask, problem, answer) {
  const choices = choicesFor(problem.typed);
  if (chosen.against && !choices.includes(chosen.against)) {
    writeChoice({});
  }
  const { against: choice = choices[0], from, to } = chosen;
  byId("against").replaceChildren();
  choices.forEach((value) => add(byId("against"), "option", { value }, value.replace("parameters.", "")));
  byId("against").value = choice;
  const drawing = choice === "k" && !from && !to ? spectrum(ask, problem, answer) : curve(ask, problem, answer, choice, [from, to]);
  const figure = await drawing.catch((error) => ({ across: "", series: [], note: error.message }));
  ["from", "to"].forEach((id, j) => (byId(id).placeholder = figure.domain ? spelled(+figure.domain[j].toPrecision(2)) : ""));
  return { ...figure, title: "The integral against" };
}
