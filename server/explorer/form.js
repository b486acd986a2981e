// The form: its state, which is the text of each field; the problem that it states; and its errors.
import { add, byId } from "./dom.js";
import { KERNELS } from "./kernels.js";
import { isOnLine, splitOutsideBrackets, variablesOf } from "./syntax.js";

const OF_KERNELS = Object.values(KERNELS).flatMap((kernel) => kernel.fields);
const OF_FORMULAS = ["f", "over", "principal", "N", "rtol", "atol", "max_evaluations", "points"];
const OF_TABLES = ["columns", "x", "interpolation"];
const REPLACED_BY_OVER = ["a", "b", "points", "N"];
const FACTORS = ["k", "kernel", "ends", ...OF_KERNELS];
// What a field holds when a state does not name it. The token is no part of any state.
const BLANK = { a: "-1", b: "1", kernel: "none", alpha: "0", exponent: "-0.5", wavenumber: "20" };

const controls = [...document.querySelectorAll(".field :is(input, select)")].filter(({ id }) => id !== "token");
const inUse = (control) => !control.closest("[hidden]");
let table = null;

export function buildForm() {
  Object.entries(KERNELS).forEach(([value, { label }]) => add(byId("kernel"), "option", { value }, label));
  for (const control of [...controls, byId("token")]) {
    add(control.closest(".field"), "p", { id: `${control.id}-error`, class: "error", role: "alert" });
    control.setAttribute("aria-describedby", `${control.id}-error`);
  }
}

export function showFieldsInUse() {
  const shape = { over: !table && byId("over").value.trim(), parameters: readParameters(byId("parameters").value) };
  const unused = [
    ...OF_KERNELS.filter((id) => !KERNELS[byId("kernel").value].fields.includes(id)),
    ...(table ? OF_FORMULAS : OF_TABLES),
    ...(shape.over ? REPLACED_BY_OVER : []),
    ...(isOnLine(shape) ? [] : [...FACTORS, "principal"]),
  ];
  controls.forEach((control) => (control.closest(".field").hidden = unused.includes(control.id)));
  byId("f").labels[0].textContent = `f(${variablesOf(shape).map(({ name }) => name).join(", ")})`;
  byId("plain").hidden = FACTORS.every((id) => !inUse(byId(id)) || ["", "0", "none"].includes(byId(id).value.trim()));
  byId("table").hidden = !table;
  byId("table-name").textContent = table?.name ?? "";
  [byId("a").placeholder, byId("b").placeholder] = table && !byId("x").value ? ["least x", "greatest x"] : [BLANK.a, BLANK.b];
}

export function writeState(state) {
  table = null;
  controls.forEach((control) => (control.value = state[control.id] ?? BLANK[control.id] ?? ""));
  byId("kernel").value ||= BLANK.kernel;
  showFieldsInUse();
  byId("more").open ||= controls.some((control) => control.closest("#more") && control.value);
}

export function dropFactors() {
  FACTORS.forEach((id) => (byId(id).value = BLANK[id] ?? ""));
  showFieldsInUse();
}

export function readState() {
  return Object.fromEntries(controls.filter((control) => inUse(control) && control.value.trim()).map(({ id, value }) => [id, value]));
}

// A table brings its own ends, and none of the last formula's parameters. Nor has it the last table's columns.
export function useTable(file) {
  if (!table) {
    ["a", "b", "parameters", "ends"].forEach((id) => (byId(id).value = ""));
  }
  if (table?.name !== file.name) {
    byId("columns").value = "";
  }
  table = file;
  showFieldsInUse();
}

// Text that is not plainly a number goes as it is, for the daemon to read or to explain.
function readNumber(typed) {
  const text = typed.trim();
  return /^[-+.\deE]+$/.test(text) && Number.isFinite(+text) ? +text : text;
}

function readParameters(text) {
  const pairs = splitOutsideBrackets(text).map((part) => part.split("="));
  return Object.fromEntries(pairs.map(([name, ...rest]) => [name.trim(), readNumber(rest.join("="))]));
}

export function readProblem() {
  const readList = (text) => splitOutsideBrackets(text).map(readNumber);
  const readers = { f: String, over: String, principal: Boolean, columns: String, parameters: readParameters, ends: readList, points: readList };
  const fields = Object.entries(readState()).filter(([id, text]) => id !== "kernel" || text !== "none")
    .map(([id, text]) => [id, (readers[id] ?? readNumber)(text)]);
  return { ...(table ? { table } : { f: "" }), ...Object.fromEntries(fields) };
}

export function clearErrors() {
  document.querySelectorAll(".error").forEach((p) => p.replaceChildren());
  controls.concat(byId("token")).forEach((control) => control.removeAttribute("aria-invalid"));
}

export function showError({ field, message }) {
  const firstAsked = field === "token" && byId("token-field").hidden;
  byId("token-field").hidden &&= field !== "token";
  const name = field?.split(/[.[]/)[0];
  const control = [...controls, byId("token")].find((one) => one.id === name && inUse(one));
  byId(`${control ? name : "form"}-error`).textContent = firstAsked ? "This server needs a token." : message;
  byId("more").open ||= Boolean(control?.closest("#more"));
  control?.setAttribute("aria-invalid", "true");
  control?.focus();
  const column = ["f", "over"].includes(field) && +/at column (\d+)/.exec(message)?.[1];
  if (column) {
    control?.setSelectionRange(column - 1, column);
  }
}
