// The explorer's events. The form's state lives in the URL's fragment, which browsers do not send.
import { buildChoice, readChoice, writeChoice } from "./explorer/against.js";
import { showAnswer } from "./explorer/answer.js";
import { EXAMPLES, buildCatalogue, markExample } from "./explorer/catalogue.js";
import { connect, withNumbers } from "./explorer/daemon.js";
import { byId } from "./explorer/dom.js";
import { figuresFor } from "./explorer/figures.js";
import { buildForm, clearErrors, dropFactors, readProblem, readState, showError, showFieldsInUse, useTable, writeState } from "./explorer/form.js";
import { plot } from "./explorer/plot.js";
import { buildCopyButtons, showSnippets } from "./explorer/snippets.js";
import { showIntegral } from "./explorer/written.js";

let running = new AbortController();
let shown = null; // the last problem that was answered, and its answer

// A figure is an extra: if the daemon will not supply one, the others take its room.
async function drawFigures(ask, signal, ids) {
  const { problem, answer } = shown;
  ids.forEach((id) => byId(id).setAttribute("aria-busy", "true"));
  const numbers = await withNumbers(ask, problem).catch(() => null);
  const makers = figuresFor(problem, answer);
  await Promise.all(ids.map(async (id) => {
    const figure = numbers && makers[id] && await makers[id](ask, numbers, answer).catch(() => null);
    signal.throwIfAborted();
    plot(id, figure);
    byId(id).setAttribute("aria-busy", "false");
  }));
}

// Ends the work before it, and shows why the daemon refuses, if it does.
async function attempt(work) {
  running.abort();
  const { signal } = (running = new AbortController());
  byId("results").setAttribute("aria-busy", "true");
  try {
    await work(connect(byId("token").value.trim(), signal), signal);
  } catch (error) {
    if (signal.aborted) {
      return;
    }
    byId("results").hidden = true;
    showError(error);
    showSnippets(readProblem());
  }
  byId("results").setAttribute("aria-busy", "false");
}

function run() {
  const problem = readProblem();
  clearErrors();
  showIntegral(problem);
  markExample(problem);
  showSnippets(problem);
  shown = null;
  byId("answer").setAttribute("aria-busy", "true");
  byId("results").classList.remove("stale");
  attempt(async (ask, signal) => {
    const notice = setTimeout(() => (byId("integrate").textContent = "Integrating…"), 300);
    const answer = await ask("integrate", problem).finally(() => {
      clearTimeout(notice);
      byId("integrate").textContent = "Integrate";
    });
    signal.throwIfAborted();
    shown = { problem, answer };
    showAnswer(answer, problem);
    byId("results").hidden = false;
    byId("answer").setAttribute("aria-busy", "false");
    await drawFigures(ask, signal, ["integrand", "convergence", "sweep"]);
  });
}

// A link cannot hold a table, so the URL keeps the last formula meanwhile.
function remember() {
  const fragment = `#${new URLSearchParams({ ...readState(), ...readChoice() })}`;
  if (!readProblem().table && fragment !== location.hash) {
    history.pushState(null, "", fragment);
  }
}

function submit() {
  remember();
  run();
}

// The value stands, unless the form has changed since. Figures that were under way start again.
function redraw() {
  if (!shown || byId("results").classList.contains("stale")) {
    submit();
    return;
  }
  remember();
  showSnippets(shown.problem);
  const unfinished = [...document.querySelectorAll('figure[aria-busy="true"]')].map(({ id }) => id);
  attempt((ask, signal) => drawFigures(ask, signal, [...new Set(["sweep", ...unfinished])]));
}

// The integral is written out as it is typed, and the last result fades.
function followTyping() {
  showFieldsInUse();
  showIntegral(readProblem());
  byId("results").classList.add("stale");
}

function followLink() {
  const state = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  writeState("f" in state || "kernel" in state ? state : Object.values(EXAMPLES)[0]);
  writeChoice(state);
  run();
}

function takeFile(file) {
  if (file) {
    if (byId("examples").querySelector('[aria-current="true"]')) {
      writeState({}); // an example's kernel and frequency were not the user's choice
    }
    useTable(file);
    run();
  }
}

function acceptDrops() {
  const hasFile = (event) => event.dataTransfer.types.includes("Files");
  for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, (event) => {
      if (hasFile(event)) {
        event.preventDefault();
        document.body.classList.toggle("dropping", type === "dragover");
        takeFile(type === "drop" && event.dataTransfer.files[0]);
      }
    });
  }
}

buildForm();
buildCatalogue();
buildCopyButtons();
buildChoice(redraw);
acceptDrops();
byId("form").addEventListener("submit", (event) => {
  event.preventDefault();
  submit();
});
for (const menu of document.querySelectorAll("#form select")) {
  menu.addEventListener("change", () => {
    showFieldsInUse();
    submit();
  });
}
byId("form").addEventListener("input", ({ target }) => target.matches(".field input") && followTyping());
byId("plain").addEventListener("click", () => {
  dropFactors();
  submit();
});
byId("examples").addEventListener("click", ({ target }) => target.hash === location.hash && followLink());
byId("choose").addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", ({ target }) => {
  takeFile(target.files[0]);
  target.value = "";
});
byId("forget").addEventListener("click", followLink);
addEventListener("hashchange", followLink);
followLink();
