// Requests to the daemon, which reads every field and computes every value of f.
// A problem is the daemon's fields, and may have a File as `table` in place of `f`.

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

// For a problem that the daemon has accepted: the same, with both ends, and with numbers for the
// formulas that stand for them.
export async function withNumbers(ask, problem) {
  const read = async (text) => {
    if (typeof text === "number") {
      return text;
    }
    if (/^[-+−]?(inf|infinity|oo|∞)$/i.test(text)) {
      return /^[-−]/.test(text) ? -Infinity : Infinity;
    }
    return (await ask("evaluate", { f: "x", x: [text], parameters: problem.parameters })).values.re[0];
  };
  const names = ["alpha", "k", "a", "b", "offset", "exponent", "wavenumber"].filter((name) => name in problem);
  const numbers = await Promise.all(names.map(async (name) => [name, await read(problem[name])]));
  const ends = problem.ends && await Promise.all(problem.ends.map(read));
  const parameters = problem.table ? undefined : problem.parameters; // the daemon refuses unused ones
  const defaults = problem.table && !problem.x ? await endsOfTable(ask, problem) : { a: -1, b: 1 };
  return { ...defaults, ...problem, ...Object.fromEntries(numbers), ends, parameters };
}
