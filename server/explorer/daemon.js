// Requests to the daemon, which reads every field and computes every value of f.
// A problem is the daemon's fields, and may have a File as `table` in place of `f`.
import { finitePart, moduli, placeOf, realEnd, valuesOf } from "./sampling.js";
import { isOnLine, variablesOf } from "./syntax.js";

const spellInfinity = (_, value) => (typeof value === "number" && !Number.isFinite(value) ? `${value}` : value);

// Beside a table, the fields go in the URL.
export function queryOf({ parameters = {}, ...fields }) {
  const pairs = [...Object.entries(fields), ...Object.entries(parameters).map(([name, value]) => [`parameters.${name}`, value])];
  const spell = (value) => [value].flat().map(encodeURIComponent).join(",");
  return pairs.filter(([, value]) => value !== undefined).map(([name, value]) => `${encodeURIComponent(name)}=${spell(value)}`).join("&");
}

// Returns a function that asks a route, and throws the daemon's words if it refuses.
export function connect(token, signal) {
  return async (route, { table, ...fields }) => {
    const headers = token ? { Authorization: `Bearer ${token}` } : {};
    if (table) {
      headers["Content-Type"] = "text/csv";
      Object.assign(headers, /\.gz$/i.test(table.name) && { "Content-Encoding": "gzip" });
    }
    const [url, body] = table ? [`v1/${route}?${queryOf(fields)}`, table] : [`v1/${route}`, JSON.stringify(fields, spellInfinity)];
    const reply = await fetch(url, { method: "POST", headers, body, signal }).catch((error) => {
      const hint = table ? " If the file has changed, choose it again." : "";
      throw signal.aborted ? error : new Error(`There is no reply from the daemon.${hint}`);
    });
    const content = await reply.json().catch(() => ({ detail: `HTTP ${reply.status}` }));
    if (!reply.ok) {
      throw Object.assign(new Error(content.detail), { field: reply.status === 401 ? "token" : content.field });
    }
    return content;
  };
}

// Only the daemon reads a table, and it names the range of x when it refuses an end outside it.
async function endsOfTable(ask, { table, columns }) {
  const { message } = await ask("integrate", { table, columns, kernel: "none", a: -1e300 }).catch((error) => error);
  const ends = /x runs from (\S+) to ([^;]+);/.exec(message).slice(1).map(Number);
  return { a: Math.min(...ends), b: Math.max(...ends) };
}

// For a problem that the daemon has accepted: the same, with numbers for the formulas that stand for
// them. It gains the outermost variable's `places`, its ends `a` and `b`, the finite `window` of
// them that is worth drawing, and the problem as it was `typed`.
export async function withNumbers(ask, typed) {
  const problem = { ...(typed.table && !typed.x && await endsOfTable(ask, typed)), ...typed };
  const variables = variablesOf(problem);
  const anywhere = Object.fromEntries(variables.map(({ name }) => [name, "1"]));
  const place = (text) => (Number.isFinite(+text) ? { re: +text, im: 0, direction: false } : placeOf(ask, problem, text, anywhere));
  const read = async (text) => (await place(text)).re;
  const names = ["alpha", "k", "offset", "exponent", "wavenumber"].filter((name) => name in problem);
  const numbers = await Promise.all(names.map(async (name) => [name, await read(problem[name])]));
  const ends = problem.ends && await Promise.all(problem.ends.map(read));
  const places = await Promise.all(variables[0].limits.map(place));
  const [a, b] = [places[0], places.at(-1)].map(realEnd);
  const heights = async (x) => moduli(await valuesOf(ask, problem, problem.f, { ...anywhere, [variables[0].name]: "@" }, x));
  const window = isOnLine(problem) ? await finitePart([a, b], heights) : [a, b];
  return { ...problem, ...Object.fromEntries(numbers), ends, places, a, b, window, typed };
}
