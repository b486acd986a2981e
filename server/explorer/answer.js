// The value of the integral, and how far to trust it.
import { add, byId } from "./dom.js";

const RIGOUR = { true: "It is a rigorous bound.", false: "It is not rigorous: part of it is inferred from those values." };

// Digits that the estimate does not vouch for are faint.
function addNumber(parent, prefix, x, estimate, suffix) {
  const text = x !== 0 && (x < 1e-3 || x >= 1e15) ? x.toExponential() : `${x}`;
  const [, zeros, digits, exponent] = /^([0.]*)([\d.]*)(.*)$/.exec(text);
  const good = x > estimate ? Math.floor(Math.log10(x)) - Math.floor(Math.log10(estimate)) : 0;
  const cut = good + (digits.slice(0, good).includes(".") ? 1 : 0);
  const whole = add(parent, "span", x > estimate ? {} : { class: "faint" }, prefix + zeros + digits.slice(0, cut));
  add(whole, "small", { class: "faint" }, digits.slice(cut));
  whole.append(exponent + suffix);
}

function showValue({ re, im }, estimate) {
  addNumber(byId("value"), re < 0 ? "-" : "", Math.abs(re), estimate, " ");
  if (im !== 0) {
    addNumber(byId("value"), im < 0 ? "- " : "+ ", Math.abs(im), estimate, "i");
  }
}

const isUnbounded = (answer) => answer.error_estimate > 1e308;
export const hasValue = (answer) => answer.status !== "not_converged" && !isUnbounded(answer);

function account(answer, problem) {
  const { value, error_estimate: estimate, evaluations } = answer;
  const source = `${(evaluations ?? answer.N + 1).toLocaleString("en")} ${problem.table ? "rows" : "values of f"}`;
  if (isUnbounded(answer)) {
    return `There is no bound on the error, from ${source}.`;
  }
  const last = `${value.re.toPrecision(6)}${value.im ? ` ${value.im < 0 ? "-" : "+"} ${Math.abs(value.im).toPrecision(6)}i` : ""}`;
  return `${hasValue(answer) ? "Error estimate" : `The best so far is ${last}, with error estimate`} ${estimate.toExponential(1)}, from ${source}.`;
}

export function showAnswer(answer, problem) {
  const words = { converged: "Converged.", roundoff_limited: "Limited by rounding.", not_converged: "Not converged." };
  byId("value").replaceChildren();
  if (hasValue(answer)) {
    showValue(answer.value, answer.error_estimate);
  } else {
    add(byId("value"), "strong", {}, answer.status && isUnbounded(answer) ? "No value: the integral may diverge" : "No reliable value");
  }
  byId("status").textContent = words[answer.status] ?? "";
  byId("status").className = answer.status ?? "";
  byId("rigour").textContent = hasValue(answer) ? RIGOUR[answer.rigorous] ?? "" : "";
  byId("rigour").className = answer.rigorous ? "converged" : "";
  byId("estimate").textContent = [account(answer, problem), ...(answer.warnings ?? [])].join(" ");
}
