// The problem as a command for a terminal and as a Python program, and the buttons that copy them.
import { queryOf } from "./daemon.js";
import { byId } from "./dom.js";

const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

function curl({ table, ...fields }) {
  const url = new URL("v1/integrate", location).href;
  const token = byId("token-field").hidden ? "" : ' -H "Authorization: Bearer $FILON_TOKEN"';
  if (!table) {
    return `curl ${quoted(url)}${token} -d ${quoted(JSON.stringify(fields))}`;
  }
  const gzip = /\.gz$/i.test(table.name) ? " -H 'Content-Encoding: gzip'" : "";
  return `curl ${quoted(`${url}?${queryOf(fields)}`)}${token}${gzip} --data-binary ${quoted(`@./${table.name}`)}`;
}

// JSON's strings, numbers, lists and objects are Python's too.
function python({ table, f, ...fields }) {
  const first = table ? `pathlib.Path(${JSON.stringify(table.name)})` : JSON.stringify(f);
  const rest = Object.entries(fields).map(([name, value]) => `${name}=${JSON.stringify(value)}`);
  return `import filon${table ? ", pathlib" : ""}\nprint(filon.integrate(${[first, ...rest].join(", ")}))`;
}

export function showSnippets(problem) {
  byId("curl").textContent = curl(problem);
  byId("python").textContent = python(problem);
  byId("link").textContent = location.href;
  byId("link").closest("section").hidden = Boolean(problem.table);
}

// The clipboard's own interface is missing on plain HTTP, except on loopback.
async function copy(source) {
  try {
    await navigator.clipboard.writeText(source.textContent);
    return true;
  } catch {
    getSelection().selectAllChildren(source);
    return document.execCommand("copy");
  }
}

export function buildCopyButtons() {
  for (const button of document.querySelectorAll("[data-copies]")) {
    button.addEventListener("click", async () => {
      button.textContent = (await copy(byId(button.dataset.copies))) ? "Copied" : "Press Ctrl-C";
      setTimeout(() => (button.textContent = "Copy"), 2000);
    });
  }
}
