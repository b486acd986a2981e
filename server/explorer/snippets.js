// The problem as the filon command, a Python program, a request and a link, and the buttons that copy them.
import { queryOf } from "./daemon.js";
import { add, byId } from "./dom.js";
import { splitOutsideBrackets, withoutIdleParameters } from "./syntax.js";

const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

const word = (text) => (/^[-\w.,=+/]+$/.test(text) ? text : quoted(text));

// JSON with a space after each comma and colon, where a line may then break.
const spaced = (value) => JSON.stringify(value, null, 1).replace(/([[{])\n */g, "$1").replace(/\n *([\]}])/g, "$1").replace(/\n */g, " ");

function command(problem) {
  const { table, f, over = "", parameters = {}, principal, ...fields } = withoutIdleParameters(problem);
  const { a, b, ...others } = fields;
  const hasLimits = a !== undefined && b !== undefined;
  const words = [
    table ? `./${table.name}` : f,
    ...(hasLimits ? [a, b] : splitOutsideBrackets(over, ";").map((entry) => entry.trim())),
    ...Object.entries(parameters).map(([name, value]) => `${name}=${value}`),
    ...Object.entries(hasLimits ? others : fields).flatMap(([name, value]) => [`--${name.replaceAll("_", "-")}`, value]),
    ...(principal ? ["--principal"] : []),
  ];
  return `filon ${words.map((one) => word(`${one}`)).join(" ")}`;
}

function curl({ table, ...fields }) {
  const url = new URL("v1/integrate", location).href;
  const token = byId("token-field").hidden ? "" : ' -H "Authorization: Bearer $FILON_TOKEN"';
  if (!table) {
    return `curl ${quoted(url)}${token} -d ${quoted(spaced(fields))}`;
  }
  const gzip = /\.gz$/i.test(table.name) ? " -H 'Content-Encoding: gzip'" : "";
  return `curl ${quoted(`${url}?${queryOf(fields)}`)}${token}${gzip} --data-binary ${quoted(`@./${table.name}`)}`;
}

// JSON's strings, numbers, lists and objects are Python's too.
function python({ table, f, ...fields }) {
  const first = table ? `pathlib.Path(${JSON.stringify(table.name)})` : JSON.stringify(f);
  const rest = Object.entries(fields).map(([name, value]) => `${name}=${value === true ? "True" : spaced(value)}`);
  return `import filon${table ? ", pathlib" : ""}\nprint(filon.integrate(${[first, ...rest].join(", ")}))`;
}

// A line breaks at a space, or between the fields of a URL, and nowhere else.
function show(id, text) {
  byId(id).replaceChildren();
  for (const token of text.split(/(?<!":)(\s+)|(?<=[&#?])(?=\w+[=.])/).filter(Boolean)) {
    if (/^\s/.test(token)) {
      byId(id).append(token);
    } else {
      add(byId(id), "span", { class: "whole" }, token);
      add(byId(id), "wbr");
    }
  }
}

export function showSnippets(problem) {
  show("command", command(problem));
  show("curl", curl(problem));
  show("python", python(problem));
  show("link", location.href);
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
