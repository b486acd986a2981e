// The little that the page itself must know of formulas and of `over`. The daemon is their judge.

const NAME = /(?<!\w|[^.]\.)[A-Za-z_]\w*(?!\w|\s*\()/g;

export const namesIn = (text) => `${text}`.match(NAME) ?? [];
export const renamed = (text, names) => `${text}`.replace(NAME, (name) => (Object.hasOwn(names, name) ? names[name] : name));
export const isInfinite = (limit) => /\b(inf|infinity|oo)\b|∞/i.test(limit);

export function spelled(number) {
  const plain = number === 0 || (Math.abs(number) >= 0.01 && Math.abs(number) < 1e4);
  return plain ? `${number}` : number.toExponential().replace("+", "");
}

export function splitOutsideBrackets(text, separators = ",;") {
  const parts = [""];
  let depth = 0;
  for (const letter of text) {
    depth += (letter === "(") - (letter === ")");
    if (depth === 0 && separators.includes(letter)) {
      parts.push("");
    } else {
      parts[parts.length - 1] += letter;
    }
  }
  return parts.filter((part) => part.trim());
}

// Whether a text has several terms. The sign of a power or of a number's exponent parts none.
export const isSum = (text) => splitOutsideBrackets(`${text}`.replace(/([\d.]e|[*/^])\s*[-+]/gi, "$1"), "+-<>=&|").length > 1;

// The outermost first, each with its name and the texts of its limits.
export function variablesOf({ over, a = -1, b = 1 }) {
  if (!over) {
    return [{ name: "x", limits: [`${a}`, `${b}`] }];
  }
  return splitOutsideBrackets(over, ";").map((entry) => {
    const [name, ...rest] = entry.split("=");
    return { name: name.trim(), limits: rest.join("=").split("..").map((limit) => limit.trim()) };
  });
}

// The names that a text depends on, also through the parameters.
export function dependencies(text, parameters = {}) {
  const names = new Set(namesIn(text));
  names.forEach((name) => Object.hasOwn(parameters, name) && namesIn(parameters[name]).forEach((one) => names.add(one)));
  return names;
}

// The command refuses a parameter that nothing uses, and so does the daemon beside a table.
export function withoutIdleParameters({ parameters = {}, ...fields }) {
  const used = dependencies(Object.values(fields).flat().filter((value) => typeof value === "string").join(" "), parameters);
  const kept = Object.entries(parameters).filter(([name]) => used.has(name));
  return { ...fields, parameters: kept.length ? Object.fromEntries(kept) : undefined };
}

// A guess from the text alone, for the form. The figures go by the values of the limits.
export function isPath({ limits }, parameters) {
  const texts = limits.flatMap((limit) => [limit, ...[...dependencies(limit, parameters)].map((name) => parameters?.[name] ?? name)]);
  return texts.some((text) => /(?<![A-Za-z_])[ij]\b/.test(text));
}

// Whether a kernel and k can stand beside f.
export function isOnLine(problem) {
  const variables = variablesOf(problem);
  return variables.length === 1 && !(problem.over && isPath(variables[0], problem.parameters));
}
