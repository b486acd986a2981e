// The explorer's events. The form's state lives in the URL's fragment, which browsers do not send.
import { showAnswer, showIntegral } from "./explorer/answer.js";
import { EXAMPLES, buildCatalogue, markExample } from "./explorer/catalogue.js";
import { connect, withNumbers } from "./explorer/daemon.js";
import { byId } from "./explorer/dom.js";
import { figuresFor } from "./explorer/figures.js";
import { buildForm, clearErrors, readProblem, readState, showError, showFieldsInUse, useTable, writeState } from "./explorer/form.js";
import { plot } from "./explorer/plot.js";
import { buildCopyButtons, showSnippets } from "./explorer/snippets.js";

let running = new AbortController();

// A figure is an extra: if the daemon will not supply one, the others take its room.
async function drawFigures(ask, problem, answer, signal) {
  const numbers = await withNumbers(ask, problem).catch(() => null);
  await Promise.all(Object.entries(figuresFor(problem, answer)).map(async ([id, make]) => {
    byId(id).setAttribute("aria-busy", "true");
    const figure = numbers && make && await make(ask, numbers, answer).catch(() => null);
    signal.throwIfAborted();
    plot(id, figure);
    byId(id).setAttribute("aria-busy", "false");
  }));
}

async function run() {
  running.abort();
  const { signal } = (running = new AbortController());
  const ask = connect(byId("token").value.trim(), signal);
  const problem = readProblem();
  clearErrors();
  showIntegral(problem);
  markExample(problem);
  showSnippets(problem);
  ["results", "answer"].forEach((id) => byId(id).setAttribute("aria-busy", "true"));
  try {
    const answer = await ask("integrate", problem);
    signal.throwIfAborted();
    showAnswer(answer, problem);
    byId("results").hidden = false;
    byId("answer").setAttribute("aria-busy", "false");
    await drawFigures(ask, problem, answer, signal);
  } catch (error) {
    if (signal.aborted) {
      return;
    }
    byId("results").hidden = true;
    showError(error);
    showSnippets(problem);
  }
  byId("results").setAttribute("aria-busy", "false");
}

// A link cannot hold a table, so the URL keeps the last formula meanwhile.
function submit() {
  const fragment = `#${new URLSearchParams(readState())}`;
  if (!readProblem().table && fragment !== location.hash) {
    history.pushState(null, "", fragment);
  }
  run();
}

function followLink() {
  const state = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  writeState("f" in state || "kernel" in state ? state : Object.values(EXAMPLES)[0]);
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
acceptDrops();
byId("form").addEventListener("submit", (event) => {
  event.preventDefault();
  submit();
});
for (const menu of document.querySelectorAll("select")) {
  menu.addEventListener("change", () => {
    showFieldsInUse();
    submit();
  });
}
byId("examples").addEventListener("click", ({ target }) => target.hash === location.hash && followLink());
byId("choose").addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", ({ target }) => {
  takeFile(target.files[0]);
  target.value = "";
});
byId("forget").addEventListener("click", followLink);
addEventListener("hashchange", followLink);
followLink();
